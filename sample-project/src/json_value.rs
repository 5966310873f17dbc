//! Turns the derived tree of `grammars/json.ll1` into a value, with its escapes decoded.

use std::fmt::{self, Write};

use crate::json::ast;

pub enum Value<'a> {
    Null,
    Bool(bool),
    /// As it was written, since no Rust type holds every number.
    Number(&'a str),
    String(String),
    Array(Vec<Value<'a>>),
    Object(Vec<(String, Value<'a>)>),
}

impl<'a> From<&ast::Value<'a>> for Value<'a> {
    fn from(node: &ast::Value<'a>) -> Self {
        let member = |member: &ast::Member<'a>| (decode(member.key.text), (&member.value).into());
        match node {
            ast::Value::Object(object) => Self::Object(object.members.iter().map(member).collect()),
            ast::Value::Array(array) => Self::Array(array.items.iter().map(Self::from).collect()),
            ast::Value::String(token) => Self::String(decode(token.text)),
            ast::Value::Number(token) => Self::Number(token.text),
            ast::Value::True { .. } => Self::Bool(true),
            ast::Value::False { .. } => Self::Bool(false),
            ast::Value::Null { .. } => Self::Null,
        }
    }
}

/// The lexer has checked every escape. Half a surrogate pair becomes U+FFFD.
fn decode(literal: &str) -> String {
    let mut characters = literal[1..literal.len() - 1].chars();
    let mut units = Vec::new();
    while let Some(character) = characters.next() {
        let escape = (character == '\\').then(|| characters.next()).flatten();
        match escape {
            None => units.extend_from_slice(character.encode_utf16(&mut [0; 2])),
            Some('u') => {
                let digits = characters.by_ref().take(4).filter_map(|digit| digit.to_digit(16));
                units.push(digits.fold(0, |unit, digit| unit << 4 | digit as u16));
            }
            Some('b') => units.push(0x08),
            Some('f') => units.push(0x0c),
            Some('n') => units.push(0x0a),
            Some('r') => units.push(0x0d),
            Some('t') => units.push(0x09),
            Some(other) => units.push(other as u16),
        }
    }
    String::from_utf16_lossy(&units)
}

/// JSON on one line, with only the escapes that it needs.
impl fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let comma = |index| if index > 0 { "," } else { "" };
        match self {
            Self::Null => f.write_str("null"),
            Self::Bool(value) => write!(f, "{value}"),
            Self::Number(text) => f.write_str(text),
            Self::String(text) => quote(text, f),
            Self::Array(items) => {
                f.write_char('[')?;
                for (index, item) in items.iter().enumerate() {
                    write!(f, "{}{item}", comma(index))?;
                }
                f.write_char(']')
            }
            Self::Object(members) => {
                f.write_char('{')?;
                for (index, (key, value)) in members.iter().enumerate() {
                    f.write_str(comma(index))?;
                    quote(key, f)?;
                    write!(f, ":{value}")?;
                }
                f.write_char('}')
            }
        }
    }
}

fn quote(text: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    f.write_char('"')?;
    for character in text.chars() {
        match character {
            '"' | '\\' | '\n' | '\r' | '\t' => write!(f, "{}", character.escape_default())?,
            '\0'..='\x1f' => write!(f, "\\u{:04x}", u32::from(character))?,
            _ => f.write_char(character)?,
        }
    }
    f.write_char('"')
}
