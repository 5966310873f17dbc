//! Names for new rules.

use std::collections::{BTreeMap, BTreeSet};

use super::version::Version;

/// More primes than this are hard to count.
const PRIMES: usize = 3;

pub(super) struct Names {
    taken: BTreeSet<String>,
    /// How many names have been tried after each stem.
    tried: BTreeMap<String, usize>,
}

impl Names {
    pub fn new(version: &Version) -> Self {
        let grammar = &version.grammar;
        let rules = grammar.rules.iter().map(|rule| rule.name.text.as_str());
        let fragments = grammar.fragments.iter().map(|fragment| fragment.name.text.as_str());
        // In a textbook grammar a terminal is spelled like a name.
        let tokens = grammar.tokens.iter().filter_map(|it| it.name.as_deref().or(it.literal()));
        let taken = rules.chain(fragments).chain(tokens).map(str::to_owned).collect();
        Self { taken, tried: BTreeMap::new() }
    }

    /// `E'`, `E''`, `E'''`, and then `E_4`.
    pub fn after(&mut self, rule: &str) -> String {
        let stem = rule.trim_end_matches('\'');
        let tried = self.tried.entry(stem.to_owned()).or_default();
        loop {
            *tried += 1;
            let name = match (*tried, stem.strip_suffix('>')) {
                (..=PRIMES, _) => format!("{stem}{}", "'".repeat(*tried)),
                (_, Some(open)) => format!("{open} {tried}>"),
                (_, None) => format!("{stem}_{tried}"),
            };
            if self.taken.insert(name.clone()) {
                return name;
            }
        }
    }
}
