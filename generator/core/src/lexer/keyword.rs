//! Finds the literals that an identifier token matches too.
//!
//! The longest match is the same without them, so the lexer scans the word once and then looks it
//! up. That keeps the DFA small however many keywords there are.

use std::collections::{BTreeMap, BTreeSet};

use super::alphabet::Alphabet;
use super::dfa::{Dfa, Outcome};
use super::pattern::{Accept, Matcher, MatcherId};
use crate::base::graph::Components;
use crate::base::index::IdVec;
use crate::base::order::{Gather, OrderBy};
use crate::grammar::{Grammar, TokenId};

/// For a token, the texts that are another token instead; in lower case under `%ignore_case`.
pub type Keywords = BTreeMap<TokenId, BTreeMap<String, TokenId>>;

pub(super) fn is_word(grammar: &Grammar, matcher: &Matcher) -> bool {
    let is_word = |text: &String| {
        text.chars().all(|character| character.is_alphanumeric() || character == '_')
    };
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
    // A token with endlessly many texts still wins somewhere when the keywords are taken from it.
    let cyclic = Components::new(&dfa.graph()).cyclic;
    let endless: BTreeSet<Accept> = dfa
        .states
        .entries()
        .filter(|&(id, _)| cyclic[id])
        .filter_map(|(_, state)| state.accept)
        .gather();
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
        match accept {
            Accept::Token(host)
                if states.iter().all(|&state| dfa.states[state].accept == Some(accept)) =>
            {
                Some(host).filter(|&host| !grammar.tokens[host].skip)
            }
            _ => None,
        }
    };
    let (mut keywords, mut first) = (Keywords::new(), BTreeMap::new());
    let mut outcomes = IdVec::default();
    for (id, matcher) in matchers.entries() {
        let text = matcher.literal.as_deref().filter(|_| words[id]);
        outcomes.push(text.and_then(|text| Some((text, host(matcher, text)?))).map(
            |(text, host)| match *first.entry((host, text)).or_insert(id) {
                winner if winner != id => Outcome::LosesTo(winner),
                _ => {
                    keywords.entry(host).or_default().insert(text.to_owned(), matcher.token);
                    Outcome::Wins
                }
            },
        ));
    }
    (keywords, outcomes)
}
