//! Finds the start of a rule in a line: a label, the nonterminal and the arrow.

use super::words::{name_length, normalised, padded_length};
use super::{Reader, epsilon, symbols};
use crate::base::source::Span;
use crate::syntax::{self, Name};

/// Any one symbol may stand before these, even one that holds another arrow, such as `a:b`.
const STANDARD_ARROWS: [&str; 4] = ["->", "→", "::=", "⟶"];

/// Only a name may stand before these. An arrow comes before any that it starts with.
#[rustfmt::skip]
const OTHER_ARROWS: [&str; 29] = [
    "==>", "=>", "⇒", "⟹", ":==", ":=", "≔", "⩴", "∷=", "：：=", "—>", "–>", "−>", "- >", "－>",
    "➔", "➝", "➞", "⭢", "↦", "\\rightarrow", "\\to",
    // Word processors write their arrows with these code points of symbol fonts.
    "\u{f0e0}", "\u{f0ae}",
    ":: =", "::", ":", "：", "=",
];

#[derive(Clone)]
pub(super) struct Head {
    pub name: Name,
    pub arrow: Span,
}

/// Whether an arrow is also everyday punctuation, as in the title `Grammar: sums`.
pub(super) fn is_weak(arrow: &str) -> bool {
    matches!(arrow, "::" | ":" | "：" | "=")
}

/// The first standard arrow in `text`, after its offset.
pub(super) fn find_standard_arrow(text: &str) -> Option<(usize, &'static str)> {
    STANDARD_ARROWS.iter().filter_map(|arrow| Some((text.find(arrow)?, *arrow))).min()
}

/// The length of the arrow that `text` starts with.
pub(super) fn arrow_length(text: &str) -> Option<usize> {
    let mut arrows = ["--->", "-->"].iter().chain(&STANDARD_ARROWS).chain(&OTHER_ARROWS);
    arrows.find(|arrow| text.starts_with(**arrow)).map(|arrow| arrow.len())
}

/// The head of a line whose first standard arrow follows a single symbol.
pub(super) fn standard(reader: &Reader, line: Span) -> Option<Head> {
    let content = reader.slice(line);
    let (at, arrow) = find_standard_arrow(content)?;
    let (mut before, mut end) = (&content[..at], at + arrow.len());
    if arrow == "->" {
        before = before.trim_end_matches('-');
    }
    if arrow == "::=" && before.ends_with(' ') && content[end..].starts_with("= ") {
        end += 1;
    }
    let arrow = Span::new(line.start + before.len(), line.start + end);
    Some(Head { name: name(reader, Span::new(line.start, arrow.start))?, arrow })
}

/// The head of a line that starts with a name and any arrow.
pub(super) fn other(reader: &Reader, line: Span) -> Option<Head> {
    let content = reader.slice(line);
    let length = padded_length(content).unwrap_or_else(|| hyphenated_length(content));
    let rest = content[length..].trim_start();
    let start = line.end - rest.len();
    let arrow = Span::new(start, start + arrow_length(rest)?);
    Some(Head { name: name(reader, Span::new(line.start, line.start + length))?, arrow })
}

/// The nonterminal that is all of `span`.
pub(super) fn name(reader: &Reader, span: Span) -> Option<Name> {
    let span = reader.trimmed(span);
    let typed = reader.slice(span);
    let is_one = padded_length(typed) == Some(typed.len()) || symbols::is_one_bare_symbol(typed);
    (is_one && !epsilon::is_reserved(typed))
        .then(|| Name { text: syntax::normalised(&normalised(typed)), span })
}

/// The length of a name such as `if-statement` or `⟨term⟩`.
fn hyphenated_length(text: &str) -> usize {
    if text.starts_with('⟨') {
        return text.find('⟩').map_or(0, |closer| closer + '⟩'.len_utf8());
    }
    let mut length = name_length(text);
    while length > 0
        && let Some(more @ 1..) = text[length..].strip_prefix(['-', '.']).map(name_length)
    {
        length += 1 + more;
    }
    length
}

/// The length of a label such as `1.`, `(2)`, `R3:`, `b)` or a bullet, and the space after it.
pub(super) fn label_length(line: &str) -> Option<usize> {
    let is_bullet = |c| matches!(c, '-' | '*' | '+' | '•' | '·' | '–');
    let rest = if let Some(rest) = line.strip_prefix(is_bullet) {
        rest.strip_prefix(char::is_whitespace)?
    } else if let Some(rest) = line.strip_prefix(|c| ('①'..='⒛').contains(&c)) {
        rest
    } else if let Some(inside) = line.strip_prefix(['(', '[', '（']) {
        let rest = after_number(inside).or_else(|| after_letters(inside))?;
        let rest = rest.strip_prefix([')', ']', '）'])?;
        rest.strip_prefix(['.', ':']).unwrap_or(rest)
    } else if let Some(rest) = after_number(line) {
        let is_bare_number = line.starts_with(|c: char| c.is_ascii_digit());
        let marked = rest.trim_start().strip_prefix(['.', ')', ':', '-', '、', '：', '）']);
        marked.or_else(|| rest.strip_prefix(char::is_whitespace).filter(|_| is_bare_number))?
    } else {
        after_letters(line)?.strip_prefix([')', '.'])?.strip_prefix(char::is_whitespace)?
    };
    Some(line.len() - rest.trim_start().len())
}

/// The text after `12`, `1.2`, `3a`, `R4` or `Rule 5`.
fn after_number(text: &str) -> Option<&str> {
    let is_digit = |c: char| c.is_ascii_digit();
    let prefixes = ["Rule ", "rule ", "R", "r", "P", "p", ""];
    let digits = prefixes.iter().find_map(|prefix| text.strip_prefix(prefix))?;
    let mut rest = digits.strip_prefix(is_digit)?.trim_start_matches(is_digit);
    while let Some(more) = rest.strip_prefix('.').filter(|more| more.starts_with(is_digit)) {
        rest = more.trim_start_matches(is_digit);
    }
    let lettered = rest.strip_prefix(|c: char| c.is_ascii_lowercase());
    Some(lettered.filter(|after| after.starts_with(['.', ')'])).unwrap_or(rest))
}

/// The text after `a` or `iv`.
fn after_letters(text: &str) -> Option<&str> {
    let after_numeral = text.trim_start_matches(['i', 'v', 'x']);
    match after_numeral.len() < text.len() {
        true => Some(after_numeral),
        false => text.strip_prefix(|c: char| c.is_ascii_lowercase()),
    }
}
