//! How far a few given tokens reach into the grammar. Every question about lookahead comes here.

use crate::analysis::Facts;
use crate::analysis::bnf::{Item, Kind, NonterminalId, Symbol};
use crate::analysis::token_set::TokenSet;
use crate::base::sorted::{SortedMap, SortedSet};
use crate::grammar::TokenId;

/// A set of positions in the tokens at hand, one bit each.
pub(in crate::analysis) type Positions = u16;

/// The start of the tokens.
pub(in crate::analysis) const START: Positions = 1;

pub(in crate::analysis) fn each(positions: Positions) -> impl Iterator<Item = usize> {
    (0..(Positions::BITS - positions.leading_zeros()) as usize)
        .filter(move |position| positions >> position & 1 == 1)
}

#[derive(Clone, Default)]
pub(in crate::analysis) struct Reach {
    /// Where a whole sentence of the items can end.
    pub ends: Positions,
    /// The tokens that can come inside the items once all the given tokens are used up.
    pub next: TokenSet,
}

impl Reach {
    fn add(&mut self, other: &Self) {
        self.ends |= other.ends;
        self.next.add(&other.next);
    }
}

pub(in crate::analysis) struct Matcher<'m> {
    facts: Facts<'m>,
    tokens: &'m [TokenId],
    /// The positions at which a soft keyword may not stand for a name.
    pub keywords: Positions,
    known: SortedMap<(NonterminalId, usize), Reach>,
    /// The work done so far, for the caller's budget.
    pub steps: usize,
}

impl<'m> Matcher<'m> {
    pub fn new(facts: Facts<'m>, tokens: &'m [TokenId]) -> Self {
        Self { facts, tokens, keywords: 0, known: SortedMap::new(), steps: 0 }
    }

    pub fn through(&mut self, items: &[Item], from: Positions) -> Reach {
        let mut reach = Reach { ends: from, next: TokenSet::default() };
        for item in items {
            if reach.ends == 0 {
                break;
            }
            for position in each(std::mem::take(&mut reach.ends)) {
                self.steps += 1;
                match (item.symbol, self.tokens.get(position)) {
                    (Symbol::Token(_), None) => {
                        self.facts.sets.add_first(&mut reach.next, item.symbol)
                    }
                    (Symbol::Token(token), Some(&given)) => {
                        let is_soft = self.keywords >> position & 1 == 0;
                        let fits =
                            token == given || is_soft && self.facts.bnf.matches(token, given);
                        reach.ends |= Positions::from(fits) << (position + 1);
                    }
                    (Symbol::Nonterminal(id), _) => self.nonterminal(id, position, &mut reach),
                }
            }
        }
        reach
    }

    fn nonterminal(&mut self, id: NonterminalId, position: usize, reach: &mut Reach) {
        let Facts { bnf, sets, shortest, sound, .. } = self.facts;
        reach.ends |= Positions::from(shortest.is_nullable(Symbol::Nonterminal(id))) << position;
        let Some(&token) = self.tokens.get(position) else {
            reach.next.add(&sets.first[id]);
            return;
        };
        if !sets.first[id].contains(token) {
            return;
        }
        if !self.known.contains_key(&(id, position)) {
            let mut found = Reach::default();
            for (_, production) in bnf.productions_of(id).filter(|&(id, _)| sound[id]) {
                found.add(&self.through(&production.items, START << position));
            }
            self.known.insert((id, position), found);
        }
        reach.add(&self.known[&(id, position)]);
    }

    /// The tokens that can come after the given ones, when these start in `items` at the end of
    /// `owner`, whoever called it.
    pub fn next_anywhere(&mut self, items: &[Item], owner: NonterminalId) -> TokenSet {
        let (facts, length) = (self.facts, self.tokens.len());
        let mut next = TokenSet::default();
        let inside = self.climb(items, owner, |id, position| {
            if position == length {
                next.add(&facts.sets.follow[id]);
            }
            position < length
        });
        next.add(&inside);
        next
    }

    /// The same, but only as far as the end of the rule that `owner` is a part of.
    pub fn until_end_of_rule(&mut self, items: &[Item], owner: NonterminalId) -> Reach {
        let (facts, length) = (self.facts, self.tokens.len());
        let (mut ends, mut ends_predicate) = (0, false);
        let mut next = self.climb(items, owner, |id, position| {
            let kind = facts.bnf.nonterminals[id].kind;
            ends |= Positions::from(kind == Kind::Rule) << position;
            ends_predicate |= kind == Kind::Predicate && position == length;
            kind != Kind::Rule
        });
        if ends_predicate {
            next.insert(facts.grammar.eof);
        }
        Reach { ends, next }
    }

    /// Goes on after each use of each nonterminal that ends, for as long as `go_on` says so.
    fn climb(
        &mut self,
        items: &[Item],
        owner: NonterminalId,
        mut go_on: impl FnMut(NonterminalId, usize) -> bool,
    ) -> TokenSet {
        let Facts { bnf, sound, .. } = self.facts;
        let Reach { ends, mut next } = self.through(items, START);
        let mut work: Vec<_> = each(ends).map(|position| (owner, position)).collect();
        let mut seen = SortedSet::new();
        while let Some((id, position)) = work.pop() {
            if !seen.insert((id, position)) || !go_on(id, position) {
                continue;
            }
            for &site in bnf.nonterminals[id].sites.iter().filter(|site| sound[site.production]) {
                self.steps += 1;
                let reach = self.through(bnf.after(site), START << position);
                next.add(&reach.next);
                work.extend(
                    each(reach.ends).map(|end| (bnf.productions[site.production].owner, end)),
                );
            }
        }
        next
    }
}
