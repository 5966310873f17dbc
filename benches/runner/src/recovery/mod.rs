//! Error recovery: what parsers make of valid texts in which one or two tokens were damaged.

mod cases;
mod damage;
mod excerpts;
mod judge;
mod score;

use crate::contestants::{OURS, Outline, Recoverer, recoverers};
use crate::corpus::{Document, Folders, Language};
use crate::report::{self, Target};
use anyhow::{Result, ensure};
use cases::{Case, Cases};
use clap::ValueEnum;
use fastrand::Rng;
use score::Score;

#[derive(clap::Args)]
#[group(id = "recovery")]
pub struct Options {
    /// Damage only this language
    #[arg(long)]
    language: Option<Language>,
    /// The seed of the damage
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// How many times each text is damaged with one fault, and with two
    #[arg(long, default_value_t = 9)]
    cases: usize,
    /// Print the one-fault cases for which this contestant does not give exactly one error
    #[arg(long, value_name = "NAME", num_args = 0..=1, default_missing_value = OURS)]
    show_failures: Option<String>,
    /// The Lua 5.4 compiler that judges damaged Lua
    #[arg(long, value_name = "PROGRAM", default_value = "luac5.4")]
    luac: String,
}

/// A row of the table: its name, its unit, its figure and our target.
type Measure = (&'static str, &'static str, fn(&Score) -> f64, Option<Target>);

const MEASURES: [Measure; 6] = [
    ("exactly one error", "%", |score| score.one_error.percent(), Some(Target::AtLeast(85.0))),
    ("mean errors", "", |score| score.errors.mean(), Some(Target::AtMost(1.2))),
    ("no error", "%", |score| score.no_error.percent(), Some(Target::AtMost(0.0))),
    ("other statements kept", "%", |score| score.kept.percent(), Some(Target::AtLeast(95.0))),
    ("two faults: both reported", "%", |score| score.both.percent(), Some(Target::AtLeast(85.0))),
    ("two faults: both and no more", "%", |score| score.only_both.percent(), None),
];

pub fn run(folders: &Folders, options: &Options) -> Result<()> {
    println!("## Recovery\n");
    println!(
        "A fault deletes a token, or inserts or substitutes another token of the same text, so \
         that the judge finds a syntax error. Of two faults, one is in the first third of the \
         tokens and one in the last, and the judge notices the first before it is halfway to the \
         second. A statement is kept if it has the same kind and extent as in the intact text.\n"
    );
    for &language in Language::value_variants() {
        let is_measured = !recoverers(language).is_empty();
        if options.language.map_or(is_measured, |chosen| chosen == language) {
            run_language(language, folders, options)?;
        }
    }
    Ok(())
}

fn run_language(language: Language, folders: &Folders, options: &Options) -> Result<()> {
    let mut rng = Rng::with_seed(options.seed);
    let files = folders.read(language)?;
    let (documents, judge) = match language {
        Language::Lua => (files, judge::Judge::Luac(&options.luac)),
        Language::Json => (excerpts::cut(&files, &mut rng)?, judge::Judge::SerdeJson),
        Language::Java | Language::Python => anyhow::bail!("no recovery of it is measured"),
    };
    let recoverers = recoverers(language);
    let mut scores = vec![Score::default(); recoverers.len()];
    let (mut singles, mut pairs) = (0, 0);
    for document in &documents {
        let cases = Cases::draw(language, document, &judge, options.cases, &mut rng)?;
        singles += cases.singles.len();
        pairs += cases.pairs.len();
        for (recoverer, score) in recoverers.iter().zip(&mut scores) {
            try_cases(recoverer, document, &cases, score, options)?;
        }
    }
    let explanation = format!(
        "{singles} cases of one fault and {pairs} of two in {} texts, with seed {}, judged by {judge}.",
        documents.len(),
        options.seed,
    );
    let title = format!("Damaged {}", language.name());
    report::section(&title, &explanation, &table(&recoverers, &scores));
    Ok(())
}

fn try_cases(
    recoverer: &Recoverer,
    document: &Document,
    cases: &Cases,
    score: &mut Score,
    options: &Options,
) -> Result<()> {
    let Recoverer { name, outline } = recoverer;
    let intact = outline(&document.text);
    ensure!(intact.errors.is_empty(), "{name} finds an error in the intact {}", document.name);
    let shown =
        options.show_failures.as_ref().is_some_and(|shown| shown.eq_ignore_ascii_case(name));
    for case in &cases.singles {
        let damaged = outline(&case.text);
        score.add_single(&case.fault, &intact, &damaged);
        if shown && damaged.errors.len() != 1 {
            print_failure(document, case, &damaged);
        }
    }
    for pair in &cases.pairs {
        score.add_pair(pair, &outline(&pair.text));
    }
    Ok(())
}

fn print_failure(document: &Document, Case { fault, text }: &Case, outline: &Outline) {
    const MOST_ERRORS_SHOWN: usize = 5;
    let line = damage::line_at(text, fault.span.start);
    let (change, count) = (fault.describe(&document.text), outline.errors.len());
    println!("```text\n{}:{line}: {change}: {count} errors", document.name);
    for (number, source) in (1..).zip(text.lines()).skip(line.saturating_sub(2)).take(3) {
        println!("{number:>6} | {source}");
    }
    for error in outline.errors.iter().take(MOST_ERRORS_SHOWN) {
        println!("line {}: {}", damage::line_at(text, error.span.start), error.message);
    }
    println!("```\n");
}

fn table(recoverers: &[Recoverer], scores: &[Score]) -> comfy_table::Table {
    let ours = recoverers.iter().position(|recoverer| recoverer.name == OURS);
    let mut header = vec![""];
    header.extend(recoverers.iter().map(|recoverer| recoverer.name));
    header.extend(ours.map(|_| "target"));
    let mut table = report::table(header);
    for (name, unit, figure, target) in MEASURES {
        let mut row = vec![name.to_owned()];
        row.extend(scores.iter().map(|score| format!("{:.2}{unit}", figure(score))));
        row.extend(
            ours.zip(target).map(|(ours, target)| target.judge(figure(&scores[ours]), unit)),
        );
        table.add_row(row);
    }
    table
}
