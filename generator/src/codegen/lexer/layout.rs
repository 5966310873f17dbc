//! Divides the states among functions.
//!
//! A state that only one edge leads to is written out at that edge. Any other is a head. The heads
//! of one cycle share a function with a loop, so no function calls itself.

use std::collections::VecDeque;

use super::flow::{Edge, Flow};
use ll1_core::base::graph::Components;
use ll1_core::base::index::IdVec;
use ll1_core::base::order::OrderBy;
use ll1_core::base::sorted::SortedMap;
use ll1_core::lexer::StateId;

/// Branches inside one another in a function without a loop.
const DEPTH: usize = 4;
/// The same in a loop, where another head is no call but a state to keep.
const LOOP_DEPTH: usize = 5;

pub(super) struct Layout<'f> {
    /// In the order in which a reader meets them; those of the modes are left out.
    pub groups: Vec<Group>,
    /// For a head: its group, and its index there.
    pub heads: IdVec<StateId, Option<(usize, usize)>>,
    /// The last step of a shortest way to each state.
    pub ways: IdVec<StateId, Option<(StateId, &'f Edge)>>,
    pub components: Components<StateId>,
}

pub(super) struct Group {
    pub heads: Vec<StateId>,
    pub is_loop: bool,
    /// Whether callers need to say at which head to begin.
    pub has_entries: bool,
}

impl<'f> Layout<'f> {
    pub fn new(flow: &'f Flow) -> Self {
        let mut layout = Self {
            groups: Vec::new(),
            heads: flow.nodes.map(|_| None),
            ways: flow.nodes.map(|_| None),
            components: Components::new(&flow.graph()),
        };
        let mut groups = SortedMap::new();
        let mut heads = layout.find_heads(flow);
        heads.order_by(|&(first_step, _)| first_step);
        for (_, head) in heads {
            let group = *groups.entry(layout.components.of[head]).or_insert_with(|| {
                let is_loop = layout.components.cyclic[head];
                layout.groups.push(Group { heads: Vec::new(), is_loop, has_entries: false });
                layout.groups.len() - 1
            });
            layout.heads[head] = Some((group, layout.groups[group].heads.len()));
            layout.groups[group].heads.push(head);
        }
        for (id, node) in flow.nodes.entries() {
            for edge in &node.edges {
                if let Some((group, 1..)) = layout.heads[edge.target] {
                    let enters = layout.components.of[id] != layout.components.of[edge.target];
                    layout.groups[group].has_entries |= enters;
                }
            }
        }
        layout
    }

    /// Breadth first; each with the state after the first character on the way to it.
    fn find_heads(&mut self, flow: &'f Flow) -> Vec<(StateId, StateId)> {
        let arrivals = flow.arrivals();
        let is_leaf = |id: StateId| flow.nodes[id].edges.is_empty();
        let mut heads = Vec::new();
        let mut queue: VecDeque<_> = flow.starts.iter().map(|&(_, id)| (id, None, 0)).collect();
        while let Some((id, first_step, depth)) = queue.pop_front() {
            for edge in &flow.nodes[id].edges {
                let (target, node) = (edge.target, &flow.nodes[edge.target]);
                if self.ways[target].is_some() {
                    continue;
                }
                self.ways[target] = Some((id, edge));
                let is_too_much = if self.components.cyclic[target] {
                    depth >= LOOP_DEPTH
                } else if first_step.is_none() {
                    // The match on the first byte stays easy to survey.
                    node.run.is_some() || !node.edges.iter().all(|edge| is_leaf(edge.target))
                } else {
                    depth >= DEPTH
                };
                let is_head = !is_leaf(target) && (arrivals[target] > 1 || is_too_much);
                let first_step = first_step.unwrap_or(target);
                heads.extend(is_head.then_some((first_step, target)));
                queue.push_back((target, Some(first_step), if is_head { 1 } else { depth + 1 }));
            }
        }
        heads
    }
}
