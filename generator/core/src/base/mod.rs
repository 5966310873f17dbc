//! What every stage uses: ids, collections, source text, diagnostics, limits and graph searches.

pub mod diagnostic;
pub mod graph;
pub mod index;
pub mod limits;
pub mod order;
pub mod sorted;
pub mod source;
