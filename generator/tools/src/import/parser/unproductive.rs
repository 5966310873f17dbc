//! Finds the rules that no input can complete, such as `a : '(' a ')' ;`. ANTLR allows them.

use std::collections::BTreeSet;

use crate::import::nullable::{Bodies, closure};
use crate::import::tree::{Expr, Times};

/// One rule of each cycle of unproductive rules. If those had a way out, every rule would.
pub(super) fn causes(bodies: &Bodies) -> BTreeSet<String> {
    let mut causes = BTreeSet::new();
    loop {
        let productive =
            closure(bodies, causes.clone(), |body, known| needed(body, bodies, known).is_none());
        let Some(mut rule) = bodies.keys().find(|it| !productive.contains(*it)) else {
            return causes;
        };
        let mut seen = BTreeSet::new();
        while seen.insert(rule) {
            rule = needed(&bodies[rule], bodies, &productive).unwrap_or(rule);
        }
        causes.insert(rule.clone());
    }
}

/// A rule outside `productive` that keeps `expr` from being completed.
fn needed<'e>(
    expr: &'e Expr,
    bodies: &Bodies,
    productive: &BTreeSet<String>,
) -> Option<&'e String> {
    let mut inner = expr.children().iter().map(|child| needed(child, bodies, productive));
    match expr {
        Expr::Name(name) => {
            Some(&name.text).filter(|&it| bodies.contains_key(it) && !productive.contains(it))
        }
        Expr::Repeat { times: Times::Optional | Times::Any, .. } => None,
        Expr::Choice(_) => inner.reduce(Option::and)?,
        _ => inner.find_map(|rule| rule),
    }
}
