//! The tokens of Lua 5.4 by logos, trivia included.

use logos::{Lexer, Logos};
use std::ops::Range;

/// Every token of `input`; unmatched text is [`Token::Error`].
#[inline]
pub fn tokens(input: &str) -> impl Iterator<Item = (Token, Range<usize>)> {
    Token::lexer(input).spanned().map(|(token, span)| (token.unwrap_or(Token::Error), span))
}

#[derive(Logos, Debug, Clone, Copy, PartialEq, Eq)]
#[logos(subpattern hex = r"[0-9a-fA-F]")]
#[logos(subpattern space = r"[ \t\r\n\x0b\x0c]")]
#[logos(subpattern escape = r#"\\([abfnrtv\\"'0-9]|\r\n?|\n\r?|x(?&hex){2}|u\{(?&hex)+\}|z(?&space)*)"#)]
pub enum Token {
    #[regex(r"(?&space)+")]
    Space,
    #[token("--", comment)]
    #[token("#!", shebang)]
    Comment,

    #[regex(r"[A-Za-z_][A-Za-z0-9_]*")]
    Name,
    #[regex(r"([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?")]
    #[regex(r"0[xX]((?&hex)+(\.(?&hex)*)?|\.(?&hex)+)([pP][+-]?[0-9]+)?")]
    Number,
    #[regex(r#""([^"\\\r\n]|(?&escape))*""#)]
    #[regex(r"'([^'\\\r\n]|(?&escape))*'")]
    String,
    #[regex(r"\[=*\[", long_string)]
    LongString,

    #[token("and")]
    And,
    #[token("break")]
    Break,
    #[token("do")]
    Do,
    #[token("else")]
    Else,
    #[token("elseif")]
    Elseif,
    #[token("end")]
    End,
    #[token("false")]
    False,
    #[token("for")]
    For,
    #[token("function")]
    Function,
    #[token("goto")]
    Goto,
    #[token("if")]
    If,
    #[token("in")]
    In,
    #[token("local")]
    Local,
    #[token("nil")]
    Nil,
    #[token("not")]
    Not,
    #[token("or")]
    Or,
    #[token("repeat")]
    Repeat,
    #[token("return")]
    Return,
    #[token("then")]
    Then,
    #[token("true")]
    True,
    #[token("until")]
    Until,
    #[token("while")]
    While,

    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("/")]
    Slash,
    #[token("//")]
    SlashSlash,
    #[token("%")]
    Percent,
    #[token("^")]
    Caret,
    #[token("#")]
    Hash,
    #[token("&")]
    Ampersand,
    #[token("~")]
    Tilde,
    #[token("|")]
    Pipe,
    #[token("<<")]
    ShiftLeft,
    #[token(">>")]
    ShiftRight,
    #[token("==")]
    Equal,
    #[token("~=")]
    NotEqual,
    #[token("<=")]
    LessEqual,
    #[token(">=")]
    GreaterEqual,
    #[token("<")]
    Less,
    #[token(">")]
    Greater,
    #[token("=")]
    Assign,
    #[token("(")]
    LParen,
    #[token(")")]
    RParen,
    #[token("{")]
    LBrace,
    #[token("}")]
    RBrace,
    #[token("[")]
    LBracket,
    #[token("]")]
    RBracket,
    #[token("::")]
    ColonColon,
    #[token(";")]
    Semicolon,
    #[token(":")]
    Colon,
    #[token(",")]
    Comma,
    #[token(".")]
    Dot,
    #[token("..")]
    Concat,
    #[token("...")]
    Ellipsis,

    Error,
}

impl Token {
    pub fn is_trivia(self) -> bool {
        matches!(self, Token::Space | Token::Comment)
    }
}

fn long_string(lexer: &mut Lexer<Token>) -> bool {
    let level = lexer.span().len() - 2;
    close_long_bracket(lexer, level)
}

fn comment(lexer: &mut Lexer<Token>) -> bool {
    if let [b'[', rest @ ..] = lexer.remainder().as_bytes() {
        let level = rest.iter().take_while(|&&byte| byte == b'=').count();
        if rest.get(level) == Some(&b'[') {
            lexer.bump(level + 2);
            return close_long_bracket(lexer, level);
        }
    }
    finish_line(lexer);
    true
}

fn shebang(lexer: &mut Lexer<Token>) -> bool {
    finish_line(lexer);
    lexer.span().start == 0
}

fn finish_line(lexer: &mut Lexer<Token>) {
    let rest = lexer.remainder().as_bytes();
    lexer.bump(memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len()));
}

/// Moves past the closer with `level` equals signs, or to the end if there is none.
fn close_long_bracket(lexer: &mut Lexer<Token>, level: usize) -> bool {
    let rest = lexer.remainder().as_bytes();
    let closer = memchr::memchr_iter(b']', rest).find(|&at| {
        rest.get(at + level + 1) == Some(&b']')
            && rest[at + 1..at + level + 1].iter().all(|&byte| byte == b'=')
    });
    lexer.bump(closer.map_or(rest.len(), |at| at + level + 2));
    closer.is_some()
}
