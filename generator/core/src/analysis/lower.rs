//! Turns groups, suffixes and direct left recursion into plain productions. [`Kind`] shows how.

use super::bnf::{
    Bnf, Choices, Item, Kind, Nonterminal, NonterminalId, Operator, OperatorLoop, Power,
    Production, Site, Symbol, Test,
};
use crate::base::index::IdVec;
use crate::base::source::Span;
use crate::grammar::{
    Alternative, AlternativeId, Element, ElementKind, Grammar, Guard, Reach, RuleId,
};
use crate::syntax::{Associativity, List};

#[derive(Clone, Copy, PartialEq)]
pub enum LeftRecursion {
    /// As parsers run it.
    AsLoops,
    /// As a textbook analyses it.
    AsWritten,
}

pub fn lower(grammar: &Grammar, left_recursion: LeftRecursion) -> Bnf {
    let mut bnf = Bnf {
        nonterminals: IdVec::default(),
        productions: IdVec::default(),
        choices: (0..grammar.element_count).map(|_| Choices::default()).collect(),
        loops: grammar.rules.map(|_| None),
        soft_keywords: Default::default(),
    };
    for (rule, definition) in grammar.rules.entries() {
        Lowering { grammar, bnf: &mut bnf, rule }.declare(Kind::Rule, definition.name.span);
    }
    for &start in &grammar.starts {
        bnf.nonterminals[start.into()].is_root = true;
    }
    for (rule, definition) in grammar.rules.entries() {
        let mut lowering = Lowering { grammar, bnf: &mut bnf, rule };
        let recurs =
            grammar.each(&definition.alternatives).any(|alternative| alternative.starts_with(rule));
        if recurs && left_recursion == LeftRecursion::AsLoops {
            lowering.operator_loop();
        } else {
            lowering.choice(rule.into(), &definition.alternatives, None);
        }
    }
    spread_positions(&mut bnf);
    bnf
}

/// Gives each production the position test that it starts with, be that inside a group or a rule.
fn spread_positions(bnf: &mut Bnf) {
    let mut work: Vec<_> = (bnf.nonterminals.entries())
        .filter_map(
            |(id, it)| if let Kind::Position(test) = it.kind { Some((id, test)) } else { None },
        )
        .collect();
    while let Some((id, test)) = work.pop() {
        for site in bnf.nonterminals[id].sites.clone().into_iter().filter(|site| site.index == 0) {
            let owner = bnf.productions[site.production].owner;
            let is_new = bnf.productions[site.production].position.replace(test).is_none();
            if is_new && bnf.productions_of(owner).all(|(_, it)| it.position == Some(test)) {
                work.push((owner, test));
            }
        }
    }
}

impl Alternative {
    pub fn starts_with(&self, rule: RuleId) -> bool {
        self.matching().next().and_then(Element::rule) == Some(rule)
    }

    /// The elements that become items: the symbols and the position tests.
    fn matching(&self) -> impl DoubleEndedIterator<Item = &Element> {
        self.elements.iter().filter(|element| !matches!(element.kind, ElementKind::Block(_)))
    }
}

struct Lowering<'l> {
    grammar: &'l Grammar,
    bnf: &'l mut Bnf,
    rule: RuleId,
}

/// What a call of the rule at hand becomes if it ends the alternative at hand.
type Tail = Option<(NonterminalId, Power)>;

impl Lowering<'_> {
    fn declare(&mut self, kind: Kind, span: Span) -> NonterminalId {
        self.bnf.nonterminals.push(Nonterminal {
            rule: self.rule,
            kind,
            span,
            productions: Vec::new(),
            sites: Vec::new(),
            is_root: kind == Kind::Predicate,
            is_reachable: self.grammar.rules[self.rule].reach != Reach::Unreachable,
        })
    }

    fn add(&mut self, production: Production) {
        let owner = production.owner;
        let callees: Vec<_> = production.items.iter().map(Item::nonterminal).collect();
        let production = self.bnf.productions.push(production);
        self.bnf.nonterminals[owner].productions.push(production);
        if self.bnf.nonterminals[owner].is_reachable {
            for (index, callee) in callees.into_iter().enumerate() {
                if let Some(callee) = callee {
                    self.bnf.nonterminals[callee].sites.push(Site { production, index });
                }
            }
        }
    }

    fn operator_loop(&mut self) {
        let rule = &self.grammar.rules[self.rule];
        let span = rule.name.span;
        let (operand, operators) =
            (self.declare(Kind::Operand, span), self.declare(Kind::Operators, span));
        self.add(plain(self.rule.into(), vec![link(operand, span), link(operators, span)], span));
        for &id in &rule.alternatives {
            let alternative = &self.grammar.alternatives[id];
            let power = (rule.levels.len() - alternative.level) as Power;
            let associativity = rule.levels[alternative.level].associativity.map(|(kind, _)| kind);
            let nests = matches!(associativity, None | Some(Associativity::Right));
            let tail = Some((operand, power + Power::from(!nests)));
            let production = if alternative.starts_with(self.rule) {
                let mut production = self.alternative(operators, id, 1, tail);
                production.items.push(link(operators, alternative.span));
                let chains = associativity != Some(Associativity::NonAssociative);
                Production { operator: Some(Operator { power, chains }), ..production }
            } else {
                self.alternative(operand, id, 0, tail)
            };
            self.add(production);
        }
        self.add(plain(operators, Vec::new(), span));
        let elements = self.grammar.elements_within(&rule.alternatives);
        let has_precedence =
            elements.iter().any(|element| self.bnf.choices[element.id].operand.is_some())
                || self.bnf.productions_of(operators).any(|(_, it)| it.is_nonassoc());
        self.bnf.loops[self.rule] = Some(OperatorLoop { operand, operators, has_precedence });
    }

    fn choice(&mut self, owner: NonterminalId, alternatives: &[AlternativeId], tail: Tail) {
        for &id in alternatives {
            let production = self.alternative(owner, id, 0, tail);
            self.add(production);
        }
    }

    fn alternative(
        &mut self,
        owner: NonterminalId,
        id: AlternativeId,
        skip: usize,
        tail: Tail,
    ) -> Production {
        let alternative = &self.grammar.alternatives[id];
        let guard = alternative.guard.as_ref().map(|(guard, span)| match guard {
            Guard::Prefer => Test::Prefer(id),
            Guard::Rust(_) => Test::Rust(id),
            Guard::Syntactic { negated, alternatives } => {
                let body = self.declare(Kind::Predicate, *span);
                self.choice(body, alternatives, None);
                Test::Predicate { alternative: id, body, negated: *negated }
            }
        });
        let nonassoc_prefix = self.nonassoc_prefix(id);
        let last = alternative.matching().next_back().map(|element| element.id);
        let symbols = alternative.matching().skip(skip);
        let items = symbols
            .filter_map(|element| self.item(element, tail.filter(|_| Some(element.id) == last)));
        Production {
            alternative: Some(id),
            guard,
            nonassoc_prefix,
            ..plain(owner, items.collect(), alternative.span)
        }
    }

    fn nonassoc_prefix(&self, id: AlternativeId) -> Option<AlternativeId> {
        let (rule, alternatives) = (&self.grammar.rules[self.rule], &self.grammar.alternatives);
        let (associativity, _) = rule.levels.get(alternatives[id].level)?.associativity?;
        let is_prefix = associativity == Associativity::NonAssociative
            && rule.alternatives.contains(&id)
            && !alternatives[id].starts_with(self.rule)
            && alternatives[id].matching().next_back()?.rule() == Some(self.rule);
        let mut level = rule.alternatives.iter().filter(|_| is_prefix);
        level.find(|&&other| alternatives[other].level == alternatives[id].level).copied()
    }

    /// What enters an option or a loop: the alternatives of a group, or else the element itself.
    fn entering_productions(
        &mut self,
        owner: NonterminalId,
        element: &Element,
        tail: Tail,
    ) -> Vec<Production> {
        match element.group() {
            Some(group) => group.iter().map(|&id| self.alternative(owner, id, 0, tail)).collect(),
            None => {
                vec![plain(owner, self.item(element, tail).into_iter().collect(), element.span)]
            }
        }
    }

    fn add_each(&mut self, owner: NonterminalId, ways: &[Production], next: Option<Item>) {
        for way in ways {
            self.add(Production {
                owner,
                items: way.items.iter().copied().chain(next).collect(),
                ..way.clone()
            });
        }
    }

    fn item(&mut self, element: &Element, tail: Tail) -> Option<Item> {
        let (span, mut choices) = (element.span, Choices::default());
        let symbol = match &element.kind {
            ElementKind::Block(_) => return None,
            ElementKind::Position(test) => {
                let position = self.declare(Kind::Position(*test), span);
                self.add(plain(position, Vec::new(), span));
                Symbol::Nonterminal(position)
            }
            ElementKind::Token(token) => Symbol::Token(*token),
            ElementKind::Rule(rule, _) => {
                let tail = tail.filter(|_| *rule == self.rule);
                choices.operand = tail.map(|(_, power)| power);
                Symbol::Nonterminal(tail.map_or((*rule).into(), |(operand, _)| operand))
            }
            ElementKind::Group(alternatives) => {
                let group = *choices.main.insert(self.declare(Kind::Group, span));
                self.choice(group, alternatives, tail);
                Symbol::Nonterminal(group)
            }
            ElementKind::Optional(item) => {
                let option = *choices.main.insert(self.declare(Kind::Optional, span));
                let ways = self.entering_productions(option, item, tail);
                self.add_each(option, &ways, None);
                self.add(plain(option, Vec::new(), Span::new(span.end - 1, span.end)));
                Symbol::Nonterminal(option)
            }
            ElementKind::List(list) if self.grammar.decides_before_each_item(list) => {
                Symbol::Nonterminal(self.repetition(list, span, &mut choices))
            }
            ElementKind::List(list) => Symbol::Nonterminal(self.list(list, span, &mut choices)),
        };
        self.bnf.choices[element.id] = choices;
        Some(Item { symbol, span, element: Some(element.id), operand: choices.operand })
    }

    fn repetition(
        &mut self,
        list: &List<Element>,
        span: Span,
        choices: &mut Choices,
    ) -> NonterminalId {
        let repeat = *choices.main.insert(self.declare(Kind::Repeat, span));
        let ways = self.entering_productions(repeat, &list.item, None);
        self.add_each(repeat, &ways, Some(link(repeat, span)));
        self.add(plain(repeat, Vec::new(), list.operator));
        if list.may_be_empty {
            return repeat;
        }
        let items = self.declare(Kind::Items, span);
        self.add_each(items, &ways, Some(link(repeat, span)));
        items
    }

    fn list(&mut self, list: &List<Element>, span: Span, choices: &mut Choices) -> NonterminalId {
        let items = self.declare(Kind::Items, span);
        let more = *choices.main.insert(self.declare(Kind::More, span));
        let round = self.item(&list.item, None).into_iter().chain([link(more, span)]).collect();
        self.add(plain(items, round, list.item.span));
        choices.enter = list.may_be_empty.then(|| self.maybe_items(list, items, span));
        choices.after_separator = list.trailing.then(|| self.maybe_items(list, items, span));
        let ways = match &list.separator {
            Some(separator) => self.entering_productions(more, separator, None),
            None => vec![plain(more, Vec::new(), list.item.span)],
        };
        self.add_each(more, &ways, Some(link(choices.after_separator.unwrap_or(items), span)));
        self.add(plain(more, Vec::new(), list.operator));
        choices.enter.unwrap_or(items)
    }

    fn maybe_items(
        &mut self,
        list: &List<Element>,
        items: NonterminalId,
        span: Span,
    ) -> NonterminalId {
        let maybe = self.declare(Kind::MaybeItems, span);
        // `( %prefer x ) ** s` prefers an item wherever the list could also end.
        let guard = match list.item.group() {
            Some(&[only])
                if matches!(self.grammar.alternatives[only].guard, Some((Guard::Prefer, _))) =>
            {
                Some(Test::Prefer(only))
            }
            _ => None,
        };
        self.add(Production { guard, ..plain(maybe, vec![link(items, span)], list.item.span) });
        self.add(plain(maybe, Vec::new(), list.operator));
        maybe
    }
}

impl Grammar {
    /// True of `x*`, and of `( guard x )+`, whose guard takes part in whether the loop goes on.
    pub fn decides_before_each_item(&self, list: &List<Element>) -> bool {
        let mut alternatives = self.each(list.item.group().unwrap_or_default());
        list.separator.is_none()
            && (list.may_be_empty || alternatives.any(|inner| inner.guard.is_some()))
    }
}

fn plain(owner: NonterminalId, items: Vec<Item>, span: Span) -> Production {
    Production {
        owner,
        items,
        span,
        alternative: None,
        guard: None,
        position: None,
        operator: None,
        nonassoc_prefix: None,
    }
}

fn link(target: NonterminalId, span: Span) -> Item {
    Item { symbol: Symbol::Nonterminal(target), span, element: None, operand: None }
}
