//! How likely an edit is, by the statistics of the text around it.
//!
//! `f("a" b)` parses with a comma or with any operator between its arguments. So this counts which
//! kinds of token follow which in the text, and with what white space: a trigram model. The edit
//! that makes the place look most like the rest of the text is the likeliest.

use core::ops::Range;

use super::TokenKind;
use super::alloc::{vec, vec::Vec};
use super::closers::starts_line;
use super::input::Lexeme;

/// How many tokens on either side of an error are counted, and how few in all say nothing.
const WINDOW: usize = 800;
const FEWEST: usize = 50;
const SLOTS: usize = 8192;

pub struct Ngrams<'h> {
    input: &'h str,
    tokens: &'h [Lexeme],
    kinds: Vec<Counts>,
    total: u16,
    /// The pairs and triples of kinds, by their hash.
    sequences: Vec<u16>,
}

/// How often a kind occurs, and how often with each spacing on either side.
#[derive(Clone, Copy, Default)]
struct Counts {
    all: u16,
    before: [u16; 3],
    after: [u16; 3],
}

impl<'h> Ngrams<'h> {
    /// `kinds` is how many the grammar has. The tokens at the error are not counted.
    pub fn new(input: &'h str, tokens: &'h [Lexeme], kinds: usize, error_index: usize) -> Self {
        let (kinds, sequences) = (vec![Counts::default(); kinds + 1], vec![0; SLOTS]);
        let mut model = Self { input, tokens, kinds, total: 0, sequences };
        let window =
            error_index.saturating_sub(WINDOW).max(2)..tokens.len().min(error_index + WINDOW);
        for index in window.filter(|index| index.abs_diff(error_index) > 2) {
            let [first, second, third] = [2, 1, 0].map(|back| tokens[index - back].kind as usize);
            let spacing = model.spacing(index);
            model.total += 1;
            model.kinds[third].all += 1;
            model.kinds[third].before[spacing] += 1;
            model.kinds[second].after[spacing] += 1;
            model.sequences[slot(&[second, third])] += 1;
            model.sequences[slot(&[first, second, third])] += 1;
        }
        model
    }

    /// By what factor the edit makes the text likelier.
    pub fn gain(&self, removed: Range<usize>, inserted: Option<TokenKind>, is_word: bool) -> f32 {
        if usize::from(self.total) < FEWEST {
            return 1.0;
        }
        let kinds = |range: Range<usize>| {
            self.tokens[range.start..range.end.min(self.tokens.len())].iter().map(|it| it.kind)
        };
        let (before, after) =
            (removed.start.saturating_sub(2)..removed.start, removed.end..removed.end + 2);
        let old = self.likelihood(kinds(before.start..after.end));
        let new = self.likelihood(kinds(before).chain(inserted).chain(kinds(after)));
        let Some(counts) = inserted.map(|kind| self.kinds[kind as usize]) else { return new / old };
        let share = |count: u16| (2.0 * f32::from(count) + 0.5) / (f32::from(counts.all) + 1.0);
        let left = share(counts.before[self.spacing(removed.start)]);
        let right = share(counts.after[self.spacing(removed.end)]);
        let spacing = match (removed.is_empty(), is_word) {
            (true, _) => left.max(right),
            // A word needs spaces where a sign did not.
            (false, true) => left.max(1.0) * right.max(1.0),
            (false, false) => left * right,
        };
        new / old * spacing
    }

    /// Relative to that of as many kinds picked at random.
    fn likelihood(&self, kinds: impl Iterator<Item = TokenKind>) -> f32 {
        let choices = f32::from(self.kinds.len() as u16);
        let count = |kinds: &[usize]| f32::from(self.sequences[slot(kinds)]);
        let (mut first, mut second, mut product) = (0, 0, 1.0);
        for third in kinds.map(|kind| kind as usize) {
            let alone = (f32::from(self.kinds[third].all) + 0.2) / f32::from(self.total);
            let after_one =
                (count(&[second, third]) + 3.0 * alone) / (f32::from(self.kinds[second].all) + 3.0);
            let after_two = (count(&[first, second, third]) + 3.0 * after_one)
                / (count(&[first, second]) + 3.0);
            (first, second, product) = (second, third, product * after_two * choices);
        }
        product
    }

    /// Nothing, space or a line break before the token at `index`.
    fn spacing(&self, index: usize) -> usize {
        match self.tokens[..index].last() {
            Some(previous) if previous.span.end == self.tokens[index].span.start => 0,
            _ => 1 + usize::from(starts_line(self.input, self.tokens, index)),
        }
    }
}

fn slot(kinds: &[usize]) -> usize {
    let mix =
        |hash: u32, &kind: &usize| (hash ^ kind as u32).wrapping_mul(0x9e37_79b9).rotate_left(15);
    kinds.iter().fold(kinds.len() as u32 * 0x1_0000, mix) as usize % SLOTS
}
