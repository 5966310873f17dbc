//! A damaged grammar gets a parser or a message that can be shown, and never a panic.

use std::fs;
use std::panic::catch_unwind;

use fastrand::Rng;
use ll1::Options;
use ll1_tests::{cases, grammars_in, messages, source};

const FOLDERS: [&str; 10] = [
    "cases/reuse",
    "cases/edge-cases",
    "cases/notation",
    "diagnostics/ok/clean",
    "diagnostics/err/associativity",
    "diagnostics/err/first-first",
    "diagnostics/err/first-follow",
    "diagnostics/err/left-recursion",
    "diagnostics/err/misuse",
    "diagnostics/err/syntax",
];

const PIECES: [&str; 32] = [
    "(",
    ")",
    "{",
    "}",
    "[",
    "]",
    "\"",
    "'",
    "/",
    "\\",
    "\n",
    "|",
    ">",
    ";",
    "?",
    "*",
    "++?",
    "=>",
    "ε",
    "𝄞",
    "’",
    "\u{a0}",
    "r#\"",
    "/*",
    "x:",
    "@X",
    "%prefer",
    "%left",
    "&( \"a\" )",
    "&{ true }",
    "%tree;",
    "%lookahead 3;",
];

/// Whole words are moved about, so that much of the damage gets past the reader.
fn damaged(text: &str, rng: &mut Rng) -> String {
    let mut words: Vec<&str> = text.split_inclusive([' ', '\n']).collect();
    for _ in 0..rng.usize(1..=3) {
        let (here, there) = (rng.usize(..words.len()), rng.usize(..words.len()));
        match rng.usize(..5) {
            0 => words[here] = "",
            1 => words.swap(here, there),
            2 => words.insert(here, words[there]),
            3 => words.insert(here, rng.choice(PIECES).unwrap()),
            _ => words[here] = words[here].get(..rng.usize(..4)).unwrap_or_default(),
        }
    }
    words.concat()
}

#[test]
fn no_damage_panics_or_reaches_the_code_generator_unchecked() {
    let (paths, mut rng) = (FOLDERS.map(grammars_in).concat(), Rng::with_seed(1));
    for path in paths.iter().cycle().take(cases(800)) {
        let text = damaged(&fs::read_to_string(path).unwrap(), &mut rng);
        let source = source(path.file_name().unwrap().to_str().unwrap(), &text);
        let outcome = catch_unwind(|| {
            let report = ll1::generate(&source, &Options::new());
            (
                report.code().is_some() || report.is_library() && !report.has_errors(),
                report.has_errors(),
                messages(&report),
            )
        });
        let (has_code, has_errors, said) = outcome.unwrap_or_else(|_| panic!("on\n{text}"));
        assert!(has_code != has_errors && !said.contains("error[internal]"), "{text}\n{said}");
    }
}
