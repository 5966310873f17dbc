//! Runs the bytecode, one token at a time and with a stack of its own.
//!
//! It checks whether some tokens are a valid prefix. It saves a checkpoint after each token, so after
//! an edit it resumes from the last unchanged one.

use super::alloc::{vec, vec::Vec};
use super::bytecode::{Bytecode, Step, Thread};
// {% if has.forks %}
use super::forks::{Callers, Forks, Others};
// {% endif %}
use super::input::{Input, Lexeme, Tokens};
// {% if has.tree %}
use super::{Op, TokenKind};
// {% endif %}

/// Where the machine is. That is between two tokens, unless it has halted.
#[derive(Clone, Copy)]
pub struct State {
    pub thread: Thread,
    // {% if has.forks %}
    pub others: Others,
    // {% endif %}
    /// How many tokens have been taken.
    pub taken: usize,
    /// How many have been looked at.
    pub seen: usize,
}

/// A call that is yet to return.
#[derive(Clone, Copy)]
pub struct Frame {
    pub caller: Thread,
    // {% if has.forks %}
    pub callers: Callers,
    // {% endif %}
    // {% if has.tree %}
    /// The index of the lookahead at the call.
    pub start: u32,
    // {% endif %}
}

/// Why the machine did not take a token.
#[derive(Clone, Copy, PartialEq)]
pub enum Halt {
    /// It cannot come next.
    Stuck,
    // {% if has.conditions %}
    /// The thread is at a guard whose answer only Rust code can give.
    Waiting,
    // {% endif %}
    // {% if has.forks %}
    /// Following all the threads has used up the budget.
    Exhausted,
    // {% endif %}
}

pub struct Machine<'b> {
    pub bytecode: &'b Bytecode<'b>,
    pub state: State,
    /// The state at the start, and after each token.
    pub checkpoints: Vec<State>,
    /// None is ever popped, so every checkpoint keeps its stack.
    pub frames: Vec<Frame>,
    pub steps: usize,
    // {% if has.tree %}
    /// That of the lookahead, for the frames.
    pub index: u32,
    // {% endif %}
    // {% if has.pairs %}
    /// The states that `thread_after` has passed, starting with a checkpoint.
    recent: Vec<State>,
    // {% endif %}
    // {% if has.predicates %}
    /// What `focus_on` has left.
    pub focus: Option<State>,
    // {% endif %}
    // {% if has.forks %}
    pub forks: Forks,
    // {% endif %}
}

impl State {
    pub fn at(address: u32) -> Self {
        Self {
            thread: Thread::at(address),
            // {% if has.forks %}
            others: Others::default(),
            // {% endif %}
            taken: 0,
            seen: 0,
        }
    }
}

impl<'b> Machine<'b> {
    pub fn new(bytecode: &'b Bytecode<'b>, address: u32) -> Self {
        let state = State::at(address);
        Self {
            bytecode,
            state,
            checkpoints: vec![state],
            frames: Vec::new(),
            steps: 0,
            // {% if has.tree %}
            index: 0,
            // {% endif %}
            // {% if has.pairs %}
            recent: Vec::new(),
            // {% endif %}
            // {% if has.predicates %}
            focus: None,
            // {% endif %}
            // {% if has.forks %}
            forks: Forks::default(),
            // {% endif %}
        }
    }

    /// Takes the rest of the tokens, or halts before one.
    pub fn run(&mut self, tokens: &[Lexeme]) -> Result<(), Halt> {
        let (mut state, mut outcome) = (self.state, Ok(()));
        // {% if has.forks %}
        self.forks.start();
        // {% endif %}
        while state.taken < tokens.len() && outcome.is_ok() {
            outcome = self.shift(&mut state, &mut Tokens::new(tokens));
            self.checkpoints.extend(outcome.is_ok().then_some(state));
        }
        self.state = state;
        outcome
    }

    /// Runs up to and including the instruction that takes the next token.
    pub fn shift(&mut self, state: &mut State, input: &mut dyn Input) -> Result<(), Halt> {
        let token = input.get(state.taken).ok_or(Halt::Stuck)?;
        state.seen = state.seen.max(state.taken + 1);
        // {% if has.tree %}
        self.index = state.taken as u32;
        // {% endif %}
        // {% if has.forks %}
        if !self.forks.suffice_one_thread(state) {
            return self.shift_all(state, token, input);
        }
        // {% endif %}
        loop {
            let mut thread = state.thread;
            self.steps += 1;
            match self.bytecode.step(&mut thread, token) {
                Step::Next => {}
                Step::Take => {
                    (state.thread, state.taken) = (thread, state.taken + 1);
                    return Ok(());
                }
                Step::Call(callee) => thread = self.call(thread, callee),
                // {% if has.forks %}
                Step::Return if self.has_several_callers(thread) => {
                    return self.shift_all(state, token, input);
                }
                Step::Branch(address) => {
                    match self.test(state.thread.address, &mut thread, state, input) {
                        Some(holds) => _ = thread.unless(holds, address),
                        // {% if has.conditions %}
                        None if self.must_wait(state) => return Err(Halt::Waiting),
                        // {% endif %}
                        None => return self.shift_all(state, token, input),
                    }
                }
                // {% endif %}
                Step::Return => thread = self.frames[thread.frame as usize].caller.after(thread),
                Step::Fail => return Err(Halt::Stuck),
            }
            state.thread = thread;
        }
    }

    /// Gives the callee, with a frame to return to.
    pub fn call(&mut self, caller: Thread, callee: Thread) -> Thread {
        self.frames.push(Frame {
            caller,
            // {% if has.forks %}
            callers: Callers::only(self.is_shared(caller)),
            // {% endif %}
            // {% if has.tree %}
            start: self.index,
            // {% endif %}
        });
        Thread { frame: self.frames.len() as u32 - 1, ..callee }
    }

    /// After a run that got stuck, the index of the first token that cannot continue a sentence.
    pub fn error_index(&mut self, tokens: &[Lexeme]) -> usize {
        // A choice that looked ahead may have gone wrong some tokens before that one.
        let mut high = self.state.seen.min(tokens.len()).saturating_sub(1);
        let mut low = self.state.taken.min(high);
        while low < high {
            let middle = low.midpoint(high);
            if self.is_prefix(&tokens[..=middle], &[]) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        low
    }

    // {% if has.predicates %}
    /// Gets ready for many questions about what follows the tokens. If a long guard is still open
    /// there, each would go back to its start. The state with the guard undecided settles most.
    pub fn focus_on(&mut self, before: &[Lexeme]) {
        const FAR: usize = 16;
        let state = self.checkpoint_before(before.len());
        let is_far = before.len() - state.taken > FAR;
        self.focus = is_far.then(|| self.furthest(state, &mut Tokens::new(before)));
    }

    // {% endif %}
    /// Whether a sentence can start with the tokens of the last run in `before`, and then `next`.
    pub fn is_prefix(&mut self, before: &[Lexeme], next: &[Lexeme]) -> bool {
        let mut tokens = Tokens { before, instead: next, after: &[] };
        // {% if has.predicates %}
        let focus = self.focus.filter(|it| it.taken == before.len());
        if focus.is_some_and(|it| self.reach(it, &mut tokens) < before.len() + next.len()) {
            return false;
        }
        // {% endif %}
        self.reach(self.checkpoint_before(before.len()), &mut tokens) == before.len() + next.len()
    }

    /// Tries `next` after the tokens. Gives the first frame that this makes, and the thread after it.
    pub fn try_next(&mut self, before: &[Lexeme], next: Lexeme) -> (usize, Thread) {
        let state = self.checkpoint_before(before.len());
        // {% if has.predicates %}
        let state = self.focus.filter(|it| it.taken == before.len()).unwrap_or(state);
        // {% endif %}
        let state = self.furthest(state, &mut Tokens::new(before));
        let first = self.frames.len();
        (first, self.furthest(state, &mut Tokens { before, instead: &[next], after: &[] }).thread)
    }

    // {% if has.pairs %}
    /// The thread after the tokens, whatever follows them.
    pub fn thread_after(&mut self, before: &[Lexeme]) -> Thread {
        let mut state = self.checkpoint_before(before.len());
        self.recent = vec![state];
        for end in state.taken + 1..=before.len() {
            state = self.furthest(state, &mut Tokens::new(&before[..end]));
            self.recent.push(state);
        }
        state.thread
    }

    /// After `thread_after`, the last of the tokens that passes the test, which also gets a thread
    /// that took it.
    pub fn find_taken(
        &self,
        before: &[Lexeme],
        test: impl Fn(Lexeme, Thread) -> bool,
    ) -> Option<Lexeme> {
        let earlier = &self.checkpoints[..self.recent.first()?.taken];
        earlier.iter().chain(&self.recent).rev().find_map(|state| {
            let token = before[state.taken.checked_sub(1)?];
            // {% if has.fast_forward %}
            // The last token of an item was taken inside it.
            if matches!(self.bytecode.program[state.thread.address as usize - 1], Op::Call(_)) {
                return None;
            }
            // {% endif %}
            // {% if has.forks %}
            if self.forks.others(state).iter().any(|&thread| test(token, thread)) {
                return Some(token);
            }
            // {% endif %}
            test(token, state.thread).then_some(token)
        })
    }

    // {% endif %}
    /// The last checkpoint that owes nothing to the token at `index` or beyond.
    pub fn checkpoint_before(&self, index: usize) -> State {
        self.checkpoints[self.checkpoints.partition_point(|state| state.seen <= index) - 1]
    }

    /// How many of the tokens can be taken, going on from `state`. It leaves no trace.
    pub fn reach(&mut self, state: State, input: &mut dyn Input) -> usize {
        let frames = self.frames.len();
        // {% if has.forks %}
        let threads = self.forks.threads.len();
        // {% endif %}
        let taken = self.furthest(state, input).taken;
        self.frames.truncate(frames);
        // {% if has.forks %}
        self.forks.threads.truncate(threads);
        // {% endif %}
        taken
    }

    /// The state after the last token that can be taken. What is unknown may go either way.
    pub fn furthest(&mut self, mut state: State, input: &mut dyn Input) -> State {
        // {% if has.forks %}
        let outer = self.forks.start_trial();
        // {% endif %}
        let mut next = state;
        while self.shift(&mut next, input).is_ok() {
            state = next;
        }
        // {% if has.forks %}
        self.forks.end_trial(outer);
        // {% endif %}
        state
    }
    // {% if has.tree %}

    /// The shortest way to end the sentence: at most so many tokens, each with the state before it.
    /// Those states do not count the tokens as taken.
    pub fn completion(&mut self, mut before: State, most: usize) -> Vec<(TokenKind, State)> {
        let (bytecode, mut thread, mut needed) = (self.bytecode, before.thread, Vec::new());
        while needed.len() < most {
            let op = bytecode.program[thread.address as usize];
            thread.address += 1;
            // Where all tests fail, the code leads to the shortest alternative.
            let number = match op {
                Op::Take(number) => Some(number),
                // {% if has.soft %}
                Op::TakeName(number, _) => Some(number),
                // {% endif %}
                _ => None,
            };
            match op {
                Op::Call(address) => thread = self.call(thread, Thread::at(address)),
                Op::Return => thread = self.frames[thread.frame as usize].caller,
                Op::Jump(address) | Op::Unless(_, address) => thread.address = address,
                // {% if has.precedence %}
                Op::Operand(address, min_power) => {
                    thread = self.call(thread, Thread { min_power, ..Thread::at(address) });
                }
                // {% endif %}
                _ => {}
            }
            let Some(kind) = number.map(|number| bytecode.kinds[usize::from(number)]) else {
                continue;
            };
            needed.push((kind, before));
            if bytecode.is_end(kind) {
                break;
            }
            thread.notes = Thread::default().notes;
            before = State { taken: before.taken, seen: before.seen, ..State::at(0) };
            before.thread = thread;
        }
        needed
    }
    // {% endif %}
}
