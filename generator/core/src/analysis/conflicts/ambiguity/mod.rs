//! Looks for a text with two trees.
//!
//! Ambiguity is undecidable, so the search has a budget and may miss one. What it does find is real:
//! [`search`] proposes two derivations of one text from the plain productions, and [`feasible`]
//! checks them against the guards, position tests and preferences that those leave out.

mod derivation;
mod feasible;
mod search;
mod tree;

use self::search::{Depth, Finder, Outcome};
use crate::analysis::Facts;
use crate::analysis::bnf::{ProductionId, Site};
use crate::analysis::token_set::TokenSet;
use crate::base::limits;
use crate::base::sorted::SortedSet;
use crate::grammar::TokenId;

pub(super) type Pair = [ProductionId; 2];

/// Two trees of one text, which are the same up to a choice and differ in what they take there.
#[derive(Clone)]
pub(super) struct Ambiguity {
    pub productions: Pair,
    /// The calls that lead to the choice, from the innermost out to an entry point.
    pub calls: Vec<Site>,
    /// The token after the choice.
    pub next: TokenId,
    /// The text before and after the choice.
    pub text: [String; 2],
    /// Drawings of the part in which the trees differ.
    pub trees: [String; 2],
    /// In tokens.
    pub length: usize,
}

impl Ambiguity {
    pub fn text(&self) -> String {
        self.text.join(" ").trim().to_owned()
    }

    /// The same, with the second tree first.
    pub fn swap(&mut self) {
        self.productions.reverse();
        self.trees.reverse();
    }
}

/// For each pair of productions in one of the `choices`, the shortest ambiguity that was found.
pub(super) fn find(facts: Facts, choices: &[Vec<ProductionId>]) -> Vec<Ambiguity> {
    let pairs = open_pairs(facts, choices);
    if pairs.is_empty() {
        return Vec::new();
    }
    let finder = Finder::new(facts);
    let mut results: Vec<_> = pairs.iter().map(|_| Outcome::default()).collect();
    for (depth, mut budget) in [
        (Depth::Quick, limits::ALL_AMBIGUITY_STEPS),
        (Depth::Thorough, limits::ALL_AMBIGUITY_STEPS / 2),
    ] {
        let mut waiting = results.iter().filter(|result| !result.is_final).count();
        for (&pair, result) in pairs.iter().zip(&mut results).filter(|(_, it)| !it.is_final) {
            // Most pairs need few steps, so each may take more than an equal share.
            let share = (4 * budget / (waiting + 3)).min(limits::AMBIGUITY_STEPS);
            let known = result.ambiguity.take();
            *result = finder.search(pair, depth, share, known.as_ref().map(|it| it.length));
            result.ambiguity = result.ambiguity.take().or(known);
            (budget, waiting) = (budget.saturating_sub(result.steps), waiting - 1);
        }
    }
    results.into_iter().filter_map(|result| result.ambiguity).collect()
}

/// The pairs that can start with the same token, and have no guard to settle a tie.
fn open_pairs(facts: Facts, choices: &[Vec<ProductionId>]) -> Vec<Pair> {
    let Facts { bnf, sets, sound, .. } = facts;
    let mut pairs = SortedSet::new();
    for choice in choices {
        let is_open = |id: &ProductionId| sound[*id] && bnf.productions[*id].guard.is_none();
        let mut open: Vec<ProductionId> = choice.iter().copied().filter(is_open).collect();
        let shared = TokenSet::shared(open.iter().map(|&id| &sets.predict[id]));
        open.retain(|&id| !sets.predict[id].and(&shared).is_empty());
        let all = open.iter().enumerate().flat_map(|(index, &second)| {
            open[..index].iter().map(move |&first| [first.min(second), first.max(second)])
        });
        let overlapping = all
            .take(limits::ALL_AMBIGUITY_STEPS)
            .filter(|&[first, second]| !sets.predict[first].and(&sets.predict[second]).is_empty());
        pairs.extend(overlapping.take(limits::AMBIGUITY_PAIRS - pairs.len()));
    }
    pairs.into_iter().collect()
}
