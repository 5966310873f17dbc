//! Follows several threads at once, where a branch cannot be decided yet.
//!
//! All threads take each token together, as in GLR parsing. Two that come to the same state are
//! merged, and two that call the same rule at the same token share that call, so the work stays
//! polynomial. With `s = list "=" | list ";"`, the list is parsed once, in a frame with two callers.

use super::Op;
use super::alloc::{boxed::Box, vec::Vec};
use super::bytecode::{NONE, Step, Thread};
// {% if has.search %}
use super::history::History;
// {% endif %}
use super::input::{Input, Lexeme};
use super::machine::{Frame, Halt, Machine, State};
// {% if has.predicates %}
use super::predicate::Evaluator;
// {% endif %}
use super::threads::ThreadMap;

/// The work that a run may take unless `allow` says otherwise, and that trying out an edit may.
const USUAL_BUDGET: usize = 1_000_000;

// {% if has.conditions %}
/// What a guard with Rust code said at the token with an index.
#[derive(Clone, Copy)]
pub struct Answer {
    pub guard: u32,
    pub index: usize,
    /// How many tokens it had seen by then.
    pub seen: usize,
    pub holds: bool,
}

// {% endif %}
/// The threads of a state beside its first, as a range in `Forks::threads`.
#[derive(Clone, Copy, Default)]
pub struct Others(u32, u32);

#[derive(Clone, Copy)]
pub struct Callers {
    /// The frame with another caller of the same call.
    pub next: u32,
    /// Whether this call or one around it has several.
    are_shared: bool,
}

#[derive(Default)]
pub struct Forks {
    pub threads: Vec<Thread>,
    /// The work of keeping threads apart: done so far, allowed for a run, and where that ends.
    pub work: usize,
    budget: Option<usize>,
    deadline: usize,
    /// Kept for its memory.
    round: Option<Box<Round>>,
    // {% if has.conditions %}
    /// In the order in which the rule functions gave them.
    pub answers: Vec<Answer>,
    /// Whether a lone thread halts at a guard without an answer, or goes both ways.
    pub waits: bool,
    /// The index after the last token at which it went both ways.
    pub guessed: usize,
    // {% endif %}
    // {% if has.predicates %}
    evaluator: Evaluator,
    // {% endif %}
    // {% if has.search %}
    /// If there is one, a merge keeps the thread that wins the tie.
    pub history: Option<History>,
    /// The threads that have returned from the outermost frame, at the last token.
    pub returned: Vec<Thread>,
    /// The steps spent on finding the threads that others subsume.
    pub pruning_work: usize,
    // {% endif %}
    // {% if false %}
    /// The last one that failed, whose moves a trace shows.
    pub failed: Option<Thread>,
    // {% endif %}
}

/// What the threads have done at the token at hand. Each key is a thread without its history.
#[derive(Default)]
struct Round {
    pending: Vec<Thread>,
    is_forked: bool,
    /// The first one made at this token.
    first_frame: usize,
    visited: ThreadMap,
    /// Each callee, and the same with its frame.
    calls: ThreadMap,
    /// Those that have returned from such a call, and so matched nothing.
    returned: Vec<Thread>,
    took: Vec<Thread>,
}

impl Callers {
    pub fn only(are_shared: bool) -> Self {
        Self { next: NONE, are_shared }
    }
}

impl Forks {
    // {% if has.auto %}
    pub fn allow(&mut self, steps: usize) {
        self.budget = Some(steps);
        self.start();
    }

    // {% endif %}
    pub fn start(&mut self) {
        self.deadline = self.work.saturating_add(self.budget.unwrap_or(USUAL_BUDGET));
    }

    /// Gets ready for tokens that are not those of the last run. Gives what `end_trial` needs.
    pub fn start_trial(&mut self) -> (Option<usize>, bool) {
        #[allow(unused_mut)]
        let mut outer = (self.budget.take(), false);
        // {% if has.conditions %}
        outer.1 = core::mem::take(&mut self.waits);
        // {% endif %}
        // {% if has.predicates %}
        self.evaluator = Evaluator::default();
        // {% endif %}
        self.start();
        outer
    }

    pub fn end_trial(&mut self, outer: (Option<usize>, bool)) {
        self.budget = outer.0;
        // {% if has.conditions %}
        self.waits = outer.1;
        // {% endif %}
        // {% if has.predicates %}
        self.evaluator = Evaluator::default();
        // {% endif %}
    }

    // {% if has.pairs || has.tree %}
    pub fn others(&self, state: &State) -> &[Thread] {
        self.threads.get(state.others.0 as usize..state.others.1 as usize).unwrap_or_default()
    }

    // {% endif %}
    /// Whether the machine can do without all this, for now.
    pub fn suffice_one_thread(&self, state: &State) -> bool {
        // {% if has.search %}
        if self.history.is_some() {
            return false;
        }
        // {% endif %}
        state.others.0 == state.others.1
    }
}

impl Machine<'_> {
    pub fn has_several_callers(&self, thread: Thread) -> bool {
        self.frames.get(thread.frame as usize).is_none_or(|frame| frame.callers.next != NONE)
    }

    // {% if has.tree %}
    /// Those that share the call of a frame with its own caller.
    pub fn other_callers(&self, frame: u32) -> Vec<Thread> {
        let next = |frame: &&Frame| self.frames.get(frame.callers.next as usize);
        let frames = core::iter::successors(self.frames.get(frame as usize), next);
        frames.skip(1).map(|it| it.caller).collect()
    }

    // {% endif %}
    pub fn is_shared(&self, thread: Thread) -> bool {
        self.frames.get(thread.frame as usize).is_some_and(|frame| frame.callers.are_shared)
    }

    /// Whether there is just one way of having parsed the tokens so far.
    #[allow(dead_code)]
    pub fn is_settled(&self, state: &State) -> bool {
        state.others.0 == state.others.1 && !self.is_shared(state.thread)
    }
    // {% if has.conditions %}

    pub fn must_wait(&self, state: &State) -> bool {
        self.forks.waits && self.guard_at(state.thread.address).is_some() && self.is_settled(state)
    }

    /// The number of the guard that the instruction asks.
    pub fn guard_at(&self, address: u32) -> Option<u32> {
        match self.bytecode.program[address as usize] {
            Op::Guard(guard, _) => Some(guard),
            // {% if has.predicates %}
            Op::Predicate(guard, ..) => Some(guard),
            // {% endif %}
            _ => None,
        }
    }

    /// The next answer of this guard at the lookahead, unless it rests on tokens that have changed.
    fn answer(
        &self,
        guard: u32,
        thread: &mut Thread,
        state: &mut State,
        input: &dyn Input,
    ) -> Option<bool> {
        let answers = &self.forks.answers;
        let first = answers.partition_point(|answer| answer.index < state.taken);
        let rest = answers.iter().enumerate().skip(first.max(thread.notes.answered as usize));
        let mut here = rest.take_while(|(_, answer)| answer.index == state.taken);
        let (place, answer) = here.find(|(_, answer)| answer.guard == guard)?;
        thread.notes.answered = place as u32 + 1;
        state.seen = state.seen.max(answer.seen);
        (answer.seen <= input.unedited()).then_some(answer.holds)
    }
    // {% endif %}

    /// Whether the branch at `address` lets the thread go on; `None` if that is not known.
    #[allow(unused_variables, clippy::match_single_binding)]
    pub fn test(
        &mut self,
        address: u32,
        thread: &mut Thread,
        state: &mut State,
        input: &mut dyn Input,
    ) -> Option<bool> {
        match self.bytecode.program[address as usize] {
            // {% if has.lookahead %}
            Op::UnlessAhead(ahead, set, _) => {
                let index = state.taken + usize::from(ahead);
                state.seen = state.seen.max(index + 1);
                // {% if has.mistakes %}
                note_guess(thread, state.taken, index, input);
                // {% endif %}
                Some(self.bytecode.contains(set, input.get(index)?.kind))
            }
            // {% endif %}
            // {% if has.conditions %}
            Op::Guard(guard, _) => self.answer(guard, thread, state, input),
            // {% endif %}
            // {% if has.predicates %}
            Op::Predicate(guard, body, wanted, _) => {
                // {% if has.conditions %}
                if let Some(matches) = self.answer(guard, thread, state, input) {
                    return Some(matches == wanted);
                }
                // {% endif %}
                let Forks { evaluator, work, deadline, .. } = &mut self.forks;
                evaluator.budget = deadline.saturating_sub(*work);
                let matches =
                    evaluator.matches(self.bytecode, body, state.taken, input, &mut |_, _, _| None);
                *work = deadline.saturating_sub(evaluator.budget);
                self.steps += core::mem::take(&mut evaluator.steps);
                state.seen = state.seen.max(evaluator.seen);
                // {% if has.mistakes %}
                note_guess(thread, state.taken, evaluator.seen.saturating_sub(1), input);
                // {% endif %}
                Some(matches? == wanted)
            }
            // {% endif %}
            // {% if has.auto %}
            Op::Fork(..) => None,
            // {% endif %}
            _ => None,
        }
    }

    /// `shift`, for any number of threads.
    pub fn shift_all(
        &mut self,
        state: &mut State,
        token: Lexeme,
        input: &mut dyn Input,
    ) -> Result<(), Halt> {
        let mut round = self.forks.round.take().unwrap_or_default();
        let outcome = self.play(&mut round, state, token, input);
        self.forks.round = Some(round);
        outcome
    }

    fn play(
        &mut self,
        round: &mut Round,
        state: &mut State,
        token: Lexeme,
        input: &mut dyn Input,
    ) -> Result<(), Halt> {
        let others = &self.forks.threads[state.others.0 as usize..state.others.1 as usize];
        let first_frame = self.frames.len();
        (round.is_forked, round.first_frame) = (!others.is_empty(), first_frame);
        for list in [&mut round.pending, &mut round.returned, &mut round.took] {
            list.clear();
        }
        round.visited.clear();
        round.calls.clear();
        round.pending.extend(others.iter().rev());
        round.pending.push(state.thread);
        // {% if has.mistakes %}
        // A guess goes on with a known mistake only if the tokens so far can be nothing else.
        if token.is_guess && round.pending.iter().any(|thread| thread.mistakes == 0) {
            round.pending.retain(|thread| thread.mistakes == 0);
        }
        // {% endif %}
        while let Some(thread) = round.pending.pop() {
            self.follow(thread, round, token, state, input);
            if self.forks.work >= self.forks.deadline {
                return Err(Halt::Exhausted);
            }
        }
        for thread in &mut round.took {
            *thread = round.visited.get(taker(*thread)).unwrap_or(*thread);
        }
        // {% if has.search %}
        self.prune_callers(first_frame);
        self.prune(&mut round.took);
        // {% endif %}
        for index in first_frame..self.frames.len() {
            self.frames[index].callers.are_shared = self.is_newly_shared(index);
        }
        let mut took = round.took.iter().copied();
        state.thread = took.next().ok_or(Halt::Stuck)?;
        let start = self.forks.threads.len() as u32;
        self.forks.threads.extend(took);
        state.others = Others(start, self.forks.threads.len() as u32);
        state.taken += 1;
        Ok(())
    }

    /// Works out `are_shared` for a frame, if that is known for all before it.
    fn is_newly_shared(&self, index: usize) -> bool {
        let mut frame = &self.frames[index];
        while frame.callers.next == NONE {
            match self.frames.get(frame.caller.frame as usize) {
                Some(outer) if frame.caller.frame as usize > index => frame = outer,
                _ => return self.is_shared(frame.caller),
            }
        }
        true
    }

    /// Runs one thread until it takes the token, fails or meets another.
    fn follow(
        &mut self,
        mut thread: Thread,
        round: &mut Round,
        token: Lexeme,
        state: &mut State,
        input: &mut dyn Input,
    ) {
        loop {
            let before = thread;
            self.steps += 1;
            let step = self.bytecode.step(&mut thread, token);
            // {% if has.search %}
            if let Some(history) = &mut self.forks.history {
                history.observe(self.bytecode, before.address, &mut thread, token, state.taken);
            }
            // {% endif %}
            let (key, arrival) = match step {
                Step::Next => continue,
                // {% if false %}
                Step::Fail if self.forks.history.is_some() => {
                    return self.forks.failed = Some(thread);
                }
                // {% endif %}
                Step::Fail => return,
                Step::Take => (taker(thread), thread),
                _ => (anonymous(before), before),
            };
            let Some(is_first) = self.arrive(round, key, arrival) else { return };
            match step {
                Step::Call(callee) => match round.calls.get(callee) {
                    Some(first) => return self.join(first.frame, thread, is_first, round),
                    None => {
                        thread = self.call(thread, callee);
                        if round.is_forked {
                            round.calls.add(callee, thread);
                        }
                    }
                },
                Step::Return => return self.return_to_all(thread, round),
                Step::Branch(address) => match self.test(before.address, &mut thread, state, input)
                {
                    Some(holds) => _ = thread.unless(holds, address),
                    None => {
                        #[allow(unused_mut)]
                        let mut other = Thread { address, ..thread };
                        // {% if has.search %}
                        if let Some(history) = &mut self.forks.history {
                            history.branch(before.address, state.taken, [&mut thread, &mut other]);
                        }
                        // {% endif %}
                        // {% if has.conditions %}
                        if self.forks.waits && self.guard_at(before.address).is_some() {
                            self.forks.guessed = state.taken + 1;
                        }
                        // {% endif %}
                        round.pending.push(other);
                        round.is_forked = true;
                    }
                },
                _ => return round.took.extend(is_first.then_some(thread)),
            }
        }
    }

    /// `None` if a thread that is as good has been here. Else whether none has been here at all.
    fn arrive(&mut self, round: &mut Round, key: Thread, thread: Thread) -> Option<bool> {
        if !round.is_forked {
            return Some(true);
        }
        self.forks.work += 1;
        #[allow(unused_variables)]
        let Some(known) = round.visited.add(key, thread) else {
            return Some(true);
        };
        // {% if has.search %}
        // The better thread goes the same way again, and replaces the other wherever that came.
        if self.forks.history.as_ref()?.wins(thread.history, known.history, &mut self.forks.work) {
            *known = thread;
            return Some(false);
        }
        // {% endif %}
        None
    }

    /// Makes `caller` share a call that another thread has made at this token.
    fn join(&mut self, frame: u32, caller: Thread, is_first: bool, round: &mut Round) {
        let mut own = if is_first { NONE } else { frame };
        while self
            .frames
            .get(own as usize)
            .is_some_and(|it| anonymous(it.caller) != anonymous(caller))
        {
            own = self.frames[own as usize].callers.next;
            self.forks.work += 1;
        }
        if let Some(known) = self.frames.get_mut(own as usize) {
            known.caller = caller;
        } else {
            self.frames.push(Frame { caller, ..self.frames[frame as usize] });
            self.frames[frame as usize].callers.next = self.frames.len() as u32 - 1;
        }
        for &callee in round.returned.iter().filter(|callee| callee.frame == frame) {
            round.pending.push(self.resume(caller, callee));
        }
    }

    fn return_to_all(&mut self, callee: Thread, round: &mut Round) {
        // {% if has.search %}
        self.forks.returned.extend((callee.frame == NONE).then_some(callee));
        // {% endif %}
        let is_new_call = callee.frame as usize >= round.first_frame;
        round.returned.extend(is_new_call.then_some(callee));
        let mut frame = callee.frame;
        while let Some(&Frame { caller, callers, .. }) = self.frames.get(frame as usize) {
            round.is_forked |= callers.next != NONE;
            round.pending.push(self.resume(caller, callee));
            frame = callers.next;
        }
    }

    pub fn resume(&mut self, caller: Thread, callee: Thread) -> Thread {
        // {% if has.search %}
        if let Some(history) = &mut self.forks.history {
            let history = history.after_call(caller.history, callee.history);
            return Thread { history, ..caller.after(callee) };
        }
        // {% endif %}
        caller.after(callee)
    }
}

// {% if has.mistakes && (has.lookahead || has.predicates) %}
/// Notes it if the token at `index`, which a choice at `lookahead` has looked at, is a guess.
fn note_guess(thread: &mut Thread, lookahead: usize, index: usize, input: &mut dyn Input) {
    if input.get(index).is_some_and(|token| token.is_guess) {
        let ahead = index.saturating_sub(lookahead) as u32;
        thread.notes.guess_ahead = thread.notes.guess_ahead.max(ahead);
    }
}

// {% endif %}
/// The thread without its history.
fn anonymous(thread: Thread) -> Thread {
    Thread {
        address: thread.address,
        // {% if has.search %}
        history: 0,
        // {% endif %}
        ..thread
    }
}

/// The key of a thread that has taken the token. No thread that has not has such an address.
fn taker(thread: Thread) -> Thread {
    Thread { address: !thread.address, ..anonymous(thread) }
}
