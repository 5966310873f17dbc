//! What the `ll1` command does beyond generating: sets, tables, traces, rewrites and pages.
//!
//! None of it is compiled into a user's build, and none of it is a promise to other programs.

mod classify;
mod doc;
mod examples;
mod fix;
mod fmt;
mod import;
mod parse;
mod sample;
mod textbook;
mod trace;

pub use classify::Classification;
pub use examples::{Coverage, Mistake, Status, Tested, TestedExample, Tester};
pub use fix::Fixed;
pub use fmt::format;
pub use import::{Finder, Imported, import};
pub use ll1::interpret::{ParseError, Parsed};
pub use ll1_core::checked::with_deep_stack;
pub use parse::Parser;
pub use sample::Samples;
pub use textbook::{Format, MAX_K, RuleSets};
pub use trace::{Method, Trace};

use ll1_core::base::diagnostic::{Diagnostic, Diagnostics, Severity, obscures_grammar};
use ll1_core::base::source::Source;
use ll1_core::checked::Checked;

/// A grammar that could be read and whose names resolve. It may have conflicts or left recursion.
pub struct Workbench {
    checked: Checked,
    diagnostics: Vec<Diagnostic>,
}

impl Workbench {
    /// Fails with the errors that leave it unclear which grammar is meant.
    pub fn new(source: impl Into<Source>) -> Result<Self, Vec<Diagnostic>> {
        let source = &source.into();
        let mut diagnostics = Diagnostics::default();
        let checked = Checked::new(source, &mut diagnostics);
        let diagnostics = diagnostics.into_diagnostics(source);
        match checked {
            Some(checked) if !diagnostics.iter().any(obscures_grammar) => {
                Ok(Self { checked, diagnostics })
            }
            _ => Err(diagnostics.into_iter().filter(obscures_grammar).collect()),
        }
    }

    /// The warnings, and the errors about recursion and conflicts.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// The names of the entry points. The first is the usual one.
    pub fn entry_points(&self) -> Vec<&str> {
        let grammar = &self.checked.grammar;
        grammar.starts.iter().map(|&start| grammar.rules[start].name.text.as_str()).collect()
    }

    fn errors(&self) -> impl Iterator<Item = &Diagnostic> {
        self.diagnostics.iter().filter(|diagnostic| diagnostic.severity() == Severity::Error)
    }

    /// Whether the grammar settles all its choices, with the help of any extensions.
    fn has_parser(&self) -> bool {
        self.errors().next().is_none()
    }
}

/// The text of an input file, in the encodings that grammars may have; or why it is none.
pub fn decode(bytes: &[u8]) -> Result<String, String> {
    match ll1_core::base::source::decode(bytes) {
        (text, None) => Ok(text),
        (text, Some(cause)) => Err(cause.describe(text.matches('\n').count() + 1)),
    }
}
