//! Graph searches, none of them recursive: a grammar may chain thousands of rules.

use std::collections::VecDeque;

use crate::base::index::{Id, IdVec};
use crate::base::order::OrderBy;

/// The successors of each node.
pub type Graph<I> = IdVec<I, Vec<I>>;

/// Which nodes the roots lead to, themselves included.
pub fn reachable<I: Id>(graph: &Graph<I>, roots: impl IntoIterator<Item = I>) -> IdVec<I, bool> {
    let mut seen = graph.map(|_| false);
    let mut work: Vec<I> = roots.into_iter().collect();
    while let Some(node) = work.pop() {
        if !std::mem::replace(&mut seen[node], true) {
            work.extend(&graph[node]);
        }
    }
    seen
}

pub fn reversed<I: Id>(graph: &Graph<I>) -> Graph<I> {
    let mut reversed = graph.map(|_| Vec::new());
    for (from, targets) in graph.entries() {
        for &to in targets {
            reversed[to].push(from);
        }
    }
    reversed
}

/// The nodes of a shortest cycle through `start`, beginning with it.
pub fn shortest_cycle<I: Id + PartialEq>(graph: &Graph<I>, start: I) -> Option<Vec<I>> {
    let mut came_from: IdVec<I, Option<I>> = graph.map(|_| None);
    let mut queue = VecDeque::from([start]);
    while let Some(node) = queue.pop_front() {
        for &next in &graph[node] {
            if next == start {
                let mut cycle: Vec<I> =
                    std::iter::successors(Some(node), |&node| came_from[node]).collect();
                cycle.reverse();
                return Some(cycle);
            }
            if came_from[next].is_none() {
                came_from[next] = Some(node);
                queue.push_back(next);
            }
        }
    }
    None
}

/// The strongly connected components of a graph.
pub struct Components<I> {
    /// A component comes after all those that it leads to.
    pub members: Vec<Vec<I>>,
    /// Each node's index in `members`.
    pub of: IdVec<I, usize>,
    /// Whether a node lies on a cycle.
    pub cyclic: IdVec<I, bool>,
}

impl<I: Id + Ord> Components<I> {
    /// Tarjan's algorithm.
    pub fn new(graph: &Graph<I>) -> Self {
        const UNSET: usize = usize::MAX;
        let mut order = graph.map(|_| UNSET);
        let mut low = order.clone();
        let mut of = order.clone();
        let mut members = Vec::new();
        let mut open = Vec::new();
        let mut visited = 0;
        for root in graph.ids() {
            let mut path = if order[root] == UNSET { vec![(root, 0)] } else { continue };
            while let Some((node, edge)) = path.pop() {
                if edge == 0 {
                    (order[node], low[node]) = (visited, visited);
                    visited += 1;
                    open.push(node);
                }
                if let Some(&next) = graph[node].get(edge) {
                    path.push((node, edge + 1));
                    if order[next] == UNSET {
                        path.push((next, 0));
                    } else if of[next] == UNSET {
                        low[node] = low[node].min(order[next]);
                    }
                    continue;
                }
                if let Some(&(parent, _)) = path.last() {
                    low[parent] = low[parent].min(low[node]);
                }
                if low[node] == order[node] {
                    let first = open.iter().rposition(|&other| other == node).unwrap_or(0);
                    let mut component = open.split_off(first);
                    component.order_by(|&it| it);
                    component.iter().for_each(|&member| of[member] = members.len());
                    members.push(component);
                }
            }
        }
        let cyclic = graph
            .entries()
            .map(|(node, targets)| targets.iter().any(|&next| of[next] == of[node]))
            .collect();
        Self { members, of, cyclic }
    }
}
