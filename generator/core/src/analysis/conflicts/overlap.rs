//! Tries short inputs on the two sides of a conflict, to see what a suggestion that picks one would cost.
//!
//! In `s = "a" s "a" | ε`, the empty alternative leads to the rest `a` of the input `a a`, and the
//! other one cannot match that. So `%prefer` would make `a a` an error.
//!
//! An input that is found is real. Where none is found, a longer one may still exist.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::analysis::Facts;
use crate::analysis::bnf::{Item, ProductionId, Symbol};
use crate::analysis::predict::example::Witness;
use crate::analysis::sets::matcher::{Matcher, Positions, START};
use crate::grammar::TokenId;

const SAMPLES: usize = 40;
const SAMPLE_TOKENS: usize = Positions::BITS as usize - 1;
/// Items copied while the samples of one side are derived.
const STEPS: usize = 20_000;

/// What becomes of the inputs of one production if a competitor is tried before it. Each input runs
/// from the choice to the end.
#[derive(Default)]
pub(in crate::analysis) struct Overlap {
    /// Whether both lead to the end of some input.
    pub has_shared_input: bool,
    /// An input that fails if the competitor is taken whenever the token comes.
    pub lost_to_preference: Option<Vec<TokenId>>,
    /// Whether the competitor may be taken whenever it matches: no input then fails, and some are left.
    pub allows_guard: bool,
}

impl Overlap {
    pub fn new(facts: Facts, witness: &Witness, winner: ProductionId, loser: ProductionId) -> Self {
        let token = witness.lookahead[0];
        let (own, whole) = (&facts.bnf.productions[winner].items, witness.ahead(facts, winner));
        let mut overlap = Self::default();
        let (mut guard_loses, mut guard_leaves) = (false, false);
        for sample in samples(facts, &witness.ahead(facts, loser), token) {
            let mut matcher = Matcher::new(facts, &sample);
            let guard_holds = matcher.through(own, START).ends != 0;
            guard_leaves |= !guard_holds;
            if matcher.through(&whole, START).ends >> sample.len() == 1 {
                overlap.has_shared_input = true;
            } else {
                guard_loses |= guard_holds;
                overlap.lost_to_preference.get_or_insert(sample);
            }
        }
        Self { allows_guard: guard_leaves && !guard_loses, ..overlap }
    }
}

/// The shortest sentences of `items` that start with `first`.
fn samples(facts: Facts, items: &[Item], first: TokenId) -> Vec<Vec<TokenId>> {
    let Facts { bnf, shortest, sets, sound, grammar, .. } = facts;
    // Each form is the tokens so far and, last first, the items still to derive.
    let mut forms = vec![(Vec::new(), items.iter().rev().copied().collect::<Vec<_>>())];
    // Among forms of one length the newest goes first, which finishes sentences soonest.
    let mut queue = BinaryHeap::from([(Reverse(0), 0)]);
    let (mut found, mut steps) = (Vec::new(), 0);
    while let Some((_, index)) = queue.pop().filter(|_| found.len() < SAMPLES && steps < STEPS) {
        let (mut tokens, mut pending) = std::mem::take(&mut forms[index]);
        let next = loop {
            match pending.pop().map(|item| item.symbol) {
                Some(Symbol::Token(token)) => tokens.push(token),
                Some(Symbol::Nonterminal(id)) => break Some(id),
                None => break None,
            }
        };
        if tokens.len() > SAMPLE_TOKENS || tokens.first().is_some_and(|&token| token != first) {
            continue;
        }
        let Some(next) = next else {
            found.extend(Some(tokens).filter(|all| !all.is_empty() || first == grammar.eof));
            continue;
        };
        for (id, production) in bnf.productions_of(next) {
            if !sound[id]
                || steps >= STEPS
                || tokens.is_empty() && !sets.predict[id].contains(first)
            {
                continue;
            }
            let pending: Vec<Item> =
                pending.iter().chain(production.items.iter().rev()).copied().collect();
            steps += 1 + pending.len();
            if let Some(rest) = shortest.length(&pending) {
                queue.push((Reverse(rest.saturating_add(tokens.len() as u64)), forms.len()));
                forms.push((tokens.clone(), pending));
            }
        }
    }
    found
}
