//! Slow and plain versions of what ll1 works out, which share no code with it.
//!
//! Every token is one character, so an offset in an input is also a count of tokens.

mod earley;
mod grammar;
mod lr;
pub mod mixture;
mod plain;
mod read;
mod recipe;
mod sentences;
mod sets;

pub use earley::{Chart, Verdict};
pub use grammar::{Element, Grammar, Sequence};
pub use lr::lr_classes;
pub use plain::{END, Plain, Symbol};
pub use recipe::Recipe;
pub use sentences::{languages, trees};
pub use sets::{First, Strength, Strings, conflicting_choices, is_left_recursive, is_ll};
