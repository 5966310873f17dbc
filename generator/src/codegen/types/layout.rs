//! Where derived types need a `Box` or a lifetime.

use super::options::{Options, Text};
use super::{Case, Core, Field, Source, Type, TypeId, Types, Variant};
use crate::codegen::identifier::Namer;
use ll1_core::base::diagnostic::{Code, Diag, Diagnostics};
use ll1_core::base::graph::{Components, Graph, reachable, reversed};
use ll1_core::base::sorted::SortedSet;
use ll1_core::grammar::{Grammar, RuleId};

/// In a larger strongly connected component of types, every field on a cycle is boxed without a
/// search for fewer.
const LARGEST_COMPONENT: usize = 2_000;

pub(super) fn add_boxes(
    types: &mut Types,
    grammar: &Grammar,
    options: &Options,
    namer: &mut Namer,
) {
    box_variants(types, grammar, options, namer);
    let rule_of = |types: &Types, field: &Field| match field.core {
        Core::Token => None,
        Core::Stated(rule) => Some(rule),
        Core::Derived(id) => {
            Some(types.all[id].rule).filter(|rule| types.of_rule.get(rule) == Some(&id))
        }
    };
    for place in places(types) {
        let field = field_at(types, place);
        if field.is_inline()
            && rule_of(types, field).is_some_and(|it| options.boxed_rules.contains(&it))
        {
            set_boxed(types, place);
        }
    }
    break_cycles(types, grammar);
}

/// A type, the index of one of its variants, and the index of a field in that.
type Place = (TypeId, usize, usize);

fn places(types: &Types) -> Vec<Place> {
    let of_type = |(id, ty): (TypeId, &Type)| {
        let variants = ty.variants.iter().map(|variant| variant.fields().len()).enumerate();
        let places =
            variants.flat_map(|(variant, count)| (0..count).map(move |it| (id, variant, it)));
        places.collect::<Vec<_>>()
    };
    types.all.entries().flat_map(of_type).collect()
}

fn field_at(types: &Types, (id, variant, field): Place) -> &Field {
    &types.all[id].variants[variant].fields()[field]
}

fn set_boxed(types: &mut Types, (id, variant, field): Place) {
    for case in &mut types.all[id].variants[variant].cases {
        case.fields[field].is_boxed = true;
    }
}

/// `%box;` and `%box @Name;`
fn box_variants(types: &mut Types, grammar: &Grammar, options: &Options, namer: &mut Namer) {
    for id in types.all.ids().filter(|&id| types.all[id].is_enum).collect::<Vec<_>>() {
        for index in 0..types.all[id].variants.len() {
            let variant = &types.all[id].variants[index];
            let name = grammar.alternatives[variant.cases[0].alternative].name.as_ref();
            let is_named = name.is_some_and(|name| options.boxed_variants.contains(&*name.text));
            match is_named || (grammar.settings.box_all && is_large(types, variant)) {
                true if variant.is_tuple => set_boxed(types, (id, index, 0)),
                true => move_into_payload(types, id, index, namer),
                false => {}
            }
        }
    }
}

/// This goes by the variant's form and not by its size, so that a change to one rule does not change
/// the types of others. An enum is small, since its own variants are boxed.
fn is_large(types: &Types, variant: &Variant) -> bool {
    match variant.fields() {
        [only] if variant.is_tuple => {
            matches!(only.core, Core::Derived(id) if !types.all[id].is_enum)
        }
        fields => !fields.is_empty(),
    }
}

/// Turns `Statement::For { … }` into `Statement::For(Box<StatementFor>)`.
fn move_into_payload(types: &mut Types, id: TypeId, index: usize, namer: &mut Namer) {
    let (owner, variant) = (&types.all[id], types.all[id].variants[index].clone());
    let name = namer.fresh(&[owner.name.trim_end_matches('_'), &variant.name].concat());
    let payload = Type { variants: vec![variant], ..Type::new(name, owner.rule) };
    let payload = types.all.push(payload);
    let field = Field {
        name: "node".to_owned(),
        wrappers: Vec::new(),
        core: Core::Derived(payload),
        is_boxed: true,
        source: Source::Payload,
    };
    let variant = &mut types.all[id].variants[index];
    (variant.is_tuple, variant.payload) = (true, Some(payload));
    for Case { fields, .. } in &mut variant.cases {
        *fields = vec![field.clone()];
    }
}

/// Boxes a field only if it would close a cycle with those left unboxed. Tuple variants are left
/// unboxed first, so that patterns can look through them.
///
/// With `a = b | X; b = "(" a ")";`, the variant `A::B` adds the edge from `A` to `B`. The field
/// `B::a` would then lead back to `A`, so it is the one that gets the `Box`.
fn break_cycles(types: &mut Types, grammar: &Grammar) {
    let is_direct = |field: &Field| {
        let stated = field.stated(grammar).and_then(|ty| ty.words().next());
        field.is_inline() && !field.is_boxed && !matches!(stated, Some("Vec" | "Box"))
    };
    let components = Components::new(&graph(types, grammar, is_direct));
    let mut direct: Graph<TypeId> = types.all.map(|_| Vec::new());
    let (tuples, others): (Vec<Place>, Vec<Place>) = places(types)
        .into_iter()
        .partition(|&(id, index, _)| types.all[id].variants[index].is_tuple);
    for place @ (id, ..) in tuples.into_iter().chain(others) {
        let (field, component) = (field_at(types, place), components.of[id]);
        let mut targets = if is_direct(field) { held(types, grammar, field) } else { Vec::new() };
        targets
            .retain(|target| components.of[*target] == component && !direct[id].contains(target));
        let is_huge = components.members[component].len() > LARGEST_COMPONENT;
        if targets.iter().any(|&target| is_huge || leads_to(&direct, target, id)) {
            set_boxed(types, place);
        } else {
            direct[id].extend(targets);
        }
    }
}

fn leads_to(graph: &Graph<TypeId>, from: TypeId, to: TypeId) -> bool {
    let (mut seen, mut work) = (SortedSet::new(), vec![from]);
    while let Some(id) = work.pop() {
        if id == to {
            return true;
        }
        work.extend(graph[id].iter().filter(|&&next| seen.insert(next)));
    }
    false
}

/// The derived types in a field. The stated type of a template can hold those of its arguments.
fn held(types: &Types, grammar: &Grammar, field: &Field) -> Vec<TypeId> {
    let arguments = field.stated(grammar).into_iter().flat_map(|ty| grammar.derived_in(ty));
    let arguments = arguments.filter_map(|rule| types.of_rule.get(&rule).copied());
    if let Core::Derived(id) = field.core { vec![id] } else { arguments.collect() }
}

/// Which types each type holds in the fields that count.
fn graph(types: &Types, grammar: &Grammar, counts: impl Fn(&Field) -> bool) -> Graph<TypeId> {
    types.all.map(|ty| {
        let fields = ty.fields().filter(|field| counts(field));
        fields.flat_map(|field| held(types, grammar, field)).collect()
    })
}

pub(super) fn add_lifetimes(types: &mut Types, grammar: &Grammar, diagnostics: &mut Diagnostics) {
    let borrowing_rule = |field: &Field| match field.core {
        Core::Stated(rule) if field.stated(grammar)?.mentions("'a") => Some(rule),
        _ => None,
    };
    let holders = reversed(&graph(types, grammar, |_| true));
    let holding = |test: &dyn Fn(&Field) -> bool| {
        reachable(&holders, types.all.ids().filter(|&id| types.all[id].fields().any(test)))
    };
    let stated = holding(&|field| borrowing_rule(field).is_some());
    let tokens = holding(&|field| field.core == Core::Token && types.text != Text::Owned);
    for id in types.all.ids() {
        types.all[id].has_stated_lifetime = stated[id];
        types.all[id].has_lifetime = stated[id] || tokens[id];
    }
    if types.text == Text::Owned {
        let rules = types.all.iter().flat_map(Type::fields).filter_map(borrowing_rule);
        rules.for_each(|rule| diagnostics.push(borrows(grammar, rule)));
    }
}

fn borrows(grammar: &Grammar, rule: RuleId) -> Diag {
    let rule = &grammar.rules[rule];
    let message =
        format!("a derived type holds `{}`, which borrows from the input", rule.name.text);
    Diag::new(Code::Value, rule.ty.as_ref().map_or(rule.name.span, |ty| ty.span), message)
        .also(grammar.settings.owned.unwrap_or_default(), "derived types are to own their text")
        .help("state a type that owns its text, such as `String`")
}
