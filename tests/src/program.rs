//! Runs compiled cases, each in a process of its own so that a stack overflow takes no other along.

use std::collections::BTreeMap;
use std::fmt;
use std::io::{Read, Write};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

/// Far above what any case needs: it only turns a hang into a failure.
const PATIENCE: Duration = Duration::from_secs(180);

/// A compiled [`Batch`](crate::Batch).
pub struct Program {
    binary: PathBuf,
    cases: BTreeMap<String, Result<(), Failure>>,
}

/// What ll1, the compiler or the driver said when a case failed.
#[derive(Clone, PartialEq)]
pub struct Failure(String);

impl Failure {
    pub(crate) fn new(text: String) -> Self {
        Self(text)
    }
}

/// Plain text, so that `unwrap` shows it as it was printed.
impl fmt::Debug for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{}", self.0)
    }
}

impl Program {
    pub(crate) fn new(
        binary: PathBuf,
        compiled: impl Iterator<Item = String>,
        failures: BTreeMap<String, Failure>,
    ) -> Self {
        let failed = failures.into_iter().map(|(name, failure)| (name, Err(failure)));
        Self { binary, cases: compiled.map(|name| (name, Ok(()))).chain(failed).collect() }
    }

    /// Runs a case's driver on a 2 MiB thread, with `input` as its standard input, and gives what
    /// it printed.
    pub fn run(&self, name: &str, input: &str) -> Result<String, Failure> {
        self.cases.get(name).unwrap_or_else(|| panic!("there is no case {name}")).clone()?;
        let mut command = Command::new(&self.binary);
        command.arg(name).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        let mut stdin = child.stdin.take().unwrap();
        let (stdout, stderr) = (child.stdout.take().unwrap(), child.stderr.take().unwrap());
        thread::scope(|scope| {
            let (sender, receiver) = mpsc::channel();
            // A driver need not read its input.
            scope.spawn(move || stdin.write_all(input.as_bytes()).ok());
            scope.spawn(move || sender.send(text_of(stdout)).ok());
            let errors = scope.spawn(|| text_of(stderr));
            let Ok(printed) = receiver.recv_timeout(PATIENCE) else {
                child.kill().and_then(|()| child.wait()).unwrap();
                return Err(Failure(format!("{name} did not end")));
            };
            match child.wait().unwrap() {
                status if status.success() => Ok(printed),
                status => Err(Failure(format!("{status}{}", errors.join().unwrap()))),
            }
        })
    }

    /// Runs every case without input, and panics with all the failures.
    #[track_caller]
    pub fn assert_all_pass(&self) {
        assert!(!self.cases.is_empty(), "the batch is empty");
        let failures = self.cases.keys().filter_map(|name| {
            self.run(name, "").err().map(|failure| format!("\n==== {name}{failure:?}"))
        });
        let failures: Vec<String> = failures.collect();
        let (failed, all) = (failures.len(), self.cases.len());
        assert!(failures.is_empty(), "{failed} of {all} cases failed:{}", failures.concat());
    }
}

fn text_of(mut pipe: impl Read) -> String {
    let mut bytes = Vec::new();
    pipe.read_to_end(&mut bytes).unwrap();
    String::from_utf8_lossy(&bytes).into_owned()
}
