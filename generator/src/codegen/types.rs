//! The derived types: which there are, what they hold, and where they need a `Box` or a lifetime.

use std::collections::{BTreeMap, BTreeSet};

use super::identifier::{Namer, camel_case};
use super::names::{rule_names, value_name, variant_names};
use ll1_core::base::graph::{Components, Graph, reachable, reversed};
use ll1_core::base::index::{IdVec, ids};
use ll1_core::grammar::{
    AlternativeId, Element, ElementId, ElementKind, Grammar, GroupValue, RuleId,
};

/// In a larger tangle of types, every field on a cycle is boxed without a search for fewer.
const LARGEST_TANGLE: usize = 2_000;

ids! {
    TypeId;
}

pub(super) struct Types {
    pub all: IdVec<TypeId, Type>,
    pub of_rule: BTreeMap<RuleId, TypeId>,
    pub of_group: BTreeMap<ElementId, TypeId>,
}

pub(super) struct Type {
    pub name: String,
    /// The rule that it is the type of, or that its group is in.
    pub rule: RuleId,
    /// A struct has one.
    pub variants: Vec<Variant>,
    pub has_lifetime: bool,
}

pub(super) struct Variant {
    pub name: String,
    pub alternative: AlternativeId,
    pub is_tuple: bool,
    pub fields: Vec<Field>,
}

pub(super) struct Field {
    pub name: String,
    pub element: ElementId,
    /// From the outside in.
    pub wrappers: Vec<Wrapper>,
    pub core: Core,
    pub is_boxed: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Wrapper {
    Option,
    Vec,
}

#[derive(Clone, Copy)]
pub(super) enum Core {
    Token,
    /// The type that a rule states.
    Stated(RuleId),
    Derived(TypeId),
}

impl Variant {
    /// Whether it holds a span of its own, since its value does not tell one.
    pub fn has_span(&self) -> bool {
        !self.is_tuple || self.fields.iter().any(|field| matches!(field.core, Core::Stated(_)))
    }
}

impl Type {
    pub fn is_enum(&self) -> bool {
        self.variants.len() > 1
    }

    pub fn fields(&self) -> impl Iterator<Item = &Field> + Clone {
        self.variants.iter().flat_map(|variant| &variant.fields)
    }
}

impl Types {
    pub fn new(grammar: &Grammar) -> Self {
        let rules = grammar.parsed_rules().filter(|(_, rule)| rule.ty.is_none());
        let rules: Vec<RuleId> = rules.map(|(id, _)| id).collect();
        let names = rule_names(grammar, rules.iter().copied(), camel_case, "Visitor");
        let mut builder = Builder {
            grammar,
            namer: Namer::avoiding(names.iter().map(String::as_str).chain(["Visitor"])),
            types: Self {
                all: IdVec::default(),
                of_rule: BTreeMap::new(),
                of_group: BTreeMap::new(),
            },
        };
        for (&rule, name) in rules.iter().zip(names) {
            let id = builder.declare(name, rule);
            builder.types.of_rule.insert(rule, id);
        }
        for (id, rule) in grammar.parsed_rules() {
            match &rule.ty {
                None => builder.define(builder.types.of_rule[&id], &rule.alternatives),
                Some(ty) => builder.look_into(id, &rule.alternatives, !ty.is_unit_type()),
            }
        }
        builder.types.add_lifetimes(grammar);
        builder.types.add_boxes();
        builder.types
    }

    pub fn has_boxes(&self) -> bool {
        self.all.iter().flat_map(Type::fields).any(|field| field.is_boxed)
    }

    fn graph(&self, counts: impl Fn(&Field) -> bool) -> Graph<TypeId> {
        let target = |field: &Field| match field.core {
            Core::Derived(target) if counts(field) => Some(target),
            _ => None,
        };
        self.all.map(|ty| ty.fields().filter_map(target).collect())
    }

    fn add_lifetimes(&mut self, grammar: &Grammar) {
        let holds_text = |field: &Field| match field.core {
            Core::Token => true,
            Core::Stated(rule) => {
                grammar.rules[rule].ty.as_ref().is_some_and(|it| it.mentions("'a"))
            }
            Core::Derived(_) => false,
        };
        let holders = self.all.ids().filter(|&id| self.all[id].fields().any(holds_text));
        let has_lifetime = reachable(&reversed(&self.graph(|_| true)), holders);
        has_lifetime.entries().for_each(|(id, &has)| self.all[id].has_lifetime = has);
    }

    /// Boxes a field only if it would close a cycle with those left unboxed. Tuple variants come
    /// first, so that patterns can look through them.
    fn add_boxes(&mut self) {
        let is_inline = |field: &Field| !field.wrappers.contains(&Wrapper::Vec);
        let tangles = Components::new(&self.graph(is_inline));
        let mut inline: Graph<TypeId> = self.all.map(|_| Vec::new());
        for tuples in [true, false] {
            for id in self.all.ids() {
                let variants = self.all[id].variants.iter_mut().filter(|it| it.is_tuple == tuples);
                for field in variants.flat_map(|variant| &mut variant.fields) {
                    if let Core::Derived(target) = field.core
                        && is_inline(field)
                        && tangles.of[target] == tangles.of[id]
                        && !inline[id].contains(&target)
                    {
                        field.is_boxed = tangles.members[tangles.of[id]].len() > LARGEST_TANGLE
                            || leads_to(&inline, target, id);
                        inline[id].extend((!field.is_boxed).then_some(target));
                    }
                }
            }
        }
    }
}

fn leads_to(graph: &Graph<TypeId>, from: TypeId, to: TypeId) -> bool {
    let (mut seen, mut work) = (BTreeSet::new(), vec![from]);
    while let Some(id) = work.pop() {
        if id == to {
            return true;
        }
        work.extend(graph[id].iter().filter(|&&next| seen.insert(next)));
    }
    false
}

struct Builder<'b> {
    grammar: &'b Grammar,
    namer: Namer,
    types: Types,
}

impl Builder<'_> {
    fn declare(&mut self, name: String, rule: RuleId) -> TypeId {
        self.types.all.push(Type { name, rule, variants: Vec::new(), has_lifetime: false })
    }

    fn define(&mut self, id: TypeId, alternatives: &[AlternativeId]) {
        let (grammar, rule) = (self.grammar, self.types.all[id].rule);
        for (&alternative, name) in
            alternatives.iter().zip(variant_names(grammar, rule, alternatives))
        {
            let definition = &grammar.alternatives[alternative];
            let kept = grammar.kept(definition);
            let wishes = kept.iter().map(|it| (value_name(grammar, it), it.label.is_some()));
            let names = Namer::avoiding(["span"]).grant(&wishes.collect::<Vec<_>>());
            let fields = kept.iter().zip(names).map(|(element, name)| {
                let mut wrappers = Vec::new();
                let core = self.value(rule, element, &name, &mut wrappers);
                Field { name, element: element.id, wrappers, core, is_boxed: false }
            });
            let fields: Vec<Field> = fields.collect();
            let is_plain = |only: &Element| only.rule().is_some() || only.token().is_some();
            let is_lone =
                definition.lone_symbol().is_some_and(|it| it.label.is_none() && is_plain(it));
            let is_tuple = alternatives.len() > 1 && is_lone && fields.len() == 1;
            self.types.all[id].variants.push(Variant { name, alternative, is_tuple, fields });
        }
    }

    /// Finds the groups with a derived type in alternatives that have none themselves.
    fn look_into(&mut self, rule: RuleId, alternatives: &[AlternativeId], needs_value: bool) {
        for alternative in self.grammar.each(alternatives) {
            for (index, element) in alternative.elements.iter().enumerate() {
                if self.grammar.uses_value(alternative, index, needs_value) {
                    self.value(rule, element, &value_name(self.grammar, element), &mut Vec::new());
                } else {
                    self.discard(rule, element);
                }
            }
        }
    }

    fn discard(&mut self, rule: RuleId, element: &Element) {
        self.look_into(rule, element.group().unwrap_or_default(), false);
        element.operands().for_each(|operand| self.discard(rule, operand));
    }

    /// The type of an element whose value is needed. What a group's actions give is not known,
    /// and no derived type holds it.
    fn value(
        &mut self,
        rule: RuleId,
        element: &Element,
        name: &str,
        wrappers: &mut Vec<Wrapper>,
    ) -> Core {
        match &element.kind {
            ElementKind::Token(_) | ElementKind::Block(_) | ElementKind::Position(_) => Core::Token,
            ElementKind::Rule(callee, _) => self
                .types
                .of_rule
                .get(callee)
                .map_or(Core::Stated(*callee), |&id| Core::Derived(id)),
            ElementKind::Optional(item) => {
                wrappers.push(Wrapper::Option);
                self.value(rule, item, name, wrappers)
            }
            ElementKind::List(list) => {
                wrappers.push(Wrapper::Vec);
                list.separator.iter().for_each(|separator| self.discard(rule, separator));
                self.value(rule, &list.item, name, wrappers)
            }
            ElementKind::Group(alternatives) => match self.grammar.group_value(alternatives) {
                GroupValue::Token => Core::Token,
                GroupValue::Actions => {
                    self.look_into(rule, alternatives, true);
                    Core::Token
                }
                GroupValue::Element(inner) => {
                    let all = self.grammar.each(alternatives).flat_map(|only| &only.elements);
                    all.filter(|it| it.id != inner.id).for_each(|other| self.discard(rule, other));
                    self.value(rule, inner, name, wrappers)
                }
                GroupValue::Derived => {
                    let name = [&self.grammar.rules[rule].name.text, "_", name].concat();
                    let name = self.namer.fresh(&camel_case(&name));
                    let id = self.declare(name, rule);
                    self.types.of_group.insert(element.id, id);
                    self.define(id, alternatives);
                    Core::Derived(id)
                }
            },
        }
    }
}
