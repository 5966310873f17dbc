//! Rewrites for operators whose operands do not say where they end.

use super::Suggestion;
use crate::analysis::Facts;
use crate::analysis::bnf::{Kind, Site};
use crate::analysis::conflicts::conflict::Conflict;
use crate::analysis::conflicts::written::{extent, one_line};
use crate::analysis::token_set::TokenSet;
use crate::base::diagnostic::TextEdit;
use crate::base::sorted::SortedSet;
use crate::base::source::Span;
use crate::grammar::{Alternative, RuleId};

pub(super) fn rewrite(conflict: &Conflict) -> Option<Suggestion> {
    operator_in_a_loop(conflict).or_else(|| split(conflict))
}

/// `e = t ( "+" e )*` is an operator that does not say how it groups.
fn operator_in_a_loop(conflict: &Conflict) -> Option<Suggestion> {
    let facts = conflict.facts;
    let (first, owner) = (conflict.conflicting[0], &facts.bnf.nonterminals[conflict.owner()]);
    let rule = &facts.grammar.rules[owner.rule].name.text;
    let last = facts.alternative(first)?.symbols().next_back()?;
    let site = conflict.empty.and(conflict.follow_site())?;
    let is_in_loop = facts.bnf.productions[site.production].owner == conflict.owner();
    (owner.kind == Kind::Repeat && is_in_loop && last.rule() == Some(owner.rule)).then(|| {
        let level = format!("{rule} = … > %left {rule} {};", facts.written(first));
        Suggestion::new(format!("write the operator as a precedence level: `{level}`"))
    })
}

/// An operand between two tokens is a whole expression, so it may take the second token as an
/// operator. The levels that bind tighter than that operator become a rule, which it calls instead:
///
/// ```text
/// e = "v" > %left e "between" e "and" e > %left e "and" e;
///
/// e = e_operand > %left e "and" e;
/// e_operand = "v" > %left e_operand "between" e_operand "and" e_operand;
/// ```
fn split(conflict: &Conflict) -> Option<Suggestion> {
    let facts @ Facts { bnf, grammar, sets, shortest, source, .. } = conflict.facts;
    let site = conflict.empty.and(conflict.follow_site())?;
    let owner = &bnf.nonterminals[conflict.owner()];
    let (id, rule) = (owner.rule, &grammar.rules[owner.rule]);
    let is_inner_operand = |site: &Site| {
        bnf.owner(site.production).rule == id
            && bnf.item(*site).nonterminal() == Some(id.into())
            && !shortest.all_nullable(bnf.after(*site))
    };
    if owner.kind != Kind::Operators || !is_inner_operand(&site) || source.is_bnf() {
        return None;
    }
    let tokens: TokenSet = conflict.with_alike().flat_map(|it| it.tokens.iter()).collect();
    let meets = |next: TokenSet| !next.and(&tokens).is_empty();
    let operators = bnf.productions_of(conflict.owner());
    let taking = operators.filter(|(_, it)| meets(sets.first_of(&it.items, shortest)));
    let operator = taking.filter_map(|(id, _)| facts.alternative(id)).min_by_key(|it| it.level)?;
    let moved: Vec<_> =
        grammar.each(&rule.alternatives).filter(|it| it.level < operator.level).collect();
    let body = Span::new(moved.first()?.span.start, extent(moved.last()?).end);
    let (inner, others): (Vec<Site>, Vec<Site>) = (bnf.nonterminals[id.into()].sites.iter())
        .filter(|site| {
            let follow = &sets.follow[bnf.productions[site.production].owner];
            meets(sets.first_before(bnf.after(**site), follow, shortest))
        })
        .partition(|site| is_inner_operand(site));
    let mut calls: Vec<Span> = inner.iter().map(|&site| bnf.item(site).span).collect();
    calls.extend(moved.iter().flat_map(|alternative| operands(facts, id, alternative)));

    let (old, name) = (source.slice(rule.name.span), fresh_name(facts, id));
    let renamed = |part: Span| {
        let (mut text, mut done) = (String::new(), part.start);
        let starts = calls.iter().filter(|&&call| part.contains(call)).map(|call| call.start);
        for start in SortedSet::from_iter(starts) {
            text.extend([source.text().get(done..start)?, &name]);
            done = start + old.len();
            source.text()[start..].starts_with(old).then_some(())?;
        }
        Some(text + source.text().get(done..part.end)?)
    };
    let head = source.slice(Span::new(rule.name.span.end, body.start));
    let names: Vec<_> = rule.parameters.iter().map(|it| source.slice(it.variable.span)).collect();
    let arguments =
        if names.is_empty() { String::new() } else { format!("[{}]", names.join(", ")) };
    let looser = renamed(Span::new(body.end, rule.span.end))?;
    let end = source
        .slice(Span::new(extent(grammar.each(&rule.alternatives).last()?).end, rule.span.end));
    let text = format!("{old}{head}{name}{arguments}{looser}\n{name}{head}{}{end}", renamed(body)?);
    let token = grammar.token_text(conflict.token());
    let shown = match source.slice(rule.span).contains('\n') {
        true => format!("\n{text}"),
        false => format!(" `{}`", one_line(&text)),
    };
    let help = format!(
        "the `{old}` before {token} can take {token} as an operator, so let it be a rule that has \
         only the tighter levels:{shown}"
    );
    let edits = others.is_empty().then(|| vec![TextEdit::replace(rule.span, text)]);
    Some(Suggestion::new(help).fix(format!("move the tighter levels into `{name}`"), edits))
}

/// The calls of its own rule that an alternative starts and ends with.
fn operands(facts: Facts, rule: RuleId, alternative: &Alternative) -> Vec<Span> {
    let left = alternative.symbols().next().filter(|_| alternative.starts_with(rule));
    let inner = alternative.symbols().flat_map(|element| facts.grammar.with_inner(element));
    let right = inner.filter(|element| facts.bnf.choices[element.id].operand.is_some());
    left.into_iter().chain(right).map(|element| element.span).collect()
}

fn fresh_name(facts: Facts, rule: RuleId) -> String {
    let mut name =
        format!("{}_operand", facts.grammar.rules[rule].name.text.trim_end_matches('\''));
    while facts.source.text().contains(&name) {
        name.push('2');
    }
    name
}
