//! Computes how a parser makes each choice.

pub mod context;
pub mod decision;
pub mod example;
pub mod lookahead;
