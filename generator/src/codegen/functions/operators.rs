//! The loop that a left-recursive rule becomes, with precedence climbing where it has levels.
//!
//! A right-associative operator is deferred on a heap stack, so that no chain is too long.

use super::Writer;
use super::goal::{Goal, Want};
use super::sequence::Sequence;
use crate::codegen::identifier::Namer;
use crate::codegen::methods::Method;
use crate::codegen::names::camel_lints;
use crate::codegen::rust::{Arm, Block, Expr, Statement, assign, bind, call, name, parser};
use ll1_core::analysis::{Operator, OperatorLoop, Production, TokenSet};
use ll1_core::grammar::{ElementKind, Run};

/// A loop with more operators gets a stack frame of its own. Unoptimised, each has its own
/// temporaries, which would otherwise be on the stack at every level of a nested operand.
const OPERATORS_IN_ONE_FRAME: usize = 8;

/// The variables of the loop.
struct Loop {
    goal: Goal,
    /// The value so far, if there is one.
    left: Option<String>,
    /// The power of the last operator, if a level is `%nonassoc`.
    previous: Option<String>,
    /// The deferred operators, and their enum if there are several.
    pending: String,
    pending_enum: Option<String>,
    /// For each, the patterns that take its values from there, and the code that applies it.
    deferred: Vec<Arm>,
    /// Their variants in the enum.
    variants: Vec<String>,
    /// The variables that are set aside with it.
    saved: Vec<Expr>,
}

impl<'c> Writer<'_, 'c> {
    pub fn operator_loop(&mut self, looped: OperatorLoop, goal: Goal) -> Block {
        let mut state = self.loop_variables(looped, goal);
        let links = matches!(goal, Goal::Derived(_)).then(|| self.reserved.fresh("outer_links"));
        let mut statements =
            Vec::from_iter(links.iter().map(|it| bind(it, false, parser(Method::OpenChain, []))));
        // rustc keeps a variable that the loop changes in memory. One of its own spares a lone
        // operand that copy.
        let first = links.as_ref().map(|_| self.reserved.fresh("first_operand"));
        let mut operand = self.rule_choice(looped.operand, goal).sealed();
        if let Some(variable) = first.as_ref().or(state.left.as_ref()) {
            let ty = self.rule.ty.as_ref().map(|_| self.context.type_of(self.id));
            operand = operand.then(|value| Statement::Let {
                name: variable.clone(),
                is_mutable: first.is_none(),
                ty,
                value,
            });
        }
        statements.extend(operand.statements);
        statements.extend(state.previous.iter().map(|previous| bind(previous, true, name(0))));
        let mut powers = Vec::new();
        let mut cases = self.cases(looped.operators, |writer, production, known| {
            // Such an operator comes before tighter ones, which must not step in for it.
            let is_guarded = production.is_guarded()
                || production.position.is_some()
                || production.is_preferred() && writer.context.grammar.is_auto();
            powers.push(production.operator.filter(|_| looped.has_precedence && !is_guarded));
            writer.operator(production, known, &mut state, looped.has_precedence && is_guarded)
        });
        for (case, operator) in cases.iter_mut().zip(powers) {
            case.further.splice(..0, operator.map(|operator| self.compare("<=", operator)));
        }
        let is_large = state.left.is_some() && cases.len() > OPERATORS_IN_ONE_FRAME;
        let operators = self.repeat(cases);
        let defers = !state.deferred.is_empty();
        let mut rest = self.with_deferred(operators, &mut state);
        let closing = links.map(|links| Statement::Do(parser(Method::CloseChain, [name(links)])));
        rest.extend(closing.clone());
        let mut rest = Block::new(rest, state.left.as_ref().map(name));
        if is_large || defers || first.is_some() {
            // Most operands stand alone, and are then spared that frame and the stack of operators.
            let is_alone =
                self.test(0, &self.context.analysis.sets.first[looped.operators]).negated();
            let value = first.as_ref().or(state.left.as_ref()).map(name);
            let leave = Block::new(Vec::from_iter(closing), value).returning();
            let leave = leave.then(|value| Statement::Do(Expr::Return(Box::new(value))));
            statements.push(Statement::Do(Expr::If(Box::new(is_alone), leave, None)));
        }
        statements
            .extend(first.zip(state.left).map(|(first, left)| bind(&left, true, name(first))));
        if is_large {
            rest = self.in_own_frame(rest);
        }
        statements.extend(rest.statements);
        Block { statements, value: rest.value }
    }

    fn loop_variables(&mut self, looped: OperatorLoop, goal: Goal) -> Loop {
        let (grammar, bnf) = (self.context.grammar, &self.context.analysis.bnf);
        let operators = bnf.productions_of(looped.operators).map(|(_, production)| production);
        let has_bars = operators.clone().any(|it| it.operator.is_some_and(|it| !it.chains));
        let deferred = operators.filter(|production| self.is_deferred(production)).count();
        let elements = grammar.elements_within(&self.rule.alternatives);
        let is_label =
            |name| elements.iter().any(|it| it.label.as_ref().is_some_and(|it| it.name == name));
        let left =
            ["left", "lhs"].into_iter().find(|&it| self.reserved.is_free(it) && !is_label(it));
        let needs_start = self.rule_needs_start(goal);
        let locals =
            [(&self.locals.start, needs_start), (&self.locals.node, self.run == Run::Tree)];
        let saved =
            locals.into_iter().filter(|&(_, is_used)| is_used).map(|(local, _)| name(local));
        Loop {
            goal,
            saved: saved.chain([name(&self.locals.min_power)]).collect(),
            left: (goal != Goal::Nothing).then(|| self.reserved.fresh(left.unwrap_or("so_far"))),
            previous: (has_bars && looped.has_precedence)
                .then(|| self.reserved.fresh("last_power")),
            pending: self.reserved.fresh("pending"),
            pending_enum: (deferred > 1).then(|| self.reserved.fresh("Pending")),
            deferred: Vec::new(),
            variants: Vec::new(),
        }
    }

    /// Whether the function sets operators aside, and so changes its own variables.
    pub fn defers_any(&self) -> bool {
        let bnf = &self.context.analysis.bnf;
        let arms = bnf.loops[self.id].map(|it| &self.context.ir.choices[it.operators].arms);
        arms.into_iter().flatten().any(|arm| self.is_deferred(&bnf.productions[arm.production]))
    }

    /// True of a right-associative operator, unless it has variables that could not be set aside.
    fn is_deferred(&self, production: &Production) -> bool {
        let Some((id, operator)) = production.alternative.zip(production.operator) else {
            return false;
        };
        let elements = &self.context.grammar.alternatives[id].elements;
        let Some(last) = elements.last() else { return false };
        let parameters = self.rule.parameters.iter();
        let passes_on = last.code().is_none_or(|code| {
            code.text
                .split(',')
                .map(str::trim)
                .eq(parameters.clone().map(|it| it.variable.name.as_str()))
        });
        self.context.analysis.bnf.choices[last.id].operand == Some(operator.power)
            && passes_on
            && self.rule.parameters.iter().all(|parameter| !parameter.mutable)
            && !elements.iter().any(|element| matches!(element.kind, ElementKind::Block(_)))
    }

    fn compare(&self, sign: &'static str, operator: Operator) -> Expr {
        Expr::Chain(sign, vec![name(&self.locals.min_power), name(operator.power)])
    }

    /// With `checks_power`, a guard has already chosen this operator, and no other may step in.
    fn operator(
        &mut self,
        production: &Production,
        known: &TokenSet,
        state: &mut Loop,
        checks_power: bool,
    ) -> Block {
        let Some((id, operator)) = production.alternative.zip(production.operator) else {
            return Block::default();
        };
        let only_if =
            |test, action| Statement::Do(Expr::If(Box::new(test), Block::doing(action), None));
        let mut statements =
            Vec::from_iter(checks_power.then(|| only_if(self.compare(">", operator), Expr::Break)));
        if let Some(previous) = &state.previous {
            let repeats = Expr::Chain("==", vec![name(previous), name(operator.power)]);
            statements.extend((!operator.chains).then(|| only_if(repeats, self.failure())));
            statements.push(assign(name(previous), name(operator.power)));
        }
        let span_was_taken = self.span_is_taken;
        let sequence = self.sequence(id, state.goal);
        let is_deferred = self.is_deferred(production);
        let end = sequence.elements.len() - usize::from(is_deferred);
        statements.extend(self.after_left(&sequence, end, known, state));
        let block = match is_deferred {
            true => self.defer(&sequence, operator, known, statements, state),
            false => self.apply(&sequence, statements, state),
        };
        self.span_is_taken = span_was_taken;
        block
    }

    /// The elements up to `end`, where the first is the value so far.
    fn after_left(
        &mut self,
        sequence: &Sequence<'c>,
        end: usize,
        known: &TokenSet,
        state: &Loop,
    ) -> Vec<Statement> {
        let first = sequence.elements.iter().position(|it| it.rule().is_some()).unwrap_or(0);
        let mut statements = self.statements(sequence, 0..first, known);
        let label = sequence.elements[first].label.as_ref();
        self.span_is_taken |= label.is_some_and(|label| label.name == "span");
        let mut rest = self.statements(sequence, first + 1..end, known);
        let advances = rest.first() == Some(&Statement::Do(parser(Method::Advance, [])));
        statements.extend(rest.drain(..usize::from(advances)));
        statements.extend(self.bind_left(sequence, first, state));
        statements.extend(rest);
        statements
    }

    fn bind_left(&self, sequence: &Sequence, index: usize, state: &Loop) -> Option<Statement> {
        let slot = sequence.slots[index].as_ref()?;
        let value = state.left.as_ref().map_or(Expr::Tuple(Vec::new()), name);
        Some(bind(&slot.name, slot.is_mutable, self.boxed(value, slot.want)))
    }

    /// Ends an operator's alternative, whose value becomes the value so far.
    fn apply(
        &mut self,
        sequence: &Sequence<'c>,
        statements: Vec<Statement>,
        state: &Loop,
    ) -> Block {
        let mut block = self.finish(sequence, statements);
        match (&state.left, block.value.as_deref()) {
            (Some(left), Some(Expr::Name(value))) if value == left => {
                self.lints.insert("unused_mut");
                block.value = None;
            }
            (Some(_), Some(Expr::Diverging(_))) => block = block.then(Statement::Do),
            (Some(left), _) => block = block.then(|value| assign(name(left), value)),
            (None, _) => {}
        }
        if matches!(state.goal, Goal::Derived(_)) {
            block.statements.push(Statement::Do(parser(Method::Link, []).tried()));
        }
        block
    }

    /// Sets the operator aside, and goes on with its right operand as if in a call of its own.
    fn defer(
        &mut self,
        sequence: &Sequence<'c>,
        operator: Operator,
        known: &TokenSet,
        mut statements: Vec<Statement>,
        state: &mut Loop,
    ) -> Block {
        let last = sequence.elements.len() - 1;
        let slots = || sequence.slots[..last].iter().flatten();
        let mut held: Vec<Expr> = slots().map(|slot| name(&slot.name)).collect();
        if let Some(ty) = &state.pending_enum {
            let variant = self.variant_for(known, &state.variants);
            held = vec![call(&[ty, &variant], [Expr::group(held)])];
            state.variants.push(variant);
        }
        let entry = [Expr::group(state.saved.clone())].into_iter().chain(held.clone()).collect();
        statements.push(Statement::Do(name(&state.pending).method("push", [Expr::group(entry)])));
        let fresh = state.saved.iter().map(|local| match local {
            Expr::Name(local) if *local == self.locals.start => parser(Method::Start, []),
            Expr::Name(local) if *local == self.locals.node => parser(Method::Open, []),
            _ => name(operator.power),
        });
        statements.push(assign(Expr::group(state.saved.clone()), Expr::group(fresh.collect())));
        let ElementKind::Rule(callee, arguments) = &sequence.elements[last].kind else {
            return Block::default();
        };
        let want = if state.left.is_some() { Want::Value } else { Want::Nothing };
        let mut operand = self.call(
            &sequence.elements[last],
            *callee,
            arguments.as_ref(),
            Some(operator.power + 1),
            want,
        );
        if let Some(left) = &state.left {
            operand = operand.then(|value| assign(name(left), value));
        }
        statements.extend(operand.statements);
        let mutable =
            slots().filter(|slot| slot.is_mutable).map(|it| bind(&it.name, true, name(&it.name)));
        let rebound = mutable.chain(self.bind_left(sequence, last, state)).collect();
        let label = sequence.elements[last].label.as_ref();
        self.span_is_taken |= label.is_some_and(|label| label.name == "span");
        let applied = self.apply(sequence, rebound, state);
        state.deferred.push(Arm { patterns: held, guard: None, body: applied });
        Block::new(statements, None)
    }

    /// Names a deferred operator after its first token, unless a lint might object to that name.
    fn variant_for(&mut self, first: &TokenSet, taken: &[String]) -> String {
        let kind = first.iter().next().map(|token| &self.context.names.kinds[token]);
        let kind = kind.filter(|&kind| camel_lints([kind].into_iter()).is_empty());
        self.lints.extend((taken.len() >= 2).then_some("clippy::enum_variant_names"));
        Namer::avoiding(taken.iter().map(String::as_str)).fresh(kind.map_or("Other", |kind| kind))
    }

    /// Each time that the operators run out, applies the one that was set aside last.
    fn with_deferred(&mut self, operators: Expr, state: &mut Loop) -> Vec<Statement> {
        let mut round = vec![Statement::Do(operators)];
        let mut arms = state.deferred.drain(..);
        let Some(first) = arms.next() else { return round };
        let mut statements = vec![
            Statement::Comment("An operator that groups to the right waits here for its operand."),
            bind(&state.pending, true, call(&[self.context.names.vec, "new"], [])),
        ];
        let (outer, operator) = (self.reserved.fresh("outer"), self.reserved.fresh("operator"));
        let (held, applied) = match &state.pending_enum {
            None => (first.patterns, first.body),
            Some(ty) => {
                let arms: Vec<Arm> = [first].into_iter().chain(arms).collect();
                statements.insert(0, Statement::Enum(ty.clone(), state.variants.clone()));
                (vec![name(&operator)], Block::doing(Expr::Match(Box::new(name(&operator)), arms)))
            }
        };
        let entry = Expr::group([name(&outer)].into_iter().chain(held).collect());
        round.push(Statement::LetOrBreak(
            call(&["Some"], [entry]),
            name(&state.pending).method("pop", []),
        ));
        round.push(assign(Expr::group(state.saved.clone()), name(&outer)));
        round.extend(state.previous.iter().map(|previous| assign(name(previous), name(0))));
        round.extend(applied.statements);
        statements.push(Statement::Do(Expr::Loop(Block::new(round, None))));
        statements
    }
}
