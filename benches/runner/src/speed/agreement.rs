//! Checks that the contestants of a work build the same result.

use crate::contestants::{Contestant, Outcome};
use crate::corpus::Document;
use anyhow::{Result, anyhow, ensure};

pub fn check(contestants: &[Contestant], documents: &[Document]) -> Result<()> {
    let Some((first, others)) = contestants.split_first() else {
        return Ok(());
    };
    for Document { name, text } in documents {
        let outcome = |contestant: &Contestant| {
            (contestant.outcome)(text)
                .map_err(|error| anyhow!("{} rejects {name}: {error}", contestant.name))
        };
        let expected = outcome(first)?;
        for other in others {
            let found = outcome(other)?;
            ensure!(
                found == expected,
                "{} and {} disagree on {name}: {}",
                first.name,
                other.name,
                difference(&expected, &found),
            );
        }
    }
    Ok(())
}

fn difference(left: &Outcome, right: &Outcome) -> String {
    let (Outcome::Spans(left), Outcome::Spans(right)) = (left, right) else {
        return "their values differ".to_owned();
    };
    let index = left.iter().zip(right).take_while(|(left, right)| left == right).count();
    format!("span {index} is {:?} and {:?}", left.get(index), right.get(index))
}
