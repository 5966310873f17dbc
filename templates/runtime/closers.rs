//! Where the indentation says that a closing token is missing.
//!
//! In `if a then⏎··b()⏎c()`, the parser misses the `end` only at the end of input. But `c` is no
//! further right than `if`, while the rule that began at `if` still waits for its last token. So that
//! token is tried before `c`. If a construct inside were still open at `c`, it would have taken an
//! `end` that is not its own, and the search would go on in that one.

use super::TokenKind;
use super::alloc::vec::Vec;
use super::input::Tokens;
use super::layout::{LONGEST_LINE, indentation, starts_line};
use super::machine::Frame;
use super::trial::Trials;

/// How many of the constructs around the error are searched, and at how many lines in all.
const MOST_CONSTRUCTS: usize = 6;
const MOST_LINES: usize = 24;

/// A call that waits for a token.
#[derive(Clone, Copy)]
pub struct Construct {
    pub closer: TokenKind,
    frame: u32,
    /// The index of its first token.
    start: usize,
    /// The indentation of the line on which it begins, or on which a call around it does.
    width: usize,
}

/// Gives places for a closer, the likeliest first.
pub struct Suspects {
    /// Each with the indices of the next token to look at and of the last. The innermost is on top.
    searches: Vec<(Construct, usize, usize)>,
    /// The lines so far, by the start of their construct and their first token.
    lines: Vec<(usize, TokenKind)>,
    /// Those before something like `else`, which stands level with its `if` in good order.
    unlikely: Vec<(usize, TokenKind)>,
}

impl Suspects {
    /// From the token at `first` on.
    pub fn new(trials: &mut Trials<'_, '_, '_>, first: usize) -> Self {
        let error = trials.error_index;
        let mut open = trials.open_constructs(error, 3 * MOST_CONSTRUCTS);
        open.dedup_by_key(|it| it.start);
        let open = open.into_iter();
        let searches = open.take(MOST_CONSTRUCTS).map(|it| (it, first.max(it.start + 1), error));
        Self { searches: searches.rev().collect(), lines: Vec::new(), unlikely: Vec::new() }
    }

    /// The index before which to insert, and what.
    pub fn next(
        &mut self,
        trials: &mut Trials<'_, '_, '_>,
        first: usize,
    ) -> Option<(usize, TokenKind)> {
        let (input, tokens) = (trials.input, trials.tokens);
        while let Some((outer, from, last)) = self.searches.pop() {
            let is_outside = |&index: &usize| {
                starts_line(input, tokens, index)
                    && indentation(input, tokens[index]) <= outer.width
                    && !self.lines.contains(&(outer.start, tokens[index].kind))
            };
            let found = (from..=last).find(is_outside).filter(|_| self.lines.len() < MOST_LINES);
            let Some(index) = found else { continue };
            let (kind, width) = (tokens[index].kind, indentation(input, tokens[index]));
            self.searches.push((outer, index + 1, last));
            let inner = trials.open_constructs(index, 1).pop();
            let Some(inner) = inner.filter(|it| it.closer != kind || it.width > width) else {
                // The next line that starts alike may yet be a suspect.
                self.lines.push((usize::MAX, kind));
                continue;
            };
            self.lines.push((outer.start, kind));
            if inner.start > outer.start && inner.width > outer.width {
                self.searches.push((inner, first.max(inner.start + 1), index));
            } else if width == inner.width && trials.goes_on_with(inner, index) {
                self.unlikely.insert(0, (index, inner.closer));
            } else {
                return Some((index, inner.closer));
            }
        }
        self.unlikely.pop()
    }
}

impl Trials<'_, '_, '_> {
    /// Those that the next few tokens of the shortest way from `index` to the end would close.
    pub fn open_constructs(&mut self, index: usize, tokens: usize) -> Vec<Construct> {
        let Some(state) = self.state_after(index, None) else { return Vec::new() };
        let (bytecode, frames) = (self.machine.bytecode, self.machine.frames.len());
        let needed = self.machine.completion(state, tokens + 1);
        self.machine.frames.truncate(frames);
        let open =
            needed.iter().zip(needed.iter().skip(1)).filter_map(|(&(closer, _), (_, after))| {
                let frame = after.thread.frame;
                let start = self.machine.frames.get(frame as usize)?.start as usize;
                let is_written = !bytecode.samples[closer as usize].trim().is_empty();
                is_written.then(|| Construct { closer, frame, start, width: self.width(frame) })
            });
        open.collect()
    }

    /// The indentation of the innermost call, from that of `frame` outwards, that starts a line.
    fn width(&self, frame: u32) -> usize {
        let frames = &self.machine.frames;
        let outwards = core::iter::successors(frames.get(frame as usize), |it| {
            frames.get(it.caller.frame as usize)
        });
        let mut starts = outwards.take(LONGEST_LINE).map(|frame| frame.start as usize);
        let start = starts.find(|&start| {
            // The tokens of indentation have no text, and come first in their line.
            let empty =
                self.tokens[..start].iter().rev().take_while(|it| it.span.range().is_empty());
            starts_line(self.input, self.tokens, start - empty.take(LONGEST_LINE).count())
        });
        start.map_or(0, |start| indentation(self.input, self.tokens[start]))
    }

    /// Whether the construct itself takes the token at `index`, or a rule that it calls does.
    fn goes_on_with(&mut self, construct: Construct, index: usize) -> bool {
        let (state, tokens) = (self.before(index), &self.tokens[..=index]);
        let after = self.machine.furthest(state, &mut Tokens::new(tokens));
        let Some(frame) = self.machine.frames.get(after.thread.frame as usize) else {
            return false;
        };
        let caller = self.machine.frames.get(frame.caller.frame as usize);
        let own = self.machine.frames[construct.frame as usize];
        // The machine makes a new frame for the same call each time that it comes by.
        let is_construct =
            |it: &Frame| (it.start, it.caller.address) == (own.start, own.caller.address);
        after.taken > index && ((frame.start as usize) < index || caller.is_some_and(is_construct))
    }
}
