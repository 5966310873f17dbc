//! Collects what is said about the `.g4` files. Unlike a check, it keeps every warning.

use ll1_core::base::diagnostic::{Code, Diag, Diagnostic, Severity};
use ll1_core::base::source::{Source, Span};

use super::tree::Place;

#[derive(Default)]
pub(super) struct Reports(pub Vec<Diagnostic>);

impl Reports {
    pub fn push(&mut self, diagnostic: Diagnostic) {
        self.0.push(diagnostic);
    }

    pub fn error(&mut self, source: &Source, at: &Place, code: Code, message: String, help: &str) {
        let diagnostic = Diag::new(code, Span::new(at.start, at.end), message).help(help);
        self.push(diagnostic.into_diagnostic(source));
    }

    /// Reports something that is left out, or that does not mean quite the same in the result.
    pub fn warn(&mut self, source: &Source, at: &Place, message: String, note: &str) {
        let first_line = source.text()[at.clone()].find(['\n', '\r']).unwrap_or(at.len());
        let span = Span::new(at.start, at.start + first_line);
        self.push(Diag::new(Code::NotConverted, span, message).note(note).into_diagnostic(source));
    }

    pub fn has_errors(&self) -> bool {
        self.0.iter().any(|diagnostic| diagnostic.severity() == Severity::Error)
    }
}
