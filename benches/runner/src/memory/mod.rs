//! Heap use, and how time and memory grow with the input.

mod growth;
pub mod heap;

use crate::command;
use crate::contestants::OURS;
use crate::corpus::Folders;
use crate::speed::timing;
use anyhow::Result;
use growth::FACTOR;
use std::process::Command;
use std::{env, path};

#[derive(clap::Args)]
#[group(id = "memory")]
pub struct Options {
    /// The contestants whose growth is measured
    #[arg(long, value_delimiter = ',', value_name = "NAME", default_value = OURS)]
    growth_of: Vec<String>,
}

const ROUNDS: u32 = 7;

pub fn run(folders: &Folders, options: &Options) -> Result<()> {
    println!("## Memory\n");

    let mut counter = command::cargo(command::workspace());
    counter.args(["run", "--release", "--bin", "heap"]);
    print_report_of(counter.arg("--"), folders, options)?;

    // glibc would reuse memory for the small text and map fresh pages for the large one, which
    // looks like growth. With these settings it reuses memory for both.
    let mut timer = Command::new(env::current_exe()?);
    timer.env("MALLOC_MMAP_MAX_", "0").env("MALLOC_TRIM_THRESHOLD_", isize::MAX.to_string());
    print_report_of(timer.arg("time-growth"), folders, options)
}

pub fn time_growth(folders: &Folders, options: &Options) -> Result<()> {
    growth::print("Time", "ms", folders, options, |contestant, [small, large]| {
        // Passes of equal length are equally exposed to noise.
        let jobs = [(contestant, &[small; FACTOR][..]), (contestant, &[large][..])];
        let times = timing::fastest_passes(&jobs, ROUNDS);
        [times[0] / FACTOR as u32, times[1]].map(|time| time.as_secs_f64() * 1e3)
    })
}

/// Hands our arguments on to another program and prints what it reports.
fn print_report_of(program: &mut Command, folders: &Folders, options: &Options) -> Result<()> {
    program.args(["--growth-of", &options.growth_of.join(",")]);
    for (flag, folders) in [
        ("--json", &folders.json),
        ("--lua", &folders.lua),
        ("--java", &folders.java),
        ("--python", &folders.python),
    ] {
        for folder in folders {
            program.arg(flag).arg(path::absolute(folder)?);
        }
    }
    print!("{}", command::output(program)?);
    Ok(())
}
