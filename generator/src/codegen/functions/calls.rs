//! What follows for each function from the graph of calls.

use crate::codegen::Context;
use ll1_core::analysis::{NonterminalId, Production};
use ll1_core::base::graph::{Graph, reachable, reversed};
use ll1_core::base::index::IdVec;
use ll1_core::grammar::{ElementKind, Grammar, Rule, RuleId, Run};

/// The most calls in a row that may go without a check of the stack.
const UNCHECKED_CALLS: usize = 32;

/// The most calls of a rule that is inlined, and the most elements in it.
const INLINED_CALLS: usize = 2;
const INLINED_ELEMENTS: usize = 10;

pub(in crate::codegen) struct Calls {
    /// Whether the function, or one that it calls, has code that uses `state`.
    pub takes_state: IdVec<RuleId, bool>,
    /// True of at least one function on each cycle.
    pub checks_depth: IdVec<RuleId, bool>,
    /// Whether it is so small that passing its value back would cost more than making it.
    pub is_inlined: IdVec<RuleId, bool>,
    /// False if only alternatives that lose every tie lead to it.
    pub is_called: IdVec<RuleId, bool>,
}

impl Calls {
    pub fn new(context: &Context, run: Run) -> Self {
        let Context { grammar, conditions, .. } = context;
        let callees = grammar.rules.map(|rule| grammar.callees(&rule.alternatives));
        let uses_state = |rule: &Rule| {
            grammar.code_within(&rule.alternatives, run).iter().any(|code| code.mentions("state"))
                || conditions.lie_behind_a_predicate_in(&rule.alternatives)
        };
        let users = grammar
            .rules
            .entries()
            .filter(|(_, rule)| grammar.settings.state.is_some() && uses_state(rule));
        Self {
            takes_state: reachable(&reversed(&callees), users.map(|(id, _)| id)),
            checks_depth: checks_depth(&callees, &grammar.starts),
            is_inlined: is_inlined(grammar, &callees, run),
            is_called: is_called(context),
        }
    }
}

/// The productions of a nonterminal that get code. One that loses every tie has no arm.
pub(super) fn written<'c>(
    Context { analysis, ir, .. }: &'c Context,
    id: NonterminalId,
) -> Vec<&'c Production> {
    let productions = &analysis.bnf.productions;
    match analysis.bnf.nonterminals[id].productions[..] {
        [only] => vec![&productions[only]],
        _ => ir.choices[id].arms.iter().map(|arm| &productions[arm.production]).collect(),
    }
}

fn is_called(context: &Context) -> IdVec<RuleId, bool> {
    let Context { grammar, analysis, .. } = context;
    let callees = |id| written(context, id).into_iter().flat_map(Production::callees).collect();
    let graph: Graph<NonterminalId> = analysis.bnf.nonterminals.ids().map(callees).collect();
    let reached = reachable(&graph, grammar.starts.iter().map(|&start| start.into()));
    grammar.rules.ids().map(|rule| reached[rule.into()]).collect()
}

fn is_inlined(grammar: &Grammar, callees: &Graph<RuleId>, run: Run) -> IdVec<RuleId, bool> {
    let mut calls = callees.map(|_| 0);
    for (_, rule) in grammar.parsed_rules() {
        let elements = grammar.elements_within(&rule.alternatives);
        elements.iter().filter_map(|element| element.rule()).for_each(|callee| calls[callee] += 1);
    }
    let is_small = |(id, rule): (RuleId, &Rule)| {
        let elements = grammar.elements_within(&rule.alternatives);
        run == Run::Value
            && rule.ty.as_ref().is_some_and(|ty| !ty.is_unit_type())
            && (1..=INLINED_CALLS).contains(&calls[id])
            && elements.len() <= INLINED_ELEMENTS
            && !elements.iter().any(|element| matches!(element.kind, ElementKind::List(_)))
    };
    let small: IdVec<RuleId, bool> = grammar.rules.entries().map(is_small).collect();
    // Two levels at most, which also rules out a cycle.
    let is_last = callees.map(|callees| !callees.iter().any(|&callee| small[callee]));
    let is_shallow =
        |id| callees[id].iter().all(|&callee: &RuleId| !small[callee] || is_last[callee]);
    small.entries().map(|(id, &is_small)| is_small && is_shallow(id)).collect()
}

fn checks_depth(callees: &Graph<RuleId>, starts: &[RuleId]) -> IdVec<RuleId, bool> {
    let mut checks = callees.map(|_| false);
    let mut is_seen = checks.clone();
    // Known once a function's search has ended: the most unchecked calls that start with it.
    let mut heights: IdVec<RuleId, Option<usize>> = callees.map(|_| None);
    let mut path: Vec<(RuleId, usize)> = starts.iter().rev().map(|&start| (start, 0)).collect();
    while let Some((rule, edge)) = path.pop() {
        if edge == 0 && std::mem::replace(&mut is_seen[rule], true) {
            checks[rule] |= heights[rule].is_none();
        } else if let Some(&callee) = callees[rule].get(edge) {
            path.extend([(rule, edge + 1), (callee, 0)]);
        } else {
            let below = callees[rule].iter().filter_map(|&callee| heights[callee]).max();
            let height = below.unwrap_or(0) + 1;
            checks[rule] |= height > UNCHECKED_CALLS;
            heights[rule] = Some(if checks[rule] { 0 } else { height });
        }
    }
    checks
}
