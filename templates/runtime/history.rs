//! What each thread has chosen on its way. That settles ties, and tells what the winner chose.
//!
//! A thread's history is a list of events that ends with the latest, and shares its start with the
//! thread that it forked from. It begins anew in each call. On return, the callee's list becomes one
//! event of the caller's, so a call that several threads share is recorded once.

use super::Op;
use super::alloc::{vec, vec::Vec};
use super::bytecode::{Bytecode, Thread};
use super::input::Lexeme;
use super::machine::Machine;

/// What a thread did at an instruction.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Choice {
    pub address: u32,
    /// The index of the lookahead.
    pub index: u32,
    /// False if it jumped.
    pub went_on: bool,
}

#[derive(Clone, Copy, Default)]
struct Event {
    previous: u32,
    /// An event further back. As in a skew-binary list, it lies 1, 3, 7, 15 or so events before.
    jump: u32,
    /// How many events the history that ends here has.
    length: u32,
    /// The history of a call that has returned; if 0, the event is `choice`.
    callee: u32,
    choice: Choice,
    /// How many soft keywords were read as names in this event and those before it.
    names: u32,
}

/// The first event stands for the empty history.
pub struct History(Vec<Event>);

impl History {
    pub fn new() -> Self {
        Self(vec![Event::default()])
    }

    pub fn size(&self) -> usize {
        self.0.len()
    }

    /// Forgets the events that were added since it had this size.
    pub fn truncate(&mut self, size: usize) {
        self.0.truncate(size);
    }

    fn add(&mut self, event: Event) -> u32 {
        let previous = self.0[event.previous as usize];
        let far = self.0[previous.jump as usize];
        let joins = previous.length - far.length == far.length - self.0[far.jump as usize].length;
        let jump = if joins { far.jump } else { event.previous };
        let (length, names) = (previous.length + 1, previous.names + event.names);
        self.0.push(Event { jump, length, names, ..event });
        self.0.len() as u32 - 1
    }

    /// Notes the instruction that the thread has just passed, if it matters.
    #[allow(unused_variables, clippy::match_single_binding, unreachable_code)]
    pub fn observe(
        &mut self,
        bytecode: &Bytecode<'_>,
        address: u32,
        thread: &mut Thread,
        token: Lexeme,
        index: usize,
    ) {
        let op: Op = bytecode.program[address as usize];
        let names = match op {
            // {% if has.soft %}
            Op::TakeName(number, _) if token.kind as usize != usize::from(number) => 1,
            // {% endif %}
            // {% if false %}
            Op::Enter(_) => 0,
            // {% endif %}
            _ => return,
        };
        let choice = Choice { address, index: index as u32, went_on: true };
        thread.history =
            self.add(Event { previous: thread.history, choice, names, ..Event::default() });
    }

    /// Notes a branch that goes both ways. The first thread goes on, and the second jumps.
    pub fn branch(&mut self, address: u32, index: usize, threads: [&mut Thread; 2]) {
        for (thread, went_on) in threads.into_iter().zip([true, false]) {
            let choice = Choice { address, index: index as u32, went_on };
            thread.history =
                self.add(Event { previous: thread.history, choice, ..Event::default() });
        }
    }

    pub fn after_call(&mut self, previous: u32, callee: u32) -> u32 {
        let names = self.0[callee as usize].names;
        if callee == 0 {
            previous
        } else {
            self.add(Event { previous, callee, names, ..Event::default() })
        }
    }

    /// Whether one history beats another of the same call: it reads fewer soft keywords as names,
    /// or else it went on at the branch where they part. Adds the steps that this takes to `work`.
    pub fn wins(&self, mut one: u32, mut other: u32, work: &mut usize) -> bool {
        let (own_names, other_names) = (self.0[one as usize].names, self.0[other as usize].names);
        if own_names != other_names {
            return own_names < other_names;
        }
        while let Some((own, others)) = self.parting(one, other, work) {
            if own.callee == 0 || others.callee == 0 {
                return own.choice.went_on && !others.choice.went_on;
            }
            (one, other) = (own.callee, others.callee);
        }
        false
    }

    /// The first event of each history after their common start, in a logarithmic number of steps.
    fn parting(&self, one: u32, other: u32, work: &mut usize) -> Option<(Event, Event)> {
        let event = |index: u32| self.0[index as usize];
        let length = event(one).length.min(event(other).length);
        let [one, other] = [one, other].map(|mut index| {
            while event(index).length > length {
                let Event { previous, jump, .. } = event(index);
                index = if event(jump).length < length { previous } else { jump };
                *work += 1;
            }
            index
        });
        let (mut own, mut others) = (event(one), event(other));
        while own.previous != others.previous {
            (own, others) = if own.jump == others.jump {
                (event(own.previous), event(others.previous))
            } else {
                (event(own.jump), event(others.jump))
            };
            *work += 1;
        }
        (one != other).then_some((own, others))
    }
}

impl Machine<'_> {
    /// The choices of a thread from the token at `index` on, the latest first. `first_frame` is the
    /// first frame that was made at that token or later.
    pub fn choices(&self, mut thread: Thread, index: usize, first_frame: usize) -> Vec<Choice> {
        let (Some(History(events)), mut choices) = (&self.forks.history, Vec::new()) else {
            return Vec::new();
        };
        loop {
            let mut lists = vec![thread.history];
            while let Some(list) = lists.pop() {
                match events[list as usize] {
                    _ if list == 0 => {}
                    Event { previous, callee: callee @ 1.., .. } => {
                        lists.extend([previous, callee]);
                    }
                    Event { choice, .. } if (choice.index as usize) < index => return choices,
                    Event { previous, choice, .. } => {
                        choices.push(choice);
                        lists.push(previous);
                    }
                }
            }
            match self.frames.get(thread.frame as usize) {
                Some(frame) if thread.frame as usize >= first_frame => thread = frame.caller,
                _ => return choices,
            }
        }
    }
}
