//! Ways through a grammar to the productions that no sentence has used yet.

use std::collections::{BTreeMap, VecDeque};

use fastrand::Rng;

use super::{below, pick};
use ll1_core::analysis::{
    Bnf, NonterminalId, Production, ProductionId, Shortest, Site, Symbol, Test,
};
use ll1_core::base::index::IdVec;
use ll1_core::grammar::{Grammar, TokenId};

/// A random route leaves the shortest way at most this often.
const DETOURS: usize = 3;
/// The most tokens that are planned for a syntactic guard, and the most steps spent on them.
const OPENING_STEPS: usize = 200;

/// The calls that lead from one nonterminal down to another.
pub(super) struct Route {
    /// The last one first.
    sites: Vec<Site>,
    /// What to choose on arrival.
    goal: Option<ProductionId>,
}

impl Route {
    /// The next production, and the index of its item that leads on.
    pub fn step(&mut self) -> Option<(ProductionId, Option<usize>)> {
        let onward = self.sites.pop().map(|site| (site.production, Some(site.index)));
        onward.or_else(|| Some((self.goal.take()?, None)))
    }
}

/// A set of productions that only shrinks.
#[derive(Clone)]
pub(super) struct Wanted {
    has: IdVec<ProductionId, bool>,
    /// The nonterminals that are known to lead to none.
    is_spent: IdVec<NonterminalId, bool>,
}

impl Wanted {
    pub fn new(bnf: &Bnf, productions: impl IntoIterator<Item = ProductionId>) -> Self {
        let mut has = bnf.productions.map(|_| false);
        productions.into_iter().for_each(|id| has[id] = true);
        Self { has, is_spent: bnf.nonterminals.map(|_| false) }
    }

    pub fn contains(&self, id: ProductionId) -> bool {
        self.has[id]
    }

    /// Whether it was there.
    pub fn remove(&mut self, id: ProductionId) -> bool {
        std::mem::take(&mut self.has[id])
    }
}

pub(super) struct Routes<'r> {
    bnf: &'r Bnf,
    shortest: &'r Shortest,
    /// The productions that derive a sentence, less the `%error` alternatives.
    pub productive: IdVec<NonterminalId, Vec<ProductionId>>,
    pub guarded: IdVec<NonterminalId, Vec<(ProductionId, Test)>>,
    /// The fewest calls from the entry point, for the nonterminals that its sentences use.
    depths: BTreeMap<NonterminalId, usize>,
    callers: IdVec<NonterminalId, Vec<Site>>,
}

impl<'r> Routes<'r> {
    pub fn new(
        grammar: &Grammar,
        bnf: &'r Bnf,
        shortest: &'r Shortest,
        start: NonterminalId,
    ) -> Self {
        let of = |id| bnf.productions_of(id);
        // Under `%lookahead auto`, `%prefer` only breaks ties, and claims no token.
        let guard =
            |it: &Production| it.guard.filter(|_| !(it.is_preferred() && grammar.is_auto()));
        let guarded = bnf.nonterminals.ids();
        let guarded =
            guarded.map(|id| of(id).filter_map(|(id, it)| Some((id, guard(it)?))).collect());
        let is_mistake = |id: ProductionId| {
            bnf.productions[id]
                .alternative
                .is_some_and(|it| grammar.alternatives[it].error.is_some())
        };
        let mut productive = shortest.productive_choices(bnf);
        bnf.nonterminals.ids().for_each(|id| productive[id].retain(|&it| !is_mistake(it)));
        let mut routes = Self {
            bnf,
            shortest,
            productive,
            guarded: guarded.collect(),
            depths: BTreeMap::from([(start, 0)]),
            callers: bnf.nonterminals.map(|_| Vec::new()),
        };
        let mut queue = VecDeque::from([start]);
        while let Some(id) = queue.pop_front() {
            for (site, callee) in routes.calls(id).collect::<Vec<_>>() {
                routes.callers[callee].push(site);
                if !routes.depths.contains_key(&callee) {
                    routes.depths.insert(callee, routes.depths[&id] + 1);
                    queue.push_back(callee);
                }
            }
        }
        routes
    }

    /// Whether a sentence may use the production.
    pub fn allows(&self, id: ProductionId) -> bool {
        self.productive[self.bnf.productions[id].owner].contains(&id)
    }

    /// All that a sentence of the entry point could use.
    pub fn productions(&self) -> impl Iterator<Item = ProductionId> {
        self.depths.keys().flat_map(|&id| &self.productive[id]).copied()
    }

    fn calls(&self, id: NonterminalId) -> impl Iterator<Item = (Site, NonterminalId)> {
        self.productive[id].iter().flat_map(|&production| {
            let items = self.bnf.productions[production].items.iter().enumerate();
            items.filter_map(move |(index, item)| {
                Some((Site { production, index }, item.nonterminal()?))
            })
        })
    }

    /// From the entry point, at random: a parser may take `goal` only in some of its places.
    pub fn random_to(&self, goal: ProductionId, rng: &mut Rng) -> Route {
        let owner = |id| self.bnf.productions[id].owner;
        let (mut sites, mut at, mut detours) = (Vec::new(), owner(goal), below(rng, DETOURS + 1));
        loop {
            let strays = detours > 0 && rng.bool();
            detours -= usize::from(strays);
            let mut callers = self.callers[at].clone();
            callers
                .retain(|site| strays || self.depths[&owner(site.production)] < self.depths[&at]);
            let Some(&site) = pick(rng, &callers) else { return Route { sites, goal: Some(goal) } };
            sites.push(site);
            at = owner(site.production);
        }
    }

    /// To the nearest wanted production of another nonterminal. It is then no longer wanted, or the
    /// items before the route's own would set out for it too, and nest ever deeper.
    pub fn to_nearest(&self, from: NonterminalId, wanted: &mut Wanted) -> Option<Route> {
        let (mut queue, mut came_by) = (VecDeque::from([from]), BTreeMap::<_, Site>::new());
        while let Some(id) = queue.pop_front() {
            let goals = self.productive[id].iter().filter(|&&it| id != from && wanted.contains(it));
            if let Some(&goal) = goals.min_by_key(|&&it| self.bnf.productions[it].items.is_empty())
            {
                wanted.remove(goal);
                let before =
                    |site: &Site| came_by.get(&self.bnf.productions[site.production].owner);
                let sites = std::iter::successors(came_by.get(&id), |site| before(site));
                return Some(Route { sites: sites.copied().collect(), goal: Some(goal) });
            }
            for (site, callee) in self.calls(id).filter(|_| !wanted.is_spent[id]) {
                if callee != from && !came_by.contains_key(&callee) {
                    came_by.insert(callee, site);
                    queue.push_back(callee);
                }
            }
        }
        came_by.into_keys().chain([from]).for_each(|id| wanted.is_spent[id] = true);
        None
    }

    /// The tokens of a random short sentence of `id`, or its first ones.
    pub fn opening(&self, id: NonterminalId, rng: &mut Rng) -> Vec<TokenId> {
        let (mut tokens, mut stack) = (Vec::new(), vec![Symbol::Nonterminal(id)]);
        for step in 0..OPENING_STEPS {
            let id = match stack.pop() {
                Some(Symbol::Nonterminal(id)) => id,
                Some(Symbol::Token(token)) => {
                    tokens.push(token);
                    continue;
                }
                None => break,
            };
            let strays = below(rng, step + 1) < 2;
            let choice = pick(rng, &self.productive[id]).copied().filter(|_| strays);
            let Some(production) = choice.or(self.shortest.production(id)) else { break };
            stack.extend(self.bnf.productions[production].items.iter().rev().map(|it| it.symbol));
        }
        tokens
    }
}
