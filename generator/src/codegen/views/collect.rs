//! Finds the views with their variants and fields, and numbers the shapes.

use super::slots::{self, Class, Leaf};
use super::{Field, Payload, Variant, View, ViewId, Views};
use crate::codegen::identifier::{Namer, camel_case};
use crate::codegen::types::{Types, parts};
use ll1_core::base::sorted::SortedMap;
use ll1_core::grammar::{Alternative, AlternativeId, Element, ElementKind, Grammar, RuleId};

/// The methods that every view has.
const METHODS: [&str; 4] = ["cast", "leading_comments", "node", "span"];

pub(super) fn collect(grammar: &Grammar, types: &Types) -> Views {
    // The names that `ast` has given keep their meaning.
    let taken = types.all.iter().map(|ty| ty.name.as_str());
    let mut collector = Collector {
        grammar,
        types,
        namer: Namer::avoiding(taken.chain(["Visitor"])),
        views: Views::default(),
        of_rule: SortedMap::new(),
        shared_groups: SortedMap::new(),
    };
    for (id, rule) in grammar.parsed_rules() {
        let name = match types.of_rule.get(&id) {
            Some(&ty) => types.all[ty].name.clone(),
            None => collector.namer.fresh(&camel_case(&rule.name.text)),
        };
        let view = collector.declare(name, id, false);
        collector.of_rule.insert(id, view);
    }
    for (id, rule) in grammar.parsed_rules() {
        collector.define(collector.of_rule[&id], &rule.alternatives);
    }
    let Collector { mut views, mut namer, .. } = collector;
    (views.generic, views.token_node) = (namer.fresh("View"), namer.fresh("TokenNode"));
    number(&mut views);
    views
}

/// Gives each view, and each of its variants, a range of shapes.
fn number(views: &mut Views) {
    let Views { all, shapes, count, .. } = views;
    let mut assign = |alternatives: &[AlternativeId]| {
        let range = *count + 1..*count + 1 + alternatives.len();
        shapes.extend(alternatives.iter().copied().zip(range.clone()));
        *count += alternatives.len();
        range
    };
    for id in all.ids() {
        let view = &mut all[id];
        view.variants.iter_mut().for_each(|it| it.shapes = assign(&it.alternatives));
        view.shapes = view.variants[0].shapes.start..assign(&view.errors).end;
    }
}

struct Collector<'c> {
    grammar: &'c Grammar,
    types: &'c Types,
    namer: Namer,
    views: Views,
    of_rule: SortedMap<RuleId, ViewId>,
    /// As for derived types, the alternatives of one variant can each have the same group.
    shared_groups: SortedMap<((ViewId, usize), String), ViewId>,
}

/// The search for the leaves of one alternative.
struct Walk<'w> {
    /// The view and the index of the variant.
    variant: (ViewId, usize),
    /// The name and the index of the field that is being looked for.
    field: Option<(&'w str, usize)>,
    is_list: bool,
    leaves: Vec<Leaf>,
}

impl Collector<'_> {
    fn declare(&mut self, name: String, rule: RuleId, is_group: bool) -> ViewId {
        let (variants, errors) = (Vec::new(), Vec::new());
        let view = View { name, rule, is_group, is_enum: false, variants, errors, shapes: 0..0 };
        self.views.all.push(view)
    }

    /// A view that is defined again, by a group with the same text, gains alternatives.
    fn define(&mut self, id: ViewId, alternatives: &[AlternativeId]) {
        let grammar = self.grammar;
        let variants = parts::variants(grammar, self.views.all[id].rule, alternatives);
        let valid = grammar.without_errors(alternatives);
        self.views.all[id].is_enum = valid.len() > 1;
        let mut errors = alternatives.to_vec();
        errors.retain(|it| valid.binary_search(it).is_err());
        for (index, (name, mut members)) in variants.into_iter().enumerate() {
            if index == self.views.all[id].variants.len() {
                let payload = self.payload(id, &name, &members);
                let variant = Variant { name, alternatives: Vec::new(), shapes: 0..0, payload };
                self.views.all[id].variants.push(variant);
            }
            if matches!(self.views.all[id].variants[index].payload, Payload::Fields { .. }) {
                // A known mistake is seen as what it is a mistake for, where that is clear.
                let name =
                    |it: AlternativeId| grammar.alternatives[it].name.as_ref().map(|it| &it.text);
                let own = name(members[0]);
                let joins = |it: &mut _| valid.len() == 1 || (own.is_some() && name(*it) == own);
                members.extend(errors.extract_if(.., joins));
                members.iter().for_each(|&alternative| self.add_fields((id, index), alternative));
            }
            self.views.all[id].variants[index].alternatives.extend(members);
        }
        self.views.all[id].errors.extend(errors);
    }

    fn payload(&mut self, id: ViewId, variant: &str, members: &[AlternativeId]) -> Payload {
        let view = &self.views.all[id];
        let mut lone = self.grammar.each(members).map(parts::lone_name);
        let rule = lone.clone().next().flatten().and_then(Element::rule);
        let name = match rule {
            _ if !view.is_enum => view.name.clone(),
            Some(rule) if lone.clone().all(|it| it.and_then(Element::rule) == Some(rule)) => {
                return Payload::Rule(self.of_rule[&rule]);
            }
            _ if lone.all(|it| it.and_then(Element::token).is_some()) => return Payload::Token,
            _ => match self.types.variant_of(members[0]).and_then(|(_, it)| it.payload) {
                Some(boxed) => self.types.all[boxed].name.clone(),
                None => self.namer.fresh(&[view.name.trim_end_matches('_'), variant].concat()),
            },
        };
        Payload::Fields { name, fields: Vec::new() }
    }

    /// The alternatives of a typed rule may share a name and differ in their fields. Their view has
    /// the fields of all.
    fn add_fields(&mut self, variant: (ViewId, usize), id: AlternativeId) {
        let (grammar, alternative) = (self.grammar, &self.grammar.alternatives[id]);
        let kept = parts::fields(grammar, alternative);
        let mut walk = Walk { variant, field: None, is_list: false, leaves: Vec::new() };
        let mut lists = Vec::new();
        for element in &alternative.elements {
            let next = kept.get(lists.len()).filter(|(it, _)| it.id == element.id);
            (walk.field, walk.is_list) = (next.map(|(_, name)| (&**name, lists.len())), false);
            self.visit(element, true, next.is_some(), &mut walk);
            lists.extend(next.map(|_| walk.is_list));
        }
        for (index, view, slot) in slots::assign(&walk.leaves, &mut self.views) {
            let (ty, (element, name)) = (&mut self.views.all[variant.0], &kept[index]);
            let Payload::Fields { fields, .. } = &mut ty.variants[variant.1].payload else {
                return;
            };
            let name = if METHODS.contains(&&**name) { format!("{name}_") } else { name.clone() };
            let is_same =
                |it: &Field| (&it.name, it.view, it.is_list) == (&name, view, lists[index]);
            let position = fields.iter().position(is_same).unwrap_or(fields.len());
            if position == fields.len() {
                let taken = fields.iter().map(|it| it.name.as_str());
                let (name, text) =
                    (Namer::avoiding(taken).fresh(&name), grammar.element_text(element));
                fields.push(Field { name, view, is_list: lists[index], text, slots: Vec::new() });
            }
            fields[position].slots.push((id, slot));
        }
    }

    /// `is_fixed` if the element is matched exactly once. `is_wanted` if it gives the field's value.
    fn visit(&mut self, element: &Element, is_fixed: bool, is_wanted: bool, walk: &mut Walk) {
        let class = match &element.kind {
            ElementKind::Token(token) => Class::Tokens(vec![*token]),
            ElementKind::Rule(rule, _) => Class::View(self.of_rule[rule]),
            ElementKind::Group(group) => {
                return self.group(element, group, is_fixed, is_wanted, walk);
            }
            _ => {
                walk.is_list |= is_wanted && matches!(element.kind, ElementKind::List(_));
                for (index, operand) in element.operands().enumerate() {
                    self.visit(operand, false, is_wanted && index == 0, walk);
                }
                return;
            }
        };
        let field = walk.field.filter(|_| is_wanted).map(|(_, index)| index);
        walk.leaves.push(Leaf { class, elements: vec![element.id], is_fixed, field });
    }

    /// As for derived types, but a group's actions play no part.
    fn group(
        &mut self,
        element: &Element,
        group: &[AlternativeId],
        is_fixed: bool,
        is_wanted: bool,
        walk: &mut Walk,
    ) {
        let (grammar, valid) = (self.grammar, self.grammar.without_errors(group));
        let field = walk.field.filter(|_| is_wanted);
        let is_token = |it: &Alternative| it.lone_symbol().and_then(Element::token).is_some();
        let kept = grammar.kept(&grammar.alternatives[valid[0]]);
        let is_plain = valid.len() == 1 && kept.len() == 1;
        let mut hidden = group.to_vec();
        match field {
            Some((_, index)) if grammar.each(&valid).all(is_token) => {
                hidden.retain(|&it| !is_token(&grammar.alternatives[it]));
                let tokens = grammar.each(group).filter(|it| is_token(it));
                let tokens = tokens.filter_map(Alternative::lone_symbol);
                walk.leaves.push(Leaf {
                    class: Class::Tokens(tokens.clone().filter_map(Element::token).collect()),
                    elements: tokens.map(|it| it.id).collect(),
                    is_fixed: is_fixed && hidden.is_empty(),
                    field: Some(index),
                });
            }
            Some((name, index)) if !is_plain || self.types.of_group.contains_key(&element.id) => {
                let class = Class::View(self.group_view(element, group, name, walk.variant));
                walk.leaves.push(Leaf {
                    class,
                    elements: Vec::new(),
                    is_fixed,
                    field: Some(index),
                });
                return;
            }
            _ => {
                hidden.retain(|it| valid.binary_search(it).is_err());
                for inner in grammar.each(&valid).flat_map(|it| &it.elements) {
                    let is_wanted = is_wanted && inner.id == kept[0].id;
                    self.visit(inner, is_fixed && group.len() == 1, is_wanted, walk);
                }
            }
        }
        // What a known mistake matches belongs to no field.
        for alternative in hidden {
            let shape = self.views.fresh_shape();
            self.views.shapes.insert(alternative, shape);
        }
    }

    fn group_view(
        &mut self,
        element: &Element,
        group: &[AlternativeId],
        field: &str,
        variant: (ViewId, usize),
    ) -> ViewId {
        let key = (variant, parts::fingerprint(self.grammar, field, element));
        let id = self.shared_groups.get(&key).copied().unwrap_or_else(|| {
            let rule = self.views.all[variant.0].rule;
            let name = match self.types.of_group.get(&element.id) {
                Some(&ty) => self.types.all[ty].name.clone(),
                None => self.namer.fresh(&parts::group_name(self.grammar, rule, field)),
            };
            self.declare(name, rule, true)
        });
        self.shared_groups.insert(key, id);
        self.define(id, group);
        id
    }
}
