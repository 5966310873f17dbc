//! Where precedence, guards and lookahead meet on a few tokens, no reference says what is right.
//! The value parser, the tree parser and the interpreter still have to agree, and values to add up.

use std::collections::BTreeSet;

use fastrand::Rng;
use ll1::{Options, Source};
use ll1_tests::reference::{Element, Grammar, Sequence};
use ll1_tests::{batch, cases};
use ll1_tools::Workbench;

use crate::typed::{CHECKED, DECLARATIONS, Typed};
use crate::{ANSWERING, assert_answers, interpreted, picking_driver};

const GUARDS: &[&str] = &["%prefer", "%prefer", r#"&( "a"* "b" )"#, r#"!( ( "b" | "c" ) "a" )"#];
const JOINTS: &[&str] = &["|", "|", "> %left", "> %right", "> %right", "> %nonassoc"];
const LETTERS: std::ops::RangeInclusive<char> = 'a'..='e';
const IN_A_FILE: usize = 12;

fn add_operators(grammar: &mut Grammar, rng: &mut Rng) {
    let index = rng.usize(..grammar.rules.len());
    for _ in 0..rng.usize(1..=3) {
        let shapes =
            ["rtr", "rtr", "rttr", "rtrtr", "rotr", "rr", "tr", "ttr", "rt", "rtrt", "rto"];
        let elements = rng.choice(shapes).unwrap().chars().map(|part| match part {
            'r' => Element::Rule(index),
            't' => Element::Token(rng.char(LETTERS)),
            _ => Element::Optional(Box::new(Element::Token(rng.char(LETTERS)))),
        });
        grammar.rules[index].push(Sequence(elements.collect()));
    }
}

fn whole(rules: &str) -> String {
    format!("%lookahead 3;\n{rules}{DECLARATIONS}")
}

/// Rules without errors, of which the first is `prefix` and 0.
fn sound_rules(rng: &mut Rng, prefix: &str) -> String {
    loop {
        let mut grammar =
            if rng.bool() { Grammar::random(rng, 4) } else { Grammar::with_callers(rng, 4) };
        add_operators(&mut grammar, rng);
        let rules =
            Typed { rng: rng.fork(), guards: GUARDS, joints: JOINTS }.rules(&grammar, prefix);
        let source = Source::new("g", format!("%lookahead 3; %state Vec<u32>; {rules}"));
        if !ll1::check(&source, &Options::new()).has_errors() {
            return rules;
        }
    }
}

/// Sentences, and some of them with a token added or left out; each with the interpreter's answer.
fn trials(rules: &str, rng: &mut Rng) -> Vec<(String, String)> {
    let workbench = Workbench::new(&Source::new("g", whole(rules))).unwrap();
    let samples = workbench.sample(0, Some(15), rng.u64(..));
    let mut inputs = BTreeSet::from([String::new()]);
    for mut input in samples.map_or(Vec::new(), |it| it.sentences) {
        input.truncate(90);
        inputs.insert(input.clone());
        input.insert(rng.usize(..=input.len()), rng.char(LETTERS));
        inputs.insert(input.clone());
        input.remove(rng.usize(..input.len()));
        inputs.insert(input);
    }
    let answered = |input: String| {
        let outline = workbench.parse("input", &input, 0, false).unwrap().outline;
        let answer =
            outline.map_or_else(|| interpreted(&workbench, &input), |it| it.replace('\n', "/"));
        (input, answer)
    };
    inputs.into_iter().map(answered).collect()
}

#[test]
fn all_three_parsers_agree() {
    let mut rng = Rng::with_seed(cases(3) as u64);
    let (mut batch, mut files) = (batch!("interactions").shared(ANSWERING), Vec::new());
    for file in 0..cases(1) {
        let (mut text, mut starts, mut entries, mut right) =
            <(String, String, String, Vec<_>)>::default();
        for (index, letter) in ('A'..).take(IN_A_FILE).enumerate() {
            let rules = sound_rules(&mut rng, &format!("g{index}r"));
            let trials = trials(&rules, &mut rng).into_iter();
            right.extend(trials.map(|(input, answer)| (format!("{letter}{input}"), answer)));
            text += &rules;
            starts += &format!(" g{index}r0");
            entries += &format!("|it| checked!(parse_g{index}r0, it),");
        }
        let text = whole(&format!("%start{starts};\n{text}"));
        batch.add(&format!("g{file}"), &text, &(CHECKED.to_owned() + &picking_driver(&entries)));
        files.push((text, right));
    }
    let program = batch.compile();
    for (file, (text, right)) in files.iter().enumerate() {
        assert_answers(&program, &format!("g{file}"), text, right);
    }
}
