use clap::Args;
use ll1_tools::Workbench;

use crate::analysing::Tabulation;
use crate::terminal::Outcome;

/// Print nullable, FIRST, FOLLOW and PREDICT of the grammar as written
#[derive(Args)]
#[command(
    after_help = "Examples:\n  ll1 sets expr.bnf\n  ll1 sets -k 2 --format markdown expr.bnf"
)]
pub struct Arguments {
    #[command(flatten)]
    tabulation: Tabulation,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        self.tabulation.print(Workbench::sets)
    }
}
