//! Derives the same text from two productions, shortest first.
//!
//! This is A* over pairs of sentential forms, much like the search for unifying counterexamples of
//! Isradisaikul and Myers (2015). A state holds what each side has still to derive inside some
//! nonterminal. When one side runs out, the search picks a caller of that nonterminal, and adds
//! what follows the call to both sides. It is done when the sides are the same.
//!
//! With `s → if s rest | a` and `rest → else s | ε`, from the choice in `rest`:
//!
//! | step | one side | the other | inside |
//! | --- | --- | --- | --- |
//! | start | `else s` | | `rest` |
//! | leave by `s → if s •rest` | `else s` | | `s` |
//! | leave by `s → if •s rest` | `else s rest` | `rest` | `s` |
//! | expand | `else s rest` | `else s` | `s` |
//! | match twice | `rest` | | `s` |
//!
//! Both sides can now be empty. The shortest sentences of all that was not expanded make the text
//! `if if a else a`.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use super::derivation::{Derivation, Recipe};
use super::feasible::Feasibility;
use super::{Ambiguity, Pair, tree};
use crate::analysis::Facts;
use crate::analysis::bnf::{Item, NonterminalId, ProductionId, Site, Symbol};
use crate::analysis::conflicts::left_cycles::left_corners;
use crate::analysis::token_set::TokenSet;
use crate::base::graph::Components;
use crate::base::index::{Id, IdVec};
use crate::base::limits;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Depth {
    /// Where both sides go on with the same nonterminal, it matches the same text on both.
    Quick,
    /// It may also end sooner on one side than on the other, which makes most searches endless.
    Thorough,
}

#[derive(Default)]
pub(super) struct Outcome {
    pub ambiguity: Option<Ambiguity>,
    /// Whether a more thorough search would find no more.
    pub is_final: bool,
    pub steps: usize,
}

/// What the searches of one grammar share.
pub(super) struct Finder<'f> {
    facts: Facts<'f>,
    feasibility: Feasibility<'f>,
    /// The fewest tokens around each nonterminal in a sentence, and the call that gives them.
    /// `None` if only guards use it.
    contexts: IdVec<NonterminalId, Option<(u64, Option<Site>)>>,
    /// Greater for a nonterminal than for those that it can start with.
    height: IdVec<NonterminalId, usize>,
}

#[derive(Clone, PartialEq, Eq)]
struct State {
    inside: NonterminalId,
    /// The next symbol comes last.
    sides: [Vec<Symbol>; 2],
}

/// Build scripts run unoptimised, where a call of the hasher for each symbol is most of the search.
impl Hash for State {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        let mut sum = self.sides[0].len() << 16 | self.inside.index();
        for side in &self.sides {
            for symbol in side {
                sum = sum.wrapping_mul(1_000_003).wrapping_add(match symbol {
                    Symbol::Token(token) => token.index(),
                    Symbol::Nonterminal(id) => !id.index(),
                });
            }
        }
        hasher.write_usize(sum);
    }
}

#[derive(Clone, Copy)]
enum Step {
    /// Replaces the next nonterminal of one side.
    Expand(usize, ProductionId),
    /// Drops the same nonterminal from both sides.
    Match,
    Leave(Site),
}

struct Node {
    state: Rc<State>,
    /// The tokens that are settled, before the choice and after it.
    length: u64,
    came_from: Option<(usize, Step)>,
}

struct Search<'s> {
    finder: &'s Finder<'s>,
    pair: Pair,
    depth: Depth,
    /// Only shorter texts are wanted.
    bound: u64,
    nodes: Vec<Node>,
    /// The least length of a whole text first, then the node that has come furthest.
    queue: BinaryHeap<Reverse<(u64, Reverse<u64>, usize)>>,
    steps: usize,
    has_skipped: bool,
}

impl<'f> Finder<'f> {
    pub fn new(facts: Facts<'f>) -> Self {
        let height = Components::new(&left_corners(facts.bnf, facts.shortest)).of;
        Self { facts, feasibility: Feasibility::new(facts), contexts: contexts(facts), height }
    }

    pub fn search(&self, pair: Pair, depth: Depth, budget: usize, bound: Option<usize>) -> Outcome {
        let productions = pair.map(|id| &self.facts.bnf.productions[id]);
        let mut search = Search {
            finder: self,
            pair,
            depth,
            bound: bound.unwrap_or(limits::AMBIGUOUS_TOKENS + 1) as u64,
            nodes: Vec::new(),
            queue: BinaryHeap::new(),
            steps: 0,
            has_skipped: false,
        };
        let sides = productions.map(|production| reversed(&production.items).collect());
        search.add(State { inside: productions[0].owner, sides }, 0, None);
        let ambiguity = search.run(budget);
        Outcome { ambiguity, is_final: !search.has_skipped, steps: search.steps }
    }

    fn length(&self, side: &[Symbol]) -> u64 {
        let length = |&symbol| self.facts.shortest.symbol_length(symbol).unwrap_or(u64::MAX);
        side.iter().map(length).fold(0, u64::saturating_add)
    }

    /// The tokens that can come next on one side.
    fn next_tokens(&self, side: &[Symbol], inside: NonterminalId) -> TokenSet {
        let Facts { sets, shortest, .. } = self.facts;
        let mut tokens = TokenSet::default();
        for &symbol in side.iter().rev() {
            match symbol {
                Symbol::Token(token) => tokens.insert(token),
                Symbol::Nonterminal(id) => _ = tokens.add(&sets.first[id]),
            }
            if !shortest.is_nullable(symbol) {
                return tokens;
            }
        }
        tokens.add(&sets.follow[inside]);
        tokens
    }
}

impl Search<'_> {
    fn run(&mut self, budget: usize) -> Option<Ambiguity> {
        let mut seen = HashSet::new();
        while self.steps < budget {
            let Reverse((_, _, index)) = self.queue.pop()?;
            let state = Rc::clone(&self.nodes[index].state);
            if !seen.insert(Rc::clone(&state)) {
                continue;
            }
            let [one, other] = &state.sides;
            let is_done = one == other || self.finder.length(one) + self.finder.length(other) == 0;
            if let Some(ambiguity) = is_done.then(|| self.ambiguity(index)).flatten() {
                return Some(ambiguity);
            }
            self.branch(index, &state);
        }
        None
    }

    /// Matches the tokens that the sides start with, and queues what is left.
    fn add(&mut self, mut state: State, mut length: u64, came_from: Option<(usize, Step)>) {
        let [one, other] = &mut state.sides;
        self.steps += 1 + (one.len() + other.len()) / 32;
        while let (Some(Symbol::Token(a)), Some(Symbol::Token(b))) = (one.last(), other.last()) {
            if a != b {
                return;
            }
            (_, _, length) = (one.pop(), other.pop(), length.saturating_add(1));
        }
        let Some((context, _)) = self.finder.contexts[state.inside] else { return };
        let rest = self.finder.length(one).max(self.finder.length(other));
        let least = length.saturating_add(rest).saturating_add(context);
        if least < self.bound {
            self.queue.push(Reverse((least, Reverse(length), self.nodes.len())));
            self.nodes.push(Node { state: Rc::new(state), length, came_from });
        }
    }

    fn branch(&mut self, index: usize, state: &State) {
        let Finder { facts, height, .. } = self.finder;
        let [Some(one), Some(other)] = [0, 1].map(|side| state.sides[side].last().copied()) else {
            return self.leave(index, state);
        };
        if one == other {
            let mut matched = state.clone();
            matched.sides.iter_mut().for_each(|side| _ = side.pop());
            let length = self.nodes[index].length + self.finder.length(&[one]);
            self.add(matched, length, Some((index, Step::Match)));
            if self.depth == Depth::Quick {
                self.has_skipped = true;
                return;
            }
        }
        // Either side would do. This one may come to start as the other does.
        let rank = |symbol: Symbol| {
            symbol.nonterminal().map(|id| (facts.shortest.is_nullable(symbol), height[id]))
        };
        self.expand(index, state, usize::from(rank(other) > rank(one)));
    }

    fn expand(&mut self, index: usize, state: &State, side: usize) {
        let facts = self.finder.facts;
        let Some((&Symbol::Nonterminal(id), rest)) = state.sides[side].split_last() else { return };
        let wanted = self.finder.next_tokens(&state.sides[1 - side], state.inside);
        self.steps += facts.bnf.nonterminals[id].productions.len() / 8;
        for (id, production) in facts.bnf.productions_of(id) {
            if is_usable(facts, id) && facts.sets.predict[id].overlaps(&wanted) {
                let mut sides = [Vec::new(), Vec::new()];
                sides[side] = rest.iter().copied().chain(reversed(&production.items)).collect();
                sides[1 - side] = state.sides[1 - side].clone();
                let came_from = Some((index, Step::Expand(side, id)));
                self.add(State { sides, ..*state }, self.nodes[index].length, came_from);
            }
        }
    }

    fn leave(&mut self, index: usize, state: &State) {
        let facts @ Facts { bnf, sets, shortest, .. } = self.finder.facts;
        let [one, other] = &state.sides;
        let wanted =
            self.finder.next_tokens(if one.is_empty() { other } else { one }, state.inside);
        self.steps += bnf.nonterminals[state.inside].sites.len() / 4;
        for &site in &bnf.nonterminals[state.inside].sites {
            let inside = bnf.productions[site.production].owner;
            let next = sets.first_before(bnf.after(site), &sets.follow[inside], shortest);
            if !is_usable(facts, site.production) || !next.overlaps(&wanted) {
                continue;
            }
            let sides = [one, other]
                .map(|side| reversed(bnf.after(site)).chain(side.iter().copied()).collect());
            let before = shortest.length(bnf.before(site)).unwrap_or(u64::MAX);
            let length = self.nodes[index].length.saturating_add(before);
            self.add(State { inside, sides }, length, Some((index, Step::Leave(site))));
        }
    }

    /// The ambiguity that the steps to a node make, if a parser could read the text both ways.
    fn ambiguity(&mut self, index: usize) -> Option<Ambiguity> {
        let Finder { facts, contexts, feasibility, .. } = self.finder;
        let path = std::iter::successors(self.nodes[index].came_from, |&(parent, _)| {
            self.nodes[parent].came_from
        });
        let (mut calls, mut expansions) = (Vec::new(), self.pair.map(|id| vec![Some(id)]));
        for (_, step) in path.collect::<Vec<_>>().into_iter().rev() {
            match step {
                Step::Expand(side, production) => expansions[side].push(Some(production)),
                Step::Match => expansions.iter_mut().for_each(|side| side.push(None)),
                Step::Leave(site) => calls.push(site),
            }
        }
        let mut inside = self.nodes[index].state.inside;
        while let Some((_, Some(site))) = contexts[inside] {
            calls.push(site);
            inside = facts.bnf.productions[site.production].owner;
        }
        let [one, other] = expansions.map(|side| Recipe::new(*facts, &calls, side).derive(inside));
        self.steps += 20 + calls.len();
        let ((one, tokens), (other, _)) = (one?, other?);
        let derivations: [&Derivation; 2] = [&one, &other];
        let gaps = feasibility.gaps(derivations, &tokens, &mut self.steps)?;
        let trees = tree::draw(*facts, derivations, &tokens)?;
        let at = one.choice()?;
        Some(Ambiguity {
            productions: self.pair,
            calls,
            next: tokens.get(at).copied().unwrap_or(facts.grammar.eof),
            text: [0..at, at..tokens.len()].map(|range| gaps.text(facts.grammar, &tokens, range)),
            trees,
            length: tokens.len(),
        })
    }
}

/// Nothing is known about when a Rust guard holds.
fn is_usable(facts: Facts, id: ProductionId) -> bool {
    facts.sound[id] && !facts.bnf.productions[id].asks_rust()
}

fn reversed(items: &[Item]) -> impl Iterator<Item = Symbol> {
    items.iter().rev().map(|item| item.symbol)
}

/// Dijkstra's algorithm, from the entry points inwards.
fn contexts(facts: Facts) -> IdVec<NonterminalId, Option<(u64, Option<Site>)>> {
    let Facts { bnf, grammar, shortest, .. } = facts;
    let mut contexts = bnf.nonterminals.map(|_| None);
    let starts = grammar.starts.iter().map(|&rule| Reverse((0, rule.into(), None)));
    let mut queue: BinaryHeap<Reverse<(u64, NonterminalId, _)>> = starts.collect();
    while let Some(Reverse((length, id, site))) = queue.pop() {
        if contexts[id].is_some() {
            continue;
        }
        contexts[id] = Some((length, site));
        for (production, whole) in bnf.productions_of(id).filter(|&(id, _)| is_usable(facts, id)) {
            let all = shortest.length(&whole.items).unwrap_or(u64::MAX).saturating_add(length);
            for (index, item) in whole.items.iter().enumerate() {
                let own = shortest.symbol_length(item.symbol).unwrap_or(0);
                let around = if all == u64::MAX { all } else { all - own };
                let site = Some(Site { production, index });
                queue.extend(item.nonterminal().map(|callee| Reverse((around, callee, site))));
            }
        }
    }
    contexts
}
