//! Mistakes in the definition of a template, and in the Rust code of an argument.

use crate::base::diagnostic::{Code, Diag, Diagnostics};
use crate::base::sorted::SortedSet;
use crate::syntax::ast::{Alternative, Element, ElementKind, File, Guard, Name, Rule, Template};
use crate::syntax::rust_code::RustCode;
use crate::syntax::rust_uses::free_variables;
use crate::syntax::walk::elements_within;

/// `used` holds the indices of the templates that have an instance.
pub(super) fn definitions(
    file: &File,
    used: &SortedSet<usize>,
    warns: bool,
    diagnostics: &mut Diagnostics,
) {
    for (index, Template { parameters, head, rule }) in file.templates.iter().enumerate() {
        let names: Vec<&Name> =
            elements_within(&rule.alternatives).into_iter().filter_map(Element::name).collect();
        for parameter in parameters {
            let (text, first) =
                (&parameter.text, parameters.iter().find(|it| it.text == parameter.text));
            if let Some(first) = first.filter(|first| first.span != parameter.span) {
                let diagnostic = Diag::new(
                    Code::Duplicate,
                    parameter.span,
                    format!("`{text}` is defined twice"),
                );
                diagnostics.push(
                    diagnostic.label("defined again here").also(first.span, "first defined here"),
                );
            } else if names.iter().all(|name| name.text != *text) {
                let message = format!("the template never matches its parameter `{text}`");
                let help = "use it in an alternative, or remove it here and from the uses";
                diagnostics.push(Diag::new(Code::Misuse, parameter.span, message).help(help));
            }
        }
        if warns && !used.contains(&index) && !file.is_in_library(*head) {
            let message = format!("no rule uses the template `{}`", rule.name.text);
            let help = "use it, remove it, or move it into a file with `%library;`";
            diagnostics.push(Diag::new(Code::UnreachableRule, rule.name.span, message).help(help));
        }
    }
}

/// The parameters and the labels of a rule.
pub(super) fn locals(rule: &Rule) -> Vec<Name> {
    let labels = elements_within(&rule.alternatives).into_iter().filter_map(|it| it.label.as_ref());
    rule.parameters.iter().map(|parameter| &parameter.name).chain(labels).cloned().collect()
}

/// An argument's code runs in the instance's function, which has none of the caller's variables.
pub(super) fn scope(
    argument: &Element,
    template: &Template,
    locals: &[Name],
    diagnostics: &mut Diagnostics,
) {
    let inner = argument.with_inner();
    let code: Vec<&RustCode> = inner.iter().flat_map(|element| code_in(element)).collect();
    let labels = inner.iter().filter_map(|element| element.label.as_ref());
    let parameters = template.rule.parameters.iter().map(|parameter| &parameter.name);
    let mut bound: SortedSet<&str> =
        labels.chain(parameters).map(|name| name.text.as_str()).collect();
    bound.extend(code.iter().flat_map(|code| code.variables()));
    for code in code {
        let free = free_variables(&code.text);
        let is_lost = |local: &&Name| {
            free.contains(local.text.as_str()) && !bound.contains(local.text.as_str())
        };
        if let Some(Name { text, span }) = locals.iter().find(is_lost) {
            let name = &template.rule.name.text;
            let message =
                format!("this code runs inside the template `{name}`, which does not see `{text}`");
            let help = format!(
                "give the template a parameter of that name, `{name}<…>[{text}: Type]`, and pass it with `{name}<…>[{text}]`"
            );
            let diagnostic = Diag::new(Code::Value, code.span, message).also(*span, "defined here");
            diagnostics.push(diagnostic.also(template.head, "the template").help(help));
        }
    }
}

/// The code of the element itself, not of those inside it.
fn code_in(element: &Element) -> Vec<&RustCode> {
    fn of_alternative(alternative: &Alternative) -> impl Iterator<Item = &RustCode> {
        let condition = match &alternative.guard {
            Some((Guard::Rust(code), _)) => Some(code),
            _ => None,
        };
        alternative.action.iter().flat_map(|action| action.code()).chain(condition)
    }
    match &element.kind {
        ElementKind::Block(code) => vec![code],
        ElementKind::Name(_, Some(arguments)) => vec![&arguments.code],
        ElementKind::Group(group) => group.iter().flat_map(of_alternative).collect(),
        _ => Vec::new(),
    }
}
