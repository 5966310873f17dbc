//! The flat storage of a tree: its nodes in the order in which they end, linked by index.

use super::NodeKind;
use super::alloc::vec::Vec;

pub const NONE: u32 = u32::MAX;

pub struct Branch {
    /// `None` for a hidden node, which only typed views see.
    pub kind: Option<NodeKind>,
    /// For typed views: the number of the alternative that made it, or 0 if they look through it.
    #[allow(dead_code)]
    pub shape: u16,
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
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn close(nodes: &mut Vec<Branch>, mark: Mark, end: usize, kind: Option<NodeKind>, shape: u16) {
    let parent = nodes.len() as u32;
    let (mut rest, mut first_child) = (parent, NONE);
    while rest > mark.nodes {
        let child = &mut nodes[rest as usize - 1];
        child.parent = parent;
        (first_child, rest, child.next) = (rest - 1, child.next, first_child);
    }
    let (start, end) = (mark.tokens, end as u32);
    nodes.push(Branch { kind, shape, start, end, parent: NONE, first_child, next: mark.nodes });
}

/// The index of a token or of a node.
#[derive(Clone, Copy)]
pub enum Child {
    Token(u32),
    Node(u32),
}

/// Goes through the children of one node, in the order of the text.
pub struct Cursor {
    top: u32,
    /// `top`, or a node inside it that is being looked through.
    holder: u32,
    /// The next node of the holder, and its next token.
    child: u32,
    token: u32,
}

impl Cursor {
    pub fn new(nodes: &[Branch], top: u32) -> Self {
        let Branch { first_child: child, start: token, .. } = nodes[top as usize];
        Self { top, holder: top, child, token }
    }

    /// In the place of a transparent node, this gives that node's children.
    #[inline]
    pub fn next(
        &mut self,
        nodes: &[Branch],
        is_transparent: impl Fn(&Branch) -> bool,
    ) -> Option<Child> {
        loop {
            let holder = &nodes[self.holder as usize];
            match nodes.get(self.child as usize).filter(|child| child.start == self.token) {
                Some(child) if is_transparent(child) => {
                    (self.holder, self.child) = (self.child, child.first_child);
                }
                Some(child) => {
                    self.token = child.end;
                    return Some(Child::Node(core::mem::replace(&mut self.child, child.next)));
                }
                None if self.token < holder.end => {
                    self.token += 1;
                    return Some(Child::Token(self.token - 1));
                }
                None if self.holder == self.top => return None,
                None => (self.holder, self.child) = (holder.parent, holder.next),
            }
        }
    }
}
