//! Runs a textbook's LL(k) parser, and finds the exact error where it stops.

use super::predictor::{Predictor, Prefix};
use super::run::{Action, Ending, Entry, Run, Stack, Step};
use crate::textbook::{Budget, Exhausted, Table, Textbook};
use ll1_core::analysis::{NonterminalId, ProductionId, Symbol, TokenSet};
use ll1_core::grammar::TokenId;

pub(super) fn run(
    book: &Textbook,
    table: &Table,
    start: NonterminalId,
    tokens: &[TokenId],
) -> Result<Run, Exhausted> {
    let predictor = Predictor::new(book, table, Prefix::through(tokens, usize::MAX));
    let mut parser =
        Parser { book, table, tokens, predictor, steps: Vec::new(), horizons: Vec::new() };
    let ending = parser.parse(start)?;
    let stacks = parser.predictor.stacks.map(|symbol| Entry { symbol, state: None });
    Ok(Run { stacks, steps: parser.steps, ending })
}

struct Parser<'p> {
    book: &'p Textbook<'p>,
    table: &'p Table,
    tokens: &'p [TokenId],
    predictor: Predictor<'p>,
    steps: Vec<Step>,
    /// For each step, the furthest position looked at up to and including it.
    horizons: Vec<usize>,
}

enum Move {
    To(Action, Stack),
    Accept,
    Stuck,
}

impl Parser<'_> {
    fn parse(&mut self, start: NonterminalId) -> Result<Ending, Exhausted> {
        let stacks = &mut self.predictor.stacks;
        let bottom = stacks.push(None, Symbol::Token(self.book.grammar.eof));
        let mut stack = stacks.push(bottom, Symbol::Nonterminal(start));
        let (mut position, mut budget) = (0, Budget::new(Budget::MOVES));
        loop {
            let next = self.next_move(stack, position)?;
            let action = if let Move::To(action, _) = next { action } else { Action::Stop };
            self.steps.push(Step { stack, position, action });
            self.horizons.push(self.predictor.horizon);
            match next {
                Move::To(_, next) => stack = next,
                Move::Accept => return Ok(Ending::Accepted),
                Move::Stuck => return self.rejection(position),
            }
            position += usize::from(matches!(action, Action::Match));
            budget.spend(1)?;
        }
    }

    fn next_move(&mut self, stack: Stack, position: usize) -> Result<Move, Exhausted> {
        let Some((symbol, below)) = self.predictor.stacks.pop(stack) else {
            return Ok(Move::Stuck);
        };
        let next = self.predictor.peek(position);
        let productions = match symbol {
            Symbol::Token(token) if next != Some(token) => return Ok(Move::Stuck),
            Symbol::Token(_) if below.is_none() => return Ok(Move::Accept),
            Symbol::Token(_) => return Ok(Move::To(Action::Match, below)),
            Symbol::Nonterminal(id) => self.predictor.choose(id, position),
        };
        self.take_one_of(&productions, below, position)
    }

    /// Where a cell has several productions, the full LL(k) parser takes the one with which the
    /// stack can derive the lookahead.
    fn take_one_of(
        &mut self,
        productions: &[ProductionId],
        below: Stack,
        position: usize,
    ) -> Result<Move, Exhausted> {
        let by_stack = productions.len() > 1;
        for &production in productions {
            let stack = self.predictor.expand(production, below)?;
            let lookahead = Prefix::through(self.tokens, position + self.table.k - 1);
            if !by_stack || self.predictor.can_consume(stack, position, lookahead)? {
                return Ok(Move::To(Action::Expand { production, by_stack }, stack));
            }
        }
        Ok(Move::Stuck)
    }

    /// The wrong token may lie further on than where the parser is `stuck`, and may have misled
    /// earlier moves. So the search starts from before the first move that saw that far.
    fn rejection(&mut self, stuck: usize) -> Result<Ending, Exhausted> {
        let sound = self.steps[self.horizons.partition_point(|&horizon| horizon < stuck)];
        let (mut position, mut surely_wrong) =
            (stuck, self.predictor.horizon.min(self.tokens.len() - 1));
        let mut is_viable =
            |prefix| self.predictor.can_consume(sound.stack, sound.position, prefix);
        while position < surely_wrong {
            let middle = position.midpoint(surely_wrong);
            match is_viable(Prefix::through(self.tokens, middle))? {
                true => position = middle + 1,
                false => surely_wrong = middle,
            }
        }
        let mut expected = TokenSet::default();
        for last in self.book.grammar.tokens.ids().filter(|&id| id != self.tokens[position]) {
            if is_viable(Prefix { before: &self.tokens[..position], last })? {
                expected.insert(last);
            }
        }
        Ok(Ending::Rejected { position, expected })
    }
}
