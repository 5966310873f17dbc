//! Finds out which white space the lexer may pass over without running its automaton.

use super::characters::Byte;
use ll1_core::base::graph::{reachable, reversed};
use ll1_core::grammar::{Grammar, ModeId, TokenId};
use ll1_core::lexer::{Accept, Automaton, StateId};

/// Whether, in the default mode, a space before a visible ASCII character is trivia of no effect.
pub(super) fn skips_lone_space(grammar: &Grammar, automaton: &Automaton) -> bool {
    let after_space = next(automaton, automaton.dfa.starts[ModeId::DEFAULT], b' ');
    after_space.and_then(|state| blank_before_visible(grammar, automaton, state)).is_some()
}

/// Whether, in the default mode, line feeds and then spaces before a visible ASCII character are one
/// lexeme, which is trivia of no effect and of the kind that a space is.
pub(super) fn skips_line_feeds(grammar: &Grammar, automaton: &Automaton) -> bool {
    let start = automaton.dfa.starts[ModeId::DEFAULT];
    next(automaton, start, b' ').is_some_and(|blank| {
        let steps = [(start, b'\n'), (blank, b'\n'), (blank, b' ')];
        blank_before_visible(grammar, automaton, blank).is_some()
            && steps.iter().all(|&(state, byte)| next(automaton, state, byte) == Some(blank))
    })
}

/// Under `%indentation`, the visible ASCII characters that may start trivia. `None` unless it
/// [`skips_line_feeds`].
pub(super) fn trivia_after_line_break(
    grammar: &Grammar,
    automaton: &Automaton,
) -> Option<Vec<Byte>> {
    grammar.indentation.as_ref()?;
    if automaton.contextual.is_some() || !skips_line_feeds(grammar, automaton) {
        return None;
    }
    let (dfa, start) = (&automaton.dfa, automaton.dfa.starts[ModeId::DEFAULT]);
    let is_trivia = |accept| grammar.tokens[automaton.token(accept)].skip;
    let ends = dfa.states.ids().filter(|&state| dfa.states[state].accept.is_some_and(is_trivia));
    let leads_to_trivia = reachable(&reversed(&dfa.graph()), ends);
    let starts_trivia =
        |&byte: &u8| next(automaton, start, byte).is_some_and(|state| leads_to_trivia[state]);
    Some((b'!'..=b'~').filter(starts_trivia).map(Byte).collect())
}

/// The trivia of no effect that ends in this state if a visible ASCII character follows.
fn blank_before_visible(
    grammar: &Grammar,
    automaton: &Automaton,
    state: StateId,
) -> Option<TokenId> {
    let Accept::Token(token) = automaton.dfa.states[state].accept? else { return None };
    let is_blank = grammar.tokens[token].skip && grammar.tokens[token].mode_changes.is_empty();
    let ends = (b'!'..=b'~').all(|visible| next(automaton, state, visible).is_none());
    (is_blank && ends).then_some(token)
}

fn next(automaton: &Automaton, state: StateId, byte: u8) -> Option<StateId> {
    automaton.dfa.states[state].next(automaton.alphabet.class(byte.into()))
}
