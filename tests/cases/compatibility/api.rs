use parser::{Error, ErrorKind, Limits, Span, Token, TokenKind};

fn main() {
    tokens();
    errors();
    rendering();
    incompleteness();
    limits();
}

fn tokens() {
    use TokenKind as K;
    let input = "\u{feff}{if /**/é->1§";
    let all: Vec<Token> = parser::tokens(input).collect();
    let kinds: Vec<TokenKind> = all.iter().map(|token| token.kind).collect();
    assert_eq!(
        kinds,
        [K::Bom, K::LBrace, K::If, K::Space, K::Comment, K::Name, K::Arrow, K::Number, K::Error]
    );
    assert_eq!(all[5], Token { kind: K::Name, span: Span { start: 11, end: 13 }, text: "é" });
    assert_eq!(all.iter().map(|token| &input[token.span.range()]).collect::<String>(), input);
    kinds.iter().for_each(|kind| {
        assert_eq!(kind.is_trivia(), matches!(kind, K::Bom | K::Space | K::Comment));
    });
    assert_eq!(
        [K::LBrace, K::Arrow, K::Number, K::Name, K::Eof].map(|kind| kind.to_string()),
        ["\"{\"", "\"->\"", "a number", "NAME", "end of input"]
    );
}

fn errors() {
    fn is_shareable<E: core::error::Error + Send + Sync + 'static>() {}
    is_shareable::<Error>();
    assert_eq!(size_of::<Error>(), size_of::<usize>());
    fn is_key<K: Copy + Ord + std::hash::Hash + std::fmt::Debug>() {}
    is_key::<(Span, Token, TokenKind)>();
    let kinds = [ErrorKind::Unexpected, ErrorKind::TooDeep, ErrorKind::TooLarge, ErrorKind::Action];
    assert_eq!(std::collections::HashSet::from(kinds).len(), 4);

    let error = rejected!(parse("[\r\n1,\r\"é\",\n\"𝄞\" }"));
    assert_eq!((error.kind(), error.span().range()), (ErrorKind::Unexpected, 19..20));
    assert_eq!((error.line(), error.column()), (4, 5));
    assert_eq!(error.expected(), [TokenKind::Comma, TokenKind::RBracket]);
    assert_eq!(error.to_string(), r#"4:5: expected "," or "]", found "}""#);

    assert_eq!(expected!(parse("{ if 5")), r#""mut" NAME"#);
    assert_eq!(expected!(parse("1 ]")), "end of input");
    assert_eq!(rejected!(parse("[1, \"ab")).to_string(), "1:5: unterminated string");
    assert_eq!(rejected!(parse("[1 /* \n 2]")).to_string(), "1:4: unterminated comment");
}

fn rendering() {
    let render = |input: &str| rejected!(parse(input)).render("in.txt", input);
    assert_eq!(
        render("[1,\n  2 345]\n"),
        "in.txt:2:5: expected \",\" or \"]\", found a number\n  |\n2 |   2 345]\n  |     ^^^"
    );
    assert!(render("[\"\x1b[2J\" 1]").ends_with("1 | [\"\\u{1b}[2J\" 1]\n  |              ^"));
    let long = render(&format!("[{0}]]{0}", "1,".repeat(5_000)));
    let [_, _, text, carets] = long.lines().collect::<Vec<_>>()[..] else { panic!("{long}") };
    assert!(text.chars().count() < 200);
    assert_eq!(text.chars().nth(carets.len() - 1), Some(']'));
}

fn incompleteness() {
    for input in ["", "[1,", "{ if a", "[\"ab", "[1 /* c", "{ if a -", "{ i"] {
        assert!(rejected!(parse(input)).is_incomplete(), "{input}");
    }
    for input in ["]", "[1 2", "[\"ab\n", "[1 \"ab", "[1 -", "{ x"] {
        assert!(!rejected!(parse(input)).is_incomplete(), "{input}");
    }
}

fn limits() {
    let nested = |levels| "[".repeat(levels) + &"]".repeat(levels);
    accepted!(parse(&nested(200)));
    let error = parser::parse(&nested(100_000)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::TooDeep);
    assert!(!error.is_incomplete());

    const TIGHT: Limits = Limits::new().stack(8 << 10).chain(3);
    assert!(TIGHT.parse(&nested(2)).is_ok());
    assert_eq!(TIGHT.parse_value(&nested(200)).unwrap_err().kind(), ErrorKind::TooDeep);
    assert!(TIGHT.parse_sum("1+1+1+1").is_ok());
    assert_eq!(TIGHT.parse_sum("1+1+1+1+1").unwrap_err().kind(), ErrorKind::TooDeep);

    let roomy = move || Limits::default().stack(60 << 20).parse(&nested(10_000)).is_ok();
    let thread = std::thread::Builder::new().stack_size(64 << 20).spawn(roomy);
    assert!(thread.unwrap().join().unwrap());

    with_tree! {
        let input = nested(200);
        let tree = TIGHT.tree_value(&input);
        let [error] = tree.errors() else { panic!() };
        assert_eq!(error.kind(), ErrorKind::TooDeep);
        let last = tree.root().token_at(input.len() - 1).unwrap();
        assert_eq!(last.kind(), parser::tree::NodeKind::Skipped(TokenKind::RBracket));
        assert_eq!(leaves!(tree), input);
    }
}
