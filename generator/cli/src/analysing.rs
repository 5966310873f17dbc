//! What the commands that analyse a grammar as written have in common.

use std::path::{Path, PathBuf};

use clap::builder::RangedU64ValueParser;
use clap::{Args, ValueEnum};
use ll1::Severity;
use ll1_tools::{Format, MAX_K, Workbench};

use crate::input;
use crate::terminal::{self, Failure, Outcome};

/// Shows the grammar's warnings and notes, since a mistyped symbol changes every result.
pub fn workbench(path: &Path) -> Outcome<Workbench> {
    let workbench = input::workbench(path)?;
    let diagnostics = workbench.diagnostics().iter();
    let warnings =
        diagnostics.filter(|it| matches!(it.severity(), Severity::Warning | Severity::Note));
    terminal::show(&warnings.cloned().collect::<Vec<_>>());
    Ok(workbench)
}

#[derive(Args)]
pub struct EntryPoint {
    /// The entry point, if not the first
    #[arg(long, value_name = "RULE")]
    start: Option<String>,
}

impl EntryPoint {
    pub fn index(&self, workbench: &Workbench) -> Outcome<usize> {
        let Some(name) = &self.start else { return Ok(0) };
        let names = workbench.entry_points();
        names.iter().position(|other| other == name).ok_or_else(|| {
            let names = names.join("`, `");
            Failure::trouble(format_args!("`{name}` is no entry point; the grammar has `{names}`, and `%start` in a .ll1 file adds more"))
        })
    }
}

pub fn token_count() -> RangedU64ValueParser<usize> {
    (1..=MAX_K as u64).into()
}

#[derive(Clone, Copy, Default, ValueEnum)]
pub enum TextOrJson {
    #[default]
    Text,
    Json,
}

impl From<TextOrJson> for Format {
    fn from(format: TextOrJson) -> Self {
        match format {
            TextOrJson::Text => Self::Text,
            TextOrJson::Json => Self::Json,
        }
    }
}

/// The arguments of `sets` and `table`.
#[derive(Args)]
pub struct Tabulation {
    /// The grammar: a .ll1 or .bnf file
    file: PathBuf,
    /// How many tokens of lookahead, up to 8
    #[arg(short, value_name = "N", default_value_t = 1, value_parser = token_count())]
    k: usize,
    /// How to print the result
    #[arg(long, value_enum, default_value_t)]
    format: TableFormat,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum TableFormat {
    #[default]
    Text,
    Markdown,
    Json,
}

impl Tabulation {
    pub fn print(self, work: fn(&Workbench, usize, Format) -> Result<String, String>) -> Outcome {
        let format = match self.format {
            TableFormat::Text => Format::Text,
            TableFormat::Markdown => Format::Markdown,
            TableFormat::Json => Format::Json,
        };
        terminal::print(work(&workbench(&self.file)?, self.k, format).map_err(Failure::rejected)?)
    }
}
