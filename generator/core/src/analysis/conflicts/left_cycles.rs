//! The left recursion of a grammar as written, and whether `ll1 fix` may rewrite it.
//!
//! The command and the messages that offer it both ask here, so they cannot disagree.

use crate::analysis::bnf::{Bnf, Item, NonterminalId};
use crate::analysis::sets::shortest::Shortest;
use crate::base::graph::{Components, Graph};
use crate::base::index::IdVec;
use crate::base::sorted::SortedSet;
use crate::grammar::{Alternative, Grammar, RuleId, Run};

/// Nonterminals that can each start with all the others, and with themselves.
pub struct Cycle {
    pub members: Vec<NonterminalId>,
    /// A rule that eliminating the left recursion would have to rewrite or copy, but may not.
    pub blocked_by: Option<(RuleId, Obstacle)>,
}

/// What a rule would lose if its alternatives were taken apart.
#[derive(Clone, Copy, PartialEq)]
pub enum Obstacle {
    Precedence,
    Rust,
    Guard,
    /// A position test or `%error`.
    Directive,
    /// Its text is not all in the file that is being rewritten.
    Elsewhere,
}

impl Grammar {
    pub fn obstacle(&self, id: RuleId) -> Option<Obstacle> {
        let rule = &self.rules[id];
        let alternatives = self.alternatives_within(&rule.alternatives);
        let has_directive = |it: &Alternative| {
            it.error.is_some() || it.elements.iter().any(|it| it.position().is_some())
        };
        if !rule.is_in_root {
            Some(Obstacle::Elsewhere)
        } else if self.each(&alternatives).any(has_directive) {
            Some(Obstacle::Directive)
        } else if rule.levels.len() > 1
            || rule.levels.iter().any(|level| level.associativity.is_some())
        {
            Some(Obstacle::Precedence)
        } else if self.has_rust(id) {
            Some(Obstacle::Rust)
        } else {
            let mut alternatives = self.each(&alternatives);
            alternatives.any(|alternative| alternative.guard.is_some()).then_some(Obstacle::Guard)
        }
    }

    /// Whether Rust code or a Rust type depends on the shape of the rule's alternatives.
    pub fn has_rust(&self, id: RuleId) -> bool {
        let rule = &self.rules[id];
        rule.ty.as_ref().is_some_and(|ty| !ty.is_unit_type())
            || !rule.parameters.is_empty()
            || !self.code_within(&rule.alternatives, Run::Value).is_empty()
    }
}

/// What each nonterminal can enter before it takes a token. One without a sentence enters nothing.
pub(in crate::analysis) fn left_corners(bnf: &Bnf, shortest: &Shortest) -> Graph<NonterminalId> {
    let mut corners = bnf.nonterminals.map(|_| Vec::new());
    for production in bnf.productions.iter() {
        if shortest.production(production.owner).is_some() {
            corners[production.owner].extend(shortest.entered(production));
        }
    }
    corners
}

/// `bnf` has its left recursion as written.
pub fn cycles(grammar: &Grammar, bnf: &Bnf, shortest: &Shortest) -> Vec<Cycle> {
    let Components { members, cyclic, .. } = Components::new(&left_corners(bnf, shortest));
    let obstacles: IdVec<RuleId, _> = grammar.rules.ids().map(|id| grammar.obstacle(id)).collect();
    let cycle = |members: Vec<NonterminalId>| {
        let touched = members.iter().copied().chain(taken_apart(bnf, shortest, &members));
        let mut rules = touched.map(|id| bnf.nonterminals[id].rule);
        let blocked_by = rules.find_map(|rule| Some((rule, obstacles[rule]?)));
        Cycle { members, blocked_by }
    };
    members.into_iter().filter(|members| cyclic[members[0]]).map(cycle).collect()
}

/// The nonterminals whose empty case may have to be told from the others: those that hide a
/// member, and those that would let the loop after a member go round on nothing.
fn taken_apart(
    bnf: &Bnf,
    shortest: &Shortest,
    members: &[NonterminalId],
) -> SortedSet<NonterminalId> {
    let is_member =
        |item: &Item| item.nonterminal().is_some_and(|id| members.binary_search(&id).is_ok());
    let mut work: Vec<&Item> = Vec::new();
    for (_, production) in members.iter().flat_map(|&id| bnf.productions_of(id)) {
        if let Some(last) = shortest.leading(&production.items).iter().rposition(is_member) {
            let tail = &production.items[last + 1..];
            work.extend(&production.items[..last]);
            work.extend(if shortest.all_nullable(tail) { tail } else { &[] });
        }
    }
    let mut found = SortedSet::new();
    while let Some(item) = work.pop() {
        let nullable = item.nonterminal().filter(|_| shortest.is_nullable(item.symbol));
        if let Some(id) = nullable.filter(|&id| found.insert(id)) {
            let productions = bnf.productions_of(id);
            work.extend(
                productions.flat_map(|(_, production)| shortest.leading(&production.items)),
            );
        }
    }
    found
}
