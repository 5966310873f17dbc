//! Makes a lookahead automaton small enough to be read.
//!
//! Most tokens have no edge in most states, and there any answer will do. So states need not be
//! equivalent to be merged; they must only not contradict each other. For `target "=" value`
//! against `value ";"`, the state after a name and the state after a dot become one:
//!
//! ```text
//! 1: "." → 2, "=" → yes, ";" → no        1: "=" → yes, ";" → no, anything else → 1
//! 2: NAME → 1
//! ```
//!
//! The smallest such automaton is hard to find. Each state joins the first earlier one that it can,
//! as in the RPNI algorithm for learning automata.

use super::{Dfa, Edge, Gaps, Target, connect};
use crate::analysis::token_set::TokenSet;
use crate::base::sorted::{SortedMap, SortedSet};

/// Minimises it, and gives up its deepest states if it has more than `most` and cannot always answer
/// anyway.
pub(super) fn readable(dfa: &Dfa, most: usize) -> Dfa {
    let (mut small, mut states) = (minimized(dfa), dfa.states.len());
    while small.states.len() > most && !small.is_complete() {
        states = states * 2 / 3;
        small = minimized(&settled(cut_at(dfa, states)));
    }
    small
}

/// The first so many states; the others answer "unknown".
fn cut_at(dfa: &Dfa, count: usize) -> Dfa {
    let count = count.max(1);
    let is_cut = |target: Target| target.state().is_some_and(|state| state >= count);
    let cut = |target| Some(if is_cut(target) { Target::Unknown } else { target });
    Dfa { states: dfa.states[..count].iter().map(|edges| retargeted(edges, cut)).collect() }
}

/// Gives each answer at the first token after which no other is possible.
pub(super) fn settled(dfa: Dfa) -> Dfa {
    const ANSWERS: [Target; 3] = [Target::Yes, Target::No, Target::Unknown];
    // For each state, the answers that it can lead to, one bit each.
    let mut answers = vec![0_u8; dfa.states.len()];
    let bits = |answers: &[u8], target: Target| match target.state() {
        Some(state) => answers[state],
        None => ANSWERS.iter().position(|&it| it == target).map_or(0, |bit| 1 << bit),
    };
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for (state, edges) in dfa.states.iter().enumerate().rev() {
            let found = edges.iter().fold(0, |all, edge| all | bits(&answers, edge.target));
            has_changed |= std::mem::replace(&mut answers[state], found) != found;
        }
    }
    let early = |target| match bits(&answers, target) {
        0 => None,
        only if only.is_power_of_two() => Some(ANSWERS[only.trailing_zeros() as usize]),
        _ => Some(target),
    };
    reachable(&Dfa { states: dfa.states.iter().map(|edges| retargeted(edges, early)).collect() })
}

fn minimized(dfa: &Dfa) -> Dfa {
    let dfa = reachable(dfa);
    let mut classes = Classes::new(&dfa);
    // The start stays apart, since the parser has tested its token already.
    let mut kept = Vec::new();
    for state in 1..dfa.states.len() {
        if classes.find(state) == state && !kept.iter().any(|&other| classes.merge(other, state)) {
            kept.push(state);
        }
    }
    let mut states = vec![Vec::new(); dfa.states.len()];
    for (state, edges) in dfa.states.iter().enumerate() {
        for edge in edges {
            let target = edge.target.renumbered(|state| classes.find(state));
            connect(&mut states[classes.find(state)], &edge.tokens, edge.gaps, target);
        }
    }
    reachable(&Dfa { states })
}

fn retargeted(edges: &[Edge], mut change: impl FnMut(Target) -> Option<Target>) -> Vec<Edge> {
    let mut changed = Vec::new();
    for edge in edges {
        if let Some(target) = change(edge.target) {
            connect(&mut changed, &edge.tokens, edge.gaps, target);
        }
    }
    changed
}

/// The states that the start leads to, numbered breadth first.
fn reachable(dfa: &Dfa) -> Dfa {
    let (mut order, mut numbers) = (vec![0], vec![None; dfa.states.len()]);
    let mut states = Vec::new();
    while let Some(&old) = order.get(states.len()) {
        let mut number = |state: usize| {
            *numbers[state].get_or_insert_with(|| {
                order.push(state);
                order.len() - 1
            })
        };
        states.push(retargeted(&dfa.states[old], |target| Some(target.renumbered(&mut number))));
    }
    Dfa { states }
}

/// A union-find over states.
struct Classes {
    parents: Vec<usize>,
    /// A row for each state, and a column for each gap and each set of tokens that no edge splits.
    /// The first state of a class has the targets of all.
    targets: Vec<Option<Target>>,
    width: usize,
}

impl Classes {
    fn new(dfa: &Dfa) -> Self {
        let edges = || dfa.states.iter().flatten();
        let sets: SortedSet<&TokenSet> = edges().map(|edge| &edge.tokens).collect();
        let mut holders = SortedMap::<_, Vec<usize>>::new();
        for (number, set) in sets.iter().enumerate() {
            set.iter().for_each(|token| holders.entry(token).or_default().push(number));
        }
        let mut seen = SortedSet::new();
        let tokens = holders.iter().filter(|&(_, sets)| seen.insert(sets)).map(|(&token, _)| token);
        let is_tested = edges().any(|edge| edge.gaps != Gaps::ALL);
        let gaps = if is_tested { &Gaps::EACH[..] } else { &[Gaps::ALL] };
        let columns = Vec::from_iter(tokens.flat_map(|it| gaps.iter().map(move |&gap| (it, gap))));
        let mut columns_of = SortedMap::new();
        let (width, height) = (columns.len(), dfa.states.len());
        let mut targets = vec![None; width * height];
        for (state, edges) in dfa.states.iter().enumerate() {
            for Edge { tokens, gaps, target } in edges {
                let fits =
                    |&it: &usize| tokens.contains(columns[it].0) && gaps.overlaps(columns[it].1);
                let own = columns_of.entry((tokens, gaps));
                for column in own.or_insert_with(|| Vec::from_iter((0..width).filter(fits))) {
                    targets[state * width + *column] = Some(*target);
                }
            }
        }
        Self { parents: (0..height).collect(), targets, width }
    }

    fn find(&self, mut state: usize) -> usize {
        while self.parents[state] != state {
            state = self.parents[state];
        }
        state
    }

    /// Merges two states, and with them their successors, unless that gives a token two answers.
    fn merge(&mut self, one: usize, other: usize) -> bool {
        let (mut pairs, mut joined, mut filled) = (vec![(one, other)], Vec::new(), Vec::new());
        while let Some((one, other)) = pairs.pop() {
            let (one, other) = (self.find(one), self.find(other));
            let (kept, merged) = (one.min(other), one.max(other));
            if kept == merged {
                continue;
            }
            self.parents[merged] = kept;
            joined.push(merged);
            if !self.merge_rows(kept, merged, &mut pairs, &mut filled) {
                joined.into_iter().for_each(|state| self.parents[state] = state);
                filled.into_iter().for_each(|cell| self.targets[cell] = None);
                return false;
            }
        }
        true
    }

    /// Adds the pairs of successors that have to be merged as well, and the cells that were empty.
    fn merge_rows(
        &mut self,
        kept: usize,
        merged: usize,
        pairs: &mut Vec<(usize, usize)>,
        filled: &mut Vec<usize>,
    ) -> bool {
        let targets = self.targets.as_mut_slice();
        for column in 0..self.width {
            let cell = kept * self.width + column;
            match (targets[cell], targets[merged * self.width + column]) {
                (_, None) => {}
                (None, target) => {
                    targets[cell] = target;
                    filled.push(cell);
                }
                (Some(Target::Next(one)), Some(Target::Next(other)))
                | (Some(Target::Skip(one)), Some(Target::Skip(other))) => pairs.push((one, other)),
                (one, other) if one == other => {}
                _ => return false,
            }
        }
        true
    }
}
