//! Looks for the small edit of the tokens that lets a parse go furthest.
//!
//! The effort is bounded by steps of the machine, so the same input always gets the same edit.

use core::ops::Range;

use super::TokenKind;
use super::alloc::{vec, vec::Vec};
use super::input::{Lexeme, Tokens};
use super::machine::{Machine, State};

/// How many tokens before an error its cause is looked for.
const BACK: usize = 100;
/// The steps after which no further edit of one token is tried.
const STEPS: usize = 1_000_000;
/// How many tokens must parse after an edit for it to be believed.
const ENOUGH: usize = 3;
/// By how many tokens an edit of several must beat one of a single token.
const CLEARLY_FURTHER: usize = 20;
/// How many tokens may be inserted before the end of input.
const INSERTIONS: usize = 32;

pub struct Edit {
    pub removed: Range<usize>,
    pub inserted: Vec<TokenKind>,
}

pub struct Search<'s, 't> {
    pub machine: &'s mut Machine<'t>,
    pub tokens: &'s [Lexeme],
    /// The index of the token that cannot continue a sentence.
    pub error_index: usize,
    /// The rule functions have come this far, and cannot go back.
    pub floor: State,
    /// The first token that may be edited.
    pub first: usize,
}

impl Search<'_, '_> {
    /// Edits one token if that goes furthest, else several. The wrong token may be a misspelled `meant`.
    pub fn best(&mut self, meant: Option<TokenKind>) -> Option<Edit> {
        let needed = self.completion(1).first().map(|&(kind, _)| kind);
        let single = self.single(needed, meant);
        let goal = self.tokens.len().min(self.error_index + ENOUGH);
        match single.filter(|&(_, reach)| reach >= goal) {
            Some((edit, reach)) if reach == self.tokens.len() => Some(edit),
            Some((edit, reach)) => {
                let goal = self.tokens.len().min(reach + CLEARLY_FURTHER);
                let further = self.several(0..ENOUGH + 1).filter(|&(_, other)| other >= goal);
                Some(further.map_or(edit, |(further, _)| further))
            }
            None => self.skipping(0),
        }
    }

    /// Drops at least so many tokens, and closes what it has to, until the parse can go on.
    pub fn skipping(&mut self, least: usize) -> Option<Edit> {
        let edit = self.several(least..self.tokens.len() - self.error_index + INSERTIONS);
        edit.map(|(edit, _)| edit).or_else(|| self.closing())
    }

    /// Drops all the tokens that are left, and closes whatever is open.
    pub fn closing(&mut self) -> Option<Edit> {
        let needed = self.completion(INSERTIONS * (self.error_index + INSERTIONS));
        let mut inserted: Vec<TokenKind> = needed.into_iter().map(|(kind, _)| kind).collect();
        let ends = inserted.pop().as_ref() == self.machine.bytecode.kinds.last();
        ends.then_some(Edit { removed: self.error_index..self.tokens.len() - 1, inserted })
    }

    /// The last state that an edit at `index` leaves as it is.
    pub fn before(&self, index: usize) -> State {
        let state = self.machine.checkpoint_before(index);
        if state.taken <= self.floor.taken { self.floor } else { state }
    }

    /// The best insertion, deletion or replacement, with the index that the parse then comes to.
    /// The likelier ones are tried first, and win a tie.
    fn single(
        &mut self,
        needed: Option<TokenKind>,
        meant: Option<TokenKind>,
    ) -> Option<(Edit, usize)> {
        let bytecode = self.machine.bytecode;
        let is_word =
            |kind: &TokenKind| bytecode.samples[*kind as usize].contains(char::is_alphanumeric);
        let mut kinds = bytecode.kinds[..bytecode.kinds.len() - 1].to_vec();
        kinds.retain(|&kind| !bytecode.contains(bytecode.trivia, kind));
        kinds.sort_by_key(|&kind| (Some(kind) != meant, Some(kind) != needed, is_word(&kind)));
        // Making up a name or a value is a bolder guess than making up a comma.
        let insertion = if needed.as_ref().is_some_and(is_word) { 3 } else { 0 };
        let deadline = self.machine.steps + STEPS;
        let mut best: Option<(Edit, usize)> = None;
        for cost in 0..BACK {
            for (base, removes, inserts) in [(insertion, 0, 1), (1, 1, 0), (4, 1, 1)] {
                let index =
                    cost.checked_sub(base).and_then(|back| self.error_index.checked_sub(back));
                let may_edit =
                    |&index: &usize| index >= self.first && index + removes < self.tokens.len();
                let Some(index) = index.filter(may_edit) else { continue };
                let choices = if inserts == 0 { 1 } else { kinds.len() };
                for choice in 0..choices {
                    let (removed, instead) = (index..index + removes, &kinds[choice..][..inserts]);
                    let reach = self.attempt(self.before(index), removed.clone(), instead);
                    if best.as_ref().is_none_or(|&(_, best)| reach > best) {
                        best = Some((Edit { removed, inserted: instead.to_vec() }, reach));
                    }
                    if reach == self.tokens.len() || self.machine.steps > deadline {
                        return best;
                    }
                }
            }
        }
        best
    }

    /// Of the smallest edits that drop tokens and insert the start of the completion, the best.
    fn several(&mut self, sizes: Range<usize>) -> Option<(Edit, usize)> {
        let (needed, least) = (self.completion(INSERTIONS), sizes.start);
        let mut best: Option<(Edit, usize)> = None;
        for size in sizes.start.max(1)..sizes.end {
            for (inserts, &(_, state)) in needed.iter().enumerate().take(size - least + 1) {
                let removed = self.error_index..self.error_index + size - inserts;
                if removed.end >= self.tokens.len() {
                    continue;
                }
                let reach = self.attempt(state, removed.clone(), &[]);
                let is_enough = reach >= self.tokens.len().min(removed.end + ENOUGH);
                if is_enough && best.as_ref().is_none_or(|&(_, best)| reach > best) {
                    let inserted = needed[..inserts].iter().map(|&(kind, _)| kind).collect();
                    best = Some((Edit { removed, inserted }, reach));
                }
            }
            if best.is_some() {
                break;
            }
        }
        best
    }

    /// The index of the first token that the parse cannot take after an edit.
    fn attempt(&mut self, state: State, removed: Range<usize>, instead: &[TokenKind]) -> usize {
        let instead = instead.first().map(|&kind| Lexeme::new(kind, 0, 0).with_kind(kind));
        let instead = instead.as_slice();
        let (before, after) = (&self.tokens[..removed.start], &self.tokens[removed.end..]);
        let taken = self.machine.reach(state, &mut Tokens { before, instead, after });
        (taken + removed.len()).saturating_sub(instead.len())
    }

    /// The shortest way to end the sentence at the error: at most so many tokens, each with the
    /// state before it.
    fn completion(&mut self, most: usize) -> Vec<(TokenKind, State)> {
        let mut tokens = Tokens::new(&self.tokens[..self.error_index]);
        let state = self.machine.furthest(self.before(self.error_index), &mut tokens);
        if state.taken == self.error_index { self.machine.completion(state, most) } else { vec![] }
    }
}
