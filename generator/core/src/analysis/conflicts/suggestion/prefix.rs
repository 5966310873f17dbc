//! Takes a common prefix out of the conflicting alternatives: `a b | a c` becomes `a ( b | c )`.

use super::Suggestion;
use crate::analysis::Facts;
use crate::analysis::bnf::Kind;
use crate::analysis::conflicts::conflict::Conflict;
use crate::analysis::conflicts::written::{extent, quote, separator_before, with_label};
use crate::analysis::token_set::TokenSet;
use crate::base::diagnostic::TextEdit;
use crate::base::source::{Source, Span};
use crate::grammar::{Alternative, Element, ElementKind};

/// An alternative, cut after the common prefix.
struct Parts<'p> {
    whole: &'p Alternative,
    prefix: Span,
    /// The elements after it.
    rest: Option<Span>,
}

/// Also says whether one token then tells the rest apart. `is_planned` if `ll1 fix` would do it,
/// which shows that no code depends on the shape of the alternatives.
pub(super) fn factor(conflict: &Conflict, is_planned: bool) -> Option<(Suggestion, bool)> {
    if let Some(suggestion) = duplicate(conflict) {
        return Some((suggestion, true));
    }
    let Facts { bnf, sets, shortest, grammar, source, .. } = conflict.facts;
    let (alternatives, texts) = alternatives(conflict)?;
    let is_shared = |&at: &usize| texts.iter().all(|text| text.get(at) == texts[0].get(at));
    let shared = (0..texts[0].len()).take_while(is_shared).count();
    // A left operand is no item of its production.
    let left = usize::from(bnf.nonterminals[conflict.owner()].kind == Kind::Operators);
    if shared <= left {
        return None;
    }
    let parts: Vec<Parts> = alternatives.iter().map(|it| cut(it, shared)).collect::<Option<_>>()?;
    let predicts = conflict.conflicting.iter().zip(&parts).map(|(&id, parts)| {
        let items = &bnf.productions[id].items;
        let done =
            items.iter().take_while(|it| it.element.is_some() && it.span.end <= parts.prefix.end);
        sets.first_before(&items[done.count()..], &sets.follow[conflict.owner()], shortest)
    });
    let settles = TokenSet::shared(&predicts.collect::<Vec<_>>()).is_empty();
    let is_alike = parts.iter().all(|it| same_text(source, it.prefix, parts[0].prefix));
    let suggestion = if source.is_bnf() {
        let prefix = grammar.sequence_text(alternatives[0].symbols().take(shared));
        Suggestion::new(format!(
            "factor out the common prefix `{prefix}`, with a new rule for what comes after it"
        ))
    } else {
        let rests = parts.iter().map(|it| it.rest.map_or(String::new(), |it| quote(source, it)));
        let text = format!("{} {}", quote(source, parts[0].prefix), group(rests.collect()));
        let edits = edits(conflict.facts, &parts).filter(|_| settles && is_planned && is_alike);
        Suggestion::new(format!("factor out the common prefix: `{text}`"))
            .fix("factor out the common prefix", edits)
            .and((!is_alike).then(|| "the prefix then has one set of labels for all".to_owned()))
    };
    let more = (!settles).then(|| "the choice after it needs a fix of its own".to_owned());
    Some((suggestion.and(more), settles))
}

pub(super) fn duplicate(conflict: &Conflict) -> Option<Suggestion> {
    let source = conflict.facts.source;
    let (alternatives, texts) = alternatives(conflict)?;
    let twin = alternatives[1 + texts[1..].iter().position(|text| *text == texts[0])?];
    // Where they differ in labels or code, only their author knows which is meant.
    let productions = conflict.facts.bnf.productions_of(conflict.owner());
    let all = productions.filter_map(|(id, _)| conflict.facts.alternative(id));
    let copies = all.filter(|it| same_text(source, extent(it), extent(twin))).count();
    let is_copy =
        texts.len() == 2 && copies == 2 && same_text(source, extent(alternatives[0]), extent(twin));
    let edits = removal(source, twin).filter(|_| is_copy).map(|edit| vec![edit]);
    let suggestion = Suggestion::new("these alternatives match the same input: remove one");
    Some(suggestion.fix("remove the second alternative", edits))
}

/// The conflicting alternatives, and the text of each of their elements but the blocks.
fn alternatives<'c>(conflict: &Conflict<'c>) -> Option<(Vec<&'c Alternative>, Vec<Vec<String>>)> {
    let facts = conflict.facts;
    let alternatives = conflict.conflicting.iter().map(|&id| facts.alternative(id));
    let alternatives: Vec<_> = alternatives.collect::<Option<_>>()?;
    let texts = |it: &&Alternative| matching(it).map(|it| facts.grammar.element_text(it)).collect();
    let texts = alternatives.iter().map(texts).collect();
    conflict.alike.is_empty().then_some((alternatives, texts))
}

fn matching(alternative: &Alternative) -> impl Iterator<Item = &Element> {
    alternative.elements.iter().filter(|element| !matches!(element.kind, ElementKind::Block(_)))
}

fn cut(whole: &Alternative, shared: usize) -> Option<Parts<'_>> {
    let prefix = whole.span.to(matching(whole).nth(shared - 1)?.span);
    let next = whole.elements.iter().find(|element| element.span.start >= prefix.end);
    Some(Parts { whole, prefix, rest: next.map(|next| with_label(next).to(whole.span)) })
}

fn same_text(source: &Source, one: Span, other: Span) -> bool {
    source.slice(one).split_whitespace().eq(source.slice(other).split_whitespace())
}

/// `( a | b )`, or `( a | b )?` if one of the texts is empty.
fn group(mut texts: Vec<String>) -> String {
    let count = texts.len();
    texts.retain(|text| !text.is_empty());
    format!("( {} ){}", texts.join(" | "), if texts.len() < count { "?" } else { "" })
}

/// Each action and each `@Name` moves into the group, with the rest of its alternative.
fn edits(facts: Facts, parts: &[Parts]) -> Option<Vec<TextEdit>> {
    let source = facts.source;
    let first = parts.iter().min_by_key(|it| it.prefix.start)?;
    let rest = |it: &Parts| source.slice(Span::new(it.prefix.end, extent(it.whole).end));
    if parts.iter().any(|it| !it.whole.docs.is_empty() || it.whole.error.is_some()) {
        return None;
    }
    let group = group(parts.iter().map(|it| rest(it).trim().to_owned()).collect());
    let text = if parts.iter().any(|it| it.whole.action.is_some()) {
        let mut names = (0..).map(|count| format!("value{}", "_".repeat(count)));
        let name = names.find(|name| !source.slice(first.prefix).contains(name.as_str()))?;
        format!(" {name}:{group} => {{ {name} }}")
    } else {
        format!(" {group}")
    };
    let merged = TextEdit::replace(Span::new(first.prefix.end, extent(first.whole).end), text);
    let others = parts.iter().filter(|it| it.prefix != first.prefix);
    others.map(|it| removal(source, it.whole)).chain([Some(merged)]).collect()
}

/// Deletes an alternative that is not the first of its level, with the `|` before it.
fn removal(source: &Source, alternative: &Alternative) -> Option<TextEdit> {
    let bar = separator_before(source, alternative).filter(|&it| source.slice(it) == "|")?;
    let before = source.text()[..bar.start].trim_end();
    let ends_in_comment = before.rsplit('\n').next().is_some_and(|line| line.contains("//"));
    let start = if ends_in_comment { bar.start } else { before.len() };
    let edit = TextEdit::delete(Span::new(start, extent(alternative).end));
    alternative.docs.is_empty().then_some(edit)
}
