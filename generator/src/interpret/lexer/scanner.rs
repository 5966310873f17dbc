//! Finds the lexeme that starts at a place, by walking the automaton that generated code spells out.

use std::collections::HashSet;

use super::contextual::{self, Candidate, Choice, Chooser};
use super::{LexemeKind, starts_with};
use ll1_core::base::index::Id;
use ll1_core::grammar::{Grammar, ModeId, TokenId};
use ll1_core::lexer::{Accept, Automaton, Contextual, DelimitedId, Ending, StateId};

include!("../../../../templates/lexer/any_case.rs");

#[derive(Clone)]
pub(super) struct Scanner<'s> {
    pub grammar: &'s Grammar,
    pub automaton: &'s Automaton,
    pub input: &'s str,
    /// Where attempts have been in rescanned states. To come there again is to fail again.
    visited: HashSet<(StateId, usize)>,
    chooser: Chooser,
}

/// What starts at a place, and where it ends.
pub(super) enum Scan {
    Token(TokenId, usize),
    Unclosed(TokenId),
    Unmatched(usize),
}

impl<'s> Scanner<'s> {
    pub fn new(grammar: &'s Grammar, automaton: &'s Automaton, input: &'s str) -> Self {
        Self { grammar, automaton, input, visited: HashSet::new(), chooser: Chooser::default() }
    }

    /// To be called before text is scanned a second time.
    pub fn forget_failures(&mut self) {
        self.visited = HashSet::new();
    }

    pub fn longest(&mut self, mode: ModeId, start: usize) -> Scan {
        let Automaton { alphabet, dfa, rescanned, .. } = self.automaton;
        let (mut state, mut end, mut longest) = (dfa.starts[mode], start, None);
        for character in self.input[start..].chars() {
            let Some(next) = dfa.states[state].next(alphabet.class(character)) else { break };
            (state, end) = (next, end + character.len_utf8());
            let at_end = dfa.states[state].at_end.filter(|_| end == self.input.len());
            longest = at_end.or(dfa.states[state].accept).map(|accept| (accept, end)).or(longest);
            let is_rescanned = rescanned.binary_search(&state).is_ok();
            if is_rescanned && longest.is_some() && !self.visited.insert((state, end)) {
                break;
            }
        }
        match longest {
            Some((Accept::Token(token), end)) => Scan::Token(self.keyword(token, start, end), end),
            Some((Accept::Opener(id), end)) => self.delimited(id, start, end),
            None => {
                let first = self.input[start..].chars().next().map_or(0, char::len_utf8);
                Scan::Unmatched(end.max(start + first))
            }
        }
    }

    /// The longest match among the tokens that are not contextual or that the parser `allows`.
    pub fn longest_among(
        &mut self,
        mode: ModeId,
        start: usize,
        allows: &mut dyn FnMut(TokenId) -> bool,
    ) -> Scan {
        let Self { grammar, automaton, input, .. } = *self;
        let first = input[start..].chars().next().map(|first| automaton.alphabet.class(first));
        let is_contested =
            |it: &&Contextual| first.is_some_and(|class| it.contested[mode].contains(&class));
        let Some(contextual) = automaton.contextual.as_ref().filter(is_contested) else {
            return self.longest(mode, start);
        };
        let (tables, state) =
            (Tables { grammar, automaton, contextual }, contextual.dfa.starts[mode].index() as u32);
        let mut allows = |kind| matches!(kind, LexemeKind::Token(token) if allows(token));
        match self.chooser.choose(&tables, state, (input, start), &mut allows) {
            Choice::Token(Candidate { opener: Some(id), .. }, end) => {
                self.delimited(DelimitedId::new(id as usize), start, end)
            }
            Choice::Token(Candidate { kind: LexemeKind::Token(id), .. }, end) => {
                Scan::Token(id, end)
            }
            Choice::Token(_, end) | Choice::Word(end) => Scan::Unmatched(end),
            Choice::Nothing => self.longest(mode, start),
        }
    }

    /// The keyword that the text is, or else `host`.
    fn keyword(&self, host: TokenId, start: usize, end: usize) -> TokenId {
        let keywords = self.automaton.keywords.get(&host);
        let word = || self.grammar.settings.folded(&self.input[start..end]);
        keywords.and_then(|keywords| keywords.get(&word())).copied().unwrap_or(host)
    }

    /// Goes on from an opener that ends at `body`.
    fn delimited(&self, id: DelimitedId, start: usize, body: usize) -> Scan {
        let delimited = &self.automaton.delimited[id];
        let end = match &delimited.ending {
            Ending::Text(closer) => self.close(body, None, closer),
            Ending::Nested { opener, closer } => self.close(body, Some(opener), closer),
            Ending::AnyCase { opener, closer } => {
                find_closer_in_any_case(self.input, body, opener.as_deref(), closer)
            }
            ending @ Ending::Repeating { .. } => {
                let closer = ending.closer(&self.input[start..body]);
                self.input[body..].find(&closer).map(|found| body + found + closer.len())
            }
        };
        end.map_or(Scan::Unclosed(delimited.token), |end| Scan::Token(delimited.token, end))
    }

    fn close(&self, mut at: usize, opener: Option<&str>, closer: &str) -> Option<usize> {
        let mut depth = 1_usize;
        while depth > 0 {
            let rest = self.input.as_bytes().get(at..)?;
            if starts_with(self.grammar, rest, closer) {
                (at, depth) = (at + closer.len(), depth - 1);
            } else if let Some(opener) = opener.filter(|it| starts_with(self.grammar, rest, it)) {
                (at, depth) = (at + opener.len(), depth + 1);
            } else {
                at += 1;
            }
        }
        Some(at)
    }
}

struct Tables<'t> {
    grammar: &'t Grammar,
    automaton: &'t Automaton,
    contextual: &'t Contextual,
}

impl contextual::Automaton for Tables<'_> {
    fn next(&self, state: u32, character: char) -> Option<u32> {
        let state = &self.contextual.dfa.states[StateId::new(state as usize)];
        state.next(self.automaton.alphabet.class(character)).map(|next| next.index() as u32)
    }

    fn candidates(&self, state: u32) -> impl DoubleEndedIterator<Item = Candidate> {
        let state = &self.contextual.dfa.states[StateId::new(state as usize)];
        state.accept.iter().map(|found| Candidate {
            kind: LexemeKind::Token(found.token),
            is_contextual: self.grammar.tokens[found.token].contextual,
            is_word: found.is_word,
            opener: match found.accept {
                Accept::Opener(id) => Some(id.index() as u32),
                Accept::Token(_) => None,
            },
        })
    }

    fn goals(&self, state: u32) -> impl ExactSizeIterator<Item = LexemeKind> {
        self.contextual.goals[StateId::new(state as usize)].iter().copied().map(LexemeKind::Token)
    }
}
