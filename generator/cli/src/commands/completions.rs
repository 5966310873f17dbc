use clap::{Args, CommandFactory};
use clap_complete::Shell;

use super::Cli;
use crate::terminal::{self, Outcome};

/// Print completions for a shell
#[derive(Args)]
#[command(
    after_help = "Example:\n  ll1 completions bash > ~/.local/share/bash-completion/completions/ll1"
)]
pub struct Arguments {
    /// The shell that will read them
    shell: Shell,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "ll1", &mut script);
        terminal::print(String::from_utf8_lossy(&script))
    }
}
