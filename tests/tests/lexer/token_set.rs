//! Random sets of tokens, and texts that nearly fit them.

use std::fmt::Write;

use fastrand::Rng;
use ll1::{Options, Source};

use crate::patterns::{Regex, character, text};

pub const MODES: [&str; 3] = ["default", "inner", "other"];

pub struct TokenSet {
    pub tokens: Vec<Token>,
    pub ignore_case: bool,
    /// Whether `inner` includes `default`.
    pub includes: bool,
}

pub struct Token {
    pub forms: Vec<Form>,
    pub skip: bool,
    pub contextual: bool,
    /// Indices into `MODES`.
    pub modes: Vec<usize>,
    pub change: Option<Change>,
}

#[derive(Clone, Copy)]
pub enum Change {
    Push(usize),
    Switch(usize),
    Pop,
}

#[derive(Clone)]
pub enum Form {
    Literal(String),
    Pattern(Regex),
    /// A character, a lazy repetition, and the rest.
    Lazy(Regex),
    Delimited {
        opener: String,
        closer: String,
        nested: bool,
    },
    /// The opener is `before`, any number of `repeated`, and `after`.
    Repeating {
        before: char,
        repeated: char,
        after: char,
        closer: [String; 2],
    },
}

impl Form {
    fn random(rng: &mut Rng) -> Self {
        match rng.u8(..16) {
            0..=2 => Self::Literal(text(rng, 1, 4)),
            3..=5 => {
                let length = rng.choice([1, 2, 3, 8, 10]).unwrap();
                Self::Literal((0..length).map(|_| rng.choice(['a', 'b', 'A']).unwrap()).collect())
            }
            6 | 7 => {
                let class = Regex::Class(rng.choice([1, 1, 3, 6]).unwrap());
                Self::Pattern(Regex::Repeated(Box::new(class), 1, None))
            }
            8 => Self::Delimited {
                opener: text(rng, 1, 3),
                closer: text(rng, 1, 2),
                nested: rng.bool(),
            },
            9 => {
                let [before, repeated, after] = [(); 3].map(|()| character(rng));
                let closer = [text(rng, 0, 2), text(rng, 0, 1)];
                Self::Repeating { before, repeated, after, closer }
            }
            10 => {
                let lazy = Regex::Lazy(Box::new(Regex::Class(rng.choice([1, 2, 10]).unwrap())));
                let rest = Regex::Then(Box::new([lazy, Regex::random(rng, 2)]));
                Self::Lazy(Regex::Then(Box::new([Regex::Character(character(rng)), rest])))
            }
            _ => Self::Pattern(Regex::random(rng, 3)),
        }
    }

    /// What the lexer has to match first: all of a plain token, or else the opener.
    pub fn head(&self) -> Regex {
        match self {
            Self::Literal(text) | Self::Delimited { opener: text, .. } => Regex::literal(text),
            Self::Pattern(regex) | Self::Lazy(regex) => regex.clone(),
            &Self::Repeating { before, repeated, after, .. } => {
                let group = Regex::Repeated(Box::new(Regex::Character(repeated)), 0, None);
                let rest = Regex::Then(Box::new([group, Regex::Character(after)]));
                Regex::Then(Box::new([Regex::Character(before), rest]))
            }
        }
    }

    fn source(&self) -> String {
        match self {
            Self::Literal(text) => format!("{text:?}"),
            Self::Pattern(regex) | Self::Lazy(regex) => format!("/{}/", regex.source(false)),
            Self::Delimited { opener, closer, nested } => {
                format!("{opener:?} .. {closer:?} {}", if *nested { "%nested" } else { "" })
            }
            Self::Repeating { before, repeated, after, closer } => {
                let [before, repeated, after] =
                    [before, repeated, after].map(|&it| Regex::Character(it).source(false));
                format!("/{before}({repeated}*){after}/ .. {:?}", closer.join("$1"))
            }
        }
    }

    fn sample(&self, rng: &mut Rng) -> String {
        match self {
            Self::Literal(_) | Self::Pattern(_) | Self::Lazy(_) => self.head().sample(rng),
            Self::Delimited { opener, closer, .. } => {
                let depth = rng.usize(1..3);
                opener.repeat(depth) + &text(rng, 0, 9) + &closer.repeat(depth)
            }
            Self::Repeating { before, repeated, after, closer } => {
                let group = repeated.to_string().repeat(rng.usize(..3));
                format!("{before}{group}{after}{}{}", text(rng, 0, 9), closer.join(&group))
            }
        }
    }
}

impl Token {
    fn random(rng: &mut Rng, modes: usize) -> Self {
        let forms = (0..rng.choice([1, 1, 1, 2]).unwrap()).map(|_| Form::random(rng)).collect();
        let target = rng.usize(..modes);
        let changes =
            [Change::Push(target), Change::Push(target), Change::Switch(target), Change::Pop];
        let change = changes.get(rng.usize(..6)).copied().filter(|_| modes > 1);
        let mut modes = vec![rng.usize(..modes), rng.usize(..modes)];
        modes.truncate(rng.choice([1, 1, 2]).unwrap());
        modes.dedup();
        Self { forms, skip: rng.u8(..6) == 0, contextual: false, modes, change }
    }
}

impl TokenSet {
    /// Leaves out each token that would be an error, as a hidden one is.
    pub fn random(rng: &mut Rng, has_contextual: bool) -> Self {
        let (count, modes) = (rng.usize(1..9), rng.choice([1, 1, 2, 3]).unwrap());
        let includes = modes > 1 && rng.bool();
        let mut set = Self { tokens: Vec::new(), ignore_case: rng.u8(..4) == 0, includes };
        while set.tokens.len() < count {
            let mut token = Token::random(rng, modes);
            token.contextual = has_contextual && !token.skip && rng.u8(..3) > 0;
            set.tokens.push(token);
            let report = ll1::check(&Source::new("tokens.ll1", set.grammar()), &Options::new());
            if report.has_errors() || set.tokens[0].skip || !set.tokens[0].modes.contains(&0) {
                set.tokens.pop();
            }
        }
        set
    }

    /// It takes any tokens in any order.
    pub fn grammar(&self) -> String {
        let choices = (0..self.tokens.len()).filter(|&index| !self.tokens[index].skip);
        let choices: Vec<_> = choices.map(|index| format!("T{index}")).collect();
        crate::with_rule(&self.declarations(), &choices.join(" | "))
    }

    /// The tokens are named `T0`, `T1` and so on.
    pub fn declarations(&self) -> String {
        let mut text = String::from(if self.ignore_case { "%ignore_case;\n" } else { "" });
        text += if self.includes { "%mode inner { %include default; }\n" } else { "" };
        for (index, token) in self.tokens.iter().enumerate() {
            let directive = if token.skip { "%skip" } else { "%token" };
            let forms = token.forms.iter().map(Form::source).collect::<Vec<_>>().join(" | ");
            let change = match token.change {
                Some(Change::Push(mode)) => format!(" -> push({})", MODES[mode]),
                Some(Change::Switch(mode)) => format!(" -> switch({})", MODES[mode]),
                Some(Change::Pop) => " -> pop".to_owned(),
                None => String::new(),
            };
            // A mode has only one block to itself, so each block also names one that is not used.
            let modes: String = token.modes.iter().map(|&it| format!("{}, ", MODES[it])).collect();
            writeln!(text, "%mode {modes}spare {{ {directive} T{index} = {forms}{change}; }}")
                .unwrap();
            if token.contextual {
                writeln!(text, "%contextual T{index};").unwrap();
            }
        }
        text
    }

    /// Tokens, broken-off tokens and stray characters.
    pub fn input(&self, rng: &mut Rng) -> String {
        let mut input = String::from(if rng.u8(..10) == 0 { "\u{feff}" } else { "" });
        for _ in 0..rng.usize(..7) {
            let forms = &self.tokens[rng.usize(..self.tokens.len())].forms;
            let sample = forms[rng.usize(..forms.len())].sample(rng);
            input += &match rng.u8(..10) {
                0 => text(rng, 1, 3),
                1 => sample.to_uppercase(),
                2 | 3 => {
                    let begun: String = sample.chars().take(rng.usize(..=sample.len())).collect();
                    begun.repeat(rng.usize(1..5))
                }
                _ => sample,
            };
        }
        input.chars().take(48).collect()
    }
}
