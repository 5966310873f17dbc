//! Works out how a parser makes each choice of a grammar.
//!
//! The rules are lowered to plain productions, in which every group, option and loop is a
//! nonterminal. Afterwards each nonterminal has one [`Decision`], or an error has been reported.

mod bnf;
mod conflict;
mod context;
mod decision;
mod example;
mod extension;
pub(crate) mod factoring;
pub(crate) mod knot;
mod lookahead;
mod lower;
mod matcher;
mod mend;
mod offer;
mod overlap;
mod preference;
mod recursion;
mod sets;
mod shortest;
mod token_set;

pub(crate) use bnf::*;
pub(crate) use context::Contexts;
pub(crate) use decision::{Branch, Clause, Decision};
pub(crate) use extension::{extensions, refusals, summary};
pub(crate) use lower::{LeftRecursion, lower};
pub(crate) use sets::Sets;
pub(crate) use shortest::Shortest;
pub(crate) use token_set::TokenSet;

use crate::diagnostic::Faults;
use crate::grammar::Grammar;
use crate::index::IdVec;
use crate::source::Source;

pub(crate) struct Analysis {
    pub bnf: Bnf,
    pub shortest: Shortest,
    pub sets: Sets,
    pub decisions: IdVec<NonterminalId, Decision>,
    pub contexts: Contexts,
}

/// What the steps of the analysis know about a grammar.
#[derive(Clone, Copy)]
struct Facts<'f> {
    source: &'f Source,
    grammar: &'f Grammar,
    bnf: &'f Bnf,
    shortest: &'f Shortest,
    sets: &'f Sets,
    /// The productions that no error about recursion has accounted for. Only they are searched
    /// for conflicts, so that one cause gives one message.
    sound: &'f IdVec<ProductionId, bool>,
}

/// The result holds only if no error was reported.
pub(crate) fn analyse(source: &Source, grammar: &Grammar, faults: &mut Faults) -> Analysis {
    let bnf = lower(grammar, LeftRecursion::AsLoops);
    let shortest = Shortest::new(&bnf);
    let sound = recursion::check(source, grammar, &bnf, &shortest, faults);
    let sets = Sets::new(grammar, &bnf, &shortest, &sound);
    let facts =
        Facts { source, grammar, bnf: &bnf, shortest: &shortest, sets: &sets, sound: &sound };
    let (decisions, contexts) = decision::decide(facts, faults);
    preference::check(facts, faults);
    Analysis { bnf, shortest, sets, decisions, contexts }
}
