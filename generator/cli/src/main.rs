//! The `ll1` command: arguments, files and printing. The work is done by the library.

mod analysing;
mod commands;
mod input;
mod output;
mod terminal;

use std::process::ExitCode;

use clap::Parser;

use commands::Cli;

/// Rule chains and Rust code are followed recursively, within the library's limits.
const STACK_BYTES: usize = 128 << 20;

fn main() -> ExitCode {
    let run = || terminal::exit_code(Cli::parse().run());
    match std::thread::Builder::new().stack_size(STACK_BYTES).spawn(run) {
        Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        Err(_) => run(),
    }
}
