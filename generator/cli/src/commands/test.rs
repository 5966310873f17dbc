use std::fs;
use std::path::{Path, PathBuf};

use clap::Args;
use ll1_tools::{Status, Tester};

use crate::terminal::{self, Failure, Outcome, Verdict};
use crate::{input, output};

const EXTENSION: &str = "examples";

const HELP: &str = "\
The examples of json.ll1 are in json.examples beside it, and in any json.TOPIC.examples:

  ===
  a list of numbers
  ===
  [1, 2]
  ---
  (the tree or the errors, which --update writes)

Examples:
  ll1 test grammars
  ll1 test json.ll1 --update
  ll1 test json.ll1 --coverage";

/// Run the files of examples that stand beside grammars
#[derive(Args)]
#[command(after_help = HELP)]
pub struct Arguments {
    /// Grammars, files of examples, or folders to search for such files
    #[arg(value_name = "PATH", default_value = ".")]
    paths: Vec<PathBuf>,
    /// Record the results in the files, where they differ or are missing
    #[arg(long)]
    update: bool,
    /// List the alternatives that no example reaches
    #[arg(long)]
    coverage: bool,
    /// Run only the examples that have this text in their names
    #[arg(long, value_name = "TEXT")]
    filter: Option<String>,
}

#[derive(Default)]
struct Counts {
    passed: usize,
    failed: usize,
    updated: usize,
    skipped: usize,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let mut verdict = Verdict::default();
        let mut suites: Vec<(PathBuf, Vec<PathBuf>)> = Vec::new();
        for path in &self.paths {
            for file in verdict.note(example_files(path)).unwrap_or_default() {
                let is_grammar = path.is_file() && !is_example_file(path);
                let grammar = if is_grammar { Ok(path.clone()) } else { grammar_of(&file) };
                let Some(grammar) = verdict.note(grammar) else { continue };
                match suites.iter_mut().find(|(other, _)| *other == grammar) {
                    Some((_, files)) if files.contains(&file) => {}
                    Some((_, files)) => files.push(file),
                    None => suites.push((grammar, vec![file])),
                }
            }
        }
        let mut total = 0;
        for (grammar, files) in &suites {
            let outcome = self.test_grammar(grammar, files, &mut total, &mut verdict);
            verdict.note(outcome);
        }
        verdict.outcome()?;
        match (total, &self.filter) {
            (0, Some(filter)) => {
                Err(Failure::rejected(format_args!("no example has `{filter}` in its name")))
            }
            (0, None) => Err(Failure::rejected("there is no example; `ll1 test --help` shows one")),
            _ => Ok(()),
        }
    }

    fn test_grammar(
        &self,
        grammar: &Path,
        files: &[PathBuf],
        total: &mut usize,
        verdict: &mut Verdict,
    ) -> Outcome {
        let workbench = input::workbench(grammar)?;
        let mut tester = workbench.tester().map_err(|errors| {
            terminal::show(&errors);
            Failure::Rejected
        })?;
        for file in files {
            verdict.note(self.test_file(&mut tester, file, total));
        }
        if self.coverage {
            let coverage = tester.coverage();
            for missed in &coverage.missed {
                terminal::print_aside(format_args!("{missed}\n"))?;
            }
            let (name, all) = (input::name(grammar), coverage.total);
            let reached = all - coverage.missed.len();
            terminal::print_aside(format_args!(
                "{name}: the examples reach {reached} of {all} alternatives\n"
            ))?;
        }
        Ok(())
    }

    fn test_file(&self, tester: &mut Tester, path: &Path, total: &mut usize) -> Outcome {
        let name = input::name(path);
        let text = ll1_tools::decode(&input::bytes(path)?).map_err(|cause| {
            Failure::rejected(format_args!("{name}: {cause}; save it as UTF-8"))
        })?;
        let tested = tester.run(&text, self.filter.as_deref().unwrap_or_default()).map_err(
            |(line, message)| Failure::rejected(format_args!("{name}:{line}: {message}")),
        )?;
        *total += tested.examples.len();
        let mut counts = Counts::default();
        for example in &tested.examples {
            let (count, detail) = match &example.status {
                Status::Passed => (&mut counts.passed, None),
                Status::Skipped => (&mut counts.skipped, None),
                Status::Differs(_) if self.update => (&mut counts.updated, None),
                Status::Differs(detail) | Status::Failed(detail) => {
                    (&mut counts.failed, Some(detail))
                }
            };
            *count += 1;
            if let Some(detail) = detail {
                let (line, title, detail) = (example.line, &example.name, detail.trim_end());
                terminal::print_aside(format_args!(
                    "{name}:{line}: `{title}` fails\n{detail}\n\n"
                ))?;
            }
        }
        let Counts { passed, failed, updated, skipped } = counts;
        let mut summary = format!("{name}: {passed} passed");
        for (count, word) in [(failed, "failed"), (updated, "updated"), (skipped, "skipped")] {
            summary.extend((count > 0).then(|| format!(", {count} {word}")));
        }
        match tested.updated {
            Some(new) if self.update && text.contains("\r\n") => {
                output::write(path, new.replace('\n', "\r\n"))?
            }
            Some(new) if self.update => output::write(path, new)?,
            Some(_) => summary += "; `--update` records the results",
            None => {}
        }
        terminal::print_aside(format_args!("{summary}\n"))?;
        if failed == 0 { Ok(()) } else { Err(Failure::Rejected) }
    }
}

fn is_example_file(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(EXTENSION))
}

/// The file itself, those below a folder, or those of a grammar; at least one.
fn example_files(path: &Path) -> Outcome<Vec<PathBuf>> {
    if path.is_dir() || is_example_file(path) {
        let mut files = input::grammars(path, &[EXTENSION])?;
        // Cargo copies sources into its own folder.
        files.retain(|file| !file.strip_prefix(path).is_ok_and(|it| it.starts_with("target")));
        let without_dot = |file: &PathBuf| file.strip_prefix(".").unwrap_or(file).to_owned();
        return Ok(files.iter().map(without_dot).collect());
    }
    let unreadable =
        |cause| Failure::trouble(format_args!("cannot read {}: {cause}", path.display()));
    fs::metadata(path).map_err(unreadable)?;
    let folder = path.parent().filter(|it| !it.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let siblings = fs::read_dir(folder).map_err(unreadable)?.flatten();
    let mut files: Vec<PathBuf> = siblings.map(|it| path.with_file_name(it.file_name())).collect();
    let is_own = |file: &PathBuf| match grammar_of(file) {
        Ok(grammar) => grammar.file_stem() == path.file_stem(),
        Err(_) => file.file_stem() == path.file_stem(),
    };
    files.retain(|file| is_example_file(file) && is_own(file));
    files.sort();
    if files.is_empty() {
        let wanted = path.with_extension(EXTENSION);
        return Err(Failure::trouble(format_args!(
            "there is no {}; `ll1 test --help` shows what it holds",
            wanted.display()
        )));
    }
    Ok(files)
}

/// `json.ll1` or `json.bnf`, for `json.examples` and for `json.numbers.examples`.
fn grammar_of(examples: &Path) -> Outcome<PathBuf> {
    let without_topic = examples.with_extension("");
    let candidates =
        [examples, &without_topic].map(|base| ["ll1", "bnf"].map(|it| base.with_extension(it)));
    candidates.into_iter().flatten().find(|grammar| grammar.is_file()).ok_or_else(|| {
        let (examples, grammar) = (examples.display(), without_topic.with_extension("ll1"));
        Failure::trouble(format_args!("there is no {} for {examples}", grammar.display()))
    })
}
