//! Makes the choices that a lookahead automaton cannot make, by parsing ahead with the bytecode.
//!
//! As in ALL(*) (Parr, Harwell and Fisher, 2014), a first search knows only the rule that the choice
//! is in. If the answer hangs on that rule's callers, a second machine catches up from the start of
//! the input, and so learns them. It never goes back, so all its catching up is one pass.
//!
//! A search goes on until one parse is left, and then knows every choice on the way. In `((((a))))`
//! the search at the first bracket also settles the inner ones, so nesting takes linear time.
//!
//! The first search learns nothing beyond the end of its rule. In `a<a,a<a,…`, each `a` may be a name
//! that ends the rule, or start a type that is refuted only at the end of the list. So once such
//! searches have read many tokens again, the second machine takes over, and settles them all at once.

use super::alloc::vec::Vec;
use super::bytecode::{Bytecode, NONE, Thread};
use super::history::{Choice, History};
use super::input::Input;
use super::machine::{Halt, Machine, State};
use super::{Op, TokenKind};

/// How many places at which the rule could end the first search keeps track of.
const MOST_ENDINGS: usize = 8;
/// How many tokens the first searches may read again, beyond one for each token of the input so far.
const SPARE_REREADS: usize = 256;

/// A choice that the rule functions have come to.
#[derive(Clone, Copy)]
pub struct Question {
    /// That of its `Fork`.
    pub address: u32,
    /// The index of the lookahead.
    pub index: usize,
    /// Whether it is about an operator after an operand, whose callers will ask the same.
    pub is_repeated: bool,
}

pub struct Predictor<'b> {
    nearby: Machine<'b>,
    /// Its state is at or before the parser's lookahead.
    pub whole: Machine<'b>,
    /// Those that the last search found, the latest first.
    choices: Vec<Choice>,
    /// Those that the rule functions have made at the lookahead.
    made: Vec<Choice>,
    /// The index after the last token that a first search has read, and how many were read again.
    furthest: usize,
    rereads: usize,
}

impl<'b> Predictor<'b> {
    /// `address` is that of the entry point.
    pub fn new(bytecode: &'b Bytecode<'b>, address: u32, budget: usize) -> Self {
        let [nearby, whole] = [(); 2].map(|()| {
            let mut machine = Machine::new(bytecode, address);
            machine.forks.allow(budget);
            machine.forks.history = Some(History::new());
            machine
        });
        Self { nearby, whole, choices: Vec::new(), made: Vec::new(), furthest: 0, rereads: 0 }
    }

    /// The answer, if the lookahead has this kind and needs no search, or an earlier search found it.
    pub fn recall(&mut self, question: Question, kind: TokenKind) -> Option<bool> {
        match self.whole.bytecode.program[question.address as usize] {
            Op::Fork(contested, ..) if !self.whole.bytecode.contains(contested, kind) => Some(true),
            _ => self.answer(question),
        }
    }

    fn answer(&mut self, question: Question) -> Option<bool> {
        let choice = self.take(question.address, question.index, question.is_repeated)?;
        self.made.retain(|made| made.index == choice.index);
        self.made.extend((!question.is_repeated).then_some(choice));
        Some(choice.went_on)
    }

    fn take(&mut self, address: u32, index: usize, keeps: bool) -> Option<Choice> {
        while self.choices.pop_if(|choice| (choice.index as usize) < index).is_some() {}
        let mut here =
            self.choices.iter().rev().take_while(|choice| choice.index as usize == index);
        let later = here.position(|choice| choice.address == address)?;
        let place = self.choices.len() - 1 - later;
        Some(if keeps { self.choices[place] } else { self.choices.remove(place) })
    }
    // {% if has.conditions %}

    /// Forgets the choices if the search took a guard to say something else.
    pub fn check(&mut self, guard: u32, index: usize, holds: bool) {
        while self.choices.pop_if(|choice| (choice.index as usize) < index).is_some() {}
        let mut here =
            self.choices.iter().rev().take_while(|choice| choice.index as usize == index);
        let Some(&Choice { address, .. }) =
            here.find(|it| self.whole.guard_at(it.address) == Some(guard))
        else {
            return;
        };
        #[allow(unused_mut)]
        let mut goes_on = holds;
        // {% if has.predicates %}
        if let Op::Predicate(_, _, wanted, _) = self.whole.bytecode.program[address as usize] {
            goes_on = holds == wanted;
        }
        // {% endif %}
        if self.take(address, index, false).is_some_and(|choice| choice.went_on != goes_on) {
            self.choices.clear();
        }
    }
    // {% endif %}

    /// Searches without knowing who called the rule. `None` if that matters, or may cost too much.
    pub fn search_nearby(
        &mut self,
        question: Question,
        input: &mut dyn Input,
    ) -> Result<Option<bool>, Halt> {
        let machine = &mut self.nearby;
        let follow = match machine.bytecode.program[question.address as usize] {
            Op::Fork(_, follow, _) if follow != NONE => follow,
            _ => return Ok(None),
        };
        if self.rereads > self.furthest.max(question.index) + SPARE_REREADS {
            return Ok(None);
        }
        machine.frames.clear();
        machine.forks.threads.clear();
        machine.forks.history = Some(History::new());
        let mut state = State { taken: question.index, ..State::at(question.address) };
        // A thread that ends the rule could go on in any way. These are the choices of each.
        let (mut endings, mut compared) = (Vec::new(), None);
        while endings.len() <= MOST_ENDINGS {
            self.rereads += usize::from(state.taken < self.furthest);
            self.furthest = self.furthest.max(state.taken + 1);
            let may_end =
                input.get(state.taken).is_some_and(|it| machine.bytecode.contains(follow, it.kind));
            let outcome = machine.shift(&mut state, input);
            let ended = best_returned(machine).filter(|_| may_end);
            endings.extend(ended.map(|thread| machine.choices(thread, 0, 0)));
            let live = match outcome {
                Ok(()) if !machine.is_settled(&state) || compared == Some(endings.len()) => {
                    continue;
                }
                Ok(()) => Some(machine.choices(state.thread, 0, 0)),
                Err(Halt::Stuck) if !endings.is_empty() => None,
                Err(halt) => return Err(halt),
            };
            compared = Some(endings.len());
            let agreed = endings
                .iter()
                .chain(&live)
                .map(Vec::as_slice)
                .reduce(common_end)
                .unwrap_or_default();
            if !agreed.is_empty() {
                self.choices = agreed.to_vec();
                return Ok(self.answer(question));
            } else if live.is_none() {
                break;
            }
        }
        Ok(None)
    }

    /// Searches with the parser's whole stack. `input` has all tokens since the last such search.
    pub fn search_whole(
        &mut self,
        question: Question,
        input: &mut dyn Input,
    ) -> Result<bool, Halt> {
        let machine = &mut self.whole;
        let mut state = machine.state;
        while state.taken < question.index {
            machine.shift(&mut state, input)?;
        }
        machine.state = state;
        let first_frame = machine.frames.len();
        while state.taken == question.index || !machine.is_settled(&state) {
            machine.shift(&mut state, input)?;
        }
        self.choices = machine.choices(state.thread, question.index, first_frame);
        for made in core::mem::take(&mut self.made) {
            self.take(made.address, question.index, made.index as usize != question.index);
            self.made.push(made);
        }
        self.answer(question).ok_or(Halt::Stuck)
    }
}

/// Of the threads that have just ended the rule, the one that wins the tie.
fn best_returned(machine: &mut Machine<'_>) -> Option<Thread> {
    let history = machine.forks.history.as_ref()?;
    let better = |best: Thread, other: Thread| {
        if history.wins(other.history, best.history, &mut machine.steps) { other } else { best }
    };
    machine.forks.returned.drain(..).reduce(better)
}

fn common_end<'c>(one: &'c [Choice], other: &'c [Choice]) -> &'c [Choice] {
    let pairs = one.iter().rev().zip(other.iter().rev());
    &one[one.len() - pairs.take_while(|(one, other)| one == other).count()..]
}
