//! Where the bytecode keeps guessed tokens out of alternatives with `%error`.
//!
//! The machine finds expected tokens and repairs by trying tokens that are not in the input. Such a
//! guess fails at an `Op::Mistake`, so no message or repair leads into a known mistake. Usually one
//! at the alternative's start is enough. In `"if" e "then" | "if" e "do" %error "…"`, the real
//! tokens `if x` are in both alternatives, so the second needs one before `"do"` as well.

use ll1_core::analysis::{Analysis, Production, ProductionId};
use ll1_core::grammar::Grammar;
use ll1_core::ir::{Check, Choice};

pub(super) fn is_mistake(grammar: &Grammar, production: &Production) -> bool {
    production.alternative.is_some_and(|id| grammar.alternatives[id].error.is_some())
}

/// The indices of the items before which a guess fails. The number of items stands for the end.
pub(super) fn barriers(analysis: &Analysis, choice: &Choice, id: ProductionId) -> Vec<usize> {
    let own = &analysis.bnf.productions[id].items;
    let own = &own[..own.iter().take_while(|item| item.element.is_some()).count()];
    let looks_further = |check: &Check| matches!(check, Check::Lookahead(_) | Check::Prediction(_));
    let first = choice.arms.iter().find(|arm| arm.production == id).map(|arm| &arm.first);
    let overlapping = choice.arms.iter().filter(|arm| {
        first.is_some_and(|first| arm.first.iter().any(|token| first.contains(token)))
    });
    if !overlapping.clone().any(|arm| arm.checks.iter().any(looks_further)) {
        return vec![0];
    }
    let shared = overlapping.filter(|arm| arm.production != id).map(|arm| {
        let other = &analysis.bnf.productions[arm.production].items;
        own.iter().zip(other).take_while(|(own, other)| own.symbol == other.symbol).count()
    });
    // The others may be spelled with other rules, so any token may be the one that decides.
    let shared = shared.max().unwrap_or(0).max(1);
    let may_decide = |&index: &usize| {
        index <= shared || own.get(index).is_some_and(|item| item.nonterminal().is_none())
    };
    (0..=own.len()).filter(may_decide).collect()
}
