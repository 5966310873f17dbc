//! The parts of a [`Diagnostic`](super::Diagnostic) that programs read.

use std::ops::Range;

use crate::base::source::{Source, Span};

/// A stretch of text in a grammar file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    /// The name of the file.
    pub file: String,
    /// Byte offsets in the file's contents, which count a byte-order mark and both bytes of a CRLF.
    /// For a file in UTF-16, they are offsets in its text as UTF-8, without the mark.
    pub range: Range<usize>,
    /// The line of the start, from 1.
    pub line: usize,
    /// The column of the start, in characters, from 1.
    pub column: usize,
    /// The line of the end, from 1.
    pub end_line: usize,
    /// The column after the last character.
    pub end_column: usize,
}

/// A place that takes part in a diagnostic, such as the first of two definitions.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Label {
    /// The place.
    pub location: Location,
    /// What is said of it. It may be empty.
    pub message: String,
}

/// A change to the grammar that makes a diagnostic go away.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Suggestion {
    /// A few words that say what it does.
    pub message: String,
    /// In the order of the text. They do not overlap, and all refer to the text before any of them.
    pub edits: Vec<Edit>,
}

/// Text to put in place of other text. Either may be empty.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edit {
    /// What is replaced.
    pub location: Location,
    /// The new text, with the line endings of its file.
    pub replacement: String,
}

impl Location {
    pub(super) fn new(source: &Source, span: Span) -> Self {
        let file = source.file_at(span.start);
        let (start, end) = (span.start, span.end.clamp(span.start, file.span.end));
        let ((line, column), (end_line, end_column)) = (file.position(start), file.position(end));
        let range = file.original_offset(start)..file.original_offset(end);
        Self { file: file.name.clone(), range, line, column, end_line, end_column }
    }
}
