//! The pieces of code that the templates print.

use std::borrow::Cow;
use std::fmt::{self, Display};

use askama::Template;

use super::characters::ByteRange;

pub(super) struct Function {
    pub name: String,
    /// One, unless it is a loop with several states.
    pub heads: Vec<Head>,
    pub is_loop: bool,
    /// Whether the caller says in which state to begin.
    pub takes_state: bool,
}

pub(super) struct Head {
    /// A text that leads here.
    pub example: Text<'static>,
    pub body: Block,
}

/// Displays as an expression, with braces only where it needs them.
#[derive(PartialEq, Template)]
#[template(path = "lexer/block.askama", escape = "none")]
pub(super) struct Block {
    pub statements: Vec<Statement>,
    pub end: End,
}

#[derive(PartialEq, Template)]
#[template(path = "lexer/statement.askama", escape = "none")]
pub(super) enum Statement {
    /// Gives `at` a new value: by assignment in a loop, else by `let`.
    Move { to: Place, assigns: bool },
    /// Notes the match to fall back to, as a variant of `Fallback`.
    Note { fallback: Option<String>, end: Place },
    /// Gives up if an earlier attempt failed from here; else passes over `run` if it is new text.
    Revisit { state: usize, at: Place, run: Option<String> },
}

#[derive(PartialEq, Template)]
#[template(path = "lexer/end.askama", escape = "none")]
pub(super) enum End {
    Match {
        at: Place,
        arms: Vec<Arm>,
        otherwise: Box<Block>,
    },
    If {
        test: Test,
        then: Box<Block>,
        otherwise: Box<Block>,
    },
    /// The function's result, which inside a loop needs `return`.
    Leave {
        call: Call,
        returns: bool,
    },
    /// Goes round the loop again.
    Repeat {
        at: Option<Place>,
        state: Option<usize>,
    },
}

impl End {
    fn is_if(&self) -> bool {
        matches!(self, Self::If { .. })
    }

    fn is_statement(&self) -> bool {
        matches!(self, Self::Leave { returns: true, .. } | Self::Repeat { .. })
    }
}

#[derive(PartialEq)]
pub(super) struct Arm {
    pub bytes: Vec<ByteRange>,
    pub guard: Option<Test>,
    pub body: Block,
}

#[derive(PartialEq, Template)]
#[template(path = "lexer/test.askama", escape = "none")]
pub(super) enum Test {
    Text {
        at: Place,
        text: Text<'static>,
    },
    Table {
        at: Place,
        table: String,
    },
    /// The count reaches its most.
    Count(Count),
    /// The input ends here.
    End(Place),
    /// The first character of the input is a U+FEFF.
    Bom,
}

/// An expression that finishes the lexeme and gives its kind.
#[derive(PartialEq, Template)]
#[template(path = "lexer/call.askama", escape = "none")]
pub(super) enum Call {
    Scan { function: String, at: Place, state: Option<usize> },
    Accept { kind: String, at: Place },
    Keyword { table: String, at: Place },
    Close { kind: String, at: Place, closer: Text<'static> },
    CloseNested { kind: String, at: Place, opener: Text<'static>, closer: Text<'static> },
    CloseAnyCase { kind: String, at: Place, opener: Option<Vec<String>>, closer: Vec<String> },
    CloseRepeating { kind: String, at: Place, pieces: Vec<Piece> },
    Fail { is_noted: bool, at: Place, shortfall: Option<Shortfall> },
}

/// How many bytes of a set stand in a row.
#[derive(Clone, PartialEq, Template)]
#[template(path = "lexer/count.askama", escape = "none")]
pub(super) struct Count {
    pub at: Place,
    pub set: String,
    pub most: usize,
}

/// What was tested at once, and found only in part.
#[derive(PartialEq)]
pub(super) enum Shortfall {
    Text(Text<'static>),
    Count(Count),
}

/// A part of a closer.
#[derive(PartialEq)]
pub(super) enum Piece {
    Text(Text<'static>),
    /// The opener from so many bytes after its start.
    Group {
        before: usize,
        end: Place,
    },
}

/// An offset from the variable `at`, perhaps passed to a method that moves on from there.
#[derive(Clone, Default, PartialEq, Template)]
#[template(path = "lexer/place.askama", escape = "none")]
pub(super) struct Place {
    pub offset: isize,
    pub through: Option<String>,
}

impl Place {
    pub fn plus(&self, bytes: usize) -> Self {
        Self { offset: self.offset.saturating_add_unsigned(bytes), through: None }
    }

    pub fn minus(&self, bytes: usize) -> Self {
        Self { offset: self.offset.saturating_sub_unsigned(bytes), through: None }
    }

    pub fn through(&self, method: &str) -> Self {
        Self { offset: self.offset, through: Some(method.to_owned()) }
    }
}

/// A method that passes over the characters of a set.
pub(super) struct Run {
    pub name: String,
    pub bytes: Option<RunBytes>,
    /// For those beyond ASCII, unless it has all or none of them.
    pub wide: Option<Test>,
}

pub(super) enum RunBytes {
    /// Eight at a time, while they are in these ranges.
    While(Vec<ByteRange>),
    /// Eight at a time, until one is in these ranges.
    Until(Vec<ByteRange>),
    /// The same for ranges that are one byte or start at zero, which take less arithmetic.
    UntilFew(Vec<ByteRange>),
    /// For white space, which is mostly one byte repeated: eight of those at a time.
    Repeats(Vec<ByteRange>),
    /// One at a time, while they are in these ranges.
    Singly(Vec<ByteRange>),
}

impl Run {
    /// Whether it passes over white space or the rest of a name, and is always worth inlining.
    pub fn is_common(&self) -> bool {
        matches!(
            (&self.bytes, &self.wide),
            (Some(RunBytes::Repeats(_)), _) | (Some(RunBytes::While(_)), Some(_))
        )
    }

    /// Whether it tests eight bytes at a time for such a range.
    pub fn tests(&self, wanted: impl Fn(&ByteRange) -> bool) -> bool {
        match &self.bytes {
            Some(RunBytes::While(ranges) | RunBytes::Until(ranges)) => ranges.iter().any(wanted),
            _ => false,
        }
    }
}

/// Displays as a Rust string literal.
#[derive(PartialEq)]
pub(super) struct Text<'t>(pub Cow<'t, str>);

impl<'t, T: Into<Cow<'t, str>>> From<T> for Text<'t> {
    fn from(text: T) -> Self {
        Self(text.into())
    }
}

impl Display for Text<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        // Clippy takes `\0` before a digit for an attempt at an octal escape.
        out.write_str("\"")?;
        for character in self.0.chars() {
            match character {
                '\0' => out.write_str("\\x00")?,
                '\'' => out.write_str("'")?,
                _ => character.escape_debug().fmt(out)?,
            }
        }
        out.write_str("\"")
    }
}
