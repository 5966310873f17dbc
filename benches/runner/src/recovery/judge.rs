//! The reference parsers that say whether a text has a syntax error.

use anyhow::{Context, Result};
use serde_json::Value;
use std::fmt;
use std::io::{Seek, Write};
use std::process::Command;

pub enum Judge<'a> {
    /// Holds the name of the program.
    Luac(&'a str),
    SerdeJson,
}

#[derive(Debug, PartialEq)]
pub enum Verdict {
    Valid,
    SyntaxError {
        line: usize,
    },
    /// A broken rule that no grammar states, such as `break` outside a loop.
    OtherError,
}

impl Judge<'_> {
    pub fn verdict(&self, text: &str) -> Result<Verdict> {
        match self {
            Judge::Luac(program) => run_luac(program, text),
            Judge::SerdeJson => Ok(match serde_json::from_str::<Value>(text) {
                Ok(_) => Verdict::Valid,
                Err(error) => Verdict::SyntaxError { line: error.line() },
            }),
        }
    }
}

impl fmt::Display for Judge<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Judge::Luac(program) => write!(formatter, "`{program} -p`"),
            Judge::SerdeJson => formatter.write_str("serde_json"),
        }
    }
}

fn run_luac(program: &str, text: &str) -> Result<Verdict> {
    // Not a pipe, which would break when luac stops reading at an error.
    let mut input = tempfile::tempfile()?;
    input.write_all(text.as_bytes())?;
    input.rewind()?;
    let output = Command::new(program).args(["-p", "-"]).stdin(input).output();
    let output = output.with_context(|| format!("cannot start {program}"))?;
    if output.status.success() {
        return Ok(Verdict::Valid);
    }
    let complaint = String::from_utf8_lossy(&output.stderr);
    read_complaint(&complaint)
        .with_context(|| format!("cannot read {program}'s reply: {complaint}"))
}

/// Reads `luac5.4: stdin:3: 'end' expected near <eof>`.
fn read_complaint(complaint: &str) -> Option<Verdict> {
    const SYNTAX_WORDS: [&str; 4] = [" expected", "unexpected symbol", "syntax error", "malformed"];
    let (line, message) = complaint.split_once("stdin:")?.1.split_once(':')?;
    let reason = message.split(" near ").next()?;
    Some(if SYNTAX_WORDS.iter().any(|words| reason.contains(words)) {
        Verdict::SyntaxError { line: line.parse().ok()? }
    } else {
        Verdict::OtherError
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn scope_errors_are_not_syntax_errors() {
        let read = |message| read_complaint(&format!("luac5.4: stdin:3: {message}")).unwrap();
        assert_eq!(read("'end' expected near <eof>"), Verdict::SyntaxError { line: 3 });
        assert_eq!(read("unexpected symbol near ')'"), Verdict::SyntaxError { line: 3 });
        assert_eq!(read("break outside a loop at line 3 near 'expected'"), Verdict::OtherError);
        assert_eq!(read("no visible label 'expected' for goto at line 1"), Verdict::OtherError);
    }
}
