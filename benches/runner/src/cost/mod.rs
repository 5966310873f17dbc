//! What a parser costs to build. Everything is built in a temporary folder.

mod builds;
mod generation;
mod project;
mod sizes;
mod synthetic;

use anyhow::Result;
use clap::ValueEnum;
use generation::Generator;
use project::Project;

#[derive(clap::Args)]
#[group(id = "cost")]
pub struct Options {
    /// Run only these parts
    #[arg(long, value_delimiter = ',')]
    part: Vec<Part>,
    /// How many times each build is timed; the fastest counts
    #[arg(long, default_value_t = 3, value_parser = clap::value_parser!(u32).range(1..))]
    builds: u32,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Part {
    ColdBuilds,
    Generation,
    Sizes,
}

pub fn run(options: &Options) -> Result<()> {
    let scratch = tempfile::tempdir()?;
    let scratch = scratch.path();
    let generator = Generator::build(scratch)?;
    let projects = Project::all(scratch, &generator)?;
    println!("## Cost\n");
    for part in if options.part.is_empty() { Part::value_variants() } else { &options.part } {
        match part {
            Part::ColdBuilds => builds::print(&projects, options.builds)?,
            Part::Generation => generation::print(&generator, scratch, options.builds)?,
            Part::Sizes => sizes::print(&projects, scratch)?,
        }
    }
    Ok(())
}

/// The least of the seconds that each job takes, with the jobs taking turns.
fn fastest<T>(
    jobs: &mut [T],
    rounds: u32,
    time: impl Fn(&mut T) -> Result<f64>,
) -> Result<Vec<f64>> {
    let mut least = vec![f64::INFINITY; jobs.len()];
    for _ in 0..rounds {
        for (job, least) in jobs.iter_mut().zip(&mut least) {
            *least = least.min(time(job)?);
        }
    }
    Ok(least)
}
