//! The grammar once more, as a compact program. Running that explains an error exactly, so the
//! rule functions need not keep track of what they expect.

use super::{Op, Span, TokenKind};

pub struct Table<'t> {
    pub program: &'t [Op],
    /// Each set of tokens, as ranges of their numbers.
    pub sets: &'t [&'t [(u16, u16)]],
    /// The grammar's tokens by number, ending with the end of input.
    pub kinds: &'t [TokenKind],
    /// What messages call each kind.
    pub names: &'t [&'t str],
    /// The set of the tokens that are skipped.
    pub trivia: u32,
    /// What a message may say instead of listing a set.
    pub summaries: &'t [(u32, &'t str)],
    // {% if has.tree %}
    /// A text for each kind, for a repair to insert.
    pub samples: &'t [&'t str],
    /// What keeps two tokens apart, if anything does.
    pub space: &'t str,
    // {% endif %}
}

/// A token without its text.
#[derive(Clone, Copy)]
pub struct Lexeme {
    pub kind: TokenKind,
    pub span: Span,
    // {% if has.tree %}
    /// Whether a repair made it up.
    pub is_inserted: bool,
    // {% endif %}
}

/// Tokens as the program sees them, with some put in place of others. What follows is unknown.
pub struct Tokens<'t> {
    pub before: &'t [Lexeme],
    pub instead: &'t [TokenKind],
    pub after: &'t [Lexeme],
}

/// A place in the program, and how it was come to.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    pub address: u32,
    pub caller: u32,
    // {% if has.precedence %}
    pub min_power: u8,
    /// The power of the last operator, if no such one may come next.
    pub barred: u8,
    // {% endif %}
}

#[derive(Clone, Copy, Default)]
pub struct State {
    pub place: Place,
    /// How many tokens have been taken.
    pub taken: usize,
    /// How many have been looked at.
    pub seen: usize,
    // {% if has.answers %}
    /// How many answers of guards have been used.
    pub answered: usize,
    // {% endif %}
}

/// What came of one step.
pub enum Move {
    Went,
    Took,
    Stuck,
    /// It hangs on something unknown whether the program goes on here or at this address.
    Unsure(u32),
}

impl Table<'_> {
    pub fn contains(&self, set: u32, kind: TokenKind) -> bool {
        let ranges = self.sets[set as usize];
        let next = ranges.partition_point(|range| usize::from(range.1) < kind as usize);
        ranges.get(next).is_some_and(|range| usize::from(range.0) <= kind as usize)
    }

    /// Takes a step that needs no stack. `state` has already moved past it.
    pub fn apply(&self, op: Op, state: &mut State, tokens: &Tokens) -> Move {
        match op {
            Op::Take(number) => match state.look(0, tokens) {
                Some(kind) if kind as usize == usize::from(number) => {
                    state.taken += 1;
                    Move::Took
                }
                _ => Move::Stuck,
            },
            Op::Jump(address) => state.unless(Some(false), address),
            Op::Unless(set, address) => {
                let kind = state.look(0, tokens);
                state.unless(kind.map(|kind| self.contains(set, kind)), address)
            }
            // {% if has.lookahead %}
            Op::UnlessAhead(count, set, address) => {
                let kind = state.look(count.into(), tokens);
                state.unless(kind.map(|kind| self.contains(set, kind)), address)
            }
            // {% endif %}
            // {% if has.precedence %}
            Op::Operator(power, _, address) if power < state.place.min_power => {
                state.unless(Some(false), address)
            }
            Op::Operator(power, chains, _) if power != state.place.barred => {
                state.place.barred = if chains { 0 } else { power };
                Move::Went
            }
            // {% endif %}
            _ => Move::Stuck,
        }
    }
}

impl Lexeme {
    pub fn new(kind: TokenKind, start: usize, end: usize) -> Self {
        Self {
            kind,
            span: Span { start: start as u32, end: end as u32 },
            // {% if has.tree %}
            is_inserted: false,
            // {% endif %}
        }
    }
}

impl<'t> Tokens<'t> {
    pub fn new(before: &'t [Lexeme]) -> Self {
        Self { before, instead: &[], after: &[] }
    }

    pub fn count(&self) -> usize {
        self.before.len() + self.instead.len() + self.after.len()
    }

    fn kind(&self, index: usize) -> Option<TokenKind> {
        let Some(index) = index.checked_sub(self.before.len()) else {
            return Some(self.before[index].kind);
        };
        match index.checked_sub(self.instead.len()) {
            None => Some(self.instead[index]),
            Some(index) => self.after.get(index).map(|token| token.kind),
        }
    }
}

impl State {
    fn look(&mut self, ahead: usize, tokens: &Tokens) -> Option<TokenKind> {
        self.seen = self.seen.max(self.taken + ahead + 1);
        tokens.kind(self.taken + ahead)
    }

    pub fn unless(&mut self, holds: Option<bool>, address: u32) -> Move {
        match holds {
            Some(true) => {}
            Some(false) => self.place.address = address,
            None => return Move::Unsure(address),
        }
        Move::Went
    }
}
