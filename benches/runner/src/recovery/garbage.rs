//! How the time for garbage grows with its size.

use super::Bench;
use super::by_kind::fastest;
use crate::contestants::token_spans;
use crate::report;
use fastrand::Rng;

const SIZES: [usize; 3] = [10_000, 100_000, 1_000_000];

pub fn run(Bench { language, documents, recoverers, options, .. }: &Bench) {
    let Some(time) = recoverers[0].time else { return };
    let tokens = documents.iter().flat_map(|document| {
        token_spans(*language, &document.text).into_iter().map(|span| &document.text[span])
    });
    let tokens = Vec::from_iter(tokens);
    let mut table = report::table(["", "10 kB", "100 kB", "1 MB"]);
    let mut add_row = |name: &str, piece: &dyn Fn(&mut Rng) -> String| {
        let times = SIZES.map(|size| {
            let (mut text, mut rng) = (String::new(), Rng::with_seed(options.seed));
            while text.len() < size {
                text += &piece(&mut rng);
            }
            format!("{:.0} ms", 1e3 * fastest(time, &text))
        });
        table.add_row(Vec::from_iter([name.to_owned()].into_iter().chain(times)));
    };
    add_row("tokens at random", &|rng| {
        let space = if rng.u8(..8) == 0 { "\n" } else { " " };
        format!("{}{space}", rng.choice(&tokens).unwrap_or(&""))
    });
    add_row("characters at random", &|rng| {
        rng.char(' '..='\x7f').to_string().replace('\x7f', "\n")
    });
    let explanation = format!("The time that {} takes for a tree.", recoverers[0].name);
    report::section(&format!("Garbage as {}", language.name()), &explanation, &table);
}
