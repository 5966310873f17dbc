//! Chooses a colour for a token, of which a grammar says nothing.

use ll1_core::grammar::Token;
use ll1_core::lexer::is_word_character;
use ll1_core::syntax::Text;

use crate::presentation::Highlight;

/// The words in a token's name or description that tell what it is.
const WORDS: [(&str, Highlight); 6] = [
    ("comment", Highlight::Comment),
    ("regex regexp", Highlight::Regexp),
    ("string str char character", Highlight::String),
    ("number num int integer float real decimal", Highlight::Number),
    ("keyword reserved", Highlight::Keyword),
    ("operator op", Highlight::Operator),
];

#[derive(Clone, Copy, PartialEq)]
pub enum TokenClass {
    Trivia,
    /// All its patterns are literals.
    Literal,
    Named(Highlight),
    Other,
}

impl TokenClass {
    pub fn of(token: &Token) -> Self {
        let names = token.name.iter().chain(&token.display);
        let words: Vec<_> =
            names.flat_map(|name| name.split(|it: char| !it.is_alphabetic())).collect();
        let has = |hint: &str| words.iter().any(|word| word.eq_ignore_ascii_case(hint));
        match WORDS.iter().find(|(hints, _)| hints.split(' ').any(has)) {
            _ if token.skip => Self::Trivia,
            _ if literals(token).count() == token.patterns.len() => Self::Literal,
            Some(&(_, highlight)) => Self::Named(highlight),
            None => Self::Other,
        }
    }

    /// `None` for white space, brackets, separators and free text.
    pub fn highlight(self, text: &str) -> Option<Highlight> {
        let is_quoted = |quote| text.ends_with(quote) && text.matches(quote).count() > 1;
        let is_name = || text.chars().skip(1).all(|it| is_word_character(it) || it == '-');
        match self {
            _ if text.trim().is_empty() => None,
            Self::Trivia => Some(Highlight::Comment),
            Self::Named(highlight) => Some(highlight),
            Self::Literal if is_keyword(text) => Some(Highlight::Keyword),
            _ if text
                .trim_start_matches(['-', '+', '.'])
                .starts_with(|it: char| it.is_ascii_digit())
                && !text.contains(' ') =>
            {
                Some(Highlight::Number)
            }
            Self::Literal => {
                text.contains(|it| !"()[]{},;.:".contains(it)).then_some(Highlight::Operator)
            }
            Self::Other if ['"', '\'', '`'].into_iter().any(is_quoted) => Some(Highlight::String),
            Self::Other => (is_keyword(text) && is_name()).then_some(Highlight::Variable),
        }
    }
}

/// The patterns of a token that are plain text.
pub fn literals(token: &Token) -> impl Iterator<Item = &str> {
    token.patterns.iter().filter_map(|pattern| match &pattern.text {
        Text::Literal(text) if pattern.closer.is_none() => Some(text.as_str()),
        _ => None,
    })
}

/// Whether a literal is a word, which may have a sign in it, as `#include` has.
pub fn is_keyword(literal: &str) -> bool {
    literal.contains(char::is_alphabetic)
}
