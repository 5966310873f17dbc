use std::path::PathBuf;

use clap::{Args, ValueEnum};
use ll1::{Diagnostic, Options, Report, Severity, Source};
use ll1_build::files;
use ll1_tools::Workbench;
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
            let (source, options) = (input::source(&grammar)?, Options::new().strict(self.strict));
            let report = ll1::check(&source, &options);
            if report.has_errors() {
                outcome = Err(Failure::Rejected);
            }
            if self.format == Format::Json {
                entries.extend(report.diagnostics().iter().map(entry));
                continue;
            }
            terminal::show(report.diagnostics());
            if lacks_offer_of_fix(&report) && is_mended_by_fix(source) {
                terminal::note("help: `ll1 fix` rewrites the grammar so that no conflict is left");
            }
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

/// A message looks only one rewrite ahead, and one may open the way for another.
fn lacks_offer_of_fix(report: &Report) -> bool {
    let conflicts = report.diagnostics().iter().filter(|it| it.code().starts_with("first-"));
    conflicts.map(Diagnostic::to_string).any(|message| !message.contains("`ll1 fix"))
}

fn is_mended_by_fix(source: Source) -> bool {
    Workbench::new(&source).is_ok_and(|workbench| workbench.fix().errors.is_empty())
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
