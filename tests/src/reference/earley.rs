//! Earley's recogniser. It is exact about errors if every nonterminal has a sentence.

use std::collections::BTreeSet;
use std::fmt;

use super::plain::{END, Plain, Symbol};

#[derive(Clone, Debug, PartialEq)]
pub enum Verdict {
    Accepted,
    /// The first token that no sentence goes on with, and those that could stand there.
    Rejected {
        at: usize,
        expected: BTreeSet<char>,
    },
}

/// `ok`, or `3 $ab`.
impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Accepted => f.write_str("ok"),
            Self::Rejected { at, expected } => write!(f, "{at} {}", String::from_iter(expected)),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Item {
    nonterminal: usize,
    production: usize,
    dot: usize,
    origin: usize,
}

/// The state after some tokens that a sentence can start with.
#[derive(Clone)]
pub struct Chart<'g> {
    grammar: &'g Plain,
    sets: Vec<Vec<Item>>,
}

impl<'g> Chart<'g> {
    pub fn new(grammar: &'g Plain) -> Self {
        let mut chart = Self { grammar, sets: Vec::new() };
        chart.close(chart.predict(0, 0));
        chart
    }

    pub fn verdict(grammar: &Plain, input: &str) -> Verdict {
        let mut chart = Chart::new(grammar);
        for (at, token) in input.chars().chain([END]).enumerate() {
            let expected = chart.expected();
            if !expected.contains(&token) {
                return Verdict::Rejected { at, expected };
            }
            chart.push(token);
        }
        Verdict::Accepted
    }

    /// The tokens that can come next, with [`END`] after a whole sentence.
    pub fn expected(&self) -> BTreeSet<char> {
        let expected = |item: &Item| match self.next(item) {
            Some(Symbol::Token(token)) => Some(token),
            None if item.nonterminal == 0 && item.origin == 0 => Some(END),
            _ => None,
        };
        self.sets.last().unwrap().iter().filter_map(expected).collect()
    }

    pub fn push(&mut self, token: char) {
        self.close(self.advance(self.sets.last().unwrap(), Symbol::Token(token)));
    }

    fn next(&self, item: &Item) -> Option<Symbol> {
        self.grammar.0[item.nonterminal][item.production].get(item.dot).copied()
    }

    fn predict(&self, nonterminal: usize, origin: usize) -> Vec<Item> {
        let productions = 0..self.grammar.0[nonterminal].len();
        productions.map(|production| Item { nonterminal, production, dot: 0, origin }).collect()
    }

    fn advance(&self, set: &[Item], symbol: Symbol) -> Vec<Item> {
        let waiting = set.iter().filter(|item| self.next(item) == Some(symbol));
        waiting.map(|&item| Item { dot: item.dot + 1, ..item }).collect()
    }

    fn close(&mut self, mut work: Vec<Item>) {
        let (here, mut set) = (self.sets.len(), Vec::new());
        let (mut seen, mut empty) = (BTreeSet::new(), BTreeSet::new());
        while let Some(item) = work.pop() {
            if !seen.insert(item) {
                continue;
            }
            set.push(item);
            match self.next(&item) {
                Some(Symbol::Token(_)) => {}
                Some(Symbol::Nonterminal(callee)) => {
                    work.extend(self.predict(callee, here));
                    work.extend(
                        empty.contains(&callee).then_some(Item { dot: item.dot + 1, ..item }),
                    );
                }
                None => {
                    empty.extend((item.origin == here).then_some(item.nonterminal));
                    let origin = self.sets.get(item.origin).unwrap_or(&set);
                    work.extend(self.advance(origin, Symbol::Nonterminal(item.nonterminal)));
                }
            }
        }
        self.sets.push(set);
    }
}
