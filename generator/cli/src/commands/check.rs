use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use ll1::{Diagnostic, Edit, Label, Location, Options, Report, Severity, Source, Suggestion};
use ll1_tools::Workbench;
use serde_json::{Value, json};

use crate::input;
use crate::terminal::{self, Failure, Outcome, Verdict};

/// Report a grammar's errors, and say what kind of grammar it is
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
        let (mut entries, mut verdict) = (Vec::new(), Verdict::default());
        for path in &self.paths {
            let grammars = input::grammars(path, &["ll1", "bnf"]);
            for grammar in verdict.note(grammars).unwrap_or_default() {
                verdict.note(self.check(&grammar, &mut entries));
            }
        }
        if self.format == Format::Json {
            verdict.note(terminal::print_aside(format_args!("{:#}\n", Value::Array(entries))));
        }
        verdict.outcome()
    }

    fn check(&self, grammar: &Path, entries: &mut Vec<Value>) -> Outcome {
        let source = input::source(grammar)?;
        let report = ll1::check(&source, &Options::new().strict(self.strict));
        if self.format == Format::Json {
            entries.extend(report.diagnostics().iter().map(entry));
        } else {
            terminal::show(report.diagnostics());
            if lacks_offer_of_fix(&report) && is_fixable(&source) {
                terminal::note("help: `ll1 fix` rewrites the grammar so that no conflict is left");
            }
            if let Some(summary) = report.summary() {
                terminal::print_aside(format_args!("{}: {summary}\n", input::name(grammar)))?;
            }
        }
        if report.has_errors() { Err(Failure::Rejected) } else { Ok(()) }
    }
}

/// A message looks only one rewrite ahead, and one may open the way for another.
fn lacks_offer_of_fix(report: &Report) -> bool {
    let conflicts = report.diagnostics().iter().filter(|it| it.code().starts_with("first-"));
    conflicts.map(Diagnostic::to_string).any(|message| !message.contains("`ll1 fix"))
}

fn is_fixable(source: &Source) -> bool {
    Workbench::new(source).is_ok_and(|workbench| workbench.fix().errors.is_empty())
}

fn entry(diagnostic: &Diagnostic) -> Value {
    let label = |label: Label| at(label.location, json!({ "message": label.message }));
    let edit = |edit: Edit| at(edit.location, json!({ "replacement": edit.replacement }));
    let suggestion = |Suggestion { message, edits, .. }| json!({ "message": message, "edits": Value::from_iter(edits.into_iter().map(edit)) });
    let head = json!({
        "severity": match diagnostic.severity() {
            Severity::Error => "error",
            Severity::Warning => "warning",
            _ => "note",
        },
        "code": diagnostic.code(),
        "message": diagnostic.message(),
    });
    let mut entry = at(diagnostic.location(), head);
    entry["label"] = diagnostic.label().into();
    entry["secondary_labels"] = diagnostic.secondary_labels().into_iter().map(label).collect();
    entry["notes"] = diagnostic.notes().into();
    entry["suggestions"] = diagnostic.suggestions().into_iter().map(suggestion).collect();
    entry
}

/// Adds the fields of a location to an object.
fn at(location: Location, mut object: Value) -> Value {
    object["file"] = location.file.into();
    object["line"] = location.line.into();
    object["column"] = location.column.into();
    object["end_line"] = location.end_line.into();
    object["end_column"] = location.end_column.into();
    object["range"] = json!({ "start": location.range.start, "end": location.range.end });
    object
}
