//! `ll1::generate` works inside a procedural macro, also on a grammar with Rust code.

mod parser {
    ll1_ecosystem_tests::parser!("ports.ll1");
}

#[test]
fn a_macro_can_generate_a_parser() {
    assert_eq!(parser::parse("[port 80, port 443]").unwrap(), [80, 443]);
    let error = parser::parse("[port 70000]").unwrap_err();
    assert_eq!(error.to_string(), "1:7: a port is at most 65535");
}
