//! Tests that compile generated parsers and run them.

mod awkward;
mod harness;
mod interactions;
mod lints;
mod mixtures;
mod operators;
mod origins;
mod recognition;
mod strict;
mod typed;

use ll1_tests::Program;
use ll1_tests::reference::{END, Verdict};
use ll1_tools::Workbench;

/// For drivers: `answer_each_line` prints what a parsing function makes of each line of the input.
const ANSWERING: &str = r#"
macro_rules! answer_each_line {
    ($parse:expr) => {
        for line in std::io::stdin().lines() {
            match $parse(&line.unwrap()) {
                Ok(value) => println!("{value}"),
                Err(error) => {
                    let expected = error.expected().iter().map(ToString::to_string).collect();
                    crate::rejection(error.span().start, expected);
                }
            }
        }
    };
}

fn rejection(at: u32, expected: Vec<String>) {
    let mut expected: Vec<_> =
        expected.iter().map(|kind| kind.replace("end of input", "$").replace('"', "")).collect();
    expected.sort();
    println!("{at} {}", expected.concat());
}
"#;

/// A driver whose lines of input start with a capital letter, which picks one of these closures.
fn picking_driver(entries: &str) -> String {
    format!(
        "type Entry = fn(&str) -> Result<String, parser::Error>;
        const ENTRIES: &[Entry] = &[{entries}];
        fn main() {{
            answer_each_line!(|it: &str| ENTRIES[usize::from(it.as_bytes()[0] - b'A')](&it[1..]))
        }}"
    )
}

/// What `ll1 parse` makes of an input, in the form of a driver's answer.
fn interpreted(workbench: &Workbench, input: &str) -> String {
    let parsed = workbench.parse("input", input, 0, false).unwrap();
    let letter = |name: &String| name.strip_prefix('"').and_then(|it| it.chars().next());
    let verdict = parsed.errors.first().map_or(Verdict::Accepted, |error| Verdict::Rejected {
        at: error.span.start,
        expected: error.expected.iter().map(|name| letter(name).unwrap_or(END)).collect(),
    });
    verdict.to_string()
}

/// Compares a driver's answers with the right ones, which are paired with their inputs.
fn assert_answers(program: &Program, name: &str, grammar: &str, right: &[(String, String)]) {
    let inputs: String = right.iter().map(|(input, _)| format!("{input}\n")).collect();
    let answers = program.run(name, &inputs).unwrap_or_else(|it| panic!("{it:?}\n{grammar}"));
    assert_eq!(answers.lines().count(), right.len());
    for (answer, (input, right)) in answers.lines().zip(right) {
        assert_eq!(answer, right, "on {input:?} with\n{grammar}");
    }
}
