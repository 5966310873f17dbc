fn main() {
    let message = |input| parser::parse(input).unwrap_err().to_string();
    assert_eq!(message("if a do b"), "1:1: write then");
    assert_eq!(message("if a b"), r#"1:6: expected "then", found NAME"#);
    assert_eq!(message("let a b"), r#"1:7: expected "=", found NAME"#);
    assert_eq!(message("if a do"), "1:8: expected NAME, found end of input");
    let tree = parser::tree::parse("if a b");
    let [error] = tree.errors() else { panic!("{:?}", tree.errors()) };
    assert!(error.to_string().ends_with(r#"(insert "then")"#), "{error}");
}
