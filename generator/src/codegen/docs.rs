//! The lines of doc comments. What comes from a grammar stays text: no doctest, link or HTML tag.

use ll1_core::analysis::{Analysis, TokenSet};
use ll1_core::base::order::OrderBy;
use ll1_core::grammar::{AlternativeId, Grammar, RuleId};

/// A longer set is cut short, so that the output stays linear in the grammar.
const MOST_TOKENS: usize = 24;
/// The column of `PREDICT` does not move further right than this for a long alternative.
const WIDEST: usize = 48;

/// A grammar's `///` lines, such that rustdoc and clippy have nothing to say.
pub(super) fn sanitised(docs: &[String]) -> Vec<String> {
    let mut lines = Vec::new();
    let (mut fence, mut item_indent) = (None::<String>, 0);
    for line in docs {
        let line = visible(line.trim_end());
        let text = line.trim_start();
        let marks = text.chars().take_while(|&c| text.starts_with(c) && matches!(c, '`' | '~'));
        let marks: String = marks.collect();
        if let Some(opener) = &fence {
            let closes = marks.starts_with(opener) && marks == text;
            lines.push(if closes {
                marks
            } else {
                line.strip_prefix(' ').unwrap_or(&line).to_owned()
            });
            fence = fence.filter(|_| !closes);
        } else if marks.len() >= 3 {
            lines.push([&marks, "text"].concat());
            (fence, item_indent) = (Some(marks), 0);
        } else if let Some((marker, rest)) = list_item(text) {
            // Without a blank line, only a list that starts at 1 may follow a paragraph.
            if item_indent == 0 && lines.last().is_some_and(|last: &String| !last.is_empty()) {
                lines.push(String::new());
            }
            item_indent = marker.len() + 1;
            lines.push([marker, " ", &prose(rest)].concat());
        } else {
            item_indent = if text.is_empty() { 0 } else { item_indent };
            lines.push(" ".repeat(item_indent) + &prose(text));
        }
    }
    lines.extend(fence);
    while lines.pop_if(|last| last.is_empty()).is_some() {}
    lines
}

fn list_item(text: &str) -> Option<(&str, &str)> {
    let (marker, rest) = text.split_once(' ')?;
    let number = marker.strip_suffix(['.', ')']).filter(|number| number.len() < 4);
    let is_number =
        number.is_some_and(|it| !it.is_empty() && it.bytes().all(|b| b.is_ascii_digit()));
    (matches!(marker, "-" | "*" | "+") || is_number).then(|| (marker, rest.trim_start()))
}

/// Escapes what would start a block, a link or a tag, except inside backticks.
fn prose(text: &str) -> String {
    let mut result = String::new();
    let is_paired = text.matches('`').count().is_multiple_of(2) && !text.contains("``");
    let padded = [text, " "].concat();
    let block_mark = match list_item(&padded) {
        Some((marker, _)) => Some(marker.len() - 1),
        None => text.starts_with(['>', '~']).then_some(0),
    };
    let mut in_code = false;
    for (index, character) in text.char_indices() {
        let is_special = matches!(character, '[' | ']' | '<' | '\\' | '`')
            || text[index..].starts_with("://")
            || block_mark == Some(index);
        if character == '`' && is_paired {
            in_code = !in_code;
        } else if is_special && !in_code {
            result.push('\\');
        }
        result.push(character);
    }
    result
}

/// rustc refuses some invisible characters in a comment, and clippy others.
pub(super) fn visible(text: &str) -> String {
    let shown = |character: char| match character {
        '\t' => "    ".to_owned(),
        ' '..='~' => character.to_string(),
        _ if character.is_alphanumeric() => character.to_string(),
        _ => character.escape_debug().to_string(),
    };
    text.chars().map(shown).collect()
}

/// `text` as inline code.
pub(super) fn code(text: &str) -> String {
    let longest = text.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    let (ticks, pad) = ("`".repeat(longest + 1), if longest > 0 { " " } else { "" });
    [&ticks, pad, &visible(text), pad, &ticks].concat()
}

/// For the type of a rule or of a group in it. `alternatives` has the one alternative of a struct.
pub(super) fn of_type(
    grammar: &Grammar,
    rule: RuleId,
    is_group: bool,
    alternatives: &[AlternativeId],
) -> Vec<String> {
    let rule = &grammar.rules[rule];
    let mut lines =
        with_alternatives(grammar, if is_group { &[] } else { &rule.docs }, alternatives);
    if lines.is_empty() {
        let what = if is_group { "A group in the rule " } else { "The rule " };
        lines.push([what, &code(&rule.name.text), "."].concat());
    }
    lines
}

pub(super) fn of_variant(grammar: &Grammar, alternatives: &[AlternativeId]) -> Vec<String> {
    with_alternatives(grammar, &[], alternatives)
}

/// A comment, those of the alternatives, and then the alternatives as inline code.
fn with_alternatives(grammar: &Grammar, own: &[String], all: &[AlternativeId]) -> Vec<String> {
    let comments = own.iter().chain(grammar.each(all).flat_map(|alternative| &alternative.docs));
    let mut lines = sanitised(&comments.cloned().collect::<Vec<_>>());
    for alternative in grammar.each(all) {
        lines.extend((!lines.is_empty()).then(String::new));
        lines.push(code(&grammar.alternative_text(alternative)));
    }
    lines
}

/// The rule's own comment, then its productions with their PREDICT sets.
pub(super) fn of_function(grammar: &Grammar, analysis: &Analysis, id: RuleId) -> Vec<String> {
    let (rule, bnf) = (&grammar.rules[id], &analysis.bnf);
    let choices = bnf.loops[id].map_or(vec![id.into()], |it| vec![it.operand, it.operators]);
    let productions = choices.into_iter().flat_map(|choice| bnf.productions_of(choice));
    let mut productions: Vec<_> =
        productions.filter_map(|(id, production)| Some((production.alternative?, id))).collect();
    productions.order_by(|&(alternative, _)| grammar.alternatives[alternative].span.start);
    let name = visible(&rule.name.text);
    let mut level = None;
    let rows = productions.iter().map(|&(alternative, production)| {
        let alternative = &grammar.alternatives[alternative];
        let before = level.replace(alternative.level);
        let (head, sign) = match before {
            None => (name.as_str(), '='),
            Some(_) if before == level => ("", '|'),
            Some(_) => ("", '>'),
        };
        let directive = rule.levels[alternative.level].directive().filter(|_| before != level);
        let associativity = directive.map_or(String::new(), |directive| format!("{directive} "));
        let (text, width) = (grammar.alternative_text(alternative), name.chars().count());
        let after =
            if bnf.productions[production].operator.is_some() { " after the operand" } else { "" };
        let predict =
            set_text(grammar, &bnf.without_soft_keywords(&analysis.sets.predict[production]));
        (format!("{head:width$} {sign} {associativity}{text}"), format!("PREDICT {predict}{after}"))
    });
    let rows: Vec<(String, String)> = rows.collect();
    let widths = rows.iter().map(|(text, _)| text.chars().count());
    let width = widths.filter(|&width| width <= WIDEST).max().unwrap_or(0);
    let mut lines = sanitised(&rule.docs);
    lines.extend((!lines.is_empty()).then(String::new));
    lines.push("```text".to_owned());
    lines
        .extend(rows.iter().map(|(text, predict)| visible(&format!("{text:width$}    {predict}"))));
    lines.push("```".to_owned());
    lines
}

fn set_text(grammar: &Grammar, set: &TokenSet) -> String {
    let mut texts: Vec<_> = set.iter().take(MOST_TOKENS).map(|id| grammar.token_text(id)).collect();
    if set.len() > MOST_TOKENS {
        texts.push(format!("… {} in all", set.len()));
    }
    format!("{{ {} }}", texts.join(", "))
}
