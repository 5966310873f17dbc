//! Whether k tokens make every choice: by themselves, or once the parser's stack is known.

use std::collections::BTreeSet;

use super::{Budget, Exhausted, Lookahead, LookaheadSets, Table, Textbook};
use ll1_core::analysis::{Item, NonterminalId, ProductionId, Symbol};
use ll1_core::grammar::TokenId;

/// Two productions that the same tokens select.
#[derive(Clone, Copy)]
pub(crate) struct Clash {
    lookahead: Lookahead,
    productions: [ProductionId; 2],
}

/// What k tokens do for a grammar.
pub(crate) struct LlTest {
    pub table: Table,
    /// Why it is not strong LL(k).
    pub strong_clash: Option<Clash>,
    /// Why it is not LL(k).
    pub clash: Option<Clash>,
}

impl LlTest {
    /// The answer says nothing about a grammar with left recursion, which is never LL(k).
    pub fn new(book: &Textbook, k: usize) -> Result<Self, Exhausted> {
        let budget = &mut Budget::new(Budget::STRINGS);
        let sets = LookaheadSets::new(book, k, budget)?;
        let table = Table::new(book, &sets);
        let strong_clash = clashes(book, &table).next();
        let mut clash = None;
        for candidate in clashes(book, &table) {
            let tokens = candidate.lookahead.tokens().collect();
            if (Reader { book, sets: &sets, tokens }).share_a_context(candidate, budget)? {
                clash = Some(candidate);
                break;
            }
        }
        Ok(Self { table, strong_clash, clash })
    }
}

impl Clash {
    pub fn describe(self, book: &Textbook) -> String {
        let [one, other] = self.productions.map(|id| book.production_text(id));
        format!("on `{}`, both `{one}` and `{other}` fit", book.names.lookahead(self.lookahead))
    }
}

fn clashes(book: &Textbook, table: &Table) -> impl Iterator<Item = Clash> {
    let rows = book.order.iter().filter(|&&id| book.useful[id]).map(|&id| &table.rows[id]);
    rows.flat_map(|row| row.conflicts()).flat_map(|(lookahead, cell)| {
        pairs(cell).map(move |productions| Clash { lookahead, productions })
    })
}

/// Each two of the items, in their order.
pub(crate) fn pairs<T: Copy>(items: &[T]) -> impl Iterator<Item = [T; 2]> {
    let rests = items.iter().enumerate().map(|(index, &one)| (one, &items[index + 1..]));
    rests.flat_map(|(one, rest)| rest.iter().map(move |&other| [one, other]))
}

/// Reads one lookahead string against parts of the grammar.
struct Reader<'r> {
    book: &'r Textbook<'r>,
    sets: &'r LookaheadSets,
    tokens: Vec<TokenId>,
}

impl Reader<'_> {
    /// Whether one stack lets both productions read all the tokens.
    ///
    /// The two climb through the same callers, each at its own position in the tokens. That takes
    /// polynomial time, whereas the contexts of a nonterminal can be exponentially many.
    fn share_a_context(&self, clash: Clash, budget: &mut Budget) -> Result<bool, Exhausted> {
        let Textbook { bnf, grammar, sites, .. } = self.book;
        let owner = bnf.productions[clash.productions[0]].owner;
        let mut work =
            self.onward(owner, clash.productions.map(|id| (self.book.items(id), 0)), budget)?;
        let mut seen = BTreeSet::new();
        while let Some((id, positions)) = work.pop() {
            let is_met = |&position: &usize| match self.tokens[position..] {
                [] => true,
                [last] => last == grammar.eof && bnf.nonterminals[id].is_root,
                _ => false,
            };
            if positions.iter().all(is_met) {
                return Ok(true);
            }
            if seen.insert((id, positions)) {
                for &site in &sites[id] {
                    let rests = positions.map(|position| (bnf.after(site), position));
                    work.extend(self.onward(
                        bnf.productions[site.production].owner,
                        rests,
                        budget,
                    )?);
                }
            }
        }
        Ok(false)
    }

    /// Where the two can be once each has read its items, and `owner` ends.
    fn onward(
        &self,
        owner: NonterminalId,
        [one, other]: [(&[Item], usize); 2],
        budget: &mut Budget,
    ) -> Result<Vec<(NonterminalId, [usize; 2])>, Exhausted> {
        budget.spend(1 + one.0.len() + other.0.len())?;
        let (ones, others) = (self.ends(one.0, one.1), self.ends(other.0, other.1));
        Ok(ones.iter().flat_map(|&i| others.iter().map(move |&j| (owner, [i, j]))).collect())
    }

    /// The positions that `items` can end at. Whatever runs past the tokens ends at the last one.
    fn ends(&self, items: &[Item], start: usize) -> Vec<usize> {
        items.iter().fold(vec![start], |starts, item| {
            let is_reached = |&end: &usize| {
                starts.iter().any(|&start| start <= end && self.spans(item.symbol, start, end))
            };
            (0..=self.tokens.len()).filter(is_reached).collect()
        })
    }

    fn spans(&self, symbol: Symbol, start: usize, end: usize) -> bool {
        let part = &self.tokens[start..end];
        let string = Lookahead::from_iter(part.iter().copied());
        match symbol {
            _ if start == self.tokens.len() => true,
            Symbol::Token(token) => part == [token],
            Symbol::Nonterminal(id) if end == self.tokens.len() => {
                self.sets.first[id].has_prefix(string)
            }
            Symbol::Nonterminal(id) => self.sets.first[id].binary_search(&string).is_ok(),
        }
    }
}
