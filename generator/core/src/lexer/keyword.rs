//! Finds the literals that an identifier token matches too.
//!
//! The longest match is the same without them, so the lexer scans the word once and then looks it
//! up. That keeps the DFA small however many keywords there are. There is one table for each
//! identifier token, so a keyword that holds in only some of that token's modes stays in the DFA.

use super::alphabet::Alphabet;
use super::dfa::{Dfa, Outcome, State};
use super::pattern::{Accept, Matcher, MatcherId, has_unicode_cases, is_word_character};
use crate::base::graph::Components;
use crate::base::index::IdVec;
use crate::base::order::OrderBy;
use crate::base::sorted::{SortedMap, SortedSet};
use crate::grammar::{Grammar, ModeId, TokenId};

/// For a token, the texts that are another token instead; in lower case under `%ignore_case`.
pub type Keywords = SortedMap<TokenId, SortedMap<String, TokenId>>;

pub(super) fn is_word(grammar: &Grammar, matcher: &Matcher) -> bool {
    let is_word =
        |text: &String| text.chars().all(is_word_character) && !has_unicode_cases(grammar, text);
    !grammar.tokens[matcher.token].skip && matcher.literal.as_ref().is_some_and(is_word)
}

/// `dfa` has been built without the `words`. Also gives an outcome for each that is a keyword.
pub(super) fn find(
    grammar: &Grammar,
    matchers: &IdVec<MatcherId, Matcher>,
    words: &IdVec<MatcherId, bool>,
    dfa: &Dfa,
    alphabet: &Alphabet,
) -> (Keywords, IdVec<MatcherId, Option<Outcome>>) {
    // A token with infinitely many texts cannot be hidden by its keywords.
    let cyclic = Components::new(&dfa.graph()).cyclic;
    let endless: SortedSet<Accept> = dfa
        .states
        .entries()
        .filter(|&(id, _)| cyclic[id])
        .filter_map(|(_, state)| state.accept)
        .collect();
    let host = |matcher: &Matcher, text: &str| {
        let mut states = vec![dfa.starts[matcher.mode]];
        for character in text.chars() {
            let other_case = if grammar.settings.ignore_case {
                character.to_ascii_uppercase()
            } else {
                character
            };
            let moves = states.iter().flat_map(|&state| {
                [character, other_case].map(|case| dfa.states[state].next(alphabet.class(case)))
            });
            states = moves.collect::<Option<_>>()?;
            states.order_by(|&it| it);
            states.dedup();
        }
        let accept = dfa.states[states[0]].accept.filter(|accept| endless.contains(accept))?;
        let agrees = |state: &State| state.accept == Some(accept) && state.at_end.is_none();
        match accept {
            Accept::Token(host) if states.iter().all(|&state| agrees(&dfa.states[state])) => {
                Some(host).filter(|&host| !grammar.tokens[host].skip)
            }
            _ => None,
        }
    };
    // By text and mode, the words in their order, and the host that the first of them beats.
    let mut spelled: SortedMap<_, (Vec<MatcherId>, Option<TokenId>)> = SortedMap::new();
    for (id, matcher) in matchers.entries().filter(|&(id, _)| words[id]) {
        let text = matcher.literal.as_deref().unwrap_or_default();
        let beats = |&host: &TokenId| {
            matcher.distance == 0 || !grammar.tokens[host].modes.contains(&matcher.mode)
        };
        let entry = spelled.entry((text, matcher.mode));
        entry.or_insert_with(|| (Vec::new(), host(matcher, text).filter(beats))).0.push(id);
    }
    let (mut keywords, mut outcomes) = (Keywords::new(), matchers.map(|_| None));
    for (&(text, _), (ids, host)) in &spelled {
        let (Some(host), winner) = (*host, ids[0]) else { continue };
        let keyword = matchers[winner].token;
        let agrees = |mode: ModeId| {
            let other = spelled.get(&(text, mode));
            other.is_some_and(|(ids, it)| *it == Some(host) && matchers[ids[0]].token == keyword)
        };
        if grammar.modes_of(&grammar.tokens[host]).all(agrees) {
            keywords.entry(host).or_default().insert(text.to_owned(), keyword);
            ids.iter().for_each(|&id| outcomes[id] = Some(Outcome::LosesTo(winner)));
            outcomes[winner] = Some(Outcome::Wins);
        }
    }
    (keywords, outcomes)
}
