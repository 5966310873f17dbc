use std::path::PathBuf;

use clap::Args;

use crate::analysing::{self, EntryPoint};
use crate::input::Input;
use crate::terminal::{self, Failure, Outcome};

/// Parse an input at once, compiling nothing, and print its tree or the error
#[derive(Args)]
#[command(
    override_usage = "ll1 parse [OPTIONS] <FILE> <INPUT|--text <TEXT>>",
    after_help = "Examples:\n  ll1 parse json.ll1 --text '[1, 2]'\n  ll1 parse json.ll1 broken.json --recover"
)]
pub struct Arguments {
    /// The grammar: a .ll1 or .bnf file
    file: PathBuf,
    #[command(flatten)]
    input: Input,
    /// Repair each error and go on, as the parser of %tree does
    #[arg(long)]
    recover: bool,
    #[command(flatten)]
    start: EntryPoint,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let workbench = analysing::workbench(&self.file)?;
        let entry = self.start.index(&workbench)?;
        let (name, text) = self.input.read(&self.file)?;
        let parsed = workbench.parse(&name, &text, entry, self.recover).map_err(|errors| {
            terminal::show(&errors);
            Failure::Rejected
        })?;
        terminal::print_aside(parsed.outline.unwrap_or_default())?;
        parsed.errors.iter().for_each(|error| terminal::note(&error.rendered));
        if parsed.errors.is_empty() { Ok(()) } else { Err(Failure::Rejected) }
    }
}
