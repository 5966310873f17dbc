//! Turns the moves of a successful search into a whole sentence and its two trees.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::textbook::{Budget, Exhausted, Textbook, symbols};
use ll1_core::analysis::{NonterminalId, ProductionId, Site, Symbol};
use ll1_core::base::index::IdVec;
use ll1_core::grammar::TokenId;

/// A step of two derivations of one text.
#[derive(Clone, Copy)]
pub(super) enum Move {
    /// They take different productions. This is the first move.
    Part([ProductionId; 2]),
    /// One of them expands its leftmost symbol.
    Expand { side: usize, production: ProductionId },
    /// Both derive the same from their leftmost symbol.
    Pass(Symbol),
    /// What they derive becomes a part of its caller.
    Climb(Site),
}

pub(super) struct Ambiguity {
    /// The productions of each tree, in the order of its leftmost derivation.
    trees: [Vec<ProductionId>; 2],
    /// The two trees are alike outside this nonterminal.
    pub root: NonterminalId,
}

/// A node of a tree.
pub(super) struct Branch {
    /// `None` for ε.
    pub symbol: Option<Symbol>,
    pub depth: usize,
    pub is_last_child: bool,
}

impl Ambiguity {
    /// The `pending` symbols of both sides have the same shortest text.
    pub fn new(
        book: &Textbook,
        surroundings: &Surroundings,
        moves: &[Move],
        pending: &[Vec<Symbol>; 2],
        root: NonterminalId,
    ) -> Result<Self, Exhausted> {
        let outer = surroundings.sites(book, root);
        let climbs = moves.iter().filter_map(|&step| match step {
            Move::Climb(site) => Some(site),
            _ => None,
        });
        let callers: Vec<Site> = climbs.chain(outer.iter().copied()).collect();
        let tree = |own: usize| {
            let mut tree =
                Tree { book, productions: Vec::new(), budget: Budget::new(Budget::TREE_NODES) };
            for &site in callers.iter().rev() {
                tree.productions.push(site.production);
                tree.derive(symbols(book.bnf.before(site)))?;
            }
            for &step in moves {
                match step {
                    Move::Part(productions) => tree.productions.push(productions[own]),
                    Move::Expand { side, production } if side == own => {
                        tree.productions.push(production)
                    }
                    Move::Pass(symbol) => tree.derive([symbol])?,
                    Move::Expand { .. } | Move::Climb(_) => {}
                }
            }
            tree.derive(pending[own].iter().copied())?;
            tree.derive(outer.iter().flat_map(|&site| symbols(book.bnf.after(site))))?;
            Ok(tree.productions)
        };
        Ok(Self { trees: [tree(0)?, tree(1)?], root })
    }

    pub fn sentence(&self, book: &Textbook) -> Vec<TokenId> {
        let [tree, _] = self.branches(book);
        tree.iter().filter_map(|branch| branch.symbol?.token()).collect()
    }

    /// The nodes of each tree, parents first.
    pub fn branches(&self, book: &Textbook) -> [Vec<Branch>; 2] {
        self.trees.each_ref().map(|tree| {
            let start = Symbol::Nonterminal(book.bnf.productions[tree[0]].owner);
            let mut open = vec![Branch { symbol: Some(start), depth: 0, is_last_child: true }];
            let (mut productions, mut branches) = (tree.iter(), Vec::new());
            while let Some(branch) = open.pop() {
                let inner = branch.symbol.and_then(Symbol::nonterminal);
                if let Some(&production) = inner.and_then(|_| productions.next()) {
                    let items = book.items(production);
                    let children = symbols(items).map(Some).chain(items.is_empty().then_some(None));
                    open.extend(children.rev().enumerate().map(|(place, symbol)| Branch {
                        symbol,
                        depth: branch.depth + 1,
                        is_last_child: place == 0,
                    }));
                }
                branches.push(branch);
            }
            branches
        })
    }
}

struct Tree<'t> {
    book: &'t Textbook<'t>,
    productions: Vec<ProductionId>,
    budget: Budget,
}

impl Tree<'_> {
    /// Adds a shortest derivation of the symbols.
    fn derive(&mut self, sequence: impl IntoIterator<Item = Symbol>) -> Result<(), Exhausted> {
        let mut open = Vec::from_iter(sequence);
        open.reverse();
        while let Some(symbol) = open.pop() {
            self.budget.spend(1)?;
            if let Some(id) = symbol.nonterminal().and_then(|id| self.book.shortest.production(id))
            {
                self.productions.push(id);
                open.extend(symbols(self.book.items(id)).rev());
            }
        }
        Ok(())
    }
}

/// For each nonterminal, the fewest tokens that make a sentence around it, and the call to use.
pub(super) struct Surroundings(IdVec<NonterminalId, Option<(u64, Option<Site>)>>);

impl Surroundings {
    /// Dijkstra's algorithm, from the entry points.
    pub fn new(book: &Textbook) -> Self {
        let mut best = book.bnf.nonterminals.map(|_| None);
        let mut queue: BinaryHeap<_> = book.starts().map(|id| Reverse((0_u64, id, None))).collect();
        while let Some(Reverse((length, id, call))) = queue.pop() {
            if best[id].is_some() {
                continue;
            }
            best[id] = Some((length, call));
            for &production in &book.productive[id] {
                let whole = book.shortest_length(symbols(book.items(production)));
                for (index, item) in book.items(production).iter().enumerate() {
                    let around = length.saturating_add(whole - book.shortest_length([item.symbol]));
                    let call = Some(Site { production, index });
                    queue.extend(item.nonterminal().map(|callee| Reverse((around, callee, call))));
                }
            }
        }
        Self(best)
    }

    pub fn length(&self, id: NonterminalId) -> u64 {
        self.0[id].map_or(u64::MAX, |(length, _)| length)
    }

    /// The calls from `id` up to an entry point.
    fn sites(&self, book: &Textbook, id: NonterminalId) -> Vec<Site> {
        let call = |id: NonterminalId| self.0[id]?.1;
        std::iter::successors(call(id), |site| call(book.bnf.productions[site.production].owner))
            .collect()
    }
}
