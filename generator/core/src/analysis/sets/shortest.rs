//! The shortest sentence of each nonterminal, which also tells the nullable and the unproductive ones.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::analysis::bnf::{Bnf, Item, NonterminalId, Production, ProductionId, Symbol};
use crate::base::index::IdVec;
use crate::grammar::TokenId;

pub struct Shortest {
    /// The number of tokens and the production that gives it; `None` if there is no sentence.
    best: IdVec<NonterminalId, Option<(u64, ProductionId)>>,
}

impl Shortest {
    pub fn new(bnf: &Bnf) -> Self {
        Self::avoiding(bnf, &|_| false)
    }

    /// Takes an avoided production only where there is no other, by counting it as very long.
    /// This is Knuth's generalisation of Dijkstra's algorithm.
    pub fn avoiding(bnf: &Bnf, is_avoided: &dyn Fn(&Production) -> bool) -> Self {
        let penalty = |id: ProductionId| u64::from(is_avoided(&bnf.productions[id])) << 32;
        let mut shortest = Self { best: bnf.nonterminals.map(|_| None) };
        let mut waiting = bnf.productions.map(|production| production.callees().count());
        let mut users = bnf.nonterminals.map(|_| Vec::new());
        let mut ready = BinaryHeap::new();
        for (id, production) in bnf.productions.entries() {
            production.callees().for_each(|callee| users[callee].push(id));
            if waiting[id] == 0 {
                ready.push(Reverse((production.items.len() as u64 + penalty(id), id)));
            }
        }
        while let Some(Reverse((length, id))) = ready.pop() {
            let owner = bnf.productions[id].owner;
            if shortest.best[owner].is_some() {
                continue;
            }
            shortest.best[owner] = Some((length, id));
            for &user in &users[owner] {
                waiting[user] -= 1;
                if waiting[user] == 0 {
                    ready.extend(
                        shortest
                            .length(&bnf.productions[user].items)
                            .map(|length| Reverse((length.saturating_add(penalty(user)), user))),
                    );
                }
            }
        }
        shortest
    }

    /// The production that starts a shortest derivation.
    pub fn production(&self, id: NonterminalId) -> Option<ProductionId> {
        self.best[id].map(|(_, production)| production)
    }

    /// `None` if the items derive no sentence.
    pub fn length(&self, items: &[Item]) -> Option<u64> {
        items
            .iter()
            .try_fold(0_u64, |sum, item| Some(sum.saturating_add(self.symbol_length(item.symbol)?)))
    }

    /// Whether each production derives a sentence.
    pub fn productive(&self, bnf: &Bnf) -> IdVec<ProductionId, bool> {
        bnf.productions.map(|production| self.length(&production.items).is_some())
    }

    /// For each nonterminal, those of its productions that do.
    pub fn productive_choices(&self, bnf: &Bnf) -> IdVec<NonterminalId, Vec<ProductionId>> {
        let productive = self.productive(bnf);
        bnf.nonterminals
            .map(|it| it.productions.iter().copied().filter(|&id| productive[id]).collect())
    }

    pub fn symbol_length(&self, symbol: Symbol) -> Option<u64> {
        symbol.nonterminal().map_or(Some(1), |id| Some(self.best[id]?.0))
    }

    pub fn is_nullable(&self, symbol: Symbol) -> bool {
        matches!(symbol, Symbol::Nonterminal(id) if matches!(self.best[id], Some((0, _))))
    }

    pub fn all_nullable(&self, items: &[Item]) -> bool {
        items.iter().all(|item| self.is_nullable(item.symbol))
    }

    /// The items that a sentence of `items` can start in: up to the first that cannot be empty.
    pub fn leading<'i>(&self, items: &'i [Item]) -> &'i [Item] {
        let solid = items.iter().position(|item| !self.is_nullable(item.symbol));
        solid.map_or(items, |solid| &items[..=solid])
    }

    /// The nonterminals that a production may enter before it has taken a token.
    pub fn entered(&self, production: &Production) -> impl Iterator<Item = NonterminalId> {
        self.leading(&production.items)
            .iter()
            .filter_map(Item::nonterminal)
            .chain(production.predicate())
    }

    /// The tokens of a shortest sentence, lazily: it can be exponentially long.
    pub fn tokens<'s>(
        &'s self,
        bnf: &'s Bnf,
        items: &[Item],
        backwards: bool,
    ) -> impl Iterator<Item = TokenId> + use<'s> {
        let push = move |pending: &mut Vec<Symbol>, items: &[Item]| {
            let symbols =
                items.iter().map(|item| item.symbol).filter(|&symbol| !self.is_nullable(symbol));
            if backwards { pending.extend(symbols) } else { pending.extend(symbols.rev()) }
        };
        let mut pending = Vec::new();
        push(&mut pending, items);
        std::iter::from_fn(move || {
            loop {
                match pending.pop()? {
                    Symbol::Token(token) => return Some(token),
                    Symbol::Nonterminal(id) => {
                        push(&mut pending, &bnf.productions[self.production(id)?].items)
                    }
                }
            }
        })
    }
}
