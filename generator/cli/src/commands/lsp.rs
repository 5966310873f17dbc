use std::path::PathBuf;

use clap::Args;
use ll1_lsp::Ending;

use crate::input;
use crate::terminal::{Failure, Outcome};

/// Run a language server for grammars, or for the language of one
///
/// An editor starts it, and talks to it over standard input and output.
#[derive(Args)]
#[command(after_help = "Examples:\n  ll1 lsp\n  ll1 lsp --grammar calc.ll1")]
pub struct Arguments {
    /// Serve documents in the language of this grammar, in place of .ll1 and .bnf files
    #[arg(long, value_name = "FILE")]
    grammar: Option<PathBuf>,
    /// The entry point of that grammar, if not the first
    #[arg(long, value_name = "RULE", requires = "grammar")]
    start: Option<String>,
    /// Some clients add this. There is no other transport.
    #[arg(long, hide = true)]
    stdio: bool,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let ending = match &self.grammar {
            None => ll1_lsp::serve_grammars(),
            Some(grammar) if grammar.as_os_str() == "-" => {
                return Err(Failure::trouble(
                    "standard input carries the protocol, so `--grammar` needs a file",
                ));
            }
            Some(grammar) => {
                // A grammar with errors may yet be corrected, but a wrong path stays wrong.
                input::bytes(grammar)?;
                ll1_lsp::serve_language(grammar, self.start)
            }
        };
        match ending {
            Ending::Orderly => Ok(()),
            Ending::Abrupt => Err(Failure::rejected("the client left without `shutdown`")),
        }
    }
}
