//! Puts tokens side by side so that the lexer finds just those tokens again.
//!
//! Each new token is tried after each gap until the lexer agrees. After `a`, the name `b` gets a
//! space if spaces are skipped. If nothing is, `ab` would be one name, so another text is tried.

use std::collections::VecDeque;

use fastrand::Rng;

use super::surroundings::Surroundings;
use super::words::Words;
use super::{below, pick};
use ll1::interpret::lexer::{Lexeme, LexemeKind, Lexer, first_lexeme};
use ll1_core::analysis::TokenSet;
use ll1_core::base::index::IdVec;
use ll1_core::checked::Checked;
use ll1_core::grammar::{ModeId, Token, TokenId};
use ll1_core::syntax::Position;

/// What is put between two tokens, if the grammar skips it, in the order of preference.
const GAPS: [&str; 4] = [" ", "", "\t", "\n"];
/// What indents a line by one block, if the grammar skips it.
const INDENTS: [&str; 2] = ["    ", "\t"];
/// Texts tried for one token. Each is tried after each gap.
const TRIES: usize = 12;
const TRIES_ON_ONE_LINE: usize = 6;
/// New text can run together with this many lexemes before it, as `. .` does with `.`.
const LOOK_BACK: usize = 4;
/// The most skipped tokens in a row that are tried for getting to a mode.
const DETOUR: usize = 3;
/// One name in so many is spelled as a soft keyword, if one can stand for it.
const SOFT: usize = 8;

pub(super) struct Speller<'s> {
    checked: &'s Checked,
    /// `None` under `%external`, where a token is written as its name.
    words: Option<Words<'s>>,
    skipped: Vec<TokenId>,
    /// The tokens that can come next in each mode.
    available: IdVec<ModeId, TokenSet>,
}

/// A sentence so far.
pub(super) struct Spelled {
    pub text: String,
    /// The position tests that the next token has to pass.
    pub tests: Vec<Position>,
    /// Whether it had better be on a new line, if the tests let it.
    pub prefers_break: bool,
    lexemes: Vec<Written>,
    surroundings: Surroundings,
}

struct Written {
    mode: ModeId,
    lexeme: Lexeme,
    /// The token itself, or the one after trivia: what the parser surely allows there.
    expected: TokenId,
}

impl<'s> Speller<'s> {
    pub fn new(checked: &'s Checked) -> Self {
        let grammar = &checked.grammar;
        let skipped: Vec<_> = grammar.tokens.ids().filter(|&id| grammar.tokens[id].skip).collect();
        let has_detours = skipped.iter().any(|&id| !grammar.tokens[id].mode_changes.is_empty());
        let available = grammar.modes.ids().map(|mode| {
            let fits = |&id: &TokenId| {
                let token = &grammar.tokens[id];
                has_detours || token.modes.is_empty() || grammar.is_in_mode(token, mode)
            };
            grammar.tokens.ids().filter(fits).collect()
        });
        let words = checked.automaton.as_ref().map(|automaton| Words::new(grammar, automaton));
        Self { checked, words, available: available.collect(), skipped }
    }

    pub fn empty_sentence(&self) -> Spelled {
        let surroundings = Surroundings::new(&self.checked.grammar);
        Spelled {
            text: String::new(),
            tests: Vec::new(),
            prefers_break: false,
            lexemes: Vec::new(),
            surroundings,
        }
    }

    pub fn available(&self, spelled: &Spelled) -> TokenSet {
        let impossible = spelled.surroundings.impossible(&self.checked.grammar);
        self.available[spelled.surroundings.mode].without(&impossible.into_iter().collect())
    }

    /// `None` if no way was found to write `token` next.
    pub fn append(&mut self, spelled: &mut Spelled, token: TokenId, rng: &mut Rng) -> Option<()> {
        let grammar = &self.checked.grammar;
        let definition = &grammar.tokens[token];
        if self.words.is_none() {
            let gap = match spelled.text.is_empty() {
                true => "",
                false if spelled.tests.contains(&Position::NewLine) => "\n",
                false => " ",
            };
            spelled.text.extend([gap, definition.name.as_deref().or(definition.literal())?]);
        } else if definition.modes.is_empty() {
            self.append_layout(spelled, token)?;
        } else {
            for trivia in self.detour(&spelled.surroundings, definition)? {
                self.append_one(spelled, trivia, rng)?;
            }
            self.append_one(spelled, token, rng)?;
        }
        spelled.tests.clear();
        spelled.prefers_break = false;
        Some(())
    }

    /// Whether the lexer, run from the start, finds the tokens that were meant.
    pub fn is_faithful(&self, spelled: &Spelled) -> bool {
        let Checked { grammar, automaton: Some(automaton), .. } = self.checked else { return true };
        let mut lexer = Lexer::new(grammar, automaton, &spelled.text);
        let mut meant = spelled.lexemes.iter().filter(|it| !it.lexeme.kind.is_trivia(grammar));
        let agrees = meant.all(|Written { lexeme, expected, .. }| {
            let found = lexer.next_token_among(&mut |token| token == *expected);
            // The tokens of `%indentation` lie wherever the lexer puts them.
            found == *lexeme || found.kind == lexeme.kind && lexeme.start == lexeme.end
        });
        agrees && lexer.next_token().kind == LexemeKind::Token(grammar.eof)
    }

    /// The fewest skipped tokens that take the lexer to a mode of `goal`.
    fn detour(&self, from: &Surroundings, goal: &Token) -> Option<Vec<TokenId>> {
        let grammar = &self.checked.grammar;
        let mut queue = VecDeque::from([(from.clone(), Vec::new())]);
        while let Some((here, tokens)) = queue.pop_front() {
            if grammar.is_in_mode(goal, here.mode) {
                return Some(tokens);
            }
            for &id in self.skipped.iter().filter(|_| tokens.len() < DETOUR) {
                let token = &grammar.tokens[id];
                if grammar.is_in_mode(token, here.mode) && !token.mode_changes.is_empty() {
                    let mut next = here.clone();
                    next.follow(grammar, id);
                    queue.push_back((next, [&tokens[..], &[id]].concat()));
                }
            }
        }
        None
    }

    /// A token of `%indentation`. Its white space is the gap before the next token.
    fn append_layout(&self, spelled: &mut Spelled, token: TokenId) -> Option<()> {
        let grammar = &self.checked.grammar;
        if spelled.surroundings.impossible(grammar).contains(&token) {
            return None;
        }
        let (mode, end) = (spelled.surroundings.mode, spelled.text.len());
        let lexeme = Lexeme { kind: LexemeKind::Token(token), start: end, end };
        spelled.lexemes.push(Written { mode, lexeme, expected: token });
        spelled.surroundings.follow(grammar, token);
        Some(())
    }

    fn append_one(&mut self, spelled: &mut Spelled, token: TokenId, rng: &mut Rng) -> Option<()> {
        let (length, count) = (spelled.text.len(), spelled.lexemes.len());
        let soft = self.checked.automaton.as_ref()?.soft.iter();
        let soft: Vec<_> = soft.filter(|&&(_, pattern)| pattern == token).map(|it| it.0).collect();
        for attempt in 0..TRIES {
            let is_soft = !soft.is_empty() && below(rng, SOFT) == 0;
            let token = if is_soft { *pick(rng, &soft)? } else { token };
            let text = self.words.as_mut()?.text(token, spelled.surroundings.mode, rng)?;
            for gap in self.gaps(spelled, &text, attempt, rng) {
                if self.try_append(spelled, &gap, token, &text).is_some() {
                    spelled.surroundings.follow(&self.checked.grammar, token);
                    return Some(());
                }
                spelled.text.truncate(length);
                spelled.lexemes.truncate(count);
            }
        }
        None
    }

    /// What may stand before `text`, the best first. A line break or a comment is a last resort,
    /// after other texts for the token.
    fn gaps(
        &mut self,
        spelled: &Spelled,
        text: &str,
        attempt: usize,
        rng: &mut Rng,
    ) -> Vec<String> {
        let Surroundings { mode, brackets, blocks, starts_line, .. } = spelled.surroundings;
        if starts_line {
            let line_break = if spelled.text.is_empty() { "" } else { "\n" };
            return INDENTS.map(|unit| line_break.to_owned() + &unit.repeat(blocks)).into();
        }
        let needs_break = spelled.tests.contains(&Position::NewLine);
        if spelled.tests.contains(&Position::Adjacent) || spelled.text.is_empty() && !needs_break {
            return vec![String::new()];
        }
        let mut gaps = Vec::from_iter(GAPS.map(str::to_owned));
        if spelled.text.ends_with(char::is_whitespace) || text.starts_with(char::is_whitespace) {
            gaps.sort_by_key(|gap| !gap.is_empty());
        }
        let is_late = attempt >= TRIES_ON_ONE_LINE;
        if is_late && let Some(words) = &mut self.words {
            gaps.extend(pick(rng, &self.skipped).and_then(|&skip| words.text(skip, mode, rng)));
        }
        if spelled.prefers_break {
            gaps.sort_by_key(|gap| gap != "\n");
        }
        let may_break = (is_late || spelled.prefers_break)
            && !spelled.tests.contains(&Position::SameLine)
            && (self.checked.grammar.indentation.is_none() || brackets > 0);
        gaps.retain(|gap| {
            if gap.contains(['\n', '\r']) { needs_break || may_break } else { !needs_break }
        });
        gaps
    }

    fn try_append(
        &self,
        spelled: &mut Spelled,
        gap: &str,
        expected: TokenId,
        text: &str,
    ) -> Option<()> {
        let (grammar, automaton) = (&self.checked.grammar, self.checked.automaton.as_ref()?);
        let (mode, mut start) = (spelled.surroundings.mode, spelled.text.len());
        let earlier = spelled.lexemes.len().saturating_sub(LOOK_BACK);
        spelled.text.extend([gap, text]);
        let lexeme_at = |start, mode, expected| {
            first_lexeme((grammar, automaton), &spelled.text, (start, mode), &mut |it| {
                it == expected
            })
        };
        let end = spelled.text.len();
        while start < end - text.len() {
            let lexeme = lexeme_at(start, mode, expected);
            let LexemeKind::Token(id) = lexeme.kind else { return None };
            let is_inert = grammar.tokens[id].skip && grammar.tokens[id].mode_changes.is_empty();
            spelled.lexemes.push(is_inert.then_some(Written { mode, lexeme, expected })?);
            start = lexeme.end;
        }
        let lexeme = Lexeme { kind: LexemeKind::Token(expected), start, end };
        spelled.lexemes.push((start == end - text.len()).then_some(Written {
            mode,
            lexeme,
            expected,
        })?);
        let mut recent =
            spelled.lexemes[earlier..].iter().filter(|it| it.lexeme.start < it.lexeme.end);
        recent.all(|it| lexeme_at(it.lexeme.start, it.mode, it.expected) == it.lexeme).then_some(())
    }
}
