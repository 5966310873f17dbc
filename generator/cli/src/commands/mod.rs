//! The commands, one to a file.

mod check;
mod classify;
mod completions;
mod doc;
mod fix;
mod fmt;
mod generate;
mod import;
mod lsp;
mod parse;
mod sample;
mod sets;
mod table;
mod test;
mod trace;

use clap::{Parser, Subcommand};

use crate::terminal::Outcome;

/// Generates recursive-descent parsers from LL(1) grammars, and explains grammars
#[derive(Parser)]
#[command(name = "ll1", bin_name = "ll1", version, after_help = AFTER_HELP)]
pub struct Cli {
    #[command(subcommand)]
    command: Command,
}

const AFTER_HELP: &str = "\
A grammar is a .ll1 file, or a .bnf file in textbook notation. `ll1 COMMAND --help` has examples.
Exit status: 0 fine; 1 the grammar or the input is wrong; 2 a wrong call or an I/O error.";

#[derive(Subcommand)]
enum Command {
    Gen(generate::Arguments),
    Check(check::Arguments),
    Sets(sets::Arguments),
    Table(table::Arguments),
    Parse(parse::Arguments),
    Test(test::Arguments),
    Trace(trace::Arguments),
    Classify(classify::Arguments),
    Fix(fix::Arguments),
    Fmt(fmt::Arguments),
    Sample(sample::Arguments),
    Doc(doc::Arguments),
    Import(import::Arguments),
    Lsp(lsp::Arguments),
    Completions(completions::Arguments),
}

impl Cli {
    pub fn run(self) -> Outcome {
        match self.command {
            Command::Gen(arguments) => arguments.run(),
            Command::Check(arguments) => arguments.run(),
            Command::Sets(arguments) => arguments.run(),
            Command::Table(arguments) => arguments.run(),
            Command::Parse(arguments) => arguments.run(),
            Command::Test(arguments) => arguments.run(),
            Command::Trace(arguments) => arguments.run(),
            Command::Classify(arguments) => arguments.run(),
            Command::Fix(arguments) => arguments.run(),
            Command::Fmt(arguments) => arguments.run(),
            Command::Sample(arguments) => arguments.run(),
            Command::Doc(arguments) => arguments.run(),
            Command::Import(arguments) => arguments.run(),
            Command::Lsp(arguments) => arguments.run(),
            Command::Completions(arguments) => arguments.run(),
        }
    }
}
