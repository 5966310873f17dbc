//! What the typed views are made of. A view is a place in the tree, and a field is a search among
//! the children there.

use core::fmt;
use core::marker::PhantomData;
use core::ops::{Deref, Range};

pub use super::super::{Span, Token, TokenKind};
use super::NodeKind;
use super::nodes::{Branch, Child, Cursor, NONE};
pub use super::tree::Node;
use super::tree::Tree;

/// The view of a rule or a group with one alternative, or of one variant of an enum. Each has an
/// alias, which gives it a method for each field.
pub struct View<'t, K> {
    pub(super) place: Place<'t>,
    kind: PhantomData<K>,
}

/// The view of an alternative that is just one token. It dereferences to that token.
#[derive(Clone, Copy)]
pub struct TokenNode<'t> {
    place: Place<'t>,
    token: Token<'t>,
}

/// Tells the aliases of [`View`] apart.
pub trait Kind {
    const SHAPES: Range<u16>;
}

pub trait Cast<'t>: Sized {
    /// A shape is the number of the alternative that made a node.
    const SHAPES: Range<u16>;

    /// The view of a place that has one of these shapes.
    fn at(place: Place<'t>) -> Option<Self>;

    fn place(self) -> Place<'t>;
}

/// A node that is no leaf. It may be hidden from the untyped tree.
#[derive(Clone, Copy)]
pub struct Place<'t> {
    tree: &'t Tree<'t>,
    index: u32,
}

/// Where a field is among the children of its class: all tokens, or the nodes of one view.
#[derive(Clone, Copy)]
pub enum Slot {
    /// After so many others.
    After(usize),
    /// After so many others, where only tokens of these kinds count.
    Among(&'static [TokenKind], usize),
    /// Inside each hidden node of this shape.
    Wrapped(u16),
    /// The node's alternative has no such field.
    Absent,
}

impl<'t, K: Kind> View<'t, K> {
    /// The view of a node that this rule or alternative made.
    pub fn cast(node: Node<'t>) -> Option<Self> {
        cast(node)
    }

    /// The untyped node. For a group without a name, it is the node around the group.
    pub fn node(self) -> Node<'t> {
        self.place.node()
    }

    /// From its first token to its last.
    pub fn span(self) -> Span {
        self.place.span()
    }

    /// The comments between the token before it and its first token.
    pub fn leading_comments(self) -> Comments<'t> {
        self.place.comments()
    }
}

impl<'t, K: Kind> Cast<'t> for View<'t, K> {
    const SHAPES: Range<u16> = K::SHAPES;

    fn at(place: Place<'t>) -> Option<Self> {
        Some(Self { place, kind: PhantomData })
    }

    fn place(self) -> Place<'t> {
        self.place
    }
}

impl<K> Clone for View<'_, K> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K> Copy for View<'_, K> {}

impl<K> fmt::Debug for View<'_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.place.outline(f)
    }
}

impl<'t> TokenNode<'t> {
    /// The untyped node that holds the token.
    pub fn node(self) -> Node<'t> {
        self.place.node()
    }
}

impl<'t> Cast<'t> for TokenNode<'t> {
    const SHAPES: Range<u16> = 0..0;

    fn at(place: Place<'t>) -> Option<Self> {
        Some(Self { place, token: place.token(Slot::After(0))? })
    }

    fn place(self) -> Place<'t> {
        self.place
    }
}

impl<'t> Deref for TokenNode<'t> {
    type Target = Token<'t>;

    fn deref(&self) -> &Token<'t> {
        &self.token
    }
}

impl fmt::Debug for TokenNode<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.token.fmt(f)
    }
}

pub fn cast<'t, V: Cast<'t>>(node: Node<'t>) -> Option<V> {
    let place = Place { tree: node.tree, index: node.index };
    (node.leaf.is_none() && V::SHAPES.contains(&place.shape())).then_some(place).and_then(V::at)
}

impl<'t> Place<'t> {
    pub fn token(self, slot: Slot) -> Option<Token<'t>> {
        self.select(slot, None).next().and_then(|index| self.token_at(index))
    }

    pub fn tokens(self, slot: Slot) -> impl Iterator<Item = Token<'t>> {
        self.select(slot, None).filter_map(move |index| self.token_at(index))
    }

    pub fn view<V: Cast<'t>>(self, slot: Slot) -> Option<V> {
        V::at(self.written(self.select(slot, Some(V::SHAPES)).next()?)?)
    }

    pub fn views<V: Cast<'t>>(self, slot: Slot) -> impl Iterator<Item = V> + use<'t, V> {
        self.select(slot, Some(V::SHAPES)).filter_map(move |index| V::at(self.written(index)?))
    }

    /// The view of this place itself. [`Self::itself`] leads back from there.
    pub fn whole<V: Cast<'t>>(self) -> Option<V> {
        V::at(self)
    }

    pub fn itself(self) -> Self {
        self
    }

    /// The view of the only child. [`Self::holder`] leads back from there.
    pub fn child<V: Cast<'t>>(self) -> Option<V> {
        V::at(Self { index: self.branch().first_child, ..self })
    }

    pub fn holder(self) -> Self {
        let parent = self.branch().parent;
        if parent == NONE { self } else { Self { index: parent, ..self } }
    }

    pub fn shape(self) -> u16 {
        self.branch().shape
    }

    pub fn is_hidden(self) -> bool {
        self.branch().kind.is_none()
    }

    pub fn node(self) -> Node<'t> {
        Node { tree: self.tree, index: self.tree.shown(self.index), leaf: None }
    }

    pub fn span(self) -> Span {
        self.tree.node_span(self.index)
    }

    pub fn comments(self) -> Comments<'t> {
        let Branch { start, end, .. } = *self.branch();
        let mut tokens = self.tree.tokens[start as usize..end as usize].iter();
        let first = tokens.find(|token| !token.span.range().is_empty());
        Comments::before(self.tree, first.map_or(0, |token| token.span.start))
    }

    pub fn outline(self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let span = self.span();
        match self.branch().kind {
            Some(_) => fmt::Debug::fmt(&self.node(), f),
            None => write!(f, "{:?} {:?}", span.range(), &self.tree.input[span.range()]),
        }
    }

    fn branch(self) -> &'t Branch {
        &self.tree.nodes[self.index as usize]
    }

    /// The indices of the nodes with these shapes, or else of the tokens, from the slot on.
    fn select(self, slot: Slot, shapes: Option<Range<u16>>) -> impl Iterator<Item = u32> + use<'t> {
        let (nodes, tokens) = (&self.tree.nodes, &self.tree.tokens);
        let mut cursor = Cursor::new(nodes, self.index);
        let children = core::iter::from_fn(move || cursor.next(nodes, |node| node.shape == 0));
        let found = children.filter_map(move |child| match (child, slot, &shapes) {
            (Child::Token(index), Slot::After(_), None) => Some(index),
            (Child::Token(index), Slot::Among(kinds, _), None) => {
                kinds.contains(&tokens[index as usize].kind).then_some(index)
            }
            (Child::Node(index), Slot::After(_), Some(shapes)) => {
                shapes.contains(&nodes[index as usize].shape).then_some(index)
            }
            (Child::Node(index), Slot::Wrapped(shape), _) => {
                let wrapper = Some(&nodes[index as usize]).filter(|node| node.shape == shape)?;
                Some(if shapes.is_some() { wrapper.first_child } else { wrapper.start })
            }
            _ => None,
        });
        found.skip(if let Slot::After(count) | Slot::Among(_, count) = slot { count } else { 0 })
    }

    /// The token with this index, unless a repair inserted it.
    fn token_at(self, index: u32) -> Option<Token<'t>> {
        let token = self.tree.tokens.get(index as usize).filter(|token| !token.is_inserted)?;
        Some(Token {
            kind: token.kind,
            span: token.span,
            text: &self.tree.input[token.span.range()],
        })
    }

    /// The node with this index, unless it has tokens and a repair inserted them all.
    fn written(self, index: u32) -> Option<Self> {
        let Branch { start, end, .. } = self.tree.nodes[index as usize];
        let tokens = &self.tree.tokens[start as usize..end as usize];
        let is_written = tokens.is_empty() || tokens.iter().any(|token| !token.is_inserted);
        is_written.then_some(Self { index, ..self })
    }
}

/// Calls `step` on entering and on leaving each node. On entering, it says whether to go deeper.
pub fn walk<'t>(top: Node<'t>, step: &mut dyn FnMut(Place<'t>, bool) -> bool) {
    let (mut place, mut is_entering) = (Place { tree: top.tree, index: top.index }, true);
    while top.leaf.is_none() {
        let (branch, is_top) = (place.branch(), place.index == top.index);
        let is_shown = is_top || place.written(place.index).is_some();
        let enters = is_shown && step(place, is_entering);
        (place.index, is_entering) = match is_entering {
            true if enters && branch.first_child != NONE => (branch.first_child, true),
            true => (place.index, false),
            false if is_top => break,
            false if branch.next == NONE => (branch.parent, false),
            false => (branch.next, true),
        };
    }
}

/// The trivia before a token that is not all white space, in the order of the text.
#[derive(Clone)]
pub struct Comments<'t> {
    tree: &'t Tree<'t>,
    rest: Span,
}

impl<'t> Comments<'t> {
    fn before(tree: &'t Tree<'t>, end: u32) -> Self {
        let earlier = &tree.tokens[..tree.tokens.partition_point(|token| token.span.start < end)];
        let previous = earlier.iter().rfind(|token| !token.span.range().is_empty());
        Self { tree, rest: Span { start: previous.map_or(0, |token| token.span.end), end } }
    }
}

impl<'t> Iterator for Comments<'t> {
    type Item = Token<'t>;

    fn next(&mut self) -> Option<Token<'t>> {
        while self.rest.start < self.rest.end {
            let (kind, span) = self.tree.leaf_between_tokens(self.rest);
            self.rest.start = span.end;
            let text = &self.tree.input[span.range()];
            let is_blank = text.chars().all(|it| it.is_whitespace() || it == '\u{feff}');
            if let (NodeKind::Token(kind), false) = (kind, is_blank) {
                return Some(Token { kind, span, text });
            }
        }
        None
    }
}

impl fmt::Debug for Comments<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
// {% if context.leaves_free("Node::leading_comments") %}

impl<'t> Node<'t> {
    /// The comments between the token before it and its first token. A comment is any trivia that
    /// is not all white space.
    pub fn leading_comments(&self) -> Comments<'t> {
        match self.leaf {
            Some((_, span)) => Comments::before(self.tree, span.start),
            None => Place { tree: self.tree, index: self.index }.comments(),
        }
    }
}
// {% endif %}
