//! Textbook grammars: `E' → + T E' | ε`.

use std::collections::BTreeMap;

use super::scanner::syntax;
use super::tree::{
    Alternative, Docs, Element, ElementKind, File, Level, Name, Pattern, Rule, Text, Token,
};
use crate::base::diagnostic::{Code, Diag, Diagnostics};
use crate::base::source::Span;

const ARROWS: [&str; 4] = ["->", "→", "::=", "⟶"];
const EMPTY: [&str; 5] = ["ε", "ϵ", "λ", "eps", "epsilon"];

struct Symbol {
    text: String,
    span: Span,
    /// A quoted symbol is a terminal, whatever it spells.
    quoted: bool,
}

/// One alternative, and where it stands if it has no symbols.
type Symbols = (Vec<Symbol>, Span);

struct Definition {
    name: Name,
    alternatives: Vec<Symbols>,
    span: Span,
}

pub(super) fn read(text: &str, diagnostics: &mut Diagnostics) -> File {
    let mut file = File { is_textbook: true, ..File::default() };
    let mut definitions: Vec<Definition> = Vec::new();
    let mut numbers = BTreeMap::new();
    let (mut offset, mut current) = (0, None);
    for line in text.split('\n') {
        let whole = Span::new(offset, offset + line.len());
        offset = whole.end + 1;
        let (name, body) = match split_line(text, whole) {
            Ok(Some(parts)) => parts,
            Ok(None) => continue,
            Err(diagnostic) => {
                diagnostics.push(diagnostic);
                file.has_errors = true;
                continue;
            }
        };
        if let Some(name) = name {
            current = Some(*numbers.entry(name.text.clone()).or_insert_with(|| {
                definitions.push(Definition { span: name.span, name, alternatives: Vec::new() });
                definitions.len() - 1
            }));
        }
        match current.map(|number| &mut definitions[number]) {
            Some(definition) => {
                definition.alternatives.extend(alternatives(text, body));
                definition.span.end =
                    definition.alternatives.last().map_or(body.end, |last| last.1.end);
            }
            None => {
                diagnostics.push(syntax(whole, "a line that starts with `|` needs a rule above it"))
            }
        }
    }
    match definitions.first_mut() {
        Some(first) => drop_end_markers(first, &numbers),
        None if diagnostics.has_errors() => {}
        None => {
            let diagnostic = syntax(Span::default(), "the grammar has no rule");
            diagnostics.push(diagnostic.help("a rule is a line such as `S -> a S | b`"));
        }
    }
    file.rules =
        definitions.into_iter().map(|definition| rule(definition, &numbers, diagnostics)).collect();
    file.tokens.push(white_space(&numbers));
    file
}

/// The nonterminal that a line defines, unless it continues the last, and the rest of the line.
fn split_line(text: &str, line: Span) -> Result<Option<(Option<Name>, Span)>, Diag> {
    let content = text[line.range()].trim_start();
    let start = line.end - content.len();
    if content.is_empty() || content.starts_with("//") {
        return Ok(None);
    }
    if content.starts_with('|') {
        return Ok(Some((None, Span::new(start + 1, line.end))));
    }
    let arrow = ARROWS.iter().filter_map(|arrow| Some((content.find(arrow)?, arrow.len()))).min();
    let Some((arrow, length)) = arrow else {
        let diagnostic = syntax(Span::new(start, line.end), "this line has no `->`, `→` or `::=`");
        return Err(diagnostic
            .help("write `A -> b C | ε`; a line that goes on with a rule starts with `|`"));
    };
    match &mut symbols(text, Span::new(start, start + arrow))[..] {
        [Symbol { text, span, quoted: false }] if !EMPTY.contains(&text.as_str()) => {
            let name = Name { text: std::mem::take(text), span: *span };
            Ok(Some((Some(name), Span::new(start + arrow + length, line.end))))
        }
        _ => Err(syntax(
            Span::new(start, start + arrow),
            "expected one nonterminal before the arrow",
        )
        .help("a name with spaces is written `<a name>`")),
    }
}

fn alternatives(text: &str, body: Span) -> Vec<Symbols> {
    let mut alternatives = Vec::new();
    let mut current = (Vec::new(), Span::at(body.start));
    for symbol in symbols(text, body) {
        if symbol.text == "|" && !symbol.quoted {
            let next = (Vec::new(), Span::at(symbol.span.end));
            alternatives.push(std::mem::replace(&mut current, next));
            continue;
        }
        current.1 =
            if current.1.range().is_empty() { symbol.span } else { current.1.to(symbol.span) };
        if symbol.quoted || !EMPTY.contains(&symbol.text.as_str()) {
            current.0.push(symbol);
        }
    }
    alternatives.push(current);
    alternatives
        .iter_mut()
        .for_each(|(symbols, _)| symbols.retain(|symbol| !symbol.text.is_empty()));
    alternatives
}

fn symbols(text: &str, within: Span) -> Vec<Symbol> {
    let mut symbols = Vec::new();
    let mut rest = text[within.range()].trim_start();
    while !rest.is_empty() && !rest.starts_with("//") {
        let quoted = quoted(rest);
        let length = quoted.map_or_else(|| plain_length(rest), |(_, length)| length);
        let text = match quoted {
            Some((inside, _)) => inside.to_owned(),
            None => {
                let words: Vec<&str> = rest[..length].split_whitespace().collect();
                words.join(" ").replace(['’', '′'], "'").replace('″', "''")
            }
        };
        let start = within.end - rest.len();
        symbols.push(Symbol {
            text,
            span: Span::new(start, start + length),
            quoted: quoted.is_some(),
        });
        rest = rest[length..].trim_start();
    }
    symbols
}

/// The inside and the whole length of a quoted symbol. A quote without a partner is a terminal.
fn quoted(text: &str) -> Option<(&str, usize)> {
    const QUOTES: [(char, char); 4] = [('"', '"'), ('\'', '\''), ('“', '”'), ('‘', '’')];
    QUOTES.iter().find_map(|&(opener, closer)| {
        let body = text.strip_prefix(opener)?;
        // Looking past the next opener would take quadratic time on a line without closers.
        let (end, _) =
            body.char_indices().find(|&(at, c)| c == closer || (c == opener && at > 0))?;
        let (inside, after) = (&body[..end], body[end..].strip_prefix(closer)?);
        let is_whole = after.chars().next().is_none_or(|c| c.is_whitespace() || c == '|');
        (is_whole && inside.trim() == inside).then_some((inside, text.len() - after.len()))
    })
}

fn plain_length(text: &str) -> usize {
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

/// The length of `<a name>`, with any primes after it.
fn bracketed_length(text: &str) -> Option<usize> {
    let inside = text.strip_prefix('<')?;
    let (name, after) = inside.split_at(inside.find(['>', '<', '|'])?);
    let after = after.strip_prefix('>')?.trim_start_matches(['\'', '’', '′']);
    (name.starts_with(char::is_alphanumeric) && name.trim() == name)
        .then(|| text.len() - after.len())
}

/// Every parser requires the end of input after the first rule, so `$` there adds nothing.
fn drop_end_markers(first: &mut Definition, numbers: &BTreeMap<String, usize>) {
    for (symbols, _) in &mut first.alternatives {
        symbols.pop_if(|last| {
            matches!(last.text.as_str(), "$" | "$$")
                && !last.quoted
                && !numbers.contains_key(&last.text)
        });
    }
}

fn rule(
    definition: Definition,
    numbers: &BTreeMap<String, usize>,
    diagnostics: &mut Diagnostics,
) -> Rule {
    let mut element = |Symbol { text, span, quoted }| {
        let kind = if !quoted && numbers.contains_key(&text) {
            ElementKind::Name(Name { text, span }, None)
        } else {
            if let Some(parts) = run_together(&text, numbers).filter(|_| !quoted) {
                let message =
                    format!("`{text}` is a terminal, but looks like nonterminals run together");
                let help =
                    format!("spaces separate symbols: write `{parts}`, or \"{text}\" in quotes");
                diagnostics.push(Diag::new(Code::RunTogether, span, message).help(help));
            }
            ElementKind::Literal(text)
        };
        Element { label: None, kind, span }
    };
    let alternatives = definition.alternatives.into_iter().map(|(symbols, span)| Alternative {
        elements: symbols.into_iter().map(&mut element).collect(),
        span,
        ..Alternative::default()
    });
    Rule {
        display: None,
        docs: Docs::new(),
        name: definition.name,
        parameters: Vec::new(),
        ty: None,
        levels: vec![Level::default()],
        alternatives: alternatives.collect(),
        span: definition.span,
    }
}

/// `TE'`, `aSb` or `(E)` with spaces put in, if it seems to hold nonterminals.
fn run_together(terminal: &str, numbers: &BTreeMap<String, usize>) -> Option<String> {
    const LONGEST: usize = 40;
    let (mut parts, mut rest) = (Vec::new(), Some(terminal).filter(|text| text.len() <= LONGEST)?);
    while let Some(first) = rest.chars().next() {
        let is_nonterminal =
            |&end: &usize| rest.get(..end).is_some_and(|name| numbers.contains_key(name));
        let length = (1..=rest.len()).rev().find(is_nonterminal).unwrap_or(first.len_utf8());
        parts.push(&rest[..length]);
        rest = &rest[length..];
    }
    let (nonterminals, letters): (Vec<&str>, Vec<&str>) =
        parts.iter().partition(|part| numbers.contains_key(**part));
    // In a word such as `else` or `THEN`, a one-letter nonterminal is there by chance.
    let is_by_chance = |name: &&str| {
        let same_case =
            |c: char| c.is_alphabetic() && c.is_uppercase() == name.starts_with(char::is_uppercase);
        letters.iter().any(|letter| *letter == "_" || letter.starts_with(same_case))
    };
    let is_word =
        letters.iter().filter(|letter| letter.starts_with(char::is_alphabetic)).count() > 3;
    (!nonterminals.is_empty() && !is_word && !nonterminals.iter().any(is_by_chance))
        .then(|| parts.join(" "))
}

fn white_space(numbers: &BTreeMap<String, usize>) -> Token {
    let mut name = "SPACE".to_owned();
    while numbers.contains_key(&name) {
        name.push('_');
    }
    let span = Span::default();
    Token {
        docs: Docs::new(),
        name: Name { text: name, span },
        display: None,
        skip: true,
        patterns: vec![Pattern { text: Text::Regex(r"\s+".to_owned()), span, closer: None }],
        mode: None,
        mode_change: None,
    }
}
