use core::fmt;

use super::alloc::{format, string::String, vec, vec::Vec};
use super::error::Error;
use super::input::Lexeme;
use super::nodes::{Branch, Child, Cursor, NONE};
use super::recovery::Recovery;
use super::{NodeKind, Span};

/// A lossless syntax tree: the texts of its leaves add up to the input.
pub struct Tree<'a> {
    pub(super) input: &'a str,
    /// The root is the last.
    pub(super) nodes: Vec<Branch>,
    /// The tokens that rules took, those that a repair inserted included.
    pub(super) tokens: Vec<Lexeme>,
    /// The trivia and the skipped tokens, each with the kind of its leaf.
    others: Vec<(NodeKind, Span)>,
    /// The kind of the leaves in between, which are not stored.
    blank: NodeKind,
    errors: Vec<Error>,
}

/// A rule or a token in a [`Tree`]. `Debug` prints it as an indented outline.
#[derive(Clone, Copy)]
pub struct Node<'t> {
    pub(super) tree: &'t Tree<'t>,
    /// The node itself, or a leaf's parent.
    pub(super) index: u32,
    pub(super) leaf: Option<(NodeKind, Span)>,
}

#[allow(dead_code)]
impl<'a> Tree<'a> {
    pub(super) fn new(
        input: &'a str,
        nodes: Vec<Branch>,
        mut tokens: Vec<Lexeme>,
        (mut others, blank): (Vec<(NodeKind, Span)>, NodeKind),
        Recovery { mut skipped, errors, .. }: Recovery<'_>,
    ) -> Self {
        // The end of input is no leaf, and what the root did not come to is skipped.
        tokens.pop();
        let taken = nodes.last().map_or(0, |root| root.end as usize).min(tokens.len());
        skipped.extend(tokens.drain(taken..).filter(|token| !token.is_inserted));
        if !skipped.is_empty() {
            others.extend(skipped.iter().map(|token| (NodeKind::Skipped(token.kind), token.span)));
            others.sort_by_key(|&(_, span)| span);
        }
        Self { input, nodes, tokens, others, blank, errors }
    }

    /// The node of the entry point. It spans the whole input.
    pub fn root(&self) -> Node<'_> {
        Node { tree: self, index: self.nodes.len() as u32 - 1, leaf: None }
    }

    /// One error for each mistake, in the order of the input; at most 100.
    pub fn errors(&self) -> &[Error] {
        &self.errors
    }

    /// The node with this index, or if it is hidden, the nearest around it that is not.
    pub(super) fn shown(&self, mut index: u32) -> u32 {
        while let Some(Branch { kind: None, parent, .. }) = self.nodes.get(index as usize) {
            index = *parent;
        }
        index
    }

    pub(super) fn node_span(&self, index: u32) -> Span {
        let own = &self.nodes[index as usize];
        let mut holder = own;
        while holder.start == holder.end && holder.parent != NONE {
            holder = &self.nodes[self.shown(holder.parent) as usize];
        }
        let start =
            if holder.parent == NONE { 0 } else { self.tokens[holder.start as usize].span.start };
        let end = self.tokens[..own.end as usize].last().map_or(0, |it| it.span.end).max(start);
        match own {
            Branch { parent: NONE, .. } => Span { start, end: self.input.len() as u32 },
            _ if own.start == own.end => Span { start: end, end },
            _ => Span { start, end },
        }
    }

    /// The trivia or the skipped token at the start of `gap`, in which rules took no token.
    pub(super) fn leaf_between_tokens(&self, gap: Span) -> (NodeKind, Span) {
        match self.others.get(self.others.partition_point(|it| it.1.end <= gap.start)) {
            Some(&other) if other.1.start == gap.start => other,
            next => (
                self.blank,
                Span { end: next.map_or(gap.end, |it| it.1.start.min(gap.end)), ..gap },
            ),
        }
    }
}

#[allow(dead_code)]
impl<'t> Node<'t> {
    /// The rule or the token that it is.
    pub fn kind(&self) -> NodeKind {
        // A `Node` is never one of the hidden nodes, which have no kind.
        self.leaf.map(|(kind, _)| kind).or(self.branch().kind).unwrap_or(self.tree.blank)
    }

    /// From its first token to its last. A node without tokens is empty, after the token before it.
    pub fn span(&self) -> Span {
        self.leaf.map_or_else(|| self.tree.node_span(self.index), |(_, span)| span)
    }

    /// The input within its span.
    pub fn text(&self) -> &'t str {
        &self.tree.input[self.span().range()]
    }

    /// `None` for the root.
    pub fn parent(&self) -> Option<Self> {
        let index = if self.leaf.is_some() { self.index } else { self.branch().parent };
        let index = self.tree.shown(index);
        (index != NONE).then_some(Self { tree: self.tree, index, leaf: None })
    }

    /// The nodes and tokens directly inside it, trivia and skipped tokens included.
    pub fn children(&self) -> impl Iterator<Item = Self> + use<'t> {
        let (node, Span { start: mut offset, end }) = (*self, self.span());
        let Tree { nodes, tokens, .. } = self.tree;
        let mut cursor = self.leaf.is_none().then(|| Cursor::new(nodes, self.index));
        let mut advance = move || cursor.as_mut()?.next(nodes, |inner| inner.kind.is_none());
        let mut next = advance();
        let leaf = move |leaf| Some(Self { leaf: Some(leaf), ..node });
        core::iter::from_fn(move || {
            while node.leaf.is_none() {
                let taken = match next {
                    Some(Child::Token(index)) => index..index + 1,
                    Some(Child::Node(index)) => {
                        nodes[index as usize].start..nodes[index as usize].end
                    }
                    None => 0..0,
                };
                let taken = &tokens[taken.start as usize..taken.end as usize];
                let start = taken.first().map_or(next.map_or(end, |_| offset), |it| it.span.start);
                if offset < start {
                    let other = node.tree.leaf_between_tokens(Span { start: offset, end: start });
                    offset = other.1.end;
                    return leaf(other);
                }
                offset = taken.last().map_or(offset, |last| last.span.end);
                match core::mem::replace(&mut next, advance())? {
                    Child::Node(index) => return Some(Self { index, ..node }),
                    Child::Token(_) if taken[0].is_inserted => {}
                    Child::Token(_) => {
                        return leaf((NodeKind::Token(taken[0].kind), taken[0].span));
                    }
                }
            }
            None
        })
    }

    /// The node itself and all inside it, parents before children. It does not recurse.
    pub fn descendants(&self) -> impl Iterator<Item = Self> + use<'t> {
        self.walk().map(|(_, node)| node)
    }

    /// The same as [`descendants`](Self::descendants), each with its depth below this node.
    pub fn walk(&self) -> impl Iterator<Item = (usize, Self)> + use<'t> {
        let mut open = vec![self.children()];
        core::iter::once((0, *self)).chain(core::iter::from_fn(move || {
            loop {
                let Some(node) = open.last_mut()?.next() else {
                    open.pop();
                    continue;
                };
                let depth = open.len();
                open.extend(node.leaf.is_none().then(|| node.children()));
                return Some((depth, node));
            }
        }))
    }

    /// The leaf that holds the byte at `offset`.
    pub fn token_at(&self, offset: usize) -> Option<Self> {
        let holds = |node: &Self| node.span().range().contains(&offset);
        let mut node = Some(*self).filter(holds)?;
        while node.leaf.is_none() {
            node = node.children().find(holds)?;
        }
        Some(node)
    }

    pub(super) fn outline(
        &self,
        f: &mut dyn fmt::Write,
        name: &dyn Fn(NodeKind) -> String,
    ) -> fmt::Result {
        // Indenting without end would make the outline of a long chain quadratic.
        const DEEPEST: usize = 200;
        for (depth, node) in self.walk() {
            let indent = 2 * depth.min(DEEPEST);
            write!(f, "{:indent$}{} {:?}", "", name(node.kind()), node.span().range())?;
            if node.leaf.is_some() {
                write!(f, " {:?}", node.text())?;
            }
            writeln!(f)?;
        }
        Ok(())
    }

    fn branch(&self) -> &'t Branch {
        &self.tree.nodes[self.index as usize]
    }
}

impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.tree, other.tree) && (self.index, self.leaf) == (other.index, other.leaf)
    }
}

impl Eq for Node<'_> {}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.outline(f, &|kind| match kind {
            NodeKind::Token(kind) => format!("{kind:?}"),
            _ => format!("{kind:?}"),
        })
    }
}

impl fmt::Debug for Tree<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.root().fmt(f)
    }
}
