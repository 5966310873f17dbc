//! Puts tokens side by side so that the lexer finds just those tokens again.

use std::collections::VecDeque;

use fastrand::Rng;

use super::pick;
use super::words::Words;
use ll1::interpret::lexer::{Lexeme, LexemeKind, first_lexeme, lex};
use ll1_core::analysis::TokenSet;
use ll1_core::base::index::IdVec;
use ll1_core::checked::Checked;
use ll1_core::grammar::{ModeId, Token, TokenId};
use ll1_core::syntax::ModeChange;

/// What is put between two tokens, if the grammar skips it, in the order of preference.
const GAPS: [&str; 4] = [" ", "", "\t", "\n"];
/// Texts tried for one token. Each is tried after each gap.
const TRIES: usize = 12;
const TRIES_ON_ONE_LINE: usize = 6;
/// New text can run together with this many lexemes before it, as `. .` does with `.`.
const LOOK_BACK: usize = 4;
/// The most skipped tokens in a row that are tried for getting to a mode.
const DETOUR: usize = 3;

pub(super) struct Speller<'s> {
    checked: &'s Checked,
    /// `None` under `%external`, where a token is written as its name.
    words: Option<Words<'s>>,
    skipped: Vec<TokenId>,
    /// The tokens that can come next in each mode.
    available: IdVec<ModeId, TokenSet>,
}

/// A sentence so far.
#[derive(Default)]
pub(super) struct Spelled {
    pub text: String,
    lexemes: Vec<(ModeId, Lexeme)>,
    modes: Modes,
}

/// The lexer's mode, and those that it will return to.
#[derive(Clone)]
struct Modes {
    current: ModeId,
    outer: Vec<ModeId>,
}

impl Default for Modes {
    fn default() -> Self {
        Self { current: ModeId::DEFAULT, outer: Vec::new() }
    }
}

impl Modes {
    fn follow(&mut self, token: &Token) {
        match token.mode_change {
            Some(ModeChange::Push(mode)) => {
                self.outer.push(std::mem::replace(&mut self.current, mode))
            }
            Some(ModeChange::Pop) => self.current = self.outer.pop().unwrap_or(ModeId::DEFAULT),
            Some(ModeChange::Switch(mode)) => self.current = mode,
            None => {}
        }
    }
}

impl<'s> Speller<'s> {
    pub fn new(checked: &'s Checked) -> Self {
        let grammar = &checked.grammar;
        let skipped: Vec<_> = grammar.tokens.ids().filter(|&id| grammar.tokens[id].skip).collect();
        let has_detours = skipped.iter().any(|&id| grammar.tokens[id].mode_change.is_some());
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

    pub fn available(&self, spelled: &Spelled) -> &TokenSet {
        &self.available[spelled.modes.current]
    }

    /// `None` if no way was found to write `token` next.
    pub fn append(&mut self, spelled: &mut Spelled, token: TokenId, rng: &mut Rng) -> Option<()> {
        let definition = &self.checked.grammar.tokens[token];
        if self.words.is_none() {
            let gap = if spelled.text.is_empty() { "" } else { " " };
            spelled.text.extend([gap, definition.name.as_deref().or(definition.literal())?]);
            return Some(());
        }
        let detour = self.detour(&spelled.modes, *definition.modes.first()?)?;
        detour.into_iter().chain([token]).try_for_each(|token| self.append_one(spelled, token, rng))
    }

    /// Whether the lexer, run from the start, agrees.
    pub fn is_faithful(&self, spelled: &Spelled) -> bool {
        let Checked { grammar, automaton, .. } = self.checked;
        let meant = spelled.lexemes.iter().map(|&(_, lexeme)| lexeme);
        automaton.is_none() || meant.eq(lex(grammar, automaton.as_ref(), &spelled.text))
    }

    /// The fewest skipped tokens that take the lexer to `mode`.
    fn detour(&self, from: &Modes, mode: ModeId) -> Option<Vec<TokenId>> {
        let mut queue = VecDeque::from([(from.clone(), Vec::new())]);
        while let Some((modes, tokens)) = queue.pop_front() {
            if modes.current == mode {
                return Some(tokens);
            }
            for &id in self.skipped.iter().filter(|_| tokens.len() < DETOUR) {
                let token = &self.checked.grammar.tokens[id];
                if self.checked.grammar.is_in_mode(token, modes.current)
                    && token.mode_change.is_some()
                {
                    let mut next = modes.clone();
                    next.follow(token);
                    queue.push_back((next, [&tokens[..], &[id]].concat()));
                }
            }
        }
        None
    }

    fn append_one(&mut self, spelled: &mut Spelled, token: TokenId, rng: &mut Rng) -> Option<()> {
        let (length, count) = (spelled.text.len(), spelled.lexemes.len());
        for attempt in 0..TRIES {
            let words = self.words.as_mut()?;
            let text = words.text(token, rng)?;
            // A line break or a comment is a last resort, after other texts for the token.
            let mut gaps = Vec::from_iter(GAPS.map(str::to_owned));
            if spelled.text.ends_with(char::is_whitespace) || text.starts_with(char::is_whitespace)
            {
                gaps.sort_by_key(|gap| !gap.is_empty());
            }
            match attempt {
                _ if count == 0 => gaps = vec![String::new()],
                ..TRIES_ON_ONE_LINE => gaps.retain(|gap| gap != "\n"),
                _ => gaps.extend(pick(rng, &self.skipped).and_then(|&skip| words.text(skip, rng))),
            }
            for gap in gaps {
                if self.try_append(spelled, &gap, token, &text).is_some() {
                    spelled.modes.follow(&self.checked.grammar.tokens[token]);
                    return Some(());
                }
                spelled.text.truncate(length);
                spelled.lexemes.truncate(count);
            }
        }
        None
    }

    fn try_append(
        &self,
        spelled: &mut Spelled,
        gap: &str,
        token: TokenId,
        text: &str,
    ) -> Option<()> {
        let (grammar, automaton) = (&self.checked.grammar, self.checked.automaton.as_ref()?);
        let (mode, gap_start) = (spelled.modes.current, spelled.text.len());
        spelled.text.extend([gap, text]);
        let lexeme_at = |mode, start| {
            Some(first_lexeme((grammar, automaton), &spelled.text, (start, mode), &mut |_| true))
        };
        let (start, end) = (gap_start + gap.len(), spelled.text.len());
        if !gap.is_empty() {
            let lexeme = lexeme_at(mode, gap_start).filter(|lexeme| lexeme.end == start)?;
            let LexemeKind::Token(id) = lexeme.kind else { return None };
            let is_inert = grammar.tokens[id].skip && grammar.tokens[id].mode_change.is_none();
            spelled.lexemes.push(is_inert.then_some((mode, lexeme))?);
        }
        spelled.lexemes.push((mode, Lexeme { kind: LexemeKind::Token(token), start, end }));
        let mut recent = spelled.lexemes.iter().rev().take(LOOK_BACK + 1);
        recent.all(|&(mode, meant)| lexeme_at(mode, meant.start) == Some(meant)).then_some(())
    }
}
