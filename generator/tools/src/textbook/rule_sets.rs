//! The sets of `ll1 sets`, by rule and by alternative, for an editor.

use std::collections::BTreeMap;

use ll1_core::analysis::{LeftRecursion, NonterminalId, ProductionId, Sets, TokenSet};
use ll1_core::base::index::IdVec;
use ll1_core::grammar::{AlternativeId, Grammar, RuleId, TokenId};

use super::Textbook;

/// They need no lexer and no decisions, so they take a fraction of the time of a check.
pub struct RuleSets {
    sets: Sets,
    nullable: IdVec<NonterminalId, bool>,
    productions: BTreeMap<AlternativeId, ProductionId>,
    terminals: IdVec<TokenId, String>,
}

impl RuleSets {
    pub fn new(grammar: &Grammar, is_bnf: bool) -> Self {
        let book = Textbook::lowered(grammar, is_bnf, LeftRecursion::AsWritten);
        let productions = book.bnf.productions.entries();
        Self {
            nullable: book.bnf.nonterminals.ids().map(|id| book.is_nullable(id)).collect(),
            productions: productions.filter_map(|(id, it)| Some((it.alternative?, id))).collect(),
            sets: book.one_token,
            terminals: book.names.terminals,
        }
    }

    pub fn first(&self, rule: RuleId) -> String {
        self.text(&self.sets.first[rule.into()], self.nullable[rule.into()])
    }

    pub fn follow(&self, rule: RuleId) -> String {
        self.text(&self.sets.follow[rule.into()], false)
    }

    pub fn predict(&self, alternative: AlternativeId) -> Option<String> {
        Some(self.text(&self.sets.predict[*self.productions.get(&alternative)?], false))
    }

    fn text(&self, set: &TokenSet, has_empty: bool) -> String {
        let names = set.iter().map(|token| match self.terminals[token].as_str() {
            "," => "\",\"",
            name => name,
        });
        let members: Vec<&str> = names.chain(has_empty.then_some("ε")).collect();
        if members.is_empty() { "{ }".to_owned() } else { format!("{{ {} }}", members.join(", ")) }
    }
}
