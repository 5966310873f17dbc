use std::path::PathBuf;

use clap::Args;
use ll1::Diagnostic;

use crate::analysing::{self, EntryPoint};
use crate::input::{self, Input};
use crate::terminal::{self, Failure, Outcome, Verdict};

/// Parse an input at once, compiling nothing, and print its tree or the error
#[derive(Args)]
#[command(
    override_usage = "ll1 parse [OPTIONS] <FILE> <INPUT...|--text <TEXT>>",
    after_help = "Examples:\n  ll1 parse json.ll1 --text '[1, 2]'\n  ll1 parse json.ll1 broken.json --recover\n  ll1 parse json.ll1 --quiet samples/*.json"
)]
pub struct Arguments {
    /// The grammar: a .ll1 or .bnf file
    file: PathBuf,
    #[command(flatten)]
    input: Input,
    /// More files to parse
    #[arg(value_name = "INPUT", conflicts_with = "text")]
    more: Vec<PathBuf>,
    /// Print only the errors
    #[arg(short, long)]
    quiet: bool,
    /// Repair each error and go on, as the parser of %tree does
    #[arg(long)]
    recover: bool,
    #[command(flatten)]
    start: EntryPoint,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let read = if self.quiet { input::workbench } else { analysing::workbench };
        let workbench = read(&self.file)?;
        let entry = self.start.index(&workbench)?;
        let refuse = |errors: Vec<Diagnostic>| {
            terminal::show(&errors);
            Failure::Rejected
        };
        let parser = workbench.parser().map_err(refuse)?;
        let has_several = !self.more.is_empty();
        let parse = |input: Input| {
            let (name, text) = input.read(&self.file)?;
            let parsed = parser.parse(&name, &text, entry, self.recover).map_err(refuse)?;
            if let Some(outline) = parsed.outline.filter(|_| !self.quiet) {
                let heading = if has_several { format!("{name}:\n") } else { String::new() };
                terminal::print_aside(format_args!("{heading}{outline}"))?;
            }
            parsed.errors.iter().for_each(|error| terminal::note(&error.rendered));
            if parsed.errors.is_empty() { Ok(()) } else { Err(Failure::Rejected) }
        };
        let mut verdict = Verdict::default();
        for input in [self.input].into_iter().chain(self.more.into_iter().map(Input::file)) {
            verdict.note(parse(input));
        }
        verdict.outcome()
    }
}
