//! The one description of a parser that every back end consumes.
//!
//! The productions of the analysis say what to parse. The IR adds how to choose among them: each
//! nonterminal has a [`Choice`], whose arms are tried in order. A back end goes through the arms, and
//! need only know what each kind of [`Check`] means. There are two: the rule functions print a
//! check as Rust, and the bytecode compiles it to an instruction.
//!
//! ```text
//! statement = NAME ":" statement | &{ state.in_loop } "break" | expression;
//!
//! first { "break" }       checks [Condition]     "break"
//! first { NAME }          checks [Prediction]    NAME ":" statement
//! first { NAME, "(" }     checks []              expression
//! ```

mod lower;

pub use crate::analysis::predict::dfa::{Brackets, Dfa, Edge, Gaps, Target};

use crate::analysis::{Clause, NonterminalId, Prediction, ProductionId, TokenSet};
use crate::base::index::IdVec;
use crate::grammar::{AlternativeId, Position};

pub struct Ir {
    pub choices: IdVec<NonterminalId, Choice>,
    /// Under `%lookahead auto`, the choices inside syntactic guards. A guard matches if any way of
    /// making them comes to its end, whatever follows. Without `auto` it uses `choices`.
    pub choices_in_guards: Option<IdVec<NonterminalId, Choice>>,
    /// What [`Target::Skip`] skips.
    pub brackets: Brackets,
}

pub struct Choice {
    /// The first one is taken whose tokens fit and whose checks all hold.
    pub arms: Vec<Arm>,
    /// The production that can be empty. If no arm is taken, the input is wrong, and a parser may
    /// stop at once or take this one and stop at the same token a little later.
    pub fallback: Option<ProductionId>,
}

pub struct Arm {
    pub production: ProductionId,
    /// The next token must be one of these.
    pub first: TokenSet,
    /// They are made in this order, and only as far as they hold.
    pub checks: Vec<Check>,
}

pub enum Check {
    /// `%lookahead k`: one of the clauses matches the next few tokens and the calling context.
    Lookahead(Vec<Clause>),
    /// `%adjacent`, `%same_line` or `%new_line`.
    Position(Position),
    /// The `&{ … }` of this alternative.
    Condition(AlternativeId),
    /// `&( … )` or `!( … )`.
    Predicate(Predicate),
    /// `%lookahead auto`: the rest of the input parses with this arm, and no better with a later
    /// one. The automaton has an edge for each token of the arm.
    Prediction(Prediction),
}

pub struct Predicate {
    /// The alternative that it opens.
    pub alternative: AlternativeId,
    pub body: NonterminalId,
    pub is_negated: bool,
    /// Whether the body matches. `None` if that can depend on a guard in Rust.
    pub dfa: Option<Dfa>,
}
