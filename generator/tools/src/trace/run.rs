//! The record of a parse: every configuration, and the move made from it.

use crate::textbook::StateId;
use ll1_core::analysis::{ProductionId, Symbol, TokenSet};
use ll1_core::base::index::{IdVec, ids};

ids! {
    EntryId;
}

/// The top of a stack in [`Stacks`]; `None` if it is empty.
pub(super) type Stack = Option<EntryId>;

/// Stacks that share what lies below their tops, so that keeping one for each move is cheap.
pub(super) struct Stacks<T>(IdVec<EntryId, (T, Stack)>);

impl<T: Copy> Stacks<T> {
    pub fn new() -> Self {
        Self(IdVec::default())
    }

    pub fn push(&mut self, below: Stack, top: T) -> Stack {
        Some(self.0.push((top, below)))
    }

    /// The top, and what lies below it.
    pub fn pop(&self, stack: Stack) -> Option<(T, Stack)> {
        stack.map(|id| self.0[id])
    }

    pub fn top_first(&self, stack: Stack) -> impl Iterator<Item = T> {
        std::iter::successors(self.pop(stack), |&(_, below)| self.pop(below)).map(|(top, _)| top)
    }

    pub fn map<U>(&self, change: impl Fn(T) -> U) -> Stacks<U> {
        Stacks(self.0.map(|&(top, below)| (change(top), below)))
    }
}

/// The end of input lies at the bottom of every stack.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub symbol: Symbol,
    /// Set by the shift-reduce parser.
    pub state: Option<StateId>,
}

pub(super) struct Run {
    pub stacks: Stacks<Entry>,
    /// The last one, and no other, is [`Action::Stop`].
    pub steps: Vec<Step>,
    pub ending: Ending,
}

#[derive(Clone, Copy)]
pub(super) struct Step {
    pub stack: Stack,
    /// How many tokens have been consumed.
    pub position: usize,
    pub action: Action,
}

#[derive(Clone, Copy)]
pub(super) enum Action {
    Expand {
        production: ProductionId,
        /// Whether the lookahead alone left the choice open.
        by_stack: bool,
    },
    Match,
    Shift(StateId),
    Reduce(ProductionId),
    Stop,
}

pub(super) enum Ending {
    Accepted,
    /// The token at `position` is the first that continues no sentence.
    Rejected {
        position: usize,
        expected: TokenSet,
    },
    /// The next move depends on a guard written in Rust.
    NeedsRust,
}

impl Action {
    pub fn production(self) -> Option<ProductionId> {
        match self {
            Self::Expand { production, .. } | Self::Reduce(production) => Some(production),
            Self::Match | Self::Shift(_) | Self::Stop => None,
        }
    }
}
