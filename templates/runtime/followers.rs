//! Finds in one walk of the bytecode which kinds of token are worth trying next.
//!
//! Each test on the way lets some kinds into an alternative. The walk notes those, and goes on as if
//! the test had failed. So it may find too many, but never too few.

use super::alloc::{vec, vec::Vec};
use super::bytecode::Thread;
use super::machine::{Machine, State};
use super::{Op, TokenKind};

/// After so many instructions, every kind is said to be possible.
const MOST_STEPS: usize = 4_000;

impl Machine<'_> {
    /// Those of the `kinds` that the machine may be able to take in this state.
    #[allow(clippy::match_wildcard_for_single_variants)]
    pub fn followers(&self, state: &State, kinds: &[TokenKind]) -> Vec<TokenKind> {
        let bytecode = self.bytecode;
        let (mut found, mut pending) = (vec![false; bytecode.kinds.len()], vec![state.thread]);
        // {% if has.forks %}
        pending.extend(self.forks.others(state));
        // {% endif %}
        let (mut steps, mut returns) = (0, Vec::new());
        while let Some(Thread { mut address, frame, .. }) = pending.pop() {
            returns.clear();
            loop {
                let op = bytecode.program[address as usize];
                (address, steps) = (address + 1, steps + 1);
                match op {
                    _ if steps > MOST_STEPS => return kinds.to_vec(),
                    Op::Take(number) => {
                        found[usize::from(number)] = true;
                        break;
                    }
                    // {% if has.soft %}
                    Op::TakeName(number, _) => {
                        found[usize::from(number)] = true;
                        break;
                    }
                    // {% endif %}
                    Op::Unless(set, target) => {
                        for &(first, last) in bytecode.sets[set as usize] {
                            let kinds = found.iter_mut().take(usize::from(last) + 1);
                            kinds.skip(usize::from(first)).for_each(|it| *it = true);
                        }
                        address = target;
                    }
                    Op::Jump(target) => address = target,
                    Op::Call(callee) => returns.push(core::mem::replace(&mut address, callee)),
                    // {% if has.precedence %}
                    Op::Operand(callee, _) => {
                        returns.push(core::mem::replace(&mut address, callee));
                    }
                    // {% endif %}
                    Op::Return => {
                        let Some(caller) = returns.pop() else {
                            pending.extend(self.frames.get(frame as usize).map(|it| it.caller));
                            // {% if has.forks %}
                            pending.extend(self.other_callers(frame));
                            // {% endif %}
                            break;
                        };
                        address = caller;
                    }
                    Op::Fail => break,
                    #[allow(unreachable_patterns)]
                    _ => {}
                }
            }
        }
        kinds.iter().copied().filter(|&kind| found[kind as usize]).collect()
    }
}
