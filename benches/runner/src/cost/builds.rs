//! Cold debug builds.

use super::fastest;
use super::project::{CHECKED_IN, DERIVED, ONE_RULE, Project};
use crate::command;
use crate::contestants::OURS;
use crate::report::{self, Target};
use anyhow::Result;

/// Our project, the peer's, and the target for the ratio of their times.
const TARGETS: [(&str, &str, Target); 4] = [
    (DERIVED, ONE_RULE, Target::AtMost(0.85)),
    (OURS, "LALRPOP", Target::AtMost(0.85)),
    (OURS, "parol", Target::AtMost(1.0)),
    (CHECKED_IN, "rust-peg", Target::Below(1.0)),
];

pub fn print(projects: &[Project], rounds: u32) -> Result<()> {
    let times = fastest(&mut Vec::from_iter(projects), rounds, |project| {
        eprintln!("timing a cold build of {}", project.name);
        let target = tempfile::tempdir()?;
        command::seconds(&mut project.cargo("build", target.path()))
    })?;
    let time_of = |name| Some(times[projects.iter().position(|project| project.name == name)?]);

    let mut table = report::table(["", "seconds", "ratio"]);
    for (project, time) in projects.iter().zip(&times) {
        let mut row = vec![project.name.to_owned(), format!("{time:.2}")];
        if let Some(&(ours, peer, target)) = TARGETS.iter().find(|row| row.1 == project.name)
            && let Some(our_time) = time_of(ours)
        {
            row.push(format!("{ours} ÷ {peer} = {}", target.ratio(our_time / time)));
        }
        table.add_row(row);
    }
    let explanation =
        format!("A program that parses JSON, with its dependencies; best of {rounds}.");
    report::section("Cold debug build", &explanation, &table);
    Ok(())
}
