//! Runs a lexer rule on a short text, to find the literals that an earlier rule takes.
//!
//! It follows all paths at once: a set of offsets in the text goes in, and the set of offsets at
//! which a match can end comes out. On `ab`, `'a'? [a-z]` turns {0} into {0, 1} and then {1, 2}.

use std::cell::Cell;

use regex_syntax::hir::{Class, HirKind};

use super::rules::Rules;
use crate::import::tree::{Expr, Set, Times};

/// Bit `n` stands for the offset `n`, in characters.
type Offsets = u128;

/// After this many steps, the rule counts as not matching.
const STEPS: usize = 20_000;

struct Matcher<'m> {
    rules: &'m Rules<'m>,
    text: Vec<char>,
    /// Whether any text may follow.
    is_prefix: bool,
    steps: Cell<usize>,
}

/// Whether `body` matches all of `text`.
pub(super) fn matches(rules: &Rules, body: &Expr, any_case: bool, text: &str) -> bool {
    run(rules, body, any_case, text, false)
}

/// Whether `body` matches a text that starts with `text`.
pub(super) fn can_start_with(rules: &Rules, body: &Expr, any_case: bool, text: &str) -> bool {
    run(rules, body, any_case, text, true)
}

fn run(rules: &Rules, body: &Expr, any_case: bool, text: &str, is_prefix: bool) -> bool {
    let matcher = Matcher { rules, text: text.chars().collect(), is_prefix, steps: Cell::new(0) };
    let length = matcher.text.len();
    length < Offsets::BITS as usize && matcher.after(body, any_case, 1) >> length == 1
}

impl Matcher<'_> {
    fn after(&self, expr: &Expr, any_case: bool, starts: Offsets) -> Offsets {
        if starts == 0 || self.steps.replace(self.steps.get() + 1) > STEPS {
            return 0;
        }
        let after = |starts, expr| self.after(expr, any_case, starts);
        let in_set = |set: &Set, it: char| cases(it, any_case).any(|it| contains(set, it));
        match expr {
            Expr::Name(name) => self.rules.body(&name.text).map_or(0, |body| {
                self.after(body, self.rules.is_case_insensitive(&name.text), starts)
            }),
            Expr::Literal(text) => text.chars().fold(starts, |starts, wanted| {
                self.step(starts, |it| cases(it, any_case).any(|it| it == wanted))
            }),
            Expr::Set(set) => self.step(starts, |it| in_set(set, it)),
            Expr::Any => self.step(starts, |_| true),
            Expr::Not(item) => {
                let set = Set::of(item, &|_| None).unwrap_or_default();
                self.step(starts, |it| !in_set(&set, it))
            }
            Expr::Sequence(parts) => parts.iter().fold(starts, after),
            Expr::Choice(parts) => parts.iter().fold(0, |ends, it| ends | after(starts, it)),
            Expr::Labelled(_, item) => after(starts, item),
            Expr::Repeat { item, times, .. } => {
                let mut ends = after(starts, item);
                let mut new = if *times == Times::Optional { 0 } else { ends };
                while new != 0 {
                    new = after(new, item) & !ends;
                    ends |= new;
                }
                if *times == Times::Some { ends } else { ends | starts }
            }
        }
    }

    fn step(&self, starts: Offsets, accepts: impl Fn(char) -> bool) -> Offsets {
        let beyond = if self.is_prefix { starts & 1 << self.text.len() } else { 0 };
        let taken =
            self.text.iter().enumerate().filter(|&(at, &it)| starts >> at & 1 == 1 && accepts(it));
        taken.fold(beyond, |ends, (at, _)| ends | 2 << at)
    }
}

fn cases(character: char, any_case: bool) -> impl Iterator<Item = char> {
    let others = character.to_lowercase().chain(character.to_uppercase());
    others.filter(move |_| any_case).chain([character])
}

fn contains(set: &Set, character: char) -> bool {
    let has_property =
        |property: &String| match regex_syntax::parse(property).map(|it| it.into_kind()) {
            Ok(HirKind::Class(Class::Unicode(class))) => {
                class.iter().any(|range| (range.start()..=range.end()).contains(&character))
            }
            _ => false,
        };
    set.ranges.iter().any(|&(first, last)| (first..=last).contains(&character.into()))
        || set.properties.iter().any(has_property)
}
