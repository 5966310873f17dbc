//! Finds the empty alternatives, and the terminals that may have been meant as one.

use super::epsilon::{is_doubtful, is_reserved, is_spelling};
use super::symbols::{Role, Symbol};
use super::words::is_punctuation;
use super::{Production, Reader};
use crate::base::sorted::{SortedMap, SortedSet};

/// Marks the empty alternatives and the end marker, and warns of terminals that may mean empty.
pub(super) fn mark(reader: &mut Reader, productions: &mut [Production]) {
    mark_end_markers(reader, productions);
    let beside_others = beside_others(productions);
    for symbol in productions.iter_mut().flat_map(|production| &mut production.symbols) {
        // `EPS` is also a file format, and `є` a word of Ukrainian.
        let is_word = || {
            matches!(symbol.text.as_str(), "EPS" | "Eps" | "є" | "Є" | "έ")
                && beside_others.contains(&symbol.text)
        };
        if reader.is_bare_terminal(symbol) && is_spelling(&symbol.text) && !is_word() {
            symbol.role = Role::Empty;
        }
    }
    warn(reader, productions, &beside_others);
}

/// Every parser requires the end of input after the start symbol, so a `$` there adds nothing.
fn mark_end_markers(reader: &Reader, productions: &mut [Production]) {
    let start = reader.start.as_ref().or(productions.first().map(|first| &first.name)).cloned();
    let Some(start) = start else { return };
    for production in productions.iter_mut().filter(|it| it.name.text == start.text) {
        for alternative in production.symbols.split_mut(Symbol::is_bar) {
            let is_empty =
                |it: &Symbol| it.role == Role::Empty || it.is_bare() && is_reserved(&it.text);
            if let Some(last) = alternative.iter_mut().rfind(|symbol| !is_empty(symbol))
                && reader.is_bare_terminal(last)
                && matches!(last.text.as_str(), "$" | "$$")
            {
                last.role = Role::Empty;
            }
        }
    }
}

/// The symbols that are quoted somewhere, or stand in an alternative with other symbols.
fn beside_others(productions: &[Production]) -> SortedSet<String> {
    let mut found = SortedSet::new();
    for (index, production) in productions.iter().enumerate() {
        for alternative in production.alternatives() {
            // Some courses end the first rule with `#`, and write ε in the same way.
            let ends_input = index == 0 && alternative.last().is_some_and(|it| it.is_one_of("#"));
            let symbols = alternative[..alternative.len() - usize::from(ends_input)].iter();
            let counts = |it: &&Symbol| it.is_bare() && alternative.len() > 1;
            found.extend(symbols.filter(counts).map(|symbol| symbol.text.clone()));
        }
    }
    found
}

fn warn(reader: &mut Reader, productions: &[Production], beside_others: &SortedSet<String>) {
    let mut rules: SortedMap<&str, Vec<&[Symbol]>> = SortedMap::new();
    for production in productions {
        rules.entry(&production.name.text).or_default().extend(production.alternatives());
    }
    let has_empty = rules.values().flatten().any(|alternative| is_empty(alternative));
    let (mut seen, mut warned) = (SortedSet::new(), SortedSet::new());
    for production in productions {
        let name = production.name.text.as_str();
        for alternative in production.alternatives() {
            let [symbol] = alternative else { continue };
            let text = symbol.text.as_str();
            let is_suspect = reader.is_bare_terminal(symbol)
                && (is_spelling(text) || is_doubtful(text) && !beside_others.contains(text))
                && !(text == "e" && has_empty)
                && seen.insert((name, text));
            if is_suspect && !is_plainly_terminal(reader, text, &rules[name]) && warned.insert(text)
            {
                let message =
                    format!("`{text}` is read as a terminal, but may mean the empty alternative");
                let other = "for the empty alternative, write `ε` or `eps`";
                reader.ambiguous(symbol.span, message, text, other);
            }
        }
    }
}

fn is_empty(alternative: &[Symbol]) -> bool {
    alternative.iter().all(|symbol| symbol.role == Role::Empty && !symbol.text.starts_with('$'))
}

/// Whether `symbol` is one of a list of like terminals, or its rule is empty in another way.
fn is_plainly_terminal(reader: &Reader, symbol: &str, alternatives: &[&[Symbol]]) -> bool {
    if alternatives.iter().any(|alternative| is_empty(alternative)) {
        return true;
    }
    let single = |alternative: &&[Symbol]| match alternative {
        [only] if only.text != symbol && !reader.is_nonterminal(only) => Some(only.text.clone()),
        _ => None,
    };
    let others: Vec<String> = alternatives.iter().filter_map(single).collect();
    let is_list = !others.is_empty() && others.len() + 1 == alternatives.len();
    let has = |words: &[&str]| others.iter().any(|it| words.contains(&&*it.to_lowercase()));
    match symbol.to_lowercase().as_str() {
        "null" | "nil" => {
            has(&["true", "false", "number", "num", "string"]) || is_list && others.len() > 1
        }
        "lambda" => has(&["alpha", "beta", "gamma", "mu", "define", "let"]),
        "empty" => has(&["full"]),
        _ if is_punctuation(symbol) => {
            is_list && (others.len() > 3 || others.iter().all(|other| is_punctuation(other)))
        }
        _ if symbol.chars().count() == 1 => {
            let is_letter = |other: &&String| other.chars().count() == 1 && !is_punctuation(other);
            is_list && (others.iter().filter(is_letter).count() > 2 || others == ["E"])
        }
        _ => false,
    }
}
