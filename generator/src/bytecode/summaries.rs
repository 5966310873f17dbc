//! The words that an error message may use instead of a long list of tokens.

use std::cmp::Reverse;

use super::{NONE, Program};
use ll1_core::analysis::{Analysis, Symbol, TokenSet};
use ll1_core::base::index::IdVec;
use ll1_core::base::order::OrderBy;
use ll1_core::grammar::{Grammar, RuleId};

/// A word for fewer tokens than this would say less than their list.
const SMALLEST: usize = 4;
/// The most rules that are kept of those that start with the same tokens.
const MOST_ALIKE: usize = 4;

impl Program {
    /// The descriptions that the grammar gives come before all. Of the rules that start alike, the one most used comes first.
    pub(super) fn summarise(&mut self, grammar: &Grammar, analysis: &Analysis) {
        let Analysis { bnf, sets, shortest, .. } = analysis;
        let mut addresses: IdVec<RuleId, _> = grammar.rules.map(|_| 0..0);
        self.rules.iter().rev().for_each(|(rule, range)| addresses[*rule] = range.clone());
        for (id, range) in &self.rules {
            let description = grammar.rules[*id].display.clone();
            self.summaries.extend(description.map(|text| (NONE, text, range.clone())));
        }
        // A soft keyword is not expected where it stands for a name, so no set can count on it.
        let hard = |first: &TokenSet| bnf.without_soft_keywords(first);
        let mut words = Vec::new();
        for (id, rule) in grammar.parsed_rules() {
            if !shortest.is_nullable(Symbol::Nonterminal(id.into())) && !addresses[id].is_empty() {
                let rank = (bnf.nonterminals[id.into()].sites.len(), id);
                let word = rule.name.text.replace('_', " ");
                words.push((hard(&sets.first[id.into()]), rank, word, addresses[id].clone()));
            }
            if let Some(looped) = bnf.loops[id].filter(|looped| looped.has_precedence) {
                words.push((
                    hard(&sets.first[looped.operators]),
                    (0, id),
                    "operator".to_owned(),
                    0..0,
                ));
            }
        }
        words.retain(|(set, ..)| set.len() >= SMALLEST);
        words.order_by(|(set, rank, ..)| (Reverse(set.len()), set.clone(), Reverse(*rank)));
        for alike in words.chunk_by(|one, other| one.0 == other.0) {
            let set = self.set(&alike[0].0);
            let kept = alike.iter().take(MOST_ALIKE);
            self.summaries.extend(kept.map(|(_, _, word, rule)| (set, word.clone(), rule.clone())));
        }
    }
}
