//! What the stages report, and how much of it is kept.

use super::Diagnostic;
use super::code::{Code, Severity};
use crate::base::limits;
use crate::base::order::OrderBy;
use crate::base::source::{Source, Span};

/// A diagnostic as the stages make it: spans, but no text to resolve them against.
#[derive(Clone, Debug)]
pub struct Diag {
    pub(super) code: Code,
    pub(super) message: String,
    pub(super) span: Span,
    pub(super) label: Option<String>,
    pub(super) context: Vec<(Span, String)>,
    pub(super) notes: Vec<(&'static str, String)>,
}

impl Diag {
    pub fn new(code: Code, span: Span, message: impl Into<String>) -> Self {
        let message = abridged(message.into());
        Self { code, message, span, label: None, context: Vec::new(), notes: Vec::new() }
    }

    pub fn limit(span: Span, limit: usize, what: &str) -> Self {
        Self::new(Code::Limit, span, format!("this goes over the limit of {limit} {what}"))
    }

    /// Words under the error's own span.
    pub fn label(mut self, label: impl Into<String>) -> Self {
        self.label = Some(label.into());
        self
    }

    /// Another place that takes part.
    pub fn also(mut self, span: Span, label: impl Into<String>) -> Self {
        self.context.push((span, label.into()));
        self
    }

    pub fn example(self, text: impl Into<String>) -> Self {
        self.footer("example", text.into())
    }

    pub fn note(self, text: impl Into<String>) -> Self {
        self.footer("note", text.into())
    }

    pub fn help(self, text: impl Into<String>) -> Self {
        self.footer("help", text.into())
    }

    fn footer(mut self, name: &'static str, text: String) -> Self {
        self.notes.push((name, abridged(text)));
        self
    }
}

/// Messages quote the grammar, in which a name or a list of alternatives can be of any length.
fn abridged(text: String) -> String {
    const KEPT: usize = 240;
    let mut offsets = text.char_indices().map(|(offset, _)| offset);
    match (offsets.nth(KEPT), offsets.nth_back(KEPT)) {
        (Some(head), Some(tail)) => format!("{} … {}", &text[..head], &text[tail..]),
        _ => text,
    }
}

/// The errors of one run, each once.
#[derive(Default)]
pub struct Diagnostics {
    list: Vec<Diag>,
    errors: usize,
}

impl Diagnostics {
    pub fn push(&mut self, diagnostic: Diag) {
        let is_error = diagnostic.code.severity() == Severity::Error;
        // Warnings have a share of their own, so that they never crowd an error out.
        let full = if is_error { self.is_full() } else { self.warnings() >= limits::DIAGNOSTICS };
        let same =
            |other: &Diag| other.span == diagnostic.span && other.message == diagnostic.message;
        if full || self.list.iter().any(same) {
            return;
        }
        self.errors += usize::from(is_error);
        self.list.push(if is_error && self.is_full() {
            diagnostic.note(format!("checking stops after {} errors", limits::DIAGNOSTICS))
        } else {
            diagnostic
        });
    }

    pub fn has_errors(&self) -> bool {
        self.errors > 0
    }

    /// Whether more errors would be dropped, so that costly ones need not be worked out.
    pub fn is_full(&self) -> bool {
        self.errors >= limits::DIAGNOSTICS
    }

    /// Whether one more error is worth `cost` steps. In a huge grammar only the first few are.
    pub fn can_afford(&self, cost: usize) -> bool {
        !self.is_full() && self.errors.saturating_sub(2) * cost < limits::DIAGNOSTIC_STEPS
    }

    fn warnings(&self) -> usize {
        self.list.len() - self.errors
    }

    /// In the order of the text.
    pub fn into_diagnostics(mut self, source: &Source) -> Vec<Diagnostic> {
        self.list.order_by(|diagnostic| diagnostic.span.start);
        self.list.into_iter().map(|diagnostic| Diagnostic::new(source, diagnostic)).collect()
    }
}
