//! `ll1 parse`: runs the interpreter on a text.

use ll1::interpret::lexer::{LexemeKind, lex};
use ll1::interpret::{Interpreter, Parsed};
use ll1_core::base::diagnostic::Diagnostic;
use ll1_core::base::source::Source;

use crate::Workbench;

/// A grammar that is compiled for the interpreter.
pub struct Parser<'w> {
    interpreter: Interpreter<'w>,
    source: &'w Source,
}

impl Parser<'_> {
    /// As [`Workbench::parse`].
    pub fn parse(
        &self,
        name: &str,
        text: &str,
        entry: usize,
        recovers: bool,
    ) -> Result<Parsed, Vec<Diagnostic>> {
        let parsed = self.interpreter.parse(name, text, entry, recovers);
        parsed.map_err(|diagnostic| vec![diagnostic.into_diagnostic(self.source)])
    }
}

impl Workbench {
    /// Parses `text`, which messages call `name`, from the entry point with the index `entry`.
    /// Fails if the grammar has errors, or if the text comes to a guard written in Rust.
    pub fn parse(
        &self,
        name: &str,
        text: &str,
        entry: usize,
        recovers: bool,
    ) -> Result<Parsed, Vec<Diagnostic>> {
        self.parser()?.parse(name, text, entry, recovers)
    }

    /// For parsing several texts. Fails if the grammar has errors.
    pub fn parser(&self) -> Result<Parser<'_>, Vec<Diagnostic>> {
        if !self.has_parser() {
            return Err(self.errors().cloned().collect());
        }
        Ok(Parser { interpreter: Interpreter::new(&self.checked), source: &self.checked.source })
    }

    /// The name and the text of each lexeme; `Bom` and `Error` for those that are no token.
    pub fn lexemes<'i>(&self, input: &'i str) -> Vec<(String, &'i str)> {
        let grammar = &self.checked.grammar;
        let name = |kind| match kind {
            LexemeKind::Token(token) => grammar.token_text(token),
            LexemeKind::Bom => "Bom".to_owned(),
            LexemeKind::Unmatched => "Error".to_owned(),
        };
        let lexemes = lex(grammar, self.checked.automaton.as_ref(), input).into_iter();
        lexemes.map(|lexeme| (name(lexeme.kind), &input[lexeme.start..lexeme.end])).collect()
    }
}
