//! Names the variants of a rule after the labels of its alternatives.
//!
//! In ANTLR any alternatives can share a label. In ll1 they also need the same fields, so those of
//! `e '+' e # Binary | e '-' e # Binary | '-' e # Binary` become `@Binary`, `@Binary` and `@Binary_2`.

use std::collections::BTreeMap;

use crate::import::lexer::Vocabulary;
use crate::import::names::Names;
use crate::import::tree::Expr;

pub(super) struct Variants {
    names: Names,
    /// The name for each label with each list of fields.
    known: BTreeMap<(String, Vec<String>), String>,
}

impl Variants {
    pub fn new() -> Self {
        Self { names: Names::empty(), known: BTreeMap::new() }
    }

    pub fn name(&mut self, label: &str, fields: Vec<String>) -> &str {
        self.known.entry((label.to_owned(), fields)).or_insert_with(|| self.names.fresh(label))
    }
}

/// Describes the field of an element, which is written as `label` and `text`; `None` if it has none.
/// Equal descriptions mean equal names and types.
pub(super) fn field(
    vocabulary: &Vocabulary,
    element: &Expr,
    label: &str,
    text: &str,
) -> Option<String> {
    let type_of = |expr: &Expr| match expr.parts() {
        [Expr::Literal(text)] => vocabulary.literal(text).map(|(it, _)| it.to_owned()),
        [Expr::Name(name)] => vocabulary.spelling(&name.text).map(|_| name.text.clone()),
        _ => None,
    };
    let types: Option<Vec<String>> = element.alternatives().iter().map(type_of).collect();
    match types.filter(|types| !types.iter().any(|it| vocabulary.rules.contains_key(it))) {
        Some(_) if !label.is_empty() => Some(format!("{label}a token")),
        Some(types) if types.iter().all(|it| vocabulary.constants.contains(it)) => None,
        _ => Some(format!("{label}{text}")),
    }
}
