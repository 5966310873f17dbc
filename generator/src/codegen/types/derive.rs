//! Gives a type to each rule that states none, and to each group that needs one.

use super::options::{Options, Text};
use super::{Case, Core, Field, Source, Type, TypeId, Types, Variant, Wrapper, parts};
use crate::codegen::identifier::{Namer, camel_case};
use crate::codegen::names::{rule_names, value_name};
use ll1_core::base::sorted::SortedMap;
use ll1_core::grammar::{AlternativeId, Element, ElementKind, Grammar, GroupValue, RuleId};

/// The types, and the names that they have taken in `ast`.
pub(super) fn derive(grammar: &Grammar, options: &Options) -> (Types, Namer) {
    let rules = grammar.parsed_rules().filter(|(_, rule)| rule.ty.is_none());
    let rules: Vec<RuleId> = rules.map(|(id, _)| id).collect();
    let names = rule_names(grammar, rules.iter().copied(), camel_case, "Visitor");
    let mut builder = Builder {
        grammar,
        deserializes: options.deserializes,
        namer: Namer::avoiding(names.iter().map(String::as_str).chain(["Visitor"])),
        types: Types { text: options.text, ..Types::default() },
        shared_groups: SortedMap::new(),
    };
    for (&rule, name) in rules.iter().zip(names) {
        let id = builder.types.all.push(Type::new(name, rule));
        builder.types.of_rule.insert(rule, id);
    }
    for (id, rule) in grammar.parsed_rules() {
        match &rule.ty {
            None => builder.define(builder.types.of_rule[&id], &rule.alternatives),
            Some(ty) => builder.look_into(id, &rule.alternatives, !ty.is_unit_type()),
        }
    }
    builder.types.token = match options.text {
        Text::Borrowed => String::new(),
        Text::Cow => builder.namer.fresh("CowToken"),
        Text::Owned => builder.namer.fresh("OwnedToken"),
    };
    (builder.types, builder.namer)
}

struct Builder<'b> {
    grammar: &'b Grammar,
    deserializes: bool,
    namer: Namer,
    types: Types,
    /// The type of each group, by its variant and its fingerprint. So the alternatives of one
    /// variant can each have the same group.
    shared_groups: SortedMap<((TypeId, usize), String), TypeId>,
}

/// What a value is for.
#[derive(Clone, Copy)]
struct Holder<'h> {
    rule: RuleId,
    /// The name of the field or of the variable.
    name: &'h str,
    /// The type and the index of the variant, if it is for a field.
    variant: Option<(TypeId, usize)>,
}

impl Builder<'_> {
    /// A type that is defined again, by a group with the same text, gains cases but no variants.
    fn define(&mut self, id: TypeId, alternatives: &[AlternativeId]) {
        let (grammar, rule) = (self.grammar, self.types.all[id].rule);
        let variants = parts::variants(grammar, rule, alternatives);
        let is_enum = variants.iter().flat_map(|(_, members)| members).count() > 1;
        self.types.all[id].is_enum = is_enum;
        for (index, (name, members)) in variants.into_iter().enumerate() {
            let is_lone = |it| parts::lone_name(it).is_some_and(|only| grammar.is_kept(only));
            let is_tuple = is_enum && grammar.each(&members).all(is_lone);
            let cases: Vec<Case> = members.iter().map(|&it| self.case(it, (id, index))).collect();
            let variants = &mut self.types.all[id].variants;
            match variants.get_mut(index) {
                Some(variant) => variant.cases.extend(cases),
                None => variants.push(Variant { name, is_tuple, cases, payload: None }),
            }
        }
        let mut errors = alternatives.to_vec();
        errors.retain(|it| !self.types.of_alternative.contains_key(it));
        self.look_into(rule, &errors, false);
    }

    fn case(&mut self, alternative: AlternativeId, variant: (TypeId, usize)) -> Case {
        let (grammar, rule) = (self.grammar, self.types.all[variant.0].rule);
        self.types.of_alternative.insert(alternative, variant);
        let kept = parts::fields(grammar, &grammar.alternatives[alternative]);
        let fields = kept.into_iter().map(|(element, name)| {
            let holder = Holder { rule, name: &name, variant: Some(variant) };
            let mut wrappers = Vec::new();
            let core = self.value(holder, element, &mut wrappers);
            Field { name, wrappers, core, is_boxed: false, source: Source::Element(element.id) }
        });
        Case { alternative, fields: fields.collect() }
    }

    /// Finds the groups with a derived type in alternatives that have none themselves.
    fn look_into(&mut self, rule: RuleId, alternatives: &[AlternativeId], needs_value: bool) {
        for alternative in self.grammar.each(alternatives) {
            for (index, element) in alternative.elements.iter().enumerate() {
                if self.grammar.uses_value(alternative, index, needs_value) {
                    let name = &value_name(self.grammar, element);
                    self.value(Holder { rule, name, variant: None }, element, &mut Vec::new());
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

    /// The type of an element whose value is needed.
    fn value(&mut self, holder: Holder, element: &Element, wrappers: &mut Vec<Wrapper>) -> Core {
        match &element.kind {
            ElementKind::Token(_) | ElementKind::Block(_) | ElementKind::Position(_) => Core::Token,
            ElementKind::Rule(callee, _) => self
                .types
                .of_rule
                .get(callee)
                .map_or(Core::Stated(*callee), |&id| Core::Derived(id)),
            ElementKind::Optional(item) => {
                wrappers.push(Wrapper::Option);
                self.value(holder, item, wrappers)
            }
            ElementKind::List(list) => {
                wrappers.push(Wrapper::Vec);
                list.separator.iter().for_each(|separator| self.discard(holder.rule, separator));
                self.value(holder, &list.item, wrappers)
            }
            ElementKind::Group(group) => match self.grammar.group_value(group) {
                GroupValue::Token => Core::Token,
                // The type of an action is not known, and no derived type holds it.
                GroupValue::Actions => {
                    self.look_into(holder.rule, group, true);
                    Core::Token
                }
                GroupValue::Element(inner) if !self.would_nest_options(holder, inner, wrappers) => {
                    let all = self.grammar.each(group).flat_map(|only| &only.elements);
                    all.filter(|it| it.id != inner.id).for_each(|it| self.discard(holder.rule, it));
                    self.value(holder, inner, wrappers)
                }
                _ => Core::Derived(self.group(holder, element, group)),
            },
        }
    }

    /// JSON writes both `None` and `Some(None)` as `null`. So in `( "=" value? )?`, a tree that is
    /// to be read back needs a struct between the two.
    fn would_nest_options(&self, holder: Holder, inner: &Element, wrappers: &[Wrapper]) -> bool {
        self.deserializes
            && holder.variant.is_some()
            && wrappers.last() == Some(&Wrapper::Option)
            && matches!(inner.kind, ElementKind::Optional(_))
    }

    fn group(&mut self, holder: Holder, element: &Element, group: &[AlternativeId]) -> TypeId {
        let text = || parts::fingerprint(self.grammar, holder.name, element);
        let key = holder.variant.map(|variant| (variant, text()));
        let shared = key.as_ref().and_then(|key| self.shared_groups.get(key)).copied();
        let id = shared.unwrap_or_else(|| {
            let name = parts::group_name(self.grammar, holder.rule, holder.name);
            self.types.all.push(Type::new(self.namer.fresh(&name), holder.rule))
        });
        self.shared_groups.extend(key.map(|key| (key, id)));
        self.types.of_group.insert(element.id, id);
        self.define(id, group);
        id
    }
}
