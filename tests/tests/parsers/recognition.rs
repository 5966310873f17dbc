//! On random grammars, compiled parsers and the interpreter agree with Earley's recogniser on the
//! verdict, the error's place and the expected tokens.

use std::collections::{BTreeSet, VecDeque};

use fastrand::Rng;
use ll1::Source;
use ll1::workbench::Workbench;
use ll1_tests::reference::{Chart, END, Grammar, Plain, Strength, is_ll};
use ll1_tests::{Batch, batch, cases};

use crate::{ANSWERING, assert_answers, interpreted};

const LETTERS: std::ops::RangeInclusive<char> = 'a'..='f';

/// Every short input up to one token past its error, then longer ones with a token changed.
fn inputs(plain: &Plain, rng: &mut Rng) -> BTreeSet<String> {
    let mut inputs = BTreeSet::from([String::new()]);
    let mut queue = VecDeque::from([(String::new(), Chart::new(plain))]);
    while let Some((input, chart)) = queue.pop_front().filter(|_| inputs.len() < 200) {
        inputs.extend(LETTERS.map(|token| format!("{input}{token}")));
        for token in chart.expected().into_iter().filter(|&token| token != END) {
            let mut chart = chart.clone();
            chart.push(token);
            queue.push_back((format!("{input}{token}"), chart));
        }
    }
    for _ in 0..20 {
        let (mut input, mut chart) = (String::new(), Chart::new(plain));
        while let Some(token) =
            rng.choice(chart.expected()).filter(|&it| it != END && input.len() < 16)
        {
            input.push(token);
            chart.push(token);
        }
        for _ in 0..3 {
            let (mut changed, start) = (input.clone(), rng.usize(..=input.len()));
            let other: String = (0..rng.usize(..=1)).map(|_| rng.char(LETTERS)).collect();
            changed.replace_range(start..input.len().min(start + rng.usize(..=1)), &other);
            inputs.insert(changed);
        }
        inputs.insert(input);
    }
    inputs
}

/// `count` grammars from `make` that are `wanted`, with up to `k` tokens of lookahead.
fn agree(
    batch: Batch,
    (k, count): (usize, usize),
    make: impl Fn(&mut Rng) -> Grammar,
    wanted: impl Fn(&Plain) -> bool,
) {
    let mut rng = Rng::with_seed((k * count) as u64);
    let grammars =
        std::iter::repeat_with(|| make(&mut rng)).filter(|it| wanted(&Plain::with_loops(it)));
    let grammars: Vec<Grammar> = grammars.take(cases(count)).collect();
    let mut batch = batch.without_clippy().shared(ANSWERING);
    for (index, grammar) in grammars.iter().enumerate() {
        batch.add(
            &format!("g{index}"),
            grammar.text(k),
            r#"fn main() { answer_each_line!(|_| "ok") }"#,
        );
    }
    let program = batch.compile();
    for (index, grammar) in grammars.iter().enumerate() {
        let plain = Plain::new(grammar);
        let verdict = |input: String| (input.clone(), Chart::verdict(&plain, &input).to_string());
        let right: Vec<_> = inputs(&plain, &mut rng).into_iter().map(verdict).collect();
        let workbench = Workbench::new(&Source::new("g", grammar.text(k))).unwrap();
        for (input, right) in right.iter().step_by(8) {
            assert_eq!(
                interpreted(&workbench, input),
                *right,
                "on {input:?} with\n{}",
                grammar.text(k)
            );
        }
        assert_answers(&program, &format!("g{index}"), &grammar.text(k), &right);
    }
}

fn is_strong(plain: &Plain, k: usize) -> bool {
    is_ll(plain, k, Strength::Strong)
}

#[test]
fn one_token_of_lookahead() {
    let make = |rng: &mut Rng| Grammar::random(rng, 6);
    agree(batch!("ll1"), (1, 30), make, |plain| plain.0.len() > 4 && is_strong(plain, 1));
}

#[test]
fn two_tokens() {
    let make = |rng: &mut Rng| Grammar::random(rng, 4);
    agree(batch!("ll2"), (2, 14), make, |plain| !is_strong(plain, 1) && is_strong(plain, 2));
}

#[test]
fn three_tokens() {
    let make = |rng: &mut Rng| Grammar::random(rng, 3);
    agree(batch!("ll3"), (3, 6), make, |plain| !is_strong(plain, 2) && is_strong(plain, 3));
}

#[test]
fn calling_contexts() {
    for (k, batch) in [(2, batch!("contexts2")), (3, batch!("contexts3"))] {
        let make = |rng: &mut Rng| Grammar::with_callers(rng, 3);
        agree(batch, (k, 7), make, |plain| !is_strong(plain, k) && is_ll(plain, k, Strength::Full));
    }
}
