//! The measures that need a counting allocator.
//!
//! Sizes are the bytes that Rust code asks for, and a block that grows counts at its new size.

use super::{Options, growth};
use crate::contestants::{Contestant, OURS, Work, value_parsers};
use crate::corpus::{Document, Folders, Language};
use crate::report::{self, Target, megabytes};
use anyhow::{Result, anyhow};
use peakmem_alloc::{PeakMemAlloc, PeakMemAllocTrait};
use stats_alloc::{INSTRUMENTED_SYSTEM, Region, StatsAlloc};
use std::alloc::System;

/// The outer allocator finds the peak, and the inner one counts blocks and bytes.
pub type Allocator = PeakMemAlloc<&'static StatsAlloc<System>>;

pub const fn allocator() -> Allocator {
    PeakMemAlloc::new(&INSTRUMENTED_SYSTEM)
}

/// `allocator` must be the program's global allocator.
pub fn run(allocator: &Allocator, folders: &Folders, options: &Options) -> Result<()> {
    let documents = folders.read(Language::Json)?;
    print_value_overhead(&documents)?;
    print_tree_peaks(allocator, &documents);
    print_source_multiples(allocator, folders)?;
    growth::print("Peak memory", "MB", folders, options, |contestant, texts| {
        texts.map(|text| peak_megabytes(allocator, contestant, text))
    })
}

fn peak_megabytes(allocator: &Allocator, contestant: &Contestant, text: &str) -> f64 {
    allocator.reset_peak_memory();
    (contestant.time)(text);
    megabytes(allocator.get_peak_memory())
}

fn print_value_overhead(documents: &[Document]) -> Result<()> {
    let mut table = report::table(["", "bytes in the results", "other bytes allocated", "target"]);
    for (name, parse) in value_parsers() {
        let (mut held, mut allocated) = (0, 0);
        for document in documents {
            let region = Region::new(&INSTRUMENTED_SYSTEM);
            let value = parse(&document.text)
                .map_err(|error| anyhow!("{name} rejects {}: {error}", document.name))?;
            allocated += region.change().bytes_allocated;
            held += value.heap_bytes();
        }
        let other = allocated - held;
        let mut row = vec![name.to_owned(), held.to_string(), other.to_string()];
        row.extend((name == OURS).then(|| Target::AtMost(0.0).judge(other as f64, "")));
        table.add_row(row);
    }
    report::section("Allocation beyond the value", "Summed over the JSON files.", &table);
    Ok(())
}

fn print_tree_peaks(allocator: &Allocator, documents: &[Document]) {
    let contestants = Work::JsonTree.contestants();
    let mut header = vec!["MB"];
    header.extend(contestants.iter().map(|contestant| contestant.name));
    header.push("ll1 ÷ lelwel");
    let mut table = report::table(header);
    for Document { name, text } in documents {
        let peaks =
            contestants.iter().map(|contestant| peak_megabytes(allocator, contestant, text));
        let peaks: Vec<f64> = peaks.collect();
        let mut row = vec![name.clone()];
        row.extend(peaks.iter().map(|peak| format!("{peak:.2}")));
        if let [ours, peer] = peaks[..] {
            row.push(Target::AtMost(1.0).ratio(ours / peer));
        }
        table.add_row(row);
    }
    let explanation = "The most that is allocated at once while the tree is built.";
    report::section("Peak of a lossless tree of JSON", explanation, &table);
}

fn print_source_multiples(allocator: &Allocator, folders: &Folders) -> Result<()> {
    use Work::{JavaTree, JavaTyped, LuaTree, LuaTyped, PythonTree, PythonTyped};
    let mut table = report::table(["work", "contestant", "peak ÷ source"]);
    let works = [LuaTyped, LuaTree, JavaTyped, JavaTree, PythonTyped, PythonTree];
    for work in works.into_iter().filter(|work| !folders.omits(work.language())) {
        let documents = folders.read(work.language())?;
        let source = megabytes(documents.iter().map(|document| document.text.len()).sum());
        // tree-sitter allocates in C, where nothing counts.
        for contestant in work.contestants().iter().filter(|it| !it.name.starts_with("tree-sitter"))
        {
            let peaks = documents.iter().map(|it| peak_megabytes(allocator, contestant, &it.text));
            let multiple = peaks.sum::<f64>() / source;
            let figure = match (work, contestant.name) {
                (JavaTyped | PythonTyped, OURS) => Target::AtMost(7.0).ratio(multiple),
                _ => format!("{multiple:.2}×"),
            };
            table.add_row([work.title(), contestant.name, &figure]);
        }
    }
    let explanation = "The most that is allocated at once for each file, summed over the files.";
    report::section("Size of a tree", explanation, &table);
    Ok(())
}
