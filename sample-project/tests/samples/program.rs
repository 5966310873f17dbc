//! Runs the binary.

use std::ffi::OsStr;
use std::io::{Seek, Write};
use std::process::Command;

#[derive(Debug, PartialEq)]
pub struct Outcome {
    /// `None` after a crash.
    pub status: Option<i32>,
    pub output: String,
    pub errors: String,
}

impl Outcome {
    pub fn of(command: &mut Command, input: impl AsRef<[u8]>) -> Self {
        // Not a pipe, which would break if the program stopped reading.
        let mut file = tempfile::tempfile().unwrap();
        file.write_all(input.as_ref()).unwrap();
        file.rewind().unwrap();
        let ended = command.stdin(file).output();
        let ended = ended.unwrap_or_else(|error| panic!("cannot start {command:?}: {error}"));
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        let (output, errors) = (text(&ended.stdout), text(&ended.stderr));
        Self { status: ended.status.code(), output, errors }
    }

    #[track_caller]
    pub fn accepted(self) -> String {
        assert_eq!((self.status, &*self.errors), (Some(0), ""));
        self.output
    }

    #[track_caller]
    pub fn rejected(self) -> String {
        assert_eq!((self.status, &*self.output), (Some(1), ""), "{}", self.errors);
        self.errors
    }
}

pub fn run(arguments: &[impl AsRef<OsStr>], input: impl AsRef<[u8]>) -> Outcome {
    Outcome::of(Command::new(env!("CARGO_BIN_EXE_sample-project")).args(arguments), input)
}
