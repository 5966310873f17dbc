//! Measures ll1 beside its peers and prints the results as Markdown.

pub mod contestants;
pub mod corpus;
pub mod cost;
pub mod environment;
pub mod memory;
pub mod recovery;
pub mod speed;

mod command;
mod report;
