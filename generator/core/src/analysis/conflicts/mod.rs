//! Explains why a choice cannot be made, and suggests what to change.

mod ambiguity;
mod cause;
mod conflict;
pub mod extension;
pub mod factoring;
pub mod left_cycles;
mod message;
mod offer;
mod operators;
mod overlap;
pub mod preference;
pub mod recursion;
mod suggestion;
pub mod ties;
mod written;

use self::conflict::Conflict;
use self::factoring::Planner;
use crate::analysis::Facts;
use crate::analysis::predict::decision::Unsettled;
use crate::analysis::predict::lookahead::{Failure, Search};
use crate::base::diagnostic::Diagnostics;
use crate::base::limits;

/// Reports each choice that prediction could not settle.
pub(in crate::analysis) fn explain(
    facts: Facts,
    unsettled: Vec<Unsettled>,
    diagnostics: &mut Diagnostics,
) {
    let Facts { source, grammar, bnf, shortest, sets, .. } = facts;
    // Each example takes a walk over the grammar, so in a huge one only the first few get one.
    let affordable = 3 + limits::DIAGNOSTIC_STEPS / bnf.productions.len().max(1);
    let (mut conflicts, mut choices) = (Vec::new(), Vec::new());
    for choice in unsettled.into_iter().take(affordable) {
        match choice {
            Unsettled::Limit(diagnostic) => diagnostics.push(diagnostic),
            Unsettled::Empty(empty) => diagnostics.push(message::two_empty(facts, &empty)),
            Unsettled::Conflict { productions, tokens, failure } => {
                let witness = match failure {
                    Failure::Conflict(witness) => Some(witness),
                    _ if grammar.lookahead() == 1 => None,
                    _ => {
                        diagnostics.push(message::out_of_steps(facts, &productions));
                        continue;
                    }
                };
                conflicts.push(Conflict::new(facts, &productions, tokens, witness));
                choices.push(productions);
            }
        }
    }
    if conflicts.is_empty() {
        return;
    }
    let ambiguities = ambiguity::find(facts, &choices);
    for (conflict, choice) in conflicts.iter_mut().zip(&choices) {
        let own =
            ambiguities.iter().filter(|it| it.productions.iter().all(|id| choice.contains(id)));
        conflict.ambiguity = own.min_by_key(|it| it.length).cloned();
    }
    let planner = Planner::new(source, grammar, bnf, shortest, sets);
    let mut search = Search::new(facts);
    for conflict in cause::merged(conflicts) {
        let suggestions = suggestion::for_conflict(&conflict, &planner, &mut search);
        diagnostics.push(suggestion::attach(&conflict, conflict.describe(), suggestions));
    }
}
