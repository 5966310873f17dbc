//! Removes left recursion, by Paull's algorithm within each cycle.
//!
//! That algorithm needs every recursive use to stand first in its production, and no loop to go
//! round on nothing. Where a nullable `X` is in the way, it is split into ε and a new nonterminal
//! for its other sentences, called its *solid* form. No other ε-rule is disturbed.

use std::collections::BTreeMap;

use super::draft::{Draft, Ending, Way, distinct, link};
use ll1_core::analysis::conflicts::left_cycles::{Cycle, cycles};
use ll1_core::analysis::{Item, Kind, LeftRecursion, NonterminalId, Shortest, lower};
use ll1_core::base::graph::{Components, Graph, reachable};
use ll1_core::base::index::{Id, IdVec};
use ll1_core::grammar::{Grammar, RuleId};

/// The most symbols that may be written, those that are later replaced included.
pub(super) const SYMBOLS: usize = 500_000;

/// Earlier members of a cycle are written out in later ones. Groups and loops always come first.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Order {
    /// The order of the text.
    Textbook,
    /// The rules that others call come last, so that they absorb the rest.
    EntriesLast,
}

/// The rule at which the budget ran out.
type Budgeted<T = ()> = Result<T, RuleId>;

pub(super) fn depends_on_order(grammar: &Grammar) -> bool {
    let bnf = lower(grammar, LeftRecursion::AsWritten);
    cycles(grammar, &bnf, &Shortest::new(&bnf)).iter().any(|cycle| {
        let rules = cycle.members.iter().filter(|&&id| bnf.nonterminals[id].kind == Kind::Rule);
        cycle.blocked_by.is_none() && rules.count() > 1
    })
}

pub(super) fn eliminate(draft: &mut Draft, cycles: &[Cycle], order: Order) -> Budgeted {
    let mut eliminator = Eliminator::new(draft, cycles, order);
    for cycle in cycles.iter().filter(|cycle| cycle.blocked_by.is_none()) {
        for &id in &cycle.members {
            let ways = eliminator.draft.parts[id].ways.clone();
            eliminator.set_exposed(id, ways)?;
        }
    }
    loop {
        eliminator.define_solids()?;
        let cycles = eliminator.cycles();
        if cycles.is_empty() {
            return Ok(());
        }
        cycles.into_iter().try_for_each(|members| eliminator.eliminate(&members))?;
    }
}

struct Eliminator<'u, 'd> {
    draft: &'u mut Draft<'d>,
    order: Order,
    /// The cycle that a nonterminal belongs to, until that is eliminated. A solid form shares it.
    cycle_of: BTreeMap<NonterminalId, usize>,
    is_blocked: IdVec<NonterminalId, bool>,
    /// Whether a nonterminal has any sentence but the empty one.
    has_text: IdVec<NonterminalId, bool>,
    solids: BTreeMap<NonterminalId, NonterminalId>,
    /// The nonterminals whose solid forms have no ways yet.
    undefined: Vec<NonterminalId>,
    written: usize,
}

impl<'u, 'd> Eliminator<'u, 'd> {
    fn new(draft: &'u mut Draft<'d>, cycles: &[Cycle], order: Order) -> Self {
        let (mut cycle_of, mut is_blocked) = (BTreeMap::new(), draft.parts.map(|_| false));
        for (index, cycle) in cycles.iter().enumerate() {
            for &id in &cycle.members {
                cycle_of.insert(id, index);
                is_blocked[id] = cycle.blocked_by.is_some();
            }
        }
        let with_tokens = draft.parts.entries().filter(|(_, part)| {
            let mut items = part.ways.iter().flat_map(|way| &way.items);
            part.is_unproductive || items.any(|item| item.nonterminal().is_none())
        });
        let has_text = reachable(&draft.users(), with_tokens.map(|(id, _)| id));
        let (solids, undefined) = Default::default();
        Self { draft, order, cycle_of, is_blocked, has_text, solids, undefined, written: 0 }
    }

    /// A new nonterminal for the same rule as `owner`.
    fn add(&mut self, owner: NonterminalId, ways: Vec<Way>, has_text: bool) -> NonterminalId {
        self.is_blocked.push(false);
        self.has_text.push(has_text);
        self.draft.add(self.draft.parts[owner].rule, ways)
    }

    fn spend(&mut self, owner: NonterminalId, symbols: usize) -> Budgeted {
        self.written += symbols + 1;
        if self.written > SYMBOLS { Err(self.draft.parts[owner].rule) } else { Ok(()) }
    }

    /// `None` if the nullable `item` has no other sentence than the empty one.
    fn solid(&mut self, item: &Item) -> Option<Item> {
        let id = item.nonterminal().filter(|&id| self.has_text[id])?;
        if !self.solids.contains_key(&id) {
            let solid = self.add(id, Vec::new(), true);
            self.solids.insert(id, solid);
            self.undefined.push(id);
        }
        Some(link(self.solids[&id]))
    }

    /// A way for each of the first `count` items being the first that is not empty.
    fn split(&mut self, owner: NonterminalId, way: &Way, count: usize) -> Budgeted<Vec<Way>> {
        let mut ways = Vec::new();
        for (index, item) in way.items[..count].iter().enumerate() {
            self.spend(owner, way.items.len() - index)?;
            let rest = &way.items[index + 1..];
            ways.extend(self.solid(item).map(|solid| way.with_items([&[solid], rest])));
        }
        Ok(ways)
    }

    /// Ways for the same sentences but the empty one.
    fn nonempty(&mut self, owner: NonterminalId, ways: Vec<Way>) -> Budgeted<Vec<Way>> {
        let mut nonempty = Vec::new();
        for way in ways {
            match self.draft.all_nullable(&way.items) {
                true => nonempty.extend(self.split(owner, &way, way.items.len())?),
                false => nonempty.push(way),
            }
        }
        Ok(nonempty)
    }

    /// Sets the ways, split so that no member of the cycle hides behind a nullable item.
    fn set_exposed(&mut self, id: NonterminalId, ways: Vec<Way>) -> Budgeted {
        let (mut exposed, cycle) = (Vec::new(), self.cycle_of.get(&id).copied());
        for way in ways {
            let is_member = |item: &Item| {
                cycle.is_some()
                    && item.nonterminal().and_then(|id| self.cycle_of.get(&id).copied()) == cycle
            };
            let hidden = self.draft.leading(&way.items).iter().rposition(is_member).unwrap_or(0);
            exposed.extend(self.split(id, &way, hidden)?);
            exposed.push(way.with_items([&way.items[hidden..], &[]]));
        }
        self.draft.set_ways(id, distinct(exposed));
        Ok(())
    }

    fn define_solids(&mut self) -> Budgeted {
        while let Some(id) = self.undefined.pop() {
            let solid = self.solids[&id];
            self.cycle_of.extend(self.cycle_of.get(&id).map(|&cycle| (solid, cycle)));
            let ways = self.nonempty(id, self.draft.parts[id].ways.clone())?;
            self.set_exposed(solid, ways)?;
        }
        Ok(())
    }

    /// The members of each cycle that is left, in the order in which to eliminate them.
    fn cycles(&self) -> Vec<Vec<NonterminalId>> {
        let draft = &*self.draft;
        let corners = draft.parts.entries().map(|(id, part)| {
            let ways = part.ways.iter().filter(|_| !part.is_unproductive && !self.is_blocked[id]);
            ways.flat_map(|way| draft.leading(&way.items)).filter_map(Item::nonterminal).collect()
        });
        let Components { mut members, of, cyclic } = Components::new(&corners.collect());
        let users: Graph<NonterminalId> = draft.users();
        let starts = &draft.version.grammar.starts;
        members.retain(|members| cyclic[members[0]]);
        for members in &mut members {
            members.sort_by_cached_key(|&id| {
                let part = &draft.parts[id];
                let is_entry = (part.is_rule && starts.contains(&part.rule))
                    || users[id].iter().any(|&user| of[user] != of[id]);
                match self.order {
                    Order::Textbook => (part.is_rule, false, id.index()),
                    Order::EntriesLast => (part.is_rule, is_entry, usize::MAX - id.index()),
                }
            });
        }
        members
    }

    /// Afterwards each member can start only with later ones.
    fn eliminate(&mut self, members: &[NonterminalId]) -> Budgeted {
        let ranks: BTreeMap<NonterminalId, usize> = members.iter().copied().zip(0..).collect();
        for (rank, &id) in members.iter().enumerate() {
            loop {
                let ways = self.draft.parts[id].ways.iter();
                let earliest = ways.filter_map(|way| ranks.get(&way.first()?)).min();
                match earliest.filter(|&&earliest| earliest < rank) {
                    Some(&earliest) => self.write_out(members[earliest], id)?,
                    None => break,
                }
            }
            self.make_loop(id)?;
            self.cycle_of.remove(&id);
        }
        Ok(())
    }

    /// The ways of `id` that start with `head`, without it; and the others.
    fn tails(&self, id: NonterminalId, head: NonterminalId) -> (Vec<Way>, Vec<Way>) {
        let ways = self.draft.parts[id].ways.iter().cloned();
        let (mut tails, others): (Vec<Way>, _) = ways.partition(|way| way.first() == Some(head));
        tails.iter_mut().for_each(|tail| _ = tail.items.remove(0));
        (tails, others)
    }

    /// Replaces `head` by its ways wherever a way of `id` starts with it.
    fn write_out(&mut self, head: NonterminalId, id: NonterminalId) -> Budgeted {
        let place = self.draft.parts[id].ways.iter().take_while(|way| way.first() != Some(head));
        let (place, (mut tails, mut ways)) = (place.count(), self.tails(id, head));
        let heads = self.draft.parts[head].ways.clone();
        // Every head with every tail would grow exponentially along a chain of rules.
        if heads.len() > 1 && tails.len() > 1 {
            let mut items = tails.iter().flat_map(|tail| &tail.items);
            let has_text = items.any(|item| item.nonterminal().is_none_or(|id| self.has_text[id]));
            tails = vec![Way::bare(vec![link(self.add(id, tails, has_text))])];
        }
        let mut written = Vec::new();
        for tail in &tails {
            for head in &heads {
                self.spend(id, head.items.len() + tail.items.len())?;
                let named = if tail.ending == Ending::Bare { head } else { tail };
                written.push(named.with_items([&head.items, &tail.items]));
            }
        }
        ways.splice(place..place, written);
        self.spend(id, ways.iter().map(|way| way.items.len()).sum())?;
        self.draft.set_ways(id, distinct(ways));
        Ok(())
    }

    /// `A → A x | y` becomes `A → y A'` and `A' → x A' | ε`.
    fn make_loop(&mut self, id: NonterminalId) -> Budgeted {
        let (tails, mut bases) = self.tails(id, id);
        let mut rounds = distinct(self.nonempty(id, tails)?);
        if !rounds.is_empty() {
            let again = self.add(id, vec![Way::bare(Vec::new())], true);
            bases.iter_mut().chain(&mut rounds).for_each(|way| way.items.push(link(again)));
            self.draft.parts[again].ways.splice(..0, rounds);
        }
        self.draft.set_ways(id, bases);
        Ok(())
    }
}
