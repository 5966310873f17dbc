//! Writes out the instances of templates.

use super::{Alternative, Guard, Level, Part, Rule};

impl Rule {
    /// The levels with the argument in place. `own` is the number of this rule.
    pub(super) fn expanded(&self, own: usize) -> Vec<Level> {
        let mut levels = self.levels.clone();
        levels.iter_mut().for_each(|level| self.expand_each(&mut level.alternatives, own));
        levels
    }

    fn expand_each(&self, alternatives: &mut [Alternative], own: usize) {
        for alternative in alternatives {
            if let Some(Guard::Predicate { body, .. }) = &mut alternative.guard {
                self.expand_each(body, own);
            }
            alternative.parts.iter_mut().for_each(|part| self.expand(part, own));
        }
    }

    fn expand(&self, part: &mut Part, own: usize) {
        match part {
            Part::Parameter => *part = self.argument.clone().unwrap(),
            Part::Rule(rule) if *rule == self.origin => *rule = own,
            Part::Token(_) | Part::Rule(_) | Part::Position(_) => {}
            Part::Group(alternatives) => self.expand_each(alternatives, own),
            Part::Optional(item) | Part::Repeat { item, .. } => self.expand(item, own),
            Part::Separated { item, separator, .. } => {
                self.expand(item, own);
                self.expand(separator, own);
            }
        }
    }
}
