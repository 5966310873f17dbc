//! The moves of the generated parser, from the productions that the interpreter takes.

use super::run::{Action, Ending, Entry, Run, Stacks, Step};
use crate::textbook::{Budget, Exhausted};
use ll1::interpret::{self, Outcome};
use ll1_core::analysis::{Bnf, NonterminalId, Symbol};
use ll1_core::grammar::TokenId;

/// In `bnf`, an operand is a call of its whole rule. `tokens` ends with the end of input, or
/// with text that is no token.
pub(super) fn run(
    bnf: &Bnf,
    parsed: interpret::Run,
    (start, eof): (NonterminalId, TokenId),
    tokens: &[TokenId],
) -> Result<Run, Exhausted> {
    let ending = match parsed.outcome {
        Outcome::Accepted => Ending::Accepted,
        Outcome::Rejected(position, expected) => {
            Ending::Rejected { position, expected: expected.into_iter().collect() }
        }
        Outcome::NeedsRust => Ending::NeedsRust,
        Outcome::TooComplex => return Err(Exhausted),
    };
    let mut productions = parsed.productions.into_iter();
    let (mut stacks, mut steps, mut budget) =
        (Stacks::new(), Vec::new(), Budget::new(Budget::MOVES));
    let entry = |symbol| Entry { symbol, state: None };
    let bottom = stacks.push(None, entry(Symbol::Token(eof)));
    let (mut stack, mut position) = (stacks.push(bottom, entry(Symbol::Nonterminal(start))), 0);
    while let Some((top, below @ Some(_))) = stacks.pop(stack) {
        let (action, next) = match top.symbol {
            Symbol::Token(token) if bnf.matches(token, tokens[position]) => (Action::Match, below),
            Symbol::Token(_) => break,
            Symbol::Nonterminal(_) => {
                let Some(production) = productions.next() else { break };
                let items = bnf.productions[production].items.iter().rev();
                let next = items.fold(below, |stack, item| stacks.push(stack, entry(item.symbol)));
                (Action::Expand { production, by_stack: false }, next)
            }
        };
        steps.push(Step { stack, position, action });
        (stack, position) = (next, position + usize::from(matches!(action, Action::Match)));
        budget.spend(1)?;
    }
    steps.push(Step { stack, position, action: Action::Stop });
    Ok(Run { stacks, steps, ending })
}
