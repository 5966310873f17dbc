//! The table for mistakes as people make them, with a row for each kind.

use super::Bench;
use super::cases::{Case, gather};
use super::mistakes::{Mistake, Vocabulary};
use super::score::Score;
use crate::contestants::{Recoverer, token_spans};
use crate::corpus::Document;
use crate::report;
use anyhow::Result;
use fastrand::Rng;
use std::time::Duration;

/// The fastest of so many parses counts.
const ROUNDS: usize = 3;

pub fn run(bench: &mut Bench) -> Result<()> {
    let Bench { language, documents, recoverers, judge, options } = bench;
    let Some(vocabulary) = Vocabulary::of(*language) else { return Ok(()) };
    let tokens = Vec::from_iter(documents.iter().map(|it| token_spans(*language, &it.text)));
    let timed = Vec::from_iter(recoverers.iter().filter_map(|it| Some((it, it.time?))));
    let mut table = report::table(["mistake", "cases", "one error", "as meant", "kept", "cost"]);
    let mut rng = Rng::with_seed(options.seed);
    for mistake in Mistake::ALL {
        let cases = gather(options.mistakes, || {
            let index = rng.usize(..documents.len());
            let (document, tokens) = (&documents[index], &tokens[index]);
            let Some(damage) = mistake.draw(&vocabulary, &document.text, tokens, &mut rng) else {
                return Ok(None);
            };
            Ok(Case::judged(&document.text, damage, judge)?.map(|(case, _)| (document, case)))
        })?;
        if cases.is_empty() {
            continue;
        }
        let score = |recoverer: &Recoverer| {
            let mut score = Score::default();
            for (document, case) in &cases {
                let intact = (recoverer.outline)(&document.text);
                score.add_single(
                    &case.damage,
                    &intact,
                    &options.outline(recoverer, document, case),
                );
            }
            score
        };
        let scores = Vec::from_iter(timed.iter().map(|(recoverer, _)| score(recoverer)));
        let cell = |text: fn(&Score) -> String| Vec::from_iter(scores.iter().map(text)).join(" / ");
        let as_meant = cell(|it| format!("{:.0}%", it.as_meant.percent()));
        let costs = timed.iter().map(|&(_, time)| format!("{:.1}", median_cost(time, &cases)));
        table.add_row([
            mistake.name().to_owned(),
            cases.len().to_string(),
            cell(|it| format!("{:.0}%", it.one_error.percent())),
            if mistake.can_be_undone() { as_meant } else { String::new() },
            cell(|it| format!("{:.1}%", it.kept.percent())),
            Vec::from_iter(costs).join(" / "),
        ]);
    }
    let names = Vec::from_iter(timed.iter().map(|(recoverer, _)| recoverer.name)).join(" / ");
    let explanation = format!(
        "{names}, {}. A repair is as meant if it restores the kinds of all tokens. The cost is the \
         median time for a broken text, in parses of the intact one by the same parser.",
        bench.method()
    );
    report::section(&format!("Mistakes in {}", bench.language.name()), &explanation, &table);
    Ok(())
}

pub fn fastest(time: fn(&str) -> Duration, text: &str) -> f64 {
    (0..ROUNDS).map(|_| time(text).as_secs_f64()).fold(f64::INFINITY, f64::min)
}

fn median_cost(time: fn(&str) -> Duration, cases: &[(&Document, Case)]) -> f64 {
    let cost = |(intact, case): &(&Document, Case)| {
        fastest(time, &case.text) / fastest(time, &intact.text)
    };
    let mut costs = Vec::from_iter(cases.iter().map(cost));
    costs.sort_by(f64::total_cmp);
    costs[costs.len() / 2]
}
