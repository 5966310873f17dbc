//! Random grammars, and what the definitions say of them, worked out with no thought of speed.
//!
//! A symbol is a character: capitals are nonterminals, `A` is the start and `$` the end of input.

use std::collections::{BTreeMap, BTreeSet};

pub type Strings = BTreeSet<String>;
pub type Sets = BTreeMap<char, Strings>;

pub struct Grammar {
    /// Those of one nonterminal stand together.
    pub productions: Vec<(char, String)>,
}

/// SplitMix64.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        (mixed ^ mixed >> 31) as usize % bound
    }
}

impl Grammar {
    /// It may have rules that derive nothing or are never used.
    pub fn random(seed: u64) -> Self {
        let mut random = Random(seed);
        if seed.is_multiple_of(4) {
            return Self::near_a_border(&mut random);
        }
        let names = &"ABCD"[..2 + random.below(3)];
        let mut productions = Vec::new();
        for (index, name) in names.char_indices() {
            // Mostly later rules, or few grammars would be free of left recursion.
            let later = &names[index + 1..];
            let pool: Vec<char> = ["aaabbbcc", names, later, later].concat().chars().collect();
            for _ in 0..[1, 2, 2, 2, 3][random.below(5)] {
                let length = [0, 1, 1, 2, 2, 3, 3, 4][random.below(8)];
                productions
                    .push((name, (0..length).map(|_| pool[random.below(pool.len())]).collect()));
            }
        }
        Self { productions }
    }

    /// Chance alone seldom gives a grammar in which contexts matter, so this varies one that is.
    fn near_a_border(random: &mut Random) -> Self {
        let borders = ["AaBaa AbBba Bb B", "AaBa AbCa AaCb AbBb Bc Cc", "AaBab AbBcb BcC BC Ca C"];
        let words = borders[random.below(borders.len())].split(' ');
        let mut productions: Vec<_> =
            words.map(|word| (char::from(word.as_bytes()[0]), word[1..].to_owned())).collect();
        for _ in 0..1 + random.below(2) {
            let changed = random.below(productions.len());
            let body = &mut productions[changed].1;
            body.insert(random.below(body.len() + 1), char::from(b"aabbccAB"[random.below(8)]));
        }
        Self { productions }
    }

    /// Grammars in which each rule is used by some sentence.
    pub fn reduced(seeds: std::ops::Range<u64>) -> impl Iterator<Item = Self> {
        seeds.map(Self::random).filter(|grammar| {
            let follow = grammar.follow(&grammar.first(1), 1);
            follow.values().all(|set| !set.is_empty())
        })
    }

    pub fn bodies(&self, name: char) -> impl Iterator<Item = &str> {
        self.productions
            .iter()
            .filter(move |(head, _)| *head == name)
            .map(|(_, body)| body.as_str())
    }

    pub fn text(&self, lookahead: usize) -> String {
        let symbol =
            |it: char| if it.is_uppercase() { format!(" {it}") } else { format!(" \"{it}\"") };
        let rules = self.for_each_rule::<()>().into_keys().map(|name| {
            let bodies = self.bodies(name).map(|body| body.chars().map(symbol).collect::<String>());
            format!("{name} ={};\n", bodies.collect::<Vec<_>>().join(" |"))
        });
        let directive = (lookahead > 1).then(|| format!("%lookahead {lookahead};\n"));
        directive.into_iter().chain(rules).collect()
    }

    fn for_each_rule<T: Default>(&self) -> BTreeMap<char, T> {
        self.productions.iter().map(|&(name, _)| (name, T::default())).collect()
    }

    pub fn first(&self, k: usize) -> Sets {
        fixed_point(self.for_each_rule(), |first| {
            let of_rule =
                |name| self.bodies(name).flat_map(|body| derive(body, first, &only(""), k));
            first.keys().map(|&name| (name, of_rule(name).collect())).collect()
        })
    }

    /// Each nonterminal with each set of strings that one stack below it can derive.
    fn contexts(&self, first: &Sets, k: usize) -> BTreeSet<(char, Strings)> {
        let mut work = Vec::from_iter((!first[&'A'].is_empty()).then(|| ('A', only("$"))));
        let mut contexts = BTreeSet::new();
        while let Some((name, after)) = work.pop() {
            if !contexts.insert((name, after.clone())) {
                continue;
            }
            for body in self.bodies(name).filter(|body| !derive(body, first, &after, k).is_empty())
            {
                let calls = body.char_indices().filter(|(_, symbol)| symbol.is_uppercase());
                work.extend(
                    calls.map(|(at, callee)| (callee, derive(&body[at + 1..], first, &after, k))),
                );
            }
        }
        contexts
    }

    pub fn follow(&self, first: &Sets, k: usize) -> Sets {
        let mut follow: Sets = self.for_each_rule();
        for (name, after) in self.contexts(first, k) {
            follow.entry(name).or_default().extend(after);
        }
        follow
    }

    pub fn is_ll(&self, k: usize) -> bool {
        let first = self.first(k);
        self.contexts(&first, k).iter().all(|(name, after)| self.decides(*name, &first, after, k))
    }

    pub fn is_strong_ll(&self, k: usize) -> bool {
        let first = self.first(k);
        self.follow(&first, k).iter().all(|(name, after)| self.decides(*name, &first, after, k))
    }

    fn decides(&self, name: char, first: &Sets, after: &Strings, k: usize) -> bool {
        let mut taken = Strings::new();
        self.bodies(name).flat_map(|body| derive(body, first, after, k)).all(|it| taken.insert(it))
    }

    /// The sentences of which all parts pass `keep`, each with 1 for one tree or 2 for more.
    pub fn trees(&self, keep: impl Fn(&str) -> bool) -> BTreeMap<String, usize> {
        type Counts = BTreeMap<String, usize>;
        let add = |counts: &mut Counts, text: String, count: usize| {
            if keep(&text) {
                let sum = counts.entry(text).or_default();
                *sum = (*sum + count).min(2);
            }
        };
        let mut all = fixed_point(self.for_each_rule::<Counts>(), |known| {
            let mut next = self.for_each_rule::<Counts>();
            for (name, body) in &self.productions {
                let texts =
                    body.chars().fold(Counts::from([(String::new(), 1)]), |heads, symbol| {
                        let (terminal, mut joined) =
                            (Counts::from([(symbol.into(), 1)]), Counts::new());
                        for (tail, tails) in known.get(&symbol).unwrap_or(&terminal) {
                            for (head, count) in &heads {
                                add(&mut joined, format!("{head}{tail}"), count * tails);
                            }
                        }
                        joined
                    });
                texts
                    .into_iter()
                    .for_each(|(text, count)| add(next.entry(*name).or_default(), text, count));
            }
            next
        });
        all.remove(&'A').unwrap()
    }
}

pub fn only(string: &str) -> Strings {
    Strings::from([string.to_owned()])
}

/// The first `k` characters of whatever `symbols` derive, followed by one of `after`.
pub fn derive(symbols: &str, first: &Sets, after: &Strings, k: usize) -> Strings {
    symbols.chars().rev().fold(after.clone(), |tails, symbol| {
        let heads = first.get(&symbol).cloned().unwrap_or_else(|| only(&symbol.to_string()));
        let joined = heads.iter().flat_map(|head| {
            let room = k - head.len();
            let tails = tails.iter().take(if room == 0 { 1 } else { usize::MAX });
            tails.map(move |tail| [head, &tail[..room.min(tail.len())]].concat())
        });
        joined.collect()
    })
}

pub fn fixed_point<T: PartialEq>(mut value: T, step: impl Fn(&T) -> T) -> T {
    loop {
        let next = step(&value);
        if next == value {
            return value;
        }
        value = next;
    }
}
