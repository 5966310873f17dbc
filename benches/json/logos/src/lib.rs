//! JSON by a recursive descent written by hand over logos.

#[path = "../../tokens.rs"]
mod tokens;

use json_value::{Value, number};
use logos::Logos;
use tokens::Token;

type Lexer<'a> = logos::Lexer<'a, Token<'a>>;

pub fn parse(input: &str) -> Result<Value<'_>, String> {
    let mut lexer = Token::lexer(input);
    match next(&mut lexer).and_then(|first| value(first, &mut lexer)) {
        Some(value) if lexer.next().is_none() => Ok(value),
        _ => Err(format!("unexpected text at byte {}", lexer.span().start)),
    }
}

#[inline]
fn next<'a>(lexer: &mut Lexer<'a>) -> Option<Token<'a>> {
    lexer.next()?.ok()
}

#[inline]
fn value<'a>(first: Token<'a>, lexer: &mut Lexer<'a>) -> Option<Value<'a>> {
    match first {
        Token::String(text) => Some(Value::String(text)),
        Token::Number(text) => Some(number(text)),
        Token::True => Some(Value::Bool(true)),
        Token::False => Some(Value::Bool(false)),
        Token::Null => Some(Value::Null),
        Token::LBracket => array(lexer),
        Token::LBrace => object(lexer),
        _ => None,
    }
}

fn array<'a>(lexer: &mut Lexer<'a>) -> Option<Value<'a>> {
    let mut items = Vec::new();
    let mut token = next(lexer)?;
    if matches!(token, Token::RBracket) {
        return Some(Value::Array(items));
    }
    loop {
        items.push(value(token, lexer)?);
        match next(lexer)? {
            Token::Comma => token = next(lexer)?,
            Token::RBracket => return Some(Value::Array(items)),
            _ => return None,
        }
    }
}

fn object<'a>(lexer: &mut Lexer<'a>) -> Option<Value<'a>> {
    let mut members = Vec::new();
    let mut token = next(lexer)?;
    if matches!(token, Token::RBrace) {
        return Some(Value::Object(members));
    }
    loop {
        let (Token::String(key), Token::Colon) = (token, next(lexer)?) else {
            return None;
        };
        members.push((key, value(next(lexer)?, lexer)?));
        match next(lexer)? {
            Token::Comma => token = next(lexer)?,
            Token::RBrace => return Some(Value::Object(members)),
            _ => return None,
        }
    }
}
