//! The Java sample on the `.java` files under `JAVA_SOURCES`, and beside the parser of `javac`.

use std::collections::BTreeSet;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::process::Command;

use fastrand::Rng;
use logos::Logos;

use crate::program::Outcome;

/// Files for one run of the sample.
const BATCH: usize = 200;

/// Just enough of Java's tokens to damage one. It shares nothing with the grammar.
#[derive(Logos)]
#[logos(skip(r"\s+|//[^\n]*|/\*([^*]|\*+[^*/])*\*+/", allow_greedy = true))]
enum Token {
    #[regex(r"[\w$]+|[0-9]+\.[0-9]\w*")]
    #[regex(r#""([^"\\\n]|\\.)*"|'([^'\\\n]|\\.)+'|"""("{0,2}([^"\\]|\\(?s:.)))*""""#)]
    #[regex(r"[(){}\[\];,.@~?:]|\.\.\.|::|->|\+\+|--|&&|\|\||([-+*/%&|^!=<>]|<<|>>>?)=?")]
    Any,
}

fn setting(name: &str, default: usize) -> usize {
    std::env::var(name).map_or(default, |value| value.parse().expect(name))
}

fn sources() -> Vec<PathBuf> {
    let mut work = vec![PathBuf::from(std::env::var_os("JAVA_SOURCES").expect("JAVA_SOURCES"))];
    let mut files = Vec::new();
    while let Some(path) = work.pop() {
        if path.is_dir() {
            work.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
        } else if path.extension().is_some_and(|it| it == "java") {
            files.push(path);
        }
    }
    assert!(!files.is_empty(), "JAVA_SOURCES holds no .java file");
    files.sort();
    files
}

/// Runs the sample on a stack of 2 MiB.
fn sample(files: &[PathBuf]) -> Outcome {
    let script = r#"ulimit -s 2048 && exec "$0" java "$@""#;
    let mut command = Command::new("sh");
    let outcome = Outcome::of(
        command.args(["-c", script, env!("CARGO_BIN_EXE_sample-project")]).args(files),
        "",
    );
    assert!(matches!(outcome.status, Some(0 | 1)), "{:?}: {}", outcome.status, outcome.errors);
    outcome
}

/// For each file, `ok` or the line and the code of the first error.
fn javac(files: &[PathBuf]) -> Vec<String> {
    let judge = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/samples/Judge.java");
    let paths: Vec<_> = files.iter().map(|path| path.to_str().unwrap()).collect();
    let outcome = Outcome::of(Command::new("java").arg(judge), paths.join("\n"));
    assert_eq!(outcome.output.lines().count(), files.len(), "{}", outcome.errors);
    outcome.output.lines().map(str::to_owned).collect()
}

/// Deletes, inserts or replaces one token, and says what it did.
fn damage(text: &str, rng: &mut Rng) -> Option<(String, String)> {
    let tokens: Vec<Range<usize>> = Token::lexer(text).spanned().map(|(_, span)| span).collect();
    let (victim, other) = (rng.choice(&tokens)?.clone(), &text[rng.choice(&tokens)?.clone()]);
    let (before, victim) = (&text[..victim.start], &text[victim]);
    let (old, new) = [(victim, ""), ("", other), (victim, other)][rng.usize(..3)];
    let change = format!("{}: {new:?} for {old:?}", 1 + before.matches('\n').count());
    Some((format!("{before} {new} {}", &text[before.len() + old.len()..]), change))
}

#[test]
#[ignore = "needs JAVA_SOURCES"]
fn real_files() {
    let files = sources();
    let errors: String = files.chunks(BATCH).map(|batch| sample(batch).errors).collect();
    assert!(errors.is_empty(), "{errors}");
    println!("all {} files are accepted", files.len());
}

#[test]
#[ignore = "needs a JDK and JAVA_SOURCES; JAVA_DAMAGED and JAVA_SEED are optional"]
fn damaged_files() {
    let (sources, folder) = (sources(), tempfile::tempdir().unwrap());
    let mut rng = Rng::with_seed(setting("JAVA_SEED", 1) as u64);
    let (mut files, mut changes) = (Vec::new(), Vec::new());
    while files.len() < setting("JAVA_DAMAGED", 1_000) {
        let source = rng.choice(&sources).unwrap();
        let Some((text, change)) = damage(&std::fs::read_to_string(source).unwrap(), &mut rng)
        else {
            continue;
        };
        let path = folder.path().join(format!("{}.java", files.len()));
        std::fs::write(&path, text).unwrap();
        files.push(path);
        changes.push(format!("{}:{change}", source.display()));
    }
    let output: String = files.chunks(BATCH).map(|batch| sample(batch).output).collect();
    let accepted: BTreeSet<&str> =
        output.lines().filter_map(|it| Some(it.rsplit_once(": ")?.0)).collect();
    let (verdicts, mut disagreements) = (javac(&files), 0);
    for ((path, change), verdict) in files.iter().zip(&changes).zip(&verdicts) {
        if accepted.contains(path.to_str().unwrap()) != (verdict == "ok") {
            println!("{change}: javac says {verdict}");
            disagreements += 1;
        }
    }
    let (all, valid) = (files.len(), verdicts.iter().filter(|it| *it == "ok").count());
    println!("agreement on {} of {all} damaged files; javac accepts {valid}", all - disagreements);
    assert!(0 < valid && valid < all / 2 && disagreements * 100 <= all);
}
