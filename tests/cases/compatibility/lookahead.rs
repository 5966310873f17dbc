use parser::ast::DerivedContext;

fn main() {
    for (input, kind) in [
        ("a = b", "assignment"),
        ("a:", "label"),
        ("a()", "call"),
        ("a(b)", "call with an argument"),
        ("a", "word"),
    ] {
        assert_eq!(accepted!(parse(input)), kind);
    }
    assert_eq!(expected!(parse("a b")), r#""(" ":" "=" end of input"#);
    assert_eq!(expected!(parse("a ( =")), r#"")" W"#);
    assert_eq!(rejected!(parse("a ( =")).column(), 5);
    assert!(rejected!(parse("a (")).is_incomplete());

    let all = accepted!(parse_definitions("a = b c d = e = f")).definition;
    let sizes: Vec<_> = all.iter().map(|it| (it.name.text, it.body.len())).collect();
    assert_eq!(sizes, [("a", 2), ("d", 0), ("e", 1)]);
    assert_eq!(expected!(parse_definitions("a = b :")), r#""=" W end of input"#);

    for (input, has_zero) in [("A0112", true), ("A112", false), ("B0012", true), ("B0112", false)] {
        assert_eq!(accepted!(parse_contextual(input)), has_zero, "{input}");
        let (DerivedContext::A { wrapper, .. } | DerivedContext::B { wrapper, .. }) =
            accepted!(parse_derived_context(input));
        assert_eq!(wrapper.zero.is_some(), has_zero, "{input}");
    }
    assert_eq!(expected!(parse_contextual("B02")), r#""0" "1""#);

    assert_eq!(accepted!(parse_operator("a < b << c < d")), "((a lt (b shl c)) lt d)");
    assert_eq!(expected!(parse_operator("a <")), r#""<" W"#);
}
