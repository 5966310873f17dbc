//! Mistakes as people make them.

use super::damage::{Damage, line_start};
use crate::contestants::Span;
use crate::corpus::Language;
use fastrand::Rng;

#[derive(Clone, Copy, PartialEq)]
pub enum Mistake {
    BlockEnd,
    Bracket,
    Separator,
    Keyword,
    Operator,
    HalfLine,
    OpenString,
    ForeignLine,
}

/// The tokens of a language that mistakes are made of, with spaces between them.
pub struct Vocabulary {
    block_end: &'static str,
    brackets: &'static str,
    separators: &'static str,
    keywords: &'static str,
    /// Each with what another language has for it.
    operators: &'static [(&'static str, &'static str)],
}

/// Some are code in one of the languages. There the judge accepts them, and they are not counted.
const FOREIGN_LINES: [&str; 12] = [
    "TODO: check that this still works for empty input",
    "this part was copied from the old version",
    "Note that the caller must close the file (see above).",
    "if nothing is found, we return early and don't log it",
    "see https://example.org/docs for the details",
    "<<<<<<< HEAD",
    "#include <stdio.h>",
    "for (int i = 0; i < n; i++) { total += i; }",
    "const add = (a, b) => a + b;",
    "SELECT name, age FROM users WHERE id = 3;",
    "let mut items: Vec<u32> = Vec::new();",
    "$ make install PREFIX=/usr/local",
];

impl Vocabulary {
    pub fn of(language: Language) -> Option<Vocabulary> {
        Some(match language {
            Language::Lua => Vocabulary {
                block_end: "end",
                brackets: ") ] }",
                separators: "then do , = ..",
                keywords: "and break do else elseif end for function if in local not or repeat \
                    return then until while",
                operators: &[
                    ("~=", "!="),
                    ("and", "&&"),
                    ("or", "||"),
                    ("not", "!"),
                    ("==", "==="),
                    ("=", ":="),
                ],
            },
            Language::Java => Vocabulary {
                block_end: "}",
                brackets: ") ]",
                separators: "; , = +",
                keywords: "break case catch class else extends final finally for if implements \
                    import instanceof new private public return static switch throw throws try \
                    while",
                operators: &[
                    ("!=", "~="),
                    ("&&", "and"),
                    ("||", "or"),
                    ("!", "not "),
                    ("==", "==="),
                    ("=", ":="),
                ],
            },
            Language::Python => Vocabulary {
                block_end: "",
                brackets: ") ] }",
                separators: ": , = +",
                keywords: "and as assert class def del elif else except finally for from if \
                    import in is lambda not or raise return try while with yield",
                operators: &[
                    ("!=", "<>"),
                    ("and", "&&"),
                    ("or", "||"),
                    ("not", "!"),
                    ("==", "==="),
                    ("=", ":="),
                ],
            },
            Language::Json => return None,
        })
    }
}

impl Mistake {
    pub const ALL: [Mistake; 8] = [
        Mistake::BlockEnd,
        Mistake::Bracket,
        Mistake::Separator,
        Mistake::Keyword,
        Mistake::Operator,
        Mistake::HalfLine,
        Mistake::OpenString,
        Mistake::ForeignLine,
    ];

    /// Whether the damaged text still shows which kinds of token were meant.
    pub fn can_be_undone(self) -> bool {
        !matches!(self, Mistake::HalfLine | Mistake::OpenString)
    }

    pub fn name(self) -> &'static str {
        match self {
            Mistake::BlockEnd => "a missing end of a block",
            Mistake::Bracket => "a missing closing bracket",
            Mistake::Separator => "a missing separator",
            Mistake::Keyword => "a misspelled keyword",
            Mistake::Operator => "another language's operator",
            Mistake::HalfLine => "a line that is half typed",
            Mistake::OpenString => "a string that is not closed",
            Mistake::ForeignLine => "a line of prose or of another language",
        }
    }

    /// Makes it at a random place, if the text has one for it.
    pub fn draw(
        self,
        vocabulary: &Vocabulary,
        text: &str,
        tokens: &[Span],
        rng: &mut Rng,
    ) -> Option<Damage> {
        let indentation = |token: &Span| {
            Some(&text[line_start(text, token.start)..token.start])
                .filter(|it| it.trim().is_empty())
        };
        let mut pick = |fits: &dyn Fn(&Span) -> bool| {
            rng.choice(Vec::from_iter(tokens.iter().filter(|it| fits(it)))).cloned()
        };
        let mut one_of =
            |words: &str| pick(&|token| words.split(' ').any(|word| *word == text[token.clone()]));
        let (span, new) = match self {
            Mistake::BlockEnd => (one_of(vocabulary.block_end)?, String::new()),
            Mistake::Bracket => (one_of(vocabulary.brackets)?, String::new()),
            Mistake::Separator => {
                let span = one_of(vocabulary.separators)?;
                let is_word = |it: char| it.is_alphanumeric() || it == '_';
                let fuses =
                    text[..span.start].ends_with(is_word) && text[span.end..].starts_with(is_word);
                (span, if fuses { " " } else { "" }.to_owned())
            }
            Mistake::Keyword => {
                let span = one_of(vocabulary.keywords)?;
                (span.clone(), misspell(&text[span], rng))
            }
            Mistake::Operator => {
                let (own, foreign) = rng.choice(vocabulary.operators)?;
                let places = tokens.iter().filter(|token| text[(*token).clone()] == **own);
                (rng.choice(Vec::from_iter(places))?.clone(), (*foreign).to_owned())
            }
            Mistake::HalfLine => {
                let first = pick(&|token| indentation(token).is_none())?.start;
                let end = text[first..].find('\n').map_or(text.len(), |length| first + length);
                let cuts_token = tokens.iter().any(|it| it.start < end && end < it.end);
                let start = text[..first].trim_end_matches(' ').len();
                ((!cuts_token).then_some(start..end)?, String::new())
            }
            Mistake::OpenString => {
                let is_short_string =
                    |it: &str| it.len() > 1 && it.ends_with(['"', '\'']) && !it.contains('\n');
                let end = pick(&|token| is_short_string(&text[token.clone()]))?.end;
                (end - 1..end, String::new())
            }
            Mistake::ForeignLine => {
                let next = pick(&|token| indentation(token).is_some())?;
                let line = format!("{}\n{}", rng.choice(FOREIGN_LINES)?, indentation(&next)?);
                (next.start..next.start, line)
            }
        };
        Some(Damage { span, text: new })
    }
}

/// Swaps two letters, or drops, doubles or changes one.
fn misspell(word: &str, rng: &mut Rng) -> String {
    let mut letters: Vec<char> = word.chars().collect();
    let at = rng.usize(1..letters.len());
    match rng.u8(..4) {
        0 => letters.swap(at - 1, at),
        1 => _ = letters.remove(at),
        2 => letters.insert(at, letters[at]),
        _ => letters[at] = rng.lowercase(),
    }
    letters.into_iter().collect()
}
