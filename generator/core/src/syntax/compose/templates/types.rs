//! The Rust type of an argument's value, for which a parameter stands in a template's stated type.
//!
//! This follows `grammar::values`, which decides the same for elements whose names are resolved.

use super::expander::Expander;
use crate::base::diagnostic::{Code, Diag};
use crate::base::source::{Patchwork, Span};
use crate::syntax::ast::{Alternative, Element, ElementKind, Name};

const TOKEN: &str = "Token<'a>";

/// `None` after an error. A group with a derived type is moved into a rule, whose type has a name.
pub(super) fn type_of(
    expander: &mut Expander,
    element: &mut Element,
    parameter: &Name,
) -> Option<String> {
    let (problem, help) = match &mut element.kind {
        ElementKind::Literal(_) => return Some(TOKEN.to_owned()),
        ElementKind::Name(name, _) => return Some(type_of_name(expander, name)),
        ElementKind::Optional(item) => {
            return Some(format!("Option<{}>", type_of(expander, item, parameter)?));
        }
        ElementKind::List(list) => {
            return Some(format!("Vec<{}>", type_of(expander, &mut list.item, parameter)?));
        }
        ElementKind::Group(group) if !group.iter().any(|it| it.action.is_some()) => {
            if group.iter().all(|alternative| is_token(expander, alternative)) {
                return Some(TOKEN.to_owned());
            }
            if let [only] = &mut group[..] {
                let mut kept = only.elements.iter_mut().filter(|it| is_kept(expander, it));
                if let (Some(inner), None) = (kept.next(), kept.next()) {
                    return type_of(expander, inner, parameter);
                }
            }
            let name = move_into_rule(expander, element)?;
            return Some(type_of_name(expander, &name));
        }
        ElementKind::Group(_) => (
            "the type of this group's actions is not known",
            "move the group into a rule with `-> Type`",
        ),
        _ => ("this argument has no value", "pass a token, a rule or a group"),
    };
    let label = format!("the template needs the type of `{}`", parameter.text);
    expander
        .diagnostics
        .push(Diag::new(Code::Value, element.span, problem).also(parameter.span, label).help(help));
    None
}

fn type_of_name(expander: &mut Expander, name: &Name) -> String {
    match expander.rules.get(&name.text) {
        Some(Some(stated)) => stated.clone(),
        Some(None) => {
            // Only code generation knows the name and the lifetime of a derived type.
            let known = expander.derived_types.iter().position(|(_, rule)| rule.text == name.text);
            let stand_in = format!("Derivedǂ{}", known.unwrap_or(expander.derived_types.len()));
            expander
                .derived_types
                .extend(known.is_none().then(|| (stand_in.clone(), name.clone())));
            stand_in
        }
        None => TOKEN.to_owned(),
    }
}

fn is_token(expander: &Expander, alternative: &Alternative) -> bool {
    let is_symbol =
        |it: &&Element| !matches!(it.kind, ElementKind::Block(_) | ElementKind::Position(_));
    let mut symbols = alternative.elements.iter().filter(is_symbol).map(|element| &element.kind);
    match (symbols.next(), symbols.next()) {
        (Some(ElementKind::Literal(_)), None) => true,
        (Some(ElementKind::Name(name, _)), None) => !expander.rules.contains_key(&name.text),
        _ => false,
    }
}

pub(super) fn is_kept(expander: &Expander, element: &Element) -> bool {
    element.label.is_some()
        || match &element.kind {
            ElementKind::Name(name, _) => !expander.literals.contains(&name.text),
            ElementKind::Group(group) => {
                group.iter().flat_map(|it| &it.elements).any(|it| is_kept(expander, it))
            }
            ElementKind::Optional(item) => is_kept(expander, item),
            ElementKind::List(list) => is_kept(expander, &list.item),
            _ => false,
        }
}

/// Makes a rule of a group, and puts the rule's name in its place.
fn move_into_rule(expander: &mut Expander, group: &mut Element) -> Option<Name> {
    let Span { start, end } = group.span;
    let inside = expander.text_of(group, Span::new(start + 1, end - 1));
    let mut identity = expander.identity(inside.text());
    // The key of an instance starts with a name.
    identity.key.insert(0, '(');
    let text = match expander.made.get(&identity.key) {
        Some(name) => name.clone(),
        None => {
            let (name, mut text) = (expander.name(identity), Patchwork::default());
            text.write(&format!("{name} ="), Span::new(start, start + 1));
            text.append(&inside);
            text.write(";", Span::new(end - 1, end));
            let rule = expander.add_rule(text, None)?;
            expander.pending.push((rule, Vec::new()));
            name
        }
    };
    let name = Name { text, span: group.span };
    group.kind = ElementKind::Name(name.clone(), None);
    Some(name)
}
