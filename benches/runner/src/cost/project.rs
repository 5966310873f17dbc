//! A small program around each JSON crate.
//!
//! Each is a workspace of its own, so that it builds only the packages and features it needs.

use super::generation::Generator;
use crate::command::{self, workspace};
use crate::contestants::OURS;
use anyhow::Result;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

pub const CHECKED_IN: &str = "ll1, checked in";

/// The contestants' names, and the folders of their crates under `json/`.
const PEERS: [(&str, &str); 7] = [
    ("rust-peg", "peg"),
    ("LALRPOP", "lalrpop"),
    ("lelwel", "lelwel"),
    ("pest", "pest"),
    ("parol", "parol"),
    ("hand-written", "logos"),
    ("serde_json", "serde"),
];

const MAIN: &str = r#"fn main() {
    let text = std::io::read_to_string(std::io::stdin()).unwrap();
    println!("{:?}", parser::parse(&text));
}
"#;

/// Stands in for a parser, so that the rest of a program can be weighed.
const NO_PARSER: &str = r#"pub fn parse(input: &str) -> Result<json_value::Value<'_>, String> {
    std::hint::black_box(Ok(json_value::number(input)))
}
"#;

pub struct Project {
    pub name: &'static str,
    /// The package that holds the parser.
    pub package: String,
    folder: PathBuf,
}

impl Project {
    pub fn all(scratch: &Path, generator: &Generator) -> Result<Vec<Project>> {
        let around = |(name, folder)| {
            let library = workspace().join("json").join(folder);
            Project::new(scratch, name, &format!("json-{folder}"), &library)
        };
        let mut projects = vec![around((OURS, "ll1"))?, Project::checked_in(scratch, generator)?];
        for peer in PEERS {
            projects.push(around(peer)?);
        }
        Ok(projects)
    }

    pub fn without_parser(scratch: &Path) -> Result<Project> {
        let library = write_library(scratch, "no-parser", NO_PARSER)?;
        Project::new(scratch, "no parser", "no-parser", &library)
    }

    /// Our crate without its build script, reading the parser from beside its source.
    fn checked_in(scratch: &Path, generator: &Generator) -> Result<Project> {
        let ours = workspace().join("json/ll1");
        let source = fs::read_to_string(ours.join("src/lib.rs"))?;
        let source = source.replace(r#"env!("OUT_DIR")"#, r#"".""#);
        let library = write_library(scratch, "checked-in", &source)?;
        let (grammar, parser) = (ours.join("grammars/json.ll1"), library.join("src/json.rs"));
        command::output(&mut generator.command(&grammar, &parser))?;
        Project::new(scratch, CHECKED_IN, "checked-in", &library)
    }

    fn new(scratch: &Path, name: &'static str, package: &str, library: &Path) -> Result<Project> {
        let folder = scratch.join("programs").join(package);
        let library = library.display().to_string();
        let manifest = toml::toml! {
            [package]
            name = "program"
            edition = "2024"
            [dependencies]
            parser = { package = package, path = library }
            [profile.release]
            codegen-units = 1
            strip = true
            [workspace]
        };
        fs::create_dir_all(folder.join("src"))?;
        fs::write(folder.join("Cargo.toml"), manifest.to_string())?;
        fs::write(folder.join("src/main.rs"), MAIN)?;
        // The same versions as in the other benchmarks.
        fs::copy(workspace().join("Cargo.lock"), folder.join("Cargo.lock"))?;
        Ok(Project { name, package: package.to_owned(), folder })
    }

    /// A cargo subcommand that downloads nothing and uses no compiler cache.
    pub fn cargo(&self, subcommand: &str, target: &Path) -> Command {
        let mut cargo = command::cargo(&self.folder);
        cargo.args([subcommand, "--offline"]);
        cargo.env("CARGO_TARGET_DIR", target).env("RUSTC_WRAPPER", "");
        // Cargo would compile only ours incrementally, since it comes by path, which costs time.
        cargo.env("CARGO_INCREMENTAL", "0");
        cargo
    }
}

fn write_library(scratch: &Path, package: &str, source: &str) -> Result<PathBuf> {
    let folder = scratch.join("libraries").join(package);
    let value = workspace().join("json/value").display().to_string();
    let manifest = toml::toml! {
        [package]
        name = package
        edition = "2024"
        [dependencies]
        json-value = { path = value }
    };
    fs::create_dir_all(folder.join("src"))?;
    fs::write(folder.join("Cargo.toml"), manifest.to_string())?;
    fs::write(folder.join("src/lib.rs"), source)?;
    Ok(folder)
}
