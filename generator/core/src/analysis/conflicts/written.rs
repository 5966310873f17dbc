//! Parts of a grammar as its author wrote them, labels included, for messages and edits.

use crate::analysis::Facts;
use crate::analysis::bnf::{NonterminalId, ProductionId};
use crate::base::source::{Source, Span};
use crate::grammar::{Alternative, Element, Grammar};

/// Some of the grammar's text, on one line unless a comment could then swallow the rest.
pub(super) fn quote(source: &Source, span: Span) -> String {
    one_line(source.slice(span))
}

pub(super) fn one_line(text: &str) -> String {
    let lines: Vec<&str> = text.lines().map(str::trim).filter(|line| !line.is_empty()).collect();
    lines.join(if text.contains("//") { "\n" } else { " " })
}

/// The elements of an alternative in the `.ll1` notation, without its action and its name.
pub(super) fn elements(source: &Source, grammar: &Grammar, alternative: &Alternative) -> String {
    match (&alternative.elements[..], source.is_bnf()) {
        ([first, .., last], false) | ([first @ last], false) => {
            quote(source, with_label(first).to(last.span))
        }
        _ => grammar.sequence_text(alternative.symbols()),
    }
}

pub(super) fn with_label(element: &Element) -> Span {
    element.label.as_ref().map_or(element.span, |label| label.span.to(element.span))
}

/// An alternative with all that may end it.
pub(super) fn extent(alternative: &Alternative) -> Span {
    let ends = [
        alternative.action.as_ref().map(|action| action.span.end),
        alternative.name.as_ref().map(|name| name.span.end),
        alternative.error.as_ref().map(|(_, span)| span.end),
    ];
    let end = ends.into_iter().flatten().fold(alternative.span.end, usize::max);
    Span::new(alternative.span.start, end)
}

/// The `|` or `>` before an alternative, if nothing but white space is between them.
pub(super) fn separator_before(source: &Source, alternative: &Alternative) -> Option<Span> {
    let before = source.text()[..alternative.span.start].trim_end();
    let line = before.rsplit('\n').next().unwrap_or_default();
    let is_in_comment = line.contains("//") && !source.text()[before.len()..].starts_with(' ');
    (before.ends_with(['|', '>']) && !is_in_comment)
        .then(|| Span::new(before.len() - 1, before.len()))
}

impl<'f> Facts<'f> {
    /// The alternative that a production was made from.
    pub(super) fn alternative(self, id: ProductionId) -> Option<&'f Alternative> {
        self.bnf.productions[id].alternative.map(|id| &self.grammar.alternatives[id])
    }

    /// The group, option or list that a nonterminal was made from.
    pub(super) fn element(self, id: NonterminalId) -> Option<&'f Element> {
        let span = self.bnf.nonterminals[id].span;
        let rule = &self.grammar.rules[self.bnf.nonterminals[id].rule];
        let guards = self.grammar.predicates_within(&rule.alternatives);
        let lists = guards.into_iter().chain([&rule.alternatives[..]]);
        lists.flat_map(|it| self.grammar.elements_within(it)).find(|element| element.span == span)
    }

    /// A production's own part of the grammar.
    pub(super) fn written(self, id: ProductionId) -> String {
        match self.alternative(id) {
            Some(alternative) => elements(self.source, self.grammar, alternative),
            None => quote(self.source, self.bnf.productions[id].span),
        }
    }
}
