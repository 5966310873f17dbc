//! The four LR classes, all read off the canonical collection of LR(1) items.

use std::collections::{BTreeMap, BTreeSet};

use crate::oracle::{Grammar, derive, fixed_point, only};

/// A production by its index, the place of the dot, and the lookahead.
type State = BTreeSet<(usize, usize, String)>;

/// Whether a reduced grammar is LR(0), SLR(1), LALR(1) and LR(1).
pub fn lr_classes(grammar: &Grammar) -> [bool; 4] {
    let productions = [&[('Z', "A$".to_owned())], &grammar.productions[..]].concat();
    let states = canonical_collection(grammar, &productions);
    let follow = grammar.follow(&grammar.first(1), 1);
    let mut merged: BTreeMap<BTreeSet<_>, State> = BTreeMap::new();
    for state in &states {
        let cores = state.iter().map(|&(production, dot, _)| (production, dot)).collect();
        merged.entry(cores).or_default().extend(state.iter().cloned());
    }
    let decides = |state: &State, reduces: &dyn Fn(char, &str, &str) -> bool| {
        ["a", "b", "c", "$"].into_iter().all(|token| {
            let actions =
                state.iter().filter_map(|(production, dot, lookahead)| {
                    match &productions[*production] {
                        (name, body) if *dot == body.len() => {
                            reduces(*name, lookahead, token).then_some(Some(production))
                        }
                        (_, body) => body[*dot..].starts_with(token).then_some(None),
                    }
                });
            actions.collect::<BTreeSet<_>>().len() < 2
        })
    };
    [
        states.iter().all(|state| decides(state, &|_, _, _| true)),
        states.iter().all(|state| decides(state, &|name, _, token| follow[&name].contains(token))),
        merged.values().all(|state| decides(state, &|_, lookahead, token| lookahead == token)),
        states.iter().all(|state| decides(state, &|_, lookahead, token| lookahead == token)),
    ]
}

fn canonical_collection(grammar: &Grammar, productions: &[(char, String)]) -> BTreeSet<State> {
    let first = grammar.first(1);
    let widen = |state: &State| {
        let mut wider = state.clone();
        for (production, dot, lookahead) in state {
            let rest = &productions[*production].1[*dot..];
            for callee in (0..productions.len()).filter(|&it| rest.starts_with(productions[it].0)) {
                let tokens = derive(&rest[1..], &first, &only(lookahead), 1);
                wider.extend(tokens.into_iter().map(|token| (callee, 0, token)));
            }
        }
        wider
    };
    let (mut kernels, mut states) = (vec![State::from([(0, 0, "$".to_owned())])], BTreeMap::new());
    while let Some(kernel) = kernels.pop() {
        states.entry(kernel.clone()).or_insert_with(|| {
            let state = fixed_point(kernel, widen);
            for symbol in "ABCDabc".chars() {
                let passing = state
                    .iter()
                    .filter(|(it, dot, _)| productions[*it].1[*dot..].starts_with(symbol));
                kernels.push(
                    passing.map(|(it, dot, lookahead)| (*it, dot + 1, lookahead.clone())).collect(),
                );
            }
            state
        });
    }
    states.into_values().collect()
}
