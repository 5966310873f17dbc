//! Errors and warnings about a grammar, and how they are shown.

mod code;
mod diag;
mod wording;

use std::fmt;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

pub use code::Code;
pub use code::Severity;
pub use diag::{Diag, Diagnostics};
pub use wording::{listing, nearest};

use crate::base::source::Source;

/// One error of a grammar. `Display` shows it in full, with the grammar's text underlined.
///
/// ```
/// use ll1::{Options, Severity, Source};
///
/// let source = Source::new("pair.ll1", r#"pair = "(" itme item ")"; item = "x";"#);
/// let report = ll1::check(&source, &Options::new());
/// let error = &report.diagnostics()[0];
/// assert_eq!((error.severity(), error.code()), (Severity::Error, "undefined"));
/// assert_eq!((error.file(), error.line(), error.column()), ("pair.ll1", 1, 12));
/// ```
#[derive(Clone, Debug)]
pub struct Diagnostic {
    source: Source,
    diagnostic: Diag,
}

impl Diagnostic {
    pub fn new(source: &Source, diagnostic: Diag) -> Self {
        Self { source: source.clone(), diagnostic }
    }

    /// Whether this is an error or a warning.
    pub fn severity(&self) -> Severity {
        self.diagnostic.code.severity()
    }

    /// The kind of error, such as `first-follow`. Codes stay, while the words of a message may change.
    pub fn code(&self) -> &'static str {
        self.diagnostic.code.name()
    }

    /// One line that says what is wrong.
    pub fn message(&self) -> &str {
        &self.diagnostic.message
    }

    /// The name that the [`Source`] was given.
    pub fn file(&self) -> &str {
        self.source.name()
    }

    /// The line, from 1.
    pub fn line(&self) -> usize {
        self.source.position(self.diagnostic.span.start).0
    }

    /// The column in characters, from 1.
    pub fn column(&self) -> usize {
        self.source.position(self.diagnostic.span.start).1
    }

    /// The same text as `Display`, with ANSI colours.
    pub fn colored(&self) -> String {
        self.render(Renderer::styled())
    }

    /// Whether it is an error that leaves it unclear which grammar is meant.
    pub fn obscures_grammar(&self) -> bool {
        self.severity() == Severity::Error && !self.diagnostic.code.is_about_parsing()
    }

    fn render(&self, renderer: Renderer) -> String {
        let Diag { span, label, context, notes, .. } = &self.diagnostic;
        let level = match self.severity() {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
        };
        let primary = AnnotationKind::Primary.span(span.range()).label(label.as_deref());
        let context = context
            .iter()
            .map(|(span, label)| (span, Some(label).filter(|label| !label.is_empty())))
            .map(|(span, label)| AnnotationKind::Context.span(span.range()).label(label));
        let snippet = Snippet::source(self.source.text())
            .path(self.file())
            .annotation(primary)
            .annotations(context);
        let notes = notes.iter().map(|(name, text)| Level::NOTE.with_name(*name).message(text));
        let title = level.primary_title(self.message()).id(self.code());
        renderer.render(&[title.element(snippet).elements(notes)])
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(Renderer::plain()))
    }
}

impl std::error::Error for Diagnostic {}
