//! The language servers of `ll1 lsp`: one for grammars, and one for the language of a grammar.
//!
//! Both are a `service::Service`, which answers from a snapshot of the files and keeps no state
//! but caches. `server` reads the client's messages and takes the snapshots, and `workers` runs the
//! service on them.

mod files;
mod finding;
mod grammar;
mod language;
mod memo;
mod presentation;
mod server;
mod service;
mod text;
mod transport;
mod uri;
mod workers;

use std::path::Path;

/// How a session ended.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ending {
    /// The client asked for `shutdown` first.
    Orderly,
    Abrupt,
}

/// Serves `.ll1` and `.bnf` files over standard input and output, until the client leaves.
pub fn serve_grammars() -> Ending {
    server::run(&grammar::Grammars::default())
}

/// The same for documents in the language of `grammar`, parsed from the entry point `start`.
pub fn serve_language(grammar: &Path, start: Option<String>) -> Ending {
    server::run(&language::Documents::new(grammar, start))
}
