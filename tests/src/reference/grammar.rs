//! Random grammars in EBNF, and their text.

use std::fmt;
use std::ops::RangeInclusive;

use fastrand::Rng;

#[derive(Clone)]
pub struct Grammar {
    /// The alternatives of `r0`, `r1` and so on.
    pub rules: Vec<Vec<Sequence>>,
}

#[derive(Clone)]
pub struct Sequence(pub Vec<Element>);

#[derive(Clone)]
pub enum Element {
    Token(char),
    Rule(usize),
    Group(Vec<Sequence>),
    Optional(Box<Element>),
    Repeat { item: Box<Element>, may_be_empty: bool },
    Separated { item: Box<Element>, separator: Box<Element>, may_be_empty: bool, trailing: bool },
}

impl Grammar {
    /// A grammar over the first `tokens` letters, in which `r0` leads to every rule. Most have
    /// errors.
    pub fn random(rng: &mut Rng, tokens: u8) -> Self {
        // Plain rules conflict far less often, and are what calling contexts are about.
        let ornament = rng.usize(..3) * 15;
        let most = rng.usize(1..=5);
        let mut maker = Maker { rng, tokens, ornament, called: 1, most };
        let mut rules = Vec::new();
        while rules.len() < maker.called {
            rules.push(maker.rule(rules.len()));
        }
        Self { rules }
    }

    /// A grammar that calls a rule with a loose end from several places: the kind that can be LL(k)
    /// without being strong LL(k).
    pub fn with_callers(rng: &mut Rng, tokens: u8) -> Self {
        let depth = rng.usize(1..=2);
        let mut maker = Maker { rng, tokens, ornament: 0, called: 0, most: 0 };
        let mut rules: Vec<_> = (1..=depth).map(|callee| maker.callers(callee)).collect();
        rules.push(maker.loose_end(depth));
        Self { rules }
    }

    /// The text, allowing `lookahead` tokens.
    pub fn text(&self, lookahead: usize) -> String {
        let rules = self.rules.iter().enumerate();
        let rules = rules.map(|(index, rule)| format!("r{index} = {};\n", joined(rule, " | ")));
        rules.chain((lookahead > 1).then(|| format!("%lookahead {lookahead};\n"))).collect()
    }

    /// The text of a grammar without groups and suffixes, in textbook notation.
    pub fn textbook_text(&self) -> String {
        self.text(1).replace(['"', ';'], "").replace('=', "->")
    }
}

impl Element {
    /// `suffix` is one of the notation's, such as `?` or `++?`.
    pub(super) fn with_suffix(self, suffix: &str, separator: impl FnOnce() -> Self) -> Self {
        let (item, may_be_empty) = (Box::new(self), suffix.starts_with('*'));
        match suffix {
            "?" => Self::Optional(item),
            "*" | "+" => Self::Repeat { item, may_be_empty },
            _ => {
                let (separator, trailing) = (Box::new(separator()), suffix.ends_with('?'));
                Self::Separated { item, separator, may_be_empty, trailing }
            }
        }
    }
}

struct Maker<'m> {
    rng: &'m mut Rng,
    tokens: u8,
    /// The percentage of elements that are groups or have a suffix.
    ornament: usize,
    /// How many rules have been used so far.
    called: usize,
    most: usize,
}

impl Maker<'_> {
    fn rule(&mut self, index: usize) -> Vec<Sequence> {
        let mut alternatives = self.alternatives(0);
        while self.rng.usize(..100) < self.ornament / 2 {
            let mut recursive = self.sequence(1);
            recursive.0.splice(..0, [Element::Rule(index), self.token()]);
            alternatives.insert(self.rng.usize(..=alternatives.len()), recursive);
        }
        alternatives
    }

    fn callers(&mut self, callee: usize) -> Vec<Sequence> {
        let count = self.rng.usize(1..=2) + usize::from(callee == 1);
        let mut caller = |opener| {
            let call = [Element::Token(opener), Element::Rule(callee)];
            Sequence(call.into_iter().chain(self.tokens(0..=3)).collect())
        };
        ('a'..).take(count).map(&mut caller).collect()
    }

    fn loose_end(&mut self, index: usize) -> Vec<Sequence> {
        let (head, tail) = (self.tokens(0..=1), self.tokens(1..=2));
        let after = |first: &[Element], rest: &[Element]| Sequence([first, rest].concat());
        let item = Box::new(Element::Group(vec![Sequence(tail.clone())]));
        let (may_be_empty, trailing) = (self.rng.bool(), self.rng.bool());
        let end = match self.rng.usize(..6) {
            0 | 1 => return vec![after(&head, &tail), Sequence(head)],
            2 => return vec![after(&[Element::Rule(index)], &tail), Sequence(head)],
            3 => Element::Optional(item),
            4 => Element::Repeat { item, may_be_empty },
            _ => {
                Element::Separated { item, separator: self.token().into(), may_be_empty, trailing }
            }
        };
        vec![after(&head, &[end])]
    }

    fn tokens(&mut self, count: RangeInclusive<usize>) -> Vec<Element> {
        (0..self.rng.usize(count)).map(|_| self.token()).collect()
    }

    fn alternatives(&mut self, depth: usize) -> Vec<Sequence> {
        let mut alternatives: Vec<_> =
            (0..self.rng.usize(1..=2)).map(|_| self.sequence(depth)).collect();
        match self.rng.usize(..8) {
            0 | 1 if depth == 0 => alternatives.push(Sequence(Vec::new())),
            2 => alternatives.push(self.sequence(depth)),
            _ => {}
        }
        self.rng.shuffle(&mut alternatives);
        alternatives
    }

    fn sequence(&mut self, depth: usize) -> Sequence {
        let opener = (self.rng.usize(..3) > 0).then(|| self.token());
        let length = self.rng.usize(usize::from(opener.is_none())..=3 - depth.min(2));
        Sequence(opener.into_iter().chain((0..length).map(|_| self.element(depth))).collect())
    }

    fn element(&mut self, depth: usize) -> Element {
        let primary = self.primary(depth);
        if self.rng.usize(..100) >= self.ornament {
            return primary;
        }
        let (item, may_be_empty, trailing) = (Box::new(primary), self.rng.bool(), self.rng.bool());
        match self.rng.usize(..3) {
            0 => Element::Optional(item),
            1 => Element::Repeat { item, may_be_empty },
            _ => {
                let separator = Box::new(self.primary(depth + 1));
                Element::Separated { item, separator, may_be_empty, trailing }
            }
        }
    }

    fn primary(&mut self, depth: usize) -> Element {
        if depth < 2 && self.rng.usize(..100) < self.ornament {
            return Element::Group(self.alternatives(depth + 1));
        }
        match self.rng.usize(..10) {
            0..=2 if self.called < self.most => {
                self.called += 1;
                Element::Rule(self.called - 1)
            }
            0..=2 => Element::Rule(self.called - 1),
            3 => Element::Rule(self.rng.usize(..self.called)),
            _ => self.token(),
        }
    }

    fn token(&mut self) -> Element {
        Element::Token(char::from(b'a' + self.rng.u8(..self.tokens)))
    }
}

fn joined(parts: &[impl ToString], between: &str) -> String {
    parts.iter().map(ToString::to_string).collect::<Vec<_>>().join(between)
}

impl fmt::Display for Sequence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.is_empty() { f.write_str("ε") } else { f.write_str(&joined(&self.0, " ")) }
    }
}

impl fmt::Display for Element {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = |may_be_empty: &bool| if *may_be_empty { '*' } else { '+' };
        match self {
            Self::Token(letter) => write!(f, "\"{letter}\""),
            Self::Rule(index) => write!(f, "r{index}"),
            Self::Group(alternatives) => write!(f, "( {} )", joined(alternatives, " | ")),
            Self::Optional(item) => write!(f, "{item}?"),
            Self::Repeat { item, may_be_empty } => write!(f, "{item}{}", sign(may_be_empty)),
            Self::Separated { item, separator, may_be_empty, trailing } => {
                let (sign, trailing) = (sign(may_be_empty), if *trailing { "?" } else { "" });
                write!(f, "{item} {sign}{sign}{trailing} {separator}")
            }
        }
    }
}
