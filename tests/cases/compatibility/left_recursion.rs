use parser::ErrorKind;
use parser::ast::Path;

fn show(path: &Path) -> String {
    match path {
        Path::Field { base, w, .. } => format!("({}.{})", show(base), w.text),
        Path::Index { base, index, .. } => format!("({}[{}])", show(base), show(index)),
        Path::W(word) => word.text.into(),
    }
}

fn main() {
    assert_eq!(accepted!(parse("20 - 4 / 2 - 1")), 7);
    assert_eq!(parser::parse(" 8 - 2 / 0 - 1").unwrap_err().span().range(), 1..10);
    assert_eq!(expected!(parse("1 2")), r#""-" "/" end of input"#);
    assert_eq!(accepted!(parse(&format!("0{}", "-1".repeat(200_000)))), -200_000);

    let path = accepted!(parse_path(" a.b[c.d].e "));
    assert_eq!(show(&path), "(((a.b)[(c.d)]).e)");
    let Path::Field { base, span, .. } = path else { panic!() };
    assert_eq!((span.range(), base.span().range()), (1..11, 1..9));
    assert_eq!(expected!(parse_path("a[b")), r#""." "[" "]""#);

    let chain = |fields| format!("a{}", ".b".repeat(fields));
    let input = chain(2_000);
    assert_eq!(accepted!(parse_path(&input)).span().end, 4_001);
    assert_eq!(parser::parse_path(&chain(200_000)).unwrap_err().kind(), ErrorKind::TooDeep);

    assert!(accepted!(parse_list("")).is_empty());
    assert_eq!(accepted!(parse_list("a b c")), ["a", "b", "c"]);

    with_tree! {
        assert_eq!(
            shape!(parser::tree::parse_path("a.b[c]")),
            "Index(Field(Path(a) . b) [ Path(c) ])"
        );
    }
}
