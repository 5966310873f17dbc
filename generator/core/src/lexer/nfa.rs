//! Thompson's construction, over classes of characters.

use std::collections::BTreeMap;
use std::rc::Rc;

use regex_syntax::hir::{Class, Hir, HirKind, Repetition};

use super::alphabet::{Alphabet, ClassId, characters, ranges_of};
use super::pattern::MatcherId;
use crate::base::index::{IdVec, ids};
use crate::base::limits;

ids! {
    NodeId;
}

pub(super) enum Node {
    Take(Rc<[ClassId]>, NodeId),
    Fork(Vec<NodeId>),
    Matched,
}

pub(super) struct TooLarge;

pub(super) struct Nfa<'n> {
    /// Each with the matcher that it is a part of.
    pub nodes: IdVec<NodeId, (Node, MatcherId)>,
    alphabet: &'n Alphabet,
    /// By address, since a counted repetition comes to the same class many times.
    classes: BTreeMap<*const Class, Rc<[ClassId]>>,
}

impl<'n> Nfa<'n> {
    pub fn new(alphabet: &'n Alphabet) -> Self {
        Self { nodes: IdVec::default(), alphabet, classes: BTreeMap::new() }
    }

    /// Gives the matcher's first node.
    pub fn add(&mut self, matcher: MatcherId, hir: &Hir) -> Result<NodeId, TooLarge> {
        let end = self.push(Node::Matched, matcher)?;
        self.before(end, hir)
    }

    fn push(&mut self, node: Node, matcher: MatcherId) -> Result<NodeId, TooLarge> {
        if self.nodes.len() == limits::PATTERN_NODES {
            Err(TooLarge)
        } else {
            Ok(self.nodes.push((node, matcher)))
        }
    }

    /// Nodes that match `hir` and go on to `next`.
    fn before(&mut self, next: NodeId, hir: &Hir) -> Result<NodeId, TooLarge> {
        let matcher = self.nodes[next].1;
        match hir.kind() {
            HirKind::Empty | HirKind::Look(_) => Ok(next),
            HirKind::Literal(literal) => {
                characters(&literal.0).rev().try_fold(next, |next, character| {
                    self.push(Node::Take(Rc::new([self.alphabet.class(character)]), next), matcher)
                })
            }
            HirKind::Class(class) => {
                let classes = self
                    .classes
                    .entry(class)
                    .or_insert_with(|| self.alphabet.classes(&ranges_of(class)).into());
                let node = Node::Take(Rc::clone(classes), next);
                self.push(node, matcher)
            }
            HirKind::Capture(group) => self.before(next, &group.sub),
            HirKind::Concat(parts) => {
                parts.iter().rev().try_fold(next, |next, part| self.before(next, part))
            }
            HirKind::Alternation(parts) => {
                let ways =
                    parts.iter().map(|part| self.before(next, part)).collect::<Result<_, _>>()?;
                self.push(Node::Fork(ways), matcher)
            }
            HirKind::Repetition(repetition) => self.repetition(next, repetition),
        }
    }

    fn repetition(&mut self, next: NodeId, repetition: &Repetition) -> Result<NodeId, TooLarge> {
        let (matcher, Repetition { min, max, sub, .. }) = (self.nodes[next].1, repetition);
        let mut first = next;
        let mut required = *min;
        match *max {
            Some(max) => {
                for _ in *min..max {
                    let more = self.before(first, sub)?;
                    first = self.push(Node::Fork(vec![more, next]), matcher)?;
                }
            }
            None => {
                let again = self.push(Node::Fork(Vec::new()), matcher)?;
                let body = self.before(again, sub)?;
                self.nodes[again].0 = Node::Fork(vec![body, next]);
                first = if required == 0 { again } else { body };
                required = required.saturating_sub(1);
            }
        }
        // The forks count each copy against the limit, even of a part that has no nodes.
        (0..required).try_fold(first, |next, _| {
            let copy = self.before(next, sub)?;
            self.push(Node::Fork(vec![copy]), matcher)
        })
    }
}
