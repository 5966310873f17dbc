//! Slow and plain versions of what ll1 works out, which share no code with it.
//!
//! Every token is one character, so an offset in an input is also a count of tokens.

mod earley;
mod grammar;
mod lookahead;
mod plain;

pub use earley::{Chart, Verdict};
pub use grammar::{Element, Grammar, Sequence};
pub use lookahead::{Strength, is_ll};
pub use plain::{END, Plain, Symbol};
