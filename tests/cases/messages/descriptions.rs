fn main() {
    let cases = [
        ("{ let a = ; }", r#"expected an expression, found ";""#),
        ("{ return 1 + }", r#"expected an expression, found "}""#),
        ("{ return }", r#"expected an expression or ";", found "}""#),
        ("{ return [", "expected a value, found end of input"),
        ("{ 1 }", r#"expected a statement or "}", found NUMBER"#),
        // A rule that has begun is not described.
        ("{ pub 1", r#"expected "let", found NUMBER"#),
        ("{ return 1 2", r#"expected ";" or "+", found NUMBER"#),
    ];
    for (input, message) in cases {
        assert_eq!(parser::parse(input).unwrap_err().message(), message);
        assert_eq!(parser::tree::parse(input).errors()[0].message(), message);
    }
    assert_eq!(parser::parse("{ let a = ; }").unwrap_err().expected().len(), 4);
}
