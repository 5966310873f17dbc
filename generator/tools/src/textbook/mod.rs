//! A grammar as a textbook analyses it: plain productions, their sets and their table.
//!
//! Left recursion stays as it is written, and guards and precedence levels take no part. The sets
//! speak of sentences, so a production that derives none adds to no set.

mod budget;
mod layout;
mod ll;
mod lookahead;
mod lr;
mod names;
mod print_sets;
mod print_table;
mod rule_sets;
mod sets;
mod table;

pub(crate) use budget::{Budget, Exhausted};
pub use layout::Format;
pub(crate) use layout::{WIDTH, array, columns, object, paragraph};
pub(crate) use ll::{LlTest, pairs};
pub(crate) use lookahead::{Lookahead, Strings};
pub(crate) use lr::{LrAutomaton, ReduceOn, State, StateId};
pub use rule_sets::RuleSets;
pub(crate) use sets::LookaheadSets;
pub(crate) use table::{Row, Table};

use ll1_core::analysis::{
    Bnf, Item, Kind, LeftRecursion, NonterminalId, Production, ProductionId, Sets, Shortest, Site,
    Symbol, TokenSet, lower,
};
use ll1_core::base::graph::{Components, Graph, reachable};
use ll1_core::base::index::IdVec;
use ll1_core::checked::Checked;
use ll1_core::grammar::Grammar;
use names::Names;

/// The largest k.
pub const MAX_K: usize = Lookahead::CAPACITY;

pub(crate) fn checked_k(k: usize) -> Result<usize, String> {
    (1..=MAX_K).contains(&k).then_some(k).ok_or_else(|| format!("k must be from 1 to {MAX_K}"))
}

pub(crate) fn symbols(items: &[Item]) -> impl DoubleEndedIterator<Item = Symbol> {
    items.iter().map(|item| item.symbol)
}

pub(crate) struct Textbook<'g> {
    pub grammar: &'g Grammar,
    /// Whether the grammar is in textbook notation.
    pub is_bnf: bool,
    pub bnf: Bnf,
    pub shortest: Shortest,
    pub names: Names,
    /// Each rule, followed by its inner choices. The insides of syntactic guards are left out.
    pub order: Vec<NonterminalId>,
    /// The productions that derive a sentence.
    pub productive: IdVec<NonterminalId, Vec<ProductionId>>,
    /// Whether the derivation of some sentence uses the nonterminal.
    pub useful: IdVec<NonterminalId, bool>,
    /// Where such derivations use it.
    pub sites: IdVec<NonterminalId, Vec<Site>>,
    /// The sets for one token, as bits.
    pub one_token: Sets,
}

impl<'g> Textbook<'g> {
    pub fn new(checked: &'g Checked) -> Self {
        Self::lowered(&checked.grammar, checked.source.is_bnf(), LeftRecursion::AsWritten)
    }

    /// With the productions that the generated parser runs, under the numbers of its decisions.
    pub fn with_loops(checked: &'g Checked) -> Self {
        Self::lowered(&checked.grammar, checked.source.is_bnf(), LeftRecursion::AsLoops)
    }

    fn lowered(grammar: &'g Grammar, is_bnf: bool, left_recursion: LeftRecursion) -> Self {
        let bnf = productions(grammar, left_recursion);
        let shortest = Shortest::new(&bnf);
        let productive = shortest.productive_choices(&bnf);
        let starts = grammar.starts.iter().map(|&start| NonterminalId::from(start));
        let starts = starts.filter(|&start| shortest.production(start).is_some());
        let useful = reachable(&calls(&bnf, &productive), starts);
        let order = order(grammar, &bnf);
        let names = Names::new(grammar, is_bnf, &bnf, &order);
        let one_token = one_token_sets(grammar, bnf.clone(), &shortest, &useful);
        let mut sites = bnf.nonterminals.map(|_| Vec::new());
        for &production in order.iter().filter(|&&id| useful[id]).flat_map(|&id| &productive[id]) {
            for (index, item) in bnf.productions[production].items.iter().enumerate() {
                if let Some(callee) = item.nonterminal() {
                    sites[callee].push(Site { production, index });
                }
            }
        }
        Self { grammar, is_bnf, bnf, shortest, names, order, productive, useful, sites, one_token }
    }

    /// The entry points that derive a sentence.
    pub fn starts(&self) -> impl Iterator<Item = NonterminalId> {
        self.grammar.starts.iter().map(|&start| start.into()).filter(|&start| self.useful[start])
    }

    /// The productions that the derivation of some sentence uses.
    pub fn useful_productions(&self) -> impl Iterator<Item = (ProductionId, &Production)> {
        let owners = self.order.iter().filter(|&&id| self.useful[id]);
        owners.flat_map(|&id| &self.productive[id]).map(|&id| (id, &self.bnf.productions[id]))
    }

    pub fn has_guards(&self) -> bool {
        self.useful_productions().any(|(_, production)| production.guard.is_some())
    }

    pub fn items(&self, production: ProductionId) -> &[Item] {
        &self.bnf.productions[production].items
    }

    pub fn is_nullable(&self, id: NonterminalId) -> bool {
        self.shortest.is_nullable(Symbol::Nonterminal(id))
    }

    /// The nonterminals in the productive productions of each.
    pub fn calls(&self) -> Graph<NonterminalId> {
        calls(&self.bnf, &self.productive)
    }

    /// The nonterminals that the productive productions of each can start with.
    pub fn left_corners(&self) -> Graph<NonterminalId> {
        self.productive.map(|own| {
            let leading = own.iter().flat_map(|&id| self.shortest.leading(self.items(id)));
            leading.filter_map(Item::nonterminal).collect()
        })
    }

    /// Says which nonterminal is left-recursive, if a sentence uses any that is.
    pub fn left_recursion(&self) -> Option<String> {
        let cyclic = Components::new(&self.left_corners()).cyclic;
        let &id = self.order.iter().find(|&&id| cyclic[id] && self.useful[id])?;
        Some(format!("`{}` is left-recursive", self.names.nonterminals[id]))
    }

    /// The fewest tokens that the symbols derive.
    pub fn shortest_length(&self, symbols: impl IntoIterator<Item = Symbol>) -> u64 {
        let lengths = symbols.into_iter().map(|symbol| self.shortest.symbol_length(symbol));
        lengths.fold(0, |sum, length| sum.saturating_add(length.unwrap_or(u64::MAX)))
    }

    /// The tokens that can come first in `symbols` followed by one of `follow`.
    pub fn next_tokens(
        &self,
        symbols: impl IntoIterator<Item = Symbol>,
        follow: &TokenSet,
    ) -> TokenSet {
        let mut tokens = TokenSet::default();
        for symbol in symbols {
            match symbol {
                Symbol::Token(token) => tokens.insert(token),
                Symbol::Nonterminal(id) => _ = tokens.add(&self.one_token.first[id]),
            }
            if !self.shortest.is_nullable(symbol) {
                return tokens;
            }
        }
        tokens.add(follow);
        tokens
    }

    /// Sentences that explain why some sets are empty.
    pub fn remarks(&self) -> Vec<String> {
        let rules = self.grammar.rules.ids().map(NonterminalId::from);
        let (unproductive, unused): (Vec<_>, Vec<_>) =
            rules.filter(|&id| !self.useful[id]).partition(|&id| self.productive[id].is_empty());
        let mut remarks = Vec::new();
        if !unproductive.is_empty() {
            let rules = self.names.listing(unproductive, "or");
            remarks.push(format!(
                "No sentence derives from {rules}. Productions that use such a rule take no part."
            ));
        }
        if !unused.is_empty() {
            let rules = self.names.listing(unused, "or");
            remarks.push(format!(
                "No sentence of an entry point uses {rules}. Nothing follows such a rule, and its \
                 conflicts do not count."
            ));
        }
        remarks
    }
}

/// An operator's last operand calls the whole rule, as it does in a parser.
fn productions(grammar: &Grammar, left_recursion: LeftRecursion) -> Bnf {
    let mut bnf = lower(grammar, left_recursion);
    for id in bnf.productions.ids() {
        let rule = Symbol::Nonterminal(bnf.owner(id).rule.into());
        let items = bnf.productions[id].items.iter_mut();
        items.filter(|item| item.operand.is_some()).for_each(|item| item.symbol = rule);
    }
    bnf
}

fn calls(bnf: &Bnf, productive: &IdVec<NonterminalId, Vec<ProductionId>>) -> Graph<NonterminalId> {
    productive.map(|own| own.iter().flat_map(|&id| bnf.productions[id].callees()).collect())
}

fn order(grammar: &Grammar, bnf: &Bnf) -> Vec<NonterminalId> {
    let all = bnf.nonterminals.map(|nonterminal| nonterminal.productions.clone());
    let outside_guards = reachable(&calls(bnf, &all), grammar.rules.ids().map(Into::into));
    let mut order: Vec<_> = bnf.nonterminals.ids().filter(|&id| outside_guards[id]).collect();
    order.sort_by_key(|&id| {
        let nonterminal = &bnf.nonterminals[id];
        let place = match nonterminal.kind {
            Kind::Rule => 0,
            Kind::MaybeItems => 1,
            Kind::Items => 2,
            _ => 3,
        };
        let span = nonterminal.span;
        (nonterminal.rule, place > 0, span.start, std::cmp::Reverse(span.end), place)
    });
    order
}

/// The generator's own sets, taken of a copy in which what is useless has no effect.
fn one_token_sets(
    grammar: &Grammar,
    mut bnf: Bnf,
    shortest: &Shortest,
    useful: &IdVec<NonterminalId, bool>,
) -> Sets {
    for id in bnf.nonterminals.ids() {
        bnf.nonterminals[id].is_reachable = useful[id];
        bnf.nonterminals[id].is_root &= useful[id];
    }
    let productive = shortest.productive(&bnf);
    for id in bnf.productions.ids().filter(|&id| !productive[id]) {
        // What is left starts with a unproductive rule, whose FIRST set thus stays empty.
        bnf.productions[id].items.retain(|item| shortest.length(&[*item]).is_none());
    }
    Sets::new(grammar, &bnf, shortest, &productive)
}
