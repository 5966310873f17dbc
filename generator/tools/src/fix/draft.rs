//! A grammar's productions while they are being rewritten.
//!
//! A nonterminal never changes its language, so whatever refers to it can stay as it is.

use std::collections::BTreeSet;

use super::version::Version;
use ll1_core::analysis::{Bnf, Item, Kind, NonterminalId, Shortest, Symbol};
use ll1_core::base::graph::{Graph, reachable};
use ll1_core::base::index::IdVec;
use ll1_core::base::source::Span;
use ll1_core::grammar::{AlternativeId, RuleId};

pub(super) struct Draft<'d> {
    pub version: &'d Version,
    pub parts: IdVec<NonterminalId, Part>,
}

pub(super) struct Part {
    /// The rule that it is, or is named after.
    pub rule: RuleId,
    pub is_rule: bool,
    pub ways: Vec<Way>,
    /// Whether the text no longer says what `ways` says.
    pub is_changed: bool,
    pub is_nullable: bool,
    /// Whether it has no sentence. It is then treated like a token, and never looked into.
    pub is_unproductive: bool,
}

#[derive(Clone)]
pub(super) struct Way {
    pub items: Vec<Item>,
    pub ending: Ending,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Ending {
    Bare,
    /// The action and the `@Name` of this alternative.
    Of(AlternativeId),
    /// An action that hands on the value of the last item.
    LastValue,
}

impl<'d> Draft<'d> {
    pub fn new(version: &'d Version, bnf: &Bnf, shortest: &Shortest) -> Self {
        let parts = bnf.nonterminals.entries().map(|(id, nonterminal)| {
            let ways = bnf.productions_of(id).map(|(_, production)| Way {
                items: production.items.clone(),
                ending: production.alternative.map_or(Ending::Bare, |id| Ending::of(version, id)),
            });
            Part {
                rule: nonterminal.rule,
                is_rule: nonterminal.kind == Kind::Rule,
                ways: ways.collect(),
                is_changed: false,
                is_nullable: shortest.is_nullable(Symbol::Nonterminal(id)),
                is_unproductive: shortest.production(id).is_none(),
            }
        });
        Self { version, parts: parts.collect() }
    }

    /// A new nonterminal, which is written as a group, a loop or a new rule.
    pub fn add(&mut self, rule: RuleId, ways: Vec<Way>) -> NonterminalId {
        let is_nullable = ways.iter().any(|way| self.all_nullable(&way.items));
        let (is_rule, is_changed, is_unproductive) = (false, true, false);
        self.parts.push(Part { rule, is_rule, ways, is_changed, is_nullable, is_unproductive })
    }

    pub fn set_ways(&mut self, id: NonterminalId, ways: Vec<Way>) {
        let part = &mut self.parts[id];
        part.is_changed |= !part.ways.iter().map(Way::symbols).eq(ways.iter().map(Way::symbols));
        part.ways = ways;
    }

    pub fn is_nullable(&self, item: &Item) -> bool {
        item.nonterminal().is_some_and(|id| self.parts[id].is_nullable)
    }

    pub fn all_nullable(&self, items: &[Item]) -> bool {
        items.iter().all(|item| self.is_nullable(item))
    }

    /// Up to the first item that cannot be empty.
    pub fn leading<'i>(&self, items: &'i [Item]) -> &'i [Item] {
        let solid = items.iter().position(|item| !self.is_nullable(item));
        solid.map_or(items, |solid| &items[..=solid])
    }

    /// The nonterminal behind an item that has neither a name nor a text to be written with.
    pub fn helper(&self, item: &Item) -> Option<NonterminalId> {
        let id = item.nonterminal()?;
        let part = &self.parts[id];
        (!part.is_rule && (part.is_changed || item.element.is_none())).then_some(id)
    }

    /// The way, with each helper that has just one way written out.
    pub fn flattened(&self, way: &Way) -> Way {
        let (mut items, mut pending) = (Vec::new(), Vec::from_iter(way.items.iter().rev()));
        while let Some(item) = pending.pop() {
            match self.helper(item).map(|id| &self.parts[id].ways[..]) {
                Some([only]) => pending.extend(only.items.iter().rev()),
                _ => items.push(*item),
            }
        }
        Way { items, ending: way.ending }
    }

    /// For each nonterminal, those whose ways hold it.
    pub fn users(&self) -> Graph<NonterminalId> {
        let mut users = self.parts.map(|_| Vec::new());
        for (id, part) in self.parts.entries() {
            let items = part.ways.iter().flat_map(|way| &way.items);
            items.filter_map(Item::nonterminal).for_each(|used| users[used].push(id));
        }
        users
    }

    /// Marks as changed all that holds a change, however deep, and gives the rules among that.
    pub fn spread_changes(&mut self) -> Vec<RuleId> {
        let mut holders = self.users();
        for (id, _) in self.parts.entries().filter(|(_, part)| part.is_rule) {
            holders[id].clear();
        }
        let changed = self.parts.entries().filter(|(_, part)| part.is_changed).map(|(id, _)| id);
        for (id, &is_changed) in reachable(&holders, changed).entries() {
            self.parts[id].is_changed = is_changed;
        }
        let rules = self.version.grammar.rules.ids();
        rules.filter(|&rule| self.parts[rule.into()].is_changed).collect()
    }
}

impl Way {
    pub fn bare(items: Vec<Item>) -> Self {
        Self { items, ending: Ending::Bare }
    }

    pub fn symbols(&self) -> Vec<Symbol> {
        self.items.iter().map(|item| item.symbol).collect()
    }

    pub fn first(&self) -> Option<NonterminalId> {
        self.items.first()?.nonterminal()
    }

    /// The same ending after other items.
    pub fn with_items(&self, parts: [&[Item]; 2]) -> Self {
        Self { items: parts.concat(), ending: self.ending }
    }
}

impl Ending {
    pub fn of(version: &Version, id: AlternativeId) -> Self {
        let alternative = &version.grammar.alternatives[id];
        let is_bare = alternative.action.is_none() && alternative.name.is_none();
        if is_bare { Self::Bare } else { Self::Of(id) }
    }
}

/// A use of a nonterminal that stands nowhere in the text.
pub(super) fn link(id: NonterminalId) -> Item {
    Item { symbol: Symbol::Nonterminal(id), span: Span::default(), element: None, operand: None }
}

pub(super) fn distinct(mut ways: Vec<Way>) -> Vec<Way> {
    let mut seen = BTreeSet::new();
    ways.retain(|way| seen.insert(way.symbols()));
    ways
}
