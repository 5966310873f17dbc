//! The commands that help to write a grammar: `fix`, `fmt`, `sample`, `doc`, `import` and `test`.

mod calls;
mod doc;
mod examples;
mod fix;
mod fix_properties;
mod fmt;
mod fmt_properties;
mod import;
mod notation;
mod reuse;
mod sample;
mod sample_properties;

use std::process::Command;

/// What a run of `ll1` printed, and its exit status.
struct Run {
    out: String,
    err: String,
    status: i32,
}

/// A folder with one grammar in it.
struct Project {
    folder: tempfile::TempDir,
    grammar: &'static str,
}

impl Project {
    fn new(grammar: &'static str, text: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join(grammar), text).unwrap();
        Self { folder, grammar }
    }

    /// `ll1 COMMAND GRAMMAR OPTIONS…`
    fn run(&self, command: &str, options: &[&str]) -> Run {
        let mut ll1 = Command::new(env!("CARGO_BIN_EXE_ll1"));
        ll1.current_dir(&self.folder).args([command, self.grammar]).args(options);
        let output = ll1.output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
        Run { out, err, status: output.status.code().unwrap() }
    }

    fn read(&self, file: &str) -> String {
        std::fs::read_to_string(self.folder.path().join(file)).unwrap()
    }
}
