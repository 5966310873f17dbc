//! The expression that makes a derived type's value from the values of an alternative's elements.

use super::Context;
use super::identifier::escaped;
use super::rust::{Expr, Statement, bind, call, name};
use super::types::{Core, Field, Source, Text, TypeId, Wrapper};
use ll1_core::grammar::{AlternativeId, ElementId};

/// Whether the element is to be boxed as soon as it is parsed, which keeps stack frames small.
pub(super) fn is_boxed_early(field: &Field) -> bool {
    field.is_boxed && field.core != Core::Token && matches!(field.source, Source::Element(_))
}

/// The field's name, if it also suits the variable that holds the element.
pub(super) fn own_name(field: &Field) -> Option<String> {
    matches!(field.source, Source::Element(_)).then(|| field.name.clone())
}

pub(super) fn needs_span(context: &Context, alternative: AlternativeId) -> bool {
    let variant = context.types.variant_of(alternative);
    variant.is_some_and(|(_, variant)| variant.has_span() || variant.payload.is_some())
}

/// `variable` names what holds each element's value. Statements that must come first are added to
/// `statements`. `None` if the alternative has no derived value.
pub(super) fn value(
    context: &Context,
    alternative: AlternativeId,
    span: Expr,
    variable: &dyn Fn(ElementId) -> String,
    statements: &mut Vec<Statement>,
) -> Option<Expr> {
    let types = &context.types;
    let (ty, variant) = types.variant_of(alternative)?;
    let mut path = vec!["ast".to_owned(), ty.name.clone()];
    path.extend(ty.is_enum.then(|| variant.name.clone()));
    let fields = types.fields_of(alternative);
    for field in fields {
        if let Source::Helper { element, ty, index: 0, is_optional: true } = field.source {
            let helper = variable(element);
            statements.push(bind(&helper, false, optional_parts(context, ty, &helper)));
        }
    }
    let values = fields.iter().filter_map(|it| Some(field(context, it, variable(it.element()?))));
    if variant.is_tuple && variant.payload.is_none() {
        return Some(Expr::Call(path, values.chain(variant.has_span().then_some(span)).collect()));
    }
    let named = fields.iter().map(|field| escaped(&field.name)).zip(values);
    let named = [("span".to_owned(), span)].into_iter().chain(named).collect();
    Some(match variant.payload {
        None => Expr::Struct(path, named),
        Some(payload) => {
            let value =
                Expr::Struct(vec!["ast".to_owned(), types.all[payload].name.clone()], named);
            Expr::Call(path, vec![call(&[context.names.boxed, "new"], [value])])
        }
    })
}

/// Turns the `Option` of a `%flatten` rule's value into a tuple of its fields, which are empty if it
/// is `None`.
fn optional_parts(context: &Context, ty: TypeId, helper: &str) -> Expr {
    let (mut present, mut absent) = (String::new(), String::new());
    for field in context.types.all[ty].fields() {
        let part = format!("it.{}", escaped(&field.name));
        present += &if field.wrappers.is_empty() { format!("Some({part}),") } else { part + "," };
        absent += &match field.wrappers.first() {
            Some(Wrapper::Vec) => format!("{}::new(),", context.names.vec),
            _ => "None,".to_owned(),
        };
    }
    name(format!("match {helper} {{ Some(it) => ({present}), None => ({absent}) }}"))
}

fn field(context: &Context, field: &Field, variable: String) -> Expr {
    let (mut value, mut is_boxed) = (variable, is_boxed_early(field));
    if let Source::Helper { ty, index, is_optional, .. } = field.source {
        let part = &context.types.all[ty].variants[0].fields()[index];
        let selector = if is_optional { index.to_string() } else { escaped(&part.name) };
        (value, is_boxed) = (format!("{value}.{selector}"), part.is_boxed);
    } else if field.core == Core::Token && context.types.text != Text::Borrowed {
        value = mapped(&value, &field.wrappers, &format!("ast::{}::from", context.types.token));
    }
    name(match (is_boxed, field.is_boxed) {
        (false, true) => mapped(&value, &field.wrappers, &format!("{}::new", context.names.boxed)),
        (true, false) => mapped(&value, &field.wrappers, "*"),
        _ => value,
    })
}

/// Applies a function, or the operator `*`, to what is inside the wrappers.
fn mapped(value: &str, wrappers: &[Wrapper], function: &str) -> String {
    let Some((outer, inner)) = wrappers.split_first() else {
        return if function == "*" { format!("*{value}") } else { format!("{function}({value})") };
    };
    let each = match inner.is_empty() && function != "*" {
        true => function.to_owned(),
        false => format!("|it| {}", mapped("it", inner, function)),
    };
    match outer {
        Wrapper::Option => format!("{value}.map({each})"),
        Wrapper::Vec => format!("{value}.into_iter().map({each}).collect()"),
    }
}
