//! Finds what can match no text, and takes that case away.
//!
//! ANTLR allows a token that matches the empty string, and a loop around `EOF`. ll1 allows neither.
//! Without the empty string, `a? b*` becomes `a b* | b+`.

use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet};

use super::tree::{Expr, Times};

/// How many rules one conversion may write out. Real grammars need a handful.
const MOST_INLINED: usize = 500;

pub(super) struct Nullable {
    names: BTreeSet<String>,
    inlined: Cell<usize>,
}

pub(super) type Bodies = BTreeMap<String, Expr>;

/// Adds to `names` each rule whose body passes the test, given the names so far, until none is left.
pub(super) fn closure(
    bodies: &Bodies,
    mut names: BTreeSet<String>,
    test: impl Fn(&Expr, &BTreeSet<String>) -> bool,
) -> BTreeSet<String> {
    let mut users: BTreeMap<&str, Vec<&String>> = BTreeMap::new();
    for (name, body) in bodies {
        body.names().for_each(|used| users.entry(&used.text).or_default().push(name));
    }
    let mut pending = Vec::from_iter(bodies.keys());
    while let Some(name) = pending.pop() {
        if !names.contains(name) && test(&bodies[name], &names) {
            names.insert(name.clone());
            pending.extend(users.get(name.as_str()).into_iter().flatten());
        }
    }
    names
}

impl Nullable {
    pub fn new(bodies: &Bodies) -> Self {
        Self { names: closure(bodies, BTreeSet::new(), Expr::is_nullable), inlined: Cell::new(0) }
    }

    pub fn has(&self, expr: &Expr) -> bool {
        expr.is_nullable(&self.names)
    }

    /// What `expr` matches, less the empty string. Past the limit, a rule stays as it is.
    pub fn non_empty(&self, expr: &Expr, bodies: &Bodies) -> Expr {
        let non_empty = |expr| self.non_empty(expr, bodies);
        match expr {
            _ if !self.has(expr) => expr.clone(),
            Expr::Name(name) => match bodies.get(&name.text) {
                Some(_) if self.inlined.replace(self.inlined.get() + 1) > MOST_INLINED => {
                    expr.clone()
                }
                Some(body) => non_empty(body),
                None => Expr::NEVER,
            },
            Expr::Sequence(parts) => Expr::choice((0..parts.len()).map(|first| {
                let rest = parts[first + 1..].iter().cloned();
                Expr::sequence([non_empty(&parts[first])].into_iter().chain(rest))
            })),
            Expr::Repeat { item, times: Times::Optional, .. } | Expr::Labelled(_, item) => {
                non_empty(item)
            }
            Expr::Repeat { item, is_lazy, .. } => {
                Expr::repeat(non_empty(item), Times::Some, *is_lazy)
            }
            Expr::Choice(_) => expr.map(|it| self.non_empty(it, bodies)),
            _ => Expr::NEVER,
        }
    }
}
