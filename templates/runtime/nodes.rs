//! The flat storage of a tree: its nodes in the order in which they end, linked by index.

use super::NodeKind;
use super::alloc::vec::Vec;

pub const NONE: u32 = u32::MAX;

pub struct Branch {
    pub kind: NodeKind,
    /// The indices of its tokens.
    pub start: u32,
    pub end: u32,
    pub parent: u32,
    pub first_child: u32,
    /// Until the node has a parent, this is how many nodes there were at its start.
    pub next: u32,
}

/// Where a node starts: how many tokens and nodes come before it.
#[derive(Clone, Copy, Default)]
pub struct Mark {
    pub tokens: u32,
    pub nodes: u32,
}

/// Makes a node of all that came after `mark`, up to the token at `end`.
#[inline]
pub fn close(nodes: &mut Vec<Branch>, mark: Mark, end: usize, kind: NodeKind) {
    let parent = nodes.len() as u32;
    let (mut rest, mut first_child) = (parent, NONE);
    while rest > mark.nodes {
        let child = &mut nodes[rest as usize - 1];
        child.parent = parent;
        (first_child, rest, child.next) = (rest - 1, child.next, first_child);
    }
    let (start, end) = (mark.tokens, end as u32);
    nodes.push(Branch { kind, start, end, parent: NONE, first_child, next: mark.nodes });
}
