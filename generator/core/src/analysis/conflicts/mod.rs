//! Explains why a choice cannot be made, and suggests what to change.

pub mod conflict;
pub mod extension;
pub mod factoring;
pub mod left_cycles;
pub mod offer;
pub mod overlap;
pub mod preference;
pub mod recursion;
pub mod suggestion;

use std::cell::LazyCell;

use self::conflict::Conflict;
use self::factoring::Planner;
use crate::analysis::Facts;
use crate::analysis::predict::decision::Unsettled;
use crate::analysis::predict::lookahead::{Failure, Search};
use crate::base::diagnostic::Diagnostics;

/// Reports each choice that prediction could not settle.
pub(in crate::analysis) fn explain(
    facts: Facts,
    unsettled: Vec<Unsettled>,
    diagnostics: &mut Diagnostics,
) {
    let Facts { source, grammar, bnf, shortest, sets, .. } = facts;
    let planner = LazyCell::new(|| Planner::new(source, grammar, bnf, shortest, sets));
    let mut search = Search::new(facts);
    for choice in unsettled {
        if !diagnostics.can_afford(bnf.productions.len()) {
            break;
        }
        diagnostics.push(match choice {
            Unsettled::Limit(diagnostic) => diagnostic,
            Unsettled::Empty(productions) => conflict::two_empty(facts, &productions),
            Unsettled::Conflict { productions, tokens, failure } => {
                let witness = match failure {
                    Failure::Conflict(witness) => Some(witness),
                    _ => None,
                };
                if witness.is_none() && grammar.lookahead() > 1 {
                    conflict::out_of_steps(facts, &productions)
                } else {
                    let conflict = Conflict::new(facts, &productions, &tokens, witness);
                    suggestion::message(&conflict, &planner, &mut search)
                }
            }
        });
    }
}
