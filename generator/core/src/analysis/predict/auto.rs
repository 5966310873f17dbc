//! The decisions of a grammar with `%lookahead auto`.
//!
//! The productions of a nonterminal are tried in order of precedence. A production whose PREDICT set
//! overlaps that of a later one gets a [`Prediction`], which says whether the input ahead parses
//! with it. Every other production is chosen by one token, as without `auto`.

use super::decision::{Branch, Clause, Decision, Prediction, fallback, open_guards};
use super::dfa::Chooser;
use crate::analysis::Facts;
use crate::analysis::bnf::{Bnf, NonterminalId, ProductionId};
use crate::analysis::token_set::TokenSet;
use crate::base::index::IdVec;
use crate::base::order::OrderBy;

/// The steps spent on the automata of a grammar, and at most and at least on that of one production.
/// What they do not settle is searched for at run time.
const ALL_STEPS: usize = 3_000_000;
const MOST_STEPS: usize = 200_000;
const LEAST_STEPS: usize = 2_000;

pub(super) fn decide(facts: Facts, is_ambiguous: bool) -> IdVec<NonterminalId, Decision> {
    let Facts { bnf, sets, sound, .. } = facts;
    let is_sound = sound.entries().all(|(id, &sound)| sound || !bnf.owner(id).is_reachable);
    let is_parsed = bnf.parsed();
    let mut decisions: IdVec<_, _> =
        bnf.nonterminals.ids().map(|id| by_predict(facts, id)).collect();
    if is_ambiguous {
        return decisions;
    }
    let overlaps = |id: &NonterminalId| {
        let predicts = bnf.productions_of(*id).map(|(id, _)| &sets.predict[id]);
        is_sound && is_parsed[*id] && !TokenSet::shared(predicts).is_empty()
    };
    let open: Vec<NonterminalId> = bnf.nonterminals.ids().filter(overlaps).collect();
    let mut chooser = Chooser::new(facts);
    for (done, &id) in open.iter().enumerate() {
        // Most choices need far less than their share.
        let share = ALL_STEPS.saturating_sub(chooser.steps()) / (open.len() - done);
        let steps = (4 * share).clamp(LEAST_STEPS, MOST_STEPS);
        settle(bnf, &mut decisions[id].branches, &mut chooser, steps);
    }
    decisions
}

/// The branches in the order in which they win a tie, each with its whole PREDICT set.
fn by_predict(facts: Facts, id: NonterminalId) -> Decision {
    let mut productions: Vec<_> = facts.bnf.productions_of(id).collect();
    productions.order_by(|(_, it)| (!it.is_guarded(), !it.is_preferred() && it.position.is_none()));
    let branch = |production: ProductionId| {
        let clause =
            Clause { lookahead: vec![facts.sets.predict[production].clone()], contexts: None };
        Branch::new(production, vec![clause])
    };
    let mut branches: Vec<_> = productions.into_iter().map(|(id, _)| branch(id)).collect();
    let fallback = fallback(facts, id);
    open_guards(facts, id, &mut branches);
    Decision { branches, fallback, depth: 1, ..Decision::default() }
}

/// A guard that holds is final, so guarded productions need no prediction.
fn settle(bnf: &Bnf, branches: &mut [Branch], chooser: &mut Chooser, steps: usize) {
    let guarded =
        branches.partition_point(|branch| bnf.productions[branch.production].is_guarded());
    let mut rest = &mut branches[guarded..];
    while let [branch, later @ ..] = rest {
        let mut overlap = TokenSet::default();
        let overlapping = later.iter().filter(|it| tokens(it).overlaps(tokens(branch)));
        let competitors: Vec<ProductionId> = overlapping
            .inspect(|it| _ = overlap.add(&tokens(it).and(tokens(branch))))
            .map(|it| it.production)
            .collect();
        if !competitors.is_empty() {
            let verdicts = chooser.choose(branch.production, &competitors, &overlap, steps);
            remove(branch, &verdicts.lost);
            // Where its position test fails, the later ones still get their turn.
            if bnf.productions[branch.production].position.is_none() {
                later.iter_mut().for_each(|it| remove(it, &verdicts.won));
            }
            let contested = overlap.without(&verdicts.won).without(&verdicts.lost);
            branch.prediction = (!contested.is_empty()).then_some(Prediction {
                contested,
                dfa: verdicts.dfa,
                depth: verdicts.depth,
            });
        }
        rest = later;
    }
    for branch in branches {
        branch.clauses.retain(|clause| !clause.lookahead[0].is_empty());
    }
}

fn tokens(branch: &Branch) -> &TokenSet {
    &branch.clauses[0].lookahead[0]
}

fn remove(branch: &mut Branch, removed: &TokenSet) {
    branch.clauses[0].lookahead[0] = tokens(branch).without(removed);
}
