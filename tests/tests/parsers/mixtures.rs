//! Random mixtures of all features. The value parser, the tree parser and the interpreter must agree
//! with one another, and with the reference wherever the manual says what is right.

use std::collections::BTreeSet;
use std::fmt;

use fastrand::Rng;
use ll1::interpret::Interpreter;
use ll1::{Options, Severity, Source};
use ll1_core::base::diagnostic::Diagnostics;
use ll1_core::checked::Checked;
use ll1_tests::reference::mixture::{Features, Judgement, Keywords, Lexer, Lowered, Mixture};
use ll1_tests::reference::{Chart, END, Verdict};
use ll1_tests::{Batch, batch, cases};

/// For each input, prints what the value parser and then the tree parser make of it.
const DRIVER: &str = r#"
macro_rules! report {
    ($input:expr, $value:expr, $log:expr, $tree:expr) => {{
        let error = |error: &parser::Error| {
            let expected = error.expected().iter().map(ToString::to_string).collect::<Vec<_>>();
            format!("!{}\t{}", error.span().start, expected.join("\t"))
        };
        let (value, tree) = ($value.map(drop), $tree);
        let log: Vec<(&str, parser::Span)> = $log;
        let log = log.iter().map(|(node, span)| format!("{node} {:?}\n", span.range()));
        print!("{}\u{1}", value.map_or_else(|it| error(&it), |()| log.collect()));
        print!("{}\u{1}", tree.errors().first().map_or_else(|| format!("{tree:?}"), error));
    }};
}

fn each_input(parsers: &[fn(&str)]) {
    std::panic::set_hook(Box::new(|panic| print!("?{panic}\u{1}?{panic}\u{1}")));
    for input in std::io::read_to_string(std::io::stdin()).unwrap().split_terminator('\u{1}') {
        let (number, input) = input.split_once(':').unwrap();
        _ = std::panic::catch_unwind(|| parsers[number.parse::<usize>().unwrap()](input));
    }
}
"#;

/// What a parser makes of an input.
#[derive(Clone, PartialEq)]
enum Answer {
    /// As in [`Judgement::Accepted`].
    Tree(Vec<String>),
    Error(Verdict),
    Panic(String),
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Tree(tree) => f.write_str(&tree.join(" ")),
            Self::Error(error) => write!(f, "an error at {error}"),
            Self::Panic(message) => f.write_str(message),
        }
    }
}

impl Answer {
    fn error<'e>(at: usize, expected: impl Iterator<Item = &'e str>) -> Self {
        let token = |name: &str| name.parse().unwrap_or(END);
        Self::Error(Verdict::Rejected { at, expected: expected.map(token).collect() })
    }

    /// From the outline of a tree. A log of nodes is one without indentation.
    fn tree(input: &str, outline: &str) -> Self {
        let (mut tree, mut open) = (Vec::new(), Vec::<(usize, String)>::new());
        for line in outline.lines() {
            let depth = line.len() - line.trim_start().len();
            tree.extend(std::iter::from_fn(|| open.pop_if(|it| it.0 >= depth)).map(|it| it.1));
            let mut words = line.split_whitespace();
            let (name, range) = (words.next().unwrap(), words.next().unwrap());
            let (start, end) = range.split_once("..").unwrap();
            let text = input[start.parse().unwrap()..end.parse().unwrap()].replace([' ', '\n'], "");
            match name.find('R') {
                Some(rule) => open.push((depth, format!("{}:{text}", &name[rule..]))),
                None => tree.extend((!["Space", "Gap"].contains(&name)).then(|| name.to_owned())),
            }
        }
        tree.extend(open.into_iter().rev().map(|it| it.1));
        Self::Tree(tree)
    }

    fn printed(input: &str, text: &str) -> Self {
        if let Some(message) = text.strip_prefix('?') {
            return Self::Panic(message.into());
        }
        let Some(error) = text.strip_prefix('!') else { return Self::tree(input, text) };
        let (at, expected) = error.split_once('\t').unwrap();
        Self::error(at.parse().unwrap(), expected.split_terminator('\t'))
    }

    /// What the actions log of it, if there are any.
    fn logged(&self, has_actions: bool) -> Self {
        let Self::Tree(tree) = self else { return self.clone() };
        Self::Tree(tree.iter().filter(|it| has_actions && it.contains(':')).cloned().collect())
    }
}

/// A grammar without errors.
struct Case {
    features: Features,
    mixture: Mixture,
    lowered: Lowered,
    checked: Checked,
    inputs: BTreeSet<String>,
}

impl Case {
    fn random(features: Features, derivations: usize, rng: &mut Rng) -> Self {
        // The interpreter has no tokens but its own.
        let lexer = if features.lexer == Lexer::External { Lexer::Plain } else { features.lexer };
        let declarations = Features { lexer, ..features }.declarations();
        loop {
            let mixture = Mixture::random(features, rng);
            let lowered = Lowered::new(&mixture);
            if !lowered.is_reduced()
                || features.lookahead.is_some_and(|k| lowered.conflicts() != usize::from(k > 1))
            {
                continue;
            }
            let source = Source::new("g.ll1", declarations.clone() + &mixture.text(0));
            let (source, mut diagnostics) = ((&source).into(), Diagnostics::default());
            let checked = Checked::new(&source, &mut diagnostics);
            let is_sound = diagnostics
                .into_diagnostics(&source)
                .iter()
                .all(|it| it.severity() != Severity::Error);
            if let Some(checked) = checked.filter(|_| is_sound) {
                let inputs = lowered.inputs(derivations, rng);
                return Self { features, mixture, lowered, checked, inputs };
            }
        }
    }

    /// `None` if it comes to a guard in Rust.
    fn interpreted(&self, interpreter: &Interpreter, input: &str) -> Option<Answer> {
        let parsed = interpreter.parse("input", input, 0, false);
        assert!(parsed.is_ok() || self.features.conditions);
        let parsed = parsed.ok()?;
        Some(match parsed.errors.first() {
            Some(error) => Answer::error(error.span.start, error.expected.iter().map(|it| &**it)),
            None => Answer::tree(input, &parsed.outline.unwrap()),
        })
    }

    /// What is wrong with an answer, as far as the references can tell.
    fn objection(&self, input: &str, answer: &Answer) -> Option<String> {
        let right = match (self.lowered.can_judge().then(|| self.lowered.judge(input))?, answer) {
            (Judgement::Accepted(tree), _) => Answer::Tree(tree),
            (Judgement::Rejected(Some(error)), _) => Answer::Error(error),
            (Judgement::Rejected(None), Answer::Error(_)) => return None,
            (Judgement::Rejected(None), Answer::Tree(_) | Answer::Panic(_)) => {
                return Some("an error".into());
            }
        };
        (*answer != right).then(|| right.to_string())
    }

    fn failure(&self, input: &str, complaint: &str) -> String {
        format!("\non {input:?}\n{complaint}\n{:?}\n{}", self.features, self.mixture.text(0))
    }
}

/// Shows the shortest failures, which are the easiest to understand.
fn assert_none(mut failures: Vec<String>) {
    failures.sort_by_key(String::len);
    let shown = failures[..failures.len().min(6)].concat();
    assert!(failures.is_empty(), "{} grammars fail, among them:\n{shown}", failures.len());
}

fn interpreter_is_right(count: usize, mut features: impl FnMut(&mut Rng) -> Features) {
    let failures = (0..cases(count) as u64).filter_map(|seed| {
        let rng = &mut Rng::with_seed(seed);
        let case = Case::random(features(rng), 8, rng);
        let interpreter = Interpreter::new(&case.checked);
        case.inputs.iter().find_map(|input| {
            let answer = case.interpreted(&interpreter, input)?;
            let right = case.objection(input, &answer)?;
            Some(case.failure(input, &format!("interpreter: {answer}\nreference:   {right}")))
        })
    });
    assert_none(failures.collect());
}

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
                report!(input, parser::{parse}{state}), log, parser::tree::{parse}{unused}));
            }},"
        )
    });
    format!("{lexer} fn main() {{ crate::each_input(&[{}]) }}", parsers.collect::<String>())
}

/// Compiles a file of `count` grammars for each of `files`. Gives the texts of the files.
fn all_are_right(batch: Batch, files: &[Features], count: usize) -> Vec<String> {
    let mut batch = batch.shared(DRIVER);
    let (mut all, mut texts) = (Vec::new(), Vec::new());
    for (file, &features) in files.iter().enumerate() {
        let rng = &mut Rng::with_seed(cases(1000 + file) as u64);
        let cases: Vec<Case> = (0..count).map(|_| Case::random(features, 20, rng)).collect();
        let starts: String = (0..count).map(|number| format!(" g{number}r0")).collect();
        let rules: String =
            cases.iter().enumerate().map(|(number, it)| it.mixture.text(number)).collect();
        texts.push(format!("{}%start{starts};\n{rules}", features.declarations()));
        batch.add(&format!("f{file}.ll1"), &texts[file], &driver(features, count));
        all.push(cases);
    }
    let (program, mut failures) = (batch.compile(), Vec::new());
    for (file, cases) in all.iter().enumerate() {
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
        let mut printed = printed.split('\u{1}');
        for case in cases {
            let interpreter = Interpreter::new(&case.checked);
            let mut found = Vec::from_iter(case.inputs.iter().filter_map(|input| {
                let [value, tree] =
                    [(); 2].map(|()| Answer::printed(input, printed.next().unwrap()));
                let interpreted = case.interpreted(&interpreter, input).filter(|it| *it != tree);
                let complaint = if value != tree.logged(case.features.actions)
                    || matches!(value, Answer::Panic(_))
                {
                    format!("value parser: {value}")
                } else if let Some(answer) = interpreted {
                    format!("interpreter: {answer}")
                } else {
                    format!("reference:   {}", case.objection(input, &tree)?)
                };
                Some(case.failure(input, &format!("tree parser: {tree}\n{complaint}")))
            }));
            found.sort_by_key(String::len);
            failures.extend(found.into_iter().next());
        }
    }
    assert_none(failures);
    texts
}

/// The reference is itself checked against Earley's recogniser.
#[test]
fn under_auto_the_interpreter_agrees_with_earley() {
    interpreter_is_right(100, |_| Features::default());
    for seed in 0..cases(60) as u64 {
        let case = Case::random(Features::default(), 6, &mut Rng::with_seed(seed));
        let plain = case.lowered.plain();
        for input in &case.inputs {
            let verdict = match case.lowered.judge(input) {
                Judgement::Accepted(_) => Some(Verdict::Accepted),
                Judgement::Rejected(error) => error,
            };
            assert_eq!(verdict, Some(Chart::verdict(&plain, input)), "{}", case.failure(input, ""));
        }
    }
}

#[test]
fn the_interpreter_is_right_on_all_features() {
    interpreter_is_right(250, Features::random);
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
        ..Features::default()
    };
    let (soft, contextual) = (Keywords::Soft, Keywords::Contextual);
    let mut files = vec![
        Features { keywords: soft, actions: true, ..all },
        Features { keywords: contextual, lexer: Lexer::Indentation, predicates: false, ..all },
        Features { lexer: Lexer::External, conditions: true, actions: true, ..all },
        Features {
            lookahead: Some(1),
            keywords: soft,
            lexer: Lexer::Modes,
            conditions: true,
            ..all
        },
        Features { lookahead: Some(3), keywords: contextual, actions: true, ..all },
    ];
    let mut rng = Rng::with_seed(cases(1) as u64);
    files.resize_with(cases(files.len()), || Features::random(&mut rng));
    all_are_right(batch!("mixtures"), &files, 10);
}
