//! Endings that complete a token which the input breaks off in.
//!
//! A parser tries them on its own lexer, after an error, to learn whether more input could help.
//! That spares it a second copy of the DFA.

use std::collections::VecDeque;

use super::alphabet::{Alphabet, ClassId};
use super::dfa::{Dfa, StateId};
use super::pattern::{Accept, has_unicode_cases};
use crate::base::index::IdVec;
use crate::base::sorted::{SortedMap, SortedSet};
use crate::grammar::Grammar;

const LONGEST: usize = 40;
const MOST: usize = 200;

/// For each state and each token beyond it, a shortest way there. The shortest come first.
pub(super) fn endings(grammar: &Grammar, dfa: &Dfa, alphabet: &Alphabet) -> Vec<String> {
    let examples: IdVec<ClassId, char> =
        alphabet.ranges.ids().map(|class| alphabet.example(class)).collect();
    let mut sources = dfa.states.map(|_| Vec::new());
    let mut goals: SortedMap<Accept, Vec<StateId>> = SortedMap::new();
    let is_literal = |accept: &Accept| match *accept {
        Accept::Token(token) => {
            grammar.tokens[token].literal().is_some_and(|text| !has_unicode_cases(grammar, text))
        }
        Accept::Opener(_) => false,
    };
    for (id, state) in dfa.states.entries() {
        if !dfa.starts.contains(&id) {
            state
                .edges
                .iter()
                .for_each(|&(class, target)| sources[target].push((examples[class], id)));
        }
        if let Some(accept) = state.accept.filter(|accept| !is_literal(accept)) {
            goals.entry(accept).or_default().push(id);
        }
    }
    let mut endings = SortedSet::new();
    for goals in goals.into_values() {
        let mut queue: VecDeque<_> = goals.into_iter().map(|goal| (goal, String::new())).collect();
        let mut seen = SortedSet::new();
        while let Some((state, ending)) = queue.pop_front() {
            for &(character, source) in &sources[state] {
                if ending.len() < LONGEST && seen.insert(source) {
                    let longer = format!("{character}{ending}");
                    endings.insert((longer.len(), longer.clone()));
                    queue.push_back((source, longer));
                }
            }
        }
    }
    endings.into_iter().take(MOST).map(|(_, ending)| ending).collect()
}
