use parser::ast::Mixed;

fn main() {
    assert_eq!(accepted!(parse("(a, b) => (c) => d", &mut 0)), "fn2.fn1.d");
    assert_eq!(accepted!(parse("(a, b, (c))", &mut 0)), "tuple3");
    assert_eq!(rejected!(parse("(a, b) => ,", &mut 0)).column(), 11);
    assert!(rejected!(parse("(a, b", &mut 0)).is_incomplete());

    let mut actions = 0;
    parser::parse("(a) => (b)", &mut actions).unwrap();
    assert_eq!(actions, 1, "a guard runs no action");

    let body = accepted!(parse_body("a b c:", &mut 0));
    assert_eq!((body.words.len(), body.label.unwrap().text), (2, "c"));

    let nest = |closer: &str| format!("{}a{}", "(".repeat(150), closer.repeat(150));
    assert_eq!(accepted!(parse_nest(&nest(")"), &mut 0)), 0);
    assert_eq!(accepted!(parse_nest(&nest(")!"), &mut 0)), 150);
    assert_eq!(accepted!(parse_nest(&nest(")?"), &mut 0)), 150_000);
    assert_eq!(rejected!(parse_nest(&nest(""), &mut 0)).column(), 152);
    let error = parser::parse_nest(&"(".repeat(100_000), &mut 0).unwrap_err();
    assert_eq!(error.kind(), parser::ErrorKind::TooDeep);

    assert!(matches!(accepted!(parse_mixed("ab cd", &mut 2)), Mixed::Short { .. }));
    assert!(matches!(accepted!(parse_mixed("ab cde", &mut 2)), Mixed::Long { .. }));
}
