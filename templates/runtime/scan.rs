//! Runs the lookahead automata.

use core::any::TypeId;

use super::alloc::{collections::BTreeMap, vec::Vec};
use super::input::{Input, Lexeme};

/// How many tokens a scan reads between two looks at what earlier scans have found.
const STRIDE: usize = 32;

/// What an automaton does with a token.
#[allow(dead_code)]
#[derive(Clone, Copy)]
pub enum Scan {
    Yes,
    No,
    /// Only a search with the bytecode can tell.
    Unknown,
    /// Reads the next token in this state.
    Next(u16),
    // {% if has.skips %}
    /// Reads the token after this one's closing bracket in this state.
    Skip(u16),
    // {% endif %}
    /// Reads the parser's lookahead again in this state.
    Restart(u16),
}

// {% if has.skips %}
#[allow(dead_code)]
#[derive(Clone, Copy, PartialEq)]
pub enum Bracket {
    None,
    Opener,
    Closer,
    Less,
    Greater,
}

// {% endif %}
#[derive(Default)]
pub struct Scanner {
    /// How long scans have ended, by the index of a token, the automaton and its state there. A scan
    /// that comes into the tracks of an earlier one stops, so all of them take linear time.
    outcomes: BTreeMap<(usize, TypeId, u16), Scan>,
    // {% if has.skips %}
    /// For each token from the one at `first` on, how far off its closing bracket is, or 0.
    closers: Vec<u32>,
    first: usize,
    /// The indices of those whose closer is being sought, each with whether it is `<`.
    open: Vec<(usize, bool)>,
    // {% endif %}
}

impl Scanner {
    /// What the automaton says from `token`, the one at `start`; `None` if it does not know.
    ///
    /// The first token often tells. Its test stands apart from the loop, so that it is inlined.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn scan<A: Fn(u16, Lexeme) -> Scan + 'static>(
        &mut self,
        automaton: A,
        (start, token): (usize, Lexeme),
        input: &mut impl Input,
    ) -> Option<bool> {
        match automaton(0, token) {
            Scan::Yes => Some(true),
            Scan::No => Some(false),
            step => self.scan_on(automaton, start, step, input),
        }
    }

    #[inline]
    fn scan_on<A: Fn(u16, Lexeme) -> Scan + 'static>(
        &mut self,
        automaton: A,
        start: usize,
        mut step: Scan,
        input: &mut impl Input,
    ) -> Option<bool> {
        let (mut index, mut steps) = (start, 0);
        loop {
            let state;
            (state, index) = match step {
                Scan::Yes => return Some(true),
                Scan::No => return Some(false),
                Scan::Unknown => return None,
                Scan::Next(state) => (state, index + 1),
                // {% if has.skips %}
                Scan::Skip(state) => (state, self.closer(start, index, input) + 1),
                // {% endif %}
                Scan::Restart(state) => (state, start),
            };
            steps += 1;
            if steps == STRIDE {
                return self.scan_far((TypeId::of::<A>(), &automaton), start, (state, index), input);
            }
            // No sentence makes an automaton read past the end of input.
            let Some(token) = input.get(index) else { return Some(false) };
            step = automaton(state, token);
        }
    }

    #[cold]
    fn scan_far(
        &mut self,
        (id, automaton): (TypeId, &dyn Fn(u16, Lexeme) -> Scan),
        start: usize,
        (mut state, mut index): (u16, usize),
        input: &mut dyn Input,
    ) -> Option<bool> {
        while self.outcomes.first_key_value().is_some_and(|(key, _)| key.0 < start) {
            self.outcomes.pop_first();
        }
        let (mut passed, mut previous) = (Vec::new(), index);
        loop {
            let key = (index / STRIDE != previous / STRIDE).then_some((index, id, state));
            let known = key.and_then(|key| self.outcomes.get(&key).copied());
            passed.extend(key);
            previous = index;
            match known
                .unwrap_or_else(|| input.get(index).map_or(Scan::No, |it| automaton(state, it)))
            {
                Scan::Next(next) => (state, index) = (next, index + 1),
                // {% if has.skips %}
                Scan::Skip(next) => (state, index) = (next, self.closer(start, index, input) + 1),
                // {% endif %}
                outcome => {
                    self.outcomes.extend(passed.drain(..).map(|key| (key, outcome)));
                    match outcome {
                        Scan::Restart(next) => (state, index) = (next, start),
                        Scan::Unknown => return None,
                        _ => return Some(matches!(outcome, Scan::Yes)),
                    }
                }
            }
        }
    }
    // {% if has.skips %}

    /// The index of the token that closes the one at `opener`, or else one past the end of input.
    fn closer(&mut self, start: usize, opener: usize, input: &mut (impl Input + ?Sized)) -> usize {
        if start >= self.first + self.closers.len() {
            self.closers.clear();
            self.first = start;
        }
        let mut index = opener;
        loop {
            let bracket = input.get(index).map_or(Bracket::Closer, |token| super::bracket(token.kind));
            if bracket == Bracket::None && index > opener {
                index += 1;
                continue;
            }
            let known = self.closers.get(index - self.first).map_or(0, |&it| it as usize);
            // `<` and `>` count only where no other bracket is open inside them.
            let is_in_angles = self.open.last().is_none_or(|&(_, is_angle)| is_angle);
            match bracket {
                Bracket::None => {}
                Bracket::Less | Bracket::Greater if !is_in_angles => {}
                Bracket::Opener | Bracket::Less if known > 0 => index += known,
                Bracket::Opener | Bracket::Less => self.open.push((index, bracket == Bracket::Less)),
                Bracket::Closer | Bracket::Greater => {
                    self.closers.resize(self.closers.len().max(index - self.first + 1), 0);
                    while let Some((inner, is_angle)) = self.open.pop() {
                        self.closers[inner - self.first] = (index - inner) as u32;
                        if !is_angle || bracket == Bracket::Greater {
                            break;
                        }
                    }
                }
            }
            if self.open.is_empty() {
                return index;
            }
            index += 1;
        }
    }
    // {% endif %}
}
