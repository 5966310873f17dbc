//! Plans one function for each rule, the same way for the value parser and the tree parser.

mod automata;
mod calls;
mod checks;
mod choice;
mod conditions;
mod element;
mod goal;
mod list;
mod operators;
mod scratch;
mod sequence;
mod token_sets;

use askama::Template;

pub(super) use automata::Automata;
pub(super) use calls::Calls;
pub(super) use token_sets::TokenSets;

use super::context::Parameter;
use super::identifier::{Namer, escaped};
use super::methods::Method;
use super::names::{is_complex, is_odd};
use super::rust::{Block, Expr, Statement, bind, parser};
use super::uses::Uses;
use super::{Context, docs};
use goal::{Goal, Want};
use ll1_core::base::sorted::{SortedMap, SortedSet};
use ll1_core::grammar::{ElementId, Rule, RuleId, Run};
use ll1_core::syntax::RustCode;
use scratch::Scratch;

#[derive(Template)]
#[template(path = "functions.askama", escape = "none")]
pub(super) struct Functions<'f> {
    context: &'f Context<'f>,
    parser: &'f str,
    functions: Vec<Function<'f>>,
    scratch: Scratch,
    /// The Rust guards that syntactic guards come to, each with its number.
    conditions: Vec<(usize, Expr)>,
    with_parameters: Vec<conditions::WithParameters<'f>>,
}

struct Function<'f> {
    name: &'f str,
    docs: Vec<String>,
    lints: SortedSet<&'static str>,
    parameters: Vec<Parameter>,
    takes_state: bool,
    is_inlined: bool,
    ty: String,
    body: Block,
}

impl<'f> Functions<'f> {
    pub fn new(
        context: &'f Context<'f>,
        run: Run,
        calls: &Calls,
        token_sets: &mut TokenSets<'f>,
        automata: &mut Automata<'f>,
    ) -> Self {
        let Context { grammar, names, .. } = context;
        let mut scratch = Scratch::default();
        let functions = grammar.parsed_rules().map(|(id, rule)| {
            let (reserved, locals) = locals(context, id, run);
            let span_is_taken = rule.parameters.iter().any(|it| it.variable.name == "span");
            let (lints, token_groups) = (SortedSet::new(), SortedMap::new());
            Writer {
                context,
                run,
                calls,
                token_sets,
                automata,
                scratch: &mut scratch,
                id,
                rule,
                reserved,
                locals,
                lints,
                span_is_taken,
                token_groups,
            }
            .function()
        });
        let functions = functions.collect();
        let conditions = conditions::without_variables(context);
        let with_parameters = conditions::with_parameters(context);
        let parser = if run == Run::Tree { &names.tree_parser } else { &names.parser };
        Self { context, parser, functions, scratch, conditions, with_parameters }
    }

    pub fn uses(&self) -> Uses {
        Uses::new(self.functions.iter().map(|function| &function.body))
    }
}

/// Writes the function of one rule.
struct Writer<'w, 'c> {
    context: &'c Context<'c>,
    run: Run,
    calls: &'w Calls,
    token_sets: &'w mut TokenSets<'c>,
    automata: &'w mut Automata<'c>,
    scratch: &'w mut Scratch,
    id: RuleId,
    rule: &'c Rule,
    /// The names that a new variable must not hide.
    reserved: Namer,
    locals: Locals,
    lints: SortedSet<&'static str>,
    /// Whether the grammar has a variable of its own called `span` here.
    span_is_taken: bool,
    /// Whether each alternative of a group is one token, for the groups met so far.
    token_groups: SortedMap<ElementId, bool>,
}

/// The variables that a function may need for itself.
struct Locals {
    start: String,
    node: String,
    mark: String,
    context: String,
    min_power: String,
}

fn locals(context: &Context, id: RuleId, run: Run) -> (Namer, Locals) {
    let (grammar, rule) = (context.grammar, &context.grammar.rules[id]);
    let code = grammar.code_within(&rule.alternatives, run);
    let words = code.iter().flat_map(|code| code.mentioned().chain(code.variables()));
    let parameters = rule.parameters.iter().map(|parameter| parameter.variable.name.as_str());
    let state = grammar.settings.state.as_ref().map(|_| "state");
    // clippy takes these three for placeholders.
    let mut reserved =
        Namer::avoiding(words.chain(parameters).chain(state).chain(["foo", "baz", "quux"]));
    let mut claim = |name, is_used| if is_used { reserved.fresh(name) } else { String::new() };
    let locals = Locals {
        start: claim("start", true),
        node: claim("node", run == Run::Tree),
        mark: claim("mark", run == Run::Value),
        context: claim("context", context.analysis.contexts.count(id) > 1),
        min_power: claim("min_power", context.has_precedence(id)),
    };
    (reserved, locals)
}

impl<'c> Writer<'_, 'c> {
    fn function(mut self) -> Function<'c> {
        let Context { grammar, analysis, names, types, .. } = self.context;
        let goal = match (&self.rule.ty, types.of_rule.get(&self.id)) {
            _ if self.run == Run::Tree => Goal::Nothing,
            (_, Some(&ty)) => Goal::Derived(ty),
            (Some(ty), _) if !ty.is_unit_type() => Goal::Passed(Want::Value),
            _ => Goal::Nothing,
        };
        let mut statements = Vec::new();
        if self.calls.checks_depth[self.id] {
            statements.push(Statement::Do(parser(Method::Descend, []).tried()));
        }
        let defers = self.defers_any();
        if self.rule_needs_start(goal) {
            statements.push(bind(&self.locals.start, defers, parser(Method::Start, [])));
        }
        if self.run == Run::Tree {
            statements.push(bind(&self.locals.node, defers, parser(Method::Open, [])));
        }
        let body = match analysis.bnf.loops[self.id] {
            Some(looped) => self.operator_loop(looped, goal),
            None => self.rule_choice(self.id.into(), goal),
        };
        statements.extend(body.statements);
        self.lints.extend((!self.calls.is_called[self.id]).then_some("dead_code"));
        let name = &names.functions[self.id];
        let parameters = self.parameters(defers);
        self.signature_lints(name, parameters.len());
        Function {
            name,
            docs: docs::of_function(grammar, analysis, self.id),
            parameters,
            takes_state: self.calls.takes_state[self.id],
            is_inlined: self.calls.is_inlined[self.id],
            ty: if self.run == Run::Tree { "()".to_owned() } else { self.context.type_of(self.id) },
            body: Block { statements, value: body.value }.returning(),
            lints: self.lints,
        }
    }

    fn parameters(&self, defers: bool) -> Vec<Parameter> {
        let mut parameters = self.context.parameters_of(self.id, RustCode::clone);
        let Locals { context, min_power, .. } = &self.locals;
        for (name, is_mutable, ty) in [(min_power, defers, "u8"), (context, false, "usize")] {
            if !name.is_empty() {
                parameters.push(Parameter { name: escaped(name), is_mutable, ty: ty.to_owned() });
            }
        }
        parameters
    }

    fn signature_lints(&mut self, name: &str, parameters: usize) {
        let (own, takes_state) = (&self.rule.parameters, self.calls.takes_state[self.id]);
        let takes_context = !self.locals.context.is_empty();
        let is_conversion = ["to_", "into_", "from_"].iter().any(|prefix| name.starts_with(prefix));
        let is_recursive = self.context.grammar.callees(&self.rule.alternatives).contains(&self.id);
        let code = self.context.grammar.code_within(&self.rule.alternatives, self.run);
        // A loop mentions its parameters for the left operand, which it never calls.
        let is_loop = self.context.analysis.bnf.loops[self.id].is_some();
        let is_used = |name| !is_loop && code.iter().any(|code| code.mentions(name));
        let ignores_parameter = own.iter().any(|it| !is_used(&it.variable.name));
        let lints = [
            (!name.is_ascii() || own.iter().any(|it| is_odd(&it.variable.name)), "non_snake_case"),
            (ignores_parameter || takes_context, "unused_variables"),
            (self.run == Run::Tree && own.iter().any(|it| it.mutable), "unused_mut"),
            (is_complex(self.rule), "clippy::type_complexity"),
            (is_conversion, "clippy::wrong_self_convention"),
            (is_recursive && (!own.is_empty() || takes_context), "clippy::only_used_in_recursion"),
            (parameters + usize::from(takes_state) > 6, "clippy::too_many_arguments"),
            (takes_state && self.context.state_is_buffer(), "clippy::ptr_arg"),
        ];
        self.lints.extend(lints.into_iter().filter_map(|(applies, lint)| applies.then_some(lint)));
    }
}
