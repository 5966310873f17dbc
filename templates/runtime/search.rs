//! Looks for the edit of the tokens that lets a parse go furthest.
//!
//! Edits are tried in the order of their likelihood, so the first that gets to the end of input wins:
//! misspelled keywords, closers that the indentation calls for, one token near the error, several
//! tokens or a line, and one token further back. The effort is counted in tokens, so the same input
//! always gets the same edit.

use core::ops::{ControlFlow, Range};

use super::TokenKind;
use super::alloc::vec::Vec;
use super::candidates::{Candidate, NEAR, insertable, is_closing_bracket};
use super::closers::Suspects;
use super::edit::Edit;
use super::input::Tokens;
use super::layout::{LONGEST_LINE, line, starts_line};
use super::ngrams::Ngrams;
use super::trial::{ENOUGH, Reach, Trials, typed};

/// How many tokens before an error its cause is looked for.
const BACK: usize = 100;
/// The same for a misspelled keyword at the start of a line.
const FAR_BACK: usize = 1_500;
/// How many edits of one token are tried before a line is taken for no code.
const LIKELIEST: usize = 40;
/// The effort after which no further edit is tried, for the first error. Later ones get less.
const EFFORT: usize = 50_000;
/// If an edit gets so many tokens on, an error within a line after it is none of its doing.
const UNRELATED: usize = 60;
/// By how many tokens a larger edit must beat a smaller one.
const CLEARLY_FURTHER: usize = 20;
/// If an edit gets so many tokens on, an error after it is another mistake, even in the same line.
const APART: usize = 6;
/// How many tokens may be inserted to finish a line, and how many before the end of input.
const LINE_INSERTIONS: usize = 8;
const INSERTIONS: usize = 32;
/// In a text with fewer tokens and fewer lines, one line is much to lose.
const SHORT_TEXT: (usize, usize) = (200, 12);
/// With more lines, one of any length may go if nothing else helps.
const FEW_LINES: usize = 3;

pub type Found<'b> = (Edit<'b>, Reach);

pub struct Search<'s, 'a, 'b> {
    pub trials: Trials<'s, 'a, 'b>,
    /// The first token that may be edited.
    first: usize,
    most_effort: usize,
    best: Option<Found<'b>>,
}

impl<'s, 'a, 'b> Search<'s, 'a, 'b> {
    /// There have been so many `edits` before.
    pub fn new(trials: Trials<'s, 'a, 'b>, first: usize, edits: usize) -> Self {
        Self { trials, first, most_effort: EFFORT / (1 + edits / 3), best: None }
    }

    /// The wrong token may be the start of a `meant`.
    pub fn best(&mut self, meant: Option<TokenKind>) -> Option<Found<'b>> {
        let Trials { input, tokens, error_index: error, .. } = self.trials;
        let bytecode = self.trials.machine.bytecode;
        let (kinds, near) =
            (insertable(bytecode), error.saturating_sub(LONGEST_LINE).max(self.first));
        if self.try_each(self.trials.misspellings(near..=error, &kinds)).is_continue() {
            let model = Ngrams::new(input, tokens, bytecode, error);
            _ = self.try_all(&model, &kinds, meant);
            self.move_closer(&model);
        }
        self.best.take().or_else(|| self.skipping(0))
    }

    /// Drops at least so many tokens, and closes what it has to, until the parse can go on.
    pub fn skipping(&mut self, least: usize) -> Option<Found<'b>> {
        let (tokens, error) = (self.trials.tokens, self.trials.error_index);
        let needed = self.trials.completion(error, None, INSERTIONS);
        let kinds: Vec<TokenKind> = needed.iter().map(|&(kind, _)| kind).collect();
        let deadline = self.trials.memory.effort + EFFORT + INSERTIONS * tokens.len();
        for size in least.max(1)..tokens.len() - error + INSERTIONS {
            for (inserts, &(_, state)) in needed.iter().enumerate().take(size - least + 1) {
                let end = error + size - inserts;
                let Some(after) = tokens.get(end..).filter(|it| !it.is_empty()) else { continue };
                // A quick test with the tokens as they were lexed spares most trials.
                let (before, after) = (&tokens[..error], &after[..after.len().min(ENOUGH)]);
                let reach =
                    self.trials.machine.reach(state, &mut Tokens { before, instead: &[], after });
                if reach == error + after.len()
                    || self.is_near_open_end(end)
                    || self.may_be_lexed_otherwise(end)
                {
                    self.consider(error..end, &kinds[..inserts], CLEARLY_FURTHER);
                }
            }
            if self.best.is_some() || self.trials.memory.effort > deadline {
                break;
            }
        }
        self.best.take()
    }

    fn try_all(
        &mut self,
        model: &Ngrams<'_>,
        kinds: &[TokenKind],
        meant: Option<TokenKind>,
    ) -> ControlFlow<()> {
        let (first, error) = (self.first, self.trials.error_index);
        let (mut suspects, mut is_left_open) = (Suspects::new(&mut self.trials, first), false);
        while let Some((index, closer)) = suspects.next(&mut self.trials, first) {
            is_left_open = true;
            self.try_edit(index..index, &[closer])?;
            // The line before may end in a separator.
            if index > first
                && is_closing_bracket(self.trials.machine.bytecode.samples[closer as usize])
            {
                self.try_edit(index - 1..index - 1, &[closer])?;
            }
        }
        self.far_misspellings(kinds)?;
        let mut near = self.trials.near_candidates((first, model), kinds, meant).into_iter();
        self.try_each(near.by_ref().take(LIKELIEST))?;
        if meant.is_some() {
            self.finish(error..error + 1, meant)?;
            self.finish_freely(error..error + 1, meant, kinds)?;
        }
        self.drop_hopeless_line()?;
        self.try_each(near)?;
        if let Some(open) = self.trials.open_constructs(error, 1).pop() {
            self.try_each(self.trials.earlier_places((first, model), (error, open.closer), false))?;
        }
        if !is_left_open && self.has_reached_another_error() {
            return ControlFlow::Break(());
        } else if self.is_short() {
            self.far_from_error(NEAR..BACK, kinds)?;
            self.several(kinds)?;
        } else {
            self.several(kinds)?;
            self.far_from_error(NEAR..BACK, kinds)?;
        }
        self.cut_off_openers(kinds)
    }

    /// A keyword that was to open a block is missed only at the block's end, which starts a line.
    fn far_misspellings(&mut self, kinds: &[TokenKind]) -> ControlFlow<()> {
        let Trials { input, tokens, error_index: error, .. } = self.trials;
        if !starts_line(input, tokens, error) {
            return ControlFlow::Continue(());
        }
        let far =
            error.saturating_sub(FAR_BACK).max(self.first)..error.saturating_sub(LONGEST_LINE);
        let starts = far.filter(|&index| starts_line(input, tokens, index));
        self.try_each(self.trials.misspellings(starts.flat_map(|it| [it, it + 1]), kinds))
    }

    /// If the likeliest edits get no further than the line, and that looks like no code, it spares
    /// trying all the others.
    fn drop_hopeless_line(&mut self) -> ControlFlow<()> {
        let Trials { tokens, error_index: error, .. } = self.trials;
        let Some(line) = self.last_lines().into_iter().next() else {
            return ControlFlow::Continue(());
        };
        let is_passed =
            self.best.as_ref().is_some_and(|it| it.1.offset >= tokens[line.end].span.start);
        if is_passed
            || self.is_short()
            || line.end <= error + ENOUGH
            || !self.is_no_code(line.clone())
        {
            return ControlFlow::Continue(());
        }
        if error > line.start + ENOUGH {
            self.drop_to_end(error..line.end)?;
        }
        // The line before may be the one that is unfinished.
        self.finish(line.start..line.start, None)?;
        self.drop_to_end(line)
    }

    /// If the best edit closes a bracket, looks for a likelier place that does as well: both
    /// `f(g(a, b))` and `f(g(a), b)` repair `f(g(a, b)`.
    fn move_closer(&mut self, model: &Ngrams<'_>) {
        let Some((edit, known)) = self.best.clone().filter(|it| it.0.removed.is_empty()) else {
            return;
        };
        let (index, &[closer]) = (edit.removed.start, edit.inserted.as_slice()) else { return };
        if !is_closing_bracket(self.trials.machine.bytecode.samples[closer as usize]) {
            return;
        }
        for (place, _) in self.trials.earlier_places((self.first, model), (index, closer), true) {
            self.best = None;
            self.consider(place, &[closer], usize::MAX);
            if self.best.as_ref().is_some_and(|(_, reach)| reach.offset >= known.offset) {
                return;
            }
        }
        self.best = Some((edit, known));
    }

    /// Edits of one token, so many tokens before the error.
    fn far_from_error(&mut self, back: Range<usize>, kinds: &[TokenKind]) -> ControlFlow<()> {
        for index in (self.first..=self.trials.error_index).rev().take(back.end).skip(back.start) {
            let fitting = self.trials.followers(index, kinds);
            fitting.iter().try_for_each(|&kind| self.try_edit(index..index, &[kind]))?;
            self.try_edit(index..index + 1, &[])?;
            fitting.iter().try_for_each(|&kind| self.try_edit(index..index + 1, &[kind]))?;
        }
        ControlFlow::Continue(())
    }

    /// Edits that finish a line, or drop a few tokens, the rest of a line or all of it.
    fn several(&mut self, kinds: &[TokenKind]) -> ControlFlow<()> {
        let (error, lines) = (self.trials.error_index, self.last_lines());
        self.finish(error..error, None)?;
        let earlier = lines.iter().filter(|line| line.start < error);
        earlier.clone().try_for_each(|line| self.finish(line.start..line.start, None))?;
        // A line that goes wrong at once may be no code at all.
        let is_foreign = |line: &&Range<usize>| line.start + 2 > error && line.len() > ENOUGH;
        if let Some(line) = lines.first().filter(is_foreign).filter(|_| self.can_spare(1)) {
            self.drop_to_end(line.clone())?;
        }
        (1..=ENOUGH).try_for_each(|count| self.finish(error..error + count, None))?;
        if let Some(line) = lines.first() {
            self.drop_to_end(error..line.end)?;
        }
        lines.iter().try_for_each(|line| self.drop_to_end(line.clone()))?;
        let mut ends = lines.iter().take(2).map(|line| line.start..line.start);
        ends.try_for_each(|end| self.finish_freely(end, None, kinds))
    }

    /// A line that is cut short may have opened a block, whose end is still there.
    fn cut_off_openers(&mut self, kinds: &[TokenKind]) -> ControlFlow<()> {
        let (error, lines) = (self.trials.error_index, self.last_lines());
        let starts = lines.iter().map(|line| line.start..line.start);
        let rest = lines.first().map(|line| error..line.end);
        for removed in starts.chain(rest).chain(lines.iter().take(2).cloned()) {
            for kind in self.trials.followers(removed.start, kinds) {
                self.finish(removed.clone(), Some(kind))?;
            }
        }
        ControlFlow::Continue(())
    }

    /// The line of the error and those before it, the nearest first.
    fn last_lines(&self) -> Vec<Range<usize>> {
        let Trials { input, tokens, error_index, .. } = self.trials;
        let previous = |next: &Range<usize>| line(input, tokens, next.start.checked_sub(1)?);
        let lines = core::iter::successors(line(input, tokens, error_index), previous);
        lines
            .take(3)
            .map(|line| line.start.max(self.first)..line.end)
            .filter(|it| it.start <= it.end)
            .collect()
    }

    /// If a line break is a token, it stays if it can.
    fn drop_to_end(&mut self, line: Range<usize>) -> ControlFlow<()> {
        let Trials { input, tokens, .. } = self.trials;
        if tokens[line.clone()].last().is_some_and(|it| input[it.span.range()].ends_with('\n')) {
            self.finish(line.start..line.end - 1, None)?;
        }
        self.finish(line, None)
    }

    /// Replaces tokens with `first`, and then with more and more of the shortest way to the end.
    fn finish(&mut self, removed: Range<usize>, first: Option<TokenKind>) -> ControlFlow<()> {
        if removed.len() > ENOUGH && !self.can_spare(removed.len()) {
            return ControlFlow::Continue(());
        }
        let needed = self.trials.completion(removed.start, first, LINE_INSERTIONS + 1);
        let kinds: Vec<_> = first.into_iter().chain(needed.iter().map(|&(kind, _)| kind)).collect();
        let mut counts = usize::from(first.is_some())..kinds.len();
        counts.try_for_each(|count| self.try_edit(removed.clone(), &kinds[..count]))
    }

    /// Like `finish`, but ends with any one token: the shortest way to end `if (a ==` opens no block.
    fn finish_freely(
        &mut self,
        removed: Range<usize>,
        first: Option<TokenKind>,
        kinds: &[TokenKind],
    ) -> ControlFlow<()> {
        let mut inserted = Vec::from_iter(first);
        for (needed, state) in self.trials.completion(removed.start, first, ENOUGH + 2) {
            let count = inserted.len();
            let others = if count == 0 { &[] } else { kinds };
            for kind in self.trials.machine.followers(&state, others) {
                inserted.push(kind);
                self.try_edit(removed.clone(), &inserted)?;
                inserted.truncate(count);
            }
            inserted.push(needed);
        }
        ControlFlow::Continue(())
    }

    fn try_each(&mut self, candidates: impl IntoIterator<Item = Candidate>) -> ControlFlow<()> {
        candidates
            .into_iter()
            .try_for_each(|(removed, kind)| self.try_edit(removed, kind.as_slice()))
    }

    /// Breaks if there is no point in trying more.
    fn try_edit(&mut self, removed: Range<usize>, inserted: &[TokenKind]) -> ControlFlow<()> {
        self.consider(removed, inserted, usize::MAX);
        let is_done = self.best.as_ref().is_some_and(|(_, reach)| reach.is_at_end());
        if is_done || self.trials.memory.effort > self.most_effort {
            return ControlFlow::Break(());
        }
        ControlFlow::Continue(())
    }

    fn consider(&mut self, removed: Range<usize>, inserted: &[TokenKind], horizon: usize) {
        if removed.end >= self.trials.tokens.len() {
            return;
        }
        let mut edit = self.trials.edit(removed, inserted);
        if !self.trials.is_worth_trying(&edit) {
            return;
        }
        let reach = self.trials.attempt(&mut edit, horizon);
        if !self.improves(&edit, reach) {
            return;
        }
        // {% if has.positions %}
        let tried = edit.separators.clone();
        // {% endif %}
        if !self.trials.spell(&mut edit) {
            return;
        }
        // {% if has.positions %}
        let has_other_gaps = !tried.is_empty() && tried != edit.separators;
        if has_other_gaps && self.trials.run(&edit, horizon).offset < reach.offset {
            return;
        }
        // {% endif %}
        self.best = Some((edit, reach));
    }

    fn improves(&self, edit: &Edit<'_>, reach: Reach) -> bool {
        let Some((best, known)) = self.best.as_ref().filter(|_| reach.is_believed()) else {
            return reach.is_believed();
        };
        let is_small = |edit: &Edit<'_>| edit.removed.len() <= 1 && edit.inserted.len() <= 1;
        if is_small(edit) || edit.size() <= best.size() {
            let is_simpler = is_small(edit) && best.size() > ENOUGH;
            return reach.offset > known.offset || reach.offset == known.offset && is_simpler;
        }
        let progress = edit.removed.len() + reach.tokens;
        let is_further = reach.offset > known.offset
            && (reach.is_at_end()
                || progress >= best.removed.len() + known.tokens + CLEARLY_FURTHER);
        // Dropping enough tokens hides any error.
        let is_plausible = edit.removed.len() <= ENOUGH
            || known.offset >= edit.span.end
            || self.can_spare(edit.removed.len())
                && (known.tokens < APART
                    || !is_small(best)
                    || self.is_no_code(edit.removed.clone()));
        is_further && is_plausible
    }

    /// Whether the tokens from `index` on may be the start of anything.
    fn is_near_open_end(&self, index: usize) -> bool {
        let Trials { tokens, input, is_open_ended, .. } = self.trials;
        is_open_ended && typed(&tokens[index..], input).len() < ENOUGH
    }

    /// Whether these tokens are a line that goes wrong at once, or hold text that is no token.
    fn is_no_code(&self, mut tokens: Range<usize>) -> bool {
        let error = self.trials.error_index;
        let is_line = self.last_lines().first().is_some_and(|line| line.start == tokens.start);
        is_line && error <= tokens.start + ENOUGH
            || tokens.any(|it| it > error && self.trials.is_unmatched(it))
    }

    /// A block that an edit has wrongly opened or closed shows near the start of a line.
    fn has_reached_another_error(&self) -> bool {
        let Trials { input, tokens, .. } = self.trials;
        self.best.as_ref().is_some_and(|(_, reach)| {
            let index = tokens.partition_point(|it| it.span.start < reach.offset);
            reach.tokens >= UNRELATED
                && index + 1 < tokens.len()
                && !(index.saturating_sub(ENOUGH)..=index).any(|it| starts_line(input, tokens, it))
        })
    }

    fn is_short(&self) -> bool {
        self.trials.tokens.len() < SHORT_TEXT.0 && !self.has_more_lines_than(SHORT_TEXT.1)
    }

    fn has_more_lines_than(&self, count: usize) -> bool {
        self.trials.input.bytes().take(1 << 12).filter(|&it| it == b'\n').nth(count).is_some()
    }

    /// Whether a line of so many tokens is a small part of the text.
    fn can_spare(&self, count: usize) -> bool {
        self.trials.tokens.len() > 4 * count + CLEARLY_FURTHER
            || self.has_more_lines_than(FEW_LINES)
    }

    /// Whether the tokens from `index` on are near the error, and so may be in the wrong mode.
    #[allow(unused_variables)]
    fn may_be_lexed_otherwise(&self, index: usize) -> bool {
        // {% if has.relexing %}
        if self.trials.relexer.is_some() {
            return index < self.trials.error_index + CLEARLY_FURTHER;
        }
        // {% endif %}
        false
    }
}
