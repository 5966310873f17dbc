//! Makes the tokens of `%indentation` from the line breaks in white space.
//!
//! The lexer scans `if a:⏎··b⏎c` as usual, and shows each lexeme to this module. The trivia `⏎··`
//! is split into a NEWLINE, which holds the `⏎`, and the trivia `··`. Then `b` is the first token
//! of a line that is indented further than the innermost level, so an empty INDENT is given first,
//! and `b` is scanned again. Before `c`, that level is closed with an empty DEDENT.
//!
//! A line that fits no level starts with an empty error lexeme. It is then put into the nearest
//! block, so that one misplaced line is one error.

use super::TokenKind;
use super::stacks::{Stack, Stacks};

#[derive(Clone, Copy)]
pub struct Kinds {
    pub newline: TokenKind,
    pub indent: TokenKind,
    pub dedent: TokenKind,
    pub error: TokenKind,
}

#[derive(Clone)]
pub struct Indentation {
    pub state: State,
    kinds: Kinds,
    stacks: Stacks<Level>,
}

/// All that a checkpoint has to keep.
#[derive(Clone, Copy, PartialEq)]
pub struct State {
    phase: Phase,
    /// How many brackets are open.
    pub brackets: u32,
    /// The open blocks. The outermost level, of no width, is not among them.
    levels: Stack,
}

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    /// The line has a token, so a line break ends it.
    InLine,
    /// Before the first token of the line that starts at this offset.
    BeforeLine(u32),
    /// Before a token whose indentation is settled.
    Aligned,
    /// At the line break in trivia of this kind and with this end.
    AtBreak(TokenKind, u32),
    /// After that line break.
    AfterBreak(TokenKind, u32),
    /// At the first token of the line that starts at this offset, after a DEDENT.
    Closing(u32),
}

#[derive(Clone, Copy, Default, PartialEq)]
struct Level {
    width: Width,
    /// The width that the block had before a misplaced line, and may return to.
    former: Option<Width>,
    /// Whether it ends without a DEDENT, since recovery opened it without an INDENT.
    is_silent: bool,
}

/// Two lines can be compared only if the width of a tab does not change the result.
#[derive(Clone, Copy, Default, PartialEq)]
struct Width {
    /// With a tab stop at every eighth column.
    columns: u32,
    characters: u32,
}

impl Indentation {
    pub fn new(kinds: Kinds) -> Self {
        let state = State { phase: Phase::BeforeLine(0), brackets: 0, levels: Stack::default() };
        Self { state, kinds, stacks: Stacks::EMPTY }
    }

    /// Whether the line has a token, and nothing is pending.
    #[inline(always)]
    pub fn is_in_line(&self) -> bool {
        matches!(self.state.phase, Phase::InLine)
    }

    /// The kind and the end of a lexeme that is due at `at`, whatever the scanner would find.
    #[inline(always)]
    pub fn pending(&mut self, input: &str, at: usize) -> Option<(TokenKind, usize)> {
        if self.is_in_line() { None } else { self.pending_between_lines(input, at) }
    }

    #[inline(never)]
    fn pending_between_lines(&mut self, input: &str, at: usize) -> Option<(TokenKind, usize)> {
        match self.state.phase {
            Phase::InLine | Phase::BeforeLine(_) | Phase::Aligned => None,
            Phase::AtBreak(kind, end) => Some(self.newline(input, kind, at, end as usize)),
            Phase::AfterBreak(kind, end) => {
                let end = end as usize;
                let line = plain_line_start(input, at, end);
                let line = line.or_else(|| last_line_start(input, at, end)).unwrap_or(at);
                self.state.phase = Phase::BeforeLine(line as u32);
                Some((kind, end))
            }
            Phase::Closing(line) => {
                self.align(line, Width::of(input, line as usize, at)).map(|kind| (kind, at))
            }
        }
    }

    /// The kind and the end of what to give for scanned trivia: all of it, or its first part.
    #[inline(always)]
    pub fn trivia(
        &mut self,
        input: &str,
        kind: TokenKind,
        start: usize,
        end: usize,
    ) -> (TokenKind, usize) {
        if self.state.brackets > 0 || input.as_bytes().get(start).is_some_and(u8::is_ascii_graphic)
        {
            return (kind, end);
        }
        match plain_line_start(input, start, end) {
            Some(line) if line == start => {}
            Some(_) if self.is_in_line() => return self.newline(input, kind, start, end),
            Some(line) => self.state.phase = Phase::BeforeLine(line as u32),
            None => return self.split(input, kind, start, end),
        }
        (kind, end)
    }

    /// The empty lexeme that must come before the token at `at`, or before the end of input.
    #[inline(always)]
    pub fn before_token(&mut self, input: &str, at: usize) -> Option<TokenKind> {
        if at < input.len() && (self.is_in_line() || self.is_aligned(input, at)) {
            self.state.phase = Phase::InLine;
            return None;
        }
        self.before_first_token(input, at)
    }

    /// Goes on to a line that has spaces from `line` up to a token at `at`. False inside brackets.
    #[allow(dead_code)]
    #[inline(always)]
    pub fn start_line(&mut self, line: usize, at: usize) -> bool {
        let is_outside = self.state.brackets == 0;
        if is_outside && self.innermost().0.width != Width::of_spaces(at - line) {
            self.state.phase = Phase::BeforeLine(line as u32);
        }
        is_outside
    }

    /// The next empty lexeme that must come before that token.
    #[allow(dead_code)]
    #[inline(always)]
    pub fn before_plain_line(&mut self, at: usize) -> Option<TokenKind> {
        let due = match self.state.phase {
            Phase::BeforeLine(line) | Phase::Closing(line) => {
                self.align(line, Width::of_spaces(at - line as usize))
            }
            _ => None,
        };
        if due.is_none() {
            self.state.phase = Phase::InLine;
        }
        due
    }

    /// Acts on a token that a repair inserts at `at`. Brackets are the lexer's to count.
    #[allow(dead_code)]
    pub fn assume(&mut self, input: &str, kind: TokenKind, at: usize) {
        let (Level { width, .. }, _) = self.innermost();
        let phase = self.state.phase;
        // If the repair has dropped the start of the line, its own tokens start that.
        let starts_line = match phase {
            Phase::BeforeLine(line) | Phase::Closing(line) => {
                input.get(line as usize..at).is_some_and(|it| !it.trim_start().is_empty())
            }
            _ => phase == Phase::Aligned,
        };
        if kind == self.kinds.indent {
            self.open(Level { width, ..Level::default() });
        } else if kind == self.kinds.dedent {
            // The lines that follow are still indented as they were.
            while self.close().is_some_and(|level| level.is_silent) {}
            self.open(Level { width, former: None, is_silent: true });
        } else if kind != self.kinds.newline && starts_line {
            self.state.phase = Phase::InLine;
        } else if let (true, Phase::AtBreak(trivia, end)) = (kind == self.kinds.newline, phase) {
            self.state.phase = Phase::AfterBreak(trivia, end);
        } else if kind == self.kinds.newline && phase == Phase::InLine {
            self.state.phase = Phase::Aligned;
        }
    }

    /// Acts as if the text from `at` up to some later place were not there.
    #[allow(dead_code)]
    pub fn skip(&mut self, input: &str, at: usize) {
        match self.state.phase {
            Phase::AtBreak(..) => self.state.phase = Phase::InLine,
            Phase::AfterBreak(..) => _ = self.pending(input, at),
            // What a repair puts here then starts the line.
            Phase::BeforeLine(line)
                if Width::of(input, line as usize, at) == self.innermost().0.width =>
            {
                self.state.phase = Phase::Aligned;
            }
            _ => {}
        }
    }

    /// Whether the first token of a line, at `at`, is quickly seen to belong to the open block.
    #[inline(always)]
    fn is_aligned(&self, input: &str, at: usize) -> bool {
        let Phase::BeforeLine(line) = self.state.phase else {
            return self.state.phase == Phase::Aligned;
        };
        self.innermost().0.width == Width::of_spaces(at.wrapping_sub(line as usize))
            && spaces_end(input, line as usize) == at
    }

    fn split(
        &mut self,
        input: &str,
        kind: TokenKind,
        start: usize,
        end: usize,
    ) -> (TokenKind, usize) {
        let text = input.get(start..end).unwrap_or_default();
        let is_white = || text.bytes().all(|it| it.is_ascii_whitespace()) || text.trim().is_empty();
        let first = text.bytes().take_while(|it| !it.is_ascii_graphic()).position(is_line_break);
        let Some(first) = first.filter(|_| is_white()) else { return (kind, end) };
        if !self.is_in_line() {
            let line = last_line_start(input, start, end).unwrap_or(end);
            self.state.phase = Phase::BeforeLine(line as u32);
            return (kind, end);
        }
        if first == 0 {
            return self.newline(input, kind, start, end);
        }
        self.state.phase = Phase::AtBreak(kind, end as u32);
        (kind, start + first)
    }

    /// The NEWLINE at `at`, in trivia of this kind and with this end.
    #[inline]
    fn newline(
        &mut self,
        input: &str,
        kind: TokenKind,
        at: usize,
        end: usize,
    ) -> (TokenKind, usize) {
        let is_pair = input.as_bytes().get(at..end).is_some_and(|it| it.starts_with(b"\r\n"));
        let after = at + 1 + usize::from(is_pair);
        self.state.phase = if after < end {
            Phase::AfterBreak(kind, end as u32)
        } else {
            Phase::BeforeLine(after as u32)
        };
        (self.kinds.newline, after)
    }

    fn before_first_token(&mut self, input: &str, at: usize) -> Option<TokenKind> {
        if at == input.len() {
            if core::mem::replace(&mut self.state.phase, Phase::Aligned) == Phase::InLine {
                return Some(self.kinds.newline);
            }
            while self.close()?.is_silent {}
            return Some(self.kinds.dedent);
        }
        let kind = match self.state.phase {
            Phase::BeforeLine(line) => self.align(line, Width::of(input, line as usize, at)),
            _ => None,
        };
        if kind.is_none() {
            self.state.phase = Phase::InLine;
        }
        kind
    }

    /// Takes a step towards the level of the line that starts at `line` and is indented so far.
    fn align(&mut self, line: u32, width: Width) -> Option<TokenKind> {
        let mut may_open = self.state.phase == Phase::BeforeLine(line);
        self.state.phase = Phase::Aligned;
        loop {
            let (level, outer) = self.innermost();
            if width == level.width {
                return None;
            } else if Some(width) == level.former {
                self.close();
                self.open(Level { width, former: None, ..level });
                return None;
            } else if may_open && width.is_within(level.width) {
                self.open(Level { width, ..Level::default() });
                return Some(self.kinds.indent);
            } else if width.columns >= level.width.columns {
                self.open(Level { width, former: Some(level.width), is_silent: true });
                return Some(self.kinds.error);
            }
            let is_nearer = width.columns.saturating_sub(outer.width.columns)
                >= level.width.columns - width.columns;
            self.close();
            if is_nearer && Some(width) != outer.former {
                self.open(Level { width, former: level.former.or(Some(level.width)), ..level });
                return Some(self.kinds.error);
            } else if !level.is_silent {
                self.state.phase = Phase::Closing(line);
                return Some(self.kinds.dedent);
            }
            may_open = false;
        }
    }

    /// The innermost level, and the one around it.
    #[inline]
    fn innermost(&self) -> (Level, Level) {
        let (level, rest) = self.stacks.pop(self.state.levels).unwrap_or_default();
        (level, self.stacks.pop(rest).unwrap_or_default().0)
    }

    fn open(&mut self, level: Level) {
        self.state.levels = self.stacks.push(self.state.levels, level);
    }

    fn close(&mut self) -> Option<Level> {
        let level;
        (level, self.state.levels) = self.stacks.pop(self.state.levels)?;
        Some(level)
    }
}

impl Width {
    #[inline(always)]
    fn of_spaces(count: usize) -> Self {
        Self { columns: count as u32, characters: count as u32 }
    }

    /// Of the white space from `line` on, up to `end` at most. A form feed starts the count again.
    #[inline]
    fn of(input: &str, line: usize, end: usize) -> Self {
        let spaces = spaces_end(input, line).min(end).saturating_sub(line);
        let (mut columns, mut characters) = (spaces as u32, spaces as u32);
        if line + spaces == end {
            return Self { columns, characters };
        }
        for character in input.get(line + spaces..end).unwrap_or_default().chars() {
            (columns, characters) = match character {
                '\t' => ((columns | 7).saturating_add(1), characters.saturating_add(1)),
                '\x0c' | '\u{feff}' => (0, 0),
                _ if !character.is_whitespace() => break,
                _ => (columns.saturating_add(1), characters.saturating_add(1)),
            };
        }
        Self { columns, characters }
    }

    fn is_within(self, outer: Self) -> bool {
        self.columns > outer.columns && self.characters > outer.characters
    }
}

/// Passes over spaces, eight at a time. Near the end of the input it stops short.
#[inline(always)]
fn spaces_end(input: &str, mut at: usize) -> usize {
    while let Some(&word) = input.as_bytes().get(at..at + 8).and_then(<[u8]>::first_chunk) {
        match u64::from_le_bytes(word) ^ u64::from_le_bytes([b' '; 8]) {
            0 => at += 8,
            others => return at + others.trailing_zeros() as usize / 8,
        }
    }
    at
}

/// Where the line feeds from `at` on end, and where the spaces after them do.
#[allow(dead_code)]
#[inline(always)]
pub fn plain_line(input: &str, mut at: usize) -> (usize, usize) {
    while input.as_bytes().get(at) == Some(&b'\n') {
        at += 1;
    }
    (at, spaces_end(input, at))
}

/// Where the last line starts in the text from `at` to `end`, if that is line feeds and then spaces.
#[inline(always)]
fn plain_line_start(input: &str, mut at: usize, end: usize) -> Option<usize> {
    while at < end && input.as_bytes().get(at) == Some(&b'\n') {
        at += 1;
    }
    (spaces_end(input, at) >= end).then_some(at)
}

fn is_line_break(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

#[inline]
fn last_line_start(input: &str, start: usize, end: usize) -> Option<usize> {
    let found = input.as_bytes().get(start..end)?.iter().rposition(|&byte| is_line_break(byte));
    found.map(|found| start + found + 1)
}

/// For the empty error lexeme at `at`, a place on the line whose tabs and spaces disagree with its own.
/// `earlier` are the places of the other empty lexemes, the latest first: there is one on the line
/// that opened each level.
pub fn disagreement(input: &str, at: usize, earlier: impl Iterator<Item = usize>) -> Option<usize> {
    let width_at = |at| Width::of(input, last_line_start(input, 0, at).unwrap_or(0), at);
    let width = width_at(at);
    let mut levels = earlier.map(|at| (at, width_at(at))).take_while(|(_, it)| it.columns > 0);
    let disagrees = |&(_, other): &(usize, Width)| {
        other != width && !other.is_within(width) && !width.is_within(other)
    };
    levels.find(disagrees).map(|(other, _)| other)
}
