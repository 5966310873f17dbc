use std::fs;
use std::path::{Path, PathBuf};

use clap::Args;
use ll1::{Options, Report};
use ll1_build::files::{self, Job};

use crate::terminal::{self, Failure, Outcome};
use crate::{input, output};

const EXAMPLES: &str = "\
Examples:
  ll1 gen json.ll1                          print the parser
  ll1 gen json.ll1 -o src/json.rs           write it
  ll1 gen json.ll1 -o src/json.rs --check   fail if the written one is stale
  ll1 gen grammars -o src/parsers           write one for each .ll1 file";

const DEFAULT_FOLDER: &str = "grammars";
const DEFAULT_OUTPUT: &str = "target/ll1";

/// Generate parsers
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// A grammar file, or folders of .ll1 files [default: grammars/, here or one level down]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// A .rs file for one grammar, or a folder [default for folders: target/ll1]
    #[arg(short, long, value_name = "PATH")]
    output: Option<PathBuf>,
    /// Write nothing, and fail if a parser is missing or differs from what would be written
    #[arg(long)]
    check: bool,
    /// Accept only grammars that are LL(1) as written
    #[arg(long)]
    strict: bool,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let single = self.paths.first().filter(|path| self.paths.len() == 1 && !path.is_dir());
        let jobs = match (single, output::file(self.output.as_deref())) {
            (Some(_), None) if self.check => {
                return Err(Failure::trouble(
                    "`--check` needs the parser to compare with: add `-o FILE`",
                ));
            }
            (Some(grammar), None) => {
                return terminal::print(self.generate(grammar)?.code().unwrap_or_default());
            }
            (Some(grammar), Some(output)) if !is_folder(output) => {
                vec![Job { grammar: grammar.clone(), output: output.to_owned() }]
            }
            _ => self.jobs()?,
        };
        let mut outcome = Ok(());
        for job in &jobs {
            match self.produce(job) {
                Err(Failure::Rejected) => outcome = Err(Failure::Rejected),
                other => other?,
            }
        }
        outcome
    }

    fn jobs(&self) -> Outcome<Vec<Job>> {
        let folder = self.output.as_deref().unwrap_or(Path::new(DEFAULT_OUTPUT));
        let is_file = folder.extension().is_some_and(|extension| extension == "rs");
        if is_file && !is_folder(folder) || folder == Path::new("-") {
            return Err(Failure::trouble("`-o` names one file, but the grammars need a folder"));
        }
        let mut jobs = Vec::new();
        for path in if self.paths.is_empty() { default_folders()? } else { self.paths.clone() } {
            jobs.extend(
                files::jobs(&path)?
                    .into_iter()
                    .map(|job| Job { output: folder.join(job.output), ..job }),
            );
        }
        files::distinct_outputs(&jobs)?;
        Ok(jobs)
    }

    fn generate(&self, grammar: &Path) -> Outcome<Report> {
        let report = ll1::generate(&input::source(grammar)?, &Options::new().strict(self.strict));
        terminal::show(report.diagnostics());
        if report.has_errors() {
            return Err(Failure::Rejected);
        }
        if report.is_library() && self.paths == [grammar] {
            return Err(Failure::rejected(files::no_parser(grammar)));
        }
        Ok(report)
    }

    fn produce(&self, Job { grammar, output }: &Job) -> Outcome {
        output::spare_grammar(output, grammar)?;
        let report = self.generate(grammar)?;
        let Some(code) = report.code() else { return Ok(()) };
        if !self.check {
            output::write(output, code)?;
            return terminal::print_aside(format_args!("{}\n", output.display()));
        }
        let (grammar, shown) = (grammar.display(), output.display());
        match fs::read(output) {
            // Git may check files out with CRLF.
            Ok(old) if String::from_utf8_lossy(&old).replace("\r\n", "\n") == code => Ok(()),
            Ok(_) => Err(Failure::rejected(format_args!(
                "{shown} is stale: run `ll1 gen {grammar} -o {shown}`"
            ))),
            Err(cause) if cause.kind() == std::io::ErrorKind::NotFound => Err(Failure::rejected(
                format_args!("{shown} is missing: run `ll1 gen {grammar} -o {shown}`"),
            )),
            Err(cause) => Err(Failure::trouble(format_args!("cannot read {shown}: {cause}"))),
        }
    }
}

fn is_folder(output: &Path) -> bool {
    let has_slash = output.to_string_lossy().ends_with(std::path::is_separator);
    has_slash || output.is_dir() || output.extension().is_none() && !output.exists()
}

fn default_folders() -> Outcome<Vec<PathBuf>> {
    if Path::new(DEFAULT_FOLDER).is_dir() {
        return Ok(vec![DEFAULT_FOLDER.into()]);
    }
    let entries = fs::read_dir(".")
        .map_err(|cause| Failure::trouble(format_args!("cannot read this folder: {cause}")))?;
    let below = entries.flatten().map(|entry| Path::new(&entry.file_name()).join(DEFAULT_FOLDER));
    let mut folders: Vec<PathBuf> =
        below.filter(|folder| files::grammars(folder, &["ll1"]).is_ok()).collect();
    folders.sort();
    if folders.is_empty() {
        return Err(Failure::trouble(
            "there is no `grammars` folder here or one level down; name a file or a folder",
        ));
    }
    Ok(folders)
}
