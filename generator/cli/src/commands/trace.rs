use std::path::PathBuf;

use clap::{Args, ValueEnum};
use ll1_tools::Method;

use crate::analysing::{self, EntryPoint, TextOrJson, token_count};
use crate::input::Input;
use crate::terminal::{self, Failure, Outcome};

/// Print every move that a parser makes on an input, and the derivation
#[derive(Args)]
#[command(
    override_usage = "ll1 trace [OPTIONS] <FILE> <INPUT|--text <TEXT>>",
    after_help = "Examples:\n  ll1 trace expr.bnf --text 'id + id * id'\n  ll1 trace expr.bnf input.txt --method lr"
)]
pub struct Arguments {
    /// The grammar: a .ll1 or .bnf file
    file: PathBuf,
    #[command(flatten)]
    input: Input,
    /// Which parser to run
    #[arg(long, value_enum, default_value_t)]
    method: Direction,
    /// How many tokens the predictive parser looks at, up to 8 [default: 1, or as %lookahead says]
    #[arg(short, value_name = "N", value_parser = token_count())]
    k: Option<usize>,
    #[command(flatten)]
    start: EntryPoint,
    /// How to print the result
    #[arg(long, value_enum, default_value_t)]
    format: TextOrJson,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum Direction {
    /// Predictive, top-down
    #[default]
    Ll,
    /// Shift-reduce, for LR(1) grammars
    Lr,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let method = match (self.method, self.k) {
            (Direction::Ll, k) => Method::Ll(k),
            (Direction::Lr, None | Some(1)) => Method::Lr,
            (Direction::Lr, Some(_)) => {
                return Err(Failure::trouble("`--method lr` looks at one token; leave out -k"));
            }
        };
        let workbench = analysing::workbench(&self.file)?;
        let entry = self.start.index(&workbench)?;
        let (name, text) = self.input.read(&self.file)?;
        let trace =
            workbench.trace(&text, entry, method, self.format.into()).map_err(Failure::rejected)?;
        terminal::print_aside(trace.output)?;
        trace.error.map_or(Ok(()), |error| Err(Failure::rejected(format_args!("{name}:{error}"))))
    }
}
