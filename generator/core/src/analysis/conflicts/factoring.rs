//! Plans how alternatives that start alike become one: `a b | a c` is `a ( b | c )`.
//!
//! Alternatives that start alike through different rules have those written out first, outermost
//! first, as long as that leads to a choice that one token makes:
//!
//! ```text
//! s = call | NAME "=" NAME;  call = NAME "(" ")";
//! s = NAME "(" ")" | NAME "=" NAME;     `call` is written out
//! s = NAME ( "(" ")" | "=" NAME );      the common prefix is taken out
//! ```
//!
//! `ll1 fix` carries the plans out, and a conflict offers that command only if a plan settles it.

use std::cell::Cell;
use std::rc::Rc;

use super::left_cycles::left_corners;
use crate::analysis::bnf::{Bnf, Item, Kind, NonterminalId, Production, ProductionId};
use crate::analysis::sets::Sets;
use crate::analysis::sets::shortest::Shortest;
use crate::analysis::token_set::TokenSet;
use crate::base::graph::{Components, reachable};
use crate::base::index::IdVec;
use crate::base::order::OrderBy;
use crate::base::sorted::SortedMap;
use crate::base::source::Source;
use crate::grammar::{AlternativeId, Element, ElementId, Grammar, RuleId, Run};

/// The most alternatives that one plan may get from writing out rules, which could go on for ever.
const WRITTEN_OUT: usize = 150;
/// The same for all the plans of a grammar.
const ALL_WRITTEN_OUT: usize = 200 * WRITTEN_OUT;

pub struct Plan {
    /// The productions that it replaces, in their order.
    pub conflicting: Vec<ProductionId>,
    /// What stands in their place.
    pub result: Vec<Factored>,
    /// Whether one token makes every choice in the result.
    pub settles: bool,
}

pub struct Factored {
    pub prefix: Vec<Item>,
    pub rest: Rest,
}

pub enum Rest {
    /// The end of this alternative, with its action and its name.
    End(AlternativeId),
    Choice(Vec<Factored>),
}

pub struct Planner<'p> {
    source: &'p Source,
    grammar: &'p Grammar,
    bnf: &'p Bnf,
    shortest: &'p Shortest,
    sets: &'p Sets,
    elements: SortedMap<ElementId, &'p Element>,
    has_rust: IdVec<RuleId, bool>,
    /// Whether a rule's alternatives mean the same wherever they are copied to.
    is_portable: IdVec<RuleId, bool>,
    /// Whether a nonterminal may be replaced by its productions.
    may_be_written_out: IdVec<NonterminalId, bool>,
    budget: Cell<usize>,
    /// Greater for a nonterminal than for those that it can start with.
    height: IdVec<NonterminalId, usize>,
}

/// What is left of an alternative. Items with the same text are interchangeable.
#[derive(Clone)]
struct Suffix {
    items: Vec<(Rc<str>, Item)>,
    production: ProductionId,
    alternative: AlternativeId,
}

/// One try at a plan.
struct Attempt<'a> {
    /// What can come after the alternatives.
    after: &'a TokenSet,
    may_write_out: usize,
    settles: bool,
    drops_action: bool,
}

impl<'p> Planner<'p> {
    pub fn new(
        source: &'p Source,
        grammar: &'p Grammar,
        bnf: &'p Bnf,
        shortest: &'p Shortest,
        sets: &'p Sets,
    ) -> Self {
        let is_portable = |id| grammar.obstacle(id).is_none() && !bnf.has_precedence(id);
        let is_portable: IdVec<RuleId, bool> = grammar.rules.ids().map(is_portable).collect();
        let Components { of: height, cyclic, .. } = Components::new(&left_corners(bnf, shortest));
        let holds_conflict = holding_conflicts(bnf, sets);
        let may_be_written_out = bnf
            .nonterminals
            .entries()
            .map(|(id, it)| is_portable[it.rule] && !cyclic[id] && !holds_conflict[id]);
        Self {
            source,
            grammar,
            bnf,
            shortest,
            sets,
            elements: grammar.elements_by_id(),
            has_rust: grammar.rules.ids().map(|id| grammar.has_rust(id)).collect(),
            may_be_written_out: may_be_written_out.collect(),
            budget: Cell::new(ALL_WRITTEN_OUT),
            is_portable,
            height,
        }
    }

    /// No two of the plans share a production.
    pub fn plans(&self, id: NonterminalId) -> Vec<Plan> {
        if !self.grammar.rules[self.bnf.nonterminals[id].rule].is_in_root {
            return Vec::new();
        }
        let (mut places, mut after) =
            (SortedMap::<_, Vec<Suffix>>::new(), self.sets.follow[id].clone());
        for (production, whole) in self.bnf.productions_of(id) {
            let Some(alternative) = whole.alternative.filter(|_| self.may_move(whole)) else {
                continue;
            };
            // What continues a loop is no part of the alternative.
            let written = whole.items.iter().take_while(|item| item.element.is_some()).count();
            let (items, links) = whole.items.split_at(written);
            if !links.is_empty() {
                after = self.sets.first_before(links, &self.sets.follow[id], self.shortest);
            }
            let has_rust = self.has_rust[self.bnf.nonterminals[id].rule];
            let definition = &self.grammar.alternatives[alternative];
            let left_operand = whole.operator.and(definition.elements.first());
            let place = (definition.level, left_operand.map(|it| self.text(it, has_rust)));
            let items = self.with_texts(items, has_rust);
            places.entry(place).or_default().push(Suffix { items, production, alternative });
        }
        let clusters = places.into_values().flat_map(|suffixes| self.clusters(suffixes));
        clusters.flat_map(|cluster| self.plans_for(id, cluster, &after)).collect()
    }

    /// Whether an alternative does the same at the end of a group as it does where it stands.
    fn may_move(&self, production: &Production) -> bool {
        let (grammar, owner) = (self.grammar, &self.bnf.nonterminals[production.owner]);
        let Some(id) = production.alternative else { return false };
        let (alternative, ids) = (&grammar.alternatives[id], [id]);
        let keeps_value = || {
            let code = grammar.code_within(&ids, Run::Value);
            alternative.action.is_some()
                && alternative.symbols().count() == alternative.elements.len()
                && !code.iter().any(|code| code.may_stop() || code.mentions("span"))
        };
        let is_operand = |element: &&Element| self.bnf.choices[element.id].operand.is_some();
        alternative.guard.is_none()
            && alternative.error.is_none()
            && alternative.elements.iter().all(|element| element.position().is_none())
            && owner.kind != Kind::Items
            && !grammar.elements_within(&ids).iter().any(is_operand)
            && (!self.has_rust[owner.rule] || keeps_value())
    }

    /// Where there is Rust code, labels and arguments count too.
    fn text(&self, element: &Element, has_rust: bool) -> Rc<str> {
        match has_rust {
            true => {
                let label = element.label.as_ref().map_or("", |label| &label.name);
                format!("{label}:{}", self.source.slice(element.span)).into()
            }
            false => self.grammar.element_text(element).into(),
        }
    }

    fn with_texts(&self, items: &[Item], has_rust: bool) -> Vec<(Rc<str>, Item)> {
        let text = |item: &Item| match item.element {
            Some(element) => self.text(self.elements[&element], has_rust),
            None => format!("{:?}", item.symbol).into(),
        };
        items.iter().map(|item| (text(item), *item)).collect()
    }

    fn predict_any(&self, suffixes: &[Suffix], after: &TokenSet) -> TokenSet {
        let mut tokens = TokenSet::default();
        for suffix in suffixes {
            let items: Vec<Item> = suffix.items.iter().map(|&(_, item)| item).collect();
            tokens.add(&self.sets.first_before(&items, after, self.shortest));
        }
        tokens
    }

    /// Gathers the suffixes that start with the same item or can start with the same token.
    fn clusters(&self, suffixes: Vec<Suffix>) -> Vec<Vec<Suffix>> {
        let (mut clusters, mut seen) = (Vec::<(TokenSet, Vec<Suffix>)>::new(), TokenSet::default());
        for mut suffixes in by_first_item(suffixes) {
            let mut first = self.predict_any(&suffixes, &TokenSet::default());
            if !seen.and(&first).is_empty() {
                let own = first.clone();
                let conflicting =
                    clusters.extract_if(.., |(tokens, _)| !tokens.and(&own).is_empty());
                for (tokens, others) in conflicting {
                    first.add(&tokens);
                    suffixes.extend(others);
                }
                suffixes.order_by(|suffix| suffix.production);
            }
            seen.add(&first);
            clusters.push((first, suffixes));
        }
        clusters
            .into_iter()
            .map(|(_, suffixes)| suffixes)
            .filter(|suffixes| suffixes.len() > 1)
            .collect()
    }

    /// Rules are written out only where that settles the whole cluster, since it costs their names.
    fn plans_for(&self, id: NonterminalId, cluster: Vec<Suffix>, after: &TokenSet) -> Vec<Plan> {
        let rule = self.bnf.nonterminals[id].rule;
        let may_write_out =
            if self.is_portable[rule] { WRITTEN_OUT.min(self.budget.get()) } else { 0 };
        match self.plan(cluster.clone(), after, may_write_out).filter(|plan| plan.settles) {
            Some(plan) => vec![plan],
            None => by_first_item(cluster)
                .into_iter()
                .filter(|suffixes| suffixes.len() > 1)
                .filter_map(|suffixes| self.plan(suffixes, after, 0))
                .collect(),
        }
    }

    fn plan(&self, suffixes: Vec<Suffix>, after: &TokenSet, may_write_out: usize) -> Option<Plan> {
        let conflicting = suffixes.iter().map(|suffix| suffix.production).collect();
        let mut attempt = Attempt { after, may_write_out, settles: true, drops_action: false };
        let result = self.choice(suffixes, &mut attempt);
        self.budget.set(self.budget.get() - (may_write_out - attempt.may_write_out));
        (!attempt.drops_action).then_some(Plan { conflicting, result, settles: attempt.settles })
    }

    fn choice(&self, suffixes: Vec<Suffix>, attempt: &mut Attempt) -> Vec<Factored> {
        let mut groups = by_first_item(suffixes);
        while attempt.settles {
            let contested = self.contested(&groups, attempt.after);
            if contested.is_empty() {
                break;
            }
            let heads = contested.into_iter().filter_map(|index| {
                let head = groups[index][0].items.first()?.1.nonterminal()?;
                self.may_be_written_out[head].then_some((index, head))
            });
            let affordable = |&(index, head): &(usize, NonterminalId)| {
                let cost = groups[index].len() * self.bnf.nonterminals[head].productions.len();
                Some((index, head, attempt.may_write_out.checked_sub(cost)?))
            };
            match heads.max_by_key(|&(_, head)| self.height[head]).as_ref().and_then(affordable) {
                Some((index, head, left)) => {
                    attempt.may_write_out = left;
                    groups[index] = self.write_out(head, &groups[index]);
                    groups = by_first_item(groups.concat());
                }
                None => attempt.settles = false,
            }
        }
        groups.into_iter().map(|suffixes| self.factor(suffixes, attempt)).collect()
    }

    /// The indices of the groups that share a token with another.
    fn contested(&self, groups: &[Vec<Suffix>], after: &TokenSet) -> Vec<usize> {
        let predicts: Vec<_> =
            groups.iter().map(|suffixes| self.predict_any(suffixes, after)).collect();
        let shared = TokenSet::shared(&predicts);
        (0..groups.len()).filter(|&index| !predicts[index].and(&shared).is_empty()).collect()
    }

    /// Replaces the `head` that the suffixes start with by each of its productions.
    fn write_out(&self, head: NonterminalId, suffixes: &[Suffix]) -> Vec<Suffix> {
        let mut written = Vec::new();
        for suffix in suffixes {
            for (_, production) in self.bnf.productions_of(head) {
                let mut items = self.with_texts(&production.items, false);
                items.extend_from_slice(&suffix.items[1..]);
                written.push(Suffix { items, ..*suffix });
            }
        }
        written
    }

    /// `suffixes` all start with the same item, or are all empty.
    fn factor(&self, mut suffixes: Vec<Suffix>, attempt: &mut Attempt) -> Factored {
        let is_shared = |&(index, (text, _)): &(usize, &(Rc<str>, Item))| {
            suffixes
                .iter()
                .all(|suffix| suffix.items.get(index).is_some_and(|(other, _)| other == text))
        };
        let shared = suffixes[0].items.iter().enumerate().take_while(is_shared);
        let prefix: Vec<Item> = shared.map(|(_, &(_, item))| item).collect();
        suffixes.iter_mut().for_each(|suffix| _ = suffix.items.drain(..prefix.len()));
        if suffixes.iter().any(|suffix| !suffix.items.is_empty()) {
            return Factored { prefix, rest: Rest::Choice(self.choice(suffixes, attempt)) };
        }
        let has_action =
            |suffix: &Suffix| self.grammar.alternatives[suffix.alternative].action.is_some();
        attempt.drops_action |= suffixes[1..].iter().any(has_action);
        Factored { prefix, rest: Rest::End(suffixes[0].alternative) }
    }
}

/// In the order of each group's first suffix.
fn by_first_item(suffixes: Vec<Suffix>) -> Vec<Vec<Suffix>> {
    let (mut groups, mut indices) = (Vec::new(), SortedMap::new());
    for suffix in suffixes {
        let first = suffix.items.first().map(|(text, _)| text.clone());
        let index = *indices.entry(first).or_insert(groups.len());
        groups.resize_with(groups.len().max(index + 1), Vec::new);
        groups[index].push(suffix);
    }
    groups
}

/// The nonterminals with a group, an option or a loop inside that one token does not decide.
/// Copying those would make more conflicts, and could go on for ever.
fn holding_conflicts(bnf: &Bnf, sets: &Sets) -> IdVec<NonterminalId, bool> {
    let mut holders = bnf.nonterminals.map(|_| Vec::new());
    for production in bnf.productions.iter() {
        let inner = production.callees().filter(|&id| bnf.nonterminals[id].kind != Kind::Rule);
        inner.for_each(|id| holders[id].push(production.owner));
    }
    let conflicted = bnf.nonterminals.entries().filter(|(_, nonterminal)| {
        let predicts = nonterminal.productions.iter().map(|&id| &sets.predict[id]);
        !TokenSet::shared(predicts).is_empty()
    });
    reachable(&holders, conflicted.flat_map(|(id, _)| holders[id].iter().copied()))
}
