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
pub const DERIVED: &str = "ll1, derived types";
pub const ONE_RULE: &str = "LALRPOP, one rule";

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

/// The same around a parser with derived types.
const DERIVED_PARSER: &str = r#"mod json {
    include!(concat!(env!("OUT_DIR"), "/json.rs"));
}

pub fn parse(input: &str) -> Result<json_value::Value<'_>, String> {
    std::hint::black_box(json::parse(input).map_err(|error| error.to_string())?);
    std::hint::black_box(Ok(json_value::number(input)))
}
"#;

const ONE_RULE_GRAMMAR: &str = r#"grammar;
pub Digits: &'input str = r"[0-9]+";
"#;

const ONE_RULE_PARSER: &str = r#"lalrpop_util::lalrpop_mod!(digits);

pub fn parse(input: &str) -> Result<&str, String> {
    digits::DigitsParser::new().parse(input).map_err(|error| error.to_string())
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
        projects.extend([Project::derived(scratch)?, Project::one_rule(scratch)?]);
        for peer in PEERS {
            projects.push(around(peer)?);
        }
        Ok(projects)
    }

    pub fn without_parser(scratch: &Path) -> Result<Project> {
        let library = write_library(scratch, "no-parser", NO_PARSER, "")?;
        Project::new(scratch, "no parser", "no-parser", &library)
    }

    /// Our crate without its build script, reading the parser from beside its source.
    fn checked_in(scratch: &Path, generator: &Generator) -> Result<Project> {
        let ours = workspace().join("json/ll1");
        let source = fs::read_to_string(ours.join("src/lib.rs"))?;
        let source = source.replace(r#"env!("OUT_DIR")"#, r#"".""#);
        let library = write_library(scratch, "checked-in", &source, "")?;
        let (grammar, parser) = (ours.join("grammars/json.ll1"), library.join("src/json.rs"));
        command::output(&mut generator.command(&grammar, &parser))?;
        Project::new(scratch, CHECKED_IN, "checked-in", &library)
    }

    /// The sample's grammar without its tree parser.
    fn derived(scratch: &Path) -> Result<Project> {
        let helper = toml::Value::from(workspace().join("../build-support").display().to_string());
        let manifest = format!("[build-dependencies]\nll1-build.path = {helper}\n");
        let library = write_library(scratch, "derived", DERIVED_PARSER, &manifest)?;
        let grammar = fs::read_to_string(workspace().join("../sample-project/grammars/json.ll1"))?;
        fs::write(library.join("src/json.ll1"), grammar.replace("%tree;", ""))?;
        fs::write(library.join("build.rs"), r#"fn main() { ll1_build::generate("src"); }"#)?;
        Project::new(scratch, DERIVED, "derived", &library)
    }

    /// With LALRPOP's own lexer and default features, as a new user has it.
    fn one_rule(scratch: &Path) -> Result<Project> {
        let manifest = r#"
            [dependencies.lalrpop-util]
            version = "0.23"
            features = ["lexer", "unicode"]
            [build-dependencies]
            lalrpop = "0.23"
        "#;
        let library = write_library(scratch, "one-rule", ONE_RULE_PARSER, manifest)?;
        fs::write(library.join("src/digits.lalrpop"), ONE_RULE_GRAMMAR)?;
        fs::copy(workspace().join("json/lalrpop/build.rs"), library.join("build.rs"))?;
        Project::new(scratch, ONE_RULE, "one-rule", &library)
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

/// `tables` are added to its manifest.
fn write_library(scratch: &Path, package: &str, source: &str, tables: &str) -> Result<PathBuf> {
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
    fs::write(folder.join("Cargo.toml"), format!("{manifest}\n{tables}"))?;
    fs::write(folder.join("src/lib.rs"), source)?;
    Ok(folder)
}
