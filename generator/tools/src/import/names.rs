//! Names for the rules and tokens that the conversion adds.

use std::collections::BTreeSet;

use super::load::Grammar;

pub(super) struct Names(BTreeSet<String>);

impl Names {
    /// Avoids every name that the grammar defines or uses.
    pub fn new(grammar: &Grammar) -> Self {
        let mut taken = BTreeSet::new();
        for definition in &grammar.rules {
            taken.insert(definition.name().to_owned());
            taken.extend(definition.bodies().flat_map(|it| it.names()).map(|it| it.text.clone()));
            let commands = definition.rule.alternatives.iter().flat_map(|it| &it.commands);
            taken.extend(commands.filter(|it| it.name == "type").map(|it| it.argument.clone()));
        }
        Self(taken)
    }

    pub fn empty() -> Self {
        Self(BTreeSet::new())
    }

    /// `wanted` if that is free, and otherwise `wanted_2`, `wanted_3` and so on.
    pub fn fresh(&mut self, wanted: &str) -> String {
        let (mut name, mut number) = (wanted.to_owned(), 1);
        while !self.0.insert(name.clone()) {
            number += 1;
            name = format!("{wanted}_{number}");
        }
        name
    }
}
