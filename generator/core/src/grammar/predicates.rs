//! The guards in Rust that syntactic guards come to, in themselves or in the rules that they name.

use super::model::{AlternativeId, Grammar, RuleId};
use crate::base::graph::{reachable, reversed};
use crate::base::index::IdVec;
use crate::base::order::OrderBy;

/// Some alternatives, prepared for the question whether a syntactic guard can come to one.
pub struct Targets<'g> {
    grammar: &'g Grammar,
    is_target: IdVec<AlternativeId, bool>,
    lie_behind_rule: IdVec<RuleId, bool>,
}

impl<'g> Targets<'g> {
    pub fn conditions(grammar: &'g Grammar) -> Self {
        Self::new(grammar, |id| grammar.alternatives[id].condition().is_some())
    }

    pub fn new(grammar: &'g Grammar, is_target: impl Fn(AlternativeId) -> bool) -> Self {
        let is_target: IdVec<_, _> = grammar.alternatives.ids().map(is_target).collect();
        let holders = grammar.rules.ids().filter(|&rule| {
            let inside = grammar.with_predicates(&grammar.rules[rule].alternatives);
            grammar.alternatives_within(&inside).into_iter().any(|id| is_target[id])
        });
        let lie_behind_rule = reachable(&reversed(&grammar.mentions()), holders);
        Self { grammar, is_target, lie_behind_rule }
    }

    /// `predicate` is the inside of the guard.
    pub fn lie_behind(&self, predicate: &[AlternativeId]) -> bool {
        let inside = self.grammar.with_predicates(predicate);
        self.grammar.alternatives_within(&inside).into_iter().any(|id| self.is_target[id])
            || self.grammar.callees(&inside).into_iter().any(|rule| self.lie_behind_rule[rule])
    }

    pub fn lie_behind_a_predicate_in(&self, alternatives: &[AlternativeId]) -> bool {
        self.grammar
            .predicates_within(alternatives)
            .into_iter()
            .any(|predicate| self.lie_behind(predicate))
    }
}

impl Grammar {
    /// The insides of the syntactic guards in the rules that have a function.
    pub(super) fn predicates(&self) -> Vec<&[AlternativeId]> {
        self.parsed_rules()
            .flat_map(|(_, rule)| self.predicates_within(&rule.alternatives))
            .collect()
    }

    /// The rules that one of those can come to.
    pub fn rules_behind_predicates(&self) -> IdVec<RuleId, bool> {
        let inside = self.with_predicates(&self.predicates().concat());
        reachable(&self.mentions(), self.callees(&inside))
    }

    /// The alternatives with a Rust guard that one of those can come to, in order.
    pub fn conditions_in_predicates(&self) -> Vec<AlternativeId> {
        let mut inside = self.with_predicates(&self.predicates().concat());
        let reached = self.rules_behind_predicates();
        for (_, rule) in self.rules.entries().filter(|&(id, _)| reached[id]) {
            inside.extend(self.with_predicates(&rule.alternatives));
        }
        let mut found = self.alternatives_within(&inside);
        found.retain(|&id| self.alternatives[id].condition().is_some());
        found.order_by(|&it| it);
        found.dedup();
        found
    }
}
