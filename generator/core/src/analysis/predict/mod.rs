//! Computes how a parser makes each choice.

mod auto;
pub mod context;
pub mod decision;
pub mod dfa;
pub mod example;
pub mod lookahead;
