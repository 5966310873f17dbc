//! Makes a matcher of each literal and pattern of each token.

use std::rc::Rc;

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};

use super::alphabet::{characters, ranges_of};
use super::fragment::Fragments;
use super::regex::translate;
use crate::base::diagnostic::{Code, Diag, Diagnostics};
use crate::base::index::{IdVec, ids};
use crate::base::order::OrderBy;
use crate::base::source::Span;
use crate::grammar::{Grammar, ModeId, TokenId};
use crate::syntax::{Closer, Pattern, Text, cases};

ids! {
    /// Of two matchers that match the same text, the one with the lower id wins.
    MatcherId;
    DelimitedId;
}

/// One alternative of one token, in one mode.
pub(super) struct Matcher {
    pub token: TokenId,
    pub mode: ModeId,
    /// 0 if the mode declares the token, else the rank of the included mode that does, from 1.
    pub distance: usize,
    pub span: Span,
    pub hir: Rc<Hir>,
    /// Case-folded under `%ignore_case`. `None` for a pattern and for an opener.
    pub literal: Option<String>,
    pub accept: Accept,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Accept {
    Token(TokenId),
    /// The token goes on through its closer.
    Opener(DelimitedId),
}

pub struct Delimited {
    pub token: TokenId,
    pub ending: Ending,
}

pub enum Ending {
    /// `.. "*/"`
    Text(String),
    /// `"(*" .. "*)" %nested`
    Nested { opener: String, closer: String },
    /// Either of these under `%ignore_case`, with letters beyond ASCII: the cases of each character.
    /// There is an opener if the token nests.
    AnyCase { opener: Option<Vec<String>>, closer: Vec<String> },
    /// `.. "]$1]"`: the parts, joined by the opener less so many bytes at its start and its end.
    /// It `overlaps` unless it starts with a character that the group cannot hold; trying it at each
    /// place could then take quadratic time.
    Repeating { parts: Vec<String>, before: usize, after: usize, overlaps: bool },
}

impl Ending {
    /// The text that ends a token which `opener` has begun.
    pub fn closer(&self, opener: &str) -> String {
        match self {
            Self::Text(closer) | Self::Nested { closer, .. } => closer.clone(),
            Self::AnyCase { closer, .. } => {
                closer.iter().flat_map(|it| it.chars().last()).collect()
            }
            Self::Repeating { parts, before, after, .. } => {
                parts.join(&opener[*before..opener.len() - after])
            }
        }
    }
}

pub(super) fn compile(
    grammar: &Grammar,
    diagnostics: &mut Diagnostics,
) -> (IdVec<MatcherId, Matcher>, IdVec<DelimitedId, Delimited>) {
    let ignore_case = grammar.settings.ignore_case;
    let mut fragments = Fragments::new(grammar, diagnostics);
    let (mut matchers, mut delimited) = (Vec::new(), IdVec::default());
    for (token, definition) in grammar.tokens.entries() {
        let modes = grammar.modes.ids().filter_map(|mode| {
            let mut sources = [&mode].into_iter().chain(&grammar.includes[mode]);
            Some((mode, sources.position(|source| definition.modes.contains(source))?))
        });
        let modes: Vec<(ModeId, usize)> = modes.collect();
        for pattern in definition.patterns.iter().filter(|_| !modes.is_empty()) {
            let span = pattern.span;
            let hir = match &pattern.text {
                Text::Literal(text) => Ok(literal(text, ignore_case)),
                Text::Regex(regex) => match fragments.expand(regex, span, diagnostics) {
                    Some(expanded) => translate(&expanded, span),
                    None => continue,
                },
            };
            let matcher = hir.and_then(|hir| {
                not_empty(&hir, pattern, &grammar.token_text(token))?;
                check_anchor(grammar, &hir, pattern)?;
                let (literal, accept) = match (&pattern.closer, &pattern.text) {
                    (Some(closer), _) => {
                        let ending = in_any_case(grammar, ending(&pattern.text, &hir, closer)?);
                        (None, Accept::Opener(delimited.push(Delimited { token, ending })))
                    }
                    (None, Text::Literal(text)) => {
                        (Some(grammar.settings.folded(text)), Accept::Token(token))
                    }
                    (None, Text::Regex(_)) => (None, Accept::Token(token)),
                };
                Ok((Rc::new(hir), literal, accept))
            });
            match matcher {
                Ok((hir, literal, accept)) => {
                    matchers.extend(modes.iter().map(|&(mode, distance)| {
                        let (hir, literal) = (Rc::clone(&hir), literal.clone());
                        Matcher { token, mode, distance, span, hir, literal, accept }
                    }))
                }
                Err(diagnostic) => diagnostics.push(diagnostic),
            }
        }
    }
    matchers.order_by(|matcher| {
        let is_ordinary = matches!(matcher.accept, Accept::Token(_));
        (is_ordinary, matcher.distance > 0, matcher.literal.is_none(), matcher.distance)
    });
    (matchers.into_iter().collect(), delimited)
}

fn literal(text: &str, ignore_case: bool) -> Hir {
    if !ignore_case {
        return Hir::literal(text.as_bytes());
    }
    let any_case = |character: char| {
        let ranges = cases(character).into_iter().map(|case| ClassUnicodeRange::new(case, case));
        Hir::class(Class::Unicode(ClassUnicode::new(ranges)))
    };
    Hir::concat(text.chars().map(any_case).collect())
}

/// Whether a literal has spellings that a comparison of bytes in either ASCII case would miss.
pub(super) fn has_unicode_cases(grammar: &Grammar, text: &str) -> bool {
    grammar.settings.ignore_case && text.chars().any(|it| !it.is_ascii() && cases(it).len() > 1)
}

pub fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

fn in_any_case(grammar: &Grammar, ending: Ending) -> Ending {
    let (opener, closer) = match &ending {
        Ending::Text(closer) => (None, closer),
        Ending::Nested { opener, closer } => (Some(opener), closer),
        Ending::AnyCase { .. } | Ending::Repeating { .. } => return ending,
    };
    if !opener.into_iter().chain([closer]).any(|text| has_unicode_cases(grammar, text)) {
        return ending;
    }
    let each = |text: &String| text.chars().map(|it| String::from_iter(cases(it))).collect();
    Ending::AnyCase { opener: opener.map(each), closer: each(closer) }
}

/// regex-syntax knows no least length for a pattern of which any part matches nothing.
fn is_nullable(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => true,
        HirKind::Literal(_) | HirKind::Class(_) => false,
        HirKind::Repetition(repetition) => repetition.min == 0 || is_nullable(&repetition.sub),
        HirKind::Capture(group) => is_nullable(&group.sub),
        HirKind::Concat(parts) => parts.iter().all(is_nullable),
        HirKind::Alternation(parts) => parts.iter().any(is_nullable),
    }
}

fn not_empty(hir: &Hir, pattern: &Pattern, name: &str) -> Result<(), Diag> {
    if !is_nullable(hir) {
        return Ok(());
    }
    Err(match pattern.text {
        Text::Literal(_) => Diag::new(Code::Pattern, pattern.span, "a literal cannot be empty")
            .help("an empty alternative is `ε`, `%empty` or nothing"),
        Text::Regex(_) => Diag::new(
            Code::Pattern,
            pattern.span,
            format!("`{name}` matches the empty string"),
        )
        .help(
            "make it take a character, with `+` for `*`; a rule can still make the token optional",
        ),
    })
}

/// Only the ordinary DFA tests for the end of input.
fn check_anchor(grammar: &Grammar, hir: &Hir, pattern: &Pattern) -> Result<(), Diag> {
    let message = match &pattern.closer {
        _ if hir.properties().look_set().is_empty() => return Ok(()),
        Some(_) => r"an opener cannot hold `\z`",
        None if grammar.tokens.iter().any(|token| token.contextual) => {
            r"`\z` cannot be used in a grammar with `%contextual`"
        }
        None => return Ok(()),
    };
    Err(Diag::new(Code::Pattern, pattern.span, message)
        .help(r"leave it out, or make what may stand in its place optional, as in `\n?`"))
}

fn ending(opener: &Text, hir: &Hir, closer: &Closer) -> Result<Ending, Diag> {
    let diagnostic = |message: &str| Diag::new(Code::Pattern, closer.span, message);
    let text = closer.text.clone();
    match opener {
        _ if text.is_empty() => Err(diagnostic("a closer cannot be empty")),
        Text::Literal(opener) if closer.nested => {
            Ok(Ending::Nested { opener: opener.clone(), closer: text })
        }
        Text::Regex(_) if closer.nested => {
            Err(diagnostic("`%nested` needs a literal as its opener"))
        }
        Text::Regex(_) if text.contains("$1") => {
            let (before, group, after) = around_group(hir).ok_or_else(|| {
                diagnostic("`$1` needs an opener with one group, and a fixed length on either side of it")
                    .help(r"as in `/\[(=*)\[/`; write any other group as `(?:…)`, and each length as an alternative")
            })?;
            Ok(Ending::Repeating {
                parts: text.split("$1").map(str::to_owned).collect(),
                before,
                after,
                overlaps: text.starts_with("$1") || text.starts_with(|it| may_hold(group, it)),
            })
        }
        _ => Ok(Ending::Text(text)),
    }
}

fn may_hold(hir: &Hir, character: char) -> bool {
    match hir.kind() {
        HirKind::Literal(literal) => characters(&literal.0).any(|other| other == character),
        HirKind::Class(class) => {
            ranges_of(class).iter().any(|&(first, last)| (first..=last).contains(&character.into()))
        }
        kind => kind.subs().iter().any(|part| may_hold(part, character)),
    }
}

/// The one group of an opener, with the number of bytes before it and after it.
fn around_group(hir: &Hir) -> Option<(usize, &Hir, usize)> {
    let parts = match hir.kind() {
        HirKind::Concat(parts) => parts.as_slice(),
        _ => std::slice::from_ref(hir),
    };
    let group = parts.iter().position(|part| matches!(part.kind(), HirKind::Capture(_)))?;
    let fixed = |part: &Hir| {
        part.properties()
            .minimum_len()
            .filter(|&least| part.properties().maximum_len() == Some(least))
    };
    let length =
        |parts: &[Hir]| parts.iter().try_fold(0_usize, |sum, part| sum.checked_add(fixed(part)?));
    (hir.properties().explicit_captures_len() == 1).then_some((
        length(&parts[..group])?,
        &parts[group],
        length(&parts[group + 1..])?,
    ))
}
