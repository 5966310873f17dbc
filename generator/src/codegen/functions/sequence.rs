//! The code of one alternative: its elements in turn, then its value.

use super::Writer;
use super::goal::{Goal, Slot, Want};
use crate::codegen::identifier::{Namer, escaped, snake_case};
use crate::codegen::methods::Method;
use crate::codegen::names::{is_odd, value_name};
use crate::codegen::rust::{Block, Expr, Statement, assign, bind, call, name, parser, take_back};
use crate::codegen::{Context, construct};
use ll1_core::analysis::{Production, TokenSet};
use ll1_core::base::index::Id;
use ll1_core::grammar::{AlternativeId, Element, ElementKind, RuleId, Run};
use ll1_core::syntax::{Action, RustCode};

/// An alternative, with a slot for each element whose value is used.
pub(super) struct Sequence<'c> {
    pub id: AlternativeId,
    pub goal: Goal,
    pub elements: &'c [Element],
    pub slots: Vec<Option<Slot>>,
}

impl<'c> Writer<'_, 'c> {
    /// An alternative of the rule itself, whose start the function has noted.
    pub fn rule_alternative(
        &mut self,
        production: &Production,
        goal: Goal,
        known: &TokenSet,
    ) -> Block {
        let Some(id) = production.alternative else { return Block::default() };
        let Some(level) = production.nonassoc_prefix else {
            return self.alternative(id, goal, known);
        };
        let span_was_taken = self.span_is_taken;
        let (sequence, level) = (self.sequence(id, goal), name(level.index()));
        let operand = sequence.elements.iter().rposition(|it| it.rule().is_some()).unwrap_or(0);
        let mut statements = vec![self.fail_if(parser(Method::IsBarred, [level.clone()]))];
        statements.extend(self.statements(&sequence, 0..operand, known));
        statements.push(Statement::Do(parser(Method::Bar, [level])));
        statements.extend(self.statements(
            &sequence,
            operand..sequence.elements.len(),
            &TokenSet::default(),
        ));
        let block = self.finish(&sequence, statements);
        self.span_is_taken = span_was_taken;
        block
    }

    /// An alternative of a group.
    pub fn inner_alternative(&mut self, id: AlternativeId, goal: Goal, known: &TokenSet) -> Block {
        let mut block = self.alternative(id, goal, known);
        if self.closing(id).is_some() {
            block.statements.insert(0, bind(&self.locals.node, false, parser(Method::Open, [])));
        }
        if self.needs_start(id, goal) {
            block.statements.insert(0, bind(&self.locals.start, false, parser(Method::Start, [])));
        }
        block
    }

    fn alternative(&mut self, id: AlternativeId, goal: Goal, known: &TokenSet) -> Block {
        let span_was_taken = self.span_is_taken;
        let sequence = self.sequence(id, goal);
        let statements = self.statements(&sequence, 0..sequence.elements.len(), known);
        let block = self.finish(&sequence, statements);
        self.span_is_taken = span_was_taken;
        block
    }

    pub fn sequence(&mut self, id: AlternativeId, goal: Goal) -> Sequence<'c> {
        let grammar = self.context.grammar;
        let alternative = &grammar.alternatives[id];
        let result = match goal {
            Goal::Token => alternative.lone_symbol().map(|only| (only.id, Want::Value)),
            Goal::Passed(want) if alternative.action.is_none() && alternative.error.is_none() => {
                grammar.passed_through(alternative).map(|passed| (passed.id, want))
            }
            _ => None,
        };
        let fields =
            if matches!(goal, Goal::Derived(_)) { self.context.types.fields_of(id) } else { &[] };
        let mut namer = Namer::default();
        let slots = alternative.elements.iter().enumerate().map(|(index, element)| {
            let field = fields.iter().find(|field| field.element() == Some(element.id));
            let result = result.filter(|&(passed, _)| passed == element.id);
            let users = grammar.label_users(alternative, index, self.run);
            let name = match &element.label {
                Some(label) if !users.is_empty() => label.name.clone(),
                _ if field.is_none() && result.is_none() => return None,
                None if field.is_none() && matches!(element.kind, ElementKind::List(_)) => {
                    namer.fresh_beside("items", &self.reserved)
                }
                _ => {
                    let name = field.and_then(construct::own_name);
                    let name = name.unwrap_or_else(|| value_name(grammar, element));
                    namer.fresh_beside(&snake_case(&name), &self.reserved)
                }
            };
            let is_mutable = users.iter().any(|code| match element.kind {
                ElementKind::List(_) => code.may_change_list(&name),
                _ => code.may_change(&name),
            });
            self.lints.extend(is_mutable.then_some("unused_mut"));
            self.lints.extend(is_odd(&name).then_some("non_snake_case"));
            let callee = element.rule().and_then(|callee| grammar.rules[callee].ty.as_ref());
            self.lints
                .extend(callee.filter(|ty| ty.is_unit_type()).map(|_| "clippy::let_unit_value"));
            let boxed = field.filter(|field| construct::is_boxed_early(field)).map(|_| Want::Boxed);
            let want = boxed.or(result.map(|(_, want)| want)).unwrap_or(Want::Value);
            Some(Slot { name: escaped(&name), want, is_mutable, is_result: result.is_some() })
        });
        Sequence { id, goal, elements: &alternative.elements, slots: slots.collect() }
    }

    /// `known` is what the lookahead can be at the start, if anything is known.
    pub fn statements(
        &mut self,
        sequence: &Sequence<'c>,
        range: std::ops::Range<usize>,
        known: &TokenSet,
    ) -> Vec<Statement> {
        let (mut statements, mut known) = (Vec::new(), known.clone());
        let mut is_tested = false;
        for index in range {
            let element = &sequence.elements[index];
            if let ElementKind::Block(code) = &element.kind {
                statements.extend(self.surroundings(&[code], name(&self.locals.start)));
                if !code.text.is_empty() {
                    statements.push(Statement::Rust(self.context.splices.statements(code)));
                }
                self.span_is_taken |= code.variables().any(|variable| variable == "span");
                // Its variables may be meant for an action, which the tree parser leaves out.
                if self.run == Run::Tree && code.variables().next().is_some() {
                    self.lints.extend(["unused_assignments", "unused_mut", "unused_variables"]);
                }
                continue;
            }
            // The choice that has led here has made a test that the alternative starts with.
            if element.position().is_some()
                && !known.is_empty()
                && !std::mem::replace(&mut is_tested, true)
            {
                continue;
            }
            let mut known = std::mem::take(&mut known);
            if is_tested && element.token().is_none() {
                known = TokenSet::default();
            }
            statements.extend(match &sequence.slots[index] {
                Some(slot) => self.fill(slot, element, &known),
                None => self.element(element, Want::Nothing, &known).sealed().statements,
            });
            self.span_is_taken |= element.label.as_ref().is_some_and(|label| label.name == "span");
        }
        statements
    }

    /// Adds the action or the value, and in the tree parser the node.
    pub fn finish(&mut self, sequence: &Sequence<'c>, mut statements: Vec<Statement>) -> Block {
        let action = self.context.grammar.alternatives[sequence.id].action.as_ref();
        statements.extend(self.closing(sequence.id).map(Statement::Do));
        if let Some(instead) = self.mistake(sequence, &mut statements) {
            return Block::new(statements, Some(instead));
        }
        let mut slots = sequence.slots.iter().flatten();
        let value = if let Some(action) = action.filter(|_| self.run == Run::Value) {
            self.action(action, sequence, &mut statements)
        } else if matches!(sequence.goal, Goal::Derived(_)) {
            self.build(sequence, &mut statements)
        } else {
            slots.find(|slot| slot.is_result).map(|slot| take_back(&slot.name, &mut statements))
        };
        Block::new(statements, value)
    }

    /// Reports an alternative with `%error`. If it has no value to go on with, this gives the call
    /// that stands in the value's place.
    fn mistake(&self, sequence: &Sequence, statements: &mut Vec<Statement>) -> Option<Expr> {
        let (message, _) = self.context.grammar.alternatives[sequence.id].error.as_ref()?;
        let arguments = [name(&self.locals.start), name(format!("{message:?}"))];
        let has_value = match sequence.goal {
            Goal::Nothing => true,
            Goal::Derived(_) => self.context.types.variant_of(sequence.id).is_some(),
            _ => sequence.slots.iter().flatten().any(|slot| slot.is_result),
        };
        if !has_value && self.run == Run::Value {
            return Some(parser(Method::MistakeInstead, arguments).tried());
        }
        let call = parser(Method::Mistake, arguments);
        statements.push(Statement::Do(if self.run == Run::Tree { call } else { call.tried() }));
        None
    }

    fn action(
        &mut self,
        action: &Action,
        sequence: &Sequence,
        statements: &mut Vec<Statement>,
    ) -> Option<Expr> {
        let (splices, wants_value) = (&self.context.splices, sequence.goal != Goal::Nothing);
        statements.extend(
            self.surroundings(&action.code().collect::<Vec<_>>(), name(&self.locals.start)),
        );
        statements
            .extend(action.statements.iter().map(|it| Statement::Rust(splices.statements(it))));
        let Some(code) = &action.value else {
            return wants_value.then(|| Expr::Tuple(Vec::new()));
        };
        // A label that is passed on needs no variable, unless rustc may have to point at the action.
        let grammar = self.context.grammar;
        let type_of = |rule: RuleId| grammar.rules[rule].ty.as_ref().map(|ty| &ty.text);
        let mut slots = sequence.elements.iter().zip(&sequence.slots);
        let passed = slots.find_map(|(element, slot)| {
            let has_own_type = element.rule().is_some_and(|it| type_of(it) == type_of(self.id));
            slot.as_ref().filter(|slot| slot.name == code.text && has_own_type)
        });
        let value = match passed {
            Some(slot) if wants_value => take_back(&slot.name, statements),
            _ if code.diverges() => {
                self.diverging_lints(sequence, code);
                Expr::Diverging(splices.inline(code))
            }
            _ => {
                let follows_let =
                    matches!(statements.last(), Some(Statement::Let { .. } | Statement::Rust(_)));
                if wants_value && follows_let && code.words().eq([code.text.as_str()]) {
                    self.lints.insert("clippy::let_and_return");
                }
                name(splices.inline(code))
            }
        };
        match wants_value {
            true => return Some(value),
            false if code.is_unit_type() => {}
            false if action.has_effect => statements.push(Statement::Do(value)),
            false => statements.push(assign(name("_"), value)),
        }
        None
    }

    /// An action that never ends leaves the code around it with nothing to do.
    fn diverging_lints(&mut self, sequence: &Sequence, code: &RustCode) {
        self.lints.extend(code.text.starts_with("return").then_some("clippy::needless_return"));
        let is_in_group = self.rule.alternatives.binary_search(&sequence.id).is_err();
        let is_in_loop = self.context.analysis.bnf.loops[self.id].is_some();
        if is_in_group || is_in_loop || sequence.goal == Goal::Nothing {
            self.lints.insert("unreachable_code");
        }
        if is_in_group || is_in_loop {
            self.lints.extend([
                "unused_mut",
                "clippy::diverging_sub_expression",
                "clippy::never_loop",
            ]);
        }
    }

    fn build(&self, sequence: &Sequence, statements: &mut Vec<Statement>) -> Option<Expr> {
        let slot = |id| {
            let mut slots = sequence.elements.iter().zip(&sequence.slots);
            slots.find(|(element, _)| element.id == id).and_then(|(_, slot)| slot.as_ref())
        };
        let variable = |id| slot(id).map(|slot| slot.name.clone()).unwrap_or_default();
        let span = parser(Method::SpanFrom, [name(&self.locals.start)]);
        let mut value = construct::value(self.context, sequence.id, span, &variable, statements)?;
        if let Expr::Call(_, arguments) = &mut value
            && let Some(only) = sequence.slots.iter().flatten().next()
            && arguments[0] == name(&only.name)
        {
            arguments[0] = take_back(&only.name, statements);
        }
        Some(value)
    }

    /// The call that makes a node of an alternative, if the tree parser makes one.
    fn closing(&self, id: AlternativeId) -> Option<Expr> {
        let Context { names, views, .. } = self.context;
        let of_rule = || self.rule.alternatives.contains(&id).then(|| &names.rule_nodes[self.id]);
        let (node, shape) = (name(&self.locals.node), views.shapes.get(&id));
        match names.named_nodes.get(&id).or_else(of_rule) {
            _ if self.run != Run::Tree => None,
            Some(kind) => Some(parser(
                Method::Close,
                [node, Expr::Node(kind.clone()), name(shape.unwrap_or(&0))],
            )),
            None => shape.map(|shape| parser(Method::CloseHidden, [node, name(shape)])),
        }
    }

    /// Whether the alternative has to know where it started.
    pub fn needs_start(&self, id: AlternativeId, goal: Goal) -> bool {
        let alternative = &self.context.grammar.alternatives[id];
        let mut elements: Vec<&Element> = alternative.elements.iter().collect();
        let mut code: Vec<&RustCode> = Vec::new();
        while let Some(element) = elements.pop() {
            code.extend(element.code());
            elements.extend(element.operands());
        }
        code.extend(
            alternative.action.iter().filter(|_| self.run == Run::Value).flat_map(Action::code),
        );
        alternative.error.is_some()
            || code.iter().any(|code| code.may_stop() || code.mentions("span"))
            || (matches!(goal, Goal::Derived(_)) && construct::needs_span(self.context, id))
    }

    /// What has to come before Rust code: its `span`, and the place that its `?` would report.
    pub fn surroundings(&mut self, code: &[&RustCode], start: Expr) -> Vec<Statement> {
        let mut statements = Vec::new();
        if code.iter().any(|code| code.may_stop()) {
            statements.push(Statement::Do(parser(Method::SetErrorStart, [start.clone()])));
        }
        if code.iter().any(|code| code.mentions("span")) {
            if self.span_is_taken || code.iter().any(|code| code.variables().any(|it| it == "span"))
            {
                self.lints.insert("unused_variables");
            }
            if !self.span_is_taken {
                statements.push(bind("span", false, parser(Method::SpanFrom, [start])));
            }
        }
        statements
    }

    pub fn boxed(&self, value: Expr, want: Want) -> Expr {
        if want == Want::Boxed { call(&[self.context.names.boxed, "new"], [value]) } else { value }
    }
}
