//! A grammar's text between two steps.

use std::collections::BTreeSet;

use ll1_core::base::diagnostic::{Diagnostics, Severity};
use ll1_core::base::source::Source;
use ll1_core::grammar::{self, Grammar};
use ll1_core::syntax;

/// Only its names are resolved: explaining conflicts is slow, and needed just for the last one.
pub(super) struct Version {
    pub source: Source,
    pub grammar: Grammar,
}

impl Version {
    /// Fails with the message of the first error.
    pub fn read(source: Source) -> Result<Self, String> {
        let mut diagnostics = Diagnostics::default();
        let file = syntax::read(&source, &mut diagnostics);
        let grammar = grammar::resolve(&file, &mut diagnostics);
        let source = file.expanded.unwrap_or(source);
        let mut diagnostics = diagnostics.into_diagnostics(&source).into_iter();
        match (grammar, diagnostics.find(|it| it.severity() == Severity::Error)) {
            (Some(grammar), None) => Ok(Self { source, grammar }),
            (_, error) => Err(error.map(|it| it.message().to_owned()).unwrap_or_default()),
        }
    }

    /// Reads a rewrite of this text. Fails if any of its terminals would change their meaning.
    pub fn edited(&self, text: &str) -> Result<Self, String> {
        let next = Self::read(self.source.with_root(self.source.name(), text))?;
        let is_misread = self.source.is_bnf() && syntax::bnf::comments_unless_plain(text).is_some();
        match is_misread || next.tokens() != self.tokens() {
            true => Err("its terminals would be read differently".to_owned()),
            false => Ok(next),
        }
    }

    /// A token that came or went would change how every input is split.
    fn tokens(&self) -> BTreeSet<String> {
        let grammar = &self.grammar;
        let texts = grammar.tokens.ids().map(|token| grammar.token_text(token));
        // Such a token goes by whichever of its spellings comes first.
        texts.map(|text| grammar.settings.folded(&text)).collect()
    }
}
