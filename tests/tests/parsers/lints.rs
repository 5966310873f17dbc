//! Whatever `check` accepts and holds no Rust compiles without a word from rustc, clippy or rustdoc,
//! and then parses as the interpreter does.

use std::collections::BTreeSet;

use fastrand::Rng;
use ll1::{Options, Source};
use ll1_tests::{batch, cases};
use ll1_tools::Workbench;

use crate::awkward::Writer;

/// No token of the grammars holds it.
const SEPARATOR: &str = "\u{1}\u{2}";

/// Prints the first error of each input. It uses nothing of the parser but `parse` and `render`.
fn driver(grammar: &str) -> String {
    if grammar.contains("%external;") {
        return "fn main() {}".to_owned();
    }
    let state = if grammar.contains("%state") { ", &mut 0" } else { "" };
    format!(
        r#"fn main() {{
            for input in std::io::read_to_string(std::io::stdin()).unwrap().split({SEPARATOR:?}) {{
                let error = parser::parse(input{state}).err().map(|it| it.render("input", input));
                println!("{{error:?}}");
            }}
        }}"#
    )
}

/// Sentences, and each one's start joined to another's end.
fn inputs(workbench: &Workbench, seed: u64) -> Vec<String> {
    let mut rng = Rng::with_seed(seed);
    let mut inputs = workbench.sample(0, None, seed).map_or(Vec::new(), |it| it.sentences);
    inputs.retain(|input| !input.contains(SEPARATOR));
    for index in 0..inputs.len() {
        let (head, tail) = (&inputs[index], rng.choice(&inputs).unwrap());
        let head = head.chars().take(rng.usize(..=head.len()));
        inputs.push(head.chain(tail.chars().skip(rng.usize(..=tail.len()))).collect());
    }
    inputs.push(String::new());
    inputs
}

#[test]
fn grammars_that_mix_all_features_with_awkward_names() {
    let is_sound =
        |text: &String| !ll1::check(&Source::new("g", text), &Options::new()).has_errors();
    let sound = (cases(1000) as u64..).map(|seed| (seed, Writer::grammar(seed)));
    let sound: Vec<_> = sound.filter(|(_, text)| is_sound(text)).take(cases(12)).collect();
    let mut batch = batch!("lints").with_rustdoc();
    for (seed, text) in &sound {
        batch.add(&format!("seed{seed}"), text, &driver(text));
    }
    let program = batch.compile();
    program.assert_all_pass();
    for (seed, text) in sound.iter().filter(|(_, text)| !text.contains("%external;")) {
        let workbench = Workbench::new(&Source::new("g", text)).unwrap();
        let inputs = inputs(&workbench, *seed);
        let answers = program.run(&format!("seed{seed}"), &inputs.join(SEPARATOR)).unwrap();
        assert_eq!(answers.lines().count(), inputs.len());
        for (input, answer) in inputs.iter().zip(answers.lines()) {
            let errors = workbench.parse("input", input, 0, false).unwrap().errors;
            let right = format!("{:?}", errors.first().map(|error| &error.rendered));
            assert_eq!(answer, right, "on {input:?} with\n{text}");
        }
    }
}

/// The rule functions share a type with the support code's methods.
#[test]
fn a_rule_may_be_named_like_any_function_of_the_support_code() {
    let features = r#"%tree; %lookahead 2;
        s = "a" "b" e | "a" "c" t | &( "x" "y" ) "x" "y" | &{ peek(1).text == "z" } "x" "z" | rules;
        e = "1" | "(" e ")" > %left e "+" e;
        t -> u8 = digit:( "2" | "3" ) => { digit.text.parse()? };"#;
    let report = ll1::generate(
        &ll1::Source::new("g.ll1", format!("{features} rules = ε;")),
        &ll1::Options::new(),
    );
    let (_, support) = report.code().unwrap().split_once("\nmod support {").unwrap();
    let names = support.split(" fn ").skip(1).filter_map(|rest| rest.split(['(', '<']).next());
    let is_taken = |name: &str| ["s", "e", "t", "rules"].contains(&name);
    let names = names.filter(|name| !name.starts_with('$') && !is_taken(name));
    let names = Vec::from_iter(BTreeSet::from_iter(names));
    let rules: String = names.iter().map(|name| format!("{name} = \"r\";")).collect();
    let driver = format!(
        "fn main() {{ assert!(parser::tree::parse(&\"r\".repeat({})).errors().is_empty()); }}",
        names.len()
    );
    let mut batch = batch!("support-names");
    batch.add("names", format!("{features} rules = {}; {rules}", names.join(" ")), &driver);
    batch.compile().assert_all_pass();
}
