//! The guards in Rust that syntactic guards come to, in themselves or in the rules that they name.

use super::model::{AlternativeId, Grammar, RuleId};
use crate::graph::{reachable, reversed};
use crate::index::IdVec;

/// Tells of any syntactic guard whether it can come to certain alternatives.
pub(crate) struct Leads<'g> {
    grammar: &'g Grammar,
    is_goal: IdVec<AlternativeId, bool>,
    from_rule: IdVec<RuleId, bool>,
}

impl<'g> Leads<'g> {
    pub fn to_conditions(grammar: &'g Grammar) -> Self {
        Self::to(grammar, |id| grammar.alternatives[id].condition().is_some())
    }

    pub fn to(grammar: &'g Grammar, is_goal: impl Fn(AlternativeId) -> bool) -> Self {
        let is_goal: IdVec<_, _> = grammar.alternatives.ids().map(is_goal).collect();
        let holders = grammar.rules.ids().filter(|&rule| {
            let inside = grammar.with_probes(&grammar.rules[rule].alternatives);
            grammar.alternatives_within(&inside).into_iter().any(|id| is_goal[id])
        });
        let from_rule = reachable(&reversed(&grammar.mentions()), holders);
        Self { grammar, is_goal, from_rule }
    }

    /// `probe` is the inside of the guard.
    pub fn from(&self, probe: &[AlternativeId]) -> bool {
        let inside = self.grammar.with_probes(probe);
        self.grammar.alternatives_within(&inside).into_iter().any(|id| self.is_goal[id])
            || self.grammar.callees(&inside).into_iter().any(|rule| self.from_rule[rule])
    }

    pub fn from_any_probe_within(&self, alternatives: &[AlternativeId]) -> bool {
        self.grammar.probes_within(alternatives).into_iter().any(|probe| self.from(probe))
    }
}

impl Grammar {
    /// The insides of the syntactic guards in the rules that have a function.
    pub(super) fn probes(&self) -> Vec<&[AlternativeId]> {
        self.parsed_rules().flat_map(|(_, rule)| self.probes_within(&rule.alternatives)).collect()
    }

    /// The alternatives with a Rust guard that one of those can come to, in order.
    pub fn probed_conditions(&self) -> Vec<AlternativeId> {
        let mut inside = self.with_probes(&self.probes().concat());
        let reached = reachable(&self.mentions(), self.callees(&inside));
        for (_, rule) in self.rules.entries().filter(|&(id, _)| reached[id]) {
            inside.extend(self.with_probes(&rule.alternatives));
        }
        let mut found = self.alternatives_within(&inside);
        found.retain(|&id| self.alternatives[id].condition().is_some());
        found.sort_unstable();
        found.dedup();
        found
    }
}
