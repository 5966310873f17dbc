use std::path::PathBuf;

use clap::Args;
use clap::builder::RangedU64ValueParser;
use serde_json::Value;

use crate::analysing::{self, EntryPoint, TextOrJson};
use crate::terminal::{self, Failure, Outcome};

const MOST_SENTENCES: u64 = 1_000_000;

/// Print random sentences that together use every alternative
///
/// Each has been tried on the grammar's own lexer and parser. The same seed gives the same
/// sentences.
#[derive(Args)]
#[command(after_help = "Examples:\n  ll1 sample json.ll1\n  ll1 sample expr.bnf -n 100 --seed 7")]
pub struct Arguments {
    /// The grammar: a .ll1 or .bnf file
    file: PathBuf,
    /// How many sentences; by default as many as it takes, filled up to 10
    #[arg(short = 'n', value_name = "N")]
    #[arg(value_parser = RangedU64ValueParser::<usize>::from(0..=MOST_SENTENCES))]
    count: Option<usize>,
    /// Another number gives other sentences
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    #[command(flatten)]
    start: EntryPoint,
    /// A sentence a line, or an array of strings
    #[arg(long, value_enum, default_value_t)]
    format: TextOrJson,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let workbench = analysing::workbench(&self.file)?;
        let entry = self.start.index(&workbench)?;
        let samples = workbench.sample(entry, self.count, self.seed).map_err(Failure::rejected)?;
        let mut notes = samples.notes;
        match self.format {
            TextOrJson::Json => {
                terminal::print(format_args!("{:#}\n", Value::from(samples.sentences)))?
            }
            TextOrJson::Text => {
                if samples.sentences.iter().any(|sentence| sentence.contains('\n')) {
                    notes.push(
                        "some sentences need line breaks: `--format json` keeps them apart".into(),
                    );
                }
                terminal::print(
                    samples.sentences.into_iter().map(|it| it + "\n").collect::<String>(),
                )?;
            }
        }
        notes.iter().for_each(|note| terminal::note(format_args!("note: {note}")));
        Ok(())
    }
}
