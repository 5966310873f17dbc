//! Lets the rule functions take the machine past the items of lists, which they parse many times faster.
//!
//! In `f(); g(); h(;`, the machine is about to call `statement` at `f`. The function of that rule says
//! that it ends before `g`, so the machine goes on from there, as if the call had returned. At `h` the
//! function fails, and the machine makes the call itself.
//!
//! A function chooses rightly if the tokens that it has looked at are a valid prefix. The state after
//! an item counts them all as seen, so an error or an edit among them takes the machine back before
//! the item. The errors and the repairs are thus the same as without all this.

use super::bytecode::{Step, Thread};
use super::input::{Lexeme, Tokens};
use super::machine::{Halt, Machine, State};

/// How many times each token may be read in vain. Each level of nesting around an error takes one.
const WASTED_PASSES: usize = 12;

pub trait RuleFunctions {
    /// Whether the rule at this address is one that `parse_item` knows.
    fn is_item(&self, address: u32) -> bool;

    fn load(&mut self, tokens: &[Lexeme]);

    /// Of the loaded tokens, the index after the item that starts at `index`, if there is one, and the
    /// index after the last that was looked at.
    fn parse_item(&mut self, address: u32, index: usize) -> (Option<usize>, usize);
}

pub struct FastForward<'f> {
    functions: &'f mut dyn RuleFunctions,
    /// The tokens of the input.
    tokens: &'f [Lexeme],
    /// Whether the functions have those, and not a trial's own.
    is_loaded: bool,
    /// How many more tokens may be read in vain.
    spare: usize,
    /// The index up to which the checkpoints were last filled in.
    filled: usize,
}

impl<'f> FastForward<'f> {
    pub fn new(functions: &'f mut dyn RuleFunctions, tokens: &'f [Lexeme]) -> Self {
        let spare = tokens.len().saturating_mul(WASTED_PASSES);
        Self { functions, tokens, is_loaded: false, spare, filled: 0 }
    }

    /// Like `Machine::run`, for so many tokens. Within an item, each checkpoint is that of its start.
    pub fn run(&mut self, machine: &mut Machine<'_>, count: usize) -> Result<(), Halt> {
        let (mut state, mut outcome) = (machine.state, Ok(()));
        // {% if has.forks %}
        machine.forks.start();
        // {% endif %}
        while state.taken < count && outcome.is_ok() {
            let before = state;
            outcome = self.advance(machine, &mut state, count);
            if outcome.is_ok() {
                machine.checkpoints.resize(state.taken, before);
                machine.checkpoints.push(state);
            }
        }
        machine.state = state;
        outcome
    }

    /// Gives the machine a checkpoint close before the token at `index`, if that is within an item.
    pub fn fill_in(&mut self, machine: &mut Machine<'_>, index: usize) {
        if core::mem::replace(&mut self.filled, index) == index {
            return;
        }
        let mut state = machine.checkpoint_before(index);
        if state.taken + 1 >= index {
            return;
        }
        // {% if has.forks %}
        let outer = machine.forks.start_trial();
        // {% endif %}
        let mut next = state;
        while self.advance(machine, &mut next, index).is_ok() && next.seen <= index {
            let checkpoints = &mut machine.checkpoints;
            checkpoints.resize(checkpoints.len().max(next.taken + 1), state);
            checkpoints[state.taken..next.taken].fill(state);
            (checkpoints[next.taken], state) = (next, next);
        }
        // {% if has.forks %}
        machine.forks.end_trial(outer);
        // {% endif %}
        let later = machine.checkpoints[state.taken + 1..].iter_mut();
        later.take_while(|it| it.taken < state.taken).for_each(|it| *it = state);
    }

    /// Takes an item or else a token, knowing only the first `count` tokens.
    fn advance(
        &mut self,
        machine: &mut Machine<'_>,
        state: &mut State,
        count: usize,
    ) -> Result<(), Halt> {
        let Some(next) = self.pass(machine, *state, state.taken, count) else {
            return machine.shift(state, &mut Tokens::new(&self.tokens[..count]));
        };
        *state = next;
        Ok(())
    }

    /// The state after an item that starts at `index` in the input, and owes nothing to the tokens
    /// from `end` on.
    pub fn pass(
        &mut self,
        machine: &mut Machine<'_>,
        state: State,
        index: usize,
        end: usize,
    ) -> Option<State> {
        if !core::mem::replace(&mut self.is_loaded, true) {
            self.functions.load(self.tokens);
        }
        self.pass_loaded(machine, state, &self.tokens[..end], index)
    }
    // {% if has.relexing %}

    /// Whether it is worth lexing the rest of the input for `load`.
    pub fn has_time(&self) -> bool {
        self.spare > 0
    }

    /// Gives the functions other tokens than those of the input, for `pass_loaded`.
    pub fn load(&mut self, tokens: &[Lexeme]) {
        (self.is_loaded, self.spare) = (false, self.spare.saturating_sub(tokens.len()));
        self.functions.load(tokens);
    }
    // {% endif %}

    /// `pass`, for the tokens that the functions have, or the first of them.
    pub fn pass_loaded(
        &mut self,
        machine: &mut Machine<'_>,
        state: State,
        tokens: &[Lexeme],
        index: usize,
    ) -> Option<State> {
        let frames = machine.frames.len();
        let token = *tokens.get(index).filter(|_| self.spare > 0)?;
        let passed = self.next_item(machine, state, token).and_then(|(thread, address)| {
            let (end, seen) = self.functions.parse_item(address, index);
            let end = end.filter(|&end| index < end && seen <= tokens.len());
            self.spare = self.spare.saturating_sub(seen - end.map_or(index, |end| end + 1));
            let (taken, seen) = (state.taken + (end? - index), state.taken + (seen - index));
            let mut next = State::at(0);
            (next.thread, next.taken, next.seen) = (thread, taken, seen.max(state.seen));
            Some(next)
        });
        if passed.is_none() {
            machine.frames.truncate(frames);
        }
        passed
    }

    /// If the machine calls an item before it takes the token: the caller, and the item's address.
    fn next_item(
        &self,
        machine: &mut Machine<'_>,
        state: State,
        token: Lexeme,
    ) -> Option<(Thread, u32)> {
        // {% if has.forks %}
        if !machine.forks.suffice_one_thread(&state) {
            return None;
        }
        // {% endif %}
        let mut thread = state.thread;
        machine.index = state.taken as u32;
        loop {
            match machine.bytecode.step(&mut thread, token) {
                Step::Next => {}
                Step::Call(callee) if self.is_item(callee) => {
                    return Some((thread, callee.address));
                }
                Step::Call(callee) => thread = machine.call(thread, callee),
                // {% if has.forks %}
                Step::Return if machine.has_several_callers(thread) => return None,
                // {% endif %}
                Step::Return => thread = machine.frames[thread.frame as usize].caller.after(thread),
                _ => return None,
            }
        }
    }

    /// A function knows nothing of what its caller has noted.
    fn is_item(&self, callee: Thread) -> bool {
        callee.notes == Thread::default().notes && self.functions.is_item(callee.address)
    }
}
