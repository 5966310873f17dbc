//! Separates rules that share a line: `S -> a A; A -> b`.
//!
//! An arrow in a body can also be a terminal, as in `type -> base -> type`.

use super::heads::{self, Head};
use super::mentions::Mentions;
use super::symbols::{self, Role};
use super::words::{is_name_char, is_prime, is_short_name};
use super::{Part, Reader, Statement};
use crate::base::diagnostic::{Code, Diag};
use crate::base::source::Span;

pub(super) fn separate(reader: &mut Reader, statements: Vec<Statement>) -> Vec<Statement> {
    let mut mentions = Mentions::default();
    for Statement { head, parts } in &statements {
        parts.iter().for_each(|it| mentions.add(reader.slice(it.span), reader.slice(head.arrow)));
    }
    let mut separated = Vec::new();
    let mut new_heads = Vec::new();
    for Statement { head, parts } in statements {
        let mut current = Statement { head, parts: Vec::new() };
        for mut part in parts {
            for arrow in arrows(reader, part.span, reader.slice(current.head.arrow)) {
                let Some((end, head)) = second_rule(reader, &current.head, part, arrow, &mentions)
                else {
                    continue;
                };
                current.parts.push(Part { span: Span::new(part.span.start, end), ..part });
                part =
                    Part { span: Span::new(arrow.end, part.span.end), starts_alternative: false };
                new_heads.push(head.name.clone());
                separated.push(std::mem::replace(&mut current, Statement { head, parts: vec![] }));
            }
            current.parts.push(part);
        }
        separated.push(current);
    }
    if let Some(first) = new_heads.first() {
        let message = format!("`{}` starts another rule in the same line", first.text);
        let help = "if the arrow after it is a terminal, write the arrow in quotes";
        reader.report(Diag::new(Code::Reading, first.span, message).help(help));
        reader.is_plain = false;
    }
    reader.nonterminals.extend(new_heads.into_iter().map(|name| name.text));
    separated
}

/// Where `arrow` stands in a body, outside quotes.
fn arrows(reader: &Reader, body: Span, arrow: &str) -> Vec<Span> {
    let mut found = Vec::new();
    for word in symbols::scan(reader, body, false).iter().filter(|it| it.role == Role::Bare) {
        let starts = reader.slice(word.span).match_indices(arrow).map(|it| word.span.start + it.0);
        found.extend(starts.map(|start| Span::new(start, start + arrow.len())));
    }
    found
}

/// If `arrow` is that of a new rule: where the rule before it ends, and the new head.
fn second_rule(
    reader: &mut Reader,
    first: &Head,
    part: Part,
    arrow: Span,
    mentions: &Mentions,
) -> Option<(usize, Head)> {
    let start = part.span.start;
    let through_name = reader.text[start..arrow.start].trim_end();
    let before_name = match through_name.ends_with('>') {
        true => &through_name[..through_name.rfind('<')?],
        false => through_name.trim_end_matches(|c| is_name_char(c) || is_prime(c)),
    };
    let name = heads::name(reader, Span::new(start + before_name.len(), arrow.start))?;
    let before = before_name.trim_end();
    let gap = &before_name[before.len()..];
    let gap_after = arrow.start - name.span.end;
    let has_wide_gap = gap.len() > gap_after.max(1) || gap == "\t" && gap_after < 2;
    let separator = before.chars().last().filter(|c| matches!(c, ';' | ',' | '.'));
    let body = before.strip_suffix([';', ',', '.']).unwrap_or(before);
    let is_first = body.trim_end().is_empty() || body.trim_end().ends_with('|');

    let is_defined = reader.nonterminals.contains(&name.text);
    let is_used = mentions.has(&name.text);
    let is_styled = is_styled_like(&name.text, &first.name.text);
    let ends_alike =
        separator.is_some_and(|mark| reader.slice(part.span).trim_end().ends_with(mark));
    let is_attached = separator.is_some() && !body.ends_with(char::is_whitespace);
    let is_certain = if is_first || gap.is_empty() && separator.is_none() {
        false
    } else if heads::is_weak(reader.slice(arrow)) {
        ends_alike && separator != Some(',') && (is_defined || is_used)
    } else if is_defined {
        has_wide_gap || is_attached || ends_alike
    } else if is_used {
        is_styled || has_wide_gap || separator == Some(';') || is_attached
    } else {
        is_styled && (has_wide_gap || separator.is_some())
    };
    if is_certain {
        // A mark that also ends the line is left for the pass that removes terminators.
        let kept = if ends_alike { before } else { body };
        return Some((start + kept.len(), Head { name, arrow }));
    }
    let is_doubtful =
        if is_first { is_styled && !is_defined } else { is_defined || is_used || is_styled };
    if is_doubtful && !heads::is_weak(reader.slice(arrow)) {
        let typed = reader.slice(arrow);
        let message =
            format!("`{typed}` is read as a terminal, but may start a rule for `{}`", name.text);
        reader.ambiguous(arrow, message, typed, "start each rule on a line of its own");
    }
    None
}

/// Whether `name` is written in a way that marks nonterminals, as `head` is.
fn is_styled_like(name: &str, head: &str) -> bool {
    let style = |name: &str| {
        let is_capitalised = name.starts_with(char::is_uppercase);
        let is_token_name = !is_short_name(name) && !name.contains(char::is_lowercase);
        (name.starts_with('<'), is_capitalised, is_capitalised && is_token_name)
    };
    style(name) == style(head) && style(name) != (false, false, false)
}
