//! Where one item of a `.ll1` file ends and the next starts, even if the first is broken.

use super::cst::{NodeKind, TokenKind};
use super::name::{is_name_part, name_length};
use super::rust_tokens::{Kind, tokens};
use super::scanner::{Read, Scanner, syntax};
use crate::base::source::Span;

pub const DIRECTIVES: &[&str] = &[
    "token",
    "skip",
    "fragment",
    "mode",
    "start",
    "rust",
    "state",
    "derive",
    "lookahead",
    "ignore_case",
    "external",
    "tree",
    "soft",
    "contextual",
    "indentation",
    "owned",
    "flatten",
    "box",
    "drop",
    "import",
    "library",
];

/// What other notations write where ours has `=`.
pub(super) const FOREIGN_DEFINERS: [&str; 5] = ["::=", ":=", "<-", "→", ":"];

/// Ends an item. A `;` that is merely missing is reported, and the item is kept.
pub(super) fn semicolon(s: &mut Scanner) -> Read<()> {
    if s.eat(";") {
        return Ok(());
    }
    if !at_next_item(s) && !s.at("}") && !s.gap().ends_with('\n') {
        return s.expected("`;`");
    }
    let diagnostic = syntax(Span::at(s.last_end), "a `;` is missing here").fix_with(";");
    s.diagnostics.push(diagnostic.help("every rule and directive ends with one: `a = b c;`"));
    Ok(())
}

pub(super) fn at_next_item(s: &Scanner) -> bool {
    s.at_end()
        || s.peek_directive().is_some_and(|word| DIRECTIVES.contains(&word))
        || starts_rule(s.rest())
        || s.gap().ends_with('\n') && starts_described_rule(s.rest())
}

/// Reads one item, and says whether it is whole. If not, the text up to the next item stays unread.
pub(super) fn item_or_skip(
    s: &mut Scanner,
    kind: NodeKind,
    item: impl FnOnce(&mut Scanner) -> Read<()>,
) -> bool {
    let (mark, start) = (s.mark(), s.offset);
    let is_whole = item(s).is_ok();
    if !is_whole {
        let end = next_item(s.text, s.offset, start);
        s.take(TokenKind::Unread, end - s.offset);
    }
    s.close_item(mark, kind, !is_whole);
    is_whole
}

/// The start of the first line from `from` on that looks like the start of an item.
fn next_item(text: &str, from: usize, failed_item: usize) -> usize {
    let mut offset = text[..from].rfind('\n').map_or(0, |newline| newline + 1);
    for line in text[offset..].split_inclusive('\n') {
        let word = offset + line.len() - line.trim_start().len();
        let is_directive = |name: &&str| line.trim_start().starts_with(&format!("%{name}"));
        let rest = &text[word..];
        let is_rule =
            || starts_rule(rest) || starts_described_rule(rest) || may_start_foreign_rule(rest);
        let is_other_item =
            ["#[", "#![", "%prefer", "%include"].iter().any(|it| rest.starts_with(it));
        if word >= from
            && word > failed_item
            && (DIRECTIVES.iter().any(is_directive)
                || word == offset && (is_rule() || is_other_item))
        {
            return offset.max(from.min(word));
        }
        offset += line.len();
    }
    text.len()
}

/// Whether `text` starts with `name =`, `name ->`, `name<…> =` or `name[…] =`, which no element does.
pub(super) fn starts_rule(text: &str) -> bool {
    let length = name_length(text);
    let mut rest = after_template_parameters(&text[length..]).trim_start();
    if rest.starts_with('[') {
        // Few parameter lists are longer, and then only a missing `;` goes unrecognised.
        const SEARCHED: usize = 100;
        let mut open = 0;
        let closer = tokens(rest).take(SEARCHED).find(|token| {
            open += i32::from(token.kind == Kind::Open) - i32::from(token.kind == Kind::Close);
            open == 0
        });
        rest = closer.map_or("", |closer| rest[closer.end()..].trim_start());
    }
    let defines = ["=", "|=", "->", "::=", "→"].iter().any(|definer| rest.starts_with(definer));
    length > 0 && defines && !rest.trim_start_matches('|').starts_with("=>")
}

/// `text` without the `<a, b>` that it may start with.
fn after_template_parameters(text: &str) -> &str {
    let is_inside = |c: char| is_name_part(c) || matches!(c, ',' | ' ');
    let after =
        text.strip_prefix('<').and_then(|it| it.trim_start_matches(is_inside).strip_prefix('>'));
    after.unwrap_or(text)
}

/// Whether `text` starts with `name "description" =`, or with `->` in place of the `=`.
fn starts_described_rule(text: &str) -> bool {
    let (name, rest) = text.split_at(name_length(text));
    let description = after_template_parameters(rest)
        .trim_start()
        .strip_prefix('"')
        .and_then(|it| it.split_once(['"', '\n']));
    let after = description.map_or("", |(_, after)| after.trim_start());
    !name.is_empty()
        && (after.starts_with("->") || after.starts_with('=') && !after.starts_with("=>"))
}

/// Whether `text` starts a rule of another notation, or else an element with a label.
fn may_start_foreign_rule(text: &str) -> bool {
    let (name, rest) = text.split_at(name_length(text));
    !name.is_empty()
        && FOREIGN_DEFINERS.iter().any(|definer| rest.trim_start().starts_with(definer))
}
