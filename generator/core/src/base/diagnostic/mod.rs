//! Errors and warnings about a grammar, and how they are shown.

mod code;
mod details;
mod diag;
mod parts;
mod trace;
mod wording;

use std::fmt;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

pub use code::Code;
pub use code::Severity;
pub use details::TextEdit;
pub use diag::{Diag, Diagnostics};
pub use parts::{Edit, Label, Location, Suggestion};
pub use wording::{listing, nearest};

use details::Details;

use crate::base::source::{Source, Span};

/// One error or warning about a grammar. `Display` shows it in full, with the text underlined.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    source: Source,
    diagnostic: Box<Details>,
}

impl Diagnostic {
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

    /// The name of the file that it is in.
    pub fn file(&self) -> &str {
        &self.source.file_at(self.diagnostic.span.start).name
    }

    /// The line, from 1.
    pub fn line(&self) -> usize {
        self.source.position(self.diagnostic.span.start).0
    }

    /// The column in characters, from 1.
    pub fn column(&self) -> usize {
        self.source.position(self.diagnostic.span.start).1
    }

    /// The text that is wrong: its file, its bytes, its lines and its columns.
    pub fn location(&self) -> Location {
        Location::new(&self.source, self.diagnostic.span)
    }

    /// The words under that text, if there are any.
    pub fn label(&self) -> Option<&str> {
        self.diagnostic.label.as_deref()
    }

    /// The other places that take part.
    pub fn secondary_labels(&self) -> Vec<Label> {
        let labels = self.diagnostic.context.iter().map(|(span, message)| Label {
            location: Location::new(&self.source, *span),
            message: message.clone(),
        });
        labels.collect()
    }

    /// The lines below the text, each of which starts with its kind: `help: …`, `note: …`.
    pub fn notes(&self) -> Vec<String> {
        self.diagnostic.notes.iter().map(|(kind, text)| format!("{kind}: {text}")).collect()
    }

    /// Changes that a program can make, any one of which removes the diagnostic.
    pub fn suggestions(&self) -> Vec<Suggestion> {
        let edit = |TextEdit { span, text }: &TextEdit| Edit {
            location: Location::new(&self.source, *span),
            replacement: text.replace('\n', self.source.file_at(span.start).line_ending()),
        };
        let suggestions = self.diagnostic.fixes.iter().map(|(title, edits)| Suggestion {
            message: title.clone(),
            edits: edits.iter().map(edit).collect(),
        });
        suggestions.collect()
    }

    /// The same text as `Display`, with ANSI colours.
    pub fn colored(&self) -> String {
        self.render(Renderer::styled())
    }

    fn render(&self, renderer: Renderer) -> String {
        let Details { span, label, context, notes, .. } = &*self.diagnostic;
        let level = match self.severity() {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Note => Level::NOTE,
        };
        let context = context.iter().map(|(span, label)| {
            (AnnotationKind::Context, *span, Some(label.as_str()).filter(|label| !label.is_empty()))
        });
        let mut places = vec![(AnnotationKind::Primary, *span, label.as_deref())];
        places.extend(context);
        let mut group = Group::with_title(level.primary_title(self.message()).id(self.code()));
        // One snippet for each file, the primary one first.
        while let Some(&(_, first, _)) = places.first() {
            let file = self.source.file_at(first.start);
            let Span { start, end } = file.span;
            let mut snippet = Snippet::source(self.source.slice(file.span)).path(&file.name);
            for (kind, span, label) in
                places.extract_if(.., |it| (start..=end).contains(&it.1.start))
            {
                let range = span.start - start..span.end.min(end) - start;
                snippet = snippet.annotation(kind.span(range).label(label));
            }
            group = group.element(snippet);
        }
        let notes = notes.iter().map(|(name, text)| Level::NOTE.with_name(*name).message(text));
        renderer.render(&[group.elements(notes)])
    }
}

/// Whether it is an error that leaves it unclear which grammar is meant.
pub fn obscures_grammar(diagnostic: &Diagnostic) -> bool {
    diagnostic.severity() == Severity::Error && !diagnostic.diagnostic.code.is_about_parsing()
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(Renderer::plain()))
    }
}

impl std::error::Error for Diagnostic {}
