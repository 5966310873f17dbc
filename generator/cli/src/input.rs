//! The grammar and the text that a command works on.

use std::io::Read;
use std::path::{Path, PathBuf};

use clap::Args;
use ll1::{Options, Source};
use ll1_build::files;
use ll1_tools::Workbench;

use crate::terminal::{self, Failure, Outcome};

/// A grammar file, or standard input for `-`.
pub fn source(path: &Path) -> Outcome<Source> {
    Ok(files::with_imports(single_source(path, &bytes(path)?), path, |_| {}))
}

/// The same for `bytes` that were read from `path`, without the imports.
pub fn single_source(path: &Path, bytes: &[u8]) -> Source {
    let source = Source::new(&name(path), bytes);
    // A pipe has no extension to say which notation it holds.
    if is_piped(path) && !looks_like_ll1(&String::from_utf8_lossy(bytes)) {
        let textbook = Source::new("<stdin>.bnf", bytes);
        if is_readable(&textbook) && !is_readable(&source) {
            return textbook;
        }
    }
    source
}

/// The path itself, or the files below it that have one of the extensions.
pub fn grammars(path: &Path, extensions: &[&str]) -> Outcome<Vec<PathBuf>> {
    Ok(if path.is_dir() { files::grammars(path, extensions)? } else { vec![path.to_owned()] })
}

/// Whether a text has an action, a directive or a `name =`, however broken the rest is.
fn looks_like_ll1(text: &str) -> bool {
    let starts_item = |line: &str| {
        let rest = line.trim_start_matches(|c: char| c.is_alphanumeric() || "_' \t".contains(c));
        let is_directive = ["%token", "%skip"].iter().any(|it| line.trim_start().starts_with(it));
        rest.starts_with('=') && !rest.trim_start_matches('=').starts_with('>')
            || is_directive && line.contains('=')
    };
    let has_action = text.split("=>").skip(1).any(|after| after.trim_start().starts_with('{'));
    has_action || text.lines().any(starts_item)
}

fn is_readable(source: &Source) -> bool {
    ll1::check(source, &Options::new()).diagnostics().iter().all(|it| it.code() != "syntax")
}

/// A grammar that may have conflicts. Any error that leaves it unclear is printed.
pub fn workbench(path: &Path) -> Outcome<Workbench> {
    Workbench::new(&source(path)?).map_err(|errors| {
        terminal::show(&errors);
        Failure::Rejected
    })
}

#[derive(Args)]
#[group(required = true, multiple = false)]
pub struct Input {
    /// The file to parse, or `-` for standard input
    input: Option<PathBuf>,
    /// The text to parse, in place of a file
    #[arg(long, allow_hyphen_values = true)]
    text: Option<String>,
}

impl Input {
    pub fn file(path: PathBuf) -> Self {
        Self { input: Some(path), text: None }
    }

    /// What messages call the input, and its text.
    pub fn read(self, grammar: &Path) -> Outcome<(String, String)> {
        let Some(path) = self.input else {
            return Ok(("<text>".to_owned(), self.text.unwrap_or_default()));
        };
        if is_piped(&path) && is_piped(grammar) {
            return Err(Failure::trouble("the grammar and the input cannot both be `-`"));
        }
        let name = name(&path);
        if !is_piped(&path) && path.try_exists().is_ok_and(|exists| !exists) {
            return Err(Failure::trouble(format_args!(
                "cannot read {name}: there is no such file; the text itself goes after `--text`"
            )));
        }
        match ll1_tools::decode(&bytes(&path)?) {
            Ok(text) => Ok((name, text)),
            Err(cause) => Err(Failure::rejected(format_args!("{name}: {cause}; save it as UTF-8"))),
        }
    }
}

fn is_piped(path: &Path) -> bool {
    path == Path::new("-")
}

pub fn name(path: &Path) -> String {
    if is_piped(path) { "<stdin>".to_owned() } else { path.to_string_lossy().into_owned() }
}

pub fn bytes(path: &Path) -> Outcome<Vec<u8>> {
    let mut piped = Vec::new();
    let read = match is_piped(path) {
        true => std::io::stdin().read_to_end(&mut piped).map(|_| piped),
        false => std::fs::read(path),
    };
    read.map_err(|cause| Failure::trouble(format_args!("cannot read {}: {cause}", name(path))))
}
