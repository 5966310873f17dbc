//! All the short sentences of a grammar.

use std::collections::BTreeMap;

use super::plain::{Plain, Symbol, fixed_point};

/// Texts, each with 1 if it has one tree, or 2 if it has more.
type Counts = BTreeMap<String, usize>;

/// For each length, a bit for each string of that length.
pub type Language = Vec<u128>;

/// The sentences of which all parts pass `keep`, with their counts of trees.
pub fn trees(grammar: &Plain, keep: impl Fn(&str) -> bool) -> Counts {
    let add = |counts: &mut Counts, text: String, count: usize| {
        if keep(&text) {
            let sum = counts.entry(text).or_default();
            *sum = (*sum + count).min(2);
        }
    };
    let mut all = fixed_point(vec![Counts::new(); grammar.0.len()], |known| {
        let append = |heads: Counts, symbol: &Symbol| {
            let tails = match *symbol {
                Symbol::Token(token) => &Counts::from([(token.into(), 1)]),
                Symbol::Nonterminal(id) => &known[id],
            };
            let mut joined = Counts::new();
            for (tail, tails) in tails {
                for (head, heads) in &heads {
                    add(&mut joined, format!("{head}{tail}"), heads * tails);
                }
            }
            joined
        };
        let all = |productions: &Vec<Vec<Symbol>>| {
            let mut all = Counts::new();
            for symbols in productions {
                let texts = symbols.iter().fold(Counts::from([(String::new(), 1)]), append);
                texts.into_iter().for_each(|(text, count)| add(&mut all, text, count));
            }
            all
        };
        grammar.0.iter().map(all).collect()
    });
    all.swap_remove(0)
}

/// The sentences of each nonterminal over the first `tokens` letters, up to the length at which
/// there are at most 128 strings. Far quicker than [`trees`].
pub fn languages(grammar: &Plain, tokens: usize) -> Vec<Language> {
    let lengths = 1 + 128_usize.ilog(tokens) as usize;
    let only = |length: usize, bits: u128| -> Language {
        (0..lengths).map(|it| if it == length { bits } else { 0 }).collect()
    };
    fixed_point(vec![only(0, 0); grammar.0.len()], |known| {
        let append = |heads: Language, symbol: &Symbol| match *symbol {
            Symbol::Token(token) => joined(&heads, &only(1, 1 << (token as u8 - b'a')), tokens),
            Symbol::Nonterminal(id) => joined(&heads, &known[id], tokens),
        };
        let union = |a: Language, b: Language| a.iter().zip(b).map(|(a, b)| a | b).collect();
        let all = |productions: &Vec<Vec<Symbol>>| {
            productions.iter().map(|it| it.iter().fold(only(0, 1), append)).fold(only(0, 0), union)
        };
        grammar.0.iter().map(all).collect()
    })
}

fn joined(left: &Language, right: &Language, tokens: usize) -> Language {
    let mut joined = vec![0; left.len()];
    for (length, mut strings) in left.iter().copied().enumerate() {
        while strings != 0 {
            let mut shift = strings.trailing_zeros() as usize;
            strings &= strings - 1;
            for more in 0..left.len() - length {
                joined[length + more] |= right[more] << shift;
                shift *= tokens;
            }
        }
    }
    joined
}
