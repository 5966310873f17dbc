//! Where a field is among the children of a node.
//!
//! The tree keeps the tokens that a repair inserted, so a node always has the children that its
//! alternative demands. A field can therefore be found by counting the children of its class: the
//! tokens of some kinds, or the nodes of one view. In `left:e "+" right:e`, `right` is the second
//! `e`, even if the first is missing from the text.
//!
//! Counting fails after something that may be absent or repeated. In `from:e? ":" to:e?`, a lone `e`
//! could be either field. So the tree parser wraps `from` in a hidden node, which takes it out of
//! the count. `to` needs no wrapper, because nothing of its class follows it.

use super::{ViewId, Views};
use ll1_core::base::sorted::SortedMap;
use ll1_core::grammar::{ElementId, TokenId};

/// An element that gives a node one child each time it is matched.
pub(super) struct Leaf {
    pub class: Class,
    /// What a wrapper would go around: the element, or the tokens of a group such as `( "+" | "-" )`.
    pub elements: Vec<ElementId>,
    /// Whether it is matched exactly once.
    pub is_fixed: bool,
    pub field: Option<usize>,
}

pub(super) enum Class {
    Tokens(Vec<TokenId>),
    View(ViewId),
}

/// As `Slot` in `templates/runtime/views.rs`.
#[derive(Clone, PartialEq)]
pub(super) enum Slot {
    After(usize),
    Among(Vec<TokenId>, usize),
    Wrapped(usize),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Key {
    Token(TokenId),
    View(ViewId),
}

impl Leaf {
    fn keys(&self) -> Vec<Key> {
        match &self.class {
            Class::Tokens(tokens) => tokens.iter().map(|&token| Key::Token(token)).collect(),
            Class::View(view) => vec![Key::View(*view)],
        }
    }
}

/// For each field its index, its view unless it holds tokens, and its slot. `leaves` are those of
/// one alternative, in the order of the text. The wrappers that they need are added to `views`.
pub(super) fn assign(leaves: &[Leaf], views: &mut Views) -> Vec<(usize, Option<ViewId>, Slot)> {
    let classes = classes(leaves);
    let mut members: SortedMap<usize, Vec<&Leaf>> = SortedMap::new();
    leaves.iter().for_each(|leaf| members.entry(classes[&leaf.keys()[0]]).or_default().push(leaf));
    let mut slots = SortedMap::new();
    for (&class, members) in &members {
        let (mut kinds, mut has_all_tokens) = (Vec::new(), true);
        for (key, &other) in &classes {
            if let Key::Token(token) = *key {
                kinds.extend((other == class).then_some(token));
                has_all_tokens &= other == class;
            }
        }
        // What follows the last field changes no count, unless that field would take it in.
        let Some(last) = members.iter().rposition(|leaf| leaf.field.is_some()) else { continue };
        let mut before = 0;
        for (index, leaf) in members[..=last].iter().enumerate() {
            let slot = if !leaf.is_fixed && index + 1 < members.len() {
                let shape = views.fresh_shape();
                views.wrappers.extend(leaf.elements.iter().map(|&element| (element, shape)));
                Slot::Wrapped(shape)
            } else if kinds.is_empty() || has_all_tokens {
                Slot::After(before)
            } else {
                Slot::Among(kinds.clone(), before)
            };
            before += usize::from(leaf.is_fixed);
            let view = if let Class::View(view) = leaf.class { Some(view) } else { None };
            slots.extend(leaf.field.map(|field| (field, (field, view, slot))));
        }
    }
    slots.into_values().collect()
}

/// A number for each token and view. Tokens that one leaf can match get the same number.
fn classes(leaves: &[Leaf]) -> SortedMap<Key, usize> {
    let mut classes = SortedMap::new();
    for (index, leaf) in leaves.iter().enumerate() {
        let keys = leaf.keys();
        let known: Vec<usize> = keys.iter().filter_map(|key| classes.get(key).copied()).collect();
        let class = known.first().copied().unwrap_or(index);
        if known.iter().any(|&other| other != class) {
            classes.values_mut().filter(|it| known.contains(it)).for_each(|it| *it = class);
        }
        classes.extend(keys.into_iter().map(|key| (key, class)));
    }
    classes
}
