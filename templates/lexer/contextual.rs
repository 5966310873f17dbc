//! Chooses a token where `%contextual` lets the parser's expectation decide.
//!
//! For `>>=`, the automaton finds the candidates `>>=`, `>>` and `>`, best first. The parser is
//! asked about the contextual ones in that order, until it allows one. If it allows none, the best
//! is taken after all, so that the error names it. With a single candidate, it is not asked.

use super::TokenKind;
use super::alloc::{collections::BTreeSet, vec::Vec};

/// A long scan checks that it is still of any use whenever it enters a block of so many bytes. That
/// keeps "the rest of the line", or an unclosed comment, from being scanned again at every token.
const BLOCK: usize = 64;

/// A DFA whose states list every token that matches.
pub trait Automaton {
    fn next(&self, state: u32, character: char) -> Option<u32>;

    /// The winner of a tie comes first.
    fn candidates(&self, state: u32) -> impl DoubleEndedIterator<Item = Candidate>;

    /// For a state in a loop: the tokens that it can lead to, if all of them are contextual.
    fn goals(&self, state: u32) -> impl ExactSizeIterator<Item = TokenKind>;
}

#[derive(Clone, Copy, PartialEq)]
pub struct Candidate {
    pub kind: TokenKind,
    pub is_contextual: bool,
    /// Whether it is a literal that ends in a word character.
    pub is_word: bool,
    /// The number of a delimited token whose opener this is.
    pub opener: Option<u32>,
}

pub enum Choice {
    /// With its end.
    Token(Candidate, usize),
    /// Only the start of a word matches. This is where the word ends.
    Word(usize),
    Nothing,
}

#[derive(Clone, Default)]
pub struct Chooser {
    /// The longest match of each candidate, the best last.
    matches: Vec<Match>,
    /// The offsets and states from which nothing matches.
    dead_ends: BTreeSet<(usize, u32)>,
}

#[derive(Clone, Copy)]
struct Match {
    candidate: Candidate,
    end: usize,
    splits_word: bool,
}

impl Chooser {
    pub fn choose(
        &mut self,
        automaton: &impl Automaton,
        state: u32,
        (input, start): (&str, usize),
        allows: &mut dyn FnMut(TokenKind) -> bool,
    ) -> Choice {
        self.scan(automaton, state, (input, start), allows);
        let Some(&longest) = self.matches.last() else { return Choice::Nothing };
        // Only a literal that wins with no help from the parser may split a word.
        let is_plain_winner =
            |it: &Match| it.candidate == longest.candidate && !it.candidate.is_contextual;
        self.matches.retain(|it| !it.splits_word || is_plain_winner(it));
        let ranked = |openers: bool| {
            self.matches.iter().rev().filter(move |it| it.candidate.opener.is_some() == openers)
        };
        let mut ranked = ranked(true).chain(ranked(false));
        let Some(best) = ranked.clone().next() else {
            let rest = input[longest.end..].trim_start_matches(is_word_character);
            return Choice::Word(input.len() - rest.len());
        };
        let is_alone = self.matches.iter().all(|it| it.candidate.kind == best.candidate.kind);
        let allowed = ranked.find(|it| is_alone || it.candidate.is_allowed(allows));
        let chosen = allowed.unwrap_or(best);
        Choice::Token(chosen.candidate, chosen.end)
    }

    fn scan(
        &mut self,
        automaton: &impl Automaton,
        mut state: u32,
        (input, start): (&str, usize),
        allows: &mut dyn FnMut(TokenKind) -> bool,
    ) {
        self.matches.clear();
        let (mut characters, mut end) = (input[start..].chars(), start);
        let (mut next_check, mut next_question) = ((start / BLOCK + 2) * BLOCK, BLOCK);
        let mut since_match = Vec::new();
        loop {
            let character = characters.next();
            let next = character.and_then(|character| automaton.next(state, character));
            if next != Some(state) {
                let is_in_word = character.is_some_and(is_word_character);
                for candidate in automaton.candidates(state).rev() {
                    let splits_word = candidate.is_word && is_in_word;
                    self.note(Match { candidate, end, splits_word });
                    since_match.clear();
                }
            }
            let Some(next) = next else { break };
            (state, end) = (next, input.len() - characters.as_str().len());
            if end < next_check {
                continue;
            }
            next_check += BLOCK;
            if self.dead_ends.contains(&(end, state)) {
                break;
            }
            since_match.push((end, state));
            if end - start >= next_question {
                next_question *= 2;
                if self.is_settled(automaton.goals(state), allows) {
                    return;
                }
            }
        }
        self.dead_ends.extend(since_match);
    }

    /// Whether the parser allows a match so far, and none of the `goals` of reading on.
    fn is_settled(
        &self,
        mut goals: impl ExactSizeIterator<Item = TokenKind>,
        allows: &mut dyn FnMut(TokenKind) -> bool,
    ) -> bool {
        let mut found = self.matches.iter().filter(|it| !it.splits_word);
        goals.len() > 0
            && !goals.any(&mut *allows)
            && found.any(|it| it.candidate.is_allowed(allows))
    }

    fn note(&mut self, new: Match) {
        self.matches
            .retain(|old| (old.candidate, old.splits_word) != (new.candidate, new.splits_word));
        self.matches.push(new);
    }
}

impl Candidate {
    fn is_allowed(self, allows: &mut dyn FnMut(TokenKind) -> bool) -> bool {
        !self.is_contextual || allows(self.kind)
    }
}

fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}
