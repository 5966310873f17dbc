//! FIRST, FOLLOW, LL(k) and strong LL(k), straight from their definitions.

use std::collections::BTreeSet;

use super::plain::{END, Plain, Symbol, fixed_point};

/// Strings of at most k tokens.
pub type Strings = BTreeSet<String>;

#[derive(Clone, Copy, PartialEq)]
pub enum Strength {
    /// The lookahead decides, whoever called the rule.
    Strong,
    /// It decides once the caller is known.
    Full,
}

/// False also if some nonterminal has no sentence.
pub fn is_ll(grammar: &Plain, k: usize, strength: Strength) -> bool {
    let first = First::new(grammar, k);
    let decides = |(nonterminal, after): (usize, Strings)| {
        let mut taken = Strings::new();
        let mut strings = grammar.0[nonterminal].iter().flat_map(|it| first.before(it, &after));
        strings.all(|string| taken.insert(string))
    };
    !first.of.iter().any(Strings::is_empty) && first.contexts(strength).all(decides)
}

/// How many nonterminals have productions that one token does not tell apart.
pub fn conflicting_choices(grammar: &Plain) -> usize {
    let first = First::new(grammar, 1);
    let conflicts = |(productions, after): &(&Vec<Vec<Symbol>>, Strings)| {
        let mut taken = Strings::new();
        !productions.iter().flat_map(|it| first.before(it, after)).all(|it| taken.insert(it))
    };
    grammar.0.iter().zip(first.follow()).filter(conflicts).count()
}

pub struct First<'g> {
    grammar: &'g Plain,
    k: usize,
    /// By nonterminal. The set of one without a sentence is empty.
    pub of: Vec<Strings>,
}

impl<'g> First<'g> {
    pub fn new(grammar: &'g Plain, k: usize) -> Self {
        let nothing = Strings::from([String::new()]);
        let of = fixed_point(vec![Strings::new(); grammar.0.len()], |of| {
            let first = Self { grammar, k, of: of.clone() };
            let all = |productions: &Vec<Vec<Symbol>>| {
                productions.iter().flat_map(|symbols| first.before(symbols, &nothing)).collect()
            };
            grammar.0.iter().map(all).collect()
        });
        Self { grammar, k, of }
    }

    /// How `symbols` and then one of `after` can start.
    pub fn before(&self, symbols: &[Symbol], after: &Strings) -> Strings {
        symbols.iter().rev().fold(after.clone(), |tails, symbol| match *symbol {
            Symbol::Token(token) => self.join(&Strings::from([token.to_string()]), &tails),
            Symbol::Nonterminal(id) => self.join(&self.of[id], &tails),
        })
    }

    /// By nonterminal. The set of one that no sentence uses is empty.
    pub fn follow(&self) -> Vec<Strings> {
        let mut follow = vec![Strings::new(); self.of.len()];
        self.contexts(Strength::Strong).for_each(|(id, after)| follow[id].extend(after));
        follow
    }

    /// Each nonterminal with what can follow it: for one stack below it, or if `strength` is
    /// strong, for all those met so far.
    fn contexts(&self, strength: Strength) -> impl Iterator<Item = (usize, Strings)> {
        let start = (0, Strings::from([END.to_string()]));
        let mut work = Vec::from_iter((!self.of[0].is_empty()).then_some(start));
        let (mut seen, mut so_far) = (BTreeSet::new(), vec![Strings::new(); self.of.len()]);
        std::iter::from_fn(move || {
            loop {
                let (nonterminal, mut after) = work.pop()?;
                if strength == Strength::Strong {
                    so_far[nonterminal].append(&mut after);
                    after.clone_from(&so_far[nonterminal]);
                }
                if seen.insert((nonterminal, after.clone())) {
                    work.extend(self.calls(nonterminal, &after));
                    return Some((nonterminal, after));
                }
            }
        })
    }

    fn calls(&self, caller: usize, after: &Strings) -> Vec<(usize, Strings)> {
        let is_unproductive =
            |it: &Symbol| matches!(*it, Symbol::Nonterminal(id) if self.of[id].is_empty());
        let mut calls = Vec::new();
        for symbols in self.grammar.0[caller].iter().filter(|it| !it.iter().any(is_unproductive)) {
            for (index, symbol) in symbols.iter().enumerate() {
                if let Symbol::Nonterminal(callee) = *symbol {
                    calls.push((callee, self.before(&symbols[index + 1..], after)));
                }
            }
        }
        calls
    }

    fn join(&self, heads: &Strings, tails: &Strings) -> Strings {
        let joined = heads.iter().flat_map(|head| {
            let room = self.k - head.len();
            let tails = tails.iter().take(if room == 0 { 1 } else { usize::MAX });
            tails.map(move |tail| [head, &tail[..room.min(tail.len())]].concat())
        });
        joined.collect()
    }
}

/// Whether one of the first nonterminals, which are the grammar's `rules`, can start with itself.
pub fn is_left_recursive(grammar: &Plain, rules: usize) -> bool {
    let first = First::new(grammar, 1);
    (0..rules).any(|rule| {
        let (mut seen, mut work) = (BTreeSet::new(), vec![rule]);
        while let Some(next) = work.pop() {
            for symbols in &grammar.0[next] {
                for symbol in symbols {
                    let Symbol::Nonterminal(id) = *symbol else { break };
                    work.extend(seen.insert(id).then_some(id));
                    if !first.of[id].contains("") {
                        break;
                    }
                }
            }
        }
        seen.contains(&rule)
    })
}
