//! Builds the abstract syntax tree from productions whose symbols all have their roles.

use std::iter::Peekable;
use std::vec::IntoIter;

use super::symbols::{Role, Symbol};
use super::{Production, Reader};
use crate::base::sorted::SortedMap;
use crate::base::source::Span;
use crate::syntax::name::normalised_text;
use crate::syntax::{
    Alternative, Element, ElementKind, File, Level, List, Name, Pattern, Rule, Text, Token,
};

type Symbols = Peekable<IntoIter<Symbol>>;

pub(super) fn file(reader: &mut Reader, productions: Vec<Production>) -> File {
    if productions.is_empty() && !reader.has_errors {
        let help = "a rule is a line such as `S -> a S | b`";
        reader.error(Span::default(), "the grammar has no rule", help);
    }
    let mut rules: Vec<Rule> = Vec::new();
    let mut indices = SortedMap::new();
    let nonterminals =
        reader.nonterminals.iter().map(|name| normalised_text(name)).collect::<Vec<_>>();
    reader.nonterminals.extend(nonterminals);
    for Production { mut name, start, mut symbols } in productions {
        name.text = normalised_text(&name.text);
        for symbol in symbols.iter_mut().filter(|symbol| symbol.is_bare()) {
            let text = normalised_text(&symbol.text);
            if reader.nonterminals.contains(&text) {
                symbol.text = text;
            }
        }
        let index = *indices.entry(name.text.clone()).or_insert_with(|| {
            rules.push(Rule {
                span: name.span,
                name,
                levels: vec![Level::default()],
                ..Rule::default()
            });
            rules.len() - 1
        });
        let rule = &mut rules[index];
        rule.alternatives.extend(alternatives(reader, start, &mut symbols.into_iter().peekable()));
        rule.span.end = rule.alternatives.last().map_or(start, |last| last.span.end);
    }
    File {
        rules,
        tokens: vec![white_space(reader)],
        starts: reader
            .start
            .iter()
            .map(|it| Name { text: normalised_text(&it.text), ..*it })
            .collect(),
        is_textbook: true,
        has_errors: reader.has_errors,
        ..File::default()
    }
}

/// The alternatives that start at the offset `start`, up to the end or a closing bracket.
fn alternatives(reader: &Reader, start: usize, symbols: &mut Symbols) -> Vec<Alternative> {
    let empty = |at| Alternative { span: Span::at(at), ..Alternative::default() };
    let (mut finished, mut current) = (Vec::new(), empty(start));
    while let Some(symbol) = symbols.next_if(|symbol| symbol.role != Role::Close) {
        let span = match symbol.role {
            Role::Bar => {
                finished.push(std::mem::replace(&mut current, empty(symbol.span.end)));
                continue;
            }
            Role::Empty | Role::Suffix => symbol.span,
            _ => {
                let element = element(reader, symbol, symbols);
                let span = element.span;
                current.elements.push(element);
                span
            }
        };
        current.span = if current.span.range().is_empty() { span } else { current.span.to(span) };
    }
    finished.push(current);
    finished
}

fn element(reader: &Reader, first: Symbol, symbols: &mut Symbols) -> Element {
    let bare = |kind, span| Element { label: None, kind, span };
    // The suffix that a bracket stands for.
    let mut operator = None;
    let mut element = if first.role == Role::Open {
        let mut inside = alternatives(reader, first.span.end, symbols);
        let closer = symbols.next().map_or(first.span, |closer| closer.span);
        operator = match first.text.as_str() {
            "[" => Some(("?".to_owned(), closer)),
            "{" => Some(("*".to_owned(), closer)),
            _ => None,
        };
        match &mut inside[..] {
            [only] if only.elements.len() == 1 => only.elements.remove(0),
            _ => bare(ElementKind::Group(inside), first.span.to(closer)),
        }
    } else if reader.is_nonterminal(&first) {
        bare(
            ElementKind::Name(
                Name { text: crate::syntax::normalised(&first.text), span: first.span },
                None,
            ),
            first.span,
        )
    } else {
        bare(ElementKind::Literal(first.text), first.span)
    };
    // After `{ x }` or `[ x ]`, a suffix says how often in place of the brackets.
    let suffix = symbols.next_if(|next| next.role == Role::Suffix);
    if let Some((suffix, operator)) = suffix.map(|it| (it.text, it.span)).or(operator) {
        let item = Box::new(element);
        let kind = match suffix.as_str() {
            "?" => ElementKind::Optional(item),
            _ => {
                let may_be_empty = suffix == "*";
                ElementKind::List(List {
                    item,
                    may_be_empty,
                    separator: None,
                    trailing: false,
                    operator,
                })
            }
        };
        element = bare(kind, first.span.to(operator));
    }
    element
}

fn white_space(reader: &Reader) -> Token {
    let mut name = "SPACE".to_owned();
    while reader.nonterminals.contains(&name) {
        name.push('_');
    }
    let span = Span::default();
    Token {
        name: Name { text: name, span },
        skip: true,
        patterns: vec![Pattern { text: Text::Regex(r"\s+".to_owned()), span, closer: None }],
        ..Token::default()
    }
}
