//! How alternatives divide into variants, and elements into fields. `ast` and `tree::typed` both
//! go by this, so their names agree.

use crate::codegen::identifier::{Namer, camel_case};
use crate::codegen::names::{value_name, variant_names};
use ll1_core::base::sorted::SortedMap;
use ll1_core::grammar::{Alternative, AlternativeId, Element, Grammar, RuleId};

/// Each variant's name and alternatives. Those with the same `@Name` share a variant, and one with
/// `%error` has none.
pub(in crate::codegen) fn variants(
    grammar: &Grammar,
    rule: RuleId,
    alternatives: &[AlternativeId],
) -> Vec<(String, Vec<AlternativeId>)> {
    let valid = grammar.without_errors(alternatives);
    let (mut variants, mut indices) = (Vec::<(String, Vec<_>)>::new(), SortedMap::new());
    for (&id, name) in valid.iter().zip(variant_names(grammar, rule, &valid)) {
        let index = *indices.entry(name.clone()).or_insert(variants.len());
        variants.extend((index == variants.len()).then_some((name, Vec::new())));
        variants[index].1.push(id);
    }
    variants
}

/// The kept elements, each with the name of its field.
pub(in crate::codegen) fn fields<'g>(
    grammar: &Grammar,
    alternative: &'g Alternative,
) -> Vec<(&'g Element, String)> {
    let kept = grammar.kept(alternative);
    let requests: Vec<_> =
        kept.iter().map(|it| (value_name(grammar, it), it.label.is_some())).collect();
    kept.into_iter().zip(Namer::avoiding(["span"]).grant(&requests)).collect()
}

/// The one rule or token, without a label, that is all of the alternative.
pub(in crate::codegen) fn lone_name(alternative: &Alternative) -> Option<&Element> {
    let is_name = |it: &&Element| it.rule().is_some() || it.token().is_some();
    alternative.lone_symbol().filter(|it| it.label.is_none()).filter(is_name)
}

/// The name that a group's type would like to have.
pub(in crate::codegen) fn group_name(grammar: &Grammar, rule: RuleId, field: &str) -> String {
    camel_case(&[&grammar.rules[rule].name.text, "_", field].concat())
}

/// Equal for two groups that fill the same field and are written alike, which can share a type.
pub(in crate::codegen) fn fingerprint(grammar: &Grammar, field: &str, group: &Element) -> String {
    let mut text = format!("{field}:{}", grammar.element_text(group));
    for element in grammar.with_inner(group) {
        text.extend([",", element.label.as_ref().map_or("", |label| &label.name)]);
        for alternative in grammar.each(element.group().unwrap_or_default()) {
            text.extend(["@", alternative.name.as_ref().map_or("", |name| &name.text)]);
            text.extend(alternative.error.as_ref().map(|_| "!"));
        }
    }
    text
}
