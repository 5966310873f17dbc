//! Lays a `.bnf` file out. Its lines and its course's notation stay, and only the spacing changes.
//!
//! ```text
//! E->TE'               E -> T E'
//! E'  -> +TE'   ⇒      E' -> + T E'
//!  |ε                      | ε
//! ```
//!
//! In this notation a space can decide what a symbol is. So the result is read again, and a file
//! whose meaning would change stays as it is.

use ll1_core::base::diagnostic::{Diagnostic, Diagnostics};
use ll1_core::base::source::{Source, Span};
use ll1_core::syntax::bnf::{Layout, layout};
use ll1_core::{grammar, syntax};
use unicode_width::UnicodeWidthStr;

/// Fails with the syntax errors.
pub(super) fn format(source: &Source) -> Result<String, Vec<Diagnostic>> {
    let (text, before) = (source.text(), meaning(source)?);
    let spaced = respaced(text);
    let is_same = meaning(&Source::new(source.name(), &spaced)).is_ok_and(|it| it == before);
    Ok(if is_same && respaced(&spaced) == spaced { spaced } else { text.to_owned() })
}

/// The start symbol, the productions and the comments.
fn meaning(source: &Source) -> Result<Vec<String>, Vec<Diagnostic>> {
    let mut diagnostics = Diagnostics::default();
    let file = syntax::read(source, &mut diagnostics);
    let grammar = grammar::resolve(&file, &mut diagnostics).filter(|_| !file.has_errors);
    let grammar = grammar.ok_or_else(|| super::errors(diagnostics, source))?;
    let mut parts = Vec::from_iter(file.starts.iter().map(|start| start.text.clone()));
    for rule in grammar.rules.iter() {
        let alternatives = grammar.each(&rule.alternatives);
        parts.extend(
            alternatives.map(|it| format!("{} → {}", rule.name.text, grammar.alternative_text(it))),
        );
    }
    let comments = layout(source.text()).comments.into_iter();
    parts.extend(comments.map(|comment| source.slice(comment).trim().to_owned()));
    Ok(parts)
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Piece {
    Comment,
    Head,
    /// A symbol, or a part in EBNF.
    Element,
    /// An arrow, a bar, a label or a terminator.
    Mark,
}

/// All of the text but the white space between its pieces, in order.
fn pieces(text: &str) -> Vec<(Span, Piece)> {
    let Layout { file, heads, comments } = layout(text);
    let mut known = Vec::from_iter(heads.iter().map(|head| (head.span, Piece::Head)));
    known.extend(comments.into_iter().map(|span| (span, Piece::Comment)));
    for alternative in file.rules.iter().flat_map(|rule| &rule.alternatives) {
        known.extend(alternative.elements.iter().map(|element| (element.span, Piece::Element)));
        known.extend(alternative.elements.is_empty().then_some((alternative.span, Piece::Element)));
    }
    known.sort();
    let (mut pieces, mut end) = (Vec::new(), 0);
    for (span, piece) in known.into_iter().chain([(Span::at(text.len()), Piece::Mark)]) {
        while let Some(mark) = first_mark(text, Span::new(end, span.start.max(end))) {
            pieces.push((mark, Piece::Mark));
            end = mark.end;
        }
        // A comment may stand inside a group.
        let rest = text[span.start.max(end)..span.end.max(end)].trim_start();
        let start = span.end.max(end) - rest.len();
        if !rest.is_empty() {
            end = start + rest.trim_end().len();
            pieces.push((Span::new(start, end), piece));
        }
    }
    pieces
}

/// A bar, or else the characters up to a bar or to white space.
fn first_mark(text: &str, within: Span) -> Option<Span> {
    let rest = text[within.range()].trim_start();
    let length = rest.find(|it: char| it.is_whitespace() || it == '|').unwrap_or(rest.len());
    let start = within.end - rest.len();
    (!rest.is_empty()).then(|| Span::new(start, start + length.max(1)))
}

fn respaced(text: &str) -> String {
    let mut result = String::new();
    // Of the current rule: its arrow, and the column at which that ends.
    let (mut arrow, mut column) = ("", 0);
    let (mut previous, mut end) = (Piece::Mark, 0);
    for (span, piece) in pieces(text) {
        let (gap, word) = (&text[end..span.start], &text[span.range()]);
        let breaks = if end == 0 { 0 } else { gap.matches('\n').count().min(2) };
        result += &"\n".repeat(breaks);
        result += &" ".repeat(match piece {
            Piece::Mark if gap.is_empty() && matches!(word, ";" | "." | ",") => 0,
            _ if breaks == 0 => usize::from(end > 0),
            Piece::Mark if [arrow, "|", ";"].contains(&word) => column - word.width().min(column),
            Piece::Element => column + 1,
            _ => 0,
        });
        result += word;
        if previous == Piece::Head {
            (arrow, column) = (word, result.rsplit('\n').next().unwrap_or_default().width());
        }
        (previous, end) = (piece, span.end);
    }
    result + "\n"
}
