//! Works out which changes would settle a conflict.

use super::bnf::{Item, Kind, ProductionId, Symbol};
use super::conflict::Conflict;
use super::lookahead::{Search, Trie};
use super::preference;
use super::token_set::TokenSet;
use crate::grammar::{Alternative, ElementKind, Grammar, RuleId, Run};
use crate::source::Source;

/// The most lookahead that is worth proposing.
const MOST_PROPOSED: usize = 4;

/// A textbook grammar has no directives, so a mend that needs one opens with these words.
pub(super) fn needs_ll1_file(source: &Source) -> &'static str {
    if source.is_bnf() { "in a `.ll1` file, " } else { "" }
}

/// The command that rewrites `rules`, if they hold nothing that a rewrite would have to drop.
pub(super) fn fix_command(source: &Source, grammar: &Grammar, rules: &[RuleId]) -> Option<String> {
    let is_plain = |&id: &RuleId| {
        let rule = &grammar.rules[id];
        let alternatives = grammar.alternatives_within(&rule.alternatives);
        rule.ty.is_none()
            && rule.parameters.is_empty()
            && rule.levels.len() == 1
            && grammar.code_within(&rule.alternatives, Run::Value).is_empty()
            && grammar.each(&alternatives).all(|alternative| alternative.guard.is_none())
    };
    rules.iter().all(is_plain).then(|| format!("`ll1 fix {}`", source.name()))
}

/// The help lines of a conflict. There is always one.
pub(super) fn propose(conflict: &Conflict, search: &mut Search) -> Vec<String> {
    let factoring = factoring(conflict);
    let mut mends = Vec::new();
    mends.extend(factoring.clone().filter(|(_, settles)| *settles).map(|(text, _)| text));
    mends.extend(more_lookahead(conflict, search).map(|text| match mends.is_empty() {
        true => text,
        false => format!("or {text}"),
    }));
    if mends.is_empty() {
        let last_resort =
            precedence(conflict).or_else(|| prefer(conflict)).or(factoring.map(|(text, _)| text));
        mends.push(last_resort.unwrap_or_else(|| guard(conflict)));
    }
    mends
}

fn alternative<'c>(conflict: &Conflict<'c>, id: ProductionId) -> Option<&'c Alternative> {
    conflict.facts.bnf.productions[id]
        .alternative
        .map(|id| &conflict.facts.grammar.alternatives[id])
}

/// The text of a production's own part of the grammar, without labels and code.
fn written(conflict: &Conflict, id: ProductionId) -> String {
    let facts = conflict.facts;
    match alternative(conflict, id) {
        Some(alternative) => facts.grammar.sequence_text(alternative.symbols()),
        None => facts.source.slice(facts.bnf.productions[id].span).to_owned(),
    }
}

/// Taking a common prefix out of all the rivals, and whether one token then tells the rest apart.
fn factoring(conflict: &Conflict) -> Option<(String, bool)> {
    let facts = conflict.facts;
    let (grammar, owner) = (facts.grammar, facts.bnf.owner(conflict.rivals[0]));
    let texts = |id| {
        Some(
            alternative(conflict, id)?
                .symbols()
                .map(|element| grammar.element_text(element))
                .collect(),
        )
    };
    let rivals: Vec<Vec<String>> =
        conflict.rivals.iter().map(|&id| texts(id)).collect::<Option<_>>()?;
    let shared = (0..rivals[0].len())
        .take_while(|&at| rivals.iter().all(|rival| rival.get(at) == rivals[0].get(at)))
        .count();
    // A left operand is no item of its production.
    let skipped = shared
        .checked_sub(usize::from(owner.kind == Kind::Operators))
        .filter(|&skipped| skipped > 0)?;
    if rivals[1..].contains(&rivals[0]) {
        return Some(("these alternatives match the same input: remove one".to_owned(), true));
    }
    let (mut seen, mut settles) = (TokenSet::default(), true);
    for &id in &conflict.rivals {
        let production = &facts.bnf.productions[id];
        let rest = &production.items[skipped..];
        let mut predict = facts.sets.first_of(rest, facts.shortest);
        if facts.shortest.all_nullable(rest) {
            predict.add(&facts.sets.follow[production.owner]);
        }
        settles &= seen.and(&predict).is_empty();
        seen.add(&predict);
    }
    let rests: Vec<String> = rivals
        .iter()
        .map(|rival| rival[shared..].join(" "))
        .filter(|rest| !rest.is_empty())
        .collect();
    let optional = if rests.len() < rivals.len() { "?" } else { "" };
    let prefix = rivals[0][..shared].join(" ");
    let mut text = match facts.source.is_bnf() {
        true => format!(
            "factor out the common prefix `{prefix}`, with a new rule for what comes after it"
        ),
        false => {
            format!("factor out the common prefix: `{prefix} ( {} ){optional}`", rests.join(" | "))
        }
    };
    let is_whole_rule = matches!(owner.kind, Kind::Rule | Kind::Operand | Kind::Operators);
    match fix_command(facts.source, grammar, &[owner.rule]).filter(|_| is_whole_rule) {
        _ if !settles => text.push_str("; the choice after it needs a mend of its own"),
        Some(command) => text.push_str(&format!("; {command} does that")),
        None => {}
    }
    Some((text, settles))
}

fn more_lookahead(conflict: &Conflict, search: &mut Search) -> Option<String> {
    let facts = conflict.facts;
    let owner = facts.bnf.owner(conflict.rivals[0]);
    // The conflict may show only two of the productions that these tokens fit.
    let fits = |&id: &ProductionId| {
        facts.bnf.productions[id].guard.is_none()
            && facts.sound[id]
            && facts.sets.predict[id].contains(conflict.token())
    };
    let rivals: Vec<ProductionId> = owner.productions.iter().copied().filter(fits).collect();
    let depth = |edges| Trie::Look(edges).depth();
    let mut tried =
        facts.grammar.lookahead() + 1..=MOST_PROPOSED.max(facts.grammar.lookahead() + 1);
    let tokens =
        tried.find_map(|most| search.settle(&rivals, conflict.tokens, most).ok().map(depth))?;
    let in_ll1 = needs_ll1_file(facts.source);
    (tokens <= crate::limits::LOOKAHEAD).then(|| {
        format!("{in_ll1}write `%lookahead {tokens};`, since {tokens} tokens tell the two apart")
    })
}

/// `e = t ( "+" e )*` is an operator that does not say how it groups.
fn precedence(conflict: &Conflict) -> Option<String> {
    let facts = conflict.facts;
    let (first, owner) = (conflict.rivals[0], facts.bnf.owner(conflict.rivals[0]));
    let rule = &facts.grammar.rules[owner.rule].name.text;
    let last = alternative(conflict, first)?.symbols().next_back()?;
    let is_operator =
        owner.kind == Kind::Repeat && conflict.empty.is_some() && last.rule() == Some(owner.rule);
    is_operator.then(|| {
        format!(
            "write the operator as a precedence level: `{rule} = … > %left {rule} {};`",
            written(conflict, first)
        )
    })
}

fn prefer(conflict: &Conflict) -> Option<String> {
    let (facts, first) = (conflict.facts, conflict.rivals[0]);
    conflict.empty?;
    if preference::would_block(facts, first) {
        return None;
    }
    let (grammar, token) = (facts.grammar, conflict.token());
    let opener = conflict.follow_site().and_then(|site| facts.bnf.before(site).first());
    let purpose = match opener {
        Some(&Item { symbol: Symbol::Token(opener), .. })
            if opener != token && is_nested(conflict) =>
        {
            format!(
                "to give {} to the nearest {}",
                grammar.token_text(token),
                grammar.token_text(opener)
            )
        }
        _ => format!("to go on whenever {} comes", grammar.token_text(token)),
    };
    let in_ll1 = needs_ll1_file(facts.source);
    Some(format!("{in_ll1}{purpose}, write `{}`", guarded(conflict, first, "%prefer")))
}

/// Whether the token follows because the same construct stands around this one.
fn is_nested(conflict: &Conflict) -> bool {
    let Some((witness, site)) = conflict.witness.as_ref().zip(conflict.follow_site()) else {
        return false;
    };
    witness.calls.iter().any(|call| call.production == site.production && call.index > site.index)
}

/// A production's text with a guard in front, in a group if it needs one.
fn guarded(conflict: &Conflict, id: ProductionId, guard: &str) -> String {
    let facts = conflict.facts;
    let (owner, text) = (facts.bnf.owner(id), written(conflict, id));
    if alternative(conflict, id).is_some() {
        return format!("{guard} {text}");
    }
    let (whole, part) = (owner.span, facts.bnf.productions[id].span);
    let source = facts.source.text();
    let elements = facts.grammar.elements_within(&facts.grammar.rules[owner.rule].alternatives);
    let is_group = elements
        .iter()
        .any(|element| element.span == part && matches!(element.kind, ElementKind::Group(_)));
    let inside = if is_group { text[1..text.len() - 1].trim() } else { &text };
    format!(
        "{}( {guard} {inside} ){}",
        &source[whole.start..part.start],
        &source[part.end..whole.end]
    )
}

fn guard(conflict: &Conflict) -> String {
    let (facts, first) = (conflict.facts, conflict.rivals[0]);
    let kind = facts.bnf.owner(first).kind;
    if conflict.empty.is_some() || facts.source.is_bnf() {
        return match conflict.empty {
            Some(_) => "no fixed lookahead tells them apart: mark where this ends with a token of its own".to_owned(),
            None => "no fixed lookahead tells them apart: write out the rules that they start with, and factor".to_owned(),
        };
    }
    let ahead = match alternative(conflict, first) {
        Some(alternative) => facts
            .grammar
            .sequence_text(alternative.symbols().skip(usize::from(kind == Kind::Operators))),
        None => written(conflict, first),
    };
    let guarded = guarded(conflict, first, &format!("&( {ahead} )"));
    format!("factor what they share into one place, or try one first with a guard: `{guarded}`")
}
