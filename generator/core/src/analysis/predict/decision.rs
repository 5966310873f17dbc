//! One decision for each nonterminal: how a parser chooses among its productions.

use std::cmp::Reverse;

use super::context::Contexts;
use super::dfa::Dfa;
use super::lookahead::{Failure, Search, Trie, partition};
use crate::analysis::Facts;
use crate::analysis::bnf::{Kind, NonterminalId, Production, ProductionId};
use crate::analysis::token_set::TokenSet;
use crate::base::diagnostic::Diag;
use crate::base::index::IdVec;
use crate::base::limits;
use crate::base::order::OrderBy;
use crate::base::sorted::SortedSet;
use crate::grammar::Position;

/// Take the first branch that has a matching clause, and whose position test, guard and prediction
/// hold, as far as it has them.
#[derive(Default)]
pub struct Decision {
    pub branches: Vec<Branch>,
    /// The production that can be empty. If no branch matches, the input is wrong, and a parser
    /// may stop at once or take this one and stop at the same token a little later.
    pub fallback: Option<ProductionId>,
    /// The most tokens that a clause looks at.
    pub depth: usize,
    /// The soft keywords that the clauses take as keywords where they could also be names.
    pub keyword_wins: TokenSet,
}

pub struct Branch {
    pub production: ProductionId,
    pub clauses: Vec<Clause>,
    /// Only under `%lookahead auto`.
    pub prediction: Option<Prediction>,
}

/// Says whether the input ahead is to be parsed with a branch, rather than with a later one.
#[derive(Clone)]
pub struct Prediction {
    /// It is needed only if the next token is one of these.
    pub contested: TokenSet,
    pub dfa: Dfa,
    /// The most tokens that it looks at, if there is a bound.
    pub depth: Option<usize>,
}

#[derive(Clone, PartialEq)]
pub struct Clause {
    /// What the next token, the one after it and so on must be.
    pub lookahead: Vec<TokenSet>,
    /// The calling contexts in which it applies; `None` for all.
    pub contexts: Option<Vec<usize>>,
}

impl Branch {
    pub(super) fn new(production: ProductionId, clauses: Vec<Clause>) -> Self {
        Self { production, clauses, prediction: None }
    }
}

impl Decision {
    /// Whether its clauses are the disjoint PREDICT sets, but for what guards and tests change.
    pub fn is_ll1(&self) -> bool {
        self.depth <= 1 && !self.needs_context() && self.keyword_wins.is_empty()
    }

    pub fn needs_context(&self) -> bool {
        self.branches
            .iter()
            .flat_map(|branch| &branch.clauses)
            .any(|clause| clause.contexts.is_some())
    }
}

/// The decisions hold only if no choice is unsettled.
pub(in crate::analysis) struct Decided {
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

/// The decisions of a grammar with a fixed number of lookahead tokens.
pub(super) fn decide(facts: Facts) -> Decided {
    let mut unsettled = Vec::new();
    let mut search = Search::new(facts);
    let settle = |id| {
        let tests = tests(facts, id).into_iter();
        let tries = tests.map(|test| trie(facts, id, test, &mut search, &mut unsettled)).collect();
        (tries, std::mem::take(&mut search.keyword_wins))
    };
    let tries: IdVec<NonterminalId, (Vec<Trie>, TokenSet)> =
        facts.bnf.nonterminals.ids().map(settle).collect();
    let asks: Vec<_> = tries.iter().flat_map(|(tries, _)| tries).flat_map(Trie::asks).collect();
    let is_unsound = facts.sound.entries().any(|(id, it)| !it && facts.bnf.owner(id).is_reachable);
    let contexts = match asks.is_empty() || is_unsound || !unsettled.is_empty() {
        true => Contexts::none(facts),
        false => Contexts::new(facts, &asks).unwrap_or_else(|diagnostic| {
            unsettled.push(Unsettled::Limit(diagnostic));
            Contexts::none(facts)
        }),
    };
    let decisions = tries.entries().map(|(id, (tries, keyword_wins))| Decision {
        keyword_wins: keyword_wins.clone(),
        ..decision(facts, id, tries, &contexts)
    });
    Decided { decisions: decisions.collect(), contexts, unsettled }
}

/// The position tests that productions without a guard start with, and then no test. A test that
/// holds wins, so only productions with the same one can conflict.
fn tests(facts: Facts, id: NonterminalId) -> Vec<Option<Position>> {
    let mut tests = Vec::new();
    for (_, production) in facts.bnf.productions_of(id) {
        if production.position.is_some() && !tests.contains(&production.position) {
            tests.push(production.position);
        }
    }
    tests.push(None);
    tests
}

fn is_among(production: &Production, test: Option<Position>) -> bool {
    production.guard.is_none() && production.position == test
}

/// Tells apart the productions that have this test and no guard, and lists those that cannot be.
fn trie(
    facts: Facts,
    id: NonterminalId,
    test: Option<Position>,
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
        .filter(|&(id, production)| facts.sound[id] && is_among(production, test));
    let fits: Vec<_> = unguarded.map(|(id, _)| (id, &facts.sets.predict[id])).collect();
    let empty: Vec<_> =
        fits.iter().map(|&(id, _)| id).filter(|&id| facts.sets.nullable[id]).collect();
    let fits: Vec<_> =
        fits.into_iter().filter(|(id, _)| !facts.sets.nullable[*id] || *id == empty[0]).collect();
    if empty.len() > 1 {
        unsettled.push(Unsettled::Empty(empty));
    }
    let mut listed = SortedSet::new();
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

fn decision(facts: Facts, id: NonterminalId, tries: &[Trie], contexts: &Contexts) -> Decision {
    let Facts { bnf, sets, .. } = facts;
    let guarded = bnf.productions_of(id).filter(|(_, production)| production.guard.is_some());
    let guarded = guarded.map(|(production, _)| {
        let clause = Clause { lookahead: vec![sets.predict[production].clone()], contexts: None };
        Branch::new(production, vec![clause])
    });
    let mut branches: Vec<Branch> = guarded.collect();
    for (test, trie) in tests(facts, id).into_iter().zip(tries) {
        branches.extend(unguarded(facts, id, test, trie, contexts));
    }
    let mut preferred = TokenSet::default();
    for branch in &mut branches {
        merge(&mut branch.clauses, &preferred);
        let production = &bnf.productions[branch.production];
        if production.is_preferred() && production.position.is_none() {
            preferred.add(&sets.predict[branch.production]);
        }
    }
    open_guards(facts, id, &mut branches);
    let depth = tries.iter().map(Trie::depth).max().unwrap_or(1);
    Decision { branches, fallback: fallback(facts, id), depth, ..Decision::default() }
}

/// The branches that a trie tells apart, in the order in which they are to be tried.
fn unguarded(
    facts: Facts,
    id: NonterminalId,
    test: Option<Position>,
    trie: &Trie,
    contexts: &Contexts,
) -> Vec<Branch> {
    let Facts { bnf, sets, grammar, .. } = facts;
    let mut paths = Vec::new();
    Paths { facts, contexts, found: &mut paths }.collect(trie, &mut Vec::new());
    paths.order_by(|&(production, _)| production);
    let branch = |(production, _)| {
        let first = paths.partition_point(|&(other, _)| other < production);
        let own = paths[first..].iter().take_while(|&&(other, _)| other == production);
        Branch::new(production, own.map(|(_, clause)| clause.clone()).collect())
    };
    let productions = bnf.productions_of(id).filter(|(_, production)| is_among(production, test));
    let mut branches: Vec<Branch> = productions.map(branch).collect();
    if trie.depth() > 1 {
        // The branch that would take the most to describe goes last, where it gets what is left.
        // That is also right for one with which a guard can end: any token may follow there.
        branches.order_by(|branch| {
            let further = || branch.clauses.iter().map(|clause| &clause.lookahead[1..]);
            let ends = further().filter_map(|it| it.iter().position(|it| it.contains(grammar.eof)));
            let end = ends.min().map(|end| Reverse(if sets.ends_guard[id] { end } else { 0 }));
            let size: usize = further().flatten().map(TokenSet::len).sum();
            (sets.nullable[branch.production], end, size)
        });
        // An operator that binds too loosely is passed over, and no later one may pick it up.
        if bnf.nonterminals[id].kind != Kind::Operators {
            shorten(&mut branches);
        }
    }
    branches
}

pub(super) fn fallback(facts: Facts, id: NonterminalId) -> Option<ProductionId> {
    let mut productions = facts.bnf.productions_of(id);
    let is_sure = |it: &Production| !it.is_guarded() && it.position.is_none();
    productions.find(|&(id, it)| facts.sets.nullable[id] && is_sure(it)).map(|(id, _)| id)
}

/// Any token can follow a syntactic guard. If it can end with an empty production that has a guard
/// or a test of its own, that production gets the tokens that fit no branch.
pub(super) fn open_guards(facts: Facts, id: NonterminalId, branches: &mut [Branch]) {
    let Facts { bnf, sets, grammar, .. } = facts;
    if !sets.ends_guard[id] || fallback(facts, id).is_some() {
        return;
    }
    let mut others: TokenSet =
        grammar.tokens.entries().filter(|(_, it)| !it.skip).map(|(id, _)| id).collect();
    bnf.productions_of(id).for_each(|(id, _)| others = others.without(&sets.predict[id]));
    for branch in branches.iter_mut().filter(|branch| sets.nullable[branch.production]) {
        match branch.clauses.iter_mut().find(|it| it.lookahead.len() == 1 && it.contexts.is_none())
        {
            Some(clause) => _ = clause.lookahead[0].add(&others),
            None => branch.clauses.push(Clause { lookahead: vec![others.clone()], contexts: None }),
        }
    }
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
    let mut later: SortedSet<Vec<TokenSet>> = SortedSet::new();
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
