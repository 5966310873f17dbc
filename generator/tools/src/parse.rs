//! `ll1 parse`: runs the interpreter on a text.

use ll1::interpret::lexer::{LexemeKind, lex};
use ll1::interpret::{Interpreter, Parsed};
use ll1_core::base::diagnostic::Diagnostic;

use crate::Workbench;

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
        if !self.has_parser() {
            return Err(self.errors().cloned().collect());
        }
        let parsed = Interpreter::new(&self.checked).parse(name, text, entry, recovers);
        parsed.map_err(|diagnostic| vec![diagnostic.into_diagnostic(&self.checked.source)])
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
