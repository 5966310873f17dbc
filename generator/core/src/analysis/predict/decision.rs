//! One decision for each nonterminal, which both generated parsers and the table all follow.

use std::collections::BTreeSet;

use super::context::Contexts;
use super::lookahead::{Failure, Search, Trie, partition};
use crate::analysis::Facts;
use crate::analysis::bnf::{Kind, NonterminalId, ProductionId};
use crate::analysis::sets::token_set::TokenSet;
use crate::base::diagnostic::Diag;
use crate::base::index::IdVec;
use crate::base::limits;
use crate::base::order::OrderBy;

/// Take the first branch that has a matching clause and whose guard, if any, holds.
#[derive(Default)]
pub struct Decision {
    pub branches: Vec<Branch>,
    /// The production that can be empty. If no branch matches, the input is wrong, and a parser
    /// may stop at once or take this one and stop at the same token a little later.
    pub fallback: Option<ProductionId>,
    /// The most tokens that it looks at.
    pub depth: usize,
}

pub struct Branch {
    pub production: ProductionId,
    pub clauses: Vec<Clause>,
}

#[derive(Clone, PartialEq)]
pub struct Clause {
    /// What the next token, the one after it and so on must be.
    pub lookahead: Vec<TokenSet>,
    /// The calling contexts in which it applies; `None` for all.
    pub contexts: Option<Vec<usize>>,
}

impl Decision {
    pub fn needs_context(&self) -> bool {
        self.branches
            .iter()
            .flat_map(|branch| &branch.clauses)
            .any(|clause| clause.contexts.is_some())
    }
}

/// The decisions hold only if no choice is unsettled.
pub(in crate::analysis) struct Prediction {
    pub decisions: IdVec<NonterminalId, Decision>,
    pub contexts: Contexts,
    pub unsettled: Vec<Unsettled>,
}

/// A choice that a parser cannot make.
pub(in crate::analysis) enum Unsettled {
    /// These productions of one nonterminal can all be empty.
    Empty(Vec<ProductionId>),
    /// Each of the tokens fits all these productions, and more lookahead did not tell them apart.
    Conflict { productions: Vec<ProductionId>, tokens: TokenSet, failure: Failure },
    /// The grammar is beyond a limit.
    Limit(Diag),
}

pub(in crate::analysis) fn decide(facts: Facts) -> Prediction {
    let mut search = Search::new(facts);
    let mut unsettled = Vec::new();
    let nonterminals = facts.bnf.nonterminals.ids();
    let tries: IdVec<NonterminalId, Trie> =
        nonterminals.map(|id| trie(facts, id, &mut search, &mut unsettled)).collect();
    let asks: Vec<_> = tries.iter().flat_map(Trie::asks).collect();
    let is_unsound = facts.sound.entries().any(|(id, it)| !it && facts.bnf.owner(id).is_reachable);
    let contexts = match asks.is_empty() || is_unsound || !unsettled.is_empty() {
        true => Contexts::none(facts),
        false => Contexts::new(facts, &asks).unwrap_or_else(|diagnostic| {
            unsettled.push(Unsettled::Limit(diagnostic));
            Contexts::none(facts)
        }),
    };
    let decisions =
        tries.entries().map(|(id, trie)| decision(facts, id, trie, &contexts)).collect();
    Prediction { decisions, contexts, unsettled }
}

/// Tells the productions without a guard apart, and lists those that cannot be.
fn trie(
    facts: Facts,
    id: NonterminalId,
    search: &mut Search,
    unsettled: &mut Vec<Unsettled>,
) -> Trie {
    let mut edges = Vec::new();
    if !facts.bnf.nonterminals[id].is_reachable {
        return Trie::Look(edges);
    }
    let unguarded = facts
        .bnf
        .productions_of(id)
        .filter(|&(id, production)| facts.sound[id] && production.guard.is_none());
    let fits: Vec<_> = unguarded.map(|(id, _)| (id, &facts.sets.predict[id])).collect();
    let empty: Vec<_> =
        fits.iter().map(|&(id, _)| id).filter(|&id| facts.sets.nullable[id]).collect();
    let fits: Vec<_> =
        fits.into_iter().filter(|(id, _)| !facts.sets.nullable[*id] || *id == empty[0]).collect();
    if empty.len() > 1 {
        unsettled.push(Unsettled::Empty(empty));
    }
    let mut listed = BTreeSet::new();
    for (tokens, productions) in partition(&fits) {
        if let [only] = productions[..] {
            edges.push((tokens, Trie::Take(only)));
        } else if unsettled.len() <= limits::DIAGNOSTICS
            && !productions.iter().all(|production| listed.contains(production))
        {
            match search.settle(&productions, &tokens, facts.grammar.lookahead()) {
                Ok(settled) => edges.extend(settled),
                Err(failure) => {
                    listed.extend(productions.iter().copied());
                    unsettled.push(Unsettled::Conflict { productions, tokens, failure });
                }
            }
        }
    }
    Trie::Look(edges)
}

fn decision(facts: Facts, id: NonterminalId, trie: &Trie, contexts: &Contexts) -> Decision {
    let Facts { bnf, sets, grammar, .. } = facts;
    let (guarded, unguarded): (Vec<_>, Vec<_>) =
        bnf.productions_of(id).partition(|(_, production)| production.guard.is_some());
    let mut paths = Vec::new();
    Paths { facts, contexts, found: &mut paths }.collect(trie, &mut Vec::new());
    paths.order_by(|&(production, _)| production);
    let clauses_of = |production: ProductionId| {
        let first = paths.partition_point(|&(other, _)| other < production);
        paths[first..]
            .iter()
            .take_while(move |&&(other, _)| other == production)
            .map(|(_, clause)| clause.clone())
    };
    let branches = unguarded
        .iter()
        .map(|&(production, _)| Branch { production, clauses: clauses_of(production).collect() });
    let mut branches: Vec<Branch> = branches.collect();
    let depth = trie.depth();
    if depth > 1 {
        // The branch that would take the most to describe goes last, where it gets what is left.
        branches.order_by(|branch| {
            let further = branch.clauses.iter().flat_map(|clause| &clause.lookahead[1..]);
            let may_end = further.clone().any(|tokens| tokens.contains(grammar.eof));
            (sets.nullable[branch.production], may_end, further.map(TokenSet::len).sum::<usize>())
        });
        // An operator that binds too loosely is passed over, and no later one may pick it up.
        if bnf.nonterminals[id].kind != Kind::Operators {
            shorten(&mut branches);
        }
    }
    let guarded = guarded.iter().map(|&(production, _)| {
        let clause = Clause { lookahead: vec![sets.predict[production].clone()], contexts: None };
        Branch { production, clauses: vec![clause] }
    });
    let mut branches: Vec<Branch> = guarded.chain(branches).collect();
    let mut preferred = TokenSet::default();
    for branch in &mut branches {
        merge(&mut branch.clauses, &preferred);
        if bnf.productions[branch.production].is_preferred() {
            preferred.add(&sets.predict[branch.production]);
        }
    }
    let mut unconditional = bnf
        .productions_of(id)
        .filter(|(_, production)| production.guard.is_none() || production.is_preferred());
    let fallback = unconditional.find(|&(id, _)| sets.nullable[id]).map(|(id, _)| id);
    Decision { branches, fallback, depth }
}

/// Lists the ways through a trie.
struct Paths<'p> {
    facts: Facts<'p>,
    contexts: &'p Contexts,
    found: &'p mut Vec<(ProductionId, Clause)>,
}

impl Paths<'_> {
    fn collect(&mut self, trie: &Trie, lookahead: &mut Vec<TokenSet>) {
        match trie {
            Trie::Take(production) => {
                self.found
                    .push((*production, Clause { lookahead: lookahead.clone(), contexts: None }));
            }
            Trie::Look(edges) => {
                for (tokens, inner) in edges {
                    lookahead.push(tokens.clone());
                    self.collect(inner, lookahead);
                    lookahead.pop();
                }
            }
            Trie::Ask(tokens, conflicting) => {
                for &candidate in conflicting {
                    let contexts = self.contexts.where_fits(self.facts, candidate, tokens);
                    if !contexts.is_empty() {
                        self.found.push((
                            candidate,
                            Clause { lookahead: lookahead.clone(), contexts: Some(contexts) },
                        ));
                    }
                }
            }
        }
    }
}

/// Drops from each clause the tests that only tell it from earlier branches.
fn shorten(branches: &mut [Branch]) {
    let mut later: BTreeSet<Vec<TokenSet>> = BTreeSet::new();
    for branch in branches.iter_mut().rev() {
        let whole = branch.clauses.clone();
        for clause in &mut branch.clauses {
            let is_contested = |length: &usize| later.contains(&clause.lookahead[..*length]);
            if let Some(enough) = (1..=clause.lookahead.len()).find(|length| !is_contested(length))
            {
                clause.lookahead.truncate(enough);
                clause.contexts = None;
            }
        }
        for clause in whole {
            later.extend(
                (1..=clause.lookahead.len()).map(|length| clause.lookahead[..length].to_vec()),
            );
        }
    }
}

/// Takes out the tokens that `%prefer` has claimed, and joins clauses that differ in one place.
fn merge(clauses: &mut Vec<Clause>, preferred: &TokenSet) {
    let mut merged: Vec<Clause> = Vec::new();
    for mut clause in clauses.drain(..) {
        clause.lookahead[0] = clause.lookahead[0].without(preferred);
        if clause.lookahead[0].is_empty() {
            continue;
        }
        let joinable = |other: &Clause| {
            let differences =
                other.lookahead.iter().zip(&clause.lookahead).filter(|(a, b)| a != b).count();
            other.contexts == clause.contexts
                && other.lookahead.len() == clause.lookahead.len()
                && differences <= 1
        };
        match merged.iter_mut().find(|other| joinable(other)) {
            Some(other) => {
                other.lookahead.iter_mut().zip(&clause.lookahead).for_each(|(a, b)| _ = a.add(b))
            }
            None => merged.push(clause),
        }
    }
    *clauses = merged;
}
