//! LL(k) and strong LL(k), straight from their definitions.

use std::collections::BTreeSet;

use super::plain::{END, Plain, Symbol};

/// Strings of at most k tokens.
type Strings = BTreeSet<String>;

#[derive(Clone, Copy, PartialEq)]
pub enum Strength {
    /// The lookahead decides, whoever called the rule.
    Strong,
    /// It decides once the caller is known.
    Full,
}

/// False also if some nonterminal has no sentence.
pub fn is_ll(grammar: &Plain, k: usize, strength: Strength) -> bool {
    let mut first = First { k, of: vec![Strings::new(); grammar.0.len()] };
    loop {
        let all = |productions: &Vec<Vec<Symbol>>| {
            let nothing = Strings::from([String::new()]);
            productions.iter().flat_map(|symbols| first.before(symbols, &nothing)).collect()
        };
        let next: Vec<Strings> = grammar.0.iter().map(all).collect();
        if std::mem::replace(&mut first.of, next) == first.of {
            break;
        }
    }
    if first.of.iter().any(Strings::is_empty) {
        return false;
    }
    let mut work = vec![(0, Strings::from([END.to_string()]))];
    let (mut seen, mut follows) = (BTreeSet::new(), vec![Strings::new(); grammar.0.len()]);
    while let Some((nonterminal, mut follow)) = work.pop() {
        if strength == Strength::Strong {
            follows[nonterminal].append(&mut follow);
            follow.clone_from(&follows[nonterminal]);
        }
        if !seen.insert((nonterminal, follow.clone())) {
            continue;
        }
        let mut taken = Strings::new();
        for symbols in &grammar.0[nonterminal] {
            if !first.before(symbols, &follow).into_iter().all(|string| taken.insert(string)) {
                return false;
            }
            for (index, symbol) in symbols.iter().enumerate() {
                if let Symbol::Nonterminal(callee) = *symbol {
                    work.push((callee, first.before(&symbols[index + 1..], &follow)));
                }
            }
        }
    }
    true
}

struct First {
    k: usize,
    of: Vec<Strings>,
}

impl First {
    /// How `symbols` and then one of `follow` can start.
    fn before(&self, symbols: &[Symbol], follow: &Strings) -> Strings {
        symbols.iter().rev().fold(follow.clone(), |tails, symbol| match *symbol {
            Symbol::Token(token) => self.join(&Strings::from([token.to_string()]), &tails),
            Symbol::Nonterminal(id) => self.join(&self.of[id], &tails),
        })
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
