//! The `ll1` command: arguments, files and printing. The work is done by the library.

mod analysing;
mod commands;
mod input;
mod output;
mod terminal;

use std::process::ExitCode;

use clap::Parser;

use commands::Cli;

fn main() -> ExitCode {
    ll1_tools::with_deep_stack(|| terminal::exit_code(Cli::parse().run()))
}
