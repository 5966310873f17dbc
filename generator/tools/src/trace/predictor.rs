//! The moves of the predictive parser, on an input that may be known only up to some token.
//!
//! Where a choice needs a token that is not known, it stays open. So the same moves serve to parse,
//! and to learn whether some tokens can begin a sentence.

use std::collections::BTreeMap;

use super::run::{Stack, Stacks};
use crate::textbook::{Budget, Exhausted, Table, Textbook};
use ll1_core::analysis::{
    Analysis, Branch, Clause, Kind, NonterminalId, Power, ProductionId, Symbol, Test,
};
use ll1_core::grammar::TokenId;

/// Syntactic guards being tried inside one another, each of which takes some of our own stack.
const GUARD_NESTING: usize = 2_000;

/// What makes the choices.
#[derive(Clone, Copy)]
pub(super) enum Guide<'g> {
    /// The strong LL(k) table of the grammar as written.
    Table(&'g Table),
    /// The decisions of the generated parser.
    Decisions(&'g Analysis),
}

/// A symbol on the stack, with what a generated function would be given as arguments.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub symbol: Symbol,
    context: usize,
    /// An operator of less power is left to a caller.
    least_power: Power,
    /// The power of the `%nonassoc` operator just before.
    barred: Option<Power>,
}

impl Frame {
    pub fn new(symbol: Symbol) -> Self {
        Self { symbol, context: 0, least_power: 0, barred: None }
    }
}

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

/// The productions that may be the right one.
#[derive(Default)]
pub(super) struct Choice {
    pub productions: Vec<ProductionId>,
    /// Whether a guard or a token is not known, on which it depends.
    pub is_open: bool,
}

/// Ordered so that `min` is "and" and `max` is "or".
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Truth {
    No,
    Maybe,
    Yes,
}

impl From<bool> for Truth {
    fn from(holds: bool) -> Self {
        if holds { Self::Yes } else { Self::No }
    }
}

pub(super) struct Predictor<'p> {
    book: &'p Textbook<'p>,
    guide: Guide<'p>,
    pub stacks: Stacks<Frame>,
    input: Prefix<'p>,
    /// The furthest position that has been looked at.
    pub horizon: usize,
    /// What each syntactic guard gave at each position of `input`.
    probes: BTreeMap<(NonterminalId, usize), Truth>,
    open_probes: usize,
    budget: Budget,
}

impl<'p> Predictor<'p> {
    pub fn new(book: &'p Textbook, guide: Guide<'p>, input: Prefix<'p>) -> Self {
        let (stacks, probes, budget) =
            (Stacks::new(), BTreeMap::new(), Budget::new(Budget::TRIAL_MOVES));
        Self { book, guide, stacks, input, horizon: 0, probes, open_probes: 0, budget }
    }

    /// Whether some series of moves from this configuration consumes all of `prefix`.
    pub fn can_consume(
        &mut self,
        stack: Stack,
        position: usize,
        prefix: Prefix<'p>,
    ) -> Result<bool, Exhausted> {
        let whole = std::mem::replace(&mut self.input, prefix);
        let probes = std::mem::take(&mut self.probes);
        let outcome = self.explore(stack, position);
        (self.input, self.probes) = (whole, probes);
        outcome
    }

    fn explore(&mut self, stack: Stack, position: usize) -> Result<bool, Exhausted> {
        let mut open = vec![(stack, position)];
        while let Some((stack, position)) = open.pop() {
            if position > self.input.before.len() {
                return Ok(true);
            }
            let Some((frame, below)) = self.stacks.pop(stack) else { continue };
            match frame.symbol {
                Symbol::Token(token) if self.peek(position) == Some(token) => {
                    open.push((below, position + 1))
                }
                Symbol::Token(_) => {}
                Symbol::Nonterminal(id) => {
                    for production in self.choose(id, frame, position)?.productions {
                        open.push((self.expand(frame, production, below)?, position));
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

    /// The stack after `frame`, on top of `below`, has taken `production`.
    pub fn expand(
        &mut self,
        frame: Frame,
        production: ProductionId,
        below: Stack,
    ) -> Result<Stack, Exhausted> {
        let bnf = &self.book.bnf;
        let production = &bnf.productions[production];
        self.budget.spend(1 + production.items.len())?;
        let barred = production.operator.filter(|it| !it.chains).map(|it| it.power);
        let frames = production.items.iter().rev().map(|item| {
            let is_call =
                item.nonterminal().is_some_and(|id| bnf.nonterminals[id].kind == Kind::Rule);
            let new = Frame::new(item.symbol);
            match (item.operand, item.element, self.guide) {
                (Some(least_power), ..) => Frame { least_power, context: frame.context, ..new },
                (_, Some(call), Guide::Decisions(analysis)) if is_call => {
                    Frame { context: analysis.contexts.of_call(call, frame.context), ..new }
                }
                _ => Frame { symbol: item.symbol, barred, ..frame },
            }
        });
        Ok(frames.fold(below, |stack, frame| self.stacks.push(stack, frame)))
    }

    pub fn choose(
        &mut self,
        id: NonterminalId,
        frame: Frame,
        position: usize,
    ) -> Result<Choice, Exhausted> {
        match self.guide {
            Guide::Table(table) => Ok(self.look_up(table, id, position)),
            Guide::Decisions(analysis) => self.decide(analysis, id, frame, position),
        }
    }

    fn look_up(&mut self, table: &Table, id: NonterminalId, position: usize) -> Choice {
        let mut tokens: Vec<_> =
            (position..position + table.k).map_while(|at| self.peek(at)).collect();
        let is_open = tokens.len() < table.k;
        if let Some(end) = tokens.iter().position(|&token| token == self.book.grammar.eof) {
            tokens.truncate(end + 1);
        }
        Choice { productions: table.rows[id].starting_with(tokens.into_iter().collect()), is_open }
    }

    fn decide(
        &mut self,
        analysis: &Analysis,
        id: NonterminalId,
        frame: Frame,
        position: usize,
    ) -> Result<Choice, Exhausted> {
        let (decision, mut choice) = (&analysis.decisions[id], Choice::default());
        for branch in &decision.branches {
            let power = self.book.bnf.productions[branch.production].operator.map(|it| it.power);
            if power.is_some_and(|power| power < frame.least_power) {
                continue;
            }
            let applies = self.applies(branch, frame, position)?;
            if applies != Truth::No && (power.is_none() || power != frame.barred) {
                choice.productions.push(branch.production);
            }
            choice.is_open |= applies == Truth::Maybe;
            if applies == Truth::Yes {
                return Ok(choice);
            }
        }
        choice.productions.extend(decision.fallback.filter(|it| !choice.productions.contains(it)));
        Ok(choice)
    }

    fn applies(
        &mut self,
        branch: &Branch,
        frame: Frame,
        position: usize,
    ) -> Result<Truth, Exhausted> {
        let clauses = branch.clauses.iter().map(|clause| self.matches(clause, frame, position));
        let ahead = clauses.max().unwrap_or(Truth::No);
        let guard = match self.book.bnf.productions[branch.production].guard {
            _ if ahead == Truth::No => Truth::No,
            None | Some(Test::Prefer(_)) => Truth::Yes,
            Some(Test::Rust(_)) => Truth::Maybe,
            Some(Test::Predicate { body, negated, .. }) => match self.probe(body, position)? {
                Truth::Maybe => Truth::Maybe,
                found => Truth::from((found == Truth::Yes) != negated),
            },
        };
        Ok(ahead.min(guard))
    }

    fn matches(&mut self, clause: &Clause, frame: Frame, position: usize) -> Truth {
        if clause.contexts.as_ref().is_some_and(|contexts| !contexts.contains(&frame.context)) {
            return Truth::No;
        }
        for (at, tokens) in (position..).zip(&clause.lookahead) {
            match self.peek(at) {
                Some(token) if tokens.contains(token) => {}
                Some(_) => return Truth::No,
                None => return Truth::Maybe,
            }
        }
        Truth::Yes
    }

    /// Remembered, so that nested guards never take exponential time.
    fn probe(&mut self, body: NonterminalId, position: usize) -> Result<Truth, Exhausted> {
        if let Some(&known) = self.probes.get(&(body, position)) {
            return Ok(known);
        }
        if self.open_probes == GUARD_NESTING {
            return Err(Exhausted);
        }
        self.open_probes += 1;
        let found = self.parse_ahead(body, position)?;
        self.open_probes -= 1;
        self.probes.insert((body, position), found);
        Ok(found)
    }

    fn parse_ahead(
        &mut self,
        body: NonterminalId,
        mut position: usize,
    ) -> Result<Truth, Exhausted> {
        let mut stack = self.stacks.push(None, Frame::new(Symbol::Nonterminal(body)));
        while let Some((frame, below)) = self.stacks.pop(stack) {
            match frame.symbol {
                Symbol::Token(token) => match self.peek(position) {
                    Some(next) if next == token => (stack, position) = (below, position + 1),
                    Some(_) => return Ok(Truth::No),
                    None => return Ok(Truth::Maybe),
                },
                Symbol::Nonterminal(id) => {
                    let choice = self.choose(id, frame, position)?;
                    match choice.productions.first() {
                        _ if choice.is_open => return Ok(Truth::Maybe),
                        Some(&production) => stack = self.expand(frame, production, below)?,
                        None => return Ok(Truth::No),
                    }
                }
            }
        }
        Ok(Truth::Yes)
    }
}
