//! Stacks that are never changed, so that a checkpoint of the lexer need only copy a number.
//!
//! All the stacks that there have been form a tree, in which a node's parent is the stack below its
//! top. A push finds the child that it leads to, or else adds it. So equal stacks are one number,
//! and the tree grows only when the input nests in a new way.

use super::alloc::vec::Vec;

/// One of the [`Stacks`]. The default is the empty stack.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Stack(u32);

#[derive(Clone)]
pub struct Stacks<T> {
    /// `Stack(n)` is at index `n - 1`.
    nodes: Vec<Node<T>>,
    first_root: Stack,
}

#[derive(Clone)]
struct Node<T> {
    top: T,
    below: Stack,
    first_child: Stack,
    next_sibling: Stack,
}

impl<T: Copy + PartialEq> Stacks<T> {
    pub const EMPTY: Self = Self { nodes: Vec::new(), first_root: Stack(0) };

    #[inline]
    pub fn push(&mut self, below: Stack, top: T) -> Stack {
        let first = self.node(below).map_or(self.first_root, |node| node.first_child);
        let mut child = first;
        while let Some(node) = self.node(child) {
            if node.top == top {
                return child;
            }
            child = node.next_sibling;
        }
        self.add(Node { top, below, first_child: Stack(0), next_sibling: first })
    }

    /// The top of a stack, and the rest.
    #[inline]
    pub fn pop(&self, stack: Stack) -> Option<(T, Stack)> {
        self.node(stack).map(|node| (node.top, node.below))
    }

    #[inline]
    fn node(&self, stack: Stack) -> Option<&Node<T>> {
        self.nodes.get((stack.0 as usize).wrapping_sub(1))
    }

    #[cold]
    fn add(&mut self, node: Node<T>) -> Stack {
        let (below, added) = (node.below.0 as usize, Stack(self.nodes.len() as u32 + 1));
        match self.nodes.get_mut(below.wrapping_sub(1)) {
            Some(parent) => parent.first_child = added,
            None => self.first_root = added,
        }
        self.nodes.push(node);
        added
    }
}
