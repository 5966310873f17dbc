//! The table for texts in which one or two tokens were damaged at random.

use super::Bench;
use super::cases::Cases;
use super::score::Score;
use crate::report::{self, Target};
use anyhow::Result;
use fastrand::Rng;

/// A row of the table: its name, its unit, its figure and our target.
type Measure = (&'static str, &'static str, fn(&Score) -> f64, Option<Target>);

const MEASURES: [Measure; 6] = [
    ("exactly one error", "%", |score| score.one_error.percent(), Some(Target::AtLeast(95.0))),
    ("mean errors", "", |score| score.errors.mean(), Some(Target::AtMost(1.2))),
    ("no error", "%", |score| score.no_error.percent(), Some(Target::AtMost(0.0))),
    ("other statements kept", "%", |score| score.kept.percent(), Some(Target::AtLeast(99.0))),
    ("two tokens: both reported", "%", |score| score.both.percent(), Some(Target::AtLeast(85.0))),
    ("two tokens: both and no more", "%", |score| score.only_both.percent(), None),
];

pub fn run(bench: &mut Bench) -> Result<()> {
    let Bench { language, documents, recoverers, judge, options } = bench;
    let mut rng = Rng::with_seed(options.seed);
    let mut scores = vec![Score::default(); recoverers.len()];
    let (mut singles, mut pairs) = (0, 0);
    for document in &*documents {
        let cases = Cases::draw(*language, document, judge, options.cases, &mut rng)?;
        singles += cases.singles.len();
        pairs += cases.pairs.len();
        for (recoverer, score) in recoverers.iter().zip(&mut scores) {
            let intact = (recoverer.outline)(&document.text);
            for case in &cases.singles {
                score.add_single(
                    &case.damage,
                    &intact,
                    &options.outline(recoverer, document, case),
                );
            }
            for pair in &cases.pairs {
                score.add_pair(pair, &(recoverer.outline)(&pair.text));
            }
        }
    }
    let names = recoverers.iter().map(|recoverer| recoverer.name);
    let mut table = report::table(Vec::from_iter([""].into_iter().chain(names).chain(["target"])));
    for (name, unit, figure, target) in MEASURES {
        let mut row = vec![name.to_owned()];
        row.extend(scores.iter().map(|score| format!("{:.2}{unit}", figure(score))));
        row.extend(target.map(|target| target.judge(figure(&scores[0]), unit)));
        table.add_row(row);
    }
    let explanation = format!(
        "{singles} cases of one token and {pairs} of two {}. A token is deleted, or another of the \
         same text is inserted or put in its place. Of two, one is in the first third of the text \
         and one in the last, and the judge notices the first before it is halfway to the second. \
         A statement is kept if it has the same kind and extent as in the intact text.",
        bench.method()
    );
    report::section(&format!("Damaged tokens in {}", bench.language.name()), &explanation, &table);
    Ok(())
}
