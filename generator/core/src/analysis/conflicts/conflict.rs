//! A choice that cannot be made, with an input that leads to it.

use super::ambiguity::Ambiguity;
use crate::analysis::Facts;
use crate::analysis::bnf::{NonterminalId, ProductionId, Site};
use crate::analysis::predict::example::{Witness, witness};
use crate::analysis::token_set::TokenSet;
use crate::base::order::OrderBy;
use crate::grammar::TokenId;

pub(super) struct Conflict<'c> {
    pub facts: Facts<'c>,
    /// Those that start with the tokens come first.
    pub conflicting: Vec<ProductionId>,
    pub tokens: TokenSet,
    pub witness: Option<Witness>,
    /// The production that fits only because it can be empty, if the conflict is FIRST/FOLLOW.
    pub empty: Option<ProductionId>,
    /// A text that two of the productions can both lead to, if one was found.
    pub ambiguity: Option<Ambiguity>,
    /// Other conflicts with the same cause, which share its message.
    pub alike: Vec<Conflict<'c>>,
}

impl<'c> Conflict<'c> {
    /// `found` is the place where the search for a decision gave up, if it came to one.
    pub fn new(
        facts: Facts<'c>,
        conflicting: &[ProductionId],
        tokens: TokenSet,
        found: Option<Witness>,
    ) -> Self {
        let Facts { bnf, sets, shortest, .. } = facts;
        let token = found.as_ref().map(|witness| witness.lookahead[0]).or(tokens.iter().next());
        let starts = |id: &ProductionId| {
            token.is_some_and(|token| {
                sets.first_of(&bnf.productions[*id].items, shortest).contains(token)
            })
        };
        let mut conflicting = match &found {
            Some(witness) if witness.lookahead.len() > 1 => witness.productions.to_vec(),
            _ => conflicting.to_vec(),
        };
        conflicting.order_by(|id| !starts(id));
        let empty = conflicting.get(1).copied().filter(|second| !starts(second));
        let witness = match found {
            Some(witness) if witness.lookahead.len() > 1 => Some(witness),
            _ => tokens
                .iter()
                .take(8)
                .filter_map(|token| {
                    witness(facts, [conflicting[0], conflicting[1]], &[token], &mut 0)
                })
                .min_by_key(|witness| {
                    witness.calls.iter().fold(0_u64, |sum, &site| {
                        sum.saturating_add(shortest.length(bnf.before(site)).unwrap_or(0))
                    })
                }),
        };
        Self { facts, conflicting, tokens, witness, empty, ambiguity: None, alike: Vec::new() }
    }

    pub fn of_ambiguity(facts: Facts<'c>, mut ambiguity: Ambiguity) -> Self {
        let (Facts { bnf, sets, shortest, .. }, next) = (facts, ambiguity.next);
        let starts =
            |id: ProductionId| sets.first_of(&bnf.productions[id].items, shortest).contains(next);
        if ambiguity.productions.map(starts) == [false, true] {
            ambiguity.swap();
        }
        let productions = ambiguity.productions;
        Self {
            facts,
            conflicting: productions.to_vec(),
            tokens: TokenSet::from_iter([next]),
            witness: Some(Witness {
                productions,
                lookahead: vec![next],
                calls: ambiguity.calls.clone(),
            }),
            empty: Some(productions[1]).filter(|&second| !starts(second)),
            ambiguity: Some(ambiguity),
            alike: Vec::new(),
        }
    }

    /// The nonterminal that has to choose.
    pub fn owner(&self) -> NonterminalId {
        self.facts.bnf.productions[self.conflicting[0]].owner
    }

    pub fn with_alike(&self) -> impl Iterator<Item = &Self> {
        [self].into_iter().chain(&self.alike)
    }

    /// The token that the example shows.
    pub fn token(&self) -> TokenId {
        let shown = self.witness.as_ref().map(|witness| witness.lookahead[0]);
        shown.or(self.tokens.iter().next()).unwrap_or(self.facts.grammar.eof)
    }

    /// The innermost call after which the token comes.
    pub fn follow_site(&self) -> Option<Site> {
        let Facts { bnf, sets, shortest, .. } = self.facts;
        let mut calls = self.witness.as_ref()?.calls.iter().copied();
        calls.find(|&site| sets.first_of(bnf.after(site), shortest).contains(self.token()))
    }
}
