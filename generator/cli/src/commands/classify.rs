use std::path::PathBuf;

use clap::Args;

use crate::analysing::{self, TextOrJson, token_count};
use crate::terminal::{self, Failure, Outcome};

/// Say whether the grammar is LL(k), strong LL(k), LR(0), SLR(1), LALR(1), LR(1) or ambiguous
#[derive(Args)]
#[command(
    after_help = "Examples:\n  ll1 classify expr.bnf\n  ll1 classify --max-k 6 --format json expr.bnf"
)]
pub struct Arguments {
    /// The grammar: a .ll1 or .bnf file
    file: PathBuf,
    /// The most tokens of lookahead to try, up to 8
    #[arg(long, value_name = "N", default_value_t = 4, value_parser = token_count())]
    max_k: usize,
    /// How to print the result
    #[arg(long, value_enum, default_value_t)]
    format: TextOrJson,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let workbench = analysing::workbench(&self.file)?;
        let classes =
            workbench.classify(self.max_k, self.format.into()).map_err(Failure::rejected)?;
        classes.caveats.iter().for_each(|caveat| terminal::note(format_args!("note: {caveat}")));
        terminal::print(classes.output)
    }
}
