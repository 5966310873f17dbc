//! The logos lexer, in the shape that lelwel's parser asks for.

use logos::{Filter, Lexer, Logos};

/// Whether white space becomes tokens: a lossless tree needs them, and a value does not.
#[derive(Clone, Copy)]
pub enum Spaces {
    Keep,
    Drop,
}

#[allow(clippy::upper_case_acronyms, reason = "lelwel names `EOF`")]
#[derive(Logos, Debug, Clone, Copy, PartialEq)]
#[logos(extras = Spaces)]
pub enum Token {
    #[token("{")]
    LBrace,
    #[token("}")]
    RBrace,
    #[token("[")]
    LBracket,
    #[token("]")]
    RBracket,
    #[token(":")]
    Colon,
    #[token(",")]
    Comma,
    #[token("true")]
    True,
    #[token("false")]
    False,
    #[token("null")]
    Null,
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    Number,
    #[regex(r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#)]
    String,
    #[regex(r"[ \t\r\n]+", space)]
    Space,
    Error,
    EOF,
}

fn space(lexer: &mut Lexer<Token>) -> Filter<()> {
    match lexer.extras {
        Spaces::Keep => Filter::Emit(()),
        Spaces::Drop => Filter::Skip,
    }
}
