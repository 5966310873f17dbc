//! Computes how a parser makes each choice.

mod auto;
pub mod context;
pub mod decision;
pub mod dfa;
pub mod example;
pub mod lookahead;

use super::Facts;
use context::Contexts;
use decision::Decided;

pub(super) fn decide(facts: Facts, is_ambiguous: bool) -> Decided {
    if !facts.grammar.is_auto() {
        return decision::decide(facts);
    }
    Decided {
        decisions: auto::decide(facts, is_ambiguous),
        contexts: Contexts::none(facts),
        unsettled: Vec::new(),
    }
}
