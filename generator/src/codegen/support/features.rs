//! Which parts of `templates/runtime` a grammar needs.

use crate::bytecode::{Op, Position};
use crate::codegen::Context;
use crate::codegen::functions::Automata;
use crate::codegen::methods::{Method, Uses};

#[derive(Clone, Copy)]
pub(super) struct Features {
    /// `%lookahead k`
    pub lookahead: bool,
    pub auto: bool,
    pub precedence: bool,
    /// `%nonassoc` prefix operators.
    pub prefixes: bool,
    /// Guards in Rust.
    pub conditions: bool,
    /// Syntactic guards.
    pub predicates: bool,
    /// Whether the machine can come to a branch that it cannot decide.
    pub forks: bool,
    pub automata: bool,
    /// Whether an automaton skips brackets.
    pub skips: bool,
    /// Whether an automaton can leave a prediction to a search.
    pub search: bool,
    pub soft: bool,
    pub positions: bool,
    /// Whether a position test asks about line breaks.
    pub line_tests: bool,
    pub indentation: bool,
    /// Alternatives with `%error`.
    pub mistakes: bool,
    /// Rules with a description.
    pub descriptions: bool,
    /// Brackets or blocks.
    pub pairs: bool,
    /// Whether the lexer ever asks which tokens the grammar allows.
    pub contextual: bool,
    pub tree: bool,
}

impl Features {
    pub fn new(
        Context { grammar, program, automaton, .. }: &Context,
        uses: &[Uses],
        automata: &Automata,
    ) -> Self {
        let any = |test: fn(&Op) -> bool| program.ops.iter().any(test);
        let lookahead = any(|op| matches!(op, Op::UnlessAhead(..)));
        let conditions = any(|op| matches!(op, Op::Guard(..)));
        let predicates = any(|op| matches!(op, Op::Predicate(..)));
        Self {
            lookahead,
            auto: grammar.is_auto(),
            precedence: any(|op| matches!(op, Op::Operand(..) | Op::Operator(..))),
            prefixes: any(|op| matches!(op, Op::Bar(_))),
            conditions,
            predicates,
            forks: lookahead || conditions || predicates || grammar.is_auto(),
            automata: !automata.is_empty(),
            skips: automata.skips_brackets,
            search: uses.iter().any(|it| it.count(&[Method::Predict, Method::PredictOperator]) > 0),
            soft: any(|op| matches!(op, Op::TakeName(..))),
            positions: any(|op| matches!(op, Op::Require(_))),
            line_tests: any(|op| matches!(op, Op::Require(Position::SameLine | Position::NewLine))),
            indentation: grammar.indentation.is_some(),
            mistakes: any(|op| matches!(op, Op::Mistake)),
            descriptions: grammar.rules.iter().any(|rule| rule.display.is_some()),
            pairs: !program.pairs.is_empty(),
            contextual: automaton
                .and_then(|automaton| automaton.contextual.as_ref())
                .is_some_and(|it| it.contested.iter().any(|classes| !classes.is_empty())),
            tree: grammar.settings.tree,
        }
    }
}
