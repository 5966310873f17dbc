//! Random grammars that make no effort to be LL(k): their rules may call one another in any way,
//! derive nothing, or never be used.

use fastrand::Rng;

use super::grammar::{Element, Grammar, Sequence};

pub struct Recipe {
    pub rules: usize,
    /// So many of the first letters.
    pub tokens: usize,
    /// Out of ten symbols, how many are rules.
    pub calls: usize,
    /// Without groups and suffixes.
    pub is_plain: bool,
    /// Whether most calls go to later rules, so that fewer grammars are left-recursive.
    pub leans_forward: bool,
}

impl Recipe {
    pub fn grammar(&self, rng: &mut Rng) -> Grammar {
        Grammar { rules: (0..self.rules).map(|rule| self.alternatives(rng, rule, 0)).collect() }
    }

    fn alternatives(&self, rng: &mut Rng, rule: usize, depth: usize) -> Vec<Sequence> {
        let alternatives = (0..1 + rng.usize(..3)).map(|_| {
            let length = [0, 1, 1, 2, 2, 2, 3][rng.usize(..7)];
            Sequence((0..length).map(|_| self.element(rng, rule, depth)).collect())
        });
        alternatives.collect()
    }

    fn element(&self, rng: &mut Rng, rule: usize, depth: usize) -> Element {
        if self.is_plain {
            return self.symbol(rng, rule);
        }
        let item = match rng.usize(..8) {
            0 if depth < 2 => Element::Group(self.alternatives(rng, rule, depth + 1)),
            _ => self.symbol(rng, rule),
        };
        match ["?", "*", "+", "**", "++", "**?", "++?"].get(rng.usize(..36)) {
            Some(suffix) => item.with_suffix(suffix, || self.symbol(rng, rule)),
            None => item,
        }
    }

    fn symbol(&self, rng: &mut Rng, rule: usize) -> Element {
        let is_call = rng.usize(..10) < self.calls;
        let first = if self.leans_forward && rng.usize(..3) > 0 { rule + 1 } else { 0 };
        match is_call && first < self.rules {
            true => Element::Rule(rng.usize(first..self.rules)),
            false => Element::Token(char::from(b'a' + rng.usize(..self.tokens) as u8)),
        }
    }
}
