//! Throughput: every contestant of a work on the same texts, taking turns.

mod agreement;
mod chart;
pub(crate) mod timing;

use crate::contestants::{Contestant, OURS, Work};
use crate::corpus::{Document, Folders, Language};
use crate::report::{self, Target, megabytes};
use anyhow::{Result, ensure};
use clap::ValueEnum;
use std::path::PathBuf;

#[derive(clap::Args)]
#[group(id = "speed")]
pub struct Options {
    /// Run only these works
    #[arg(long, value_delimiter = ',')]
    work: Vec<Work>,
    /// Run only these contestants, named as in the tables
    #[arg(long, value_delimiter = ',', value_name = "NAME")]
    only: Vec<String>,
    /// How many turns each contestant gets on each input
    #[arg(long, default_value_t = 15, value_parser = clap::value_parser!(u32).range(1..))]
    rounds: u32,
    /// Parse each text exactly once and check nothing, for a profiler that counts instructions
    #[arg(long)]
    pub once: bool,
    /// Draw the results into this SVG file
    #[arg(long, value_name = "FILE")]
    chart: Option<PathBuf>,
}

/// The results of one work.
struct Race {
    work: Work,
    inputs: Vec<String>,
    lanes: Vec<Lane>,
}

struct Lane {
    name: &'static str,
    /// MB/s on each input.
    speeds: Vec<f64>,
}

pub fn run(folders: &Folders, options: &Options) -> Result<()> {
    let mut entries = entries(options)?;
    entries.retain(|(work, _)| options.work.contains(work) || !folders.omits(work.language()));
    timing::settle_allocator();
    println!("## Speed\n");
    if !options.once {
        let rounds = options.rounds;
        println!(
            "MB/s of the fastest pass in {rounds} interleaved rounds. Dropping is not timed.\n"
        );
    }
    let mut races = Vec::new();
    for (work, contestants) in entries {
        let documents = folders.read(work.language())?;
        if !options.once {
            agreement::check(&contestants, &documents)?;
        }
        let race = Race::run(work, &contestants, &documents, options);
        race.print(!options.once && contestants.len() > 1);
        races.push(race);
    }
    options.chart.as_ref().map_or(Ok(()), |path| chart::draw(&races, path))
}

/// The chosen works, each with its chosen contestants.
fn entries(options: &Options) -> Result<Vec<(Work, Vec<Contestant>)>> {
    let works = if options.work.is_empty() { Work::value_variants() } else { &options.work };
    let mut entries: Vec<_> = works.iter().map(|&work| (work, work.contestants())).collect();
    let known: Vec<_> = entries.iter().flat_map(|(_, all)| all).map(|one| one.name).collect();
    for name in &options.only {
        let is_known = known.iter().any(|known| known.eq_ignore_ascii_case(name));
        ensure!(is_known, "`{name}` is not among the contestants: {}", known.join(", "));
    }
    entries.retain_mut(|(_, contestants)| {
        contestants.retain(|one| options.only.is_empty() || one.is_among(&options.only));
        !contestants.is_empty()
    });
    Ok(entries)
}

/// How many times as fast as a peer ours is meant to be.
fn target(work: Work, peer: &str) -> Option<Target> {
    Some(Target::AtLeast(match (work, peer) {
        (Work::JsonValue, "hand-written" | "serde_json") => 1.5,
        (Work::JsonTree, _) => 1.5,
        (Work::LuaTokens, _) => 1.2,
        (Work::LuaTyped, _) => 8.0,
        (Work::LuaTree, _) => 25.0,
        (Work::JavaTyped, _) => 10.0,
        (Work::JavaTree, _) => 15.0,
        (Work::PythonTyped, "ruff") => 1.5,
        (Work::PythonTree, "ruff") => 2.5,
        (Work::JsonValue | Work::PythonTyped | Work::PythonTree, _) => return None,
    }))
}

impl Race {
    fn run(
        work: Work,
        contestants: &[Contestant],
        documents: &[Document],
        options: &Options,
    ) -> Self {
        // JSON files are large and unlike each other; source files are small, and timed as one input.
        let files_per_input = match work.language() {
            Language::Json => 1,
            Language::Lua | Language::Java | Language::Python => documents.len(),
        };
        let lanes = contestants.iter().map(|one| Lane { name: one.name, speeds: Vec::new() });
        let mut race = Race { work, inputs: Vec::new(), lanes: lanes.collect() };
        for input in documents.chunks(files_per_input) {
            let texts: Vec<&str> = input.iter().map(|document| &*document.text).collect();
            let size = megabytes(texts.iter().map(|text| text.len()).sum());
            race.inputs.push(match input {
                [document] => document.name.clone(),
                _ => format!("{} files, {size:.2} MB", input.len()),
            });
            let jobs: Vec<_> = contestants.iter().map(|one| (one, &texts[..])).collect();
            let times = if options.once {
                jobs.into_iter().map(timing::pass).collect()
            } else if matches!(work.language(), Language::Java | Language::Python) {
                timing::fastest_by_text(&jobs, options.rounds)
            } else {
                timing::fastest_passes(&jobs, options.rounds)
            };
            for (lane, time) in race.lanes.iter_mut().zip(times) {
                lane.speeds.push(size / time.as_secs_f64());
            }
        }
        race
    }

    fn print(&self, compared: bool) {
        let ours = self.lanes.iter().find(|lane| lane.name == OURS);
        let has_mean = self.inputs.len() > 1;
        let mut header = vec!["MB/s"];
        header.extend(self.inputs.iter().map(String::as_str));
        header.extend(has_mean.then_some("geometric mean"));
        header.extend(ours.map(|_| "ll1 ÷ peer"));
        let mut table = report::table(header);
        for lane in &self.lanes {
            let speeds = lane.speeds.iter().copied().chain(has_mean.then(|| lane.mean()));
            let mut row = vec![lane.name.to_owned()];
            row.extend(speeds.map(rounded));
            if let Some(ours) = ours.filter(|_| lane.name != OURS) {
                let (ratio, target) = (ours.mean() / lane.mean(), target(self.work, lane.name));
                row.push(target.map_or_else(|| format!("{ratio:.2}×"), |it| it.ratio(ratio)));
            }
            table.add_row(row);
        }
        let explanation = if compared {
            format!("The contestants agree on {}.", self.work.compared())
        } else {
            "No results were compared.".to_owned()
        };
        report::section(self.work.title(), &explanation, &table);
    }
}

impl Lane {
    /// The geometric mean of the speeds.
    fn mean(&self) -> f64 {
        (self.speeds.iter().map(|speed| speed.ln()).sum::<f64>() / self.speeds.len() as f64).exp()
    }
}

fn rounded(speed: f64) -> String {
    format!("{speed:.*}", usize::from(speed < 100.0))
}
