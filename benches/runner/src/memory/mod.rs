//! Heap use, and how time and memory grow with the input.

mod growth;
pub mod heap;

use crate::command;
use crate::contestants::OURS;
use crate::corpus::Folders;
use crate::speed::timing;
use anyhow::Result;
use std::path;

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
    print!("{}", count_allocations(folders, options)?);
    growth::print(
        "Time",
        "ms",
        folders,
        options,
        |contestant, [small, large]| {
            let times =
                timing::fastest_passes(&[(contestant, &[small]), (contestant, &[large])], ROUNDS);
            [times[0], times[1]].map(|time| time.as_secs_f64() * 1e3)
        },
    )
}

/// The report of the program that has the counting allocator.
fn count_allocations(folders: &Folders, options: &Options) -> Result<String> {
    let mut cargo = command::cargo(command::workspace());
    cargo.args(["run", "--release", "--bin", "heap"]);
    #[cfg(feature = "ours")]
    cargo.args(["--features", "ours"]);
    cargo.args(["--", "--growth-of", &options.growth_of.join(",")]);
    for (flag, folders) in [("--json", &folders.json), ("--lua", &folders.lua)] {
        for folder in folders {
            cargo.arg(flag).arg(path::absolute(folder)?);
        }
    }
    command::output(&mut cargo)
}
