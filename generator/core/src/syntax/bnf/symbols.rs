//! Splits a body into symbols.

use super::words::{self, bracketed_length, is_name_char, is_punctuation, normalised};
use super::{Production, Reader, Statement};
use crate::base::diagnostic::{Code, Diag};
use crate::base::source::Span;

const QUOTES: [(char, char); 4] = [('"', '"'), ('\'', '\''), ('“', '”'), ('‘', '’')];

/// Characters that word processors and PDF files have in place of `|`.
const BAR_LOOK_ALIKES: [char; 5] = ['∣', '｜', '│', '¦', 'ǀ'];

/// Operators that stay whole when a word is taken apart.
const OPERATORS: [&str; 22] = [
    "...", "..", "<=", ">=", "==", "!=", "<>", "&&", "||", "++", "--", "**", ":=", "+=", "-=",
    "*=", "/=", "<<", ">>", "->", "=>", "::",
];

/// A longer word is never taken apart.
const LONGEST_WORD: usize = 100;

#[derive(Clone)]
pub(super) struct Symbol {
    pub text: String,
    pub span: Span,
    pub role: Role,
    /// Whether it is one word with the symbol before it, until a pass decides to keep them apart.
    pub is_glued: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    /// A nonterminal if it has a rule, and otherwise a terminal.
    Bare,
    Quoted,
    Bar,
    /// `ε`, or anything else that matches nothing.
    Empty,
    /// The `(`, `[` or `{` of an EBNF group.
    Open,
    Close,
    /// The `?`, `*` or `+` of EBNF.
    Suffix,
}

impl Symbol {
    pub fn is_bare(&self) -> bool {
        self.role == Role::Bare
    }

    pub fn is_bar(&self) -> bool {
        self.role == Role::Bar
    }

    /// Whether it is bare and one of the characters of `set`.
    pub fn is_one_of(&self, set: &str) -> bool {
        self.is_bare() && self.text.len() == 1 && set.contains(&self.text)
    }

    pub fn touches(&self, next: &Self) -> bool {
        self.span.end == next.span.start
    }
}

/// Words come back in pieces, cut at punctuation and glued together: `(E)` as `(`, `E` and `)`.
pub(super) fn productions(reader: &mut Reader, statements: &[Statement]) -> Vec<Production> {
    let has_padding = statements.iter().any(|it| reader.slice(it.head.name.span).starts_with("< "));
    let mut productions = Vec::new();
    for Statement { head, parts } in statements {
        let mut symbols = Vec::new();
        for part in parts {
            if part.starts_alternative {
                let span = Span::at(part.span.start);
                symbols.push(Symbol { text: "|".into(), span, role: Role::Bar, is_glued: false });
            }
            for word in scan(reader, part.span, has_padding) {
                cut(reader, word, &mut symbols);
            }
        }
        productions.push(Production { name: head.name.clone(), start: head.arrow.end, symbols });
    }
    mark_other_bars(reader, &mut productions);
    productions
}

pub(super) fn is_one_bare_symbol(text: &str) -> bool {
    !text.is_empty() && quoted(text).is_none() && word_length(text) == text.len()
}

/// `span` without a `//` comment, and without the white space at its ends.
pub(super) fn before_comment(reader: &Reader, span: Span) -> Span {
    let end = scan(reader, span, false).last().map_or(span.start, |last| last.span.end);
    reader.trimmed(Span::new(span.start, end))
}

/// The words, quoted symbols and bars of `within`, up to any `//`.
pub(super) fn scan(reader: &Reader, within: Span, has_padding: bool) -> Vec<Symbol> {
    let mut symbols = Vec::new();
    let mut rest = reader.slice(within).trim_start();
    while !rest.is_empty() && !rest.starts_with("//") {
        let (text, length, role) = match quoted(rest).or_else(|| touching_quoted(rest)) {
            Some(("", length)) => (String::new(), length, Role::Empty),
            Some((inside, length)) => (inside.to_owned(), length, Role::Quoted),
            None => {
                let is_defined =
                    |&length: &usize| reader.nonterminals.contains(&normalised(&rest[..length]));
                let padded = Some(rest).filter(|_| has_padding).and_then(words::padded_length);
                let length = padded.filter(is_defined).unwrap_or_else(|| bare_length(reader, rest));
                let role = if &rest[..length] == "|" { Role::Bar } else { Role::Bare };
                (normalised(&rest[..length]), length, role)
            }
        };
        let start = within.end - rest.len();
        symbols.push(Symbol {
            text,
            span: Span::new(start, start + length),
            role,
            is_glued: false,
        });
        rest = rest[length..].trim_start();
    }
    symbols
}

/// The inside of the quotes that `text` starts with, and the text after them.
fn between_quotes(text: &str) -> Option<(&str, &str)> {
    QUOTES.iter().find_map(|&(opener, closer)| {
        let body = text.strip_prefix(opener)?;
        // Looking past the next opener would take quadratic time on a line without closers.
        let (end, _) =
            body.char_indices().find(|&(at, c)| c == closer || (c == opener && at > 0))?;
        let (inside, after) = (&body[..end], body[end..].strip_prefix(closer)?);
        (inside.trim() == inside).then_some((inside, after))
    })
}

/// The inside and the whole length of a quoted symbol. A quote without a partner is a terminal.
fn quoted(text: &str) -> Option<(&str, usize)> {
    let (inside, after) = between_quotes(text)?;
    let is_whole = after.chars().next().is_none_or(|c| c.is_whitespace() || c == '|');
    is_whole.then_some((inside, text.len() - after.len()))
}

/// The same for a quoted symbol that another symbol follows without a space: `"a"*`, `'('E`.
fn touching_quoted(text: &str) -> Option<(&str, usize)> {
    if text.starts_with(r"'\''") || text.starts_with(r#""\"""#) {
        return Some((&text[..1], 4));
    }
    let (inside, after) = between_quotes(text)?;
    let is_one_symbol = match inside.contains('|') {
        true => matches!(inside, "|" | "||" | "|="),
        false => !inside.contains(char::is_whitespace) || !after.starts_with(is_name_char),
    };
    (!inside.is_empty() && is_one_symbol).then_some((inside, text.len() - after.len()))
}

/// The length of a word, which also ends where a quoted symbol starts.
fn bare_length(reader: &Reader, text: &str) -> usize {
    // Within a long word, looking for its end again after each quote would take quadratic time.
    let length = word_length(text);
    let word = &text[..length];
    if length > LONGEST_WORD || word.starts_with('<') && word.contains('>') {
        return length;
    }
    let starts_quoted = |&at: &usize| {
        let (before, rest) = text.split_at(at);
        let name = before.rsplit(|c| !is_name_char(c) && !words::is_prime(c)).next().unwrap_or("");
        quoted(rest).or_else(|| touching_quoted(rest)).is_some_and(|(inside, _)| {
            let may_be_prime = !name.is_empty() && rest.starts_with('\'');
            let is_prime = || {
                !is_punctuation(inside)
                    || inside.contains('|')
                    || reader.nonterminals.contains(&format!("{name}'"))
            };
            !(inside.is_empty() || may_be_prime && is_prime())
        })
    };
    let quotes = word.match_indices(QUOTES.map(|(opener, _)| opener)).map(|(at, _)| at);
    let is_defined = || reader.nonterminals.contains(&normalised(word));
    quotes.filter(|&at| at > 0).find(starts_quoted).filter(|_| !is_defined()).unwrap_or(length)
}

fn word_length(text: &str) -> usize {
    if let Some(length) = bracketed_length(text) {
        return length;
    }
    // `||` and `|=` are operators of many languages, and no way to write an empty alternative.
    if let Some(rest) = text.strip_prefix('|') {
        return 1 + usize::from(rest.starts_with(['|', '=']));
    }
    let ends = |&(index, c): &(usize, char)| {
        c.is_whitespace() || c == '|' || (index > 0 && bracketed_length(&text[index..]).is_some())
    };
    text.char_indices().find(ends).map_or(text.len(), |(index, _)| index)
}

/// Adds the pieces of a word: nonterminals, other names, operators and single characters.
fn cut(reader: &Reader, word: Symbol, symbols: &mut Vec<Symbol>) {
    let typed = reader.slice(word.span);
    let stays_whole = !reader.is_bare_terminal(&word)
        || typed.len() > LONGEST_WORD
        || typed.starts_with('|')
        || bracketed_length(typed).is_some()
        || super::epsilon::is_spelling(&word.text)
        || words::is_range(typed);
    if stays_whole {
        return symbols.push(word);
    }
    let mut ends = vec![0];
    while let Some(&at) = ends.last()
        && let Some(first) = typed[at..].chars().next()
    {
        let operator = OPERATORS.iter().find(|operator| typed[at..].starts_with(**operator));
        let length = operator.map_or(first.len_utf8(), |operator| operator.len());
        ends.push(at + length.max(words::name_length(&typed[at..])));
    }
    let mut from = 0;
    while from + 1 < ends.len() {
        // A nonterminal such as `if-statement` is several pieces.
        let text = |to: usize| normalised(&typed[ends[from]..ends[to]]);
        let longest = (from + 2..ends.len().min(from + 10)).rev();
        let to = longest.into_iter().find(|&to| reader.nonterminals.contains(&text(to)));
        let to = to.unwrap_or(from + 1);
        let span = Span::new(word.span.start + ends[from], word.span.start + ends[to]);
        symbols.push(Symbol { text: text(to), span, role: Role::Bare, is_glued: from > 0 });
        from = to;
    }
}

/// In a file without any `|`, finds what separates the alternatives instead.
fn mark_other_bars(reader: &mut Reader, productions: &mut [Production]) {
    let symbols = || productions.iter().flat_map(|production| &production.symbols);
    let is_look_alike = |it: &&Symbol| {
        reader.is_bare_terminal(it) && it.text.strip_prefix(BAR_LOOK_ALIKES) == Some("")
    };
    let look_alike = symbols().find(is_look_alike).cloned();
    if symbols().any(Symbol::is_bar) {
        if let Some(Symbol { text, span, .. }) = look_alike {
            let message = format!("`{text}` is read as a terminal, but looks like `|`");
            reader.ambiguous(span, message, &text, "to separate alternatives, write `|`");
        }
        return;
    }
    // A `/` is a division, unless it stands before an `ε`: `A -> aA / ε`.
    let mut pairs = productions.iter().flat_map(|production| production.symbols.windows(2));
    let slash = pairs.find(|it| it[0].is_one_of("/") && super::epsilon::is_reserved(&it[1].text));
    let Some(bar) = look_alike.or(slash.map(|pair| pair[0].clone())) else { return };
    for symbol in productions.iter_mut().flat_map(|production| &mut production.symbols) {
        if symbol.is_bare() && symbol.text == bar.text {
            symbol.role = Role::Bar;
        }
    }
    let note = Diag::new(Code::Reading, bar.span, format!("each `{}` is read as `|`", bar.text));
    reader.report(note.help(format!("for the terminal, write it in quotes: \"{}\"", bar.text)));
    reader.is_plain = false;
}
