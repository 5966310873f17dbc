//! Random grammars, and what is true of them, worked out with no code of the library.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;

/// Rules `A`, `B`, … over the terminals `a`, `b`, …
pub struct Recipe {
    pub is_bnf: bool,
    pub rules: usize,
    pub terminals: usize,
    /// Out of ten symbols, how many are rules.
    pub calls: usize,
}

impl Recipe {
    pub fn file(&self) -> &'static str {
        if self.is_bnf { "g.bnf" } else { "g.ll1" }
    }

    pub fn grammar(&self, dice: &mut Rng) -> String {
        let (arrow, end) = if self.is_bnf { ("->", "") } else { ("=", ";") };
        let rule = |name| format!("{name} {arrow} {}{end}\n", self.choice(dice, 0));
        ('A'..).take(self.rules).map(rule).collect()
    }

    fn choice(&self, dice: &mut Rng, depth: usize) -> String {
        let alternatives = (0..1 + dice.usize(..3)).map(|_| {
            let length = [0, 1, 1, 2, 2, 2, 3][dice.usize(..7)];
            let elements: Vec<String> = (0..length).map(|_| self.element(dice, depth)).collect();
            if elements.is_empty() { "ε".to_owned() } else { elements.join(" ") }
        });
        alternatives.collect::<Vec<_>>().join(" | ")
    }

    fn element(&self, dice: &mut Rng, depth: usize) -> String {
        if self.is_bnf {
            return self.symbol(dice);
        }
        let item = match dice.usize(..8) {
            0 if depth < 2 => format!("( {} )", self.choice(dice, depth + 1)),
            _ => self.symbol(dice),
        };
        match ["?", "*", "+", "**", "++", "**?", "++?"].get(dice.usize(..36)) {
            Some(suffix) if suffix.len() == 1 => item + suffix,
            Some(suffix) => format!("{item} {suffix} {}", self.symbol(dice)),
            None => item,
        }
    }

    fn symbol(&self, dice: &mut Rng) -> String {
        if dice.usize(..10) < self.calls {
            return char::from(b'A' + dice.usize(..self.rules) as u8).to_string();
        }
        let terminal = char::from(b'a' + dice.usize(..self.terminals) as u8);
        if self.is_bnf { terminal.to_string() } else { format!("\"{terminal}\"") }
    }
}

#[derive(Clone)]
enum Expression {
    /// A rule, or else a terminal of one letter.
    Symbol(String),
    Sequence(Vec<Expression>),
    Choice(Vec<Expression>),
    Star(Box<Expression>),
}
use Expression::*;

pub struct Grammar {
    pub start: String,
    rules: BTreeMap<String, Expression>,
}

/// For each length, a bit for each string of that length.
pub type Language = Vec<u128>;

impl Grammar {
    /// Reads what [`Recipe`] writes, and what `fix` makes of that.
    pub fn read(text: &str) -> Self {
        let spaced = text.replace("\"", "").replace(';', "").replace(')', " ) ");
        let words: Vec<&str> = spaced.split_whitespace().flat_map(split_suffix).collect();
        let arrows = (0..words.len()).filter(|&at| matches!(words[at], "->" | "="));
        let starts: Vec<usize> = arrows.map(|at| at - 1).chain([words.len()]).collect();
        let rules = starts.windows(2).map(|bounds| {
            let mut body = &words[bounds[0] + 2..bounds[1]];
            let rule = (words[bounds[0]].to_owned(), choice(&mut body));
            assert!(body.is_empty(), "{text}");
            rule
        });
        Self { rules: rules.collect(), start: words[0].to_owned() }
    }

    /// The sentences of each rule, up to the length at which there are at most 128 strings.
    pub fn languages(&self, terminals: usize) -> BTreeMap<&str, Language> {
        let lengths = 1 + 128_usize.ilog(terminals) as usize;
        let mut known = BTreeMap::from_iter(self.rules.keys().map(|it| (&**it, vec![0; lengths])));
        loop {
            let before = known.clone();
            for (name, body) in &self.rules {
                let language = Enumeration { terminals, lengths, known: &known }.of(body);
                known.insert(name, language);
            }
            if known == before {
                return known;
            }
        }
    }

    /// The rules that can be empty, or with `any_token` those that have a sentence.
    fn finishing(&self, any_token: bool) -> BTreeSet<&str> {
        let mut found = BTreeSet::new();
        while let Some((name, _)) = self.rules.iter().find(|(name, body)| {
            !found.contains(name.as_str()) && self.finishes(body, &found, any_token)
        }) {
            found.insert(name.as_str());
        }
        found
    }

    fn finishes(&self, expression: &Expression, found: &BTreeSet<&str>, any_token: bool) -> bool {
        match expression {
            Symbol(name) if self.rules.contains_key(name) => found.contains(name.as_str()),
            Symbol(_) => any_token,
            Sequence(parts) => parts.iter().all(|part| self.finishes(part, found, any_token)),
            Choice(parts) => parts.iter().any(|part| self.finishes(part, found, any_token)),
            Star(_) => true,
        }
    }

    pub fn has_barren_rule(&self) -> bool {
        self.finishing(true).len() < self.rules.len()
    }

    pub fn is_left_recursive(&self) -> bool {
        let nullable = self.finishing(false);
        self.rules.iter().any(|(name, body)| {
            let (mut seen, mut work) = (BTreeSet::new(), vec![body]);
            while let Some(expression) = work.pop() {
                match expression {
                    Symbol(next) => work.extend(self.rules.get(next).filter(|_| seen.insert(next))),
                    Sequence(parts) => {
                        let empty =
                            parts.iter().take_while(|it| self.finishes(it, &nullable, false));
                        work.extend(parts.iter().take(empty.count() + 1));
                    }
                    Choice(parts) => work.extend(parts),
                    Star(item) => work.push(item),
                }
            }
            seen.contains(name)
        })
    }

    /// Whether two alternatives of some rule start with the same symbol.
    pub fn has_common_prefix(&self) -> bool {
        self.rules.values().any(|body| {
            let (Choice(alternatives), mut seen) = (body, BTreeSet::new()) else { return false };
            alternatives.iter().any(|alternative| match alternative {
                Sequence(parts) => matches!(parts.first(), Some(Symbol(it)) if !seen.insert(it)),
                _ => false,
            })
        })
    }
}

fn split_suffix(word: &str) -> impl Iterator<Item = &str> {
    let (name, suffix) = word.split_at(word.find(['?', '*', '+']).unwrap_or(word.len()));
    [name, suffix].into_iter().filter(|part| !part.is_empty())
}

fn choice(words: &mut &[&str]) -> Expression {
    let mut alternatives = vec![Vec::new()];
    while let Some(&word) = words.first().filter(|&&word| word != ")") {
        let sequence = alternatives.last_mut().unwrap();
        if word.starts_with(['?', '*', '+']) {
            let item = sequence.pop().unwrap();
            sequence.push(suffixed(item, words));
        } else if word == "|" {
            words.split_off_first();
            alternatives.push(Vec::new());
        } else {
            sequence.push(primary(words));
        }
    }
    Choice(alternatives.into_iter().map(Sequence).collect())
}

fn primary(words: &mut &[&str]) -> Expression {
    match *words.split_off_first().unwrap() {
        "ε" => Sequence(Vec::new()),
        "(" => {
            let inside = choice(words);
            assert_eq!(words.split_off_first(), Some(&")"));
            inside
        }
        name => Symbol(name.to_owned()),
    }
}

fn suffixed(item: Expression, words: &mut &[&str]) -> Expression {
    let optional = |inside| Choice(vec![inside, Sequence(Vec::new())]);
    let suffix = *words.split_off_first().unwrap();
    if suffix == "?" {
        return optional(item);
    }
    let separator = if suffix.len() > 1 { primary(words) } else { Sequence(Vec::new()) };
    let mut list = vec![item.clone(), Star(Box::new(Sequence(vec![separator.clone(), item])))];
    list.extend(suffix.ends_with('?').then(|| optional(separator)));
    if suffix.starts_with('*') { optional(Sequence(list)) } else { Sequence(list) }
}

struct Enumeration<'e> {
    terminals: usize,
    lengths: usize,
    known: &'e BTreeMap<&'e str, Language>,
}

impl Enumeration<'_> {
    fn of(&self, expression: &Expression) -> Language {
        let only = |length: usize, bits: u128| -> Language {
            (0..self.lengths).map(|it| if it == length { bits } else { 0 }).collect()
        };
        let union = |a: Language, b: Language| a.iter().zip(b).map(|(a, b)| a | b).collect();
        match expression {
            Symbol(name) => match self.known.get(name.as_str()) {
                Some(language) => language.clone(),
                None => only(1, 1 << (name.as_bytes()[0] - b'a')),
            },
            Sequence(parts) => {
                parts.iter().fold(only(0, 1), |left, part| self.joined(&left, &self.of(part)))
            }
            Choice(parts) => parts.iter().map(|part| self.of(part)).fold(only(0, 0), union),
            Star(item) => {
                let once = union(self.of(item), only(0, 1));
                (0..self.lengths.ilog2() + 1).fold(once, |some, _| self.joined(&some, &some))
            }
        }
    }

    fn joined(&self, left: &Language, right: &Language) -> Language {
        let mut joined = vec![0; self.lengths];
        for (length, mut strings) in left.iter().copied().enumerate() {
            while strings != 0 {
                let mut shift = strings.trailing_zeros() as usize;
                strings &= strings - 1;
                for more in 0..self.lengths - length {
                    joined[length + more] |= right[more] << shift;
                    shift *= self.terminals;
                }
            }
        }
        joined
    }
}

#[test]
fn the_reference_knows_a_language_and_a_hidden_recursion() {
    let grammar = Grammar::read(r#"A = "a" ++? "b"; B = C B "a" | "b"; C = ( "a" )*;"#);
    // a; ab; aba: a string is a number in base 2.
    assert_eq!(grammar.languages(2)["A"][..4], [0, 1 << 0b0, 1 << 0b01, 1 << 0b010]);
    assert!(grammar.is_left_recursive());
    assert!(!Grammar::read("A -> a A | b").is_left_recursive());
    assert!(Grammar::read("A -> a A").has_barren_rule());
}
