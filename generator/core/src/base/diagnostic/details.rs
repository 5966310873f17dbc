//! What a diagnostic consists of.

use super::code::Code;
use crate::base::source::Span;

#[derive(Clone, Debug)]
pub(super) struct Details {
    pub(super) code: Code,
    pub(super) message: String,
    pub(super) span: Span,
    pub(super) label: Option<String>,
    pub(super) context: Vec<(Span, String)>,
    pub(super) notes: Vec<(&'static str, String)>,
    /// Each has a title, and edits that are applied together.
    pub(super) fixes: Vec<(String, Vec<TextEdit>)>,
}

/// A change to the text of a grammar. `\n` stands for the line ending of its file.
#[derive(Clone, Debug, PartialEq)]
pub struct TextEdit {
    pub span: Span,
    pub text: String,
}

impl TextEdit {
    pub fn replace(span: Span, text: impl Into<String>) -> Self {
        Self { span, text: text.into() }
    }

    pub fn insert(offset: usize, text: impl Into<String>) -> Self {
        Self::replace(Span::at(offset), text)
    }

    pub fn delete(span: Span) -> Self {
        Self::replace(span, "")
    }
}
