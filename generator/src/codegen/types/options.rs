//! The directives that shape derived types, with their names resolved.

use ll1_core::base::diagnostic::{Code, Diag, Diagnostics, nearest};
use ll1_core::base::sorted::{SortedMap, SortedSet};
use ll1_core::base::source::Span;
use ll1_core::grammar::{Grammar, RuleId};
use ll1_core::syntax::Name;

/// How derived types hold the text of a token.
#[derive(Clone, Copy, Default, PartialEq)]
pub(in crate::codegen) enum Text {
    #[default]
    Borrowed,
    /// For `Deserialize`: text that a format has escaped cannot be borrowed from it.
    Cow,
    /// `%owned;`
    Owned,
}

pub(super) struct Options<'g> {
    pub text: Text,
    pub deserializes: bool,
    /// Each with its place in the directive.
    pub flattened: SortedMap<RuleId, Span>,
    pub boxed_rules: SortedSet<RuleId>,
    pub boxed_variants: SortedSet<&'g str>,
}

impl<'g> Options<'g> {
    pub fn new(grammar: &'g Grammar, diagnostics: &mut Diagnostics) -> Self {
        let settings = &grammar.settings;
        let mut derives = settings.derives.iter().flatten();
        let deserializes = derives.any(|path| derive_name(grammar, path) == "Deserialize");
        let text = match settings.owned {
            Some(_) => Text::Owned,
            None if deserializes => Text::Cow,
            None => Text::Borrowed,
        };
        let variants = grammar.alternatives.iter().filter_map(|it| Some(&*it.name.as_ref()?.text));
        for name in &settings.boxed_variants {
            if !variants.clone().any(|variant| variant == name.text) {
                let message = format!("no alternative is named `@{}`", name.text);
                diagnostics.push(undefined(name, message, variants.clone()));
            }
        }
        let flattened = settings.flattened.iter();
        let flattened = flattened.filter_map(|it| Some((rule(grammar, it, diagnostics)?, it.span)));
        let flattened = flattened.collect();
        let boxed_rules = settings.boxed_rules.iter();
        Self {
            text,
            deserializes,
            flattened,
            boxed_rules: boxed_rules.filter_map(|it| rule(grammar, it, diagnostics)).collect(),
            boxed_variants: settings.boxed_variants.iter().map(|it| it.text.as_str()).collect(),
        }
    }
}

/// The last segment of a derive's path, as its own crate spells it even if `%rust` renames it.
pub(in crate::codegen) fn derive_name<'g>(grammar: &'g Grammar, path: &'g str) -> &'g str {
    let mut declared = grammar.settings.rust.iter().flat_map(|(_, declared)| declared);
    let original = declared.find(|it| it.name == path).and_then(|it| it.original.as_deref());
    original.or(path.rsplit("::").next()).unwrap_or(path)
}

fn rule(grammar: &Grammar, name: &Name, diagnostics: &mut Diagnostics) -> Option<RuleId> {
    let found = grammar.rules.entries().find(|(_, rule)| rule.name.text == name.text);
    if found.is_none() {
        let rules = grammar.rules.iter().map(|rule| rule.name.text.as_str());
        diagnostics.push(undefined(name, format!("there is no rule `{}`", name.text), rules));
    }
    found.map(|(id, _)| id)
}

fn undefined<'n>(name: &Name, message: String, known: impl Iterator<Item = &'n str>) -> Diag {
    let diagnostic = Diag::new(Code::Undefined, name.span, message);
    match nearest(&name.text, known) {
        Some(meant) => diagnostic.did_you_mean(meant),
        None => diagnostic,
    }
}
