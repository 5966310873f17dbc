//! Random mixtures of all features. The value parser, the tree parser and the interpreter must agree
//! with one another, and with the reference wherever the manual says what is right.

mod answer;
mod case;
mod compiled;
mod repairs;

use fastrand::Rng;
use ll1::interpret::Interpreter;
use ll1::{Options, Source};
use ll1_tests::reference::mixture::{Features, Keywords, Lexer};
use ll1_tests::reference::{Chart, Verdict};
use ll1_tests::{batch, cases};

use answer::Answer;
use case::{Case, assert_none};
use compiled::all_are_right;

/// Without recovery, and with it. `None` if it comes to a guard in Rust.
fn interpreted(interpreter: &Interpreter, input: &str, entry: usize) -> Option<[Answer; 2]> {
    let answer = |recovers| interpreter.parse("input", input, entry, recovers).ok();
    Some([answer(false)?, answer(true)?].map(Answer::interpreted))
}

/// `objection` has a say after the reference, on the answer without recovery.
fn interpreter_is_right(
    count: usize,
    features: fn(&mut Rng) -> Features,
    objection: fn(&Case, &str, &Answer) -> Option<String>,
) {
    let failures = (0..cases(count) as u64).filter_map(|seed| {
        let rng = &mut Rng::with_seed(seed);
        let (case, checked) = Case::random(features(rng), 8, rng);
        let interpreter = Interpreter::new(&checked);
        let found = case.inputs.iter().filter_map(|input| {
            let answers = interpreted(&interpreter, input, 0);
            assert!(answers.is_some() || case.features.conditions);
            let [stops, recovers] = answers?;
            let complaint = case.objection(input, &stops, &recovers);
            Some(case.failure(input, &complaint.or_else(|| objection(&case, input, &stops))?))
        });
        found.min_by_key(String::len)
    });
    assert_none(failures.collect());
}

/// Most of these grammars are ambiguous, or not LL(k). As both must agree with the interpreter, this
/// also checks the reference against Earley's recogniser.
#[test]
fn under_auto_the_interpreter_agrees_with_earley() {
    interpreter_is_right(
        100,
        |_| Features::default(),
        |case, input, answer| {
            let verdict = answer.errors.first().map_or(Verdict::Accepted, answer::Error::verdict);
            let right = Chart::verdict(&case.lowered.plain(), input);
            (verdict != right).then(|| format!("interpreter: {verdict}\nEarley: {right}"))
        },
    );
}

#[test]
fn the_interpreter_is_right_on_all_features() {
    interpreter_is_right(250, Features::random, |_, _, _| None);
}

#[test]
fn under_auto_compiled_parsers_are_right() {
    let files =
        (0..cases(2)).map(|file| Features { actions: file % 2 == 0, ..Features::default() });
    let texts = all_are_right(batch!("auto"), &Vec::from_iter(files), 16);
    let report = ll1::generate(&Source::new("g.ll1", &texts[0]), &Options::new());
    for tier in ["self.looking_at(", "self.predict(", "Skip("] {
        assert!(report.code().unwrap().contains(tier), "no grammar has {tier}");
    }
}

#[test]
fn compiled_parsers_are_right_on_all_features() {
    let all = Features {
        prefer: true,
        operators: true,
        positions: true,
        predicates: true,
        templates: true,
        ..Features::default()
    };
    let (soft, contextual) = (Keywords::Soft, Keywords::Contextual);
    let mut files = vec![
        Features { keywords: soft, actions: true, mistakes: true, ..all },
        Features { keywords: contextual, lexer: Lexer::Indentation, predicates: false, ..all },
        Features { lexer: Lexer::External, conditions: true, actions: true, ..all },
        Features {
            lookahead: Some(1),
            keywords: soft,
            lexer: Lexer::Modes,
            conditions: true,
            mistakes: true,
            ..all
        },
        Features { lookahead: Some(3), keywords: contextual, actions: true, ..all },
    ];
    let mut rng = Rng::with_seed(cases(1) as u64);
    files.resize_with(cases(files.len()), || Features::random(&mut rng));
    all_are_right(batch!("mixtures"), &files, 10);
}
