//! Explains why a choice cannot be made, and suggests what to change.

pub mod conflict;
pub mod extension;
pub mod factoring;
pub mod left_cycles;
pub mod offer;
pub mod overlap;
pub mod preference;
pub mod recursion;
pub mod suggestion;
