use std::path::{Path, PathBuf};

use clap::Args;

use crate::terminal::{self, Failure, Outcome, Verdict};
use crate::{input, output};

/// Lay grammars out in one style, in place
///
/// Comments and Rust code stay as they are. A file with a syntax error is left untouched.
#[derive(Args)]
#[command(
    after_help = "Examples:\n  ll1 fmt grammars\n  ll1 fmt --check json.ll1\n  ll1 fmt - < json.ll1"
)]
pub struct Arguments {
    /// Grammar files, folders to search for .ll1 and .bnf files, or `-` to format standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Write nothing, and fail if a file would change
    #[arg(long)]
    check: bool,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let mut verdict = Verdict::default();
        for path in &self.paths {
            for grammar in verdict.note(input::grammars(path, &["ll1", "bnf"])).unwrap_or_default()
            {
                verdict.note(self.format(&grammar));
            }
        }
        verdict.outcome()
    }

    fn format(&self, path: &Path) -> Outcome {
        let (name, old) = (input::name(path), input::bytes(path)?);
        let text = ll1_tools::format(&input::single_source(path, &old)).map_err(|errors| {
            terminal::show(&errors);
            Failure::Rejected
        })?;
        let new = encoded_like(&old, &text);
        match output::file(Some(path)) {
            _ if self.check && new != old => {
                Err(Failure::rejected(format_args!("{name} is not formatted: run `ll1 fmt` on it")))
            }
            None if !self.check => terminal::print(text),
            Some(path) if new != old => {
                output::write(path, new)?;
                terminal::print_aside(format_args!("{name}\n"))
            }
            _ => Ok(()),
        }
    }
}

/// A file in UTF-16 stays in it.
fn encoded_like(old: &[u8], text: &str) -> Vec<u8> {
    let unit = match old {
        [0xff, 0xfe, ..] => u16::to_le_bytes,
        [0xfe, 0xff, ..] => u16::to_be_bytes,
        _ => return text.into(),
    };
    "\u{feff}".encode_utf16().chain(text.encode_utf16()).flat_map(unit).collect()
}
