//! The Python sample beside `ast.parse`. These tests need CPython 3.13, named by `PYTHON`.

use std::process::Command;

use fastrand::Rng;

use crate::program::Outcome;
use crate::python;

/// Unless `MUTATIONS` says otherwise.
const MUTATIONS: usize = 2_000;

/// Parses each text that a zero byte ends, and prints 1 or 0 for it.
const PARSE_EACH: &str = r#"
import ast, sys
for text in sys.stdin.buffer.read().split(b"\0")[:-1]:
    try:
        ast.parse(text)
        print(1, end="")
    except (SyntaxError, ValueError):
        print(0, end="")
"#;

const LIST_LIBRARY: &str = r#"
import pathlib, sys, sysconfig
assert sys.version_info[:2] == (3, 13), sys.version
print(*sorted(pathlib.Path(sysconfig.get_path("stdlib")).rglob("*.py")), sep="\n")
"#;

fn cpython(program: &str, input: String) -> String {
    let mut command = Command::new(std::env::var("PYTHON").expect("PYTHON"));
    Outcome::of(command.args(["-W", "ignore", "-c", program]), input).accepted()
}

fn verdicts(texts: &[String]) -> Vec<bool> {
    let verdicts = cpython(PARSE_EACH, texts.iter().flat_map(|text| [text, "\0"]).collect());
    assert_eq!(verdicts.len(), texts.len());
    verdicts.chars().map(|verdict| verdict == '1').collect()
}

/// The path and the text of each file in UTF-8.
fn library() -> Vec<(String, String)> {
    let paths = cpython(LIST_LIBRARY, String::new());
    let read = |path: &str| Some((path.to_owned(), std::fs::read_to_string(path).ok()?));
    paths.lines().filter_map(read).collect()
}

/// Deletes, inserts or replaces one token, and says what it did.
fn mutate(text: &str, rng: &mut Rng) -> Option<(String, String)> {
    let tokens = python::tokens(text).filter(|it| !it.kind.is_trivia() && !it.text.is_empty());
    let tokens: Vec<_> = tokens.collect();
    let (victim, other) = (rng.choice(&tokens)?, rng.choice(&tokens)?);
    let (old, new) =
        [(victim.text, ""), ("", other.text), (victim.text, other.text)][rng.usize(..3)];
    let (before, rest) = text.split_at(victim.span.range().start);
    let change = format!("{new:?} for {old:?} on line {}", before.lines().count());
    // A space at the start of a line would be a second change.
    let space = |is_needed| if is_needed { " " } else { "" };
    let left = space(!before.is_empty() && !before.ends_with(char::is_whitespace));
    let rest =
        if new.is_empty() { rest[old.len()..].trim_start_matches(' ') } else { &rest[old.len()..] };
    Some((format!("{before}{left}{new}{}{rest}", space(!new.is_empty())), change))
}

#[test]
#[ignore = "needs Python"]
fn the_standard_library() {
    let files = library();
    let refused =
        files.iter().filter_map(|(path, text)| Some((path, text, python::parse(text).err()?)));
    for (path, text, error) in refused {
        assert_eq!(verdicts(std::slice::from_ref(text)), [false], "{path}:{error}");
    }
    println!("{} files", files.len());
    assert!(files.len() > 500);
}

#[test]
#[ignore = "needs Python"]
fn damaged_files() {
    let count = std::env::var("MUTATIONS").map_or(MUTATIONS, |count| count.parse().unwrap());
    let (files, mut rng) = (library(), Rng::with_seed(1));
    let mutations = std::iter::repeat_with(|| {
        let (path, text) = rng.choice(&files)?;
        mutate(text, &mut rng).map(|(text, change)| (text, format!("{path}: {change}")))
    });
    let (texts, changes): (Vec<_>, Vec<_>) = mutations.flatten().take(count).unzip();
    let (wanted, mut disagreements) = (verdicts(&texts), 0);
    for ((text, change), &wanted) in texts.iter().zip(changes).zip(&wanted) {
        if python::parse(text).is_ok() != wanted {
            println!("{change}: CPython {}", if wanted { "accepts" } else { "refuses" });
            disagreements += 1;
        }
    }
    let valid = wanted.iter().filter(|&&is_valid| is_valid).count();
    println!("{count} damaged files, {valid} still valid; {disagreements} disagreements");
    assert!(valid > 0 && valid < count && disagreements * 100 <= count);
}

/// Puts every string of up to `length` of the `pieces` in the place of `…`.
fn assert_agreement(frame: &str, pieces: &[&str], length: usize) {
    let (mut layer, mut texts) = (vec![String::new()], Vec::new());
    for _ in 0..length {
        let longer = layer.iter().flat_map(|it| pieces.iter().map(move |piece| it.clone() + piece));
        layer = longer.collect();
        texts.extend(layer.iter().map(|filling| frame.replace('…', filling)));
    }
    let wanted = verdicts(&texts);
    assert!(wanted.contains(&true) && wanted.contains(&false));
    let wrong = texts.iter().zip(wanted).filter(|(text, it)| python::parse(text).is_ok() != *it);
    assert_eq!(wrong.take(10).collect::<Vec<_>>(), [], "with CPython's verdicts");
}

#[test]
#[ignore = "needs Python"]
fn the_order_of_parameters_and_arguments() {
    let parameters = ["a,", "b=1,", "/,", "*,", "*c,", "**d,"];
    assert_agreement("def f(…): 0", &parameters, 4);
    assert_agreement("lambda …: 0", &parameters, 4);
    assert_agreement("f(…)", &["a,", "b=1,", "*c,", "**d,", "e:=1,", "a for a in a"], 4);
}

#[test]
#[ignore = "needs Python"]
fn targets_and_operators() {
    for frame in ["… = 1", "… += 1", "del …", "with …: 0"] {
        assert_agreement(frame, &["a ", "(", ")", "[a]", ".a ", ",", "*"], 4);
    }
    assert_agreement("x = …", &["a ", "not ", "in ", "-", "**", "await ", "lambda:"], 4);
}

#[test]
#[ignore = "needs Python"]
fn soft_keywords_and_patterns() {
    assert_agreement("match …:\n case _: 0", &["match ", "(a)", "-", "*", ",", "[a]"], 3);
    assert_agreement("…", &["type ", "match ", "[a]", "=", ":", "a "], 4);
    assert_agreement("match a:\n case …: 0", &["a ", "1 ", "(", ")", "|", ",", "*", "."], 4);
}

#[test]
#[ignore = "needs Python"]
fn literals() {
    assert_agreement("x = …", &["0", "1", "_", ".", "e", "j", "x"], 4);
    assert_agreement("x = …\n0", &["'", "''", "f", "b", "\\", "\n"], 5);
    // The grammar takes a format that holds the quote of its f-string, and CPython does not.
    assert_agreement("f'{a…}'", &["{", "}", ":", "=", "!r", "a"], 4);
    // Against its reference, CPython takes `{{` for text in a format once that has had a field.
    assert_agreement("f'{a…}'", &["{a}", "}", ":", "=", "!r", "f\"{a}\""], 4);
    assert_agreement("f'{…}'", &["{", "}", ",", "=", "!r", "a", "f'{a}'"], 4);
}

#[test]
#[ignore = "needs Python"]
fn indentation() {
    assert_agreement("…", &["if a:\n", "a\n", " ", "\t", "#\n"], 5);
}
