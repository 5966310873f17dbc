//! A rough index of the names in the bodies, for the passes that run before symbols are known.

use super::words::{is_name_char, is_prime, name_length, normalised};
use crate::base::sorted::SortedSet;

#[derive(Default)]
pub(super) struct Mentions(SortedSet<String>);

impl Mentions {
    /// Adds the names in `body`, but not one before `arrow`, which may be the head of another rule.
    pub fn add(&mut self, body: &str, arrow: &str) {
        let mut rest = body;
        while let Some(start) = rest.find(is_name_char) {
            let (name, after) = rest[start..].split_at(name_length(&rest[start..]));
            rest = after;
            let next = after.strip_prefix('>').unwrap_or(after).trim_start();
            if !arrow.is_empty() && next.starts_with(arrow) {
                continue;
            }
            self.0.insert(normalised(name));
            // Without spaces, `aSb` mentions `S`.
            for (at, capital) in name.match_indices(char::is_uppercase) {
                let after = name[at + capital.len()..].trim_start_matches(is_prime);
                self.0.insert(normalised(&name[at..name.len() - after.len()]));
            }
        }
    }

    /// A name of several words, such as `<if statement>`, is looked up by its last.
    pub fn has(&self, name: &str) -> bool {
        let mut words = name.rsplit(|c| !is_name_char(c) && !is_prime(c));
        words.find(|word| word.contains(is_name_char)).is_some_and(|word| self.0.contains(word))
    }
}
