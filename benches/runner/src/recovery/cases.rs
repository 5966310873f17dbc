//! Draws damaged versions of a text and keeps those with a syntax error.

use super::damage::{Damage, line_at};
use super::judge::{Judge, Verdict};
use crate::contestants::{Span, token_spans};
use crate::corpus::{Document, Language};
use anyhow::Result;
use fastrand::Rng;

/// Draws allowed for each case, as many edits leave a text valid.
const ATTEMPTS: usize = 20;
/// The fewest tokens between two mistakes that are far apart.
const FAR_APART: usize = 30;

pub struct Cases {
    pub singles: Vec<Case>,
    pub pairs: Vec<Pair>,
}

/// A text with one mistake.
pub struct Case {
    pub damage: Damage,
    pub text: String,
}

/// A text with two mistakes. The offsets are into that text.
pub struct Pair {
    pub text: String,
    /// Halfway between the mistakes.
    pub middle: usize,
    /// The start of the token before the second mistake, which a parser may blame instead.
    pub second: usize,
}

impl Cases {
    pub fn draw(
        language: Language,
        document: &Document,
        judge: &mut Judge,
        count: usize,
        rng: &mut Rng,
    ) -> Result<Cases> {
        let text = &document.text;
        let mut drawer = Drawer { text, tokens: &token_spans(language, text), judge, rng };
        Ok(Cases {
            singles: gather(count, || drawer.single())?,
            pairs: gather(count, || drawer.pair())?,
        })
    }
}

impl Case {
    /// The text with this damage and the line of its syntax error, if it has one.
    pub fn judged(text: &str, damage: Damage, judge: &mut Judge) -> Result<Option<(Case, usize)>> {
        let text = damage.apply(text);
        Ok(match judge.verdict(&text)? {
            Verdict::SyntaxError { line } => Some((Case { damage, text }, line)),
            Verdict::Valid | Verdict::OtherError => None,
        })
    }
}

/// So many cases, or fewer if most draws give none.
pub fn gather<T>(count: usize, mut draw: impl FnMut() -> Result<Option<T>>) -> Result<Vec<T>> {
    (0..count * ATTEMPTS).filter_map(|_| draw().transpose()).take(count).collect()
}

struct Drawer<'a> {
    text: &'a str,
    tokens: &'a [Span],
    judge: &'a mut Judge,
    rng: &'a mut Rng,
}

impl Drawer<'_> {
    fn single(&mut self) -> Result<Option<Case>> {
        let Some(victim) = self.rng.choice(0..self.tokens.len()) else {
            return Ok(None);
        };
        Ok(self.damage(victim)?.map(|(case, _)| case))
    }

    fn pair(&mut self) -> Result<Option<Pair>> {
        let third = self.tokens.len() / 3;
        if third < FAR_APART {
            return Ok(None);
        }
        let early = self.rng.usize(..third);
        let late = self.rng.usize(2 * third..self.tokens.len());
        let Some((Case { damage: first, text }, noticed_on)) = self.damage(early)? else {
            return Ok(None);
        };
        // Were the first mistake noticed later, no error could be told to belong to it.
        let middle = first.shift(self.tokens[early.midpoint(late)].start);
        if noticed_on >= line_at(&text, middle) {
            return Ok(None);
        }
        Ok(self.damage(late)?.map(|(second, _)| Pair {
            text: first.apply(&second.text),
            middle,
            second: first.shift(self.tokens[late - 1].start),
        }))
    }

    /// Damage at a token, and the line of its syntax error if it causes one.
    fn damage(&mut self, victim: usize) -> Result<Option<(Case, usize)>> {
        let damage = Damage::of_token(self.text, &self.tokens[victim], self.tokens, self.rng);
        Case::judged(self.text, damage, self.judge)
    }
}
