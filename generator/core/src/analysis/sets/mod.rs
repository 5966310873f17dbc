//! FIRST, FOLLOW and PREDICT.

pub mod matcher;
pub mod shortest;
pub mod token_set;

use crate::analysis::bnf::{Bnf, Item, NonterminalId, ProductionId, Symbol};
use crate::base::graph::{Components, Graph};
use crate::base::index::IdVec;
use crate::grammar::Grammar;
use shortest::Shortest;
use token_set::TokenSet;

type PerNonterminal = IdVec<NonterminalId, TokenSet>;

pub struct Sets {
    pub first: PerNonterminal,
    pub follow: PerNonterminal,
    pub predict: IdVec<ProductionId, TokenSet>,
    pub nullable: IdVec<ProductionId, bool>,
}

impl Sets {
    /// Only the `sound` productions of reachable rules add to FOLLOW.
    pub fn new(
        grammar: &Grammar,
        bnf: &Bnf,
        shortest: &Shortest,
        sound: &IdVec<ProductionId, bool>,
    ) -> Self {
        let first = first(bnf, shortest);
        let follow = follow(grammar, bnf, shortest, &first, sound);
        let nullable = bnf.productions.map(|production| shortest.all_nullable(&production.items));
        let mut sets = Self { first, follow, predict: IdVec::default(), nullable };
        for production in bnf.productions.iter() {
            let follow = &sets.follow[production.owner];
            let predict = sets.first_before(&production.items, follow, shortest);
            sets.predict.push(predict);
        }
        sets
    }

    /// The tokens that can come first in `items` followed by one of `after`.
    pub fn first_before(&self, items: &[Item], after: &TokenSet, shortest: &Shortest) -> TokenSet {
        let mut tokens = self.first_of(items, shortest);
        if shortest.all_nullable(items) {
            tokens.add(after);
        }
        tokens
    }

    pub fn first_of(&self, items: &[Item], shortest: &Shortest) -> TokenSet {
        let mut set = TokenSet::default();
        shortest.leading(items).iter().for_each(|item| add_first(&mut set, item, &self.first));
        set
    }
}

fn add_first(set: &mut TokenSet, item: &Item, first: &PerNonterminal) {
    match item.symbol {
        Symbol::Token(token) => set.insert(token),
        Symbol::Nonterminal(id) => _ = set.add(&first[id]),
    }
}

fn first(bnf: &Bnf, shortest: &Shortest) -> PerNonterminal {
    let mut own = bnf.nonterminals.map(|_| TokenSet::default());
    let mut includes = bnf.nonterminals.map(|_| Vec::new());
    for production in bnf.productions.iter() {
        for item in shortest.leading(&production.items) {
            match item.symbol {
                Symbol::Token(token) => own[production.owner].insert(token),
                Symbol::Nonterminal(id) => includes[production.owner].push(id),
            }
        }
    }
    close(own, &includes)
}

fn follow(
    grammar: &Grammar,
    bnf: &Bnf,
    shortest: &Shortest,
    first: &PerNonterminal,
    sound: &IdVec<ProductionId, bool>,
) -> PerNonterminal {
    let mut own = bnf.nonterminals.map(|nonterminal| {
        nonterminal.is_root.then_some(grammar.eof).into_iter().collect::<TokenSet>()
    });
    let mut includes = bnf.nonterminals.map(|_| Vec::new());
    for (id, production) in bnf.productions.entries() {
        if !sound[id] || !bnf.owner(id).is_reachable {
            continue;
        }
        let (mut next, mut at_end) = (TokenSet::default(), true);
        for item in production.items.iter().rev() {
            if let Symbol::Nonterminal(callee) = item.symbol {
                own[callee].add(&next);
                includes[callee].extend(at_end.then_some(production.owner));
            }
            if !shortest.is_nullable(item.symbol) {
                (next, at_end) = (TokenSet::default(), false);
            }
            add_first(&mut next, item, first);
        }
    }
    close(own, &includes)
}

/// Adds to each set all those that it includes. On a cycle they all come out the same.
fn close(mut sets: PerNonterminal, includes: &Graph<NonterminalId>) -> PerNonterminal {
    for members in Components::new(includes).members {
        let mut union = TokenSet::default();
        for &member in &members {
            for &source in includes[member].iter().chain([&member]) {
                union.add(&sets[source]);
            }
        }
        members.iter().for_each(|&member| sets[member] = union.clone());
    }
    sets
}
