use std::fs;
use std::path::{Path, PathBuf};

use clap::Args;

use crate::terminal::{self, Failure, Outcome};
use crate::{analysing, output};

/// Print a grammar with its left recursion removed and its common prefixes factored
///
/// The language stays the same, and so do comments and the rules that need no change. The exit
/// status is 1 if the result still has conflicts, which are shown.
#[derive(Args)]
#[command(after_help = "Examples:\n  ll1 fix expr.bnf\n  ll1 fix query.ll1 -o query.ll1")]
pub struct Arguments {
    /// The grammar: a .ll1 or .bnf file
    file: PathBuf,
    /// Write the result to this file, which may be the grammar itself
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        if let Some((from, to)) =
            notation(&self.file).zip(self.output.as_deref().and_then(notation))
            && from != to
        {
            let message =
                format!("`fix` keeps the notation, so `-o` needs a .{from} file, not .{to}");
            return Err(Failure::trouble(message));
        }
        let fixed = analysing::workbench(&self.file)?.fix();
        match output::file(self.output.as_deref()) {
            Some(path) if has_crlf(path) => output::write(path, fixed.text.replace('\n', "\r\n"))?,
            Some(path) => output::write(path, &fixed.text)?,
            None if fixed.text.ends_with('\n') => terminal::print_aside(&fixed.text)?,
            None => terminal::print_aside(format_args!("{}\n", fixed.text))?,
        }
        fixed.notes.iter().for_each(|note| terminal::note(format_args!("note: {note}")));
        terminal::show(&fixed.errors);
        match fixed.errors.len() {
            0 => Ok(()),
            1 => Err(Failure::rejected("1 error remains that `fix` cannot remove")),
            count => {
                Err(Failure::rejected(format!("{count} errors remain that `fix` cannot remove")))
            }
        }
    }
}

fn notation(path: &Path) -> Option<&'static str> {
    let extension = path.extension()?;
    ["ll1", "bnf"].into_iter().find(|known| extension.eq_ignore_ascii_case(known))
}

fn has_crlf(path: &Path) -> bool {
    path.is_file() && fs::read(path).is_ok_and(|old| old.windows(2).any(|pair| pair == b"\r\n"))
}
