//! Fits new text into a `.ll1` file: line breaks, indentation, and the comments that it displaces.

use std::collections::BTreeSet;

use super::edits::{Edits, line_at, with_own_lines};
use super::version::Version;
use ll1_core::base::diagnostic::Diagnostics;
use ll1_core::base::source::Span;
use ll1_core::grammar::{Alternative, RuleId};
use ll1_core::syntax;

/// A line break that is still to be indented. Breaks in typed text, which may be inside a Rust
/// string, must not be. No grammar holds this character.
const BREAK: char = '\0';
/// Longer alternatives get a line each.
const WIDTH: usize = 72;
const MOST_INDENT: usize = 24;

/// An alternative with its action, its name and its `%error`, but not its guard.
pub(super) fn extent(alternative: &Alternative) -> Span {
    let action = alternative.action.iter().map(|action| action.span.end);
    let ends = action.chain(alternative.name.iter().map(|name| name.span.end));
    let ends = ends.chain(alternative.error.iter().map(|(_, span)| span.end));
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
    /// Those of the file that is being rewritten, in order.
    comments: Vec<Span>,
    alternative_ends: BTreeSet<usize>,
}

impl<'l> Layout<'l> {
    pub fn new(version: &'l Version) -> Self {
        let grammar = &version.grammar;
        let tree = syntax::parse(&version.source, &mut Diagnostics::default());
        Self {
            version,
            comments: tree.comments().map(|comment| comment.span).collect(),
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
        let later = &self.comments[self.comments.partition_point(|it| it.start < within.start)..];
        later.iter().copied().take_while(|comment| comment.end <= within.end).collect()
    }
}

fn is_doc(comment: &str) -> bool {
    comment.starts_with("///") && !comment.starts_with("////")
}
