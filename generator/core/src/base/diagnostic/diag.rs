//! What the stages report, and how much of it is kept.

use super::Diagnostic;
use super::code::{Code, Severity};
use super::details::{Details, TextEdit};
use super::trace::trace;
use crate::base::limits;
use crate::base::order::OrderBy;
use crate::base::source::{Source, Span};

/// A diagnostic as the stages make it: spans, but no text to resolve them against.
#[derive(Clone, Debug)]
pub struct Diag(Box<Details>);

impl Diag {
    pub fn new(code: Code, span: Span, message: impl Into<String>) -> Self {
        let message = abridged(message.into());
        let (context, notes, fixes) = Default::default();
        Self(Box::new(Details { code, message, span, label: None, context, notes, fixes }))
    }

    pub fn limit(span: Span, limit: usize, what: &str) -> Self {
        Self::new(Code::Limit, span, format!("this goes over the limit of {limit} {what}"))
    }

    /// Words under the error's own span.
    pub fn label(mut self, label: impl Into<String>) -> Self {
        self.0.label = Some(label.into());
        self
    }

    /// Another place that takes part.
    pub fn also(mut self, span: Span, label: impl Into<String>) -> Self {
        self.0.context.push((span, label.into()));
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

    /// Offers edits that make this diagnostic go away. They must not overlap.
    ///
    /// The title is for an editor's menu, as in "insert `;`". The rendered message shows neither it
    /// nor the edits, so say in a [`Self::help`] what to do.
    pub fn fix(
        mut self,
        title: impl Into<String>,
        edits: impl IntoIterator<Item = TextEdit>,
    ) -> Self {
        let mut edits: Vec<TextEdit> = edits.into_iter().collect();
        edits.order_by(|edit| edit.span);
        debug_assert!(edits.windows(2).all(|pair| pair[0].span.end <= pair[1].span.start));
        self.0.fixes.push((abridged(title.into()), edits));
        self
    }

    /// The [`Self::fix`] that puts `text` in place of the diagnostic's own span.
    pub fn fix_with(self, text: &str) -> Self {
        let title = match (self.0.span.range().is_empty(), text.is_empty()) {
            (true, _) => format!("insert `{}`", text.trim()),
            (false, true) => "remove it".to_owned(),
            (false, false) => format!("write `{}`", text.trim()),
        };
        let edit = TextEdit::replace(self.0.span, text);
        self.fix(title, [edit])
    }

    /// The help and the fix for a misspelling at the diagnostic's own span.
    pub fn did_you_mean(self, text: &str) -> Self {
        self.help(format!("did you mean `{text}`?")).fix_with(text)
    }

    pub fn into_diagnostic(self, source: &Source) -> Diagnostic {
        Diagnostic { source: source.clone(), diagnostic: self.traced(source).0 }
    }

    fn traced(mut self, source: &Source) -> Self {
        trace(&mut self.0, source);
        self
    }

    fn footer(mut self, name: &'static str, text: String) -> Self {
        self.0.notes.push((name, abridged(text)));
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
    /// The source map, once the instances of templates are in it.
    expanded: Option<Source>,
}

impl Diagnostics {
    /// From now on, spans may lie in the expansions of `source`.
    pub fn trace_through(&mut self, source: &Source) {
        self.expanded = Some(source.clone());
    }

    pub fn push(&mut self, mut diagnostic: Diag) {
        if let Some(source) = &self.expanded {
            diagnostic = diagnostic.traced(source);
        }
        let is_error = diagnostic.0.code.severity() == Severity::Error;
        // Warnings have a share of their own, so that they never crowd an error out.
        let full = if is_error { self.is_full() } else { self.warnings() >= limits::DIAGNOSTICS };
        let same = |other: &Diag| {
            other.0.span == diagnostic.0.span && other.0.message == diagnostic.0.message
        };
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

    pub fn append(&mut self, other: Self) {
        other.list.into_iter().for_each(|diagnostic| self.push(diagnostic));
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
        self.list.order_by(|diagnostic| diagnostic.0.span.start);
        self.list.into_iter().map(|diagnostic| diagnostic.into_diagnostic(source)).collect()
    }
}
