//! Joins each `rule |= alternatives;` to its rule.

use std::collections::BTreeMap;

use crate::base::diagnostic::{Code, Diag, Diagnostics};
use crate::base::limits;
use crate::base::order::Gather;
use crate::syntax::tree::{Alternative, File, Rule};

/// Leaves the extensions of undefined names in [`File::extensions`].
pub(super) fn join(file: &mut File, diagnostics: &mut Diagnostics) {
    if file.extensions.is_empty() {
        return;
    }
    let rules = file.rules.iter().enumerate().rev();
    let rules: BTreeMap<String, usize> =
        rules.map(|(index, it)| (it.name.text.clone(), index)).gather();
    let defined: BTreeMap<String, _> =
        file.definitions().map(|it| (it.text.clone(), it.span)).gather();
    for extension in std::mem::take(&mut file.extensions) {
        let name = &extension.name;
        if let Some(&index) = rules.get(&name.text) {
            extend(&mut file.rules[index], extension, diagnostics);
        } else if let Some(&definition) = defined.get(&name.text) {
            let message = format!("`{}` is not a plain rule, so `|=` cannot add to it", name.text);
            let diagnostic =
                Diag::new(Code::Misuse, name.span, message).also(definition, "defined here");
            diagnostics.push(diagnostic.help("use a rule in its place, and add to that"));
        } else {
            file.extensions.push(extension);
        }
    }
}

/// The alternatives go on in the rule's last level, unless they open one with an associativity.
fn extend(rule: &mut Rule, extension: Rule, diagnostics: &mut Diagnostics) {
    let shared = usize::from(extension.levels[0].associativity.is_none());
    let first = rule.levels.len() - shared;
    if first + extension.levels.len() > limits::LEVELS {
        return diagnostics.push(Diag::limit(
            extension.name.span,
            limits::LEVELS,
            "precedence levels",
        ));
    }
    rule.levels.extend(&extension.levels[shared..]);
    let mut alternatives = extension.alternatives;
    // The extension has no item of its own in the generated code.
    alternatives[0].docs.splice(0..0, extension.docs);
    let moved = alternatives.into_iter().map(|it| Alternative { level: first + it.level, ..it });
    rule.alternatives.extend(moved);
}
