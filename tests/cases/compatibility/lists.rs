use parser::{Token, TokenKind, ast};

fn texts(tokens: &[Token]) -> String {
    tokens.iter().map(|token| token.text).collect()
}

fn main() {
    suffixes();
    groups();
}

fn suffixes() {
    let ast::Optional { n, bang, .. } = accepted!(parse_optional("!"));
    assert_eq!((n, bang.map(|token| token.text)), (None, Some("!")));
    assert_eq!(expected!(parse_optional("?")), r#""!" N end of input"#);

    assert_eq!(accepted!(parse_any("")).items, []);
    assert_eq!(texts(&accepted!(parse_any("1 2 3")).items), "123");
    assert_eq!(texts(&accepted!(parse_some("1 2")).items), "12");
    assert_eq!(expected!(parse_some("")), "N");

    assert_eq!(accepted!(parse_separated("")).items, []);
    assert_eq!(texts(&accepted!(parse_separated("1, 2")).items), "12");
    assert_eq!(expected!(parse_separated("1,")), "N");
    assert_eq!(expected!(parse_separated("1 2")), r#""," end of input"#);
    assert_eq!(texts(&accepted!(parse_separated_prime("1")).items), "1");
    assert_eq!(expected!(parse_separated_prime("")), "N");

    assert_eq!(accepted!(parse_trailing("[]")).items, []);
    assert_eq!(texts(&accepted!(parse_trailing("[1, 2]")).items), "12");
    assert_eq!(texts(&accepted!(parse_trailing("[1, 2,]")).items), "12");
    assert_eq!(expected!(parse_trailing("[,]")), r#""]" N"#);
    assert_eq!(expected!(parse_trailing("[1,,]")), r#""]" N"#);
    assert_eq!(texts(&accepted!(parse_trailing_prime("[1,]")).items), "1");
    assert_eq!(expected!(parse_trailing_prime("[]")), "N");

    assert_eq!(texts(&accepted!(parse_either_separator("1, 2;; 3;")).items), "123");
    let rows = accepted!(parse_rows("1, 2; 3 // 4")).rows;
    assert_eq!(rows.iter().map(|row| texts(row)).collect::<Vec<_>>(), ["12", "3", "4"]);
    let long = vec!["1"; 50_000].join(",");
    assert_eq!(accepted!(parse_separated(&long)).items.len(), 50_000);
}

fn groups() {
    let ast::Sign { sign, span: _ } = accepted!(parse_sign("- ?"));
    assert_eq!((sign.kind, sign.span.range(), sign.text), (TokenKind::Minus, 0..1, "-"));

    assert_eq!(accepted!(parse_wrapped("")).inner, None);
    assert_eq!(accepted!(parse_wrapped("()")).inner, Some(None));
    assert_eq!(accepted!(parse_wrapped("(7)")).inner.unwrap().unwrap().text, "7");

    let entries = accepted!(parse_pairs("a = 1  b = 2")).entries;
    let ast::PairsEntries { span, key, n } = &entries[1];
    assert_eq!((span.range(), key.text, n.text), (7..12, "b", "2"));

    assert!(matches!(accepted!(parse_choice("1")).what, ast::ChoiceWhat::N(n) if n.text == "1"));
    assert!(matches!(accepted!(parse_choice("a!")).what, ast::ChoiceWhat::W { .. }));
    assert!(matches!(accepted!(parse_choice("")).what, ast::ChoiceWhat::Empty { .. }));

    assert_eq!(accepted!(parse_valued("+, -, (.), ()")), [1, -1, 5, 0]);

    let ast::Empties { a, b, c, .. } = accepted!(parse_empties(""));
    assert!(matches!((a, b, c), (ast::A::Empty { .. }, ast::B::Empty { .. }, ast::C::Empty { .. })));
}
