//! Works out which changes would settle a conflict.

use super::conflict::Conflict;
use super::factoring::{Plan, Planner};
use super::offer::{fix_command, needs_ll1_file};
use super::overlap::Overlap;
use super::preference;
use crate::analysis::Facts;
use crate::analysis::bnf::{Item, Kind, ProductionId, Symbol};
use crate::analysis::predict::lookahead::{Search, Trie};
use crate::analysis::sets::token_set::TokenSet;
use crate::base::diagnostic::Diag;
use crate::grammar::{Alternative, Element, ElementKind, TokenId};

/// The most lookahead that is worth proposing.
const MOST_PROPOSED: usize = 4;
const TOO_FAR: &str = "a few more tokens of lookahead would not settle it";

/// The conflict's message, with its suggestions as help lines.
pub(in crate::analysis) fn message(
    conflict: &Conflict,
    planner: &Planner,
    search: &mut Search,
) -> Diag {
    propose(conflict, planner, search).into_iter().fold(conflict.describe(), Diag::help)
}

/// There is always one.
fn propose(conflict: &Conflict, planner: &Planner, search: &mut Search) -> Vec<String> {
    let (settling, partial) = match factoring(conflict) {
        Some((text, true)) => (Some(text), None),
        other => (None, other.map(|(text, _)| text)),
    };
    let mut command =
        is_settled_by_fix(conflict, planner).then(|| fix_command(conflict.facts.source));
    let settling = settling.map(|text| match command.take() {
        Some(command) => format!("{text}; {command} does that"),
        None => text,
    });
    let rewrite = trailing_separator(conflict).or(settling);
    let mut suggestions: Vec<_> =
        rewrite.into_iter().chain(more_lookahead(conflict, search)).collect();
    if suggestions.is_empty() {
        suggestions =
            precedence(conflict).or(partial).map_or_else(|| choosing(conflict), |it| vec![it]);
    }
    suggestions.extend(
        command.map(|it| format!("let {it} write out what they start with, and factor that")),
    );
    suggestions.iter_mut().skip(1).for_each(|suggestion| suggestion.insert_str(0, "or "));
    suggestions
}

fn is_settled_by_fix(conflict: &Conflict, planner: &Planner) -> bool {
    let plans = planner.plans(conflict.facts.bnf.productions[conflict.conflicting[0]].owner);
    let covers = |plan: &Plan| {
        conflict.conflicting.iter().all(|candidate| plan.conflicting.contains(candidate))
    };
    plans.iter().any(|plan| plan.settles && covers(plan))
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

/// Taking a common prefix out of all the conflicting alternatives, and whether one token then tells the rest apart.
fn factoring(conflict: &Conflict) -> Option<(String, bool)> {
    let facts = conflict.facts;
    let (grammar, owner) = (facts.grammar, facts.bnf.owner(conflict.conflicting[0]));
    let texts = |id| {
        Some(
            alternative(conflict, id)?
                .symbols()
                .map(|element| grammar.element_text(element))
                .collect(),
        )
    };
    let conflicting: Vec<Vec<String>> =
        conflict.conflicting.iter().map(|&id| texts(id)).collect::<Option<_>>()?;
    let shared = (0..conflicting[0].len())
        .take_while(|&at| {
            conflicting.iter().all(|candidate| candidate.get(at) == conflicting[0].get(at))
        })
        .count();
    // A left operand is no item of its production.
    let skipped = shared
        .checked_sub(usize::from(owner.kind == Kind::Operators))
        .filter(|&skipped| skipped > 0)?;
    if conflicting[1..].contains(&conflicting[0]) {
        return Some(("these alternatives match the same input: remove one".to_owned(), true));
    }
    let predicts = conflict.conflicting.iter().map(|&id| {
        let production = &facts.bnf.productions[id];
        let follow = &facts.sets.follow[production.owner];
        facts.sets.first_before(&production.items[skipped..], follow, facts.shortest)
    });
    let settles = TokenSet::shared(&predicts.collect::<Vec<_>>()).is_empty();
    let rests: Vec<String> = conflicting
        .iter()
        .map(|candidate| candidate[shared..].join(" "))
        .filter(|rest| !rest.is_empty())
        .collect();
    let optional = if rests.len() < conflicting.len() { "?" } else { "" };
    let prefix = conflicting[0][..shared].join(" ");
    let mut text = match facts.source.is_bnf() {
        true => format!(
            "factor out the common prefix `{prefix}`, with a new rule for what comes after it"
        ),
        false => {
            format!("factor out the common prefix: `{prefix} ( {} ){optional}`", rests.join(" | "))
        }
    };
    if !settles {
        text.push_str("; the choice after it needs a fix of its own");
    }
    Some((text, settles))
}

fn more_lookahead(conflict: &Conflict, search: &mut Search) -> Option<String> {
    let facts = conflict.facts;
    let owner = facts.bnf.owner(conflict.conflicting[0]);
    // The conflict may show only two of the productions that these tokens fit.
    let fits = |&id: &ProductionId| {
        facts.bnf.productions[id].guard.is_none()
            && facts.sound[id]
            && facts.sets.predict[id].contains(conflict.token())
    };
    let conflicting: Vec<ProductionId> = owner.productions.iter().copied().filter(fits).collect();
    let depth = |edges| Trie::Look(edges).depth();
    let mut tried =
        facts.grammar.lookahead() + 1..=MOST_PROPOSED.max(facts.grammar.lookahead() + 1);
    let tokens = tried
        .find_map(|most| search.settle(&conflicting, conflict.tokens, most).ok().map(depth))?;
    let in_ll1 = needs_ll1_file(facts.source);
    (tokens <= crate::base::limits::LOOKAHEAD).then(|| {
        format!("{in_ll1}write `%lookahead {tokens};`, since {tokens} tokens tell them apart")
    })
}

/// `x ++ "," ","?` and `x ( "," x )* ","?` are lists whose last item may have a separator after it.
fn trailing_separator(conflict: &Conflict) -> Option<String> {
    let Facts { grammar, bnf, .. } = conflict.facts;
    let site = conflict.empty.and(conflict.follow_site())?;
    let owner = bnf.owner(conflict.conflicting[0]);
    let alternative = &grammar.alternatives[bnf.productions[site.production].alternative?];
    let symbols: Vec<&Element> = alternative.symbols().collect();
    let at = symbols.iter().position(|element| element.span == owner.span)?;
    let (ElementKind::List(list), ElementKind::Optional(last)) =
        (&symbols[at].kind, &symbols.get(at + 1)?.kind)
    else {
        return None;
    };
    let text = |element: &Element| grammar.element_text(element);
    let (item, separator, sign) = match &list.separator {
        Some(separator) => (&*list.item, &**separator, if list.may_be_empty { "**" } else { "++" }),
        None => {
            let &[round] = list.item.group()? else { return None };
            let round: Vec<&Element> = grammar.alternatives[round].symbols().collect();
            let [separator, item] = round[..] else { return None };
            let follows_item = list.may_be_empty && text(symbols[at.checked_sub(1)?]) == text(item);
            follows_item.then_some((item, separator, "++"))?
        }
    };
    let (item, separator) = (text(item), text(separator));
    (separator == text(last) && !list.trailing).then(|| {
        format!("to allow a last {separator}, write the whole list as `{item} {sign}? {separator}`")
    })
}

/// `e = t ( "+" e )*` is an operator that does not say how it groups.
fn precedence(conflict: &Conflict) -> Option<String> {
    let facts = conflict.facts;
    let (first, owner) = (conflict.conflicting[0], facts.bnf.owner(conflict.conflicting[0]));
    let rule = &facts.grammar.rules[owner.rule].name.text;
    let last = alternative(conflict, first)?.symbols().next_back()?;
    let site = conflict.empty.and(conflict.follow_site())?;
    let is_operator =
        owner.kind == Kind::Repeat && site.production == first && last.rule() == Some(owner.rule);
    is_operator.then(|| {
        format!(
            "write the operator as a precedence level: `{rule} = … > %left {rule} {};`",
            written(conflict, first)
        )
    })
}

/// The suggestions that pick one side, for a choice that no lookahead settles.
fn choosing(conflict: &Conflict) -> Vec<String> {
    let (facts, [first, second]) =
        (conflict.facts, [conflict.conflicting[0], conflict.conflicting[1]]);
    let overlap = |winner, loser| match &conflict.witness {
        Some(witness) => Overlap::new(facts, witness, winner, loser),
        None => Overlap::default(),
    };
    let input = |tokens: &Vec<TokenId>| Some(conflict.witness.as_ref()?.input(facts, tokens));
    let ahead = overlap(first, second);
    let guard_first = guard(conflict, first).filter(|_| ahead.allows_guard);
    if conflict.empty.is_none() {
        let behind = overlap(second, first);
        let rewrite = match ahead.shared.as_ref().or(behind.shared.as_ref()).and_then(input) {
            Some(input) => {
                format!("`{input}` can be read both ways: change one of them so that it cannot")
            }
            None => format!("{TOO_FAR}: move what they share into one place, before the choice"),
        };
        let guard = guard_first.or_else(|| guard(conflict, second).filter(|_| behind.allows_guard));
        // With more conflicting alternatives, a guard on one would leave the others in conflict.
        return [rewrite]
            .into_iter()
            .chain(guard.filter(|_| conflict.conflicting.len() == 2))
            .collect();
    }
    let marker = format!("{TOO_FAR}: mark where this ends with a token of its own");
    let prefer = (!preference::would_block(facts, first)).then(|| prefer(conflict));
    match (prefer, ahead.lost_to_preference.as_ref().and_then(input)) {
        (Some(prefer), None) => vec![prefer],
        (prefer, lost) => {
            let costly = prefer
                .zip(lost)
                .map(|(prefer, lost)| format!("{prefer}; `{lost}` is then an error"));
            [guard_first.unwrap_or(marker)].into_iter().chain(costly).collect()
        }
    }
}

fn prefer(conflict: &Conflict) -> String {
    let (facts, first) = (conflict.facts, conflict.conflicting[0]);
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
    format!("{in_ll1}{purpose}, write `{}`", guarded(conflict, first, "%prefer"))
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
    // A guard opens one alternative, so a group of several keeps its brackets.
    let is_group =
        elements.iter().any(|element| element.span == part && matches!(element.group(), Some([_])));
    let inside = if is_group { text[1..text.len() - 1].trim() } else { &text };
    format!(
        "{}( {guard} {inside} ){}",
        &source[whole.start..part.start],
        &source[part.end..whole.end]
    )
}

/// A syntactic guard that tries the production out before it is taken.
fn guard(conflict: &Conflict, id: ProductionId) -> Option<String> {
    let Facts { grammar, bnf, source, .. } = conflict.facts;
    let owner = bnf.owner(id);
    // In `s = "a" s "a" | ε` the guard would come to the same choice, and not know where it ends.
    let meets_itself =
        conflict.empty.and(conflict.follow_site()).is_some_and(|site| site.production == id);
    let mut ahead = match alternative(conflict, id) {
        _ if source.is_bnf() || owner.kind == Kind::MaybeItems || meets_itself => return None,
        Some(alternative) => grammar
            .sequence_text(alternative.symbols().skip(usize::from(owner.kind == Kind::Operators))),
        None => written(conflict, id),
    };
    if owner.kind == Kind::More {
        let elements = grammar.elements_within(&grammar.rules[owner.rule].alternatives);
        let list = elements.iter().find(|element| element.span == owner.span)?;
        if let [item, _separator] = list.operands().collect::<Vec<_>>()[..] {
            ahead = format!("{ahead} {}", grammar.element_text(item));
        }
    }
    let guarded = guarded(conflict, id, &format!("&( {ahead} )"));
    Some(format!("let a guard try it out first: `{guarded}`"))
}
