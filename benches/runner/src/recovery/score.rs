//! Tallies how one parser fares.

use super::cases::Pair;
use super::damage::Damage;
use crate::contestants::{Outline, Statement};
use std::collections::HashSet;

#[derive(Clone, Default)]
pub struct Score {
    pub errors: Tally,
    pub one_error: Tally,
    pub no_error: Tally,
    /// Whether the parser ends up with the kinds of token that the intact text has.
    pub as_meant: Tally,
    /// Over the statements that do not contain the damage.
    pub kept: Tally,
    pub both: Tally,
    pub only_both: Tally,
}

impl Score {
    pub fn add_single(&mut self, damage: &Damage, intact: &Outline, damaged: &Outline) {
        let count = damaged.errors.len();
        self.errors.add(count);
        self.one_error.add(count == 1);
        self.no_error.add(count == 0);
        self.as_meant.add(count > 0 && damaged.kinds == intact.kinds);
        let found: HashSet<&Statement> = damaged.statements.iter().collect();
        for statement in &intact.statements {
            if let Some(span) = damage.relocate(&statement.span) {
                self.kept.add(found.contains(&Statement { kind: statement.kind, span }));
            }
        }
    }

    /// Each mistake needs an error of its own: one that starts before the middle, and another that
    /// reaches the second mistake or lies beyond it.
    pub fn add_pair(&mut self, pair: &Pair, damaged: &Outline) {
        let mut spans: Vec<_> = damaged.errors.iter().map(|error| &error.span).collect();
        spans.sort_by_key(|span| span.start);
        let both = spans.split_first().is_some_and(|(first, rest)| {
            first.start < pair.middle && rest.iter().any(|span| span.end >= pair.second)
        });
        self.both.add(both);
        self.only_both.add(both && spans.len() == 2);
    }
}

#[derive(Clone, Default)]
pub struct Tally {
    sum: usize,
    count: usize,
}

impl Tally {
    fn add(&mut self, figure: impl Into<usize>) {
        self.sum += figure.into();
        self.count += 1;
    }

    pub fn mean(&self) -> f64 {
        self.sum as f64 / self.count as f64
    }

    pub fn percent(&self) -> f64 {
        100.0 * self.mean()
    }
}
