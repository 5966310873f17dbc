//! Writes the body of a lexer rule as a regular expression.

use std::fmt::Write;

use super::rules::Rules;
use crate::import::tree::{Expr, Set};

const NO_CHARACTER: &str = r"[^\s\S]";
const SURROGATES: (u32, u32) = (0xD800, 0xDFFF);

/// What stands around an expression, from the loosest to the tightest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Context {
    Choice,
    Sequence,
    Repeat,
}

/// A literal of ll1.
pub(in crate::import) fn quoted(text: &str) -> String {
    let escaped = text.chars().map(|character| match character {
        '"' | '\\' => format!("\\{character}"),
        _ => visible(character),
    });
    format!("\"{}\"", escaped.collect::<String>())
}

/// The pattern with its slashes. `case` is `i`, `-i` or empty.
pub(super) fn pattern(rules: &Rules, body: &Expr, case: &str) -> String {
    let has_wildcard = body.descendants().any(|it| *it == Expr::Any);
    let flags = if has_wildcard { format!("s{case}") } else { case.to_owned() };
    let mut text = if flags.is_empty() { "/".to_owned() } else { format!("/(?{flags})") };
    write(rules, body, Context::Choice, &mut text);
    text + if *body == Expr::EMPTY { "()/" } else { "/" }
}

fn write(rules: &Rules, expr: &Expr, context: Context, text: &mut String) {
    let mut grouped = |own: Context, inside: &dyn Fn(&mut String)| {
        text.extend((context > own).then_some('('));
        inside(text);
        text.extend((context > own).then_some(')'));
    };
    match expr {
        Expr::Literal(literal) => {
            let own =
                if literal.chars().count() == 1 { Context::Repeat } else { Context::Sequence };
            grouped(own, &|text| {
                text.extend(literal.chars().map(|it| escaped(it, r"\.+*?()|[]{}^$/")))
            });
        }
        Expr::Sequence(parts) => grouped(Context::Sequence, &|text| {
            parts.iter().for_each(|part| write(rules, part, Context::Sequence, text));
        }),
        Expr::Choice(alternatives) => match Set::of(expr, &|_| None) {
            Some(set) => text.push_str(&class(&set, false)),
            None => grouped(Context::Choice, &|text| {
                for (index, alternative) in alternatives.iter().enumerate() {
                    text.extend((index > 0).then_some('|'));
                    write(rules, alternative, Context::Choice, text);
                }
            }),
        },
        Expr::Repeat { item, times, is_lazy } => grouped(Context::Sequence, &|text| {
            write(rules, item, Context::Repeat, text);
            text.push(times.suffix());
            text.extend(is_lazy.then_some('?'));
        }),
        Expr::Name(_) if expr.is_eof() => text.push_str(r"\z"),
        Expr::Name(name) => _ = write!(text, "(?&{})", rules.fragment_name(&name.text)),
        Expr::Set(set) => text.push_str(&class(set, false)),
        Expr::Not(item) => {
            text.push_str(&class(&Set::of(item, &|_| None).unwrap_or_default(), true))
        }
        Expr::Any => text.push('.'),
        Expr::Labelled(_, item) => write(rules, item, context, text),
    }
}

pub(super) fn class(set: &Set, is_negated: bool) -> String {
    let member = |code| char::from_u32(code).map(|it| escaped(it, r"\[]^-&~"));
    let mut inside = String::new();
    for &(first, last) in &set.ranges {
        let is_surrogate = |code| (SURROGATES.0..=SURROGATES.1).contains(&code);
        let first = if is_surrogate(first) { SURROGATES.1 + 1 } else { first };
        let last = if is_surrogate(last) { SURROGATES.0 - 1 } else { last };
        match (member(first), member(last)) {
            (Some(only), _) if first == last => inside += &only,
            (Some(from), Some(to)) if first < last => inside += &format!("{from}-{to}"),
            _ => {}
        }
    }
    inside.extend(set.properties.iter().map(String::as_str));
    match (inside.is_empty(), is_negated) {
        (true, false) => NO_CHARACTER.to_owned(),
        (true, true) => r"[\s\S]".to_owned(),
        (false, false) => format!("[{inside}]"),
        (false, true) => format!("[^{inside}]"),
    }
}

fn escaped(character: char, special: &str) -> String {
    if special.contains(character) { format!("\\{character}") } else { visible(character) }
}

/// The character itself, or an escape that literals and patterns share.
fn visible(character: char) -> String {
    match character {
        '\n' => r"\n".to_owned(),
        '\r' => r"\r".to_owned(),
        '\t' => r"\t".to_owned(),
        ' '..='~' | '¡'..='¬' | '®'..='ſ' | 'Α'..='ω' | 'Ё'..='ё' | '←'..='⋿' => {
            character.to_string()
        }
        _ => format!("\\u{{{:X}}}", u32::from(character)),
    }
}

impl Set {
    /// The characters of an expression that matches just one, such as `'a' | [0-9]`.
    pub(super) fn of(expr: &Expr, named: &dyn Fn(&str) -> Option<Self>) -> Option<Self> {
        match expr {
            Expr::Set(set) => Some(set.clone()),
            Expr::Name(name) => named(&name.text),
            Expr::Literal(text) => {
                let code = u32::from(text.parse::<char>().ok()?);
                Some(Self { ranges: vec![(code, code)], properties: Vec::new() })
            }
            Expr::Choice(alternatives) => {
                alternatives.iter().try_fold(Self::default(), |mut all, it| {
                    let set = Self::of(it, named)?;
                    all.ranges.extend(set.ranges);
                    all.properties.extend(set.properties);
                    Some(all)
                })
            }
            _ => None,
        }
    }
}
