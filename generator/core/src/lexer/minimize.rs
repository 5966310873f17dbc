//! Merges the states of a DFA that no text tells apart, by partition refinement.
//!
//! States start in one block if they accept the same. A block is split when its states have edges
//! on one class into different blocks. For `/ab|cb/`, the states after `a` and after `c` both lead
//! to the accepting block on `b` and nowhere else, so they stay together and become one.

use super::alphabet::ClassId;
use super::dfa::{Dfa, State, StateId};
use crate::base::graph::{reachable, reversed};
use crate::base::index::{Id, IdVec};
use crate::base::order::OrderBy;
use crate::base::sorted::{SortedMap, SortedSet};

/// States are numbered breadth first. Start states stay apart from all others, and states that
/// lead to no token are dropped.
pub(super) fn minimize<A: Clone + Default + Ord>(dfa: &Dfa<A>) -> Dfa<A> {
    let sources = reversed(&dfa.graph());
    let accepts = |state: &State<A>| state.accept != A::default() || state.at_end.is_some();
    let accepting = dfa.states.ids().filter(|&id| accepts(&dfa.states[id]));
    let live = reachable(&sources, accepting);
    let edges =
        |id: StateId| dfa.states[id].edges.iter().copied().filter(|&(_, target)| live[target]);

    let mut kinds = SortedMap::new();
    let mut block: IdVec<StateId, usize> = IdVec::default();
    for (id, state) in dfa.states.entries() {
        let fresh = kinds.len();
        let kind = (&state.accept, state.at_end, dfa.starts.contains(&id).then_some(id));
        block.push(*kinds.entry(kind).or_insert(fresh));
    }
    let mut sizes = vec![0; kinds.len()];
    block.iter().for_each(|&block| sizes[block] += 1);

    // Only a state with an edge into a new block can have come to differ from its own.
    let mut dirty: SortedSet<StateId> = dfa.states.ids().collect();
    while !dirty.is_empty() {
        type Signature = Vec<(ClassId, usize)>;
        let mut parts: SortedMap<usize, SortedMap<Signature, Vec<StateId>>> = SortedMap::new();
        for id in std::mem::take(&mut dirty) {
            let signature = edges(id).map(|(class, target)| (class, block[target])).collect();
            parts.entry(block[id]).or_default().entry(signature).or_default().push(id);
        }
        for (old, parts) in parts {
            let mut parts: Vec<Vec<StateId>> = parts.into_values().collect();
            if parts.iter().map(Vec::len).sum::<usize>() == sizes[old] {
                parts.order_by(Vec::len);
                parts.pop();
            }
            for part in parts {
                sizes[old] -= part.len();
                part.iter().for_each(|&id| block[id] = sizes.len());
                sizes.push(part.len());
                dirty.extend(part.iter().flat_map(|&id| &sources[id]));
            }
        }
    }

    let mut numbers: Vec<Option<StateId>> = vec![None; sizes.len()];
    let mut members = Vec::new();
    let mut number = |id: StateId, members: &mut Vec<StateId>| {
        *numbers[block[id]].get_or_insert_with(|| {
            members.push(id);
            StateId::new(members.len() - 1)
        })
    };
    let starts = dfa.starts.map(|&start| number(start, &mut members));
    let mut states = IdVec::default();
    while let Some(&member) = members.get(states.len()) {
        let edges =
            edges(member).map(|(class, target)| (class, number(target, &mut members))).collect();
        let State { accept, at_end, .. } = &dfa.states[member];
        states.push(State { accept: accept.clone(), at_end: *at_end, edges });
    }
    Dfa { states, starts }
}
