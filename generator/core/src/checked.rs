//! Runs the stages that come before code generation, in their order.

use crate::analysis::{self, Analysis};
use crate::base::diagnostic::Diagnostics;
use crate::base::source::Source;
use crate::grammar::{self, Grammar};
use crate::lexer::{self, Automaton};
use crate::syntax;
pub use crate::syntax::with_deep_stack;

/// All that is known about a grammar. Its decisions hold only if no error was reported.
pub struct Checked {
    pub source: Source,
    pub grammar: Grammar,
    pub analysis: Analysis,
    /// `None` under `%external`.
    pub automaton: Option<Automaton>,
}

impl Checked {
    /// `None` if too little of the grammar could be read to analyse it.
    pub fn new(source: &Source, diagnostics: &mut Diagnostics) -> Option<Self> {
        Self::from_file(source, &syntax::read(source, diagnostics), diagnostics)
    }

    /// The same for the `file` that has been read from `source`.
    pub fn from_file(
        source: &Source,
        file: &syntax::File,
        diagnostics: &mut Diagnostics,
    ) -> Option<Self> {
        let source = file.expanded.as_ref().unwrap_or(source);
        let grammar = grammar::resolve(file, diagnostics)?;
        let automaton = lexer::build(&grammar, diagnostics);
        let soft = automaton.as_ref().map_or(&[][..], |automaton| &automaton.soft);
        let analysis = analysis::analyse(source, &grammar, soft, diagnostics);
        Some(Self { source: source.clone(), grammar, analysis, automaton })
    }
}
