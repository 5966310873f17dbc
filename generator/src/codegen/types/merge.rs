//! Checks that the alternatives with the same `@Name` have the same fields, and puts them in order.

use super::{Case, Core, Field, Types, Wrapper};
use ll1_core::base::diagnostic::{Code, Diag, Diagnostics};
use ll1_core::base::order::OrderBy;
use ll1_core::grammar::Grammar;

/// Whether all variants are consistent. A variant has its fields in the order of its first case.
pub(super) fn merge(types: &mut Types, grammar: &Grammar, diagnostics: &mut Diagnostics) -> bool {
    let mut is_consistent = true;
    for id in types.all.ids() {
        for index in 0..types.all[id].variants.len() {
            let variant = &types.all[id].variants[index];
            let [first, others @ ..] = &variant.cases[..] else { continue };
            let described = |case: &Case| {
                let field = |it: &Field| match variant.is_tuple {
                    true => type_text(types, grammar, it),
                    false => format!("{}: {}", it.name, type_text(types, grammar, it)),
                };
                case.fields.iter().map(field).collect::<Vec<_>>()
            };
            for other in others {
                let (wanted, found) = (described(first), described(other));
                if wanted.len() != found.len() || !wanted.iter().all(|it| found.contains(it)) {
                    diagnostics.push(mismatch(grammar, (first, &wanted), (other, &found)));
                    is_consistent = false;
                }
            }
            if let [first, others @ ..] = &mut types.all[id].variants[index].cases[..] {
                let place =
                    |field: &Field| first.fields.iter().position(|it| it.name == field.name);
                others.iter_mut().for_each(|other| other.fields.order_by(place));
            }
        }
    }
    is_consistent
}

fn type_text(types: &Types, grammar: &Grammar, field: &Field) -> String {
    let core = match field.core {
        Core::Token => "Token",
        Core::Stated(rule) => grammar.rules[rule].ty.as_ref().map_or("", |ty| &ty.text),
        Core::Derived(id) => &types.all[id].name,
    };
    field.wrappers.iter().rfold(core.to_owned(), |inner, wrapper| match wrapper {
        Wrapper::Option => format!("Option<{inner}>"),
        Wrapper::Vec => format!("Vec<{inner}>"),
    })
}

fn mismatch(grammar: &Grammar, first: (&Case, &[String]), other: (&Case, &[String])) -> Diag {
    let name =
        |case: &Case| grammar.alternatives[case.alternative].name.clone().unwrap_or_default();
    let label = |fields: &[String]| match fields {
        [] => "this has no fields".to_owned(),
        _ => format!("this has `{}`", fields.join(", ")),
    };
    let (first_name, name) = (name(first.0), name(other.0));
    let message = format!("the alternatives named `@{}` have different fields", name.text);
    Diag::new(Code::Duplicate, name.span, message)
        .label(label(other.1))
        .also(first_name.span, label(first.1))
        .help("give them the same labels and types to share a variant, or different names")
}
