//! The grammar once more, as a compact program. Running that explains an error exactly, so the
//! rule functions need not keep track of what they expect.

// {% if has.summaries || has.pairs %}
use core::ops::Range;

// {% endif %}
// {% if has.positions %}
use super::Position;
use super::input::Gap;
// {% endif %}
use super::input::Lexeme;
use super::{Op, TokenKind};

/// No address, set or frame.
pub const NONE: u32 = u32::MAX;

pub struct Bytecode<'b> {
    pub program: &'b [Op],
    /// Each set of tokens, as ranges of their numbers.
    pub sets: &'b [&'b [(u16, u16)]],
    /// The grammar's tokens by number, ending with the end of input.
    pub kinds: &'b [TokenKind],
    /// What messages call each kind.
    pub names: &'b [&'b str],
    /// The set of the tokens that are skipped.
    pub trivia: u32,
    // {% if has.summaries %}
    /// What a message may say instead of listing a set, if a rule at these addresses can start.
    /// A rule's own description has the set `NONE`.
    pub summaries: &'b [(u32, &'b str, Range<u32>)],
    // {% endif %}
    // {% if has.pairs %}
    /// The addresses from each opener to its closer, and whether the first does take an opener.
    pub pairs: &'b [(Range<u32>, bool)],
    // {% endif %}
    // {% if has.tree %}
    /// A text for each kind, for a repair to insert.
    pub samples: &'b [&'b str],
    /// What keeps two tokens apart, if anything does.
    pub space: &'b str,
    // {% endif %}
}

/// One way of parsing the tokens so far: what a rule function would have in its variables.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Thread {
    pub address: u32,
    /// The index of the frame that it returns to.
    pub frame: u32,
    // {% if has.precedence %}
    pub min_power: u8,
    /// The power of the last operator, if no such one may come next.
    pub barred: u8,
    // {% endif %}
    // {% if has.notes %}
    pub notes: Notes,
    // {% endif %}
    // {% if has.mistakes %}
    /// How many alternatives with `%error` it is in. All those of its callers count as one.
    pub mistakes: u8,
    // {% endif %}
    // {% if has.arguments %}
    /// In a syntactic guard, the chain of calls that gives the rule its arguments.
    pub arguments: u32,
    // {% endif %}
    // {% if has.search %}
    /// The last of the events that have led here since the rule was called.
    pub history: u32,
    // {% endif %}
}

// {% if has.notes %}
/// What a thread knows about the lookahead. It holds through calls and returns, until that is taken.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Notes {
    // {% if has.prefixes %}
    barred_prefix: Option<u32>,
    // {% endif %}
    // {% if has.auto && has.precedence %}
    /// The address of an operator that an operand has left to its callers; `NONE` if it found none.
    operator: Option<u32>,
    // {% endif %}
    // {% if has.conditions %}
    /// The index after the last answer of a guard that it has used.
    pub answered: u32,
    // {% endif %}
    // {% if has.mistakes %}
    /// If a choice has looked at a guess beyond the lookahead, how far beyond. It counts down to 0.
    pub guess_ahead: u32,
    // {% endif %}
}

// {% endif %}
/// What is left to do of an instruction.
pub enum Step {
    Next,
    Take,
    Call(Thread),
    Return,
    Fail,
    // {% if has.forks %}
    /// It hangs on more than the lookahead whether the thread goes on, or goes to this address.
    Branch(u32),
    // {% endif %}
}

impl Bytecode<'_> {
    pub fn contains(&self, set: u32, kind: TokenKind) -> bool {
        let ranges = self.sets[set as usize];
        let next = ranges.partition_point(|range| usize::from(range.1) < kind as usize);
        ranges.get(next).is_some_and(|range| usize::from(range.0) <= kind as usize)
    }

    // {% if has.general_machine %}
    /// A byte order mark, which comes after the grammar's kinds and unmatched text, is trivia too.
    #[allow(dead_code)]
    pub fn is_trivia(&self, kind: TokenKind) -> bool {
        kind as usize > self.kinds.len() || self.contains(self.trivia, kind)
    }

    // {% endif %}
    pub fn is_end(&self, kind: TokenKind) -> bool {
        kind as usize + 1 == self.kinds.len()
    }

    /// Moves the thread past one instruction, with `token` as the lookahead.
    #[inline]
    pub fn step(&self, thread: &mut Thread, token: Lexeme) -> Step {
        let op = self.program[thread.address as usize];
        thread.address += 1;
        match op {
            Op::Take(number) if token.kind as usize == usize::from(number) => thread.take(),
            Op::Take(_) | Op::Fail => Step::Fail,
            Op::Call(address) => Step::Call(thread.callee(address)),
            Op::Return => Step::Return,
            Op::Jump(address) => thread.unless(false, address),
            Op::Unless(set, address) => thread.unless(self.contains(set, token.kind), address),
            // {% if has.mistakes %}
            Op::Mistake if token.is_guess || thread.notes.guess_ahead > 0 => Step::Fail,
            Op::Mistake => thread.count_mistakes(1),
            Op::EndMistake => thread.count_mistakes(-1),
            // {% endif %}
            // {% if has.soft %}
            Op::TakeName(number, _) if token.kind as usize == usize::from(number) => thread.take(),
            Op::TakeName(_, set) if token.may_be_name && self.contains(set, token.kind) => {
                thread.take()
            }
            Op::TakeName(..) => Step::Fail,
            // {% endif %}
            // {% if has.lookahead %}
            Op::UnlessAhead(.., address) => Step::Branch(address),
            // {% endif %}
            // {% if has.positions %}
            Op::UnlessAt(position, address) => thread.unless(self.is_at(position, token), address),
            Op::Require(position) if self.is_at(position, token) => Step::Next,
            Op::Require(_) => Step::Fail,
            // {% endif %}
            // {% if has.precedence %}
            Op::Operand(address, min_power) => {
                Step::Call(Thread { min_power, ..thread.callee(address) })
            }
            Op::Operator(power, chains, exit) => thread.operator(power, chains, exit),
            // {% endif %}
            // {% if has.prefixes %}
            Op::Prefix(level) if thread.notes.barred_prefix == Some(level) => Step::Fail,
            Op::Prefix(_) => Step::Next,
            Op::Bar(level) => {
                thread.notes.barred_prefix = Some(level);
                Step::Next
            }
            // {% endif %}
            // {% if has.conditions %}
            Op::Guard(_, address) => Step::Branch(address),
            // {% endif %}
            // {% if has.predicates %}
            Op::Predicate(.., address) => Step::Branch(address),
            Op::Accept => Step::Return,
            // {% endif %}
            // {% if has.auto %}
            Op::Fork(set, ..) if !self.contains(set, token.kind) => Step::Next,
            // {% if has.precedence %}
            // The operand's loop has made this choice for all the loops around it.
            Op::Fork(.., address) if thread.notes.operator.is_some() => {
                let is_chosen = |operator| (thread.address..address).contains(&operator);
                thread.unless(thread.notes.operator.is_some_and(is_chosen), address)
            }
            // {% endif %}
            Op::Fork(.., address) => Step::Branch(address),
            // {% endif %}
            // {% if false %}
            Op::Enter(_) => Step::Next,
            // {% endif %}
        }
    }
    // {% if has.positions %}

    pub fn is_at(&self, position: Position, token: Lexeme) -> bool {
        match position {
            Position::Adjacent => token.gap == Gap::Nothing,
            Position::SameLine => token.gap != Gap::LineBreak,
            Position::NewLine => token.gap == Gap::LineBreak || self.is_end(token.kind),
        }
    }
    // {% endif %}
}

impl Thread {
    /// One that has no caller.
    pub fn at(address: u32) -> Self {
        Self { address, frame: NONE, ..Self::default() }
    }

    // {% if has.notes %}
    /// The caller once `callee` has returned.
    pub fn after(mut self, callee: Self) -> Self {
        self.notes = callee.notes;
        // {% if has.auto && has.precedence %}
        let is_operand = callee.min_power > 0;
        self.notes.operator = is_operand.then(|| callee.notes.operator.unwrap_or(NONE));
        // {% endif %}
        self
    }

    // {% endif %}
    fn callee(self, address: u32) -> Self {
        Self {
            address,
            // {% if has.notes %}
            notes: self.notes,
            // {% endif %}
            // {% if has.mistakes %}
            mistakes: self.mistakes.min(1),
            // {% endif %}
            ..Self::default()
        }
    }

    fn take(&mut self) -> Step {
        // {% if has.mistakes %}
        let guess_ahead = self.notes.guess_ahead.saturating_sub(1);
        // {% endif %}
        // {% if has.notes %}
        self.notes = Notes::default();
        // {% endif %}
        // {% if has.mistakes %}
        self.notes.guess_ahead = guess_ahead;
        // {% endif %}
        Step::Take
    }
    // {% if has.mistakes %}

    fn count_mistakes(&mut self, change: i8) -> Step {
        self.mistakes = self.mistakes.saturating_add_signed(change);
        Step::Next
    }
    // {% endif %}

    pub fn unless(&mut self, holds: bool, address: u32) -> Step {
        if !holds {
            self.address = address;
        }
        Step::Next
    }
    // {% if has.precedence %}

    fn operator(&mut self, power: u8, chains: bool, exit: u32) -> Step {
        let is_too_loose = power < self.min_power;
        // {% if has.auto %}
        self.notes.operator = is_too_loose.then_some(self.address - 1);
        // {% endif %}
        if is_too_loose {
            return self.unless(false, exit);
        }
        let barred = core::mem::replace(&mut self.barred, if chains { 0 } else { power });
        if power == barred { Step::Fail } else { Step::Next }
    }
    // {% endif %}
}
