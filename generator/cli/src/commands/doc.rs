use std::path::PathBuf;

use clap::Args;

use crate::terminal::{self, Outcome};
use crate::{input, output};

/// Write one self-contained HTML page about a grammar
///
/// It holds linked railroad diagrams, doc comments, tokens, the sets, the table and any conflicts.
#[derive(Args)]
#[command(after_help = "Example:\n  ll1 doc grammars/json.ll1 -o json.html")]
pub struct Arguments {
    /// The grammar: a .ll1 or .bnf file
    file: PathBuf,
    /// Write the page to this file, not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let page = input::workbench(&self.file)?.doc();
        match output::file(self.output.as_deref()) {
            Some(path) => {
                output::spare_grammar(path, &self.file)?;
                output::write(path, &page)
            }
            None => terminal::print(page),
        }
    }
}
