//! Finds where falling back to a shorter match could take quadratic time.
//!
//! With the tokens `"a"` and `/a*b/`, each `a` of a long run is scanned to the run's end in the
//! hope of a `b`. A lexer that remembers where it has been in such states stays linear (Reps,
//! "Maximal-munch" tokenization in linear time). Most grammars have none, and pay nothing.

use super::dfa::{Dfa, StateId};
use crate::base::graph::{Components, reachable};
use crate::base::index::IdVec;
use crate::base::sorted::SortedSet;

/// After this many pairs of states, every loop that could be meant is taken to be.
const PAIRS: usize = 50_000;

pub(super) fn states(dfa: &Dfa) -> Vec<StateId> {
    let accepts = |id: StateId| dfa.states[id].accept.is_some();
    let mut graph = dfa.graph();
    let after_a_match = reachable(&graph, dfa.states.ids().filter(|&id| accepts(id)));
    dfa.states.ids().for_each(|id| graph[id].retain(|&target| !accepts(target)));
    let cyclic = Components::new(&graph).cyclic;
    let in_vain: IdVec<StateId, bool> =
        dfa.states.ids().map(|id| cyclic[id] && after_a_match[id]).collect();
    let loops: Vec<StateId> = dfa.states.ids().filter(|&id| in_vain[id]).collect();

    // Can a second attempt get into such a loop, in text that a first has passed over in vain?
    let (mut seen, mut found) = (SortedSet::new(), SortedSet::new());
    let mut work: Vec<_> = loops
        .iter()
        .flat_map(|&first| dfa.starts.iter().map(move |&start| (first, start)))
        .collect();
    while let Some((first, second)) = work.pop() {
        if !seen.insert((first, second)) {
            continue;
        }
        if seen.len() > PAIRS {
            return loops;
        }
        if in_vain[second] {
            found.insert(second);
        }
        for &(class, next) in dfa.states[first].edges.iter().filter(|&&(_, next)| !accepts(next)) {
            work.extend(dfa.states[second].next(class).map(|second| (next, second)));
        }
    }
    found.into_iter().collect()
}
