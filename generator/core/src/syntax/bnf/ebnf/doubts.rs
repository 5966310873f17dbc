//! Warns of brackets and suffixes that are read as terminals, but may have been meant as EBNF.

use super::{Pair, SUFFIXES, closer_of, is_suffix_of_terminal, is_whole_alternative};
use crate::base::diagnostic::{Code, Diag};
use crate::base::sorted::{SortedMap, SortedSet};
use crate::base::source::Span;
use crate::syntax::bnf::symbols::Symbol;
use crate::syntax::bnf::{Production, Reader, epsilon};

/// Parts of the names of rules that are likely to have brackets as terminals.
const BRACKETED: [&str; 10] =
    ["block", "body", "compound", "object", "array", "index", "subscript", "set", "dict", "class"];

/// One warning for each kind of bracket, and one for each suffix.
pub(super) fn warn(
    reader: &mut Reader,
    productions: &[Production],
    pairs: &[Vec<Pair>],
    has_ebnf: bool,
) {
    let open_ended = open_ended(productions);
    let mut doubtful: SortedMap<&str, Span> = SortedMap::new();
    let mut plain = SortedSet::new();
    let mut suffixes = SortedSet::new();
    for (production, pairs) in productions.iter().zip(pairs) {
        let symbols = &production.symbols;
        for &pair in pairs.iter().filter(|pair| symbols[pair.open].is_bare()) {
            let opener = &symbols[pair.open];
            if is_plainly_terminal(reader, production, pair, &open_ended) {
                plain.insert(opener.text.as_str());
            } else {
                doubtful.entry(&opener.text).or_insert(opener.span.to(symbols[pair.close].span));
            }
        }
        for index in 1..symbols.len() {
            let (operand, suffix) = (&symbols[index - 1], &symbols[index]);
            let holds_nonterminal = || {
                operand
                    .text
                    .chars()
                    .any(|c| reader.nonterminals.contains(&c.to_string()) && c.is_uppercase())
            };
            if is_suffix_of_terminal(reader, symbols, index)
                && !holds_nonterminal()
                && suffixes.insert(&suffix.text)
            {
                let word = format!("{}{}", operand.text, suffix.text);
                let message = format!("`{word}` is read as a terminal, but may be EBNF");
                let other = format!("for EBNF, write `( {} ){}`", operand.text, suffix.text);
                reader.ambiguous(operand.span.to(suffix.span), message, &word, &other);
            }
        }
    }
    for (opener, span) in doubtful {
        // A file without EBNF that has a bracket as a terminal has it so everywhere.
        if opener != "(" && !has_ebnf && plain.contains(opener) {
            continue;
        }
        let closer = closer_of(opener);
        let (meaning, other) = match opener {
            "{" => ("repetition", "for repetition, write `( … )*`"),
            "[" => ("an optional part", "for an optional part, write `( … )?`"),
            _ => (
                "a group",
                "for a group, give it a rule, or write a suffix with no space: `( … )*`",
            ),
        };
        let message =
            format!("`{opener}` and `{closer}` are read as terminals, but may mean {meaning}");
        let quoted = format!("for terminals, write them in quotes: \"{opener}\" … \"{closer}\"");
        reader.report(Diag::new(Code::AmbiguousSymbol, span, message).help(other).help(quoted));
    }
}

/// The nonterminals that are lists or can be empty. EBNF brackets around one would add nothing.
fn open_ended(productions: &[Production]) -> SortedSet<&str> {
    let is_open_ended = |production: &&Production| {
        let is_own = |it: Option<&Symbol>| it.is_some_and(|it| it.text == production.name.text);
        production.alternatives().any(|alternative| {
            alternative.iter().all(|it| epsilon::is_spelling(&it.text) || it.text.is_empty())
                || is_own(alternative.first())
                || is_own(alternative.last()) && alternative.len() < 4
                || alternative.last().is_some_and(|last| last.text.ends_with('\''))
        })
    };
    productions.iter().filter(is_open_ended).map(|it| it.name.text.as_str()).collect()
}

fn is_plainly_terminal(
    reader: &Reader,
    Production { name, symbols, .. }: &Production,
    pair: Pair,
    open_ended: &SortedSet<&str>,
) -> bool {
    let inside = &symbols[pair.open + 1..pair.close];
    if inside.split(Symbol::is_bar).any(<[_]>::is_empty) {
        return true;
    }
    let is_own = |symbol: &Symbol| symbol.text == name.text;
    let opener = symbols[pair.open].text.as_str();
    if opener == "(" {
        let ends_with_suffix = match &symbols[pair.close + 1..] {
            [suffix, rest @ ..] => {
                suffix.is_one_of(SUFFIXES) && rest.first().is_none_or(Symbol::is_bar)
            }
            [] => false,
        };
        return !pair.has_bar && (!ends_with_suffix || inside.iter().all(is_own));
    }
    let before = symbols[..pair.open].last().map_or(String::new(), |it| it.text.to_lowercase());
    let name_of_rule = name.text.to_lowercase();
    let is_named_so = name.text == "B" || BRACKETED.iter().any(|it| name_of_rule.contains(it));
    let is_whole = is_whole_alternative(symbols, pair);
    let is_index = |only: &Symbol| {
        let text = only.text.trim_start_matches('<').to_lowercase();
        text == "e" || ["exp", "num", "int"].iter().any(|start| text.starts_with(start))
    };
    let follows_name = before.trim_start_matches('<').starts_with("id") || before == name_of_rule;
    !pair.has_bar
        && (is_whole && (is_named_so || inside.iter().any(is_own))
            || inside.iter().all(|it| reader.is_nonterminal(it) && open_ended.contains(&*it.text))
            || inside.last().is_some_and(|last| !last.is_bare() && SUFFIXES.contains(&last.text))
            || opener == "{" && before == ")"
            || opener == "["
                && matches!(inside, [only] if is_index(only) && (follows_name || before.is_empty() || before == "|"))
            || is_whole && has_siblings(symbols))
}

/// As EBNF, `{ x }` or `[ x ]` can be empty, so it is seldom one of several alternatives.
fn has_siblings(symbols: &[Symbol]) -> bool {
    symbols.iter().any(Symbol::is_bar)
}
