//! A grammar as plain productions.

use super::grammar::{Element, Grammar, Sequence};

/// The end of input, among tokens.
pub const END: char = '$';

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Symbol {
    Token(char),
    Nonterminal(usize),
}

/// The productions of each nonterminal. The first is the start.
pub struct Plain(pub Vec<Vec<Vec<Symbol>>>);

impl Plain {
    /// The grammar as it is written.
    pub fn new(grammar: &Grammar) -> Self {
        let mut plain = Self(vec![Vec::new(); grammar.rules.len()]);
        for (index, rule) in grammar.rules.iter().enumerate() {
            plain.0[index] = plain.productions(rule);
        }
        plain
    }

    /// With `A → A x | y` written as `A → Y X`, `Y → y` and `X → x X | ε`.
    pub fn with_loops(grammar: &Grammar) -> Self {
        let mut plain = Self::new(grammar);
        for rule in 0..grammar.rules.len() {
            let recurs = |production: &Vec<_>| production.starts_with(&[Symbol::Nonterminal(rule)]);
            let (tails, heads): (Vec<_>, Vec<_>) = plain.0[rule].iter().cloned().partition(recurs);
            if !tails.is_empty() {
                let tails = tails.iter().map(|tail| tail[1..].to_vec()).collect();
                plain.0[rule] = vec![vec![plain.add(heads), plain.repeated(tails)]];
            }
        }
        plain
    }

    fn add(&mut self, productions: Vec<Vec<Symbol>>) -> Symbol {
        self.0.push(productions);
        Symbol::Nonterminal(self.0.len() - 1)
    }

    fn optional(&mut self, symbols: Vec<Symbol>) -> Symbol {
        self.add(vec![symbols, Vec::new()])
    }

    fn repeated(&mut self, mut rounds: Vec<Vec<Symbol>>) -> Symbol {
        rounds.iter_mut().for_each(|round| round.push(Symbol::Nonterminal(self.0.len())));
        rounds.push(Vec::new());
        self.add(rounds)
    }

    fn productions(&mut self, alternatives: &[Sequence]) -> Vec<Vec<Symbol>> {
        let mut production =
            |sequence: &Sequence| sequence.0.iter().map(|element| self.symbol(element)).collect();
        alternatives.iter().map(&mut production).collect()
    }

    fn symbol(&mut self, element: &Element) -> Symbol {
        let (list, may_be_empty) = match element {
            Element::Token(letter) => return Symbol::Token(*letter),
            Element::Rule(index) => return Symbol::Nonterminal(*index),
            Element::Group(alternatives) => {
                let productions = self.productions(alternatives);
                return self.add(productions);
            }
            Element::Optional(item) => (vec![self.symbol(item)], true),
            Element::Repeat { item, may_be_empty } => {
                let item = self.symbol(item);
                (vec![item, self.repeated(vec![vec![item]])], *may_be_empty)
            }
            Element::Separated { item, separator, may_be_empty, trailing } => {
                let (item, separator) = (self.symbol(item), self.symbol(separator));
                let rest = if *trailing {
                    let rest = Symbol::Nonterminal(self.0.len() + 1);
                    let next = self.optional(vec![item, rest]);
                    self.optional(vec![separator, next])
                } else {
                    self.repeated(vec![vec![separator, item]])
                };
                (vec![item, rest], *may_be_empty)
            }
        };
        if may_be_empty { self.optional(list) } else { self.add(vec![list]) }
    }
}

pub(super) fn fixed_point<T: PartialEq>(mut value: T, step: impl Fn(&T) -> T) -> T {
    loop {
        let next = step(&value);
        if next == value {
            return value;
        }
        value = next;
    }
}
