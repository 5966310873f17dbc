use std::path::PathBuf;

use clap::{Args, ValueEnum};
use ll1::{Diagnostic, Options, Severity};
use ll1_build::files;
use serde_json::{Value, json};

use crate::input;
use crate::terminal::{self, Failure, Outcome};

/// Report a grammar's faults, and say what kind of grammar it is
#[derive(Args)]
#[command(
    after_help = "Examples:\n  ll1 check grammars\n  ll1 check --strict --format json expr.bnf"
)]
pub struct Arguments {
    /// Grammar files, or folders to search for .ll1 and .bnf files
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Accept only grammars that are LL(1) as written
    #[arg(long)]
    strict: bool,
    /// How to print the diagnostics; JSON goes to standard output
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
enum Format {
    #[default]
    Text,
    Json,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let mut grammars = Vec::new();
        for path in self.paths {
            grammars.extend(if path.is_dir() {
                files::grammars(&path, &["ll1", "bnf"])?
            } else {
                vec![path]
            });
        }
        let (mut entries, mut outcome) = (Vec::new(), Ok(()));
        for grammar in grammars {
            let report = ll1::check(&input::source(&grammar)?, &Options::new().strict(self.strict));
            if report.has_errors() {
                outcome = Err(Failure::Rejected);
            }
            if self.format == Format::Json {
                entries.extend(report.diagnostics().iter().map(entry));
                continue;
            }
            terminal::show(report.diagnostics());
            if let Some(summary) = report.summary() {
                terminal::print_aside(format_args!("{}: {summary}\n", input::name(&grammar)))?;
            }
        }
        if self.format == Format::Json {
            terminal::print_aside(format_args!("{:#}\n", Value::Array(entries)))?;
        }
        outcome
    }
}

fn entry(diagnostic: &Diagnostic) -> Value {
    json!({
        "severity": if diagnostic.severity() == Severity::Error { "error" } else { "warning" },
        "code": diagnostic.code(),
        "message": diagnostic.message(),
        "file": diagnostic.file(),
        "line": diagnostic.line(),
        "column": diagnostic.column(),
    })
}
