//! The edits that make one token right, the likeliest first.

use core::ops::Range;

use super::TokenKind;
use super::alloc::vec::Vec;
use super::bytecode::Bytecode;
use super::ngrams::Ngrams;
use super::spelling::is_misspelling;
use super::trial::Trials;

/// At how many tokens, from the error back, the edits are ranked.
pub const NEAR: usize = 4;
/// How many tokens before an error a misspelled keyword is looked for.
const SPELLING: usize = 300;

/// The tokens to remove, and the one to insert.
pub type Candidate = (Range<usize>, Option<TokenKind>);

/// The kinds that a repair may insert. Punctuation comes first.
pub fn insertable(bytecode: &Bytecode<'_>) -> Vec<TokenKind> {
    let mut kinds = bytecode.kinds[..bytecode.kinds.len() - 1].to_vec();
    kinds.retain(|&kind| !bytecode.is_trivia(kind));
    kinds.sort_by_key(|&kind| is_word(bytecode.samples[kind as usize]));
    kinds
}

fn is_word(text: &str) -> bool {
    text.contains(char::is_alphanumeric)
}

impl<'a> Trials<'_, 'a, '_> {
    /// Words from the token at `first` on that are nearly keywords, the nearest first.
    pub fn misspellings(&self, first: usize, kinds: &[TokenKind]) -> Vec<Candidate> {
        let sample = |kind: TokenKind| self.machine.bytecode.samples.get(kind as usize).copied();
        let keywords = kinds.iter().filter_map(|&kind| Some((kind, sample(kind)?.as_bytes())));
        let keywords: Vec<_> =
            keywords.filter(|(_, it)| it.len() > 1 && it[0].is_ascii_alphabetic()).collect();
        let start = first.max(self.error_index.saturating_sub(SPELLING));
        let mut candidates = Vec::new();
        for index in (start..=self.error_index).rev() {
            let text = self.text(index..index + 1);
            let is_name = text.len() > 1 && text.starts_with(char::is_alphabetic);
            if !is_name || sample(self.tokens[index].kind) == Some(text) {
                continue;
            }
            let alike = keywords.iter().filter(|it| is_misspelling(text.as_bytes(), it.1));
            // A word that the text uses again and again is meant.
            let around = start..self.tokens.len().min(self.error_index + SPELLING);
            let is_usual =
                || around.clone().filter(|&it| self.text(it..it + 1) == text).nth(2).is_some();
            let is_near = index + NEAR > self.error_index && text.len() > 3;
            let alike = alike.filter(|_| is_near || !is_usual());
            candidates.extend(alike.map(|&(kind, _)| (index..index + 1, Some(kind))));
        }
        candidates
    }

    /// Insertions, deletions and replacements near the error. The wrong token may be the start of a
    /// `meant`.
    pub fn near_candidates(
        &mut self,
        first: usize,
        kinds: &[TokenKind],
        meant: Option<TokenKind>,
    ) -> Vec<Candidate> {
        let (bytecode, error) = (self.machine.bytecode, self.error_index);
        let needed = self.completion(error, None, 1).first().map(|&(kind, _)| kind);
        let model = Ngrams::new(self.input, self.tokens, bytecode.kinds.len(), error);
        let (mut candidates, mut nearness) = (Vec::new(), 1.0);
        for index in (first..=error).rev().take(NEAR) {
            let mut add = |length: usize, kind: Option<TokenKind>, weight: f32| {
                let is_word = kind.is_some_and(|it| is_word(bytecode.samples[it as usize]));
                let gain = model.gain(index..index + length, kind, is_word);
                candidates.push((nearness * weight * gain, (index..index + length, kind)));
            };
            let removable = self.tokens.len() - 1 - index;
            let operator = self.operator_length(index);
            if removable > 0 {
                add(1, None, 0.4);
            }
            // {% if has.positions %}
            add(0, None, 0.45);
            // {% endif %}
            for &kind in kinds {
                if !self.may_follow(index, kind) {
                    continue;
                }
                let weight =
                    boldness(bytecode, kind) * if needed == Some(kind) { 1.5 } else { 1.0 };
                add(0, Some(kind), weight);
                for length in 1..=operator.max(1).min(removable) {
                    let is_meant = index == error && length == 1 && meant == Some(kind);
                    let likeness = self.likeness(index..index + length, kind);
                    add(length, Some(kind), if is_meant { 1e9 } else { weight * likeness });
                }
            }
            nearness /= 2.0;
        }
        candidates.sort_by(|a, b| b.0.total_cmp(&a.0));
        candidates.into_iter().map(|(_, it)| it).collect()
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
        let is_foreign =
            removed.len() > 1 || self.tokens[removed.start].kind as usize == bytecode.kinds.len();
        let (old, new) =
            (self.text(removed).as_bytes(), bytecode.samples[kind as usize].as_bytes());
        // Who means a doubled sign does not get half of it wrong.
        let is_alike = matches!((old, new), ([a, b], [c, d]) if (a == c || b == d) && c != d);
        match (is_foreign, is_alike) {
            (true, true) => 4.0,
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
