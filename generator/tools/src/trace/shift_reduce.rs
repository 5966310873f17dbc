//! The shift-reduce parser, for an automaton without conflicts.

use super::run::{Action, Ending, Entry, Run, Stack, Stacks, Step};
use crate::textbook::{Budget, Exhausted, LrAutomaton, State, Textbook};
use ll1_core::analysis::{NonterminalId, Symbol, TokenSet};
use ll1_core::grammar::TokenId;

pub(super) fn run(
    book: &Textbook,
    automaton: &LrAutomaton,
    start: NonterminalId,
    tokens: &[TokenId],
) -> Result<Run, Exhausted> {
    let mut parser = Parser { book, automaton, stacks: Stacks::new() };
    let state = automaton.starts.get(&start).copied();
    let mut stack =
        parser.stacks.push(None, Entry { symbol: Symbol::Token(book.grammar.eof), state });
    let (mut steps, mut position, mut before_reducing) = (Vec::new(), 0, stack);
    let mut budget = Budget::new(Budget::MOVES);
    while let Some((action, next)) = parser.step(stack, tokens[position]) {
        budget.spend(1)?;
        steps.push(Step { stack, position, action });
        stack = next;
        if let Action::Shift(_) = action {
            (position, before_reducing) = (position + 1, stack);
        }
    }
    steps.push(Step { stack, position, action: Action::Stop });
    let ending = match parser.accepts(stack, tokens[position]) {
        true => Ending::Accepted,
        false => Ending::Rejected { position, expected: parser.expected(before_reducing)? },
    };
    Ok(Run { stacks: parser.stacks, steps, ending })
}

struct Parser<'p> {
    book: &'p Textbook<'p>,
    automaton: &'p LrAutomaton,
    stacks: Stacks<Entry>,
}

impl<'p> Parser<'p> {
    /// The move to make on `token`, and the stack after it.
    fn step(&mut self, stack: Stack, token: TokenId) -> Option<(Action, Stack)> {
        let state = self.state(stack)?;
        let symbol = Symbol::Token(token);
        if let Some(&target) = state.moves.get(&symbol) {
            let entry = Entry { symbol, state: Some(target) };
            return Some((Action::Shift(target), self.stacks.push(stack, entry)));
        }
        let &(id, _) = state.reductions.iter().find(|(_, lookahead)| lookahead.contains(token))?;
        let production = &self.book.bnf.productions[id];
        let below =
            production.items.iter().try_fold(stack, |stack, _| Some(self.stacks.pop(stack)?.1))?;
        let symbol = Symbol::Nonterminal(production.owner);
        let entry = Entry { symbol, state: self.state(below)?.moves.get(&symbol).copied() };
        Some((Action::Reduce(id), self.stacks.push(below, entry)))
    }

    fn state(&self, stack: Stack) -> Option<&'p State> {
        Some(&self.automaton.states[self.stacks.pop(stack)?.0.state?])
    }

    fn accepts(&self, stack: Stack, token: TokenId) -> bool {
        token == self.book.grammar.eof && self.state(stack).is_some_and(|state| state.accepts)
    }

    /// A merged state may reduce on a token that is wrong here, so each is tried up to its shift.
    fn expected(&mut self, stack: Stack) -> Result<TokenSet, Exhausted> {
        let (mut expected, mut budget) = (TokenSet::default(), Budget::new(Budget::TRIAL_MOVES));
        for token in self.book.grammar.tokens.ids() {
            let mut reduced = stack;
            while let Some((Action::Reduce(_), next)) = self.step(reduced, token) {
                budget.spend(1)?;
                reduced = next;
            }
            if self.step(reduced, token).is_some() || self.accepts(reduced, token) {
                expected.insert(token);
            }
        }
        Ok(expected)
    }
}
