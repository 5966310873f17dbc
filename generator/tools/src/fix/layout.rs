//! Fits new text into a `.ll1` file: line breaks, indentation, and the comments that it displaces.

use std::collections::{BTreeMap, BTreeSet};

use super::edits::{Edits, line_at, with_own_lines};
use super::version::Version;
use ll1_core::base::source::Span;
use ll1_core::grammar::{Alternative, RuleId};

/// A line break that is still to be indented. Breaks in typed text, which may be inside a Rust
/// string, must not be. No grammar holds this character.
const BREAK: char = '\0';
/// Longer alternatives get a line each.
const WIDTH: usize = 72;
const MOST_INDENT: usize = 24;

/// An alternative with its action and its name, but not its guard.
pub(super) fn extent(alternative: &Alternative) -> Span {
    let action = alternative.action.iter().map(|action| action.span.end);
    let ends = action.chain(alternative.name.iter().map(|name| name.span.end));
    Span::new(alternative.span.start, ends.fold(alternative.span.end, usize::max))
}

fn on_one_line(alternatives: &[String]) -> Option<String> {
    let line = alternatives.join(" | ");
    let fits = line.chars().count() <= WIDTH && !line.contains(['\n', BREAK]);
    (fits || alternatives.len() == 1).then_some(line)
}

pub(super) fn alternatives_text(alternatives: &[String]) -> String {
    on_one_line(alternatives).unwrap_or_else(|| alternatives.join(&format!("{BREAK}| ")))
}

pub(super) fn group_text(alternatives: &[String]) -> String {
    match on_one_line(alternatives) {
        Some(line) if line.is_empty() => "( ε )".to_owned(),
        Some(line) => format!("( {line} )"),
        None => {
            let inside = alternatives_text(alternatives).replace(BREAK, &format!("{BREAK}    "));
            format!("({BREAK}      {inside}{BREAK}  )")
        }
    }
}

/// A new rule, on a new line.
pub(super) fn definition(name: &str, body: &str) -> String {
    format!("\n{name} = {};", indented(body, name.chars().count() + " = ".len()))
}

/// Each `|` goes two columns left of the first alternative.
fn indented(body: &str, column: usize) -> String {
    body.replace(BREAK, &format!("\n{}", " ".repeat(column.saturating_sub(2).min(MOST_INDENT))))
}

pub(super) struct Layout<'l> {
    version: &'l Version,
    /// The start and the end of each literal and each piece of Rust, in which `//` is no comment.
    opaque: BTreeMap<usize, usize>,
    alternative_ends: BTreeSet<usize>,
}

impl<'l> Layout<'l> {
    pub fn new(version: &'l Version) -> Self {
        let grammar = &version.grammar;
        let elements = grammar.elements_by_id().into_values();
        let elements = elements.filter(|it| it.token().is_some() || it.code().is_some());
        let code = grammar.alternatives.iter().flat_map(|alternative| {
            let action = alternative.action.iter().map(|action| action.span);
            action.chain(alternative.condition().map(|code| code.span))
        });
        let spans = elements.map(|element| element.span).chain(code);
        Self {
            version,
            opaque: spans.map(|span| (span.start, span.end)).collect(),
            alternative_ends: grammar.alternatives.iter().map(|it| extent(it).end).collect(),
        }
    }

    /// Puts `body` at `span` and deletes the `removed`. Their comments move above the rule.
    pub fn replace(
        &self,
        rule: RuleId,
        span: Span,
        removed: &[Span],
        body: &str,
        edits: &mut Edits,
    ) {
        let source = &self.version.source;
        let column = source.text()[line_at(source.text(), span.start).start..span.start].chars();
        let gap = if source.text()[..span.start].ends_with(['=', '|']) { " " } else { "" };
        edits.replace(span, &format!("{gap}{}", indented(body, column.count())));
        removed.iter().for_each(|&span| edits.replace(span, ""));
        let comments = [span].into_iter().chain(removed.iter().copied());
        let comments = comments.flat_map(|span| self.comments(span)).map(|it| source.slice(it));
        for comment in comments.filter(|comment| !body.contains(comment)) {
            edits.insert(self.version.grammar.rules[rule].span.start, &format!("{comment}\n"));
        }
    }

    /// What goes with an alternative that follows a `|`: that bar, and its doc comment.
    pub fn with_bar(&self, alternative: &Alternative) -> Span {
        let (text, span) = (self.version.source.text(), extent(alternative));
        let previous = self.alternative_ends.range(..span.start).next_back();
        let gap = Span::new(previous.copied().unwrap_or(span.start), span.start);
        let (mut start, mut after_line_comment) = (gap.start, false);
        for comment in self.comments(gap) {
            if text[start..comment.start].contains('|') || is_doc(&text[comment.range()]) {
                break;
            }
            (start, after_line_comment) = (comment.end, text[comment.range()].starts_with("//"));
        }
        // What comes next on the line must not end up in the comment.
        if after_line_comment && !text[span.end..].starts_with('\n') {
            start = span.start - text[start..span.start].trim_start().len();
        }
        Span::new(start, span.end)
    }

    /// Deletes a rule. Its comments stay, but no longer as documentation of whatever comes next.
    pub fn remove_rule(&self, rule: RuleId, edits: &mut Edits) {
        let (source, span) = (&self.version.source, self.version.grammar.rules[rule].span);
        let text = source.text();
        let mut above = span.start;
        for line in text[..span.start].rsplit('\n') {
            let comment = line.trim_start();
            if is_doc(comment) {
                edits.replace(Span::new(above - comment.len(), above - comment.len() + 1), "");
            } else if !comment.is_empty() && !comment.starts_with("//") {
                break;
            }
            above = above.saturating_sub(line.len() + 1);
        }
        let comments = self.comments(span).into_iter().map(|comment| source.slice(comment));
        let comments = comments.map(|it| format!("{}\n", &it[usize::from(is_doc(it))..]));
        edits.replace(with_own_lines(text, span), &comments.collect::<String>());
    }

    fn comments(&self, within: Span) -> Vec<Span> {
        let text = &self.version.source.text()[..within.end];
        let (mut comments, mut at) = (Vec::new(), within.start);
        while let Some(next) = text.get(at..).and_then(|rest| rest.chars().next()) {
            let rest = &text[at..];
            let comment = match rest.get(..2) {
                Some("//") => Some(rest.find('\n').unwrap_or(rest.len())),
                Some("/*") => rest[2..].find("*/").map(|inside| inside + "/**/".len()),
                _ => None,
            };
            comments.extend(comment.map(|length| Span::new(at, at + length)));
            at = self.opaque.get(&at).copied().unwrap_or(at + comment.unwrap_or(next.len_utf8()));
        }
        comments
    }
}

fn is_doc(comment: &str) -> bool {
    comment.starts_with("///") && !comment.starts_with("////")
}
