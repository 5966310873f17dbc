//! `%flatten`: puts the fields of a helper rule in the place of its value.
//!
//! With `head = name:NAME size:NUMBER?;`, the rule `item = head body;` gets the fields `name`,
//! `size` and `body`. For `head?`, the field `name` becomes an `Option`, and `size` is one already.

use super::options::Options;
use super::{Core, Field, Source, TypeId, Types, Wrapper};
use crate::codegen::identifier::Namer;
use ll1_core::base::diagnostic::{Code, Diag, Diagnostics};
use ll1_core::base::graph::Graph;
use ll1_core::base::limits;
use ll1_core::base::sorted::{SortedMap, SortedSet};
use ll1_core::base::source::Span;
use ll1_core::grammar::{Element, ElementId, Grammar};

pub(super) fn flatten(
    types: &mut Types,
    grammar: &Grammar,
    options: &Options,
    diagnostics: &mut Diagnostics,
) {
    let helpers = helpers(types, grammar, options, diagnostics);
    if helpers.is_empty() {
        return;
    }
    let flattener = Flattener { grammar, elements: grammar.elements_by_id(), helpers };
    let needs: Graph<TypeId> = types.all.map(|ty| {
        let cases = ty.variants.iter().flat_map(|variant| &variant.cases);
        cases.flat_map(|case| &case.fields).filter_map(|field| flattener.helper(field)).collect()
    });
    // A helper's own helpers come first. What is left in the end is on a cycle, or needs one.
    let (mut waiting, mut done): (Vec<TypeId>, _) = (types.all.ids().collect(), SortedSet::new());
    loop {
        let count = waiting.len();
        waiting.retain(|&id| {
            let is_ready = needs[id].iter().all(|helper| done.contains(helper));
            if is_ready {
                flattener.flatten(types, id, diagnostics);
                done.insert(id);
            }
            !is_ready
        });
        if waiting.len() == count {
            break;
        }
    }
    let used: SortedSet<TypeId> = needs.iter().flatten().copied().collect();
    for (&id, &span) in &flattener.helpers {
        let name = &grammar.rules[types.all[id].rule].name.text;
        let (message, help) = if !used.contains(&id) {
            let help = "only a use without a label and outside a list is flattened";
            (format!("no derived type takes the fields of `{name}`"), help)
        } else if !done.contains(&id) {
            let help = "give the recursive use a label, which keeps it as one field";
            (format!("flattening `{name}` would never end"), help)
        } else {
            continue;
        };
        diagnostics.push(Diag::new(Code::Value, span, message).help(help));
    }
}

/// The types of the rules that `%flatten` names, each with its place there.
fn helpers(
    types: &Types,
    grammar: &Grammar,
    options: &Options,
    diagnostics: &mut Diagnostics,
) -> SortedMap<TypeId, Span> {
    let helpers = options.flattened.iter().filter_map(|(&id, &span)| {
        let rule = &grammar.rules[id];
        let reason = match types.of_rule.get(&id) {
            Some(&ty) if !types.all[ty].is_enum => return Some((ty, span)),
            Some(_) => "it has several alternatives",
            None if rule.ty.is_some() => "it states its type",
            None => return None,
        };
        let message = format!("`{}` has no fields to flatten", rule.name.text);
        diagnostics.push(Diag::new(Code::Value, span, message).also(rule.name.span, reason));
        None
    });
    helpers.collect()
}

struct Flattener<'f> {
    grammar: &'f Grammar,
    elements: SortedMap<ElementId, &'f Element>,
    helpers: SortedMap<TypeId, Span>,
}

impl Flattener<'_> {
    /// The helper whose fields are to replace this one.
    fn helper(&self, field: &Field) -> Option<TypeId> {
        let Core::Derived(id) = field.core else { return None };
        let fits = matches!(field.wrappers[..], [] | [Wrapper::Option]);
        (fits && self.helpers.contains_key(&id) && !self.is_labelled(field)).then_some(id)
    }

    fn is_labelled(&self, field: &Field) -> bool {
        let element = field.element().map(|id| self.elements[&id]);
        element.is_some_and(|it| it.label.is_some() || self.grammar.core(it).label.is_some())
    }

    fn flatten(&self, types: &mut Types, id: TypeId, diagnostics: &mut Diagnostics) {
        let mut variants = std::mem::take(&mut types.all[id].variants);
        for variant in &mut variants {
            for case in &mut variant.cases {
                if case.fields.iter().all(|field| self.helper(field).is_none()) {
                    continue;
                }
                let fields: Vec<Field> =
                    case.fields.iter().flat_map(|field| self.expanded(types, field)).collect();
                if fields.len() > limits::SEQUENCE {
                    let span = self.grammar.alternatives[case.alternative].span;
                    diagnostics.push(Diag::limit(span, limits::SEQUENCE, "fields"));
                    continue;
                }
                // The caller's own fields keep their names.
                let is_own = |field: &Field| matches!(field.source, Source::Element(_));
                let requests: Vec<_> =
                    fields.iter().map(|it| (it.name.clone(), is_own(it))).collect();
                let named = fields.into_iter().zip(Namer::avoiding(["span"]).grant(&requests));
                case.fields = named.map(|(field, name)| Field { name, ..field }).collect();
                variant.is_tuple = false;
            }
        }
        types.all[id].variants = variants;
    }

    fn expanded(&self, types: &Types, field: &Field) -> Vec<Field> {
        let Some((ty, element)) = self.helper(field).zip(field.element()) else {
            return vec![field.clone()];
        };
        let is_optional = !field.wrappers.is_empty();
        let parts = types.all[ty].fields().enumerate().map(|(index, part)| {
            let mut wrappers = part.wrappers.clone();
            wrappers.extend((is_optional && wrappers.is_empty()).then_some(Wrapper::Option));
            let source = Source::Helper { element, ty, index, is_optional };
            Field { wrappers, source, ..part.clone() }
        });
        parts.collect()
    }
}
