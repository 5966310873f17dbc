//! `sample` on random grammars, judged by a recogniser that shares no code with the library.

use fastrand::Rng;
use ll1::{Severity, Source};
use ll1_tests::cases;
use ll1_tests::reference::{Chart, Grammar, Plain, Verdict};
use ll1_tools::Workbench;

fn accepts_all(grammar: &Plain, sentences: &[String]) -> bool {
    sentences.iter().all(|sentence| Chart::verdict(grammar, sentence) == Verdict::Accepted)
}

#[test]
fn every_sampled_sentence_parses_and_every_alternative_is_needed() {
    let (mut with_parser, mut with_conflicts) = (0, 0);
    for seed in 0..cases(300) as u64 {
        let mut dice = Rng::with_seed(seed);
        let make = if seed % 4 == 0 { Grammar::with_callers } else { Grammar::random };
        let grammar = make(&mut dice, 5);
        let text = grammar.text(dice.usize(1..=3));
        let workbench = Workbench::new(&Source::new("g.ll1", &text)).unwrap();
        let diagnostics = workbench.diagnostics();
        let Ok(samples) = workbench.sample(0, None, seed) else {
            assert!(
                diagnostics.iter().any(|diagnostic| diagnostic.code() == "no-sentence"),
                "{text}"
            );
            continue;
        };
        let case = format!("seed {seed}\n{text}{:?}\n{:?}", samples.sentences, samples.notes);
        assert!(accepts_all(&Plain::new(&grammar), &samples.sentences), "{case}");
        if diagnostics.iter().any(|diagnostic| diagnostic.severity() == Severity::Error) {
            with_conflicts += 1;
            continue;
        }
        with_parser += 1;
        assert!(samples.notes.is_empty(), "{case}");
        // Each sentence has one tree, so an alternative is used if some sentence fails without it.
        for (rule, alternatives) in grammar.rules.iter().enumerate() {
            for index in 0..alternatives.len() {
                let mut less = grammar.clone();
                less.rules[rule].remove(index);
                let is_spare = accepts_all(&Plain::new(&less), &samples.sentences);
                assert!(!is_spare, "alternative {index} of r{rule} is unused: {case}");
            }
        }
    }
    assert!(with_parser.min(with_conflicts) > cases(40), "{with_parser} and {with_conflicts}");
}
