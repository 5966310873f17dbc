//! Compiles files of random grammars, and compares their two parsers with the interpreter.

use fastrand::Rng;
use ll1::interpret::Interpreter;
use ll1_tests::reference::mixture::{Features, Lexer};
use ll1_tests::{Batch, cases};

use super::answer::{Answer, Error};
use super::case::{Case, assert_none, checked};
use super::interpreted;

/// For each input, prints what the value parser and then the tree parser make of it.
const DRIVER: &str = r#"
macro_rules! report {
    ($input:expr, $value:expr, $log:expr, $tree:expr, $view:ident) => {{
        struct Visitor;
        impl parser::tree::typed::Visitor<'_> for Visitor {}
        let error = |error: &parser::Error| {
            let fields = [format!("{:?}", error.span().range()), error.render("input", $input)];
            let expected = error.expected().iter().map(ToString::to_string);
            format!("\u{2}{}", Vec::from_iter(fields.into_iter().chain(expected)).join("\t"))
        };
        let (value, tree) = ($value.map(drop), $tree);
        let log: Vec<(&str, parser::Span)> = $log;
        let log = log.iter().map(|(node, span)| format!("{node} {:?}\n", span.range()));
        let view = parser::tree::typed::$view::cast(tree.root());
        assert!(view.is_some() || !tree.errors().is_empty());
        parser::tree::typed::walk(&mut Visitor, tree.root());
        let value = value.map_or_else(|it| error(&it), |()| log.collect());
        let errors: String = tree.errors().iter().map(error).collect();
        print!("={value}\u{1}={tree:?}{errors}\u{1}");
    }};
}

fn each_input(parsers: &[fn(&str)]) {
    std::panic::set_hook(Box::new(|panic| print!("{panic}\u{1}{panic}\u{1}")));
    for input in std::io::read_to_string(std::io::stdin()).unwrap().split_terminator('\u{1}') {
        let (number, input) = input.split_once(':').unwrap();
        _ = std::panic::catch_unwind(|| parsers[number.parse::<usize>().unwrap()](input));
    }
}
"#;

fn driver(features: Features, count: usize) -> String {
    let (mut lexer, mut arguments) = (String::new(), "input".to_owned());
    if features.lexer == Lexer::External {
        arguments += ", lex(input)";
        lexer = format!(
            "use parser::TokenKind;
            fn lex(input: &str) -> impl Iterator<Item = (TokenKind, std::ops::Range<usize>)> {{
                let tokens = input.char_indices().filter(|(_, it)| !it.is_whitespace());
                tokens.map(|(start, it)| ({}, start..start + 1))
            }}",
            Features::external_lexer()
        );
    }
    let (log, state, unused) = if features.actions {
        ("mut log", ", &mut log", ", &mut Vec::new()")
    } else {
        ("log", "", "")
    };
    let parsers = (0..count).map(|number| {
        let parse = format!("parse_g{number}r0({arguments}");
        format!(
            "|input| {{
                let {log} = Vec::new();
                report!(input, parser::{parse}{state}), log, parser::tree::{parse}{unused}), G{number}r0);
            }},"
        )
    });
    format!("{lexer} fn main() {{ crate::each_input(&[{}]) }}", parsers.collect::<String>())
}

/// Compiles a file of `count` grammars for each of `files`. Gives the texts of the files.
pub fn all_are_right(batch: Batch, files: &[Features], count: usize) -> Vec<String> {
    let mut batch = batch.shared(DRIVER);
    let (mut all, mut texts) = (Vec::new(), Vec::new());
    for (file, &features) in files.iter().enumerate() {
        let rng = &mut Rng::with_seed(cases(1000 + file) as u64);
        let cases: Vec<Case> = (0..count).map(|_| Case::random(features, 20, rng).0).collect();
        let starts: String = (0..count).map(|number| format!(" g{number}r0")).collect();
        let rules = cases.iter().enumerate().map(|(number, it)| it.mixture.text(number));
        let rules = format!("%start{starts};\n{}", rules.collect::<String>());
        texts.push(features.declarations() + &rules);
        batch.add(&format!("f{file}.ll1"), &texts[file], &driver(features, count));
        all.push((cases, checked(features, &rules).unwrap()));
    }
    let (program, mut failures) = (batch.compile(), Vec::new());
    for (file, (cases, checked)) in all.iter().enumerate() {
        let numbered = cases.iter().enumerate();
        let inputs = numbered
            .flat_map(|(number, it)| it.inputs.iter().map(move |it| format!("{number}:{it}\u{1}")));
        let printed = match program.run(&format!("f{file}.ll1"), &inputs.collect::<String>()) {
            Ok(printed) => printed,
            Err(failure) => {
                failures.push(format!("\nfile {file}, {:?}: {failure:?}", files[file]));
                continue;
            }
        };
        let (mut printed, interpreter) = (printed.split('\u{1}'), Interpreter::new(checked));
        for (entry, case) in cases.iter().enumerate() {
            let found = case.inputs.iter().filter_map(|input| {
                let complaint = match [(); 2].map(|()| Answer::printed(printed.next().unwrap())) {
                    [Ok(value), Ok(tree)] => {
                        case.objection(input, &value, &tree).or_else(|| {
                            let interpreted = interpreted(&interpreter, input, entry);
                            disagreement(case.features, input, [&value, &tree], interpreted)
                        })?
                    }
                    [Err(panic), _] | [_, Err(panic)] => panic,
                };
                Some(case.failure(input, &complaint))
            });
            failures.extend(found.min_by_key(String::len));
        }
    }
    assert_none(failures);
    texts
}

fn disagreement(
    features: Features,
    input: &str,
    [value, tree]: [&Answer; 2],
    interpreted: Option<[Answer; 2]>,
) -> Option<String> {
    let mut nodes = tree.postorder(input);
    nodes.retain(|it| features.actions && it.contains(':'));
    if value.errors.is_empty() && value.postorder(input) != nodes {
        return Some(format!("value parser: {value}\ntree parser: {tree}"));
    }
    let [stops, recovers] = interpreted?;
    // With a syntax error in its lookahead, a choice may or may not lead on to a known mistake.
    let may_differ = tree.syntax_error().is_some_and(|error| {
        let is_undecided = |it: &Error| {
            features.lookahead.is_none()
                || input.get(it.span.end..error.span.start).is_some_and(|it| it.trim().is_empty())
        };
        stops.errors.iter().chain(&value.errors).any(|it| it.is_mistake() && is_undecided(it))
    });
    // The interpreter's tokens are literals, which a message lists before the others.
    let verdicts = |answer: &Answer| Vec::from_iter(answer.errors.iter().map(Error::verdict));
    let has_same_errors = match features.lexer {
        Lexer::External => verdicts(&stops) == verdicts(value),
        _ => stops.errors == value.errors,
    };
    if !has_same_errors && !may_differ {
        return Some(format!("value parser: {value}\ninterpreter: {stops}"));
    }
    // Repairs depend on the texts of tokens and on guards in Rust, if there are any of those.
    let is_same = match features.lexer == Lexer::External || features.conditions {
        true if tree.syntax_error().is_some() => {
            let [one, other] = [tree, &recovers].map(|it| it.syntax_error().map(Error::verdict));
            one == other
        }
        true => {
            tree.errors == recovers.errors && tree.postorder(input) == recovers.postorder(input)
        }
        // Without a repair, each keeps the nodes that it had finished.
        false if tree.errors.last().is_some_and(Error::lacks_repair) => {
            tree.errors == recovers.errors
        }
        false => *tree == recovers,
    };
    (!is_same).then(|| format!("tree parser: {tree}\ninterpreter: {recovers}"))
}
