//! Decides which brackets and which of `?`, `*` and `+` are EBNF, and which are terminals.
//!
//! A file that quotes its terminals means all bare ones as EBNF. In any other file, they are EBNF
//! only where terminals would make no sense:
//!
//! | written | why it is EBNF |
//! | --- | --- |
//! | `item*`, `( a b )?` | the suffix touches a nonterminal or a group |
//! | `T ( + \| - ) T` | as terminals, the brackets would be in different alternatives |
//! | `T { + T }` | this is the idiom for a list with separators |
//!
//! So `B -> { S }` has two terminals. [`doubts`] warns where such brackets may be EBNF after all.

mod doubts;

use super::symbols::{Role, Symbol};
use super::words::is_punctuation;
use super::{Production, Reader, epsilon};
use crate::base::diagnostic::{Code, Diag};
use crate::base::limits;
use crate::base::sorted::SortedSet;

const SUFFIXES: &str = "?*+";

/// Two brackets that match, by their indices among the symbols of a production.
#[derive(Clone, Copy)]
struct Pair {
    open: usize,
    close: usize,
    /// Whether a `|` stands directly between them.
    has_bar: bool,
}

/// `is_iso` says that the arrow is `=`, with which a bare `,` only joins symbols.
pub(super) fn mark(reader: &mut Reader, productions: &mut [Production], is_iso: bool) {
    let mut pairs: Vec<Vec<Pair>> = productions.iter().map(|it| pairs(&it.symbols)).collect();
    let has_idle_commas = is_iso || quoted_symbols(productions).any(|it| it.text == ",");
    let is_quoting = quotes_terminals(reader, productions, &pairs, has_idle_commas);
    let unpaired = unpaired(productions, &pairs);
    for (production, pairs) in productions.iter_mut().zip(&pairs) {
        match is_quoting {
            true => mark_all(&mut production.symbols, pairs, has_idle_commas),
            false => mark_certain(reader, production, pairs, &unpaired),
        }
    }
    let mut symbols = productions.iter().flat_map(|production| &production.symbols);
    let first = symbols.find(|it| matches!(it.role, Role::Open | Role::Suffix)).cloned();
    if !is_quoting {
        if first.is_some() {
            productions.iter_mut().for_each(|it| mark_after_terminals(reader, &mut it.symbols));
        }
        for (Production { symbols, .. }, pairs) in productions.iter().zip(&mut pairs) {
            pairs.retain(|&pair| !is_factored(symbols, pair, &unpaired));
        }
        doubts::warn(reader, productions, &pairs, first.is_some());
    }
    let Some(Symbol { text, span, .. }) = first else { return };
    let message = match is_quoting {
        true => "bare brackets, `?`, `*` and `+` are read as EBNF, since the terminals are quoted"
            .into(),
        false => format!("`{text}` is read as EBNF, here and wherever it can be no terminal"),
    };
    let help = format!("for the terminal, write it in quotes: \"{text}\"");
    reader.report(Diag::new(Code::Reading, span, message).help(help));
    reader.is_plain = false;
}

/// Inner pairs come first. Brackets that nest too deeply for a group are left out.
fn pairs(symbols: &[Symbol]) -> Vec<Pair> {
    let (mut open, mut pairs) = (Vec::<Pair>::new(), Vec::new());
    for (index, symbol) in symbols.iter().enumerate() {
        if symbol.is_one_of("([{") {
            open.push(Pair { open: index, close: index, has_bar: false });
        } else if symbol.is_one_of(")]}") {
            match open.pop().filter(|it| closer_of(&symbols[it.open].text) == symbol.text) {
                Some(pair) if open.len() < limits::NESTING => {
                    pairs.push(Pair { close: index, ..pair })
                }
                Some(_) => {}
                None => open.clear(),
            }
        } else if let Some(innermost) = open.last_mut().filter(|_| symbol.is_bar()) {
            innermost.has_bar = true;
        }
    }
    pairs
}

/// The brackets that stand somewhere without a partner.
fn unpaired(productions: &[Production], pairs: &[Vec<Pair>]) -> SortedSet<String> {
    let mut found = SortedSet::new();
    for (production, pairs) in productions.iter().zip(pairs) {
        let paired: SortedSet<usize> = pairs.iter().flat_map(|it| [it.open, it.close]).collect();
        for (index, symbol) in production.symbols.iter().enumerate() {
            if symbol.is_one_of("()[]{}") && !paired.contains(&index) {
                found.insert(symbol.text.clone());
            }
        }
    }
    found
}

/// Whether a `|` between brackets may come from left factoring, which leaves terminal brackets
/// without their partners in more places than one.
fn is_factored(symbols: &[Symbol], pair: Pair, unpaired: &SortedSet<String>) -> bool {
    pair.has_bar && [pair.open, pair.close].iter().any(|&it| unpaired.contains(&symbols[it].text))
}

fn closer_of(opener: &str) -> &'static str {
    match opener {
        "(" => ")",
        "[" => "]",
        _ => "}",
    }
}

fn quoted_symbols(productions: &[Production]) -> impl Iterator<Item = &Symbol> {
    productions.iter().flat_map(|it| &it.symbols).filter(|symbol| symbol.role == Role::Quoted)
}

/// Whether the file puts its terminals in quotes, so that bare punctuation is notation.
fn quotes_terminals(
    reader: &Reader,
    productions: &[Production],
    pairs: &[Vec<Pair>],
    has_idle_commas: bool,
) -> bool {
    // Any file has to quote these, whatever its style.
    let needs_quotes = |text: &str| {
        text.contains(['|', ' '])
            || text.starts_with("//")
            || matches!(text, "->" | "→" | "::=" | "$$")
            || epsilon::is_spelling(text)
            || epsilon::is_doubtful(text)
            || reader.nonterminals.contains(text)
    };
    let quoted = quoted_symbols(productions).map(|symbol| symbol.text.as_str());
    let quoted: SortedSet<&str> = quoted.filter(|text| !needs_quotes(text)).collect();
    let mut bare = SortedSet::new();
    let mut has_clear_use = false;
    for (Production { symbols, .. }, pairs) in productions.iter().zip(pairs) {
        let mut trial = symbols.clone();
        mark_all(&mut trial, pairs, has_idle_commas);
        let terminals = trial.iter().zip(symbols).filter(|(it, _)| reader.is_bare_terminal(it));
        bare.extend(
            terminals.map(|(_, it)| it.text.as_str()).filter(|it| !epsilon::is_spelling(it)),
        );
        for pair in pairs {
            let opener = symbols[pair.open].text.as_str();
            let has_suffix = trial.get(pair.close + 1).is_some_and(|it| it.role == Role::Suffix);
            let is_pointless = opener == "(" && !pair.has_bar && !has_suffix;
            if (is_pointless || pair.close == pair.open + 1) && !quoted.contains(opener) {
                return false;
            }
            has_clear_use |= !is_whole_alternative(symbols, *pair) || quoted.contains(opener);
        }
        has_clear_use |= trial.iter().zip(symbols).any(|(marked, symbol)| {
            marked.role == Role::Suffix || marked.role == Role::Empty && symbol.text == ","
        });
    }
    let punctuation = |set: &SortedSet<&str>| set.iter().filter(|it| is_punctuation(it)).count();
    let is_consistent = match punctuation(&quoted) {
        0 => !quoted.is_empty() && punctuation(&bare) == 0 && quoted.len() > bare.len(),
        count => count > 3 * punctuation(&bare),
    };
    is_consistent && (has_clear_use || punctuation(&quoted) > 2)
}

fn is_whole_alternative(symbols: &[Symbol], pair: Pair) -> bool {
    symbols[..pair.open].last().is_none_or(Symbol::is_bar)
        && symbols.get(pair.close + 1).is_none_or(Symbol::is_bar)
}

fn mark_all(symbols: &mut [Symbol], pairs: &[Pair], has_idle_commas: bool) {
    for pair in pairs {
        (symbols[pair.open].role, symbols[pair.close].role) = (Role::Open, Role::Close);
    }
    for index in 1..symbols.len() {
        let follows_operand =
            matches!(symbols[index - 1].role, Role::Bare | Role::Quoted | Role::Close);
        if follows_operand && symbols[index].is_one_of(SUFFIXES) {
            symbols[index].role = Role::Suffix;
        } else if has_idle_commas && symbols[index].is_one_of(",") {
            symbols[index].role = Role::Empty;
        }
    }
}

/// Whether the symbol at `index` is a `?`, `*` or `+` that touches its operand and ends a word.
fn is_touching_suffix(symbols: &[Symbol], index: usize) -> bool {
    let Some(suffix) = symbols.get(index).filter(|it| index > 0 && it.is_one_of(SUFFIXES)) else {
        return false;
    };
    let ends_word = symbols.get(index + 1).is_none_or(|next| {
        !suffix.touches(next) || next.is_bar() || matches!(next.text.as_str(), ")" | "]" | "}")
    });
    ends_word && symbols[index - 1].touches(suffix)
}

fn mark_certain(
    reader: &Reader,
    production: &mut Production,
    pairs: &[Pair],
    unpaired: &SortedSet<String>,
) {
    let alone = production.alternatives().filter(|alternative| alternative.len() == 1);
    let alone: SortedSet<String> = alone.map(|alternative| alternative[0].text.clone()).collect();
    let Production { name, symbols, .. } = production;
    let is_own = |symbol: &Symbol| symbol.is_bare() && symbol.text == name.text;
    for &pair in pairs {
        let inside = &symbols[pair.open + 1..pair.close];
        if inside.split(Symbol::is_bar).any(<[_]>::is_empty) {
            continue;
        }
        let is_round = symbols[pair.open].text == "(";
        // In a grammar of regular expressions, `R -> (R)*` has three terminals.
        let has_suffix = !matches!(inside, [only] if is_own(only))
            && (is_touching_suffix(symbols, pair.close + 1)
                || pair.has_bar
                    && symbols
                        .get(pair.close + 1)
                        .is_some_and(|it| it.is_glued && it.is_one_of(SUFFIXES)));
        let is_choice = pair.has_bar
            && !is_factored(symbols, pair, unpaired)
            && !is_whole_alternative(symbols, pair);
        if has_suffix || is_choice || !is_round && is_separated_list(reader, symbols, pair) {
            (symbols[pair.open].role, symbols[pair.close].role) = (Role::Open, Role::Close);
        }
        if has_suffix {
            symbols[pair.close + 1].role = Role::Suffix;
        }
    }
    for index in 1..symbols.len() {
        let (before, operand) = (symbols[..index - 1].last(), &symbols[index - 1]);
        let starts_word = !operand.is_glued || before.is_some_and(|it| "([{".contains(&it.text));
        // `E -> E+ T` and `T -> F* T | F` have only lost a space.
        let is_operator = is_own(operand) && before.is_none_or(Symbol::is_bar)
            || symbols[index].text != "?" && alone.contains(&operand.text);
        let is_operand = reader.is_nonterminal(operand) || operand.role == Role::Quoted;
        if is_operand && starts_word && !is_operator && is_touching_suffix(symbols, index) {
            symbols[index].role = Role::Suffix;
        }
    }
}

/// Whether the brackets are those of `x { separator x }`.
fn is_separated_list(reader: &Reader, symbols: &[Symbol], pair: Pair) -> bool {
    let Some((item, separator)) = symbols[pair.open + 1..pair.close].split_last() else {
        return false;
    };
    let is_separator = match separator {
        [only] if reader.is_nonterminal(only) => only.text.to_lowercase().contains("op"),
        [only] if symbols[pair.open].text == "[" => only.text == ",",
        [only] => is_punctuation(&only.text) || matches!(only.text.as_str(), "and" | "or"),
        [first, .., last] => first.role == Role::Open && last.role == Role::Close,
        [] => false,
    };
    is_separator && symbols[..pair.open].last().is_some_and(|before| before.text == item.text)
}

/// In a file that uses EBNF elsewhere, `else?` and `id+` are EBNF too.
fn mark_after_terminals(reader: &Reader, symbols: &mut [Symbol]) {
    for index in 1..symbols.len() {
        if is_suffix_of_terminal(reader, symbols, index) {
            symbols[index].role = Role::Suffix;
        }
    }
}

fn is_suffix_of_terminal(reader: &Reader, symbols: &[Symbol], index: usize) -> bool {
    let operand = &symbols[index - 1];
    let is_operand =
        !is_punctuation(&operand.text) || operand.is_one_of(",;-+") && symbols[index].text == "?";
    reader.is_bare_terminal(operand)
        && !operand.is_glued
        && is_operand
        && is_touching_suffix(symbols, index)
}
