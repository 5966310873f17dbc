//! Standard output, standard error and the exit status.

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

use ll1::Diagnostic;

/// Why a command did not succeed.
pub enum Failure {
    /// The grammar or the input has an error, and the reason has been printed.
    Rejected,
    /// A wrong call or an I/O error, still to be printed.
    Trouble(String),
    /// The same, already printed.
    PrintedTrouble,
    /// Whoever read the output has stopped.
    PipeClosed,
}

pub type Outcome<T = ()> = Result<T, Failure>;

impl Failure {
    pub fn trouble(message: impl Display) -> Self {
        Self::Trouble(format!("error: {message}"))
    }

    /// Prints why the grammar or the input has an error.
    pub fn rejected(message: impl Display) -> Self {
        note(format_args!("error: {message}"));
        Self::Rejected
    }
}

impl From<ll1_build::Error> for Failure {
    fn from(error: ll1_build::Error) -> Self {
        Self::Trouble(error.to_string())
    }
}

/// The worst outcome of a command that works on several files, and goes on after one has failed.
#[derive(Default)]
pub struct Verdict {
    is_rejected: bool,
    had_trouble: bool,
}

impl Verdict {
    pub fn note<T>(&mut self, outcome: Outcome<T>) -> Option<T> {
        match outcome {
            Ok(value) => return Some(value),
            Err(Failure::Rejected) => self.is_rejected = true,
            Err(Failure::Trouble(message)) => {
                note(message);
                self.had_trouble = true;
            }
            Err(Failure::PrintedTrouble) => self.had_trouble = true,
            Err(Failure::PipeClosed) => {}
        }
        None
    }

    pub fn outcome(self) -> Outcome {
        match self {
            Self { had_trouble: true, .. } => Err(Failure::PrintedTrouble),
            Self { is_rejected: true, .. } => Err(Failure::Rejected),
            _ => Ok(()),
        }
    }
}

pub fn exit_code(outcome: Outcome) -> ExitCode {
    match outcome {
        Ok(()) | Err(Failure::PipeClosed) => ExitCode::SUCCESS,
        Err(Failure::Rejected) => ExitCode::from(1),
        Err(Failure::PrintedTrouble) => ExitCode::from(2),
        Err(Failure::Trouble(message)) => {
            note(message);
            ExitCode::from(2)
        }
    }
}

/// Writes a result to standard output, as it is.
pub fn print(text: impl Display) -> Outcome {
    let mut out = io::BufWriter::new(io::stdout().lock());
    write!(out, "{text}").and_then(|()| out.flush()).map_err(|error| match error.kind() {
        io::ErrorKind::BrokenPipe => Failure::PipeClosed,
        _ => Failure::trouble(format_args!("cannot write the output: {error}")),
    })
}

/// Like [`print()`], for a command whose work and exit status count even if nobody reads on.
pub fn print_aside(text: impl Display) -> Outcome {
    match print(text) {
        Err(Failure::PipeClosed) => Ok(()),
        outcome => outcome,
    }
}

/// Writes a line to standard error, in colour only where that is wanted.
pub fn note(text: impl Display) {
    // There is nowhere left to report a failure.
    let _ = writeln!(anstream::stderr(), "{text}");
}

pub fn show(diagnostics: &[Diagnostic]) {
    diagnostics.iter().for_each(|diagnostic| note(format_args!("{}\n", diagnostic.colored())));
}
