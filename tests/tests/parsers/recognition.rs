//! On random grammars, compiled parsers and the interpreter agree with Earley's recogniser on the
//! verdict, the error's place and the expected tokens.

use std::collections::{BTreeSet, VecDeque};

use fastrand::Rng;
use ll1::Source;
use ll1_tests::reference::{Chart, END, Grammar, Plain, Strength, is_ll};
use ll1_tests::{Batch, batch, cases};
use ll1_tools::Workbench;

use crate::typed::{self, Typed};
use crate::{ANSWERING, assert_answers, interpreted, picking_driver};

const LETTERS: std::ops::RangeInclusive<char> = 'a'..='f';
/// Most of a small parser is support code, so sharing that saves most of the time to compile it.
const MOST_IN_A_FILE: usize = 20;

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

/// A grammar file with an entry point for each of `grammars`, and its driver.
fn case(grammars: &[Grammar], k: usize, mut actions: Option<Typed>) -> (String, String) {
    let (mut text, mut entries) = (format!("%lookahead {k};\n"), String::new());
    let mut starts = String::new();
    for (index, grammar) in grammars.iter().enumerate() {
        let prefix = format!("g{index}r");
        starts += &format!(" {prefix}0");
        text += &match &mut actions {
            Some(typed) => typed.rules(grammar, &prefix),
            None => grammar.text(1).replace('r', &prefix),
        };
        entries += &match actions {
            Some(_) => format!("|it| checked!(parse_{prefix}0, it).map(|_| \"ok\".into()),"),
            None => format!("|it| parser::parse_{prefix}0(it).map(|_| \"ok\".into()),"),
        };
    }
    let (declarations, checked) =
        if actions.is_some() { (typed::DECLARATIONS, typed::CHECKED) } else { ("", "") };
    (
        format!("%start{starts};\n{text}{declarations}"),
        checked.to_owned() + &picking_driver(&entries),
    )
}

/// `count` grammars from `make` that are `wanted`, with up to `k` tokens of lookahead. Every other
/// file of them has actions.
fn agree(
    batch: Batch,
    (k, count): (usize, usize),
    make: impl Fn(&mut Rng) -> Grammar,
    wanted: impl Fn(&Plain) -> bool,
) {
    let mut rng = Rng::with_seed(cases(k * count) as u64);
    let grammars =
        std::iter::repeat_with(|| make(&mut rng)).filter(|it| wanted(&Plain::with_loops(it)));
    let grammars: Vec<Grammar> = grammars.take(cases(count)).collect();
    let files = grammars.chunks(MOST_IN_A_FILE.min(grammars.len() / 2)).enumerate();
    let mut batch = batch.shared(ANSWERING);
    let mut texts = Vec::new();
    for (index, grammars) in files.clone() {
        // With more lookahead, even a guard that always holds can change the language.
        let guards = if k == 1 { &[r#"&{ peek(1).text != "z" }"#][..] } else { &[] };
        let typed = Typed { rng: rng.fork(), guards, joints: &["|"] };
        let (text, driver) = case(grammars, k, (index % 2 == 1).then_some(typed));
        batch.add(&format!("g{index}"), &text, &driver);
        texts.push(text);
    }
    let program = batch.compile();
    for (index, grammars) in files {
        let mut answers = Vec::new();
        for (letter, grammar) in ('A'..).zip(grammars) {
            let (plain, text) = (Plain::new(grammar), grammar.text(k));
            let workbench = Workbench::new(&Source::new("g", &text)).unwrap();
            for (number, input) in inputs(&plain, &mut rng).into_iter().enumerate() {
                let right = Chart::verdict(&plain, &input).to_string();
                if number % 8 == 0 {
                    assert_eq!(interpreted(&workbench, &input), right, "on {input:?} with\n{text}");
                }
                answers.push((format!("{letter}{input}"), right));
            }
        }
        assert_answers(&program, &format!("g{index}"), &texts[index], &answers);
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
        agree(batch, (k, 6), make, |plain| !is_strong(plain, k) && is_ll(plain, k, Strength::Full));
    }
}
