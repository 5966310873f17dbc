//! The functions through which the bytecode of a syntactic guard asks the guards in Rust.
//!
//! A question is the number of a condition. If that needs parameters, the numbers of the calls that
//! lead to it come first, and each of those goes on to the function with the callee's parameters.

use crate::codegen::Context;
use crate::codegen::context::Parameter;
use crate::codegen::rust::{Arm, Block, Expr, call, name};
use ll1_core::base::order::OrderBy;
use ll1_core::grammar::{AlternativeId, GuardCode};
use ll1_core::syntax::RustCode;

/// A function for the code that uses the parameters of some rules.
pub(super) struct WithParameters<'w> {
    pub name: &'w str,
    pub parameters: Vec<Parameter>,
    pub body: Block,
}

/// The arms of `condition`, which has the code that uses no variable.
pub(super) fn without_variables(context: &Context) -> Vec<(usize, Expr)> {
    let grammar = context.grammar;
    let conditions = grammar.conditions_in_predicates().into_iter();
    let mut sites: Vec<_> = conditions
        .filter_map(|id| Some((GuardCode::Condition(id), grammar.alternatives[id].condition()?)))
        .collect();
    if context.guard_calls.next.is_some() {
        let is_entered = grammar.rules_behind_predicates();
        let all = grammar.rules.ids().flat_map(|id| grammar.guard_code_run_in(id, &is_entered));
        sites.extend(all.filter(|(site, _)| matches!(site, GuardCode::Arguments(..))));
    }
    sites.retain(|(site, _)| !grammar.guard_variables.users.contains(site));
    arms(context, sites)
}

pub(super) fn with_parameters<'w>(context: &'w Context) -> Vec<WithParameters<'w>> {
    let Context { grammar, guard_calls, .. } = context;
    let functions = guard_calls.families.iter().map(|family| {
        let rules = family.rules.iter().map(|&id| &grammar.rules[id].alternatives);
        let sites = rules.flat_map(|it| grammar.guard_code_with_variables(it));
        let sites = sites.filter(|&(site, _)| !guard_calls.passes_on(site)).collect();
        WithParameters {
            name: &family.function,
            parameters: context.parameters_of(family.rules[0], RustCode::clone),
            body: Block::giving(dispatch(context, sites)),
        }
    });
    functions.collect()
}

/// The closure that a rule's function gives to the syntactic guard with these alternatives.
pub(super) fn callback(context: &Context, predicate: &[AlternativeId]) -> Expr {
    let (first, body) = match &context.guard_calls.next {
        Some(next) => {
            (next.as_str(), dispatch(context, context.grammar.guard_code_with_variables(predicate)))
        }
        None => ("guard", ask(context, "condition", name("guard"))),
    };
    Expr::Callback(vec![first.to_owned(), "peek".to_owned()], Box::new(body))
}

/// Runs that one of the sites whose number comes next, and leaves any other to `condition`.
fn dispatch(context: &Context, sites: Vec<(GuardCode, &RustCode)>) -> Expr {
    let next = call(&[context.guard_calls.next.as_deref().unwrap_or_default()], []);
    if sites.is_empty() {
        return ask(context, "condition", next);
    }
    let own = arms(context, sites).into_iter().map(|(number, code)| (name(number), code));
    let others = (name("number"), ask(context, "condition", name("number")));
    let arm =
        |(pattern, code)| Arm { patterns: vec![pattern], guard: None, body: Block::giving(code) };
    Expr::Match(Box::new(next), own.chain([others]).map(arm).collect())
}

fn arms(context: &Context, mut sites: Vec<(GuardCode, &RustCode)>) -> Vec<(usize, Expr)> {
    let calls = &context.guard_calls;
    sites.order_by(|&(site, _)| calls.number(site));
    sites.dedup_by_key(|&mut (site, _)| calls.number(site));
    let arm = |(site, code)| {
        let code = name(context.splices.inline(code));
        match site {
            GuardCode::Condition(_) => (calls.number(site), code),
            GuardCode::Arguments(_, callee) => {
                (calls.number(site), ask(context, calls.function(callee), code))
            }
        }
    };
    sites.into_iter().map(arm).collect()
}

fn ask(context: &Context, function: &str, first: Expr) -> Expr {
    let state = context.grammar.settings.state.as_ref().map(|_| "state");
    let others = context.guard_calls.next.as_deref().into_iter().chain(["peek"]).chain(state);
    let arguments = [first].into_iter().chain(others.map(name)).collect();
    Expr::Call(vec!["Self".to_owned(), function.to_owned()], arguments)
}
