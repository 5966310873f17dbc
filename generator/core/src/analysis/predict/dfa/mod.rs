//! Lookahead automata: each reads tokens ahead of the parser and answers one yes-or-no question.
//!
//! For a choice under `%lookahead auto`, the question is "this alternative, rather than a later
//! one?". For a syntactic guard it is "does the input ahead match?". As in LL(*) (Parr and Fisher,
//! 2011), a state is the set of parser stacks that the tokens so far can lead to.
//!
//! In `value = "(" names ")" "=>" value | "(" value ")" | NAME`, the first alternative gets
//!
//! ```text
//! 0: "(" → skip to the closing bracket, then 1
//! 1: "=>" → yes, anything else → no
//! ```
//!
//! An automaton is never wrong about a sentence of the grammar. Where it cannot tell, or where
//! exploring it would take too long, it answers "unknown", and the parser searches at run time.

mod brackets;
mod choice;
mod guard;
mod minimize;
mod moves;
mod stacks;

pub use brackets::Brackets;
pub(in crate::analysis) use choice::Chooser;
pub use guard::guard_automata;

use crate::analysis::token_set::TokenSet;
use crate::grammar::Position;

/// It starts in state 0, at the parser's lookahead.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Dfa {
    /// A token without an edge cannot come next in any sentence, so any target is right for it.
    pub states: Vec<Vec<Edge>>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Edge {
    pub tokens: TokenSet,
    /// What may stand between the token and the one before it.
    pub gaps: Gaps,
    pub target: Target,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Target {
    Yes,
    No,
    Unknown,
    /// Reads the next token in this state.
    Next(usize),
    /// The token opens a bracket. Reads the token after its closer in this state.
    Skip(usize),
    /// Reads the parser's lookahead again in this state.
    Restart(usize),
}

/// A set of the three things that can lie between two tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Gaps(u8);

impl Gaps {
    pub const NOTHING: Self = Self(1);
    /// Trivia without a line break.
    pub const SPACE: Self = Self(2);
    pub const LINE_BREAK: Self = Self(4);
    pub const ALL: Self = Self(7);
    pub const EACH: [Self; 3] = [Self::NOTHING, Self::SPACE, Self::LINE_BREAK];

    /// Those for which the test holds.
    fn passing(test: Position, is_at_end: bool) -> Self {
        match test {
            Position::Adjacent => Self::NOTHING,
            Position::SameLine => Self(Self::NOTHING.0 | Self::SPACE.0),
            Position::NewLine if is_at_end => Self::ALL,
            Position::NewLine => Self::LINE_BREAK,
        }
    }

    fn and(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

impl Target {
    pub fn state(self) -> Option<usize> {
        match self {
            Self::Next(state) | Self::Skip(state) | Self::Restart(state) => Some(state),
            Self::Yes | Self::No | Self::Unknown => None,
        }
    }

    fn renumbered(self, number: impl FnOnce(usize) -> usize) -> Self {
        match self {
            Self::Next(state) => Self::Next(number(state)),
            Self::Skip(state) => Self::Skip(number(state)),
            Self::Restart(state) => Self::Restart(number(state)),
            answer => answer,
        }
    }
}

impl Dfa {
    fn targets(&self) -> impl Iterator<Item = Target> {
        self.states.iter().flatten().map(|edge| edge.target)
    }

    /// Whether it never leaves the answer to a search at run time.
    pub fn is_complete(&self) -> bool {
        !self.targets().any(|target| target == Target::Unknown)
    }

    /// Whether it ever answers yes or no.
    pub fn is_useful(&self) -> bool {
        self.targets().any(|target| matches!(target, Target::Yes | Target::No))
    }

    pub fn skips_brackets(&self) -> bool {
        self.targets().any(|target| matches!(target, Target::Skip(_)))
    }

    /// The most tokens that it needs, if there is a bound.
    fn depth(&self) -> Option<usize> {
        let (mut level, mut depth) = (vec![0], 0);
        while !level.is_empty() {
            depth += 1;
            let mut is_next = vec![false; self.states.len()];
            for edge in level.iter().flat_map(|&state| &self.states[state]) {
                match edge.target {
                    Target::Yes | Target::No => {}
                    Target::Next(state) if depth < self.states.len() => is_next[state] = true,
                    _ => return None,
                }
            }
            level = (0..is_next.len()).filter(|&state| is_next[state]).collect();
        }
        Some(depth)
    }
}

/// Adds tokens to the edge that has these gaps and this target, or else adds that edge.
fn connect(edges: &mut Vec<Edge>, tokens: &TokenSet, gaps: Gaps, target: Target) {
    match edges.iter_mut().find(|edge| edge.target == target && edge.gaps == gaps) {
        Some(edge) => _ = edge.tokens.add(tokens),
        None if tokens.is_empty() => {}
        None => edges.push(Edge { tokens: tokens.clone(), gaps, target }),
    }
}

/// Like `connect`, with a target for each gap that is possible. If they agree, the gap is not tested.
fn connect_gaps(edges: &mut Vec<Edge>, tokens: &TokenSet, targets: &[(Gaps, Target)]) {
    match *targets {
        [(_, first), ..] if targets.iter().all(|&(_, target)| target == first) => {
            connect(edges, tokens, Gaps::ALL, first);
        }
        _ => targets.iter().for_each(|&(gaps, target)| connect(edges, tokens, gaps, target)),
    }
}
