//! The suggestions that pick one side of a choice: `%prefer`, and a syntactic guard.

use super::Suggestion;
use crate::analysis::Facts;
use crate::analysis::bnf::{Item, Kind, ProductionId, Symbol};
use crate::analysis::conflicts::conflict::Conflict;
use crate::analysis::conflicts::offer::needs_ll1_file;
use crate::analysis::conflicts::overlap::Overlap;
use crate::analysis::conflicts::preference;
use crate::analysis::conflicts::written::{one_line, with_label};
use crate::base::diagnostic::TextEdit;
use crate::base::order::OrderBy;
use crate::base::source::Span;
use crate::grammar::{ElementKind, TokenId};

const TOO_FAR: &str = "a few more tokens of lookahead would not settle it: ";

/// For a choice that no fixed lookahead settles. `offers_auto` if a suggestion comes before these.
pub(super) fn pick_a_side(conflict: &Conflict, offers_auto: bool) -> Vec<Suggestion> {
    let (facts, first, second) = (conflict.facts, conflict.conflicting[0], conflict.conflicting[1]);
    let overlap = |winner, loser| match &conflict.witness {
        Some(witness) => Overlap::new(facts, witness, winner, loser),
        None => Overlap::default(),
    };
    let too_far = if offers_auto { "" } else { TOO_FAR };
    let ahead = overlap(first, second);
    let guard_first = guard(conflict, first, second, &ahead);
    if conflict.empty.is_none() {
        let rewrite = Suggestion::new(match &conflict.ambiguity {
            Some(it) => {
                format!(
                    "`{}` can be read both ways: change one of them so that it cannot",
                    it.text()
                )
            }
            None => format!("{too_far}move what they share into one place, before the choice"),
        });
        let guard = guard_first.or_else(|| guard(conflict, second, first, &overlap(second, first)));
        return [rewrite].into_iter().chain(guard).collect();
    }
    let marker = Suggestion::new(format!("{too_far}mark where this ends with a token of its own"));
    let winners: Vec<_> = conflict.with_alike().map(|it| it.conflicting[0]).collect();
    let prefer = (!preference::would_block(facts, &winners)).then(|| prefer(conflict));
    let input = |tokens: Vec<TokenId>| Some(conflict.witness.as_ref()?.input(facts, &tokens));
    match (prefer, ahead.lost_to_preference.and_then(input)) {
        (Some(prefer), None) if nearest(conflict).is_some() => vec![prefer],
        (Some(prefer), None) => vec![prefer.and(lost_reading(conflict, second))],
        (prefer, lost) => {
            let lost = lost.map(|lost| format!("`{lost}` is then an error"));
            let costly = prefer.filter(|_| lost.is_some()).map(|prefer| prefer.and(lost));
            [guard_first.unwrap_or(marker)].into_iter().chain(costly).collect()
        }
    }
}

/// Under `%lookahead auto`, where `%prefer` loses no text.
pub(super) fn break_tie(conflict: &Conflict) -> Vec<Suggestion> {
    let facts = conflict.facts;
    if conflict.empty.is_some() && !facts.sets.nullable[conflict.conflicting[0]] {
        return vec![prefer(conflict)];
    }
    let sides = conflict.conflicting.iter().zip(["first", "second"]);
    let written = sides.filter(|&(&id, _)| {
        facts.alternative(id).is_some() || !facts.bnf.productions[id].items.is_empty()
    });
    let take = |(&id, side)| {
        let (text, edits) = guarded(facts, id, "%prefer");
        Suggestion::new(format!("to take the {side} tree, write `{text}`"))
            .fix(format!("write `{text}`"), Some(edits))
    };
    written.map(take).collect()
}

/// What picking the other side does to a text with two trees.
fn lost_reading(conflict: &Conflict, loser: ProductionId) -> Option<String> {
    let (facts, text) = (conflict.facts, conflict.ambiguity.as_ref()?.text());
    let token = facts.grammar.token_text(conflict.token());
    let reading = match facts.bnf.nonterminals[conflict.owner()].kind {
        _ if conflict.empty != Some(loser) => format!("as `{}`", facts.written(loser)),
        Kind::Optional => format!("that leaves the option out before {token}"),
        _ => format!("in which {} ends before {token}", conflict.subject()),
    };
    Some(format!("`{text}` then loses its reading {reading}"))
}

fn prefer(conflict: &Conflict) -> Suggestion {
    let facts = conflict.facts;
    let token = facts.grammar.token_text(conflict.token());
    let (text, _) = guarded(facts, conflict.conflicting[0], "%prefer");
    let all = conflict.with_alike().flat_map(|it| guarded(facts, it.conflicting[0], "%prefer").1);
    let mut edits: Vec<_> = all.collect();
    edits.order_by(|edit| edit.span);
    edits.dedup_by(|one, other| one.span == other.span && one.text == other.text);
    let in_ll1 = needs_ll1_file(facts.source);
    let (help, title) = match nearest(conflict) {
        _ if !conflict.alike.is_empty() => (
            format!("to go on whenever it can, write `{text}`, and the same for the others"),
            "write `%prefer` before each of them".to_owned(),
        ),
        Some(opener) => (
            format!("to give {token} to the nearest {opener}, write `{text}`"),
            format!("write `{text}`"),
        ),
        None => {
            (format!("to go on whenever {token} comes, write `{text}`"), format!("write `{text}`"))
        }
    };
    Suggestion::new(format!("{in_ll1}{help}")).fix(title, Some(edits))
}

/// The `"if"` of a dangling `"else"`: the token follows as the same construct stands around this one.
fn nearest(conflict: &Conflict) -> Option<String> {
    let (facts, site) = (conflict.facts, conflict.follow_site()?);
    let mut calls = conflict.witness.as_ref()?.calls.iter();
    let is_nested = calls.any(|call| call.production == site.production && call.index > site.index);
    match *facts.bnf.before(site).first()? {
        Item { symbol: Symbol::Token(opener), .. } if opener != conflict.token() && is_nested => {
            Some(facts.grammar.token_text(opener))
        }
        _ => None,
    }
}

/// A production with a guard in front, in a group if it needs one: its text, and the edits.
fn guarded(facts: Facts, id: ProductionId, guard: &str) -> (String, Vec<TextEdit>) {
    let Facts { bnf, grammar, source, .. } = facts;
    let opener = format!("{guard} ");
    if let Some(alternative) = facts.alternative(id) {
        let edit = TextEdit::insert(alternative.span.start, opener);
        return (format!("{guard} {}", facts.written(id)), vec![edit]);
    }
    let (part, element) = (bnf.productions[id].span, facts.element(bnf.productions[id].owner));
    let operand = element.and_then(|it| it.operands().find(|operand| operand.span == part));
    // A guard opens one alternative, so a group of several needs another group around it.
    let edits = match operand.and_then(|it| it.group()) {
        Some(&[only]) if grammar.alternatives[only].guard.is_none() => {
            vec![TextEdit::insert(grammar.alternatives[only].span.start, opener)]
        }
        _ => vec![
            TextEdit::insert(part.start, format!("( {opener}")),
            TextEdit::insert(part.end, " )"),
        ],
    };
    let whole = element.map_or(part, with_label);
    let (mut text, mut done) = (String::new(), whole.start);
    for edit in &edits {
        text.extend([source.slice(Span::new(done, edit.span.start)), &edit.text]);
        done = edit.span.end;
    }
    (one_line(&(text + source.slice(Span::new(done, whole.end)))), edits)
}

/// A syntactic guard that tries `winner` out before it is taken.
fn guard(
    conflict: &Conflict,
    winner: ProductionId,
    loser: ProductionId,
    overlap: &Overlap,
) -> Option<Suggestion> {
    let facts @ Facts { grammar, bnf, source, .. } = conflict.facts;
    let kind = bnf.owner(winner).kind;
    // In `s = "a" s "a" | ε` the guard would come to the same choice, and not know where it ends.
    let site = conflict.empty.and(conflict.follow_site());
    let meets_itself = site.is_some_and(|site| site.production == winner);
    // With more alternatives, a guard on one would leave the others in conflict.
    let is_pair = conflict.conflicting.len() == 2 && conflict.alike.is_empty();
    let lost = lost_reading(conflict, loser);
    let is_safe = overlap.allows_guard && (lost.is_some() || !overlap.has_shared_input);
    if !is_pair || !is_safe || meets_itself || source.is_bnf() || kind == Kind::MaybeItems {
        return None;
    }
    let list = facts.element(conflict.owner());
    let mut elements: Vec<_> = match facts.alternative(winner) {
        Some(it) => it.elements.iter().skip(usize::from(kind == Kind::Operators)).collect(),
        None => list?.operands().filter(|it| it.span == bnf.productions[winner].span).collect(),
    };
    if let Some(ElementKind::List(list)) = list.map(|it| &it.kind).filter(|_| kind == Kind::More) {
        elements.extend(list.separator.as_ref().map(|_| &*list.item));
    }
    elements.retain(|element| !matches!(element.kind, ElementKind::Block(_)));
    let ahead = grammar.sequence_text(elements);
    let (text, edits) = guarded(facts, winner, &format!("&( {ahead} )"));
    let suggestion = Suggestion::new(format!("let a guard try it out first: `{text}`")).and(lost);
    Some(suggestion.fix(format!("write `{text}`"), (!ahead.contains("{ … }")).then_some(edits)))
}
