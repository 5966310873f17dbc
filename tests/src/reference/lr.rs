//! The four LR classes, all read off the canonical collection of LR(1) items.

use std::collections::{BTreeMap, BTreeSet};

use super::plain::{END, Plain, Symbol, fixed_point};
use super::sets::{First, Strings};

/// A nonterminal and one of its productions.
type Production<'g> = (usize, &'g [Symbol]);
/// A production by its index, the place of the dot, and the lookahead.
type State = BTreeSet<(usize, usize, String)>;

/// Whether a grammar without useless rules is LR(0), SLR(1), LALR(1) and LR(1).
pub fn lr_classes(grammar: &Plain) -> [bool; 4] {
    let mut productions = vec![(usize::MAX, &[Symbol::Nonterminal(0), Symbol::Token(END)][..])];
    for (id, own) in grammar.0.iter().enumerate() {
        productions.extend(own.iter().map(|symbols| (id, &symbols[..])));
    }
    let symbols: BTreeSet<Symbol> = productions.iter().flat_map(|it| it.1).copied().collect();
    let first = First::new(grammar, 1);
    let (states, follow) = (canonical_collection(&first, &productions, &symbols), first.follow());
    let mut merged: BTreeMap<BTreeSet<_>, State> = BTreeMap::new();
    for state in &states {
        let cores = state.iter().map(|&(production, dot, _)| (production, dot)).collect();
        merged.entry(cores).or_default().extend(state.iter().cloned());
    }
    let decides = |state: &State, reduces: &dyn Fn(usize, &str, &str) -> bool| {
        symbols.iter().all(|symbol| {
            let Symbol::Token(token) = symbol else { return true };
            let actions = state.iter().filter_map(|(production, dot, lookahead)| {
                let (owner, body) = productions[*production];
                match body.get(*dot) {
                    None => {
                        reduces(owner, lookahead, &token.to_string()).then_some(Some(production))
                    }
                    Some(next) => (next == symbol).then_some(None),
                }
            });
            actions.collect::<BTreeSet<_>>().len() < 2
        })
    };
    [
        states.iter().all(|state| decides(state, &|_, _, _| true)),
        states.iter().all(|state| decides(state, &|owner, _, token| follow[owner].contains(token))),
        merged.values().all(|state| decides(state, &|_, lookahead, token| lookahead == token)),
        states.iter().all(|state| decides(state, &|_, lookahead, token| lookahead == token)),
    ]
}

fn canonical_collection(
    first: &First,
    productions: &[Production],
    symbols: &BTreeSet<Symbol>,
) -> BTreeSet<State> {
    let widen = |state: &State| {
        let mut wider = state.clone();
        for (production, dot, lookahead) in state {
            let [Symbol::Nonterminal(callee), rest @ ..] = &productions[*production].1[*dot..]
            else {
                continue;
            };
            for token in first.before(rest, &Strings::from([lookahead.clone()])) {
                let own = (0..productions.len()).filter(|&it| productions[it].0 == *callee);
                wider.extend(own.map(|production| (production, 0, token.clone())));
            }
        }
        wider
    };
    let (mut kernels, mut states) = (vec![State::from([(0, 0, END.to_string())])], BTreeMap::new());
    while let Some(kernel) = kernels.pop() {
        states.entry(kernel.clone()).or_insert_with(|| {
            let state = fixed_point(kernel, widen);
            for symbol in symbols.iter().filter(|&&symbol| symbol != Symbol::Token(END)) {
                let passing =
                    state.iter().filter(|it| productions[it.0].1.get(it.1) == Some(symbol));
                kernels.push(passing.map(|it| (it.0, it.1 + 1, it.2.clone())).collect());
            }
            state
        });
    }
    states.into_values().collect()
}
