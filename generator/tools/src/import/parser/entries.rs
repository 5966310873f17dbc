//! Chooses the entry points, and finds the uses of `EOF` that ll1 implies.

use std::collections::{BTreeMap, BTreeSet};

use crate::import::load::{Definition, Grammar};
use crate::import::tree::{Expr, Times};

/// The rules that have `EOF` and that no other rule uses; failing that, the first likely one.
pub(in crate::import) fn entry_points(grammar: &Grammar) -> Vec<&str> {
    let mut used = BTreeSet::new();
    for definition in grammar.parser_rules() {
        let names = definition.bodies().flat_map(Expr::names).map(|name| name.text.as_str());
        used.extend(names.filter(|name| *name != definition.name()));
    }
    let has_eof = |it: &&Definition| it.bodies().flat_map(Expr::descendants).any(Expr::is_eof);
    let roots = grammar.parser_rules().filter(|it| !used.contains(it.name())).filter(has_eof);
    let roots: Vec<&str> = roots.map(Definition::name).collect();
    match roots.is_empty() {
        true => grammar.parser_rules().take(1).map(Definition::name).collect(),
        false => roots,
    }
}

/// The rules after which the input always ends. An `EOF` at the end of one says nothing new.
pub(super) fn final_rules(grammar: &Grammar) -> BTreeSet<&str> {
    let mut last_calls: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
    let mut pending = Vec::new();
    for definition in grammar.parser_rules() {
        let last = last_calls.entry(definition.name()).or_default();
        definition.bodies().for_each(|body| sort_calls(body, true, last, &mut pending));
    }
    let mut rules: BTreeSet<&str> = last_calls.keys().copied().collect();
    while let Some(followed) = pending.pop() {
        if rules.remove(followed) {
            pending.extend(&last_calls[followed]);
        }
    }
    rules
}

/// Sorts the names in `expr` by whether more than `EOF` can follow them in the rule.
fn sort_calls<'e>(
    expr: &'e Expr,
    is_last: bool,
    last: &mut Vec<&'e str>,
    followed: &mut Vec<&'e str>,
) {
    match expr {
        Expr::Name(name) if is_last => last.push(&name.text),
        Expr::Name(name) => followed.push(&name.text),
        _ => {
            for (index, child) in expr.children().iter().enumerate() {
                sort_calls(child, is_last && ends_with(expr, index), last, followed);
            }
        }
    }
}

/// Whether nothing but `EOF` can follow a child within its parent.
fn ends_with(parent: &Expr, child: usize) -> bool {
    match parent {
        Expr::Sequence(parts) => parts[child + 1..].iter().all(|it| it.unlabelled().is_eof()),
        Expr::Repeat { times, .. } => *times == Times::Optional,
        Expr::Not(_) => false,
        _ => true,
    }
}

/// Takes `EOF` from the end of the body of a final rule.
pub(super) fn without_final_eof(expr: &Expr) -> Expr {
    let changed = |(index, child): (usize, &Expr)| match ends_with(expr, index) {
        true => without_final_eof(child),
        false => child.clone(),
    };
    let mut children = expr.children().iter().enumerate().map(changed);
    match expr {
        _ if expr.unlabelled().is_eof() => Expr::EMPTY,
        _ if !expr.descendants().any(Expr::is_eof) => expr.clone(),
        Expr::Sequence(_) => Expr::Sequence(children.filter(|it| *it != Expr::EMPTY).collect()),
        Expr::Choice(_) => Expr::Choice(children.collect()),
        _ => expr.map(|_| children.next().unwrap_or(Expr::EMPTY)),
    }
}
