//! Lexer rules that use themselves, which a regular expression cannot.
//!
//! | rule | becomes |
//! | --- | --- |
//! | `A : 'x' A \| 'y'` | the loop `x*y` |
//! | `C : '/*' (C \| .)*? '*/'` | the delimited token `"/*" .. "*/" %nested` |
//! | any other | a pattern in which the rule is written out to a fixed depth |

use std::collections::BTreeSet;

use crate::import::nullable::Bodies;
use crate::import::tree::{Expr, Set, Times};

/// The most nodes of a rule that is written out.
const LARGEST: usize = 300;

/// Turns the uses of `name` at the end of its own alternatives into a loop.
pub(super) fn without_tail_calls(name: &str, body: &Expr) -> Expr {
    let (mut rounds, mut ends) = (Vec::new(), Vec::new());
    for alternative in body.alternatives() {
        match alternative.parts().split_last() {
            Some((last, before)) if last.is_named(name) => {
                rounds.push(Expr::sequence(before.to_vec()))
            }
            Some((Expr::Repeat { item, times: Times::Optional, .. }, before))
                if item.is_named(name) =>
            {
                rounds.push(Expr::sequence(before.to_vec()));
                ends.push(Expr::sequence(before.to_vec()));
            }
            _ => ends.push(alternative.clone()),
        }
    }
    Expr::sequence([Expr::repeat(Expr::choice(rounds), Times::Any, false), Expr::choice(ends)])
}

/// The rules that lead back to themselves.
pub(super) fn recursive(bodies: &Bodies) -> BTreeSet<String> {
    let is_recursive = |name: &&String| {
        let (mut seen, mut pending) = (BTreeSet::new(), vec![name.as_str()]);
        while let Some(next) = pending.pop() {
            let used = bodies.get(next).into_iter().flat_map(Expr::names);
            pending.extend(used.map(|it| it.text.as_str()).filter(|it| seen.insert(*it)));
        }
        seen.contains(name.as_str())
    };
    bodies.keys().filter(is_recursive).cloned().collect()
}

/// The opener and the closer, if the rule is nothing but balanced delimiters with any text between.
pub(super) fn delimiters(name: &str, body: &Expr) -> Option<(String, String)> {
    let [
        Expr::Literal(opener),
        Expr::Repeat { item, times: Times::Any, is_lazy },
        Expr::Literal(closer),
    ] = body.parts()
    else {
        return None;
    };
    let is_other_text = |it: &Expr| match it {
        Expr::Any => *is_lazy,
        Expr::Not(excluded) => Set::of(excluded, &|_| None).is_some_and(|set| {
            let is_delimiter =
                |code| opener.chars().chain(closer.chars()).any(|it| u32::from(it) == code);
            set.ranges.iter().all(|&(first, last)| first == last && is_delimiter(first))
        }),
        _ => false,
    };
    let fits = matches!(item.alternatives(), [a, b] if a.is_named(name) && is_other_text(b) || b.is_named(name) && is_other_text(a));
    (fits && opener != closer).then(|| (opener.clone(), closer.clone()))
}

/// The body of `name` without uses of recursive rules, and how deeply they can nest in it.
pub(super) fn written_out(
    name: &str,
    bodies: &Bodies,
    recursive: &BTreeSet<String>,
    deepest: usize,
) -> (Expr, usize) {
    let attempt = |depth| {
        let mut writer = Writer { bodies, recursive, depth, open: vec![name.to_owned()], nodes: 0 };
        let body = writer.write(&bodies[name]);
        (writer.nodes <= LARGEST || depth == 1).then_some((body, depth))
    };
    (1..=deepest).rev().find_map(attempt).unwrap_or((Expr::NEVER, 0))
}

struct Writer<'w> {
    bodies: &'w Bodies,
    recursive: &'w BTreeSet<String>,
    depth: usize,
    /// The rules being written out.
    open: Vec<String>,
    nodes: usize,
}

impl Writer<'_> {
    fn write(&mut self, expr: &Expr) -> Expr {
        self.nodes += 1;
        let Some(name) = expr.name().filter(|name| self.recursive.contains(&name.text)) else {
            return expr.map(|child| self.write(child));
        };
        let depth = self.open.iter().filter(|open| **open == name.text).count();
        if depth == self.depth || self.nodes > LARGEST {
            return Expr::NEVER;
        }
        self.open.push(name.text.clone());
        let body = self.write(&self.bodies[&name.text]);
        self.open.pop();
        body
    }
}
