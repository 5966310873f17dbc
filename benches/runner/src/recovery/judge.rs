//! The reference parsers that say whether a text has a syntax error.

use anyhow::{Context, Result};
use serde_json::Value;
use std::fmt;
use std::fs;
use std::io::{BufRead, BufReader, Seek, Write};
use std::process::{Child, ChildStdout, Command, Stdio};
use tempfile::TempDir;

const JAVAC: &str =
    concat!(env!("CARGO_MANIFEST_DIR"), "/../../sample-project/tests/samples/Judge.java");

const CPYTHON: &str = r#"
import ast, sys
for path in sys.stdin:
    try:
        ast.parse(open(path.rstrip("\n"), "rb").read())
        print("ok", flush=True)
    except SyntaxError as error:
        print(f"{error.lineno or 1}:", flush=True)
"#;

pub enum Judge {
    /// Holds the name of the program.
    Luac(String),
    SerdeJson,
    Javac(Service),
    CPython(Service),
}

/// A process that reads paths, and answers each with `ok` or with a line's number and a colon.
pub struct Service {
    process: Child,
    replies: BufReader<ChildStdout>,
    folder: TempDir,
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

impl Judge {
    pub fn javac() -> Result<Judge> {
        Service::start("java", &[JAVAC]).map(Judge::Javac)
    }

    pub fn cpython(program: &str) -> Result<Judge> {
        Service::start(program, &["-W", "ignore", "-c", CPYTHON]).map(Judge::CPython)
    }

    pub fn verdict(&mut self, text: &str) -> Result<Verdict> {
        match self {
            Judge::Luac(program) => run_luac(program, text),
            Judge::SerdeJson => Ok(match serde_json::from_str::<Value>(text) {
                Ok(_) => Verdict::Valid,
                Err(error) => Verdict::SyntaxError { line: error.line() },
            }),
            Judge::Javac(service) => service.ask("Case.java", text),
            Judge::CPython(service) => service.ask("case.py", text),
        }
    }
}

impl fmt::Display for Judge {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Judge::Luac(program) => write!(formatter, "`{program} -p`"),
            Judge::SerdeJson => formatter.write_str("serde_json"),
            Judge::Javac(_) => formatter.write_str("the parser of `javac`"),
            Judge::CPython(_) => formatter.write_str("`ast.parse`"),
        }
    }
}

impl Service {
    fn start(program: &str, arguments: &[&str]) -> Result<Service> {
        let mut command = Command::new(program);
        let process = command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
        let mut process = process.with_context(|| format!("cannot start {program}"))?;
        let replies = BufReader::new(process.stdout.take().context("no pipe from the judge")?);
        Ok(Service { process, replies, folder: tempfile::tempdir()? })
    }

    fn ask(&mut self, name: &str, text: &str) -> Result<Verdict> {
        // javac keeps the text of a path that it has read.
        let folder = tempfile::tempdir_in(&self.folder)?;
        let (path, mut reply) = (folder.path().join(name), String::new());
        fs::write(&path, text)?;
        let requests = self.process.stdin.as_mut().context("no pipe to the judge")?;
        writeln!(requests, "{}", path.display())?;
        self.replies.read_line(&mut reply)?;
        if reply.trim() == "ok" {
            return Ok(Verdict::Valid);
        }
        let line = reply.split_once(':').and_then(|(line, _)| line.parse().ok());
        Ok(Verdict::SyntaxError {
            line: line.with_context(|| format!("the judge says {reply:?}"))?,
        })
    }
}

impl Drop for Service {
    fn drop(&mut self) {
        // This closes its input, at the end of which it stops.
        _ = self.process.wait();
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
