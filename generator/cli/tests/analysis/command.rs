//! Runs `ll1`, and reads its JSON.

use std::process::Command;

use serde_json::Value;

pub struct Output {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

/// The arguments call the grammar `g.bnf` or `g.ll1`.
pub fn ll1(arguments: &str, grammar: &str) -> Output {
    run(arguments, grammar, "")
}

pub fn trace(arguments: &str, grammar: &str, input: &str) -> Output {
    run(&format!("trace {arguments} input"), grammar, input)
}

fn run(arguments: &str, grammar: &str, input: &str) -> Output {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [("g.bnf", grammar), ("g.ll1", grammar), ("input", input)] {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let mut command = Command::new(env!("CARGO_BIN_EXE_ll1"));
    command.args(arguments.split_whitespace()).current_dir(&folder).env("NO_COLOR", "1");
    let output = command.output().unwrap();
    Output {
        status: output.status.code().unwrap(),
        stdout: String::from_utf8(output.stdout).unwrap(),
        stderr: String::from_utf8(output.stderr).unwrap(),
    }
}

impl Output {
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|_| panic!("no JSON: {}", self.stderr))
    }

    #[track_caller]
    pub fn assert_fails(&self, status: i32, message: &str) {
        assert_eq!(self.status, status, "{}", self.stderr);
        assert!(self.stderr.contains(message), "{}", self.stderr);
    }
}

pub fn each(array: &Value) -> std::slice::Iter<'_, Value> {
    array.as_array().unwrap().iter()
}

/// The end of input is `$`.
pub fn symbols(array: &Value) -> impl Iterator<Item = &str> {
    each(array).map(|symbol| if symbol.is_null() { "$" } else { symbol.as_str().unwrap() })
}

/// `a b $`, or `ε`.
pub fn words(array: &Value) -> String {
    let words: Vec<_> = symbols(array).collect();
    if words.is_empty() { "ε".to_owned() } else { words.join(" ") }
}
