//! Finds mistakes in a rule's Rust code that rustc would report far from their cause, or not at all.

use super::model::{Alternative, Element, ElementKind, Grammar, Rule};
use super::values::Run;
use crate::base::diagnostic::{Code, Diag, Diagnostics, TextEdit};
use crate::base::sorted::SortedSet;
use crate::syntax::{RustCode, free_variables};

pub(super) fn check(grammar: &Grammar, diagnostics: &mut Diagnostics) {
    let items = || grammar.settings.rust.iter().map(|(code, _)| code);
    let mut known: SortedSet<&str> = items().flat_map(RustCode::words).collect();
    known.extend(["span", "state", "peek", "parse", "tokens", "drop", "None", "Some", "Ok", "Err"]);
    let names_are_known = !items().any(RustCode::has_glob);
    for rule in grammar.rules.iter() {
        if rule.ty.as_ref().is_some_and(|ty| !ty.is_unit_type()) {
            grammar.each(&rule.alternatives).for_each(|it| dropped_value(grammar, it, diagnostics));
        }
        if names_are_known {
            missing_labels(grammar, rule, &known, diagnostics);
        }
    }
}

/// `"-" e:expr { -e }` compiles, and its value is `e`.
fn dropped_value(grammar: &Grammar, alternative: &Alternative, diagnostics: &mut Diagnostics) {
    if let Some(Element { kind: ElementKind::Block(code), span, .. }) = alternative.elements.last()
        && code.ends_in_value
        && alternative.action.is_none()
        && let Some(passed) = grammar.passed_through(alternative)
    {
        let diagnostic = Diag::new(Code::DroppedValue, *span, "the value of this block is dropped")
            .also(passed.span, "the alternative has this value instead")
            .help("write `=>` before the block to make it the action, or end its code with `;`")
            .fix("make it the action", [TextEdit::insert(span.start, "=> ")]);
        diagnostics.push(diagnostic);
    }
}

/// An action that names an unlabelled element, or a label that ended with its group.
fn missing_labels(
    grammar: &Grammar,
    rule: &Rule,
    known: &SortedSet<&str>,
    diagnostics: &mut Diagnostics,
) {
    let blocks = grammar.code_within(&rule.alternatives, Run::Tree);
    let mut bound: SortedSet<&str> = blocks.into_iter().flat_map(RustCode::words).collect();
    bound.extend(rule.parameters.iter().map(|parameter| parameter.variable.name.as_str()));
    for alternative in grammar.each(&rule.alternatives) {
        let Some(action) = &alternative.action else { continue };
        let code = action.code().map(|code| code.text.as_str()).collect::<Vec<_>>().join("\n");
        let is_free = |name: &&str| !known.contains(name) && !bound.contains(name);
        let mut free: SortedSet<&str> = free_variables(&code).into_iter().filter(is_free).collect();
        for label in alternative.elements.iter().filter_map(|element| element.label.as_ref()) {
            free.remove(label.name.as_str());
        }
        for outer in &alternative.elements {
            for element in grammar.with_inner(outer) {
                let label = element.label.as_ref().map(|label| label.name.as_str());
                let symbol = match element.kind {
                    ElementKind::Rule(id, _) => Some(grammar.rules[id].name.text.as_str()),
                    ElementKind::Token(id) => grammar.tokens[id].name.as_deref(),
                    _ => None,
                };
                let Some(name) = label.into_iter().chain(symbol).find(|name| free.remove(name))
                else {
                    continue;
                };
                let help = match &outer.label {
                    Some(label) => format!("its value goes by the label `{}`", label.name),
                    None if label == Some(name) => {
                        format!("a label ends with its group; label the group: `{name}:( … )`")
                    }
                    None => {
                        let label = name.to_lowercase();
                        format!("give it a label, `{label}:…`, and use that")
                    }
                };
                let message = format!("this action uses `{name}`, which is no label that it sees");
                let diagnostic = Diag::new(Code::Value, action.span, message);
                diagnostics.push(diagnostic.also(outer.span, "is this meant?").help(help));
            }
        }
    }
}
