//! The tokens as the bytecode sees them.

use super::{Span, TokenKind};

/// A token without its text.
#[derive(Clone, Copy)]
pub struct Lexeme {
    pub kind: TokenKind,
    pub span: Span,
    // {% if has.positions %}
    pub gap: Gap,
    // {% endif %}
    // {% if has.soft %}
    /// Whether it may stand for a name, if it is a soft keyword.
    pub may_be_name: bool,
    // {% endif %}
    // {% if has.mistakes %}
    /// Whether it is only being tried in the place of another.
    pub is_guess: bool,
    // {% endif %}
    // {% if has.tree %}
    /// Whether a repair made it up.
    pub is_inserted: bool,
    // {% endif %}
}

// {% if has.positions %}
/// What lies between a token and the one before it.
#[derive(Clone, Copy, PartialEq)]
pub enum Gap {
    Nothing,
    Space,
    LineBreak,
}

// {% endif %}
// {% if has.general_machine %}
pub trait Input {
    /// `None` if the token is not known.
    fn get(&mut self, index: usize) -> Option<Lexeme>;
    // {% if has.conditions %}

    /// How many of the tokens are those that the rule functions saw.
    fn unedited(&self) -> usize {
        usize::MAX
    }
    // {% endif %}
}

/// Tokens with some put in place of others. What follows them is unknown.
pub struct Tokens<'t> {
    pub before: &'t [Lexeme],
    pub instead: &'t [Lexeme],
    pub after: &'t [Lexeme],
}

// {% endif %}
impl Lexeme {
    #[inline]
    pub fn new(kind: TokenKind, start: usize, end: usize) -> Self {
        Self {
            kind,
            span: Span { start: start as u32, end: end as u32 },
            // {% if has.positions %}
            gap: Gap::Nothing,
            // {% endif %}
            // {% if has.soft %}
            may_be_name: true,
            // {% endif %}
            // {% if has.mistakes %}
            is_guess: false,
            // {% endif %}
            // {% if has.tree %}
            is_inserted: false,
            // {% endif %}
        }
    }

    /// A token that might stand in its place.
    pub fn with_kind(self, kind: TokenKind) -> Self {
        Self {
            kind,
            // {% if has.soft %}
            may_be_name: false,
            // {% endif %}
            // {% if has.mistakes %}
            is_guess: true,
            // {% endif %}
            ..self
        }
    }
}
// {% if has.positions %}

impl Gap {
    #[inline]
    pub fn of(trivia: &[u8]) -> Self {
        match trivia {
            [] => Self::Nothing,
            // {% if has.line_tests %}
            _ if trivia.iter().any(|byte| matches!(byte, b'\n' | b'\r')) => Self::LineBreak,
            // {% endif %}
            _ => Self::Space,
        }
    }
}
// {% endif %}
// {% if has.general_machine %}

impl<'t> Tokens<'t> {
    pub fn new(before: &'t [Lexeme]) -> Self {
        Self { before, instead: &[], after: &[] }
    }
}

impl Input for Tokens<'_> {
    fn get(&mut self, index: usize) -> Option<Lexeme> {
        let Some(index) = index.checked_sub(self.before.len()) else {
            return Some(self.before[index]);
        };
        match index.checked_sub(self.instead.len()) {
            None => Some(self.instead[index]),
            Some(index) => self.after.get(index).copied(),
        }
    }
    // {% if has.conditions %}

    fn unedited(&self) -> usize {
        self.before.len()
    }
    // {% endif %}
}
// {% endif %}
