//! Random regular expressions, and texts that they match.

use fastrand::Rng;

const CHARACTERS: &[char] =
    &['a', 'a', 'b', 'b', 'A', '0', '-', '*', '"', ' ', '\n', 'é', 'É', 'λ', '𝄞'];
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

#[derive(Clone)]
pub enum Regex {
    Character(char),
    Class(usize),
    Then(Box<[Regex; 2]>),
    Either(Box<[Regex; 2]>),
    /// At least and at most so many times.
    Repeated(Box<Regex>, usize, Option<usize>),
    /// `x*?`
    Lazy(Box<Regex>),
}

pub fn character(rng: &mut Rng) -> char {
    CHARACTERS[rng.usize(..CHARACTERS.len())]
}

pub fn text(rng: &mut Rng, least: usize, most: usize) -> String {
    (0..rng.usize(least..=most)).map(|_| character(rng)).collect()
}

impl Regex {
    pub fn random(rng: &mut Rng, depth: usize) -> Self {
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
            Self::Character(it) if fold && it.is_alphabetic() => format!("(?i:{it})"),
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
            Self::Lazy(part) => format!("(?:{})*?", part.source(fold)),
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
            Self::Lazy(part) => Self::Repeated(part.clone(), 0, None).beginnings(fold),
        }
    }

    pub fn sample(&self, rng: &mut Rng) -> String {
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
            Self::Lazy(part) => Self::Repeated(part.clone(), 0, None).sample(rng),
        }
    }
}
