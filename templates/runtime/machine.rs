//! Runs the table's program, with a stack of its own.

use super::alloc::{collections::BTreeSet, vec, vec::Vec};
// {% if has.probes %}
use super::probe::Prober;
// {% endif %}
use super::table::{Lexeme, Move, Place, State, Table, Tokens};
use super::{Op, TokenKind};

/// The steps that a search may take without getting any further.
const PATIENCE: usize = 50_000;

// {% if has.answers %}
/// What a guard with Rust code said, at the token that starts at `offset`.
#[allow(dead_code)]
pub struct Answer {
    pub guard: u32,
    pub offset: u32,
    pub holds: bool,
}

// {% endif %}
pub struct Machine<'t> {
    pub table: &'t Table<'t>,
    pub state: State,
    /// The state after each token.
    pub trail: Vec<State>,
    /// None is ever popped, so every state in the trail keeps its stack.
    pub callers: Vec<Place>,
    pub steps: usize,
    // {% if has.answers %}
    pub answers: Vec<Answer>,
    // {% endif %}
    // {% if has.probes %}
    pub prober: Prober,
    // {% endif %}
}

impl<'t> Machine<'t> {
    pub fn new(table: &'t Table<'t>, address: u32) -> Self {
        let mut state = State::default();
        state.place.address = address;
        Self {
            table,
            state,
            trail: vec![state],
            callers: Vec::new(),
            steps: 0,
            // {% if has.answers %}
            answers: Vec::new(),
            // {% endif %}
            // {% if has.probes %}
            prober: Prober::default(),
            // {% endif %}
        }
    }

    /// Runs to the end of the tokens, or up to a step that cannot be taken, and gives the last move.
    pub fn run(&mut self, tokens: &[Lexeme]) -> Move {
        let view = Tokens::new(tokens);
        while self.state.taken < tokens.len() {
            let mut state = self.state;
            match self.step(&mut state, &view) {
                Move::Went => {}
                Move::Took => self.trail.push(state),
                halt => {
                    self.state.seen = state.seen;
                    return halt;
                }
            }
            self.state = state;
        }
        Move::Took
    }

    /// After a run that halted, the index of the first token that cannot continue a sentence.
    pub fn culprit(&mut self, tokens: &[Lexeme]) -> usize {
        // A choice that looked ahead may have gone wrong some tokens before that one.
        let mut high = self.state.seen.min(tokens.len()).saturating_sub(1);
        let mut low = self.state.taken.min(high);
        while low < high {
            let middle = low.midpoint(high);
            if self.can_start(&tokens[..=middle], &[]) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        low
    }

    /// Whether a sentence can start with these tokens.
    pub fn can_start(&mut self, before: &[Lexeme], instead: &[TokenKind]) -> bool {
        let tokens = Tokens { before, instead, after: &[] };
        self.reach(self.trail[self.unaffected(before.len())], &tokens) == tokens.count()
    }

    /// The last index of the trail whose state owes nothing to the token at `index` or beyond.
    pub fn unaffected(&self, index: usize) -> usize {
        self.trail.partition_point(|state| state.seen <= index) - 1
    }

    /// How many of the tokens can be taken, going on from `state`.
    pub fn reach(&mut self, state: State, tokens: &Tokens) -> usize {
        let callers = self.callers.len();
        let taken = self.furthest(state, tokens).taken;
        self.callers.truncate(callers);
        taken
    }

    /// Where a step is unsure, tries both ways.
    pub fn furthest(&mut self, mut state: State, tokens: &Tokens) -> State {
        // {% if has.probes %}
        self.prober = Prober::default();
        // {% endif %}
        let (mut best, mut deadline) = (state, self.steps + PATIENCE);
        let (mut forks, mut forked) = (Vec::new(), BTreeSet::new());
        while best.taken < tokens.count() {
            match self.step(&mut state, tokens) {
                Move::Took if state.taken > best.taken => {
                    (best, deadline) = (state, self.steps + PATIENCE);
                }
                Move::Went | Move::Took => {}
                Move::Unsure(address) if forked.insert((state.place, state.taken)) => {
                    forks.push(State { place: Place { address, ..state.place }, ..state });
                }
                Move::Unsure(_) | Move::Stuck => match forks.pop() {
                    Some(other) if self.steps < deadline => state = other,
                    _ => break,
                },
            }
        }
        best
    }

    pub fn step(&mut self, state: &mut State, tokens: &Tokens) -> Move {
        let op = self.table.program[state.place.address as usize];
        state.place.address += 1;
        self.steps += 1;
        match op {
            Op::Call(address) => self.call(state, address),
            Op::Return => state.place = self.callers[state.place.caller as usize],
            // {% if has.precedence %}
            Op::Operand(address, min_power) => {
                self.call(state, address);
                state.place.min_power = min_power;
            }
            // {% endif %}
            // {% if has.conditions %}
            Op::Guard(guard, otherwise) => {
                let holds = self.answer(guard, state, tokens);
                return state.unless(holds, otherwise);
            }
            // {% endif %}
            // {% if has.probes %}
            Op::Probe(guard, address, wanted, otherwise) => {
                let matches = self.answer(guard, state, tokens).or_else(|| {
                    self.prober.matches(self.table, address, state.taken, tokens, &mut |_, _| None)
                });
                self.steps += core::mem::take(&mut self.prober.steps);
                state.seen = state.seen.max(self.prober.seen);
                return state.unless(matches.map(|matches| matches == wanted), otherwise);
            }
            // {% endif %}
            _ => return self.table.apply(op, state, tokens),
        }
        Move::Went
    }

    fn call(&mut self, state: &mut State, address: u32) {
        let mut callee = Place::default();
        (callee.address, callee.caller) = (address, self.callers.len() as u32);
        self.callers.push(core::mem::replace(&mut state.place, callee));
    }
    // {% if has.answers %}

    fn answer(&self, guard: u32, state: &mut State, tokens: &Tokens) -> Option<bool> {
        let (answer, token) = (self.answers.get(state.answered)?, tokens.before.get(state.taken)?);
        let fits = answer.guard == guard && answer.offset == token.span.start;
        state.answered += usize::from(fits);
        fits.then_some(answer.holds)
    }
    // {% endif %}
}
