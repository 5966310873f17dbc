//! Works out how a parser makes each choice of a grammar.
//!
//! The rules are lowered to plain productions, in which every group, option and loop is a
//! nonterminal. Afterwards each nonterminal has one [`Decision`], or an error has been reported.

mod bnf;
pub mod conflicts;
mod lower;
pub mod predict;
mod sets;
mod token_set;

pub use bnf::*;
pub use conflicts::extension::{extensions, refusals, summary};
pub use lower::{LeftRecursion, lower};
pub use predict::context::Contexts;
pub use predict::decision::{Branch, Clause, Decision, Prediction};
pub use sets::Sets;
pub use sets::shortest::Shortest;
pub use token_set::TokenSet;

use self::predict::decision::Decided;
use crate::base::diagnostic::Diagnostics;
use crate::base::index::IdVec;
use crate::base::source::Source;
use crate::grammar::{Grammar, TokenId};

pub struct Analysis {
    pub bnf: Bnf,
    pub shortest: Shortest,
    pub sets: Sets,
    pub decisions: IdVec<NonterminalId, Decision>,
    pub contexts: Contexts,
    /// Whether `%lookahead auto` has found a tie that nothing settles. No automaton is built then.
    pub is_ambiguous: bool,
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

/// `soft` has each soft keyword with a token that it can stand for. The result holds only if no error
/// was reported.
pub fn analyse(
    source: &Source,
    grammar: &Grammar,
    soft: &[(TokenId, TokenId)],
    diagnostics: &mut Diagnostics,
) -> Analysis {
    let mut bnf = lower(grammar, LeftRecursion::AsLoops);
    for &(keyword, name) in soft {
        bnf.soft_keywords.entry(name).or_default().insert(keyword);
    }
    let shortest = Shortest::new(&bnf);
    let sound = conflicts::recursion::check(source, grammar, &bnf, &shortest, diagnostics);
    let sets = Sets::new(grammar, &bnf, &shortest, &sound);
    let facts =
        Facts { source, grammar, bnf: &bnf, shortest: &shortest, sets: &sets, sound: &sound };
    let is_ambiguous = grammar.is_auto() && conflicts::ties::check(facts, diagnostics);
    let Decided { decisions, contexts, unsettled } = predict::decide(facts, is_ambiguous);
    conflicts::explain(facts, unsettled, diagnostics);
    conflicts::preference::check(facts, diagnostics);
    Analysis { bnf, shortest, sets, decisions, contexts, is_ambiguous }
}
