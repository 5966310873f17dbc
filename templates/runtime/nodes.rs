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
    /// The outermost node that starts right after it, which is its next sibling.
    pub next: u32,
}

/// Where a node starts: how many tokens and nodes come before it.
#[derive(Clone, Copy, Default)]
pub struct Mark {
    pub tokens: u32,
    pub nodes: u32,
}

pub struct Nodes {
    all: Vec<Branch>,
    /// The outermost node that starts before all others.
    first: u32,
}

impl Nodes {
    pub fn with_capacity(capacity: usize) -> Self {
        Self { all: Vec::with_capacity(capacity), first: NONE }
    }

    /// For a node that starts at the token with this index.
    pub fn mark(&self, token: usize) -> Mark {
        Mark { tokens: token as u32, nodes: self.all.len() as u32 }
    }

    /// Makes a node of all that came after `mark`, up to the token at `end`.
    #[inline]
    pub fn close(&mut self, mark: Mark, end: usize, kind: NodeKind) {
        let index = self.all.len() as u32;
        let before = self.all.get_mut((mark.nodes as usize).wrapping_sub(1));
        let outermost = before.map_or(&mut self.first, |before| &mut before.next);
        let first_child = core::mem::replace(outermost, index);
        let (start, end) = (mark.tokens, end as u32);
        self.all.push(Branch { kind, start, end, parent: NONE, first_child, next: NONE });
    }

    /// Fills in the parents. A last child comes just before its own.
    pub fn finish(self) -> Vec<Branch> {
        let mut all = self.all;
        for index in (1..all.len()).rev() {
            let sibling = all.get(all[index - 1].next as usize);
            all[index - 1].parent = sibling.map_or(index as u32, |sibling| sibling.parent);
        }
        all
    }
}
