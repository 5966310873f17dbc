//! FIRST, FOLLOW and PREDICT for k tokens.

use std::collections::BTreeSet;

use super::{Budget, Exhausted, Lookahead, Strings, Textbook};
use ll1_core::analysis::{Item, NonterminalId, ProductionId, Symbol, TokenSet};
use ll1_core::base::graph::Components;
use ll1_core::base::index::IdVec;

pub(crate) struct LookaheadSets {
    pub k: usize,
    pub first: IdVec<NonterminalId, Strings>,
    pub follow: IdVec<NonterminalId, Strings>,
    pub predict: IdVec<ProductionId, Strings>,
}

impl LookaheadSets {
    /// `k` is from 1 to [`Lookahead::CAPACITY`].
    pub fn new(book: &Textbook, k: usize, budget: &mut Budget) -> Result<Self, Exhausted> {
        if k == 1 {
            return Self::from_bits(book, budget);
        }
        let empty = book.bnf.nonterminals.map(|_| Strings::default());
        let predict = book.bnf.productions.map(|_| Strings::default());
        let mut sets = Self { k, first: empty.clone(), follow: empty, predict };
        let rank = Components::new(&book.calls()).of;
        sets.find_first(book, &rank, budget)?;
        sets.find_follow(book, &rank, budget)?;
        for (owner, productions) in book.productive.entries() {
            for &id in productions {
                let first = sets.first_of(book.items(id), budget)?;
                sets.predict[id] = first.then(&sets.follow[owner], k, budget)?;
            }
        }
        Ok(sets)
    }

    /// What to tell the user when the budget does not reach.
    pub fn too_large(k: usize) -> String {
        let advice = if k > 1 { "try a smaller -k" } else { "`ll1 check` needs no such sets" };
        format!(
            "the sets for k = {k} pass the budget of {} lookahead strings, so nothing was \
             established about them; {advice}",
            Budget::STRINGS
        )
    }

    /// FIRST of a sequence whose symbols all derive a sentence.
    pub fn first_of(&self, items: &[Item], budget: &mut Budget) -> Result<Strings, Exhausted> {
        let (mut open, mut done) = (Strings::only(Lookahead::EMPTY), Strings::default());
        for item in items {
            let next = match item.symbol {
                Symbol::Token(token) => &Strings::only(Lookahead::of(token)),
                Symbol::Nonterminal(id) => &self.first[id],
            };
            let (short, full) = open.then(next, self.k, budget)?.split(self.k);
            done.add(&full, budget)?;
            open = short;
            if open.is_empty() {
                break;
            }
        }
        done.add(&open, budget)?;
        Ok(done)
    }

    fn from_bits(book: &Textbook, budget: &mut Budget) -> Result<Self, Exhausted> {
        let bits = &book.one_token;
        let all = bits.first.iter().chain(bits.follow.iter()).chain(bits.predict.iter());
        budget.spend(all.map(TokenSet::len).sum())?;
        let first = bits.first.entries();
        Ok(Self {
            k: 1,
            first: first.map(|(id, set)| Strings::from_tokens(set, book.is_nullable(id))).collect(),
            follow: bits.follow.map(|set| Strings::from_tokens(set, false)),
            predict: bits.predict.map(|set| Strings::from_tokens(set, false)),
        })
    }

    /// Callees have the lower `rank` and come first, so only cycles are gone through again.
    fn find_first(
        &mut self,
        book: &Textbook,
        rank: &IdVec<NonterminalId, usize>,
        budget: &mut Budget,
    ) -> Result<(), Exhausted> {
        let mut users = book.bnf.nonterminals.map(|_| Vec::new());
        let mut work = BTreeSet::new();
        for (owner, productions) in book.productive.entries() {
            for &id in productions {
                work.insert((rank[owner], 0, id));
                book.bnf.productions[id].callees().for_each(|used| users[used].push((owner, id)));
            }
        }
        while let Some((_, round, id)) = work.pop_first() {
            let owner = book.bnf.productions[id].owner;
            let first = self.first_of(book.items(id), budget)?;
            if self.first[owner].add(&first, budget)?.is_empty() {
                continue;
            }
            budget.spend(users[owner].len())?;
            for &(user, production) in users[owner].iter().filter(|it| rank[it.0] == rank[owner]) {
                work.insert((rank[user], round + usize::from(production <= id), production));
            }
        }
        Ok(())
    }

    /// Passes on only what is new in a set, from callers to callees.
    fn find_follow(
        &mut self,
        book: &Textbook,
        rank: &IdVec<NonterminalId, usize>,
        budget: &mut Budget,
    ) -> Result<(), Exhausted> {
        let mut arrived = book.bnf.nonterminals.map(|_| Strings::default());
        let mut heirs = book.bnf.nonterminals.map(|_| Vec::new());
        for start in book.starts() {
            arrived[start] = Strings::only(Lookahead::of(book.grammar.eof));
        }
        for (_, production) in book.useful_productions() {
            for (index, item) in production.items.iter().enumerate() {
                let Some(callee) = item.nonterminal() else { continue };
                let rest = self.first_of(&production.items[index + 1..], budget)?;
                let (short, full) = rest.split(self.k);
                arrived[callee].add(&full, budget)?;
                heirs[production.owner].extend((!short.is_empty()).then_some((callee, short)));
            }
        }
        let mut work: BTreeSet<_> = rank.entries().map(|(id, &rank)| (rank, id)).collect();
        while let Some((_, id)) = work.pop_last() {
            let new = self.follow[id].add(&std::mem::take(&mut arrived[id]), budget)?;
            for (heir, between) in heirs[id].iter().filter(|_| !new.is_empty()) {
                arrived[*heir].add(&between.then(&new, self.k, budget)?, budget)?;
                work.insert((rank[*heir], *heir));
            }
        }
        Ok(())
    }
}
