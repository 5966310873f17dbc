//! Finds the rules that can end with themselves, as a statement does after `else`.

use ll1_core::analysis::{Analysis, Item, NonterminalId, Production};
use ll1_core::base::graph::Components;
use ll1_core::base::index::IdVec;

pub(super) fn right_recursive(
    Analysis { bnf, shortest, .. }: &Analysis,
) -> IdVec<NonterminalId, bool> {
    let mut last = bnf.nonterminals.map(|_| Vec::new());
    for Production { owner, items, .. } in bnf.productions.iter() {
        let solid = items.iter().rposition(|item| !shortest.is_nullable(item.symbol));
        // An operand is a call of the whole rule.
        let callee = |item: &Item| match item.operand {
            Some(_) => Some(bnf.nonterminals[*owner].rule.into()),
            None => item.nonterminal(),
        };
        last[*owner].extend(items[solid.unwrap_or(0)..].iter().filter_map(callee));
    }
    Components::new(&last).cyclic
}
