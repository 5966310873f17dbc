//! FIRST, FOLLOW and PREDICT.

pub mod matcher;
pub mod shortest;

use crate::analysis::bnf::{Bnf, Item, Kind, NonterminalId, ProductionId, Symbol};
use crate::analysis::token_set::TokenSet;
use crate::base::graph::{Components, Graph, reachable};
use crate::base::index::IdVec;
use crate::base::sorted::SortedMap;
use crate::grammar::{Grammar, TokenId};
use shortest::Shortest;

type PerNonterminal = IdVec<NonterminalId, TokenSet>;

pub struct Sets {
    pub first: PerNonterminal,
    pub follow: PerNonterminal,
    pub predict: IdVec<ProductionId, TokenSet>,
    pub nullable: IdVec<ProductionId, bool>,
    /// Whether a syntactic guard can end with the nonterminal. Any token can follow it there, but
    /// FOLLOW has only the end of input for that: the guard takes all that it can, with no conflict.
    pub ends_guard: IdVec<NonterminalId, bool>,
    soft_keywords: SortedMap<TokenId, TokenSet>,
}

impl Sets {
    /// Only the `sound` productions of reachable rules add to FOLLOW.
    pub fn new(
        grammar: &Grammar,
        bnf: &Bnf,
        shortest: &Shortest,
        sound: &IdVec<ProductionId, bool>,
    ) -> Self {
        let mut sets = Self {
            first: first(bnf, shortest),
            follow: IdVec::default(),
            predict: IdVec::default(),
            nullable: bnf.productions.map(|production| shortest.all_nullable(&production.items)),
            ends_guard: ends_guard(bnf, shortest),
            soft_keywords: bnf.soft_keywords.clone(),
        };
        sets.follow = follow(grammar, bnf, shortest, &sets, sound);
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
        shortest.leading(items).iter().for_each(|item| self.add_first(&mut set, item.symbol));
        set
    }

    pub fn add_first(&self, set: &mut TokenSet, symbol: Symbol) {
        match symbol {
            Symbol::Token(token) => add_token(set, token, &self.soft_keywords),
            Symbol::Nonterminal(id) => _ = set.add(&self.first[id]),
        }
    }

    /// The tokens on which a guard has a say in the nonterminal's choice.
    pub fn guarded(&self, bnf: &Bnf, id: NonterminalId) -> TokenSet {
        let mut tokens = TokenSet::default();
        for (id, _) in bnf.productions_of(id).filter(|(_, production)| production.is_guarded()) {
            tokens.add(&self.predict[id]);
        }
        tokens
    }
}

/// Adds the token, and the soft keywords that can stand for it.
fn add_token(set: &mut TokenSet, token: TokenId, soft_keywords: &SortedMap<TokenId, TokenSet>) {
    set.insert(token);
    if let Some(keywords) = soft_keywords.get(&token) {
        set.add(keywords);
    }
}

fn ends_guard(bnf: &Bnf, shortest: &Shortest) -> IdVec<NonterminalId, bool> {
    let mut last = bnf.nonterminals.map(|_| Vec::new());
    for production in bnf.productions.iter() {
        let solid = production.items.iter().rposition(|item| !shortest.is_nullable(item.symbol));
        let trailing = &production.items[solid.unwrap_or(0)..];
        last[production.owner].extend(trailing.iter().filter_map(Item::nonterminal));
    }
    let is_guard = |&id: &NonterminalId| {
        bnf.nonterminals[id].kind == Kind::Predicate && bnf.nonterminals[id].is_reachable
    };
    reachable(&last, bnf.nonterminals.ids().filter(is_guard))
}

fn first(bnf: &Bnf, shortest: &Shortest) -> PerNonterminal {
    let mut own = bnf.nonterminals.map(|_| TokenSet::default());
    let mut includes = bnf.nonterminals.map(|_| Vec::new());
    for production in bnf.productions.iter() {
        for item in shortest.leading(&production.items) {
            match item.symbol {
                Symbol::Token(token) => {
                    add_token(&mut own[production.owner], token, &bnf.soft_keywords)
                }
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
    sets: &Sets,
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
            sets.add_first(&mut next, item.symbol);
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
