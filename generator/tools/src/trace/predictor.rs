//! The moves of a textbook's LL(k) parser, on an input that may be known only up to some token.
//!
//! Where a choice needs a token that is not known, it stays open. So the same moves serve to parse,
//! and to learn whether some tokens can begin a sentence.

use super::run::{Stack, Stacks};
use crate::textbook::{Budget, Exhausted, Table, Textbook};
use ll1_core::analysis::{NonterminalId, ProductionId, Symbol};
use ll1_core::grammar::TokenId;

/// The known part of an input.
#[derive(Clone, Copy)]
pub(super) struct Prefix<'t> {
    pub before: &'t [TokenId],
    pub last: TokenId,
}

impl<'t> Prefix<'t> {
    /// Up to and including the token at `end`, or all of them if they are fewer.
    pub fn through(tokens: &'t [TokenId], end: usize) -> Self {
        let end = end.min(tokens.len() - 1);
        Self { before: &tokens[..end], last: tokens[end] }
    }
}

pub(super) struct Predictor<'p> {
    book: &'p Textbook<'p>,
    /// The strong LL(k) table of the grammar as written.
    table: &'p Table,
    pub stacks: Stacks<Symbol>,
    input: Prefix<'p>,
    /// The furthest position that has been looked at.
    pub horizon: usize,
    budget: Budget,
}

impl<'p> Predictor<'p> {
    pub fn new(book: &'p Textbook, table: &'p Table, input: Prefix<'p>) -> Self {
        let (stacks, budget) = (Stacks::new(), Budget::new(Budget::TRIAL_MOVES));
        Self { book, table, stacks, input, horizon: 0, budget }
    }

    /// Whether some series of moves from this configuration consumes all of `prefix`.
    pub fn can_consume(
        &mut self,
        stack: Stack,
        position: usize,
        prefix: Prefix<'p>,
    ) -> Result<bool, Exhausted> {
        let whole = std::mem::replace(&mut self.input, prefix);
        let outcome = self.explore(stack, position);
        self.input = whole;
        outcome
    }

    fn explore(&mut self, stack: Stack, position: usize) -> Result<bool, Exhausted> {
        let mut open = vec![(stack, position)];
        while let Some((stack, position)) = open.pop() {
            if position > self.input.before.len() {
                return Ok(true);
            }
            let Some((symbol, below)) = self.stacks.pop(stack) else { continue };
            match symbol {
                Symbol::Token(token) if self.peek(position) == Some(token) => {
                    open.push((below, position + 1))
                }
                Symbol::Token(_) => {}
                Symbol::Nonterminal(id) => {
                    for production in self.choose(id, position) {
                        open.push((self.expand(production, below)?, position));
                    }
                }
            }
        }
        Ok(false)
    }

    /// `None` past the known tokens. The end of input repeats, and so does text that is no token.
    pub fn peek(&mut self, position: usize) -> Option<TokenId> {
        let Prefix { before, last } = self.input;
        self.horizon = self.horizon.max(position);
        let is_known = position == before.len() || last >= self.book.grammar.eof;
        before.get(position).copied().or(is_known.then_some(last))
    }

    /// The stack with the symbols of `production` on top of `below`.
    pub fn expand(&mut self, production: ProductionId, below: Stack) -> Result<Stack, Exhausted> {
        let items = &self.book.bnf.productions[production].items;
        self.budget.spend(1 + items.len())?;
        Ok(items.iter().rev().fold(below, |stack, item| self.stacks.push(stack, item.symbol)))
    }

    /// The productions that may be the right one.
    pub fn choose(&mut self, id: NonterminalId, position: usize) -> Vec<ProductionId> {
        let mut tokens: Vec<_> =
            (position..position + self.table.k).map_while(|at| self.peek(at)).collect();
        if let Some(end) = tokens.iter().position(|&token| token == self.book.grammar.eof) {
            tokens.truncate(end + 1);
        }
        self.table.rows[id].starting_with(tokens.into_iter().collect())
    }
}
