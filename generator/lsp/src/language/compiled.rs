//! One version of the grammar, ready to parse documents.

use std::sync::Arc;

use ll1::Severity;
use ll1::interpret::{Interpreter, editor};
use ll1_core::base::diagnostic::Diagnostics;
use ll1_core::base::index::IdVec;
use ll1_core::base::source::Source;
use ll1_core::checked::Checked;
use ll1_core::grammar::{Grammar, TokenId};
use self_cell::self_cell;

use super::highlighting::TokenClass;
use crate::files::Document;
use crate::memo::Memo;

self_cell! {
    struct Parser {
        owner: Checked,
        #[covariant]
        dependent: Interpreter,
    }
}

pub struct Language {
    parser: Parser,
    /// The index of the entry point.
    pub entry: usize,
    pub classes: IdVec<TokenId, TokenClass>,
    parses: Memo<editor::Document>,
}

impl Language {
    /// Fails with one line that says why the grammar has no parser.
    pub fn new(source: &ll1::Source, start: Option<&str>) -> Result<Self, String> {
        let (source, mut diagnostics) = (Source::from(source), Diagnostics::default());
        let (checked, name) = (Checked::new(&source, &mut diagnostics), source.name());
        let diagnostics = diagnostics.into_diagnostics(&source);
        if let Some(it) = diagnostics.iter().find(|it| it.severity() == Severity::Error) {
            return Err(format!("{}:{}:{}: {}", it.file(), it.line(), it.column(), it.message()));
        }
        let checked = checked.ok_or_else(|| format!("{name} has no rule"))?;
        let grammar = &checked.grammar;
        if grammar.settings.external {
            return Err(format!("{name} has `%external`, and the server cannot run its lexer"));
        }
        let mut starts = grammar.starts.iter().map(|&id| grammar.rules[id].name.text.as_str());
        let entry =
            starts.position(|it| start.is_none_or(|start| start == it)).ok_or_else(|| {
                format!(
                    "`{}` is no entry point of {name}; add it to `%start`",
                    start.unwrap_or_default()
                )
            })?;
        let classes = grammar.tokens.map(TokenClass::of);
        let parser = Parser::new(checked, |checked| Interpreter::new(checked));
        Ok(Self { parser, entry, classes, parses: Memo::default() })
    }

    pub fn grammar(&self) -> &Grammar {
        &self.parser.borrow_owner().grammar
    }

    pub fn interpreter(&self) -> &Interpreter<'_> {
        self.parser.borrow_dependent()
    }

    pub fn parse(&self, document: &Arc<Document>) -> Arc<editor::Document> {
        let parse = || self.interpreter().document(document.as_str(), self.entry);
        self.parses.get(std::slice::from_ref(document), parse)
    }
}
