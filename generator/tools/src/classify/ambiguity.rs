//! The search for a sentence with two trees.
//!
//! Two leftmost derivations of one sentence part where a nonterminal takes two productions. From
//! each such place, the search expands both sides until they have derived the same text, and adds
//! a caller's context only when a side runs out. A symbol that heads both sides can be passed over
//! whole, so the size of the rest of the grammar matters little.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};
use std::rc::Rc;

use super::witness::{Ambiguity, Move, Surroundings};
use crate::textbook::{Budget, Exhausted, Textbook, pairs, symbols};
use ll1_core::analysis::{NonterminalId, ProductionId, Symbol, TokenSet};
use ll1_core::base::graph::Components;
use ll1_core::base::index::IdVec;

/// What the search may go on to spend on a shorter sentence, once it has one.
const STEPS_FOR_A_SHORTER_ONE: usize = Budget::AMBIGUITY_STEPS / 20;
/// How many choices are worth making to bring the sides one symbol closer.
const EFFORT_PER_SYMBOL: u64 = 4;

/// `None` if every possibility was ruled out, which proves the grammar unambiguous.
pub(super) fn search(book: &Textbook) -> Result<Option<Ambiguity>, Exhausted> {
    let mut search = Search {
        book,
        surroundings: Surroundings::new(book),
        rank: Components::new(&book.left_corners()).of,
        budget: Budget::new(Budget::AMBIGUITY_STEPS),
        nodes: Vec::new(),
        queue: BinaryHeap::new(),
        seen: HashMap::new(),
        best: None,
    };
    let outcome = search.run();
    let Some((_, last)) = search.best else { return outcome.map(|()| None) };
    let path =
        std::iter::successors(Some(&search.nodes[last]), |node| Some(&search.nodes[node.parent?]));
    let mut moves: Vec<Move> = path.map(|node| node.last_move).collect();
    moves.reverse();
    let Sides { pending, root } = &*search.nodes[last].sides;
    Ambiguity::new(book, &search.surroundings, &moves, pending, *root).map(Some)
}

/// Two partial derivations that have given the same text so far.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Sides {
    /// What each has yet to derive, from left to right.
    pending: [Vec<Symbol>; 2],
    /// The nonterminal that both derive.
    root: NonterminalId,
}

struct Node {
    sides: Rc<Sides>,
    parent: Option<usize>,
    last_move: Move,
    /// The length of the common text.
    derived: u64,
    /// How many choices led here. Passing over a symbol is free.
    effort: u64,
}

struct Search<'s> {
    book: &'s Textbook<'s>,
    surroundings: Surroundings,
    /// A nonterminal ranks above those that it starts with.
    rank: IdVec<NonterminalId, usize>,
    budget: Budget,
    nodes: Vec<Node>,
    /// First the sides that are nearly alike and took little effort, then the shorter sentence.
    queue: BinaryHeap<Reverse<(u64, u64, usize)>>,
    /// The shortest common text with which the sides were reached.
    seen: HashMap<Rc<Sides>, u64>,
    /// The length of the shortest sentence found, and its node.
    best: Option<(u64, usize)>,
}

impl Search<'_> {
    fn run(&mut self) -> Result<(), Exhausted> {
        let book = self.book;
        for &root in book.order.iter().filter(|&&id| book.useful[id]) {
            for productions in pairs(&contested(book, root)) {
                let pending = productions.map(|id| symbols(book.items(id)).collect());
                self.add(None, Move::Part(productions), Sides { pending, root }, 0, 0)?;
            }
        }
        while let Some(Reverse((_, length, node))) = self.queue.pop() {
            if self.could_improve(length) {
                self.go_on(node)?;
            }
        }
        Ok(())
    }

    fn could_improve(&self, length: u64) -> bool {
        self.best.is_none_or(|(best, _)| length < best)
    }

    fn go_on(&mut self, node: usize) -> Result<(), Exhausted> {
        let sides = Rc::clone(&self.nodes[node].sides);
        let (Some(&one), Some(&other)) = (sides.pending[0].first(), sides.pending[1].first())
        else {
            return self.climb(node, &sides);
        };
        if one == other {
            let pending = sides.pending.each_ref().map(|side| side[1..].to_vec());
            let length = self.book.shortest_length([one]);
            self.add(Some(node), Move::Pass(one), Sides { pending, ..*sides }, length, 0)?;
        }
        // Expanding the higher head may bring the other one to light.
        let rank = |symbol: Symbol| symbol.nonterminal().map(|id| self.rank[id]);
        let side = usize::from(rank(other) > rank(one));
        let Some(head) = sides.pending[side][0].nonterminal() else { return Ok(()) };
        let effort = if one == other { 3 } else { 1 };
        for &production in &self.book.productive[head] {
            let mut next = (*sides).clone();
            next.pending[side].splice(..1, symbols(self.book.items(production)));
            self.add(Some(node), Move::Expand { side, production }, next, 0, effort)?;
        }
        Ok(())
    }

    fn climb(&mut self, node: usize, sides: &Sides) -> Result<(), Exhausted> {
        let Textbook { bnf, sites, .. } = self.book;
        for &site in &sites[sides.root] {
            let mut next = Sides { root: bnf.productions[site.production].owner, ..sides.clone() };
            next.pending.iter_mut().for_each(|side| side.extend(symbols(bnf.after(site))));
            let length = self.book.shortest_length(symbols(bnf.before(site)));
            self.add(Some(node), Move::Climb(site), next, length, 1)?;
        }
        Ok(())
    }

    fn add(
        &mut self,
        parent: Option<usize>,
        last_move: Move,
        sides: Sides,
        derived: u64,
        effort: u64,
    ) -> Result<(), Exhausted> {
        let (book, [one, other]) = (self.book, &sides.pending);
        self.budget.spend(1 + (one.len() + other.len()) / 8)?;
        let follow = &book.one_token.follow[sides.root];
        let next = |side: &[Symbol]| book.next_tokens(side.iter().copied(), follow);
        if next(one).and(&next(other)).is_empty() {
            return Ok(());
        }
        let before = parent.map(|parent| &self.nodes[parent]);
        let derived = derived.saturating_add(before.map_or(0, |node| node.derived));
        let effort = effort + before.map_or(0, |node| node.effort);
        let [ones, others] = [one, other].map(|side| book.shortest_length(side.iter().copied()));
        let length = derived.saturating_add(ones.max(others));
        let length = length.saturating_add(self.surroundings.length(sides.root));
        if !self.could_improve(length) || self.seen.get(&sides).is_some_and(|&seen| seen <= derived)
        {
            return Ok(());
        }
        if one == other || ones.max(others) == 0 {
            self.best = Some((length, self.nodes.len()));
            self.budget.lower_to(STEPS_FOR_A_SHORTER_ONE);
        } else {
            let distance = distance(one, other).saturating_add(ones.abs_diff(others));
            let priority = distance.saturating_mul(EFFORT_PER_SYMBOL).saturating_add(effort);
            self.queue.push(Reverse((priority, length, self.nodes.len())));
        }
        let sides = Rc::new(sides);
        self.seen.insert(Rc::clone(&sides), derived);
        self.nodes.push(Node { sides, parent, last_move, derived, effort });
        Ok(())
    }
}

/// The productions that one token does not tell from all the others. Only they can part.
fn contested(book: &Textbook, id: NonterminalId) -> Vec<ProductionId> {
    let (productions, predict) = (&book.productive[id], &book.one_token.predict);
    let shared = TokenSet::shared(productions.iter().map(|&id| &predict[id]));
    productions.iter().copied().filter(|&id| !shared.and(&predict[id]).is_empty()).collect()
}

/// A symbol that both start or end with counts once, and any other twice.
fn distance(one: &[Symbol], other: &[Symbol]) -> u64 {
    let start = one.iter().zip(other).take_while(|(a, b)| a == b).count();
    let ends = one[start..].iter().rev().zip(other[start..].iter().rev());
    let shared = start + ends.take_while(|(a, b)| a == b).count();
    (shared + 2 * (one.len() + other.len() - 2 * shared)) as u64
}
