//! Turns a choice into a `match`, an `if` or the head of a loop.

use super::goal::Goal;
use super::token_sets::MOST_LISTED;
use super::{Writer, calls};
use crate::codegen::Context;
use crate::codegen::identifier::snake_case;
use crate::codegen::methods::Method;
use crate::codegen::rust::{Arm, Block, Expr, Statement, call, name, parser};
use ll1_core::analysis::{Kind, NonterminalId, Production, TokenSet};
use ll1_core::grammar::Run;
use ll1_core::ir::{self, Check, Predicate};

/// Unoptimised, a frame has room for the temporaries of all arms. A chain of `else if` would repeat
/// that frame, so in a right-recursive rule with more alternatives each gets its own.
const CASES_IN_ONE_FRAME: usize = 10;

/// One arm of a choice, with the code that it leads to.
pub(super) struct Case {
    /// The lookahead is one of these.
    pub first: TokenSet,
    /// The rule or the alternative that starts with just those, if that has a name.
    pub starter: Option<String>,
    /// What else must hold.
    pub further: Vec<Expr>,
    /// Whether Rust code of the grammar has a say.
    pub asks: bool,
    pub is_empty: bool,
    pub body: Block,
}

impl<'c> Writer<'_, 'c> {
    /// The arms in the order in which they are tried, less the one that leaves an option or a
    /// loop. `body` is told what the lookahead is known to be.
    pub fn cases(
        &mut self,
        id: NonterminalId,
        mut body: impl FnMut(&mut Self, &'c Production, &TokenSet) -> Block,
    ) -> Vec<Case> {
        let analysis = self.context.analysis;
        let nonterminal = &analysis.bnf.nonterminals[id];
        let has_exit = matches!(
            nonterminal.kind,
            Kind::Optional | Kind::Repeat | Kind::MaybeItems | Kind::More | Kind::Operators
        );
        let exit = nonterminal.productions.last().filter(|_| has_exit);
        let arms =
            self.context.ir.choices[id].arms.iter().filter(|arm| Some(&arm.production) != exit);
        let cases = arms.map(|arm| {
            let further = arm.checks.iter().flat_map(|check| self.check(check, arm)).collect();
            let runs_rust = |check: &Check| {
                matches!(check, Check::Condition(_) | Check::Predicate(Predicate { dfa: None, .. }))
            };
            Case {
                first: arm.first.clone(),
                starter: self.starter(arm),
                further,
                asks: arm.checks.iter().any(runs_rust),
                is_empty: analysis.sets.nullable[arm.production],
                body: body(self, &analysis.bnf.productions[arm.production], &arm.first),
            }
        });
        cases.collect()
    }

    /// The choice between a rule's alternatives, or between those that start its loop.
    pub fn rule_choice(&mut self, id: NonterminalId, goal: Goal) -> Block {
        let Some(only) = self.only_production(id) else {
            let is_large = goal != Goal::Nothing
                && id == self.id.into()
                && self.context.program.ends_with_itself[id]
                && self.context.analysis.bnf.nonterminals[id].productions.len()
                    > CASES_IN_ONE_FRAME;
            let cases = self.cases(id, |writer, production, known| {
                let body = writer.rule_alternative(production, goal, known);
                if is_large { writer.in_own_frame(body) } else { body }
            });
            return self.one_of(cases, goal != Goal::Nothing);
        };
        self.rule_alternative(only, goal, &TokenSet::default())
    }

    /// For a block that gives the function's result.
    pub fn in_own_frame(&self, block: Block) -> Block {
        let (support, code) =
            (self.context.names.support.clone(), Expr::Closure(block.returning()));
        Block::giving(Expr::Support(support, Method::InOwnFrame, vec![code]).tried())
    }

    /// Whether the rule's function notes where it starts.
    pub fn rule_needs_start(&self, goal: Goal) -> bool {
        let looped = self.context.analysis.bnf.loops[self.id];
        let choices = looped.map_or([self.id.into(); 2], |it| [it.operand, it.operators]);
        let written = choices.into_iter().flat_map(|id| calls::written(self.context, id));
        written.filter_map(|production| production.alternative).any(|id| self.needs_start(id, goal))
    }

    /// The production, if there is nothing to choose.
    pub fn only_production(&self, id: NonterminalId) -> Option<&'c Production> {
        let bnf = &self.context.analysis.bnf;
        let [only] = bnf.nonterminals[id].productions[..] else { return None };
        Some(&bnf.productions[only]).filter(|production| production.guard.is_none())
    }

    /// A choice of which one case must be taken.
    pub fn one_of(&mut self, mut cases: Vec<Case>, has_value: bool) -> Block {
        // A long list of what may follow says little, and the caller will look at the token anyway.
        let is_rest = |case: &Case| {
            case.is_empty && case.further.is_empty() && case.first.len() > MOST_LISTED
        };
        let rest = cases.iter().position(is_rest).filter(|&index| {
            cases[index + 1..].iter().all(|later| later.first.and(&cases[index].first).is_empty())
        });
        let otherwise =
            rest.map_or_else(|| Block::giving(self.failure()), |it| cases.remove(it).body);
        self.select(cases, otherwise, has_value)
    }

    pub fn failure(&self) -> Expr {
        let stop = Expr::Variant(self.context.names.stop.clone(), "Unexpected");
        Expr::Return(Box::new(call(&["Err"], [stop])))
    }

    /// Stops the parse if the test holds.
    pub fn fail_if(&self, test: Expr) -> Statement {
        Statement::Do(Expr::If(Box::new(test), Block::doing(self.failure()), None))
    }

    /// Takes the first case that fits, or else `otherwise`.
    pub fn select(&mut self, mut cases: Vec<Case>, otherwise: Block, has_value: bool) -> Block {
        if cases.iter().map(|case| &case.body).chain([&otherwise]).any(|it| it.lone_if().is_some())
        {
            self.lints.extend(["clippy::collapsible_if", "clippy::collapsible_match"]);
        }
        // In the tree parser a guard's answer can set off a repair, so the lookahead is read anew.
        let asking = cases.iter().rposition(|case| case.asks && self.run == Run::Tree);
        let is_lone =
            cases.len() == 1 && !matches!(otherwise.value.as_deref(), Some(Expr::Return(_)));
        let matched = cases.split_off(asking.map_or(usize::from(is_lone), |last| last + 1));
        let wrap = if has_value { Block::giving } else { Block::doing };
        let mut result = otherwise;
        if !matched.is_empty() {
            let mut arms: Vec<Arm> = matched.into_iter().map(|case| self.arm(case)).collect();
            if arms.len() == 1 && result.is_empty() {
                self.lints.insert("clippy::single_match");
            }
            arms.push(Arm { patterns: Vec::new(), guard: None, body: result });
            result = wrap(Expr::Match(Box::new(parser(Method::Peek, [])), arms));
        }
        for case in cases.into_iter().rev() {
            let (test, body) = self.entry(case);
            // The test may have taken over the body's first statement.
            self.lints.extend(body.lone_if().map(|_| "clippy::collapsible_if"));
            let may_repeat = body == result || (body.is_empty() && asking.is_some());
            if !result.is_empty() && (may_repeat || result.lone_if().is_some()) {
                self.lints.insert("clippy::if_same_then_else");
            }
            result = match result.is_empty() {
                true if body.is_empty() && matches!(test, Expr::Parser(..)) => Block::doing(test),
                true => wrap(Expr::If(Box::new(test), body, None)),
                false => wrap(Expr::If(Box::new(test), body, Some(result))),
            };
        }
        result
    }

    /// Takes cases for as long as one fits.
    pub fn repeat(&mut self, cases: Vec<Case>) -> Expr {
        match <[Case; 1]>::try_from(cases) {
            Ok([only]) => {
                let (test, body) = self.entry(only);
                Expr::While(Box::new(test), body)
            }
            Err(cases) => Expr::Loop(self.select(cases, Block::giving(Expr::Break), false)),
        }
    }

    /// Leaves the loop unless a case fits.
    pub fn go_on(&mut self, cases: Vec<Case>) -> Vec<Statement> {
        match <[Case; 1]>::try_from(cases) {
            Ok([only]) => {
                let (test, body) = self.entry(only);
                let leave = Expr::If(Box::new(test.negated()), Block::doing(Expr::Break), None);
                [Statement::Do(leave)].into_iter().chain(body.sealed().statements).collect()
            }
            Err(cases) => self.select(cases, Block::giving(Expr::Break), false).statements,
        }
    }

    /// The condition of a case, and what is left to do once it holds.
    fn entry(&mut self, mut case: Case) -> (Expr, Block) {
        let advances =
            case.body.statements.first() == Some(&Statement::Do(parser(Method::Advance, [])));
        let mut kinds = self.kinds(&case.first);
        if let Some(kind) =
            kinds.pop().filter(|_| kinds.is_empty() && advances && case.further.is_empty())
        {
            case.body.statements.remove(0);
            return (parser(Method::Eat, [kind]), case.body);
        }
        let test = self.test_first(&case);
        case.further.insert(0, test);
        (Expr::chain("&&", case.further), case.body)
    }

    fn arm(&mut self, mut case: Case) -> Arm {
        let patterns = self.kinds(&case.first);
        if patterns.is_empty() {
            let test = self.test_first(&case);
            case.further.insert(0, test);
        }
        let guard = (!case.further.is_empty()).then(|| Expr::chain("&&", case.further));
        Arm { patterns, guard, body: case.body }
    }

    fn starter(&self, arm: &ir::Arm) -> Option<String> {
        let Context { grammar, analysis, .. } = self.context;
        let production = &analysis.bnf.productions[arm.production];
        let callee = production.items.first()?.nonterminal().filter(|&id| {
            analysis.bnf.nonterminals[id].kind == Kind::Rule && analysis.sets.first[id] == arm.first
        });
        let named = || {
            let name = grammar.alternatives[production.alternative?].name.as_ref()?;
            (arm.first.len() > MOST_LISTED && production.operator.is_none())
                .then(|| format!("{}_{}", self.rule.name.text, snake_case(&name.text)))
        };
        callee
            .map(|id| grammar.rules[analysis.bnf.nonterminals[id].rule].name.text.clone())
            .or_else(named)
    }

    fn test_first(&mut self, case: &Case) -> Expr {
        match case.starter.as_ref().filter(|_| self.token_sets.is_shorter(&case.first)) {
            Some(starter) => {
                let test = self.token_sets.name_after(&case.first, "starts", starter);
                parser(Method::Peek, []).method(&test, [])
            }
            None => self.test(0, &case.first),
        }
    }

    /// None if there are too many.
    fn kinds(&self, tokens: &TokenSet) -> Vec<Expr> {
        let listed = tokens.iter().take(if tokens.len() <= MOST_LISTED { MOST_LISTED } else { 0 });
        listed.map(|token| self.kind(token)).collect()
    }

    /// Whether the token so many places after the lookahead is one of these.
    pub fn test(&mut self, ahead: usize, tokens: &TokenSet) -> Expr {
        let token = if ahead == 0 {
            parser(Method::Peek, [])
        } else {
            parser(Method::PeekAt, [name(ahead)])
        };
        if self.token_sets.is_shorter(tokens) {
            return token.method(&self.token_sets.name(tokens, self.id), []);
        }
        match <[Expr; 1]>::try_from(self.kinds(tokens)) {
            Ok([kind]) if ahead == 0 => parser(Method::At, [kind]),
            Ok(kind) => token.equals_any(kind.into()),
            Err(kinds) => token.equals_any(kinds),
        }
    }
}
