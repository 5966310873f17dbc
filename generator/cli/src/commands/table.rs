use clap::Args;
use ll1_tools::Workbench;

use crate::analysing::Tabulation;
use crate::terminal::Outcome;

/// Print the predictive table, with its multiply-defined cells marked
#[derive(Args)]
#[command(
    after_help = "Examples:\n  ll1 table expr.bnf\n  ll1 table -k 2 --format markdown expr.bnf"
)]
pub struct Arguments {
    #[command(flatten)]
    tabulation: Tabulation,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        self.tabulation.print(Workbench::table)
    }
}
