//! How likely an edit is, by the statistics of the text around it.
//!
//! `f("a" b)` parses with a comma or with any operator between its arguments. So this counts which
//! kinds of token follow which in the text, and with what white space: an interpolated n-gram model.
//! The innermost open bracket and the name before it count as context too, so that `len(x == 0` gets
//! its `)` after `x` if the text has `len(y)` elsewhere. The edit that makes the place look most like
//! the rest of the text is the likeliest.

use core::ops::Range;

use super::alloc::{vec, vec::Vec};
use super::bytecode::Bytecode;
use super::input::Lexeme;
use super::layout::starts_line;
use super::{Op, TokenKind};

/// How many tokens on either side of an error are counted, and how few in all say nothing.
const WINDOW: usize = 600;
const FEWEST: u16 = 20;
/// How many tokens before a place its open brackets are looked for.
const BRACKETS: usize = 60;
/// How many before an error may be in a bracket that should have been closed.
const DOUBTFUL: usize = 12;
const SLOT_BITS: u32 = 15;
/// As how many occurrences the estimate from a shorter context counts.
const SMOOTHING: f32 = 12.0;

pub struct Ngrams<'h> {
    input: &'h str,
    tokens: &'h [Lexeme],
    kinds: Vec<Counts>,
    total: u16,
    /// By their hash: each context, and each with what follows it.
    sequences: Vec<u16>,
}

#[derive(Clone, Copy, Default)]
struct Counts {
    all: u16,
    /// By the spacing on that side.
    before: [u16; 3],
    after: [u16; 3],
    /// How many places in the grammar take it, which is all there is to say of a rare kind.
    uses: u16,
    shape: Shape,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Shape {
    Opener,
    Closer,
    Word,
    #[default]
    Other,
}

/// What precedes a token.
#[derive(Clone, Copy, Default)]
pub struct History {
    last: usize,
    second: usize,
    /// The last token's text, if that is known.
    span: (u32, u32),
    /// For the four innermost open brackets, 16 bits each: the bracket, and with that the text before.
    brackets: u64,
    names: u64,
}

/// Some tokens that edits may replace.
pub struct Place {
    history: History,
    removed: Range<usize>,
    /// On the left and on the right. If there are no tokens, both are the same.
    spacing: [usize; 2],
    pub likelihood: f32,
}

impl<'h> Ngrams<'h> {
    /// The tokens at the error are not counted.
    pub fn new(
        input: &'h str,
        tokens: &'h [Lexeme],
        bytecode: &Bytecode<'_>,
        error: usize,
    ) -> Self {
        let mut kinds = vec![Counts::default(); bytecode.kinds.len() + 1];
        for (counts, sample) in kinds.iter_mut().zip(bytecode.samples) {
            counts.shape = match sample.as_bytes() {
                [.., b'(' | b'[' | b'{'] => Shape::Opener,
                [b')' | b']' | b'}', ..] => Shape::Closer,
                [first, ..] if first.is_ascii_alphanumeric() => Shape::Word,
                _ => Shape::Other,
            };
        }
        for op in bytecode.program {
            #[allow(clippy::manual_let_else)]
            let number = match *op {
                Op::Take(number) => number,
                // {% if has.soft %}
                Op::TakeName(number, _) => number,
                // {% endif %}
                _ => continue,
            };
            let uses = &mut kinds[usize::from(number)].uses;
            *uses = (*uses + 1).min(30);
        }
        let mut model = Self { input, tokens, kinds, total: 0, sequences: vec![0; 1 << SLOT_BITS] };
        let mut history = History::default();
        let window = tokens.iter().enumerate().take(error + WINDOW);
        for (index, &token) in window.skip(error.saturating_sub(WINDOW)) {
            // Brackets that the error leaves open would spoil what follows.
            if index == error {
                history = History::default();
            } else if index > 0 && !(error.saturating_sub(1)..error + 3).contains(&index) {
                let is_doubtful = index + DOUBTFUL > error && index < error;
                model.count(&history, token.kind as usize, model.spacing(index), is_doubtful);
            }
            model.pass(&mut history, token);
        }
        model
    }

    /// If the token `is_doubtful`, it may not be within the brackets that it seems to be in.
    #[inline]
    fn count(&mut self, history: &History, kind: usize, spacing: usize, is_doubtful: bool) {
        self.total += 1;
        self.kinds[kind].all += 1;
        self.kinds[kind].before[spacing] += 1;
        self.kinds[history.last].after[spacing] += 1;
        self.sequences[slot(pair(history.last, kind), spacing)] += 1;
        for &context in history.contexts().iter().filter(|_| !is_doubtful) {
            self.sequences[slot(context, 0)] += 1;
            self.sequences[slot(context, kind + 1)] += 1;
        }
    }

    #[inline]
    fn pass(&self, history: &mut History, Lexeme { kind, span, .. }: Lexeme) {
        let kind = kind as usize;
        match self.kinds[kind].shape {
            Shape::Opener => {
                let text = &self.input.as_bytes()[history.span.0 as usize..history.span.1 as usize];
                let name = text.iter().take(12).fold(kind as u32, |hash, &it| mix(hash, it.into()));
                history.brackets =
                    history.brackets << 16 | u64::from(mix(kind as u32, history.last as u32) >> 16);
                history.names = history.names << 16 | u64::from(name >> 16);
            }
            Shape::Closer => {
                (history.brackets, history.names) = (history.brackets >> 16, history.names >> 16);
            }
            Shape::Word | Shape::Other => {}
        }
        (history.second, history.last, history.span) = (history.last, kind, (span.start, span.end));
    }

    /// Of the token at `index`. `known` is that of an earlier one, with its index.
    pub fn history(&self, known: Option<(usize, History)>, index: usize) -> History {
        let (start, mut history) =
            known.unwrap_or((index.saturating_sub(BRACKETS), History::default()));
        self.tokens[start..index].iter().for_each(|&token| self.pass(&mut history, token));
        history
    }

    pub fn place(&self, history: History, removed: Range<usize>) -> Place {
        let spacing = [self.spacing(removed.start), self.spacing(removed.end)];
        let mut likelihood = self.likelihood(history, None, removed.start..removed.end + 2);
        let mut left = history.last;
        for index in removed.start..=removed.end {
            let right = self.tokens[index].kind as usize;
            likelihood *= self.spacings(left, right)[self.spacing(index)];
            left = right;
        }
        Place { history, removed, spacing, likelihood }
    }

    /// By what factor the text gets likelier if the place has this token, or none.
    pub fn gain(&self, place: &Place, inserted: Option<TokenKind>) -> f32 {
        if self.total < FEWEST {
            return 1.0;
        }
        let after = place.removed.end..place.removed.end + 2;
        self.likelihood(place.history, inserted, after) * self.spacing_with(place, inserted)
            / place.likelihood
    }

    /// The gain of an insertion, which changes the open brackets of the tokens up to the one at `end`.
    pub fn lasting_gain(&self, place: &Place, closer: TokenKind, end: usize) -> f32 {
        if self.total < FEWEST {
            return 1.0;
        }
        let (mut old, mut new, mut product) =
            (place.history, place.history, self.gain(place, Some(closer)));
        self.pass(&mut new, Lexeme::new(closer, 0, 0));
        for (distance, &token) in
            self.tokens[place.removed.end..end.min(self.tokens.len())].iter().enumerate()
        {
            if distance >= 2 {
                product *=
                    self.chance(&new, token.kind as usize) / self.chance(&old, token.kind as usize);
            }
            self.pass(&mut old, token);
            self.pass(&mut new, token);
        }
        product
    }

    /// The kinds that follow this one within a line, somewhere around the token at `index`.
    pub fn seen_after(&self, kind: TokenKind, index: usize) -> Vec<TokenKind> {
        let around = index.saturating_sub(WINDOW).max(1)..self.tokens.len().min(index + WINDOW);
        let after = around.filter(|&it| self.tokens[it - 1].kind == kind && self.spacing(it) < 2);
        after.map(|it| self.tokens[it].kind).collect()
    }

    /// The chance of the white space that the place has, if this token belongs there.
    fn spacing_with(&self, place: &Place, inserted: Option<TokenKind>) -> f32 {
        let (previous, next) = (place.history.last, self.tokens[place.removed.end].kind as usize);
        let [left, right] = place.spacing;
        let Some(kind) = inserted.map(|kind| kind as usize) else {
            // The token may have come with a space.
            let chances = self.spacings(previous, next);
            return chances[left].max(chances[right]) / 2.0;
        };
        let (first, second) = (self.spacings(previous, kind), self.spacings(kind, next));
        let below = |chances: [f32; 3], end: usize| chances[..end].iter().sum::<f32>();
        let are_words = |a: usize, b: usize| {
            self.kinds[a].shape == Shape::Word && self.kinds[b].shape == Shape::Word
        };
        if place.removed.is_empty() {
            // Without the token, the wider of its two gaps is left, and two words have one anyway.
            let both_below = |end: usize| below(first, end) * below(second, end);
            let is_forced = left == 1 && are_words(previous, next);
            return both_below(left + 1) - both_below(left) * if is_forced { 0.9 } else { 1.0 };
        }
        // A word needs spaces where a sign did not.
        let either = |chances: [f32; 3], spacing: usize, are_words: bool| {
            if are_words && spacing < 2 { below(chances, 2) } else { chances[spacing] }
        };
        either(first, left, are_words(previous, kind))
            * either(second, right, are_words(kind, next))
    }

    /// Of `first` and then some tokens, relative to that of as many kinds picked at random.
    fn likelihood(
        &self,
        mut history: History,
        first: Option<TokenKind>,
        rest: Range<usize>,
    ) -> f32 {
        let rest = self.tokens[rest.start..rest.end.min(self.tokens.len())].iter().copied();
        let (choices, mut product) = (f32::from(self.kinds.len() as u16), 1.0);
        for token in first.map(|kind| Lexeme::new(kind, 0, 0)).into_iter().chain(rest) {
            product *= self.chance(&history, token.kind as usize) * choices;
            self.pass(&mut history, token);
        }
        product
    }

    #[inline]
    fn chance(&self, history: &History, kind: usize) -> f32 {
        let Counts { all, uses, .. } = self.kinds[kind];
        let mut chance =
            (f32::from(all) + 0.05 + 0.1 * f32::from(uses)) / f32::from(self.total + FEWEST);
        for (context, smoothing) in history.contexts().into_iter().zip([
            SMOOTHING,
            SMOOTHING,
            2.0 * SMOOTHING,
            SMOOTHING / 2.0,
        ]) {
            let all = self.sequences[slot(context, 0)];
            let own = self.sequences[slot(context, kind + 1)].min(all);
            chance = (f32::from(own) + smoothing * chance) / (f32::from(all) + smoothing);
        }
        chance
    }

    /// The chance of each spacing between two kinds.
    #[inline]
    fn spacings(&self, left: usize, right: usize) -> [f32; 3] {
        let (after, before) = (self.kinds[left].after, self.kinds[right].before);
        let apart = |it: usize| (f32::from(after[it]) + 0.4) * (f32::from(before[it]) + 0.4);
        let together = |it: usize| f32::from(self.sequences[slot(pair(left, right), it)]);
        let (all_apart, all) =
            (apart(0) + apart(1) + apart(2), together(0) + together(1) + together(2));
        let chance = |it: usize| (together(it) + apart(it) / all_apart + 0.02) / (all + 1.06);
        [chance(0), chance(1), chance(2)]
    }

    /// Nothing, space or a line break before the token at `index`.
    #[inline]
    fn spacing(&self, index: usize) -> usize {
        let is_apart = |previous: &Lexeme| previous.span.end < self.tokens[index].span.start;
        if starts_line(self.input, self.tokens, index) {
            2
        } else {
            usize::from(self.tokens[..index].last().is_some_and(is_apart))
        }
    }
}

impl History {
    /// Hashes of it, from the least telling to the most.
    #[inline]
    fn contexts(&self) -> [u32; 4] {
        let one = mix(1, self.last as u32);
        let innermost = |stack: u64, salt: u32| mix(one, u32::from(stack as u16) | salt << 16);
        [one, mix(one, self.second as u32), innermost(self.brackets, 1), innermost(self.names, 2)]
    }
}

#[inline]
fn pair(left: usize, right: usize) -> u32 {
    mix(mix(2, left as u32), right as u32)
}

#[inline]
fn mix(hash: u32, word: u32) -> u32 {
    (hash.rotate_left(13) ^ word).wrapping_mul(0x9e37_79b9)
}

#[inline]
fn slot(hash: u32, next: usize) -> usize {
    (mix(hash, next as u32) >> (32 - SLOT_BITS)) as usize
}
