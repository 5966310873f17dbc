//! Warns of terminals that look like something else: a nonterminal, or a range of characters.

use super::symbols::Symbol;
use super::words::{bracketed_length, is_range};
use super::{Production, Reader};
use crate::base::diagnostic::{Code, Diag, nearest};
use crate::base::sorted::SortedSet;

/// Looking for a misspelling takes time, so only so many terminals are reported.
const MOST_WARNINGS: usize = 30;

pub(super) fn check(reader: &mut Reader, productions: &[Production]) {
    let symbols = productions.iter().flat_map(|production| &production.symbols);
    let terminals: Vec<&Symbol> = symbols.filter(|it| reader.is_bare_terminal(it)).collect();
    let is_markup = terminals.iter().any(|terminal| terminal.text.starts_with("</"))
        && !reader.nonterminals.iter().any(|name| name.starts_with('<'));
    let tags: SortedSet<&str> =
        terminals.iter().filter_map(|terminal| terminal.text.strip_prefix("</")).collect();
    let mut seen = SortedSet::new();
    for &Symbol { ref text, span, .. } in terminals {
        let is_bracketed =
            bracketed_length(text).is_some() || text.starts_with('⟨') && text.len() > 6;
        let is_tag =
            is_bracketed && (is_markup || text.get(1..).is_some_and(|it| tags.contains(it)));
        let is_primed =
            text.ends_with('\'') && reader.nonterminals.contains(text.trim_end_matches('\''));
        let is_undefined = is_bracketed && !is_tag || is_primed;
        if !(is_undefined || is_range(text)) || seen.len() == MOST_WARNINGS || !seen.insert(text) {
            continue;
        }
        if !is_undefined {
            let message = format!("`{text}` is read as one terminal, not as a range of characters");
            let other = "list each character, or use a pattern in a `.ll1` file";
            reader.ambiguous(span, message, text, other);
            continue;
        }
        let bare = text.trim_matches(['<', '>']);
        let similar = reader.nonterminals.get(bare).map(String::as_str);
        let similar =
            similar.or_else(|| nearest(text, reader.nonterminals.iter().map(String::as_str)));
        let other = match similar.filter(|_| !is_primed) {
            Some(name) => format!("for a nonterminal, give it a rule, or write `{name}`"),
            None => "for a nonterminal, give it a rule".to_owned(),
        };
        let message =
            format!("`{text}` has no rule, so it is read as a terminal with that spelling");
        reader.ambiguous(span, message, text, &other);
    }
    check_ellipses(reader, productions);
    check_leading_bars(reader, productions);
}

/// `a | b | ... | z`
fn check_ellipses(reader: &mut Reader, productions: &[Production]) {
    for around in productions.iter().flat_map(|production| production.symbols.windows(5)) {
        let is_character =
            |it: &Symbol| it.text.chars().count() == 1 && it.text.contains(char::is_alphanumeric);
        if let [from, bar, dots, other_bar, to] = around
            && (bar.is_bar() && other_bar.is_bar() && is_character(from) && is_character(to))
            && (dots.is_bare() && matches!(dots.text.as_str(), ".." | "..." | "…"))
        {
            let message = format!("`{}` is read as a terminal, not as a range", dots.text);
            reader.ambiguous(dots.span, message, &dots.text, "for a range, list each character");
        }
    }
}

/// Some write a `|` before every alternative, also the first.
fn check_leading_bars(reader: &mut Reader, productions: &[Production]) {
    let starts_with_bar = |it: &Production| it.symbols.first().is_some_and(Symbol::is_bar);
    if productions.len() > 1 && productions.iter().all(starts_with_bar) {
        let message = "each rule starts with `|`, so each has an empty alternative before it";
        let span = productions[0].symbols[0].span;
        let warning = Diag::new(Code::AmbiguousSymbol, span, message)
            .help("if the `|` is only decoration, remove it")
            .help("for the empty alternative, write `ε` before it");
        reader.report(warning);
    }
}
