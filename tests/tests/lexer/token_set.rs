//! Random sets of tokens, and texts that nearly fit them.

use std::fmt::Write;

use fastrand::Rng;

const CHARACTERS: &[char] =
    &['a', 'a', 'b', 'b', 'A', '0', '-', '*', '"', ' ', '\n', 'é', 'λ', '𝄞'];
/// Each with some of its characters.
const CLASSES: &[(&str, &str)] = &[
    ("[ab]", "ab"),
    ("[a-zA-Z0-9]", "abA0"),
    ("[^a]", "b-é𝄞"),
    (r#"[^"*\n]"#, "a λ"),
    ("[^aé]", "b*λ"),
    (r"[\x00-\x20]", " \n"),
    (r"[a-bα-ω𝄞]", "aλ𝄞"),
    ("[à-ω]", "éλ"),
    ("[bé]", "bé"),
    ("[*0Aace gi-]", "*0A "),
    ("(?s:.)", "a\né"),
    ("(?i:a)", "aA"),
];
pub const MODES: [&str; 3] = ["default", "inner", "other"];

pub struct TokenSet {
    pub tokens: Vec<Token>,
    pub ignore_case: bool,
}

pub struct Token {
    pub forms: Vec<Form>,
    pub skip: bool,
    /// An index into `MODES`.
    pub mode: usize,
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

#[derive(Clone)]
pub enum Regex {
    Character(char),
    Class(usize),
    Then(Box<[Regex; 2]>),
    Either(Box<[Regex; 2]>),
    /// At least and at most so many times.
    Repeated(Box<Regex>, usize, Option<usize>),
}

fn character(rng: &mut Rng) -> char {
    CHARACTERS[rng.usize(..CHARACTERS.len())]
}

fn text(rng: &mut Rng, least: usize, most: usize) -> String {
    (0..rng.usize(least..=most)).map(|_| character(rng)).collect()
}

impl Regex {
    fn random(rng: &mut Rng, depth: usize) -> Self {
        let pair = |rng: &mut Rng| Box::new([(); 2].map(|()| Self::random(rng, depth - 1)));
        match rng.u8(if depth == 0 { 0..3 } else { 1..12 }) {
            0 | 1 => Self::Character(character(rng)),
            2 => Self::Class(rng.usize(..CLASSES.len())),
            3..=7 => Self::Then(pair(rng)),
            8 => Self::Either(pair(rng)),
            _ => {
                let counts = [(0, None), (0, None), (1, None), (0, Some(1)), (4, Some(4))];
                let (least, most) = counts[rng.usize(..counts.len())];
                Self::Repeated(Box::new(Self::random(rng, depth - 1)), least, most)
            }
        }
    }

    pub fn literal(text: &str) -> Self {
        let characters = text.chars().map(Self::Character);
        characters.reduce(|first, second| Self::Then(Box::new([first, second]))).unwrap()
    }

    /// In the syntax of the `regex` crate. With `fold`, its characters match in either case.
    pub fn source(&self, fold: bool) -> String {
        match self {
            Self::Character(it) if fold && it.is_ascii_alphabetic() => format!("(?i:{it})"),
            Self::Character(it) => regex::escape(&it.to_string()).replace('\n', r"\n"),
            Self::Class(class) => CLASSES[*class].0.to_owned(),
            Self::Then(parts) => parts[0].source(fold) + &parts[1].source(fold),
            Self::Either(parts) => {
                format!("(?:{}|{})", parts[0].source(fold), parts[1].source(fold))
            }
            Self::Repeated(part, least, most) => {
                let most = most.map(|most| most.to_string()).unwrap_or_default();
                format!("(?:{}){{{least},{most}}}", part.source(fold))
            }
        }
    }

    /// Matches every beginning of what `source` matches.
    pub fn beginnings(&self, fold: bool) -> String {
        match self {
            Self::Character(_) | Self::Class(_) => format!("{}?", self.source(fold)),
            Self::Then(parts) => {
                let [first, second] = &**parts;
                let (begun, whole) = (first.beginnings(fold), first.source(fold));
                format!("(?:{whole}{}|{begun})", second.beginnings(fold))
            }
            Self::Either(parts) => {
                format!("(?:{}|{})", parts[0].beginnings(fold), parts[1].beginnings(fold))
            }
            Self::Repeated(part, _, most) => {
                let fewer = Self::Repeated(part.clone(), 0, most.map(|most| most - 1));
                fewer.source(fold) + &part.beginnings(fold)
            }
        }
    }

    fn sample(&self, rng: &mut Rng) -> String {
        match self {
            Self::Character(it) => it.to_string(),
            Self::Class(class) => {
                rng.choice(Vec::from_iter(CLASSES[*class].1.chars())).unwrap().to_string()
            }
            Self::Then(parts) => parts[0].sample(rng) + &parts[1].sample(rng),
            Self::Either(parts) => parts[rng.usize(..2)].sample(rng),
            Self::Repeated(part, least, most) => {
                let most = most.unwrap_or(if rng.u8(..4) == 0 { 11 } else { 2 });
                (0..rng.usize(*least..=most)).map(|_| part.sample(rng)).collect()
            }
        }
    }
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
            _ => Self::Pattern(Regex::random(rng, 3)),
        }
    }

    /// What the lexer has to match first: all of a plain token, or else the opener.
    pub fn head(&self) -> Regex {
        match self {
            Self::Literal(text) | Self::Delimited { opener: text, .. } => Regex::literal(text),
            Self::Pattern(regex) => regex.clone(),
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
            Self::Pattern(regex) => format!("/{}/", regex.source(false)),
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
            Self::Literal(_) | Self::Pattern(_) => self.head().sample(rng),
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
    pub fn random(rng: &mut Rng, modes: usize) -> Self {
        let forms = (0..rng.choice([1, 1, 1, 2]).unwrap()).map(|_| Form::random(rng)).collect();
        let target = rng.usize(..modes);
        let changes =
            [Change::Push(target), Change::Push(target), Change::Switch(target), Change::Pop];
        let change = changes.get(rng.usize(..6)).copied().filter(|_| modes > 1);
        Self { forms, skip: rng.u8(..6) == 0, mode: rng.usize(..modes), change }
    }
}

impl TokenSet {
    /// The tokens are named `T0`, `T1` and so on.
    pub fn grammar(&self) -> String {
        let mut modes = MODES.map(|_| String::new());
        let mut choices = Vec::new();
        for (index, token) in self.tokens.iter().enumerate() {
            let directive = if token.skip { "%skip" } else { "%token" };
            let forms = token.forms.iter().map(Form::source).collect::<Vec<_>>().join(" | ");
            let change = match token.change {
                Some(Change::Push(mode)) => format!(" -> push({})", MODES[mode]),
                Some(Change::Switch(mode)) => format!(" -> switch({})", MODES[mode]),
                Some(Change::Pop) => " -> pop".to_owned(),
                None => String::new(),
            };
            writeln!(modes[token.mode], "{directive} T{index} = {forms}{change};").unwrap();
            choices.extend((!token.skip).then(|| format!("T{index}")));
        }
        let mut tokens = String::from(if self.ignore_case { "%ignore_case;\n" } else { "" });
        tokens += &modes[0];
        for (name, body) in MODES.iter().zip(&modes).skip(1).filter(|(_, body)| !body.is_empty()) {
            writeln!(tokens, "%mode {name} {{\n{body}}}").unwrap();
        }
        crate::with_rule(&tokens, &choices.join(" | "))
    }

    /// Tokens, broken-off tokens and stray characters.
    pub fn input(&self, rng: &mut Rng) -> String {
        let mut input = String::from(if rng.u8(..10) == 0 { "\u{feff}" } else { "" });
        for _ in 0..rng.usize(..7) {
            let forms = &self.tokens[rng.usize(..self.tokens.len())].forms;
            let sample = forms[rng.usize(..forms.len())].sample(rng);
            input += &match rng.u8(..10) {
                0 => text(rng, 1, 3),
                1 => sample.to_ascii_uppercase(),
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
