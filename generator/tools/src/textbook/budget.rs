//! A bound on work that can grow exponentially. It counts steps, so results never depend on speed.

pub(crate) struct Budget {
    left: usize,
}

/// The budget ran out.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Exhausted;

impl Budget {
    /// Lookahead strings formed for one k.
    pub const STRINGS: usize = 5_000_000;
    /// Items formed for one LR automaton.
    pub const LR_ITEMS: usize = 3_000_000;
    /// Pairs of derivations tried in the search for an ambiguity.
    pub const AMBIGUITY_STEPS: usize = 500_000;
    /// The size of a tree that shows an ambiguity.
    pub const TREE_NODES: usize = 100_000;
    /// The moves of a trace.
    pub const MOVES: usize = 100_000;
    /// Symbols pushed for those moves, and in looking ahead: for guards, contexts and errors.
    pub const TRIAL_MOVES: usize = 5_000_000;

    pub fn new(steps: usize) -> Self {
        Self { left: steps }
    }

    pub fn lower_to(&mut self, steps: usize) {
        self.left = self.left.min(steps);
    }

    pub fn spend(&mut self, steps: usize) -> Result<(), Exhausted> {
        self.left = self.left.checked_sub(steps).ok_or(Exhausted)?;
        Ok(())
    }
}
