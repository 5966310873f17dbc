//! Checks that each `%prefer` settles a conflict, and cuts no part of the grammar off.

use std::collections::BTreeMap;

use super::Facts;
use super::bnf::{NonterminalId, ProductionId, Symbol, Test};
use super::token_set::TokenSet;
use crate::diagnostic::{Code, Fault, Faults, listing};
use crate::grammar::AlternativeId;
use crate::index::IdVec;
use crate::source::Span;

pub(super) fn check(facts: Facts, faults: &mut Faults) {
    let Facts { bnf, grammar, sets, .. } = facts;
    let uses = settling(facts.bnf, facts.sets);
    if uses.is_empty()
        || facts.sound.entries().any(|(id, sound)| !sound && bnf.owner(id).is_reachable)
    {
        return;
    }
    let guard_span = |id: AlternativeId| {
        grammar.alternatives[id].guard.as_ref().map_or(Span::default(), |&(_, span)| span)
    };
    for (&alternative, _) in uses.iter().filter(|(_, settles)| !**settles) {
        let fault = Fault::new(
            Code::NeedlessPrefer,
            guard_span(alternative),
            "this `%prefer` settles no conflict",
        );
        faults.push(
            fault.help("remove it, so that a conflict that comes later is not settled unseen"),
        );
    }
    for Blocked { production, span, tokens } in Flow::new(facts, None).blocked() {
        let claims = bnf.productions.entries().filter(|&(id, other)| {
            id != production && other.is_preferred() && !sets.predict[id].and(&tokens).is_empty()
        });
        let culprit = claims.min_by_key(|(_, other)| {
            (
                other.owner != bnf.productions[production].owner,
                other.span.start.abs_diff(span.start),
            )
        });
        let rule = &grammar.rules[bnf.owner(production).rule].name.text;
        let taken = listing(tokens.iter().map(|token| grammar.token_text(token)), "and");
        let mut fault = Fault::new(
            Code::DeadAlternative,
            span,
            format!("`%prefer` makes this part of `{rule}` unreachable"),
        )
        .label(format!("needs {taken}"));
        if let Some(test) = culprit.and_then(|(_, other)| other.guard) {
            fault =
                fault.also(guard_span(test.alternative()), format!("always takes {taken} first"));
        }
        faults.push(
            fault.help(
                "drop the `%prefer`, and the conflict's message will propose what settles it",
            ),
        );
    }
}

/// For each `%prefer` in a reachable rule, whether it wins a token that something else could take.
pub(super) fn settling(bnf: &super::Bnf, sets: &super::Sets) -> BTreeMap<AlternativeId, bool> {
    let mut uses = BTreeMap::new();
    for (id, production) in bnf.productions.entries().filter(|&(id, _)| bnf.owner(id).is_reachable)
    {
        if let Some(Test::Prefer(alternative)) = production.guard {
            let mut losers = bnf
                .productions_of(production.owner)
                .filter(|&(other, rival)| other > id || rival.guard.is_none());
            *uses.entry(alternative).or_default() |=
                losers.any(|(other, _)| !sets.predict[other].and(&sets.predict[id]).is_empty());
        }
    }
    uses
}

/// Whether a `%prefer` on `production` would be an error.
pub(super) fn would_block(facts: Facts, production: ProductionId) -> bool {
    Flow::new(facts, Some(production)).blocked().len() > Flow::new(facts, None).blocked().len()
}

struct Blocked {
    production: ProductionId,
    span: Span,
    /// What it would need to see there.
    tokens: TokenSet,
}

/// Which tokens can still be the lookahead where each nonterminal starts and ends.
struct Flow<'f> {
    facts: Facts<'f>,
    /// PREDICT, less what a preferred production takes first.
    taken_on: IdVec<ProductionId, TokenSet>,
    at_start: IdVec<NonterminalId, TokenSet>,
    at_end: IdVec<NonterminalId, TokenSet>,
    any: TokenSet,
}

impl<'f> Flow<'f> {
    fn new(facts: Facts<'f>, also_preferred: Option<ProductionId>) -> Self {
        let Facts { bnf, sets, grammar, .. } = facts;
        let mut taken_on = sets.predict.clone();
        for (id, production) in bnf.productions.entries() {
            if production.is_preferred() || Some(id) == also_preferred {
                let losers = bnf
                    .productions_of(production.owner)
                    .filter(|&(other, rival)| other != id && (other > id || rival.guard.is_none()));
                losers.for_each(|(other, _)| {
                    taken_on[other] = taken_on[other].without(&sets.predict[id])
                });
            }
        }
        let any: TokenSet = grammar.tokens.ids().collect();
        let at_start = bnf
            .nonterminals
            .map(|nonterminal| if nonterminal.is_root { any.clone() } else { TokenSet::default() });
        let mut flow = Self {
            facts,
            taken_on,
            at_start,
            at_end: bnf.nonterminals.map(|_| TokenSet::default()),
            any,
        };
        let mut work: Vec<ProductionId> =
            bnf.productions.ids().filter(|&id| bnf.owner(id).is_reachable).rev().collect();
        let mut queued = bnf.productions.map(|_| true);
        while let Some(id) = work.pop() {
            queued[id] = false;
            let mut woken = Vec::new();
            flow.pass(id, &mut woken);
            work.extend(woken.into_iter().filter(|&id| !std::mem::replace(&mut queued[id], true)));
        }
        flow
    }

    /// Follows one production. Where it is blocked, it goes on as if it were not, so that one
    /// cause is found once.
    fn pass(&mut self, id: ProductionId, woken: &mut Vec<ProductionId>) -> Option<Blocked> {
        let Facts { bnf, sets, .. } = self.facts;
        let production = &bnf.productions[id];
        let mut possible = self.at_start[production.owner].and(&self.taken_on[id]);
        if possible.is_empty() {
            let is_entered = !self.at_start[production.owner].is_empty();
            return is_entered.then(|| Blocked {
                production: id,
                span: production.span,
                tokens: sets.predict[id].clone(),
            });
        }
        let mut blocked = None;
        for item in &production.items {
            match item.symbol {
                Symbol::Token(token) => {
                    if !possible.contains(token) && !possible.is_empty() {
                        blocked = blocked.or(Some(Blocked {
                            production: id,
                            span: item.span,
                            tokens: TokenSet::from_iter([token]),
                        }));
                    }
                    possible = if possible.is_empty() { possible } else { self.any.clone() };
                }
                Symbol::Nonterminal(callee) => {
                    if self.at_start[callee].add(&possible) {
                        woken.extend(&bnf.nonterminals[callee].productions);
                    }
                    possible = self.at_end[callee].clone();
                }
            }
        }
        if self.at_end[production.owner].add(&possible) {
            woken.extend(
                bnf.nonterminals[production.owner].sites.iter().map(|site| site.production),
            );
        }
        blocked
    }

    fn blocked(mut self) -> Vec<Blocked> {
        self.facts.bnf.productions.ids().filter_map(|id| self.pass(id, &mut Vec::new())).collect()
    }
}
