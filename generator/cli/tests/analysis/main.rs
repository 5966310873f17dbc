//! The commands that analyse a grammar: `sets`, `table`, `trace` and `classify`.

mod budgets;
mod command;
mod grammars;
mod known_results;
mod known_sets;
mod notation;
mod output;
mod properties;
