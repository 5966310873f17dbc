//! Turns comments, and code that cannot be converted, into `//` lines beside their rules.

use std::collections::VecDeque;

use ll1_core::base::source::Source;

use super::inner_comments::{InnerComment, InnerComments};
use super::reader::{self, TokenKind};
use super::report::Reports;
use super::tree::{Alternative, Foreign, Place, Rule};

/// The comment lines of a rule. An empty string is a blank line.
#[derive(Default)]
pub(super) struct Comments {
    pub before: Vec<String>,
    pub alternatives: Vec<AlternativeComments>,
    /// On the line of the `;`.
    pub after: Vec<String>,
}

pub(super) struct AlternativeComments {
    pub above: Vec<String>,
    /// Only in a parser rule.
    pub inner: InnerComments,
    pub after: Vec<String>,
}

/// A comment, or else foreign code and what it is.
struct Remark {
    span: Place,
    foreign: Option<&'static str>,
}

/// The remarks of a file that no rule has taken yet, in the order of the text.
pub(super) struct Remarks<'r> {
    source: &'r Source,
    pending: VecDeque<Remark>,
    /// The kind and the end of each token that a comment can be anchored at.
    anchors: Vec<(TokenKind, usize)>,
}

impl<'r> Remarks<'r> {
    /// The `lists` of names become comments.
    pub fn new(
        source: &'r Source,
        lists: impl Iterator<Item = Place>,
        foreign: Vec<Foreign>,
    ) -> Self {
        let comments = reader::tokens(source.text()).filter(|it| it.kind == TokenKind::Comment);
        let comments = comments.map(|it| it.span.range()).chain(lists);
        let comments = comments.map(|span| Remark { span, foreign: None });
        let foreign =
            foreign.into_iter().map(|it| Remark { span: it.span, foreign: Some(it.what) });
        let mut all: Vec<Remark> = comments.chain(foreign).collect();
        all.sort_by_key(|remark| (remark.span.start, std::cmp::Reverse(remark.span.end)));
        all.dedup_by(|inner, outer| inner.span.end <= outer.span.end);
        let anchors = reader::tokens(source.text()).filter(|it| {
            use TokenKind::{Literal, RParen, RuleName, TokenName};
            matches!(it.kind, Literal | RParen | RuleName | TokenName)
        });
        let anchors = anchors.map(|it| (it.kind, it.span.range().end)).collect();
        Self { source, pending: all.into(), anchors }
    }

    pub fn of_rule(&mut self, rule: &Rule, span: &Place, reports: &mut Reports) -> Comments {
        let text = self.source.text();
        let last = self.pending.iter().take_while(|it| it.span.start < span.start).last();
        let docs = last.map(|it| it.span.clone()).filter(|it| {
            text[it.clone()].starts_with("/**") && text[it.end..span.start].trim().is_empty()
        });
        let mut before =
            self.lines_before(docs.as_ref().map_or(span.start, |it| it.start), reports);
        if self.follows_blank_line(docs.as_ref().map_or(span.start, |it| it.start)) {
            before.push(String::new());
        }
        let docs = self.lines_before(span.start, reports).into_iter().filter(|it| !it.is_empty());
        // Rustdoc would take indented lines for code, and run them as tests.
        let docs: Vec<String> =
            docs.map(|it| format!("/// {}", it[2..].trim()).trim_end().into()).collect();
        let mut comments = Comments::default();
        for (index, alternative) in rule.alternatives.iter().enumerate() {
            let mut above = self.lines_before(alternative.span.start, reports);
            above.retain(|line| !line.is_empty());
            if index == 0 {
                before.append(&mut above);
            }
            let inner = match rule.name.is_token() {
                true => InnerComments::default(),
                false => self.inside(alternative, reports),
            };
            let next = rule.alternatives.get(index + 1).map_or(span.end, |next| next.span.start);
            let end = self.line_end(alternative.span.end).min(next);
            let mut after = self.lines_before(end, reports);
            after.retain(|line| !line.is_empty());
            comments.alternatives.push(AlternativeComments { above, inner, after });
        }
        let rest_of_line = text[span.end..self.line_end(span.end)].trim_start();
        let end = if rest_of_line.starts_with('/') { self.line_end(span.end) } else { span.end };
        comments.after = self.lines_before(end, reports);
        comments.after.retain(|line| !line.is_empty());
        before.extend(docs);
        Comments { before, ..comments }
    }

    /// Takes the remarks that stand before the last element of an alternative.
    fn inside(&mut self, alternative: &Alternative, reports: &mut Reports) -> InnerComments {
        let end = alternative.label.as_ref().map_or(alternative.span.end, |it| it.span.start);
        let up_to = |offset| self.anchors.partition_point(|&(_, end)| end <= offset);
        let first = up_to(alternative.span.start);
        let tokens = self.anchors[first..up_to(end).max(first)].to_vec();
        let mut pending = VecDeque::new();
        while let Some(start) = self.pending.front().map(|next| next.span.start)
            && tokens.last().is_some_and(|&(_, last)| start < last)
        {
            let before = tokens.partition_point(|&(_, end)| end <= start);
            let anchor = before.checked_sub(1).map_or(0, |last| tokens[last].1);
            let starts_line = self.space_before(start).contains(['\n', '\r']);
            let mut lines = self.lines_before(start + 1, reports);
            lines.retain(|line| !line.is_empty());
            pending.push_back(InnerComment { anchor, starts_line, lines });
        }
        InnerComments { tokens: tokens.into(), pending, cursor: 0 }
    }

    /// Takes the remarks that start before `end`, and reports the foreign code among them.
    pub fn lines_before(&mut self, end: usize, reports: &mut Reports) -> Vec<String> {
        let mut lines = Vec::new();
        while self.pending.front().is_some_and(|next| next.span.start < end)
            && let Some(Remark { span, foreign }) = self.pending.pop_front()
        {
            if self.follows_blank_line(span.start) {
                lines.push(String::new());
            }
            let typed = &self.source.text()[span.clone()];
            let Some(what) = foreign else {
                lines.extend(comment_lines(typed));
                continue;
            };
            let note = match what {
                "predicate" => {
                    "it is kept as a comment, and the grammar behaves as if it always held"
                }
                _ => "it is kept as a comment",
            };
            reports.warn(self.source, &span, format!("this {what} is not converted"), note);
            lines.extend(split_lines(&format!("Not converted: {typed}")).map(as_comment));
        }
        lines
    }

    fn follows_blank_line(&self, offset: usize) -> bool {
        self.space_before(offset).matches('\n').count() > 1
    }

    fn space_before(&self, offset: usize) -> &str {
        let before = &self.source.text()[..offset];
        &before[before.trim_end().len()..]
    }

    fn line_end(&self, offset: usize) -> usize {
        let text = self.source.text();
        text[offset..].find(['\n', '\r']).map_or(text.len(), |length| offset + length)
    }
}

fn split_lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().flat_map(|line| line.split('\r'))
}

fn as_comment(line: &str) -> String {
    format!("// {line}").trim_end().to_owned()
}

fn comment_lines(comment: &str) -> Vec<String> {
    if let Some(line) = comment.strip_prefix("//") {
        // In ll1, a third slash would make it documentation.
        return vec![if line.starts_with('/') {
            as_comment(line)
        } else {
            comment.trim_end().into()
        }];
    }
    if !comment.starts_with("/*") {
        return split_lines(comment).map(as_comment).collect();
    }
    let inside = comment[2..comment.len() - 2].trim_matches('*').trim();
    let unframed = |line: &str| {
        let line = line.trim_start().strip_prefix('*').unwrap_or(line);
        as_comment(line.strip_prefix(' ').unwrap_or(line))
    };
    split_lines(inside).map(unframed).collect()
}
