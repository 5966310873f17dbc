//! Tries syntactic guards. Every outcome is remembered, so no rule or loop runs twice at a token.

use super::Op;
use super::alloc::{collections::BTreeMap, vec::Vec};
use super::table::{Move, Place, State, Table, Tokens};

/// Says whether the Rust guard with a number holds at the token with an index.
pub type Conditions<'c> = dyn FnMut(u32, usize) -> Option<bool> + 'c;

#[derive(Default)]
pub struct Prober {
    /// For a place and a token's index, where the subroutine ends from there, if it matches.
    ends: BTreeMap<(Place, usize), Option<usize>>,
    /// How many tokens have been looked at.
    pub seen: usize,
    pub steps: usize,
}

impl Prober {
    /// Whether the program at `address` matches from the token at `index`; `None` if that hangs on
    /// something unknown.
    pub fn matches(
        &mut self,
        table: &Table,
        address: u32,
        index: usize,
        tokens: &Tokens,
        #[allow(unused_variables)] conditions: &mut Conditions,
    ) -> Option<bool> {
        if index >= self.seen {
            self.ends.clear();
        }
        let mut state = entering(address, index);
        // The places passed whose subroutine has not ended, and how many there were at each call.
        let (mut passed, mut callers) = (Vec::new(), Vec::new());
        let mut is_landmark = true;
        loop {
            let known = is_landmark.then(|| self.ends.get(&(state.place, state.taken))).flatten();
            let mut end = if let Some(&end) = known {
                end
            } else {
                passed.extend(is_landmark.then_some((state.place, state.taken)));
                let op = table.program[state.place.address as usize];
                let callee = callee(op, state.taken);
                state.place.address += 1;
                self.steps += 1;
                is_landmark = callee.is_some() || matches!(op, Op::Jump(_));
                let outcome = match (op, callee) {
                    (_, Some(callee)) => {
                        callers.push((op, core::mem::replace(&mut state, callee), passed.len()));
                        continue;
                    }
                    // {% if has.conditions %}
                    (Op::Guard(guard, otherwise), _) => {
                        state.unless(conditions(guard, state.taken), otherwise)
                    }
                    // {% endif %}
                    _ => table.apply(op, &mut state, tokens),
                };
                self.seen = self.seen.max(state.seen);
                match outcome {
                    Move::Went | Move::Took => continue,
                    Move::Stuck if state.seen <= tokens.count() => {
                        matches!(op, Op::Return).then_some(state.taken)
                    }
                    Move::Stuck | Move::Unsure(_) => return None,
                }
            };
            is_landmark = false;
            // A failure goes up through the callers as far as the nearest guard.
            loop {
                let Some((op, caller, count)) = callers.pop() else {
                    self.ends.extend(passed.into_iter().map(|place| (place, end)));
                    return Some(end.is_some());
                };
                self.ends.extend(passed.drain(count..).map(|place| (place, end)));
                state = caller;
                if let Op::Probe(_, _, wanted, otherwise) = op {
                    state.unless(Some(end.is_some() == wanted), otherwise);
                    end = Some(state.taken);
                }
                if let Some(end) = end {
                    state.taken = end;
                    break;
                }
            }
        }
    }
}

fn callee(op: Op, index: usize) -> Option<State> {
    match op {
        Op::Call(address) | Op::Probe(_, address, ..) => Some(entering(address, index)),
        // {% if has.precedence %}
        Op::Operand(address, min_power) => {
            let mut state = entering(address, index);
            state.place.min_power = min_power;
            Some(state)
        }
        // {% endif %}
        _ => None,
    }
}

fn entering(address: u32, taken: usize) -> State {
    State { place: Place { address, ..Place::default() }, taken, ..State::default() }
}
