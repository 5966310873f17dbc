//! Tells the lexer which `%contextual` tokens the grammar allows next.
//!
//! The parser cannot say, since it looks ahead. So a machine of its own follows the tokens. In
//! `a / b`, the lexer asks at `/`: the machine catches up by taking `a`, and finds that it can take
//! a division next, but no regular expression. It is not run where the lexer does not ask.
//!
//! The machine knows only the tokens so far and runs no Rust code, so the tokens depend on nothing
//! but the text and the entry point.

use super::TokenKind;
use super::alloc::vec::Vec;
use super::bytecode::{Bytecode, NONE};
// {% if has.positions %}
use super::input::Gap;
// {% endif %}
use super::input::{Input, Lexeme};
use super::lexer::Lexer;
use super::machine::{Machine, State};

/// How many tokens the machine waits for at a choice that looks ahead. Then it goes both ways.
const PATIENCE: usize = 32;
/// How many frames there may be before those of finished calls are dropped.
const SPARE_FRAMES: usize = 1024;

pub struct ContextualLexer<'a, 'b> {
    pub lexer: Lexer<'a>,
    machine: Machine<'b>,
    context: Context,
    most_frames: usize,
    // {% if has.positions %}
    /// Where the trivia before the next token starts.
    gap_start: usize,
    // {% endif %}
}

/// Some tokens, as a state of the machine and those that it has yet to take.
pub struct Context {
    /// `None` once the tokens start no sentence.
    state: Option<State>,
    pub pending: Vec<Lexeme>,
}

/// Tokens from the index `first` on.
struct Window<'t> {
    first: usize,
    tokens: &'t [Lexeme],
}

impl<'a, 'b> ContextualLexer<'a, 'b> {
    /// For the entry point at `address`.
    pub fn new(lexer: Lexer<'a>, bytecode: &'b Bytecode<'b>, address: u32) -> Self {
        Self {
            lexer,
            machine: Machine::new(bytecode, address),
            context: Context::new(State::at(address), Vec::new()),
            most_frames: SPARE_FRAMES,
            // {% if has.positions %}
            gap_start: 0,
            // {% endif %}
        }
    }

    #[allow(dead_code)]
    pub fn next_token(&mut self) -> TokenKind {
        loop {
            let kind = self.next_lexeme();
            if !self.machine.bytecode.is_trivia(kind) {
                return kind;
            }
        }
    }

    pub fn next_lexeme(&mut self) -> TokenKind {
        let Self { lexer, machine, context, .. } = self;
        let start = lexer.end;
        // {% if has.positions %}
        let gap = Gap::of(lexer.input.as_bytes().get(self.gap_start..start).unwrap_or_default());
        // {% endif %}
        let token = |kind| Lexeme {
            kind,
            // {% if has.positions %}
            gap,
            // {% endif %}
            ..Lexeme::new(kind, start, start)
        };
        let kind = lexer.next_lexeme_among(&mut |kind| context.allows(machine, token(kind)));
        if machine.bytecode.is_trivia(kind) {
            return kind;
        }
        context.pending.extend(context.state.map(|_| token(kind)));
        // {% if has.positions %}
        if !lexer.is_layout(kind) {
            self.gap_start = lexer.end;
        }
        // {% endif %}
        if self.machine.frames.len() > self.most_frames {
            self.drop_finished_calls();
        }
        kind
    }

    #[cold]
    fn drop_finished_calls(&mut self) {
        let Some(state) = &mut self.context.state else { return };
        // {% if has.forks %}
        if !self.machine.is_settled(state) {
            return;
        }
        self.machine.forks.threads.clear();
        state.others = State::at(0).others;
        // {% endif %}
        let frames = &mut self.machine.frames;
        let frame = |index: u32| frames.get(index as usize).copied();
        let open = core::iter::successors(frame(state.thread.frame), |it| frame(it.caller.frame));
        *frames = open.collect();
        frames.reverse();
        state.thread.frame = NONE;
        for (index, frame) in (0..).zip(frames.iter_mut()) {
            frame.caller.frame = core::mem::replace(&mut state.thread.frame, index);
        }
        self.most_frames = 2 * frames.len() + SPARE_FRAMES;
    }
}

impl<'a> core::ops::Deref for ContextualLexer<'a, '_> {
    type Target = Lexer<'a>;

    fn deref(&self) -> &Lexer<'a> {
        &self.lexer
    }
}

impl Context {
    pub fn new(state: State, pending: Vec<Lexeme>) -> Self {
        Self { state: Some(state), pending }
    }

    /// Whether `next` can follow. After an error, every token can.
    pub fn allows(&mut self, machine: &mut Machine<'_>, next: Lexeme) -> bool {
        self.catch_up(machine);
        let Some(state) = self.state else { return true };
        self.pending.push(next);
        let reach = machine.reach(state, &mut Window { first: state.taken, tokens: &self.pending });
        let is_taken = reach == state.taken + self.pending.len();
        self.pending.pop();
        is_taken
    }

    /// Takes the pending tokens, up to a choice that looks beyond them.
    fn catch_up(&mut self, machine: &mut Machine<'_>) {
        let mut rest = self.pending.as_slice();
        while let Some(state) = self.state.filter(|_| !rest.is_empty()) {
            let (mut next, tokens) =
                (State { seen: 0, ..state }, &rest[..rest.len().min(PATIENCE)]);
            // {% if has.forks %}
            let outer = machine.forks.start_trial();
            // {% endif %}
            let outcome = machine.shift(&mut next, &mut Window { first: state.taken, tokens });
            // {% if has.forks %}
            machine.forks.end_trial(outer);
            // {% endif %}
            if next.seen > state.taken + tokens.len() && tokens.len() < PATIENCE {
                break;
            }
            (self.state, rest) = (outcome.is_ok().then_some(next), &rest[1..]);
        }
        let taken = self.pending.len() - rest.len();
        self.pending.drain(..taken);
    }
}

impl Input for Window<'_> {
    fn get(&mut self, index: usize) -> Option<Lexeme> {
        self.tokens.get(index - self.first).copied()
    }
    // {% if has.conditions %}

    fn unedited(&self) -> usize {
        0
    }
    // {% endif %}
}
