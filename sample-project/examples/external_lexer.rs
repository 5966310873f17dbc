//! A parser over the tokens of a logos lexer.

mod parser {
    include!(concat!(env!("OUT_DIR"), "/settings.rs"));
}

use std::ops::Range;

use logos::Logos;
use parser::TokenKind;

#[derive(Logos)]
#[logos(skip r"\s+")]
enum Lexeme {
    #[regex("[a-z]+")]
    Name,
    #[regex("[0-9]+")]
    Number,
    #[token("=")]
    Equals,
    #[token(",")]
    Comma,
}

fn lex(input: &str) -> impl Iterator<Item = (TokenKind, Range<usize>)> {
    Lexeme::lexer(input).spanned().map(|(lexeme, range)| match lexeme {
        Ok(Lexeme::Name) => (TokenKind::Name, range),
        Ok(Lexeme::Number) => (TokenKind::Number, range),
        Ok(Lexeme::Equals) => (TokenKind::Eq, range),
        Ok(Lexeme::Comma) => (TokenKind::Comma, range),
        Err(()) => (TokenKind::Error, range),
    })
}

fn main() {
    let input = "width = 80, tabs = 4,";
    assert_eq!(parser::parse(input, lex(input)).unwrap(), [("width", 80), ("tabs", 4)]);

    let input = "width = €";
    let error = parser::parse(input, lex(input)).unwrap_err();
    assert_eq!(error.to_string(), r#"1:9: expected number, found "€""#);

    let input = "width 80, tabs = 4, wrap = = 1";
    let tree = parser::tree::parse(input, lex(input));
    assert_eq!(tree.errors().iter().map(|error| error.column()).collect::<Vec<_>>(), [7, 28]);
}
