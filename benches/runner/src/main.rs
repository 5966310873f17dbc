//! The command line.

use anyhow::Result;
use clap::{Parser, Subcommand};
use runner::corpus::Folders;
use runner::{cost, environment, memory, recovery, speed};

/// Measures ll1 beside its peers and prints the results as Markdown.
#[derive(Parser)]
struct Arguments {
    #[command(subcommand)]
    benchmark: Benchmark,
    #[command(flatten)]
    folders: Folders,
}

#[derive(Subcommand)]
enum Benchmark {
    /// Throughput on JSON, Lua, Java and Python
    Speed(speed::Options),
    /// Heap use, and how time and memory grow with the input
    Memory(memory::Options),
    /// Build time, generation time, lines generated and binary size
    Cost(cost::Options),
    /// Errors reported and statements kept on damaged text
    Recovery(recovery::Options),
    /// The part of `memory` that runs in a process of its own
    #[command(hide = true)]
    TimeGrowth(memory::Options),
    /// All four
    All {
        #[command(flatten)]
        speed: speed::Options,
        #[command(flatten)]
        memory: memory::Options,
        #[command(flatten)]
        cost: cost::Options,
        #[command(flatten)]
        recovery: recovery::Options,
    },
}

fn main() -> Result<()> {
    let Arguments { benchmark, folders } = Arguments::parse();
    match benchmark {
        Benchmark::Speed(options) => {
            speed::run(&folders, &options)?;
            if options.once {
                return Ok(());
            }
        }
        Benchmark::Memory(options) => memory::run(&folders, &options)?,
        Benchmark::TimeGrowth(options) => return memory::time_growth(&folders, &options),
        Benchmark::Cost(options) => cost::run(&options)?,
        Benchmark::Recovery(options) => recovery::run(&folders, &options)?,
        Benchmark::All { speed, memory, cost, recovery } => {
            speed::run(&folders, &speed)?;
            memory::run(&folders, &memory)?;
            recovery::run(&folders, &recovery)?;
            cost::run(&cost)?;
        }
    }
    environment::print()
}
