//! Turns a decision into a `match`, an `if` or the head of a loop.

use super::Writer;
use super::goal::Goal;
use super::predicates::MOST_LISTED;
use crate::codegen::rust::{Arm, Block, Expr, Statement, call, name, parser};
use ll1_core::analysis::{Branch, Clause, Kind, NonterminalId, Production, Test, TokenSet};
use ll1_core::base::index::Id;
use ll1_core::base::order::OrderBy;
use ll1_core::grammar::{AlternativeId, Guard, Run};

/// One branch of a decision, with the code that it leads to.
pub(super) struct Way {
    /// The lookahead is one of these.
    pub first: TokenSet,
    /// What else must hold.
    pub further: Vec<Expr>,
    /// Whether Rust code of the grammar has a say.
    pub asks: bool,
    pub is_empty: bool,
    pub body: Block,
}

impl<'c> Writer<'_, 'c> {
    /// The branches in the order in which they are tried, less the one that leaves an option or a
    /// loop. `body` is told what the lookahead is known to be.
    pub fn ways(
        &mut self,
        id: NonterminalId,
        mut body: impl FnMut(&mut Self, &'c Production, &TokenSet) -> Block,
    ) -> Vec<Way> {
        let analysis = self.context.analysis;
        let nonterminal = &analysis.bnf.nonterminals[id];
        let has_exit = matches!(
            nonterminal.kind,
            Kind::Optional | Kind::Repeat | Kind::MaybeItems | Kind::More | Kind::Operators
        );
        let exit = nonterminal.productions.last().filter(|_| has_exit);
        let branches = analysis.decisions[id].branches.iter();
        let branches = branches.filter(|it| Some(&it.production) != exit && !it.clauses.is_empty());
        let ways = branches.map(|branch| {
            let production = &analysis.bnf.productions[branch.production];
            let mut first = TokenSet::default();
            branch.clauses.iter().for_each(|clause| _ = first.add(&clause.lookahead[0]));
            let mut further = self.lookahead_tests(branch, &first);
            let guard = production.guard.and_then(|guard| self.guard(guard));
            let asks = guard.as_ref().is_some_and(|&(_, asks)| asks);
            further.extend(guard.map(|(test, _)| test));
            let is_empty = analysis.sets.nullable[branch.production];
            Way { body: body(self, production, &first), first, further, asks, is_empty }
        });
        ways.collect()
    }

    /// The choice between a rule's alternatives, or between those that start its loop.
    pub fn rule_choice(&mut self, id: NonterminalId, goal: Goal) -> Block {
        let Some(only) = self.only_way(id) else {
            let ways =
                self.ways(id, |writer, way, known| writer.rule_alternative(way, goal, known));
            return self.one_of(ways, goal != Goal::Nothing);
        };
        self.rule_alternative(only, goal, &TokenSet::default())
    }

    /// The production, if there is nothing to choose.
    pub fn only_way(&self, id: NonterminalId) -> Option<&'c Production> {
        let bnf = &self.context.analysis.bnf;
        let [only] = bnf.nonterminals[id].productions[..] else { return None };
        Some(&bnf.productions[only]).filter(|production| production.guard.is_none())
    }

    /// A choice of which one way must be taken.
    pub fn one_of(&mut self, mut ways: Vec<Way>, has_value: bool) -> Block {
        // A long list of what may follow says little, and the caller will look at the token anyway.
        let is_rest =
            |way: &Way| way.is_empty && way.further.is_empty() && way.first.len() > MOST_LISTED;
        let rest = ways.iter().position(is_rest).filter(|&index| {
            ways[index + 1..].iter().all(|later| later.first.and(&ways[index].first).is_empty())
        });
        let otherwise =
            rest.map_or_else(|| Block::giving(self.failure()), |it| ways.remove(it).body);
        self.select(ways, otherwise, has_value)
    }

    pub fn failure(&self) -> Expr {
        let stop = Expr::Variant(self.context.names.stop.clone(), "Unexpected");
        Expr::Return(Box::new(call(&["Err"], [stop])))
    }

    /// Takes the first way that fits, or else `otherwise`.
    pub fn select(&mut self, mut ways: Vec<Way>, otherwise: Block, has_value: bool) -> Block {
        if ways.iter().map(|way| &way.body).chain([&otherwise]).any(|it| it.lone_if().is_some()) {
            self.lints.extend(["clippy::collapsible_if", "clippy::collapsible_match"]);
        }
        // In the tree parser a guard's answer can set off a repair, so the lookahead is read anew.
        let asking = ways.iter().rposition(|way| way.asks && self.run == Run::Tree);
        let is_lone =
            ways.len() == 1 && !matches!(otherwise.value.as_deref(), Some(Expr::Return(_)));
        let matched = ways.split_off(asking.map_or(usize::from(is_lone), |last| last + 1));
        let wrap = if has_value { Block::giving } else { Block::doing };
        let mut result = otherwise;
        if !matched.is_empty() {
            let mut arms: Vec<Arm> = matched.into_iter().map(|way| self.arm(way)).collect();
            if arms.len() == 1 && result.is_empty() {
                self.lints.insert("clippy::single_match");
            }
            arms.push(Arm { patterns: Vec::new(), guard: None, body: result });
            result = wrap(Expr::Match(Box::new(parser("peek", [])), arms));
        }
        for way in ways.into_iter().rev() {
            let (test, body) = self.entry(way);
            // The test may have taken over the body's first statement.
            self.lints.extend(body.lone_if().map(|_| "clippy::collapsible_if"));
            let may_repeat = body == result || (body.is_empty() && asking.is_some());
            if !result.is_empty() && (may_repeat || result.lone_if().is_some()) {
                self.lints.insert("clippy::if_same_then_else");
            }
            result = match result.is_empty() {
                true if body.is_empty() && matches!(test, Expr::Method(..)) => Block::doing(test),
                true => wrap(Expr::If(Box::new(test), body, None)),
                false => wrap(Expr::If(Box::new(test), body, Some(result))),
            };
        }
        result
    }

    /// Takes ways for as long as one fits.
    pub fn repeat(&mut self, ways: Vec<Way>) -> Expr {
        match <[Way; 1]>::try_from(ways) {
            Ok([only]) => {
                let (test, body) = self.entry(only);
                Expr::While(Box::new(test), body)
            }
            Err(ways) => Expr::Loop(self.select(ways, Block::giving(Expr::Break), false)),
        }
    }

    /// Leaves the loop unless a way fits.
    pub fn go_on(&mut self, ways: Vec<Way>) -> Vec<Statement> {
        match <[Way; 1]>::try_from(ways) {
            Ok([only]) => {
                let (test, body) = self.entry(only);
                let leave = Expr::If(Box::new(test.negated()), Block::doing(Expr::Break), None);
                [Statement::Do(leave)].into_iter().chain(body.sealed().statements).collect()
            }
            Err(ways) => self.select(ways, Block::giving(Expr::Break), false).statements,
        }
    }

    /// The condition of a way, and what is left to do once it holds.
    fn entry(&mut self, mut way: Way) -> (Expr, Block) {
        let advances = way.body.statements.first() == Some(&Statement::Do(parser("advance", [])));
        let mut kinds = self.kinds(&way.first);
        if let Some(kind) =
            kinds.pop().filter(|_| kinds.is_empty() && advances && way.further.is_empty())
        {
            way.body.statements.remove(0);
            return (parser("eat", [kind]), way.body);
        }
        way.further.insert(0, self.test(0, &way.first));
        (Expr::chain("&&", way.further), way.body)
    }

    fn arm(&mut self, mut way: Way) -> Arm {
        let patterns = self.kinds(&way.first);
        if patterns.is_empty() {
            way.further.insert(0, self.test(0, &way.first));
        }
        let guard = (!way.further.is_empty()).then(|| Expr::chain("&&", way.further));
        Arm { patterns, guard, body: way.body }
    }

    /// None if there are too many.
    fn kinds(&self, tokens: &TokenSet) -> Vec<Expr> {
        let listed = tokens.iter().take(if tokens.len() <= MOST_LISTED { MOST_LISTED } else { 0 });
        listed.map(|token| self.kind(token)).collect()
    }

    /// Whether the token so many places after the lookahead is one of these.
    pub fn test(&mut self, ahead: usize, tokens: &TokenSet) -> Expr {
        let token = if ahead == 0 { parser("peek", []) } else { parser("peek_at", [name(ahead)]) };
        if self.predicates.is_shorter(tokens) {
            return token.method(&self.predicates.name(tokens, self.id), []);
        }
        match <[Expr; 1]>::try_from(self.kinds(tokens)) {
            Ok([kind]) if ahead == 0 => parser("at", [kind]),
            Ok(kind) => token.equals_any(kind.into()),
            Err(kinds) => token.equals_any(kinds),
        }
    }

    /// What a branch asks beyond a lookahead in `first`.
    fn lookahead_tests(&mut self, branch: &Branch, first: &TokenSet) -> Vec<Expr> {
        let clauses = branch.clauses.iter().map(|clause| self.clause_tests(clause, first));
        let mut clauses: Vec<Vec<Expr>> = clauses.collect();
        if clauses.len() == 1 || clauses.iter().any(Vec::is_empty) {
            clauses.order_by(Vec::len);
            return clauses.swap_remove(0);
        }
        self.lints.insert("clippy::nonminimal_bool");
        vec![Expr::chain("||", clauses.into_iter().map(|tests| Expr::chain("&&", tests)).collect())]
    }

    fn clause_tests(&mut self, clause: &Clause, first: &TokenSet) -> Vec<Expr> {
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

    /// The test that a guard comes to, and whether it runs Rust code. The table cannot run that,
    /// so the parser notes each answer for it.
    fn guard(&mut self, test: Test) -> Option<(Expr, bool)> {
        let id = test.alternative();
        match &self.context.grammar.alternatives[id].guard.as_ref()?.0 {
            Guard::Prefer => None,
            Guard::Rust(code) => {
                let statements = self.surroundings(&[code], parser("start", []));
                self.lints
                    .extend((!statements.is_empty()).then_some("clippy::blocks_in_conditions"));
                let code = self.context.splices.inline(&code.with_calls("peek", "self.token_at"));
                let test = parser("note", [name(id.index()), name(code)]);
                Some((Block::new(statements, Some(test)).into_expr(), true))
            }
            Guard::Syntactic { negated, alternatives } => {
                let asks = self.context.conditions.lie_behind(alternatives);
                let test = self.probe(id, asks);
                Some((if *negated { Expr::Not(Box::new(test)) } else { test }, asks))
            }
        }
    }

    fn probe(&self, id: AlternativeId, asks: bool) -> Expr {
        let address = name(self.context.program.probes.get(&id).copied().unwrap_or_default());
        if !asks {
            return parser("looking_at", [address]);
        }
        let parameters = ["guard", "peek"].map(str::to_owned);
        let state = self.context.grammar.settings.state.as_ref().map(|_| name("state"));
        let arguments = parameters.iter().map(name).chain(state).collect();
        let ask = Expr::Call(vec!["Self".to_owned(), "condition".to_owned()], arguments);
        parser(
            "looking_at_with",
            [name(id.index()), address, Expr::Callback(parameters.into(), Box::new(ask))],
        )
    }
}
