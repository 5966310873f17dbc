use std::ops::Range;

use parser::TokenKind;
use parser::ast::Argument;

/// Each character but a space is a token.
fn lex(input: &str) -> impl Iterator<Item = (TokenKind, Range<usize>)> {
    input.char_indices().filter(|&(_, character)| character != ' ').map(|(start, character)| {
        let kind = match character {
            '(' => TokenKind::LParen,
            ')' => TokenKind::RParen,
            ',' => TokenKind::Comma,
            '~' => TokenKind::Noise,
            '0'..='9' => TokenKind::Number,
            _ if character.is_alphabetic() => TokenKind::Name,
            _ => TokenKind::Error,
        };
        (kind, start..start + character.len_utf8())
    })
}

fn main() {
    let input = " f(1,~é, g()) ";
    let call = accepted!(parse(input, lex(input), &mut 0));
    assert_eq!((call.callee.text, call.span.range()), ("f", 1..14));
    assert!(matches!(
        &call.arguments[..],
        [Argument::Number(_), Argument::Name(name), Argument::Call(_)] if name.text == "é"
    ));

    let mut calls = 0;
    parser::parse_call(input, lex(input).collect::<Vec<_>>(), &mut calls).unwrap();
    assert_eq!(calls, 2);

    let message = |input| rejected!(parse(input, lex(input), &mut 0)).to_string();
    assert_eq!(message("f(a b)"), r#"1:5: expected "(", "," or ")", found name"#);
    assert_eq!(message("f(1 %"), r#"1:5: expected "," or ")", found "%""#);
    assert!(rejected!(parse("f(", lex("f("), &mut 0)).is_incomplete());

    let deep = "f(".repeat(100);
    let error = parser::Limits::new().stack(1 << 10).parse(&deep, lex(&deep), &mut 0).unwrap_err();
    assert_eq!(error.kind(), parser::ErrorKind::TooDeep);

    with_tree! {
        let tree = parser::tree::parse(input, lex(input), &mut 0);
        let kinds = [0, 5].map(|offset| tree.root().token_at(offset).unwrap().kind());
        assert_eq!(kinds, [TokenKind::Gap, TokenKind::Noise].map(parser::tree::NodeKind::Token));
    }
}
