//! The time that the generator takes unoptimised, as a build script runs it.

use super::sizes::count_lines;
use super::{fastest, synthetic};
use crate::command::{self, workspace};
use crate::report::{self, Target};
use anyhow::Result;
use std::env::consts::EXE_SUFFIX;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

/// Rules and keywords. The last grammar is compared with each of the others.
const GRAMMARS: [(usize, usize); 3] = [(100, 200), (100, 2_000), (1_000, 2_000)];

/// An unoptimised `ll1` binary.
pub struct Generator(PathBuf);

impl Generator {
    pub fn build(scratch: &Path) -> Result<Generator> {
        eprintln!("building the generator");
        let target = scratch.join("generator");
        let mut cargo = command::cargo(&workspace().join(".."));
        cargo.args(["build", "--package", "generator", "--bin", "ll1"]);
        cargo.env("CARGO_TARGET_DIR", &target).env("CARGO_PROFILE_DEV_OPT_LEVEL", "0");
        command::output(&mut cargo)?;
        Ok(Generator(target.join(format!("debug/ll1{EXE_SUFFIX}"))))
    }

    pub fn command(&self, grammar: &Path, parser: &Path) -> Command {
        let mut command = Command::new(&self.0);
        command.arg("gen").arg(grammar).arg("-o").arg(parser);
        command
    }
}

pub fn print(generator: &Generator, scratch: &Path, rounds: u32) -> Result<()> {
    for language in ["Lua", "Java", "Python"] {
        print_sample(language, generator, scratch, rounds)?;
    }
    print_growth(generator, scratch, rounds)
}

fn print_sample(language: &str, generator: &Generator, scratch: &Path, rounds: u32) -> Result<()> {
    let name = language.to_lowercase();
    let grammar = workspace().join(format!("../sample-project/grammars/{name}.ll1"));
    let (parser, root) = (scratch.join("parser.rs"), scratch.join("library.rs"));
    fs::write(&root, "pub mod parser;\n")?;
    let mut rustc = command::rustc();
    rustc.args(["--edition", "2024", "--crate-type", "lib", "-C", "debuginfo=2"]);
    rustc.arg(root).arg("--out-dir").arg(scratch);
    let times =
        fastest(&mut [generator.command(&grammar, &parser), rustc], rounds, command::seconds)?;

    let mut table = report::table(["lines", "generating", "rustc", "generating ÷ rustc"]);
    table.add_row([
        count_lines(&fs::read_to_string(parser)?).to_string(),
        format!("{:.2} s", times[0]),
        format!("{:.2} s", times[1]),
        Target::Below(1.0).ratio(times[0] / times[1]),
    ]);
    let explanation = "The unoptimised generator, beside rustc's debug build of its output.";
    report::section(&format!("Generating the {language} parser"), explanation, &table);
    Ok(())
}

fn print_growth(generator: &Generator, scratch: &Path, rounds: u32) -> Result<()> {
    let (mut commands, mut parsers) = (Vec::new(), Vec::new());
    for (rules, keywords) in GRAMMARS {
        let grammar = scratch.join(format!("rules_{rules}_keywords_{keywords}.ll1"));
        let parser = grammar.with_extension("rs");
        fs::write(&grammar, synthetic::grammar(rules, keywords))?;
        commands.push(generator.command(&grammar, &parser));
        parsers.push(parser);
    }
    let times = fastest(&mut commands, rounds, command::seconds)?;
    let lines = parsers.iter().map(|parser| Ok(count_lines(&fs::read_to_string(parser)?)));
    let lines = lines.collect::<Result<Vec<_>>>()?;

    let header = ["rules", "keywords", "seconds", "lines", "growth in time", "growth in lines"];
    let mut table = report::table(header);
    let last = GRAMMARS.len() - 1;
    for (index, (rules, keywords)) in GRAMMARS.into_iter().enumerate() {
        let mut row = vec![rules.to_string(), keywords.to_string()];
        row.extend([format!("{:.2}", times[index]), lines[index].to_string()]);
        if index != last {
            row.push(Target::AtMost(15.0).ratio(times[last] / times[index]));
            row.push(Target::AtMost(12.0).ratio(lines[last] as f64 / lines[index] as f64));
        }
        table.add_row(row);
    }
    let explanation = "The unoptimised generator on synthetic grammars with Unicode identifiers. \
        Growth is from that row to the last.";
    report::section("Generating large parsers", explanation, &table);
    Ok(())
}
