//! The grammar and the text that a command works on.

use std::io::Read;
use std::path::{Path, PathBuf};

use clap::Args;
use ll1::Source;
use ll1::workbench::Workbench;

use crate::terminal::{self, Failure, Outcome};

/// A grammar file, or standard input for `-`.
pub fn source(path: &Path) -> Outcome<Source> {
    Ok(Source::new(&name(path), bytes(path)?))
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
    /// What messages call the input, and its text.
    pub fn read(self) -> Outcome<(String, String)> {
        let Some(path) = self.input else {
            return Ok(("<text>".to_owned(), self.text.unwrap_or_default()));
        };
        let name = name(&path);
        match ll1::workbench::decode(&bytes(&path)?) {
            Ok(text) => Ok((name, text)),
            Err(cause) => Err(Failure::rejected(format_args!("{name}: {cause}; save it as UTF-8"))),
        }
    }
}

fn name(path: &Path) -> String {
    if path == Path::new("-") { "<stdin>".to_owned() } else { path.to_string_lossy().into_owned() }
}

fn bytes(path: &Path) -> Outcome<Vec<u8>> {
    let mut piped = Vec::new();
    let read = match path == Path::new("-") {
        true => std::io::stdin().read_to_end(&mut piped).map(|_| piped),
        false => std::fs::read(path),
    };
    read.map_err(|cause| Failure::trouble(format_args!("cannot read {}: {cause}", name(path))))
}
