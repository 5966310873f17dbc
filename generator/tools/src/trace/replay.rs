//! The moves of the generated parser, from the productions that the interpreter takes.

use super::run::{Action, Ending, Entry, Run, Stacks, Step};
use crate::textbook::{Budget, Exhausted};
use ll1::interpret::{self, Outcome};
use ll1_core::analysis::{Bnf, Kind, NonterminalId, ProductionId, Symbol};
use ll1_core::grammar::TokenId;

/// `tokens` ends with the end of input, or with text that is no token.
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
    let mut productions = with_one_loop(bnf, &parsed.productions).into_iter();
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

/// A trace shows `a + b * c` as one loop with two operators. So it leaves out where the parser calls
/// the rule again for the operand `b * c`, and where it leaves that call's loop.
fn with_one_loop(bnf: &Bnf, productions: &[ProductionId]) -> Vec<ProductionId> {
    // For each nonterminal on the stack, whether it is such a call or its loop.
    let mut is_inner = vec![false];
    let is_shown = |&&id: &&ProductionId| {
        let (production, was_inner) = (&bnf.productions[id], is_inner.pop().unwrap_or(false));
        for item in production.items.iter().rev() {
            let Some(callee) = item.nonterminal() else { continue };
            let is_loop = bnf.nonterminals[callee].kind == Kind::Operators;
            is_inner.push(item.operand.is_some() || was_inner && is_loop);
        }
        !was_inner || production.operator.is_some()
    };
    productions.iter().filter(is_shown).copied().collect()
}
