//! Joins each `rule |= alternatives;` to its rule.
//!
//! The joined rule is new text in the source map, so its alternatives follow one another there as in
//! any rule, whichever files they come from.

use crate::base::diagnostic::{Code, Diag, Diagnostics};
use crate::base::sorted::SortedMap;
use crate::base::source::{Patchwork, Source, Span};
use crate::syntax::ast::{Extension, File, Rule};
use crate::syntax::{items, lower};

/// Leaves the extensions of undefined names in [`File::extensions`].
pub(super) fn join(file: &mut File, source: &mut Source, diagnostics: &mut Diagnostics) {
    let mut by_name = SortedMap::<String, Vec<Extension>>::new();
    for extension in std::mem::take(&mut file.extensions) {
        by_name.entry(extension.rule.name.text.clone()).or_default().push(extension);
    }
    for rule in file.rules.iter_mut().chain(&mut file.unused) {
        if let Some(extensions) = by_name.remove(&rule.name.text) {
            file.has_errors |= extend(rule, extensions, source, diagnostics).is_none();
        }
    }
    let others = file.definitions().filter(|name| by_name.contains_key(&name.text));
    let others: SortedMap<String, Span> = others.map(|it| (it.text.clone(), it.span)).collect();
    for extension in by_name.into_values().flatten() {
        let name = &extension.rule.name;
        if let Some(&definition) = others.get(&name.text) {
            let message = format!("`{}` is not a plain rule, so `|=` cannot add to it", name.text);
            let diagnostic =
                Diag::new(Code::Misuse, name.span, message).also(definition, "defined here");
            diagnostics.push(diagnostic.help("use a rule in its place, and add to that"));
        } else {
            file.extensions.push(extension);
        }
    }
}

/// The alternatives go on in the rule's last level, unless they open one. `None` after an error.
fn extend(
    rule: &mut Rule,
    extensions: Vec<Extension>,
    source: &mut Source,
    diagnostics: &mut Diagnostics,
) -> Option<()> {
    let without_semicolon = |Span { start, end }| {
        Span::new(start, end - usize::from(source.text()[..end].ends_with(';')))
    };
    let mut text = Patchwork::default();
    text.copy(source.text(), without_semicolon(rule.span));
    for Extension { rule: added, operator } in &extensions {
        let separator = match (added.levels[0].associativity, added.alternatives[0].level) {
            (Some(_), _) => " > ",
            (None, 0) => " | ",
            // It has a `>` of its own.
            (None, _) => " ",
        };
        text.write(separator, *operator);
        text.copy(source.text(), without_semicolon(Span::new(operator.end, added.span.end)));
    }
    text.write(";", Span::at(extensions.last()?.rule.span.end));

    let span = source.add_expansion(text, None);
    let tree = items::parse(source.text(), span, diagnostics);
    let mut joined = tree.nodes().next().filter(|node| !node.is_broken).and_then(lower::rule)?;
    // An extension has no item of its own in the generated code.
    let mut first = rule.alternatives.len();
    for Extension { rule: added, .. } in extensions {
        joined.alternatives.get_mut(first)?.docs.splice(0..0, added.docs);
        first += added.alternatives.len();
    }
    (rule.levels, rule.alternatives, rule.span) = (joined.levels, joined.alternatives, joined.span);
    Some(())
}
