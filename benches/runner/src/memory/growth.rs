//! The same measure on a text and on ten times that text.

use super::Options;
use crate::contestants::{Contestant, OURS, Work};
use crate::corpus::{Document, Folders, Language};
use crate::report::{self, Target};
use anyhow::{Result, anyhow};
use clap::ValueEnum;

pub const FACTOR: usize = 10;
/// All the files of a standard library, ten times over, would not fit in memory.
const LIBRARY_FILES: usize = 50;
const TARGET: Target = Target::AtMost(12.0);

pub fn print(
    quantity: &str,
    unit: &str,
    folders: &Folders,
    options: &Options,
    measure: impl Fn(&Contestant, [&str; 2]) -> [f64; 2],
) -> Result<()> {
    let mut table = report::table(["work", "contestant", "once", "ten times", "growth"]);
    for &work in Work::value_variants().iter().filter(|work| !folders.omits(work.language())) {
        let documents = folders.read(work.language())?;
        let [small, large] = [1, FACTOR].map(|copies| joined(work.language(), &documents, copies));
        for contestant in work.contestants().iter().filter(|one| one.is_among(&options.growth_of)) {
            let name = contestant.name;
            (contestant.outcome)(&small)
                .map_err(|error| anyhow!("{name} rejects the joined files: {error}"))?;
            let [once, ten_times] = measure(contestant, [&small, &large]);
            let growth = match ten_times / once {
                _ if ten_times == 0.0 => "none".to_owned(),
                ratio if name == OURS => TARGET.ratio(ratio),
                ratio => format!("{ratio:.2}×"),
            };
            let [once, ten_times] = [once, ten_times].map(|figure| format!("{figure:.2} {unit}"));
            table.add_row([work.title(), name, &once, &ten_times, &growth]);
        }
    }
    let explanation = format!(
        "All the files (of Java and Python, the first {LIBRARY_FILES}) joined into one text, \
         once and ten times over."
    );
    report::section(&format!("{quantity} on ten times the input"), &explanation, &table);
    Ok(())
}

/// One valid text that holds every document `copies` times.
fn joined(language: Language, documents: &[Document], copies: usize) -> String {
    let texts = documents.iter().map(|document| document.text.as_str());
    match language {
        Language::Json => format!("[{}]", texts.collect::<Vec<_>>().repeat(copies).join(",")),
        Language::Lua => {
            // A `#!` line may only open a file, so it becomes a comment.
            let block = |text: &str| {
                format!("do {}{text}\nend\n", if text.starts_with('#') { "--" } else { "" })
            };
            texts.map(block).collect::<String>().repeat(copies)
        }
        Language::Java => {
            // A file's `package` and `import`s can only come first.
            let is_header =
                |line: &&str| line.starts_with("package ") || line.starts_with("import ");
            let classes =
                documents.iter().filter(|document| !document.name.ends_with("-info.java"));
            let lines = classes.take(LIBRARY_FILES).flat_map(|it| it.text.split_inclusive('\n'));
            lines.filter(|line| !is_header(line)).collect::<String>().repeat(copies)
        }
        Language::Python => {
            texts.take(LIBRARY_FILES).flat_map(|it| [it, "\n"]).collect::<String>().repeat(copies)
        }
    }
}
