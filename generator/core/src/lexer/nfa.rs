//! Thompson's construction, over classes of characters.
//!
//! A fork lists its branches in the order of preference: a greedy repetition goes round again
//! first, and a lazy one leaves first. That order matters only after a lazy repetition.

use std::rc::Rc;

use regex_syntax::hir::{Class, Hir, HirKind, Repetition};

use super::alphabet::{Alphabet, ClassId, characters, ranges_of};
use super::pattern::MatcherId;
use crate::base::index::{IdVec, ids};
use crate::base::limits;
use crate::base::sorted::{SortedMap, SortedSet};

ids! {
    NodeId;
}

pub(super) enum Node {
    Take(Rc<[ClassId]>, NodeId),
    Fork(Vec<NodeId>),
    /// `\z`
    End(NodeId),
    Matched,
}

pub(super) struct TooLarge;

pub(super) struct Nfa<'n> {
    /// Each with the matcher that it is a part of.
    pub nodes: IdVec<NodeId, (Node, MatcherId)>,
    /// The forks of lazy repetitions.
    lazy: Vec<NodeId>,
    alphabet: &'n Alphabet,
    /// By address, since a counted repetition comes to the same class many times.
    classes: SortedMap<*const Class, Rc<[ClassId]>>,
}

impl<'n> Nfa<'n> {
    pub fn new(alphabet: &'n Alphabet) -> Self {
        Self { nodes: IdVec::default(), lazy: Vec::new(), alphabet, classes: SortedMap::new() }
    }

    /// Gives the matcher's first node.
    pub fn add(&mut self, matcher: MatcherId, hir: &Hir) -> Result<NodeId, TooLarge> {
        let end = self.push(Node::Matched, matcher)?;
        self.before(end, hir)
    }

    /// Whether each node comes after a lazy repetition of its pattern.
    pub fn after_lazy(&self) -> IdVec<NodeId, bool> {
        let (mut found, mut work) = (self.nodes.map(|_| false), self.lazy.clone());
        while let Some(node) = work.pop() {
            match &self.nodes[node].0 {
                _ if std::mem::replace(&mut found[node], true) => {}
                Node::Take(_, next) | Node::End(next) => work.push(*next),
                Node::Fork(branches) => work.extend(branches),
                Node::Matched => {}
            }
        }
        found
    }

    /// The matchers that start at `entries` and match all of `text`, in order.
    pub fn matching(&self, entries: &[NodeId], text: &str) -> SortedSet<MatcherId> {
        let classes: Vec<ClassId> = text.chars().map(|it| self.alphabet.class(it)).collect();
        let mut work: Vec<(NodeId, usize)> = entries.iter().map(|&entry| (entry, 0)).collect();
        let (mut seen, mut matched): (SortedSet<_>, Vec<_>) = Default::default();
        while let Some((node, read)) = work.pop() {
            match (&self.nodes[node], classes.get(read)) {
                _ if !seen.insert((node, read)) => {}
                ((Node::Take(set, next), _), Some(class)) if set.binary_search(class).is_ok() => {
                    work.push((*next, read + 1));
                }
                ((Node::Fork(branches), _), _) => {
                    work.extend(branches.iter().map(|&it| (it, read)))
                }
                ((Node::Matched, matcher), None) => matched.push(*matcher),
                _ => {}
            }
        }
        matched.into_iter().collect()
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
            HirKind::Empty => Ok(next),
            HirKind::Look(_) => self.push(Node::End(next), matcher),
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
                let branches =
                    parts.iter().map(|part| self.before(next, part)).collect::<Result<_, _>>()?;
                self.push(Node::Fork(branches), matcher)
            }
            HirKind::Repetition(repetition) => self.repetition(next, repetition),
        }
    }

    fn repetition(&mut self, next: NodeId, repetition: &Repetition) -> Result<NodeId, TooLarge> {
        let (matcher, Repetition { min, max, sub, greedy }) = (self.nodes[next].1, repetition);
        let fork = |more| Node::Fork(if *greedy { vec![more, next] } else { vec![next, more] });
        let mut first = next;
        let mut required = *min;
        match *max {
            Some(max) => {
                for _ in *min..max {
                    let more = self.before(first, sub)?;
                    first = self.push(fork(more), matcher)?;
                    self.lazy.extend((!greedy).then_some(first));
                }
            }
            None => {
                let again = self.push(Node::Fork(Vec::new()), matcher)?;
                let body = self.before(again, sub)?;
                self.nodes[again].0 = fork(body);
                self.lazy.extend((!greedy).then_some(again));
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
