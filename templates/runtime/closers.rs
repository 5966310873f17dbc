//! What lines and their indentation say of an error.
//!
//! In `if a then⏎··b()⏎c()`, the parser misses the `end` only at the end of input. But `c` is no
//! further right than `if`, while the rule that began at `if` still waits for its last token. So that
//! token is tried before `c`.

use core::ops::Range;

use super::TokenKind;
use super::alloc::vec::Vec;
use super::input::Lexeme;
use super::trial::Trials;

/// The most tokens on either side of an error that count as its line.
const LONGEST_LINE: usize = 40;
const MOST_SUSPECTS: usize = 8;

/// A line at which a call might have had to end.
struct Suspect {
    index: usize,
    frame: u32,
    closer: TokenKind,
    /// Whether the line is level with the start of the call, as an `else` would be.
    is_level: bool,
}

pub fn starts_line(input: &str, tokens: &[Lexeme], index: usize) -> bool {
    let Some(previous) = tokens[..index].last().map(|token| token.span) else { return true };
    // The token before may itself be the line break.
    let from = previous.end - u32::from(previous.start < previous.end);
    let between = input.as_bytes().get(from as usize..tokens[index].span.start as usize);
    between.is_some_and(|text| text.contains(&b'\n'))
}

impl Trials<'_, '_, '_> {
    /// The tokens of the line of the one at `index`, unless that is very long.
    pub fn line(&self, index: usize) -> Option<Range<usize>> {
        let is_start = |&index: &usize| {
            index + 1 >= self.tokens.len() || starts_line(self.input, self.tokens, index)
        };
        let start = (0..=index).rev().take(LONGEST_LINE).find(is_start)?;
        let end = (index + 1..).take(LONGEST_LINE).find(is_start)?;
        Some(start..end.min(self.tokens.len() - 1))
    }

    /// Insertions from the token at `first` on that the indentation calls for, the likeliest first.
    pub fn missing_closers(&mut self, first: usize) -> Vec<(usize, TokenKind)> {
        let (mut suspects, mut continuations) = (Vec::<Suspect>::new(), Vec::new());
        // Frames are numbered in the order of the calls, so this tells where each call began.
        let newest = self.machine.checkpoints.iter().scan(0, |newest, state| {
            *newest = state.thread.frame.wrapping_add(1).max(*newest);
            Some(*newest)
        });
        let newest: Vec<u32> = newest.collect();
        let tokens = self.tokens;
        for index in first.max(1)..newest.len().min(self.error_index + 1) {
            if !starts_line(self.input, tokens, index) {
                continue;
            }
            let Some((closer, frame)) = self.awaited(index) else { continue };
            let Some(opening) = self.opening_line(frame, &newest[..=index]) else { continue };
            let (width, outer) = (self.indentation(index), self.indentation(opening));
            let kind = tokens[index].kind;
            if kind == closer && width >= outer {
                // It is closed in good order, so its lines were something like `else`.
                while let Some(cleared) = suspects.pop_if(|it| it.frame >= frame) {
                    let kind = tokens[cleared.index].kind;
                    continuations.extend((!continuations.contains(&kind)).then_some(kind));
                }
            } else if width <= outer && suspects.len() < MOST_SUSPECTS * MOST_SUSPECTS {
                let is_alike = |it: &Suspect| it.frame == frame && tokens[it.index].kind == kind;
                if !suspects.iter().any(is_alike) {
                    suspects.push(Suspect { index, frame, closer, is_level: width == outer });
                }
            }
        }
        suspects.sort_by_key(|it| it.is_level && continuations.contains(&tokens[it.index].kind));
        suspects.iter().take(MOST_SUSPECTS).map(|it| (it.index, it.closer)).collect()
    }

    /// The token that the innermost unfinished call needs before the one at `index`, and its frame.
    fn awaited(&mut self, index: usize) -> Option<(TokenKind, u32)> {
        let (bytecode, frames) = (self.machine.bytecode, self.machine.frames.len());
        let needed = self.machine.completion(self.machine.checkpoints[index], 2);
        self.machine.frames.truncate(frames);
        let (kind, frame) = (needed.first()?.0, needed.get(1)?.1.thread.frame);
        let is_written = !bytecode.samples[kind as usize].trim().is_empty();
        (is_written && (frame as usize) < frames).then_some((kind, frame))
    }

    /// The first token of the innermost call, from that of `frame` outwards, that starts a line.
    fn opening_line(&self, mut frame: u32, newest: &[u32]) -> Option<usize> {
        for _ in 0..LONGEST_LINE {
            let caller = self.machine.frames.get(frame as usize)?.caller;
            let start = newest.partition_point(|&newest| newest <= frame).checked_sub(1)?;
            if starts_line(self.input, self.tokens, start) {
                return Some(start);
            }
            frame = caller.frame;
        }
        None
    }

    /// The width of the white space before the token at `index`.
    fn indentation(&self, index: usize) -> usize {
        let before = self.input.as_bytes()[..self.tokens[index].span.start as usize].iter().rev();
        let white = before.take_while(|byte| matches!(byte, b' ' | b'\t')).take(256);
        white.map(|&byte| if byte == b'\t' { 8 } else { 1 }).sum()
    }
}
