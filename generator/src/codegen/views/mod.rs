//! The module `tree::typed`: a view for each rule, over the nodes of the lossless tree.
//!
//! The tree parser stores in each node a *shape*: a number for the alternative that made it. A view
//! has a range of shapes, so a cast is one comparison. A group with a view of its own gets a hidden
//! node, which the untyped tree does not show. `slots` works out where each field is among a node's
//! children.

mod collect;
mod slots;
mod template;

use std::ops::Range;

use super::types::Types;
use ll1_core::base::diagnostic::{Diag, Diagnostics};
use ll1_core::base::index::{IdVec, ids};
use ll1_core::base::sorted::SortedMap;
use ll1_core::grammar::{AlternativeId, ElementId, Grammar, RuleId};
use slots::Slot;
pub(super) use template::Typed;

ids! {
    ViewId;
}

/// A node holds its shape in 16 bits. Shape 0 is that of a node which views look through.
const SHAPES: usize = u16::MAX as usize;

#[derive(Default)]
pub(super) struct Views {
    all: IdVec<ViewId, View>,
    /// An alternative of a group that is in here gets a node, which is hidden unless it has a name.
    pub shapes: SortedMap<AlternativeId, usize>,
    /// The tokens and calls that get a hidden node, since their place does not tell their field.
    pub wrappers: SortedMap<ElementId, usize>,
    /// How many shapes are taken.
    count: usize,
    /// The names in `typed` of the two types that are not views of the grammar.
    generic: String,
    token_node: String,
}

struct View {
    name: String,
    rule: RuleId,
    is_group: bool,
    is_enum: bool,
    /// A struct has one.
    variants: Vec<Variant>,
    /// The alternatives with `%error` that belong to no variant.
    errors: Vec<AlternativeId>,
    shapes: Range<usize>,
}

struct Variant {
    name: String,
    alternatives: Vec<AlternativeId>,
    shapes: Range<usize>,
    payload: Payload,
}

enum Payload {
    /// Each alternative is one token.
    Token,
    /// Each alternative is this one rule.
    Rule(ViewId),
    Fields {
        name: String,
        fields: Vec<Field>,
    },
}

struct Field {
    name: String,
    /// `None` for tokens.
    view: Option<ViewId>,
    is_list: bool,
    /// The element as the grammar has it.
    text: String,
    /// Where it is, in each alternative that has it.
    slots: Vec<(AlternativeId, Slot)>,
}

impl Views {
    /// Empty without `%tree`.
    pub fn new(grammar: &Grammar, types: &Types) -> Self {
        if grammar.settings.tree { collect::collect(grammar, types) } else { Self::default() }
    }

    pub fn check(grammar: &Grammar, types: &Types, diagnostics: &mut Diagnostics) {
        let is_huge = grammar.alternatives.len() + grammar.element_count >= SHAPES;
        if is_huge && Self::new(grammar, types).count >= SHAPES {
            let span = grammar.rules[grammar.starts[0]].name.span;
            diagnostics.push(Diag::limit(span, SHAPES, "alternatives under `%tree`"));
        }
    }

    /// The shape of the root after an error that ends the parse. No alternative was completed then,
    /// so only a struct can be cast from it.
    pub fn unfinished_shape(&self, rule: RuleId) -> usize {
        let view = self.all.iter().find(|view| view.rule == rule && !view.is_group);
        view.filter(|view| !view.is_enum).map_or(0, |view| view.shapes.start)
    }

    fn fresh_shape(&mut self) -> usize {
        self.count += 1;
        self.count
    }
}
