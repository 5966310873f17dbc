//! Lines generated, and the size of a release binary.

use super::project::{CHECKED_IN, ONE_RULE, Project};
use crate::{command, report};
use anyhow::Result;
use std::env::consts::EXE_SUFFIX;
use std::fs;
use std::path::Path;
use walkdir::WalkDir;

pub fn print(projects: &[Project], scratch: &Path) -> Result<()> {
    let target = scratch.join("sizes");
    let baseline = binary_kilobytes(&Project::without_parser(scratch)?, &target)?;
    let header = ["", "lines written", "lines expanded", "binary kB", "kB for the parser"];
    let mut table = report::table(header);
    for project in projects.iter().filter(|project| ![CHECKED_IN, ONE_RULE].contains(&project.name))
    {
        eprintln!("weighing {}", project.name);
        let size = binary_kilobytes(project, &target)?;
        table.add_row([
            project.name.to_owned(),
            lines_written(project, &target)?.to_string(),
            lines_expanded(project, &scratch.join("expanded"))?.to_string(),
            format!("{size:.0}"),
            format!("{:.0}", size - baseline),
        ]);
    }
    let explanation = "For JSON. Lines written are the Rust that a build script puts out. Lines \
        expanded are the whole crate as rustc prints it after all macros, which takes in logos, \
        rust-peg and pest. Blank lines do not count. The binary is a stripped release build, and \
        the last column is what it has over the same program reading only one number.";
    report::section("Lines generated and binary size", explanation, &table);
    Ok(())
}

fn binary_kilobytes(project: &Project, target: &Path) -> Result<f64> {
    command::output(project.cargo("build", target).arg("--release"))?;
    Ok(fs::metadata(target.join(format!("release/program{EXE_SUFFIX}")))?.len() as f64 / 1e3)
}

/// Reads what the release build left in the package's `OUT_DIR`.
fn lines_written(project: &Project, target: &Path) -> Result<usize> {
    let builds = target.join("release/build");
    let mut lines = 0;
    for entry in WalkDir::new(&builds) {
        let path = entry?.into_path();
        let is_own = path.strip_prefix(&builds)?.to_string_lossy().starts_with(&project.package);
        if is_own && path.extension() == Some("rs".as_ref()) {
            lines += count_lines(&fs::read_to_string(path)?);
        }
    }
    Ok(lines)
}

/// Asks rustc the way cargo-expand does.
fn lines_expanded(project: &Project, target: &Path) -> Result<usize> {
    let mut cargo = project.cargo("rustc", target);
    cargo.args(["--package", &project.package, "--lib", "--profile", "check"]);
    cargo.args(["--", "-Zunpretty=expanded"]).env("RUSTC_BOOTSTRAP", "1");
    Ok(count_lines(&command::output(&mut cargo)?))
}

pub fn count_lines(source: &str) -> usize {
    source.lines().filter(|line| !line.trim().is_empty()).count()
}
