//! Writes the text of an instance: that of the template, with the arguments in it.

use crate::base::order::OrderBy;
use crate::base::source::{Patchwork, Source, Span};
use crate::syntax::ast::{Element, ElementKind, Name, Template};
use crate::syntax::name::normalised;
use crate::syntax::rust_tokens::{Kind, tokens};

pub(super) struct Argument<'a> {
    pub element: &'a Element,
    pub text: Patchwork,
    /// The type of its value, if the template's types need it.
    pub ty: Option<String>,
    /// Whether its value is kept without a label.
    pub is_kept: bool,
}

/// Where a template names a parameter.
#[derive(Clone, Copy, Default)]
struct Setting {
    is_in_type: bool,
    /// It has a label, perhaps together with its suffix.
    is_labelled: bool,
    /// It has a suffix, or is a separator.
    is_operand: bool,
    /// It is a separator, or the argument of another template.
    has_no_value: bool,
}

pub(super) fn types_mention(source: &Source, template: &Template, parameter: &Name) -> bool {
    names_in_types(source, template).iter().any(|name| name.text == parameter.text)
}

/// The first name of each path in the stated type and in the types of the parameters.
fn names_in_types(source: &Source, template: &Template) -> Vec<Name> {
    let rule = &template.rule;
    let mut names = Vec::new();
    for ty in rule.parameters.iter().map(|parameter| &parameter.ty).chain(&rule.ty) {
        let mut before = "";
        for token in tokens(source.slice(ty.span)) {
            if token.kind == Kind::Word && before != "::" {
                let span = Span::new(ty.span.start + token.start, ty.span.start + token.end());
                names.push(Name { text: normalised(token.text.trim_start_matches("r#")), span });
            }
            before = token.text;
        }
    }
    names
}

pub(super) fn instance_text(
    source: &Source,
    template: &Template,
    name: &str,
    arguments: &[Argument],
) -> Patchwork {
    let in_type = Setting { is_in_type: true, ..Setting::default() };
    let mut places: Vec<_> =
        names_in_types(source, template).into_iter().map(|it| (it, in_type)).collect();
    for element in template.rule.alternatives.iter().flat_map(|it| it.outermost()) {
        names_in(element, Setting::default(), &mut places);
    }
    places.order_by(|(name, _)| name.span);

    let (mut text, mut copied) = (Patchwork::default(), template.head.end);
    text.write(name, template.head);
    for (number, (name, setting)) in places.iter().enumerate() {
        if let Some(index) = template.parameters.iter().position(|it| it.text == name.text) {
            text.copy(source.text(), Span::new(copied, name.span.start));
            write_argument(&arguments[index], name.span, *setting, number, &mut text);
            copied = name.span.end;
        }
    }
    text.copy(source.text(), Span::new(copied, template.rule.span.end));
    // The template may lack its `;`, which has been reported.
    text.write(if text.text().ends_with(';') { "" } else { ";" }, Span::at(template.rule.span.end));
    text
}

fn names_in(element: &Element, outer: Setting, found: &mut Vec<(Name, Setting)>) {
    let setting = Setting { is_labelled: outer.is_labelled || element.label.is_some(), ..outer };
    found.extend(element.name().map(|name| (name.clone(), setting)));
    for (index, child) in element.children().into_iter().enumerate() {
        let inner = match element.kind {
            ElementKind::Group(_) => Setting::default(),
            ElementKind::Instance(_) => Setting { has_no_value: true, ..Setting::default() },
            _ => Setting {
                is_operand: true,
                has_no_value: setting.has_no_value || index > 0,
                ..setting
            },
        };
        names_in(child, inner, found);
    }
}

/// `number` is different for each place in the template.
fn write_argument(
    argument: &Argument,
    place: Span,
    setting: Setting,
    number: usize,
    text: &mut Patchwork,
) {
    if setting.is_in_type {
        return text.write(argument.ty.as_deref().unwrap_or_default(), place);
    }
    let Element { label, kind, .. } = argument.element;
    let takes_no_label =
        label.is_some() || matches!(kind, ElementKind::Block(_) | ElementKind::Position(_));
    let has_suffix = matches!(kind, ElementKind::Optional(_) | ElementKind::List(_));
    let needs_group = setting.is_operand && (takes_no_label || has_suffix)
        || setting.is_labelled && takes_no_label;
    // A literal is dropped unless it has a label, but the template's type says that it matters.
    let is_dropped = argument.ty.is_some() && !argument.is_kept && !setting.has_no_value;
    if needs_group {
        text.write("( ", place);
    }
    if is_dropped && (needs_group || !setting.is_labelled) {
        text.write(&format!("value_{number}:"), place);
    }
    text.substitute(&argument.text, place);
    if needs_group {
        text.write(" )", place);
    }
}
