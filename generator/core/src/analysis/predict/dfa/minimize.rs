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

use super::{Dfa, Edge, Target, connect};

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
    let mut classes = Classes { parents: (0..dfa.states.len()).collect(), edges: dfa.states };
    // The start stays apart, since the parser has tested its token already.
    let mut kept = Vec::new();
    for state in 1..classes.edges.len() {
        if classes.find(state) == state && !kept.iter().any(|&other| classes.merge(other, state)) {
            kept.push(state);
        }
    }
    let joined = |target: Target| Some(target.renumbered(|state| classes.find(state)));
    reachable(&Dfa {
        states: classes.edges.iter().map(|edges| retargeted(edges, joined)).collect(),
    })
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

/// A union-find over states. The first state of a class has the edges of all.
struct Classes {
    parents: Vec<usize>,
    edges: Vec<Vec<Edge>>,
}

impl Classes {
    fn find(&self, mut state: usize) -> usize {
        while self.parents[state] != state {
            state = self.parents[state];
        }
        state
    }

    /// Merges two states, and with them their successors, unless that gives a token two answers.
    fn merge(&mut self, one: usize, other: usize) -> bool {
        let (mut pairs, mut undo) = (vec![(one, other)], Vec::new());
        while let Some((one, other)) = pairs.pop() {
            let (one, other) = (self.find(one), self.find(other));
            let (kept, merged) = (one.min(other), one.max(other));
            if kept == merged {
                continue;
            }
            if !self.are_compatible(kept, merged, &mut pairs) {
                for (kept, merged, edges) in undo.into_iter().rev() {
                    (self.parents[merged], self.edges[kept]) = (merged, edges);
                }
                return false;
            }
            self.parents[merged] = kept;
            let mut edges = Vec::new();
            for edge in self.edges[kept].iter().chain(&self.edges[merged]) {
                let target = edge.target.renumbered(|state| self.find(state));
                connect(&mut edges, &edge.tokens, edge.gaps, target);
            }
            undo.push((kept, merged, std::mem::replace(&mut self.edges[kept], edges)));
        }
        true
    }

    /// Adds the pairs of successors that would have to be merged as well.
    fn are_compatible(&self, one: usize, other: usize, pairs: &mut Vec<(usize, usize)>) -> bool {
        for first in &self.edges[one] {
            for second in &self.edges[other] {
                match (first.target, second.target) {
                    (same, target) if same == target => {}
                    _ if !first.gaps.overlaps(second.gaps) => {}
                    _ if !first.tokens.overlaps(&second.tokens) => {}
                    (Target::Next(one), Target::Next(other))
                    | (Target::Skip(one), Target::Skip(other)) => pairs.push((one, other)),
                    _ => return false,
                }
            }
        }
        true
    }
}
