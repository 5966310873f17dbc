//! Prints each kind of [`Check`] as a condition in Rust.

use super::{Writer, conditions};
use crate::codegen::methods::Method;
use crate::codegen::rust::{Block, Expr, name, parser};
use ll1_core::analysis::{Clause, Prediction, ProductionId, TokenSet};
use ll1_core::base::index::Id;
use ll1_core::base::order::OrderBy;
use ll1_core::grammar::{AlternativeId, Position, Run};
use ll1_core::ir::{Arm, Check, Dfa, Gaps, Predicate, Target};

/// The most tokens that a condition lists instead of calling an automaton.
const MOST_INLINE: usize = 3;

impl Writer<'_, '_> {
    /// Conditions that must all hold.
    pub fn check(&mut self, check: &Check, arm: &Arm) -> Vec<Expr> {
        match check {
            Check::Lookahead(clauses) => self.clauses(clauses, &arm.first),
            Check::Position(position) => vec![is_at(*position)],
            Check::Condition(alternative) => Vec::from_iter(self.condition(*alternative)),
            Check::Predicate(predicate) => vec![self.predicate(predicate, arm.production)],
            Check::Prediction(prediction) => vec![self.prediction(prediction, arm.production)],
        }
    }

    fn clauses(&mut self, clauses: &[Clause], first: &TokenSet) -> Vec<Expr> {
        let mut clauses: Vec<Vec<Expr>> = clauses.iter().map(|it| self.clause(it, first)).collect();
        if clauses.len() == 1 || clauses.iter().any(Vec::is_empty) {
            clauses.order_by(Vec::len);
            return clauses.swap_remove(0);
        }
        self.lints.insert("clippy::nonminimal_bool");
        vec![Expr::chain("||", clauses.into_iter().map(|tests| Expr::chain("&&", tests)).collect())]
    }

    fn clause(&mut self, clause: &Clause, first: &TokenSet) -> Vec<Expr> {
        let sets =
            clause.lookahead.iter().enumerate().skip(usize::from(clause.lookahead[0] == *first));
        let mut tests: Vec<Expr> = sets.map(|(ahead, tokens)| self.test(ahead, tokens)).collect();
        let count = self.context.analysis.contexts.count(self.id);
        if let Some(contexts) = clause.contexts.as_ref().filter(|contexts| contexts.len() < count) {
            self.lints.extend((contexts.len() > 2).then_some("clippy::manual_range_patterns"));
            tests.push(name(&self.locals.context).equals_any(contexts.iter().map(name).collect()));
        }
        tests
    }

    /// The bytecode cannot run Rust, so the parser records each answer for it.
    fn condition(&mut self, id: AlternativeId) -> Option<Expr> {
        let code = self.context.grammar.alternatives[id].condition()?;
        let statements = self.surroundings(&[code], parser(Method::Start, []));
        self.lints.extend((!statements.is_empty()).then_some("clippy::blocks_in_conditions"));
        let code = self.context.splices.inline(&code.with_calls("peek", "self.token_at"));
        let test = parser(Method::Record, [name(id.index()), name(code)]);
        Some(Block::new(statements, Some(test)).into_expr())
    }

    fn predicate(&mut self, predicate: &Predicate, production: ProductionId) -> Expr {
        let address = name(self.context.program.predicates[&predicate.body]);
        // Only under `auto` can matching it use up the budget.
        let is_auto = self.context.grammar.is_auto();
        let tried = |test: Expr| if is_auto { test.tried() } else { test };
        let test = match &predicate.dfa {
            Some(dfa) if dfa.is_complete() => {
                parser(Method::LookingAt, [self.automaton(production, dfa)])
            }
            Some(dfa) => tried(parser(Method::Matches, [self.automaton(production, dfa), address])),
            None => {
                let id = predicate.alternative;
                let inside = self.context.grammar.alternatives[id].predicate();
                let ask = conditions::callback(self.context, inside);
                let test = parser(Method::MatchesWith, [name(id.index()), address, ask]);
                // Working out arguments can use up the stack.
                if self.context.guard_calls.next.is_some() { test.tried() } else { tried(test) }
            }
        };
        if predicate.is_negated { Expr::Not(Box::new(test)) } else { test }
    }

    fn prediction(
        &mut self,
        Prediction { dfa, .. }: &Prediction,
        production: ProductionId,
    ) -> Expr {
        if dfa.is_complete() && !self.context.follows_recovery(self.run == Run::Tree) {
            return self
                .second_token(dfa)
                .unwrap_or_else(|| parser(Method::LookingAt, [self.automaton(production, dfa)]));
        }
        let automaton = self.automaton(production, dfa);
        let address = name(self.context.program.forks[&production]);
        let is_operator = self.context.analysis.bnf.productions[production].operator.is_some();
        match is_operator && self.context.has_precedence(self.id) {
            true => {
                parser(Method::PredictOperator, [automaton, address, name(&self.locals.min_power)])
            }
            false => parser(Method::Predict, [automaton, address]),
        }
        .tried()
    }

    /// A test of the token after the lookahead, if that is all that the automaton does.
    fn second_token(&mut self, dfa: &Dfa) -> Option<Expr> {
        let [first, second] = &dfa.states[..] else { return None };
        let is_plain = matches!(first[..], [ref only] if only.target == Target::Next(1))
            && first.iter().chain(second).all(|edge| edge.gaps == Gaps::ALL)
            && second.iter().all(|edge| edge.target.state().is_none());
        let fewest =
            second.iter().min_by_key(|edge| (edge.tokens.len(), edge.target == Target::No))?;
        (is_plain && fewest.tokens.len() <= MOST_INLINE).then(|| match fewest.target {
            Target::Yes => self.test(1, &fewest.tokens),
            _ => self.test(1, &fewest.tokens).negated(),
        })
    }

    fn automaton(&mut self, production: ProductionId, dfa: &Dfa) -> Expr {
        Expr::Path(self.automata.path(production, dfa, self.token_sets))
    }
}

pub(super) fn is_at(position: Position) -> Expr {
    let method = match position {
        Position::Adjacent => Method::IsAdjacent,
        Position::SameLine => Method::IsOnSameLine,
        Position::NewLine => Method::IsOnNewLine,
    };
    parser(method, [])
}
