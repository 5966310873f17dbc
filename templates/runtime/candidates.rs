//! The edits that make one token right, the likeliest first.

use core::ops::Range;

use super::TokenKind;
use super::alloc::vec::Vec;
use super::bytecode::Bytecode;
use super::layout::starts_line;
use super::ngrams::Ngrams;
use super::spelling::{is_misspelling, letters};
use super::trial::Trials;

/// At how many tokens, from the error back, the edits are ranked.
pub const NEAR: usize = 4;
/// Among how many before those one more is picked.
const ODD: usize = 12;
const NEGLIGIBLE: f32 = 0.02;
/// Among how many tokens on either side a word has to recur to be taken as meant.
const AROUND: usize = 200;
/// By how many tokens a closing bracket may have come earlier than it had to.
const SLIDE: usize = 30;

/// The tokens to remove, and the one to insert.
pub type Candidate = (Range<usize>, Option<TokenKind>);

/// The kinds that a repair may insert. Punctuation comes first.
pub fn insertable(bytecode: &Bytecode<'_>) -> Vec<TokenKind> {
    let mut kinds = bytecode.kinds[..bytecode.kinds.len() - 1].to_vec();
    kinds.retain(|&kind| !bytecode.is_trivia(kind));
    kinds.sort_by_key(|&kind| is_word(bytecode.samples[kind as usize]));
    kinds
}

pub fn is_closing_bracket(text: &str) -> bool {
    text.starts_with([')', ']', '}'])
}

fn is_word(text: &str) -> bool {
    text.contains(char::is_alphanumeric)
}

impl<'a> Trials<'_, 'a, '_> {
    /// Words among these tokens that are nearly keywords, the last first.
    pub fn misspellings(
        &self,
        indices: impl DoubleEndedIterator<Item = usize>,
        kinds: &[TokenKind],
    ) -> Vec<Candidate> {
        let sample = |kind: TokenKind| self.machine.bytecode.samples.get(kind as usize).copied();
        let keywords = kinds.iter().filter_map(|&kind| Some((kind, sample(kind)?.as_bytes())));
        let keywords = keywords.filter(|(_, it)| it.len() > 1 && it[0].is_ascii_alphabetic());
        let keywords: Vec<_> = keywords.map(|(kind, it)| (kind, it, letters(it))).collect();
        let mut candidates = Vec::new();
        for index in indices.rev() {
            let text = self.text(index..index + 1);
            let is_name = text.len() > 1 && text.starts_with(char::is_alphabetic);
            if !is_name || sample(self.tokens[index].kind) == Some(text) {
                continue;
            }
            let own = letters(text.as_bytes());
            let alike = keywords.iter().filter(|it| (own ^ it.2).count_ones() <= 4);
            let alike = alike.filter(|it| is_misspelling(text.as_bytes(), it.1));
            // A word that the text uses again and again is meant.
            let around = index.saturating_sub(AROUND)..self.tokens.len().min(index + AROUND);
            let is_same = |&it: &usize| {
                self.tokens[it].span.range().len() == text.len() && self.text(it..it + 1) == text
            };
            let is_usual = || around.clone().filter(is_same).nth(2).is_some();
            let is_near = index + NEAR > self.error_index && text.len() > 3;
            let alike = alike.filter(|_| is_near || !is_usual());
            candidates.extend(alike.map(|&(kind, ..)| (index..index + 1, Some(kind))));
        }
        candidates
    }

    /// Insertions, deletions and replacements near the error. The wrong token may be the start of a
    /// `meant`.
    pub fn near_candidates(
        &mut self,
        (first, model): (usize, &Ngrams<'_>),
        kinds: &[TokenKind],
        meant: Option<TokenKind>,
    ) -> Vec<Candidate> {
        let (bytecode, error) = (self.machine.bytecode, self.error_index);
        let needed = self.completion(error, None, 1).first().map(|&(kind, _)| kind);
        let mut indices = (first..=error).rev();
        let mut near: Vec<_> = [1.0, 0.5, 0.25, 0.12].into_iter().zip(&mut indices).collect();
        // The parser may go a little way past the cause, which then is where the text looks oddest.
        let start = error.saturating_sub(NEAR + ODD);
        let known = Some((start, model.history(None, start)));
        let place =
            |removed: Range<usize>| model.place(model.history(known, removed.start), removed);
        let odd = indices.take(ODD).map(|index| (place(index..index).likelihood, index));
        near.extend(odd.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, index)| (0.12, index)));
        let mut candidates = Vec::new();
        for (nearness, index) in near {
            let longest = self.operator_length(index).max(1).min(self.tokens.len() - 1 - index);
            let places: Vec<_> = (0..=longest).map(|it| place(index..index + it)).collect();
            let mut add = |length: usize, kind: Option<TokenKind>, weight: f32| {
                // Asking the model takes time, and would hardly bring these to the front.
                let score = match nearness * weight {
                    ..=NEGLIGIBLE => 0.0,
                    prior => prior * model.gain(&places[length], kind),
                };
                candidates.push((score, (index..index + length, kind)));
            };
            if longest > 0 {
                add(1, None, if self.is_unmatched(index) { 0.05 } else { 0.2 });
            }
            // {% if has.positions %}
            add(0, None, 0.45);
            // {% endif %}
            for kind in self.followers(index, kinds) {
                let weight =
                    boldness(bytecode, kind) * if needed == Some(kind) { 3.0 } else { 1.0 };
                // If a bracket is open, nothing is likelier than that it was to be closed.
                let closes = index == error
                    && needed == Some(kind)
                    && is_closing_bracket(bytecode.samples[kind as usize]);
                add(0, Some(kind), if closes { 1e6 } else { weight });
                for length in 1..=longest {
                    let is_meant = index == error && length == 1 && meant == Some(kind);
                    let likeness = self.likeness(index..index + length, kind);
                    add(length, Some(kind), if is_meant { 1e9 } else { weight * likeness });
                }
            }
        }
        ranked(candidates)
    }

    /// Insertions of `closer` within a line, from `index` back to `first`. If the insertion at `index`
    /// itself `is_possible`, only those that are likelier.
    pub fn earlier_places(
        &self,
        (first, model): (usize, &Ngrams<'_>),
        (index, closer): (usize, TokenKind),
        is_possible: bool,
    ) -> Vec<Candidate> {
        let start = index.saturating_sub(SLIDE).max(first);
        let known = Some((start, model.history(None, start)));
        let gain = |at: usize| {
            model.lasting_gain(&model.place(model.history(known, at), at..at), closer, index + 2)
        };
        // Of several closers in a row, any may be the missing one.
        let last = self.text(index.max(1) - 1..index.max(1));
        let margin = if is_closing_bracket(last) { 40.0 } else { 3.0 };
        let least = if is_possible { margin * gain(index) } else { 0.0 };
        let earlier = (start..index).rev().filter(|&it| !starts_line(self.input, self.tokens, it));
        let seen = model.seen_after(closer, index);
        let earlier = earlier.filter(|&it| !is_possible || seen.contains(&self.tokens[it].kind));
        let scored = earlier.map(|it| (gain(it), (it..it, Some(closer))));
        ranked(scored.filter(|it| it.0 > least).collect())
    }

    pub fn is_unmatched(&self, index: usize) -> bool {
        self.tokens[index].kind as usize == self.machine.bytecode.kinds.len()
    }

    /// How many signs are written together from `index` on, as `!=` is where it is no token.
    fn operator_length(&self, index: usize) -> usize {
        let is_sign = |it: char| it.is_ascii_punctuation() && !"()[]{},;\"'_".contains(it);
        let is_operator = |&length: &usize| {
            let text = self.text(index..index + length);
            (length..=3).contains(&text.len()) && text.chars().all(is_sign)
        };
        (1..(self.tokens.len() - index).min(4)).take_while(is_operator).count()
    }

    /// How likely it is that these tokens were written for one of this kind.
    fn likeness(&self, removed: Range<usize>, kind: TokenKind) -> f32 {
        let bytecode = self.machine.bytecode;
        let is_foreign = removed.len() > 1 || self.is_unmatched(removed.start);
        let (old, new) =
            (self.text(removed).as_bytes(), bytecode.samples[kind as usize].as_bytes());
        // Who means a doubled sign does not get half of it wrong.
        let is_alike = matches!((old, new), ([a, b], [c, d]) if (a == c || b == d) && c != d)
            || old.len() > 2 && old.starts_with(new) && new.len() > 1;
        match (is_foreign, is_alike) {
            // Enough to outweigh what the text makes likely, which may mean the opposite.
            (true, true) => 200.0,
            (true, false) => 0.3,
            (false, _) => 0.05,
        }
    }

    fn text(&self, tokens: Range<usize>) -> &'a str {
        let (start, end) =
            (self.tokens[tokens.start].span.start, self.tokens[tokens.end - 1].span.end);
        self.input.get(start as usize..end as usize).unwrap_or_default()
    }
}

fn ranked(mut candidates: Vec<(f32, Candidate)>) -> Vec<Candidate> {
    candidates.sort_by(|a, b| b.0.total_cmp(&a.0));
    candidates.into_iter().map(|(_, it)| it).collect()
}

/// Making up a name or a value is a bolder guess than making up a comma, and a change of indentation
/// is bolder still.
fn boldness(bytecode: &Bytecode<'_>, kind: TokenKind) -> f32 {
    let (name, sample) = (bytecode.names[kind as usize], bytecode.samples[kind as usize]);
    match sample.trim() {
        _ if sample.is_empty() => 0.002,
        "" => 1.0,
        _ if !name.starts_with('"') && !name.contains(sample)
            || sample.len() == 1 && is_word(sample) =>
        {
            0.1
        }
        word if is_word(word) => 0.9,
        _ => 1.0,
    }
}
