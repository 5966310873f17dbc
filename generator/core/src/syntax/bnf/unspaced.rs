//! Splits words in which symbols are run together: `TE'`, `aSb`, `(E)`.
//!
//! A file that mostly leaves out the spaces is split throughout, at nonterminals and punctuation.
//! In a file with spaces, a word such as `LET` may hold the nonterminals `L`, `E` and `T` by chance,
//! so each word needs evidence of its own. The pieces of a word that is not split are joined again.

use super::symbols::{Role, Symbol};
use super::words::{is_common_terminal, is_prime, is_punctuation, is_short_name, normalised};
use super::{Production, Reader, epsilon, quote};
use crate::base::diagnostic::{Code, Diag};
use crate::base::sorted::SortedSet;
use crate::base::source::Span;

/// How many productions the note shows.
const SHOWN: usize = 12;

/// A word as typed, and as it would be if it were split.
struct Word {
    whole: Symbol,
    pieces: Vec<Symbol>,
    /// Whether letters that touch were separated, and not only punctuation.
    cuts_name: bool,
    /// Whether its alternative has other words.
    has_neighbours: bool,
}

pub(super) fn split(reader: &mut Reader, productions: &mut [Production]) {
    let words: Vec<Vec<Word>> = productions.iter().map(|it| words(reader, &it.symbols)).collect();
    let all = || words.iter().flatten();
    let known: SortedSet<&str> =
        all().filter(|it| it.pieces.len() == 1).map(|it| it.whole.text.as_str()).collect();
    let spaced =
        productions.iter().flat_map(Production::alternatives).filter(|it| has_space(it)).count();
    let is_unspaced = all().filter(|word| word.is_typical(reader, &known)).count() > spaced;
    let pieces = all().flat_map(|word| &word.pieces).map(|piece| piece.text.as_str());
    let letters: SortedSet<&str> = pieces.filter(|piece| piece.chars().count() == 1).collect();

    let mut changed: Vec<(usize, Span)> = Vec::new();
    for (index, (production, words)) in productions.iter_mut().zip(&words).enumerate() {
        production.symbols.clear();
        for word in words {
            let before = production.symbols.len();
            if is_unspaced
                && word.whole.is_bare()
                && (word.pieces.len() > 1 || !word.has_neighbours)
            {
                for piece in &word.pieces {
                    production.symbols.extend(spelled_out(reader, piece, &letters));
                }
            } else if word.is_certain(reader, &production.name.text, &known) {
                production.symbols.extend(word.pieces.iter().cloned());
            } else if spaced == 0 && word.hides_recursion(reader, &production.name.text) {
                production.symbols.extend(spelled_out(reader, &word.whole, &SortedSet::new()));
            } else {
                word.warn(reader, &known);
                production.symbols.push(word.whole.clone());
            }
            if production.symbols.len() > before + 1
                && changed.last().is_none_or(|it| it.0 != index)
            {
                changed.push((index, word.whole.span));
            }
        }
    }
    report(reader, productions, &changed);
}

fn has_space(alternative: &[Symbol]) -> bool {
    alternative.windows(2).any(|pair| !pair[0].touches(&pair[1]))
}

fn words(reader: &Reader, symbols: &[Symbol]) -> Vec<Word> {
    let mut words = Vec::new();
    for alternative in symbols.split_inclusive(Symbol::is_bar) {
        let has_neighbours =
            has_space(alternative.split(Symbol::is_bar).next().unwrap_or_default());
        for glued in alternative.chunk_by(|a, b| a.is_bare() && b.is_bare() && b.is_glued) {
            let mut whole = glued[0].clone();
            if let [first, .., last] = glued {
                whole.span = first.span.to(last.span);
                whole.text = normalised(reader.slice(whole.span));
            }
            let pieces: Vec<Symbol> = glued.iter().flat_map(|it| cut_name(reader, it)).collect();
            words.push(Word {
                whole,
                cuts_name: pieces.len() > glued.len(),
                pieces,
                has_neighbours,
            });
        }
    }
    words
}

/// Cuts a run of letters at the nonterminals in it, unless they are there by chance.
fn cut_name(reader: &Reader, name: &Symbol) -> Vec<Symbol> {
    const LONGEST: usize = 40;
    let typed = reader.slice(name.span);
    let stays_whole = !reader.is_bare_terminal(name)
        || typed.len() > LONGEST
        || !typed.starts_with(char::is_alphanumeric)
        || is_common_terminal(typed)
        || epsilon::is_spelling(typed)
        || epsilon::is_doubtful(typed);
    if stays_whole {
        return vec![name.clone()];
    }
    let (mut pieces, mut at) = (Vec::<Symbol>::new(), 0);
    let mut follows_terminal = false;
    while let Some(first) = typed[at..].chars().next() {
        let is_nonterminal = |&end: &usize| {
            typed.get(at..end).is_some_and(|it| reader.nonterminals.contains(&normalised(it)))
                && !typed[end..].starts_with(is_prime)
        };
        let found = (at + 1..=typed.len()).rev().find(is_nonterminal);
        let end = found.unwrap_or(at + first.len_utf8());
        let span = Span::new(name.span.start + at, name.span.start + end);
        match pieces.last_mut().filter(|_| found.is_none() && follows_terminal) {
            Some(last) => *last = piece(reader, last.span.to(span)),
            None => pieces.push(piece(reader, span)),
        }
        (at, follows_terminal) = (end, found.is_none());
    }
    let (nonterminals, others): (Vec<&Symbol>, Vec<&Symbol>) =
        pieces.iter().partition(|piece| reader.is_nonterminal(piece));
    // In `else` or `THEN`, a nonterminal of one letter stands among other letters of its case.
    let is_by_chance = |nonterminal: &&Symbol| {
        let is_upper = nonterminal.text.starts_with(char::is_uppercase);
        let is_alike = |c: char| c == '_' || c.is_alphabetic() && c.is_uppercase() == is_upper;
        others.iter().any(|other| other.text.contains(is_alike))
    };
    let is_long =
        |other: &&Symbol| other.text.chars().count() > 3 && !is_common_terminal(&other.text);
    match nonterminals.iter().any(is_by_chance) || others.iter().any(is_long) {
        true => vec![name.clone()],
        false => pieces,
    }
}

fn piece(reader: &Reader, span: Span) -> Symbol {
    Symbol { text: normalised(reader.slice(span)), span, role: Role::Bare, is_glued: false }
}

/// In a file without spaces, `ab` is two terminals if `a` and `b` also stand alone; `id` is one.
fn spelled_out(reader: &mut Reader, name: &Symbol, letters: &SortedSet<&str>) -> Vec<Symbol> {
    let text = name.text.as_str();
    let is_run = reader.is_bare_terminal(name)
        && text.len() > 1
        && text.len() == name.span.range().len()
        && text.chars().all(|c| c.is_ascii_alphanumeric())
        && !(is_common_terminal(text) || epsilon::is_spelling(text) || epsilon::is_doubtful(text));
    if !is_run {
        return vec![name.clone()];
    }
    let each = name.span.range().map(|at| piece(reader, Span::new(at, at + 1)));
    let each: Vec<Symbol> = each.collect();
    let is_known = |letter: &Symbol| letters.contains(letter.text.as_str());
    if each.iter().all(is_known) && !text.contains(char::is_uppercase) {
        return each;
    }
    if text.len() <= 4
        || each.iter().all(is_known)
        || each.iter().any(|it| reader.is_nonterminal(it))
    {
        let message = format!("`{text}` is read as one terminal, but may be several symbols");
        let other = format!("for several symbols, put spaces between them: `{}`", shown(&each));
        reader.ambiguous(name.span, message, text, &other);
    }
    vec![name.clone()]
}

impl Word {
    fn nonterminals<'w>(&'w self, reader: &'w Reader) -> impl Iterator<Item = &'w str> {
        self.pieces.iter().filter(|it| reader.is_nonterminal(it)).map(|it| it.text.as_str())
    }

    fn terminals<'w>(&'w self, reader: &'w Reader) -> impl Iterator<Item = &'w str> {
        self.pieces.iter().filter(|it| !reader.is_nonterminal(it)).map(|it| it.text.as_str())
    }

    fn holds_nonterminal(&self, reader: &Reader) -> bool {
        self.pieces.len() > 1 && self.nonterminals(reader).next().is_some()
    }

    /// Whether its punctuation separates symbols, and is no part of a name like `end-if` or `#act`.
    fn has_plain_punctuation(&self, reader: &Reader, known: &SortedSet<&str>) -> bool {
        let is_short = self.nonterminals(reader).all(is_short_name);
        let is_between_nonterminals = self.terminals(reader).all(is_punctuation)
            && [self.pieces.first(), self.pieces.last()]
                .into_iter()
                .flatten()
                .all(|it| reader.is_nonterminal(it));
        self.terminals(reader).filter(|it| is_punctuation(it)).all(|mark| match mark {
            "(" | ")" | "[" | "]" | "{" | "}" | "," | ";" | "+" | "*" | "=" => true,
            "-" | "." | "/" | "#" | "@" | "$" | ":" | "<" | ">" if !is_short => {
                is_between_nonterminals && known.contains(mark)
            }
            _ => is_short || known.contains(mark),
        })
    }

    /// Whether it is what a file without spaces is made of.
    fn is_typical(&self, reader: &Reader, known: &SortedSet<&str>) -> bool {
        let is_terminal =
            |it: &str| it.chars().count() < 3 || is_common_terminal(it) || known.contains(it);
        self.holds_nonterminal(reader)
            && !self.has_neighbours
            && self.has_plain_punctuation(reader, known)
            && (!self.cuts_name
                || self.terminals(reader).all(is_terminal)
                || self.is_alphabetical(reader))
    }

    /// Whether its terminals are letters in the order of the alphabet, as in `abcS`.
    fn is_alphabetical(&self, reader: &Reader) -> bool {
        self.terminals(reader)
            .all(|it| it.as_bytes().windows(2).all(|it| matches!(it[1].wrapping_sub(it[0]), 0 | 1)))
    }

    /// Whether it must be split even in a file that has spaces. `head` is the rule that it is in.
    fn is_certain(&self, reader: &Reader, head: &str, known: &SortedSet<&str>) -> bool {
        if !self.holds_nonterminal(reader) || !self.has_plain_punctuation(reader, known) {
            return false;
        }
        let is_bracket =
            |it: &str| is_punctuation(it) && it.contains(|c| "()[]{},;+*=".contains(c));
        if !self.cuts_name {
            let is_known = |it: &str| is_punctuation(it) || known.contains(it);
            return self.terminals(reader).any(is_bracket)
                || self.terminals(reader).all(|it| known.contains(it))
                || self.terminals(reader).all(is_known)
                    && self.nonterminals(reader).any(|it| it == head);
        }
        if !self.nonterminals(reader).all(is_short_name) {
            return false;
        }
        // A rule that nothing else uses must be used here.
        let is_needed = self.nonterminals(reader).any(|it| it != head && !known.contains(it));
        let has_marks = self.whole.text.contains('\'') || self.terminals(reader).any(is_bracket);
        let is_capitals = self.terminals(reader).next().is_none();
        let is_letters =
            self.terminals(reader).all(|it| it.chars().count() == 1 || known.contains(it));
        let is_recursive = self.nonterminals(reader).any(|it| it == head);
        match is_capitals {
            true => is_needed || has_marks || !self.has_neighbours && is_recursive,
            false => {
                self.terminals(reader).all(|it| known.contains(it))
                    || is_letters && (is_needed || has_marks || is_recursive)
            }
        }
    }

    /// Whether it is like `asb` in the rule `s`, where no change of case shows the nonterminal.
    fn hides_recursion(&self, reader: &Reader, head: &str) -> bool {
        let text = &self.whole.text;
        let has_one_case =
            !(text.contains(char::is_lowercase) && text.contains(char::is_uppercase));
        reader.is_bare_terminal(&self.whole)
            && head.len() == 1
            && text.len() <= 4
            && has_one_case
            && text.contains(head)
            && self.pieces.len() == 1
    }

    /// Warns of a word that stays whole, if it may have been meant as several symbols.
    fn warn(&self, reader: &mut Reader, known: &SortedSet<&str>) {
        let Symbol { text, span, .. } = &self.whole;
        let names = self.terminals(reader).filter(|it| !is_punctuation(it));
        let letters: usize = names.map(|name| name.chars().count()).sum();
        let message = if self.holds_nonterminal(reader) {
            let is_capitalised_word =
                self.pieces.len() == 2 && letters == 3 && !self.is_alphabetical(reader);
            let is_name = !self.cuts_name
                && (!self.has_plain_punctuation(reader, known)
                    || text.starts_with(['#', '@', '<']));
            if letters > 3 || is_capitalised_word || is_name {
                return;
            }
            format!("`{text}` is a terminal, but looks like nonterminals run together")
        } else {
            let ends_in_mark = matches!(&self.pieces[..], [name, mark] if mark.is_one_of(";,") && known.contains(name.text.as_str()));
            if !ends_in_mark {
                return;
            }
            format!("`{text}` is one terminal, but looks like two run together")
        };
        let help = format!(
            "spaces separate symbols: write `{}`, or {} in quotes",
            shown(&self.pieces),
            quote(text)
        );
        reader.report(Diag::new(Code::RunTogether, *span, message).help(help));
    }
}

fn shown(symbols: &[Symbol]) -> String {
    let text =
        |it: &Symbol| if it.role == Role::Quoted { quote(&it.text) } else { it.text.clone() };
    symbols.iter().map(text).collect::<Vec<_>>().join(" ")
}

/// `changed` has each production in which a word was split, and the first such word.
fn report(reader: &mut Reader, productions: &[Production], changed: &[(usize, Span)]) {
    let Some(&(_, first)) = changed.first() else { return };
    let message =
        format!("`{}` has no spaces, and is read as several symbols", reader.slice(first));
    let mut note = Diag::new(Code::Reading, first, message);
    for &(index, _) in changed.iter().take(SHOWN) {
        let Production { name, symbols, .. } = &productions[index];
        note = note.note(format!("read as `{} → {}`", name.text, shown(symbols)));
    }
    if changed.len() > SHOWN {
        note =
            note.note(format!("and {} more rules, which `ll1 sets` shows", changed.len() - SHOWN));
    }
    reader.report(
        note.help("put spaces between symbols, and quotes around a terminal that must stay whole"),
    );
    reader.is_plain = false;
}
