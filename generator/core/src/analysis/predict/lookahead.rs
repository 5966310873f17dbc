//! Looks further ahead, along just those token strings that leave a choice open.

use super::example::{Witness, witness};
use crate::analysis::Facts;
use crate::analysis::bnf::ProductionId;
use crate::analysis::sets::matcher::Matcher;
use crate::analysis::token_set::TokenSet;
use crate::base::limits;
use crate::base::sorted::SortedMap;
use crate::grammar::TokenId;

/// What is known about a choice after some tokens.
#[derive(Clone, PartialEq)]
pub(in crate::analysis) enum Trie {
    Take(ProductionId),
    /// The next token tells more.
    Look(Vec<(TokenSet, Trie)>),
    /// These tokens fit several productions, but never in the same calling context.
    Ask(Vec<TokenId>, Vec<ProductionId>),
}

/// Why a search gave no decision.
pub(in crate::analysis) enum Failure {
    Conflict(Witness),
    /// Only without contexts.
    NeedsContext,
    OutOfSteps,
}

impl Trie {
    /// The most tokens that it looks at.
    pub fn depth(&self) -> usize {
        match self {
            Self::Look(edges) => {
                1 + edges.iter().map(|(_, inner)| inner.depth()).max().unwrap_or(0)
            }
            _ => 0,
        }
    }

    pub fn asks(&self) -> Vec<(&[TokenId], &[ProductionId])> {
        match self {
            Self::Take(_) => Vec::new(),
            Self::Look(edges) => edges.iter().flat_map(|(_, inner)| inner.asks()).collect(),
            Self::Ask(tokens, productions) => vec![(tokens, productions)],
        }
    }
}

/// Each set of productions that some tokens fit, with those tokens. `fits` is in production order.
pub(in crate::analysis) fn partition(
    fits: &[(ProductionId, &TokenSet)],
) -> Vec<(TokenSet, Vec<ProductionId>)> {
    let shared = TokenSet::shared(fits.iter().map(|&(_, tokens)| tokens));
    let mut conflicting: SortedMap<TokenId, Vec<ProductionId>> = SortedMap::new();
    let mut parts: SortedMap<Vec<ProductionId>, TokenSet> = SortedMap::new();
    for &(production, tokens) in fits {
        tokens
            .and(&shared)
            .iter()
            .for_each(|token| conflicting.entry(token).or_default().push(production));
        parts.insert(vec![production], tokens.without(&shared));
    }
    conflicting
        .into_iter()
        .for_each(|(token, conflicting)| parts.entry(conflicting).or_default().insert(token));
    parts
        .into_iter()
        .filter(|(_, tokens)| !tokens.is_empty())
        .map(|(conflicting, tokens)| (tokens, conflicting))
        .collect()
}

/// Searches for decisions, within one budget for the whole grammar.
pub(in crate::analysis) struct Search<'s> {
    facts: Facts<'s>,
    steps: usize,
    /// The count of steps at which the search for the decision at hand ends.
    deadline: usize,
    /// Whether a conflict may be settled by reading a soft keyword as a keyword.
    favours_keywords: bool,
    /// The soft keywords with which that has been done.
    pub keyword_wins: TokenSet,
}

impl<'s> Search<'s> {
    pub fn new(facts: Facts<'s>) -> Self {
        Self {
            facts,
            steps: 0,
            deadline: 0,
            favours_keywords: false,
            keyword_wins: TokenSet::default(),
        }
    }

    /// Tells `conflicting` apart on `tokens` with at most `most` tokens: without the calling context if
    /// that can be done, else with it and the fewest tokens, else in favour of soft keywords.
    pub fn settle(
        &mut self,
        conflicting: &[ProductionId],
        tokens: &TokenSet,
        most: usize,
    ) -> Result<Vec<(TokenSet, Trie)>, Failure> {
        self.deadline = (self.steps + limits::LOOKAHEAD_STEPS).min(limits::ALL_LOOKAHEAD_STEPS);
        let mut result = self.edges(conflicting, tokens, &[], most, false);
        for depth in most.min(2)..=most {
            if matches!(result, Ok(_) | Err(Failure::OutOfSteps)) {
                break;
            }
            result = self.edges(conflicting, tokens, &[], depth, true);
        }
        if matches!(result, Err(Failure::Conflict(_))) && !self.facts.bnf.soft_keywords.is_empty() {
            self.favours_keywords = true;
            result = self.edges(conflicting, tokens, &[], most, true);
            self.favours_keywords = false;
        }
        result
    }

    fn edges(
        &mut self,
        conflicting: &[ProductionId],
        tokens: &TokenSet,
        seen: &[TokenId],
        most: usize,
        contexts: bool,
    ) -> Result<Vec<(TokenSet, Trie)>, Failure> {
        if let [only] = *conflicting {
            return Ok(vec![(tokens.clone(), Trie::Take(only))]);
        }
        let mut edges: Vec<(TokenSet, Trie)> = Vec::new();
        for token in tokens.iter() {
            let trie = self.after(conflicting, &[seen, &[token]].concat(), most, contexts)?;
            match edges.iter_mut().find(|(_, other)| *other == trie) {
                Some((tokens, _)) => tokens.insert(token),
                None => edges.push((TokenSet::from_iter([token]), trie)),
            }
        }
        Ok(edges)
    }

    /// `seen` fits each of several `conflicting`.
    fn after(
        &mut self,
        conflicting: &[ProductionId],
        seen: &[TokenId],
        most: usize,
        contexts: bool,
    ) -> Result<Trie, Failure> {
        self.steps += 10;
        if self.steps > self.deadline {
            return Err(Failure::OutOfSteps);
        }
        if seen.len() == most || seen.last() == Some(&self.facts.grammar.eof) {
            return if contexts { self.ask(conflicting, seen) } else { Err(Failure::NeedsContext) };
        }
        let mut matcher = Matcher::new(self.facts, seen);
        let productions = conflicting.iter().map(|&id| &self.facts.bnf.productions[id]);
        let next: Vec<TokenSet> = productions
            .map(|candidate| matcher.next_anywhere(&candidate.items, candidate.owner))
            .collect();
        self.steps += matcher.steps;
        let mut edges = Vec::new();
        for (tokens, conflicting) in
            partition(&conflicting.iter().copied().zip(&next).collect::<Vec<_>>())
        {
            edges.extend(self.edges(&conflicting, &tokens, seen, most, contexts)?);
        }
        Ok(match &edges[..] {
            [(_, only @ Trie::Take(_)), rest @ ..]
                if self.favours_keywords && rest.iter().all(|(_, other)| other == only) =>
            {
                only.clone()
            }
            _ => Trie::Look(edges),
        })
    }

    /// Those that read the first soft keyword as a keyword about which they differ.
    fn reading_keywords(
        &mut self,
        conflicting: &[ProductionId],
        seen: &[TokenId],
    ) -> Option<Vec<ProductionId>> {
        let Facts { bnf, grammar, .. } = self.facts;
        let (given, is_at_end) = match seen {
            [given @ .., last] if *last == grammar.eof => (given, true),
            _ => (seen, false),
        };
        let is_soft = |token| bnf.soft_keywords.values().any(|keywords| keywords.contains(token));
        let mut keywords = 0;
        for (position, &token) in given.iter().enumerate().filter(|&(_, &token)| is_soft(token)) {
            let mut matcher = Matcher::new(self.facts, given);
            matcher.keywords = keywords | 1 << position;
            let mut readers = conflicting.to_vec();
            readers.retain(|&id| {
                let next =
                    matcher.next_anywhere(&bnf.productions[id].items, bnf.productions[id].owner);
                if is_at_end { next.contains(grammar.eof) } else { !next.is_empty() }
            });
            self.steps += matcher.steps;
            if readers.len() == conflicting.len() {
                keywords = matcher.keywords;
            } else if !readers.is_empty() {
                self.keyword_wins.insert(token);
                return Some(readers);
            }
        }
        None
    }

    fn ask(&mut self, conflicting: &[ProductionId], seen: &[TokenId]) -> Result<Trie, Failure> {
        for (index, &first) in conflicting.iter().enumerate() {
            for &second in &conflicting[index + 1..] {
                if let Some(witness) = witness(self.facts, [first, second], seen, &mut self.steps) {
                    let readers =
                        self.favours_keywords.then(|| self.reading_keywords(conflicting, seen));
                    return match readers.flatten().as_deref() {
                        Some(&[only]) => Ok(Trie::Take(only)),
                        Some(readers) => self.ask(readers, seen),
                        None => Err(Failure::Conflict(witness)),
                    };
                }
                if self.steps > self.deadline {
                    return Err(Failure::OutOfSteps);
                }
            }
        }
        Ok(Trie::Ask(seen.to_vec(), conflicting.to_vec()))
    }
}
