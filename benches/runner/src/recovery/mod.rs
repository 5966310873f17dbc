//! Error recovery: what parsers make of valid texts that were damaged.

mod by_kind;
mod by_token;
mod cases;
mod damage;
mod excerpts;
mod garbage;
mod judge;
mod mistakes;
mod score;

use crate::contestants::{OURS, Outline, Recoverer, recoverers};
use crate::corpus::{Document, Folders, Language};
use anyhow::{Result, ensure};
use cases::Case;
use clap::ValueEnum;
use fastrand::Rng;
use judge::{Judge, Verdict};

/// Of a larger folder, so many texts are picked at random.
const MOST_TEXTS: usize = 150;

#[derive(clap::Args)]
#[group(id = "recovery")]
pub struct Options {
    /// Damage only this language
    #[arg(long)]
    language: Option<Language>,
    /// The seed of the damage
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// How many times each text is damaged in one token, and in two
    #[arg(long, default_value_t = 9)]
    cases: usize,
    /// How many mistakes of each kind are made
    #[arg(long, default_value_t = 150)]
    mistakes: usize,
    /// Print the cases of one mistake for which this contestant does not give exactly one error
    #[arg(long, value_name = "NAME", num_args = 0..=1, default_missing_value = OURS)]
    show_failures: Option<String>,
    /// The Lua 5.4 compiler that judges damaged Lua
    #[arg(long, value_name = "PROGRAM", default_value = "luac5.4")]
    luac: String,
    /// The CPython 3.13 that judges damaged Python
    #[arg(long, value_name = "PROGRAM", default_value = "python3")]
    cpython: String,
}

/// The texts of one language, and those who parse them.
struct Bench<'o> {
    language: Language,
    documents: Vec<Document>,
    recoverers: Vec<Recoverer>,
    judge: Judge,
    options: &'o Options,
}

pub fn run(folders: &Folders, options: &Options) -> Result<()> {
    println!("## Recovery\n");
    for &language in Language::value_variants() {
        if options.language.map_or(!folders.omits(language), |chosen| chosen == language) {
            let mut bench = Bench::new(language, folders, options)?;
            by_kind::run(&mut bench)?;
            by_token::run(&mut bench)?;
            garbage::run(&bench);
        }
    }
    Ok(())
}

impl<'o> Bench<'o> {
    /// Keeps the texts that the judge and all contestants accept.
    fn new(language: Language, folders: &Folders, options: &'o Options) -> Result<Self> {
        let (mut files, mut rng) = (folders.read(language)?, Rng::with_seed(options.seed));
        let mut judge = match language {
            Language::Lua => Judge::Luac(options.luac.clone()),
            Language::Json => Judge::SerdeJson,
            Language::Java => Judge::javac()?,
            Language::Python => Judge::cpython(&options.cpython)?,
        };
        if language == Language::Json {
            files = excerpts::cut(&files, &mut rng)?;
        }
        rng.shuffle(&mut files);
        let (recoverers, mut documents) = (recoverers(language), Vec::new());
        for file in files {
            let accepts = |it: &Recoverer| (it.outline)(&file.text).errors.is_empty();
            if documents.len() < MOST_TEXTS && judge.verdict(&file.text)? == Verdict::Valid {
                ensure!(accepts(&recoverers[0]), "{OURS} finds an error in {}", file.name);
                documents.extend(recoverers[1..].iter().all(accepts).then_some(file));
            }
        }
        ensure!(!documents.is_empty(), "{judge} and the contestants agree on no text");
        Ok(Bench { language, documents, recoverers, judge, options })
    }

    fn method(&self) -> String {
        let Bench { documents, judge, options, .. } = self;
        format!("in {} texts, with seed {}, judged by {judge}", documents.len(), options.seed)
    }
}

impl Options {
    /// What a contestant makes of a case. Prints it if it is a failure that is asked for.
    fn outline(&self, recoverer: &Recoverer, document: &Document, case: &Case) -> Outline {
        let (outline, shown) = ((recoverer.outline)(&case.text), self.show_failures.as_ref());
        let is_shown = shown.is_some_and(|name| name.eq_ignore_ascii_case(recoverer.name));
        if is_shown && outline.errors.len() != 1 {
            print_failure(document, case, &outline);
        }
        outline
    }
}

fn print_failure(document: &Document, Case { damage, text }: &Case, outline: &Outline) {
    const MOST_ERRORS_SHOWN: usize = 5;
    let line = damage::line_at(text, damage.span.start);
    let (change, count) = (damage.describe(&document.text), outline.errors.len());
    println!("```text\n{}:{line}: {change}: {count} errors", document.name);
    for (number, source) in (1..).zip(text.lines()).skip(line.saturating_sub(2)).take(3) {
        println!("{number:>6} | {source}");
    }
    for error in outline.errors.iter().take(MOST_ERRORS_SHOWN) {
        println!("line {}: {}", damage::line_at(text, error.span.start), error.message);
    }
    println!("```\n");
}
