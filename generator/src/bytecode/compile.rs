//! Compiles the IR. Only a rule is called; its groups, options and loops are laid out in line.
//!
//! ```text
//! list = "[" item* "]";     0: Take "["
//!                           1: Unless {FIRST(item)} → 4
//!                           2: Call item
//!                           3: Jump 1
//!                           4: Take "]"
//!                           5: Return
//! ```

use super::pairs::pairs;
use super::recursion::right_recursive;
use super::{NONE, Op, Position, Program};
use ll1_core::analysis::{
    Analysis, Clause, Item, Kind, NonterminalId, Production, ProductionId, Shortest, Symbol,
};
use ll1_core::base::index::Id;
use ll1_core::base::sorted::{SortedMap, SortedSet};
use ll1_core::grammar::{self, Grammar, RuleId};
use ll1_core::ir::{Arm, Check, Ir};

/// A rule is compiled once for each of these that it is called in.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Variant {
    /// Whether it follows [`Ir::choices_in_guards`].
    is_in_guard: bool,
    context: usize,
}

/// Stands for an address until all are known.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Label {
    Nonterminal(NonterminalId),
    Production(ProductionId),
}

struct Compiler<'c> {
    grammar: &'c Grammar,
    analysis: &'c Analysis,
    /// The shortest sentences without an `%error` alternative, if the grammar has any of those.
    without_mistakes: Option<Shortest>,
    ir: &'c Ir,
    marks_productions: bool,
    program: Program,
    /// That of the code at hand.
    variant: Variant,
    addresses: SortedMap<(Label, Variant), u32>,
    /// The instructions whose first address is still a label.
    uses: Vec<(usize, Label, Variant)>,
    /// The syntactic guards of the rule at hand that are still to be compiled.
    bodies: Vec<(NonterminalId, Variant)>,
    /// The rules that syntactic guards call under `auto`.
    in_guards: SortedSet<RuleId>,
}

impl Program {
    /// With `marks_productions`, each production starts with an [`Op::Enter`].
    pub fn new(grammar: &Grammar, analysis: &Analysis, ir: &Ir, marks_productions: bool) -> Self {
        let (program, variant, addresses, uses, bodies, in_guards) = Default::default();
        let has_mistakes = grammar.alternatives.iter().any(|it| it.error.is_some());
        let mut compiler = Compiler {
            grammar,
            without_mistakes: has_mistakes
                .then(|| Shortest::avoiding(&analysis.bnf, &|it| is_mistake(grammar, it))),
            analysis,
            ir,
            marks_productions,
            program,
            variant,
            addresses,
            uses,
            bodies,
            in_guards,
        };
        compiler.program.ends_with_itself = right_recursive(analysis);
        for &start in &grammar.starts {
            compiler.program.entries.push(compiler.program.here());
            compiler.refer(Op::Call(0), Label::Nonterminal(start.into()), Variant::default());
            compiler.push(Op::Take(grammar.eof.index() as u16));
        }
        let is_parsed = analysis.bnf.parsed();
        for rule in
            grammar.rules.ids().filter(|&it| analysis.bnf.nonterminals[it.into()].is_reachable)
        {
            if is_parsed[rule.into()] || ir.choices_in_guards.is_none() {
                compiler.rule(rule, false);
            }
        }
        let mut done = SortedSet::new();
        while let Some(rule) = compiler.in_guards.pop_first() {
            if done.insert(rule) {
                compiler.rule(rule, true);
            }
        }
        let mut program = compiler.link();
        let skipped = grammar.tokens.entries().filter(|(_, token)| token.skip).map(|(id, _)| id);
        program.trivia = program.set(&skipped.collect());
        program.summarise(grammar, analysis);
        program
    }
}

impl Compiler<'_> {
    fn push(&mut self, op: Op) -> usize {
        self.program.ops.push(op);
        self.program.ops.len() - 1
    }

    fn refer(&mut self, op: Op, label: Label, variant: Variant) -> usize {
        self.uses.push((self.program.ops.len(), label, variant));
        self.push(op)
    }

    /// Gives the label this address, unless it has one.
    fn define(&mut self, label: Label) -> bool {
        let here = self.program.here();
        let is_new = !self.addresses.contains_key(&(label, self.variant));
        self.addresses.entry((label, self.variant)).or_insert(here);
        is_new
    }

    fn rule(&mut self, rule: RuleId, is_in_guard: bool) {
        let start = self.program.here();
        for context in 0..self.analysis.contexts.count(rule) {
            self.variant = Variant { is_in_guard, context };
            self.nonterminal(rule.into());
            if !is_in_guard && self.grammar.is_auto() && self.program.ends_with_itself[rule.into()]
            {
                self.require_follower(rule);
            }
            self.push(Op::Return);
        }
        while let Some((body, variant)) = self.bodies.pop() {
            self.variant = variant;
            if !self.addresses.contains_key(&(Label::Nonterminal(body), variant)) {
                self.program.predicates.insert(body, self.program.here());
                self.nonterminal(body);
                self.push(Op::Accept);
            }
        }
        self.program.rules.push((rule, start..self.program.here()));
    }

    /// Stops a thread that cannot go on before it returns. In `(a) -> (a) -> …`, each `(a)` could end
    /// all the calls around it, and returning from them only to fail would take quadratic time.
    fn require_follower(&mut self, rule: RuleId) {
        let Analysis { bnf, sets, .. } = self.analysis;
        // As an operand, the rule may also be followed by its own operators.
        let called = bnf.loops[rule].map_or(rule.into(), |it| it.operand);
        let follow = self.program.set(&sets.follow[called]);
        let mut failures = vec![self.push(Op::Unless(follow, 0))];
        self.push(Op::Return);
        self.land(&mut failures);
        self.push(Op::Fail);
    }

    /// Code that runs into what comes after it once the nonterminal has been parsed. All uses of a
    /// part of a rule go on alike, so a second one just jumps to the first.
    fn nonterminal(&mut self, id: NonterminalId) {
        let (Analysis { bnf, shortest, .. }, ir) = (self.analysis, self.ir);
        if !self.define(Label::Nonterminal(id)) {
            self.refer(Op::Jump(0), Label::Nonterminal(id), self.variant);
            return;
        }
        if let Kind::Position(test) = bnf.nonterminals[id].kind {
            self.push(Op::Require(position(test)));
        }
        let in_guards = ir.choices_in_guards.as_ref().filter(|_| self.variant.is_in_guard);
        let choice = &in_guards.unwrap_or(&ir.choices)[id];
        let is_default = |last: &Arm| {
            (bnf.nonterminals[id].productions.len() == 1
                || choice.fallback == Some(last.production))
                && last.checks.iter().all(|check| matches!(check, Check::Lookahead(_)))
        };
        let (tested, default) = match choice.arms.split_last() {
            Some((last, leading)) if is_default(last) => (leading, Some(last.production)),
            _ => (&choice.arms[..], choice.fallback),
        };
        let mut ends = Vec::new();
        for arm in tested {
            let mut failures = self.tests(arm);
            self.production(arm.production);
            ends.push(self.push(Op::Jump(0)));
            self.land(&mut failures);
        }
        if default.is_none() {
            self.push(Op::Fail);
        }
        let shortest = self.without_mistakes.as_ref().unwrap_or(shortest).production(id);
        // A repair completes a sentence as if every test failed, which must not end in a mistake.
        if let Some(default) =
            default.filter(|&it| self.without_mistakes.is_some() && Some(it) != shortest)
        {
            let all = self.program.set_of_all();
            let mut failures = vec![self.push(Op::Unless(all, 0))];
            self.production(default);
            ends.push(self.push(Op::Jump(0)));
            self.land(&mut failures);
            shortest.into_iter().for_each(|production| self.production(production));
        } else if let Some(production) = default.or(shortest) {
            self.production(production);
        }
        self.land(&mut ends);
    }

    /// Gives the instructions that are to jump past the arm.
    fn tests(&mut self, arm: &Arm) -> Vec<usize> {
        let bnf = &self.analysis.bnf;
        let production = &bnf.productions[arm.production];
        let rule = bnf.nonterminals[production.owner].rule;
        let first = self.program.set(&arm.first);
        let mut failures = vec![self.push(Op::Unless(first, 0))];
        for check in &arm.checks {
            let failure = match check {
                Check::Lookahead(clauses) => {
                    failures.extend(self.clauses(clauses, arm));
                    continue;
                }
                Check::Position(test) => self.push(Op::UnlessAt(position(*test), 0)),
                Check::Condition(alternative) => {
                    self.push(Op::Guard(alternative.index() as u32, 0))
                }
                Check::Predicate(predicate) => {
                    let variant =
                        Variant { is_in_guard: self.ir.choices_in_guards.is_some(), context: 0 };
                    self.bodies.push((predicate.body, variant));
                    let op = Op::Predicate(
                        predicate.alternative.index() as u32,
                        0,
                        !predicate.is_negated,
                        0,
                    );
                    self.refer(op, Label::Nonterminal(predicate.body), variant)
                }
                Check::Prediction(prediction) => {
                    if !self.variant.is_in_guard {
                        self.program.forks.insert(arm.production, self.program.here());
                    }
                    let op =
                        Op::Fork(self.program.set(&prediction.contested), self.follow(rule), 0);
                    self.push(op)
                }
            };
            failures.push(failure);
        }
        let exit = bnf.nonterminals[production.owner].productions.last();
        if let Some((operator, &exit)) =
            production.operator.zip(exit).filter(|_| bnf.has_precedence(rule))
        {
            self.refer(
                Op::Operator(operator.power, operator.chains, 0),
                Label::Production(exit),
                self.variant,
            );
        }
        failures
    }

    /// What `%nonassoc` bars depends on the callers, so a search in such a rule has to know them.
    fn follow(&mut self, rule: RuleId) -> u32 {
        let Analysis { bnf, sets, .. } = self.analysis;
        let parts = bnf.loops[rule].map_or([rule.into(); 2], |it| [it.operand, it.operators]);
        let mut productions = parts.into_iter().flat_map(|id| bnf.productions_of(id));
        match productions.any(|(_, production)| production.is_nonassoc()) {
            true => NONE,
            false => self.program.set(&sets.follow[rule.into()]),
        }
    }

    /// Goes on if one of the clauses matches. Gives the instructions that jump if none does.
    fn clauses(&mut self, clauses: &[Clause], arm: &Arm) -> Vec<usize> {
        let context = self.variant.context;
        let applies =
            |clause: &&Clause| clause.contexts.as_ref().is_none_or(|it| it.contains(&context));
        let (mut failures, mut successes) = (Vec::new(), Vec::new());
        for (index, clause) in clauses.iter().filter(applies).enumerate() {
            if index > 0 {
                successes.push(self.push(Op::Jump(0)));
                self.land(&mut failures);
            }
            let is_tested = clause.lookahead[0] == arm.first;
            for (ahead, tokens) in clause.lookahead.iter().enumerate().skip(usize::from(is_tested))
            {
                let set = self.program.set(tokens);
                let test = if ahead == 0 {
                    Op::Unless(set, 0)
                } else {
                    Op::UnlessAhead(ahead as u8, set, 0)
                };
                failures.push(self.push(test));
            }
        }
        if !clauses.iter().any(|clause| applies(&clause)) {
            failures.push(self.push(Op::Jump(0)));
        }
        self.land(&mut successes);
        failures
    }

    /// Makes these tests and jumps lead here.
    fn land(&mut self, instructions: &mut Vec<usize>) {
        let here = self.program.here();
        for index in instructions.drain(..) {
            match &mut self.program.ops[index] {
                Op::Jump(target)
                | Op::Unless(_, target)
                | Op::UnlessAhead(.., target)
                | Op::UnlessAt(_, target)
                | Op::Guard(_, target)
                | Op::Predicate(.., target)
                | Op::Fork(.., target) => *target = here,
                other => unreachable!("{other:?} is no branch"),
            }
        }
    }

    /// Like `nonterminal`, it is laid out once.
    fn production(&mut self, id: ProductionId) {
        if !self.define(Label::Production(id)) {
            self.refer(Op::Jump(0), Label::Production(id), self.variant);
            return;
        }
        let production = &self.analysis.bnf.productions[id];
        if self.marks_productions {
            self.push(Op::Enter(id.index() as u32));
        }
        let level = production.nonassoc_prefix.map(|level| level.index() as u32);
        self.program.ops.extend(level.map(Op::Prefix));
        // The items without an element only lead on to the rest of a loop.
        let own = production.items.iter().take_while(|item| item.element.is_some()).count();
        let mistake_end = is_mistake(self.grammar, production).then_some(own);
        self.program.ops.extend(mistake_end.map(|_| Op::Mistake));
        let (pairs, mut addresses) = (pairs(self.grammar, production), Vec::new());
        for (index, item) in production.items.iter().enumerate() {
            self.program.ops.extend((mistake_end == Some(index)).then_some(Op::EndMistake));
            self.program
                .ops
                .extend(level.filter(|_| index + 1 == production.items.len()).map(Op::Bar));
            addresses.push(self.program.here());
            self.item(item);
            for pair in pairs.iter().filter(|pair| pair.closer == index) {
                let range = addresses[pair.opener.unwrap_or(0)]..addresses[index];
                self.program.pairs.push((range, pair.opener.is_some()));
            }
        }
        self.program
            .ops
            .extend((mistake_end == Some(production.items.len())).then_some(Op::EndMistake));
    }

    fn item(&mut self, item: &Item) {
        let Analysis { bnf, contexts, .. } = self.analysis;
        let id = match item.symbol {
            Symbol::Nonterminal(id) => id,
            Symbol::Token(token) => {
                let keywords =
                    bnf.soft_keywords.get(&token).map(|keywords| self.program.set(keywords));
                let number = token.index() as u16;
                self.push(keywords.map_or(Op::Take(number), |set| Op::TakeName(number, set)));
                return;
            }
        };
        let (callee, mut variant) = (&bnf.nonterminals[id], self.variant);
        let op = match (item.operand, item.element) {
            (Some(power), _) => Op::Operand(0, power),
            (_, Some(call)) if callee.kind == Kind::Rule => {
                variant.context = contexts.of_call(call, variant.context);
                Op::Call(0)
            }
            _ => return self.nonterminal(id),
        };
        if self.grammar.guard_variables.rules.contains(&callee.rule) {
            let address = self.program.here();
            self.program.guard_calls.extend(item.element.map(|call| (address, call)));
        }
        self.in_guards.extend(variant.is_in_guard.then_some(callee.rule));
        self.refer(op, Label::Nonterminal(callee.rule.into()), variant);
    }

    fn link(mut self) -> Program {
        for (index, label, variant) in self.uses {
            let address = self.addresses.get(&(label, variant));
            let address = *address.unwrap_or_else(|| unreachable!("{label:?} has no code"));
            match &mut self.program.ops[index] {
                Op::Call(target)
                | Op::Jump(target)
                | Op::Operand(target, _)
                | Op::Operator(.., target)
                | Op::Predicate(_, target, ..) => *target = address,
                other => unreachable!("{other:?} has no label"),
            }
        }
        // A jump to a jump or to a return need not be taken.
        let ops = &mut self.program.ops;
        for index in (0..ops.len()).rev() {
            if let Op::Jump(target) = ops[index]
                && let next @ (Op::Jump(_) | Op::Return) = ops[target as usize]
            {
                ops[index] = next;
            }
        }
        self.program
    }
}

fn position(test: grammar::Position) -> Position {
    match test {
        grammar::Position::Adjacent => Position::Adjacent,
        grammar::Position::SameLine => Position::SameLine,
        grammar::Position::NewLine => Position::NewLine,
    }
}

fn is_mistake(grammar: &Grammar, production: &Production) -> bool {
    production.alternative.is_some_and(|id| grammar.alternatives[id].error.is_some())
}
