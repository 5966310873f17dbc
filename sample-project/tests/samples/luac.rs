//! The Lua sample beside Lua 5.4 itself, whose programs `lua5.4` and `luac5.4` these tests need.

use std::process::Command;

use fastrand::Rng;

use crate::lua;
use crate::program::{Outcome, run};

const MUTATIONS: usize = 2_000;

/// Lua's complaints about what no grammar states.
const SCOPE_ERRORS: [&str; 7] = [
    "break outside a loop",
    "no visible label",
    "jumps into the scope",
    "already defined",
    "assign to const variable",
    "multiple to-be-closed",
    "outside a vararg function",
];

/// Compiles each text that a zero byte ends, as `luac` would, and prints 1 or 0 for it.
const COMPILE_EACH: &str =
    r#"for text in io.read("a"):gmatch("(.-)\0") do io.write(load(text) and 1 or 0) end"#;

/// Whether `luac` accepts the syntax. `None` if it stopped at an error of scope.
fn luac(text: &str) -> Option<bool> {
    let Outcome { status, errors, .. } =
        Outcome::of(Command::new("luac5.4").args(["-p", "-"]), text);
    (!SCOPE_ERRORS.iter().any(|words| errors.contains(words))).then_some(status == Some(0))
}

fn sample(text: &str) -> bool {
    let Outcome { status, errors, .. } = run(&["lua", "-"], text);
    assert!(matches!(status, Some(0 | 1)), "{errors}");
    status == Some(0)
}

/// Deletes, inserts or replaces one token, and says what it did.
fn mutate(text: &str, tokens: &[lua::Token], rng: &mut Rng) -> (String, String) {
    let [victim, other] = [(); 2].map(|()| tokens[rng.usize(..tokens.len())]);
    let (old, new) =
        [(victim.text, ""), ("", other.text), (victim.text, other.text)][rng.usize(..3)];
    let (before, rest) = text.split_at(victim.span.range().start);
    let change = format!("{new:?} for {old:?} at byte {}", before.len());
    (format!("{before} {new} {}", &rest[old.len()..]), change)
}

#[test]
#[ignore = "needs Lua, and paths in LUA_FILES, one a line"]
fn real_files_and_their_mutations() {
    let paths = std::env::var("LUA_FILES").expect("LUA_FILES");
    let texts: Vec<String> = paths.lines().map(|it| std::fs::read_to_string(it).unwrap()).collect();
    let mut files = Vec::new();
    for (path, text) in paths.lines().zip(&texts) {
        assert!(sample(text), "{path}");
        let tokens: Vec<_> = lua::tokens(text).filter(|token| !token.kind.is_trivia()).collect();
        files.extend((!tokens.is_empty()).then_some((path, text, tokens)));
    }
    let mut rng = Rng::with_seed(1);
    let (mut accepted, mut rejected) = (0, 0);
    for (path, text, tokens) in files.iter().cycle().take(MUTATIONS) {
        let (mutated, change) = mutate(text, tokens, &mut rng);
        let verdict = sample(&mutated);
        let Some(wanted) = luac(&mutated) else { continue };
        assert_eq!(verdict, wanted, "{path}: {change}");
        *if verdict { &mut accepted } else { &mut rejected } += 1;
    }
    let aside = MUTATIONS - accepted - rejected;
    println!(
        "{} files; mutations: {accepted} accepted, {rejected} rejected, {aside} of scope",
        texts.len()
    );
    assert!(accepted > 0 && rejected > 0 && aside < MUTATIONS / 20);
}

/// Puts every string of up to `length` of the `pieces` in the place of `…`.
fn assert_agreement(frame: &str, pieces: &[&str], length: usize) {
    let (mut layer, mut texts) = (vec![String::new()], Vec::new());
    for _ in 0..length {
        let longer = layer.iter().flat_map(|it| pieces.iter().map(move |piece| it.clone() + piece));
        layer = longer.collect();
        texts.extend(layer.iter().map(|filling| frame.replace('…', filling)));
    }
    let mut command = Command::new("lua5.4");
    let verdicts =
        Outcome::of(command.args(["-e", COMPILE_EACH]), texts.join("\0") + "\0").accepted();
    assert!(verdicts.len() == texts.len() && verdicts.contains('0') && verdicts.contains('1'));
    for (text, verdict) in texts.iter().zip(verdicts.chars()) {
        assert_eq!(lua::parse(text).is_ok(), verdict == '1', "{text:?}");
    }
}

#[test]
#[ignore = "needs Lua"]
fn numerals() {
    let pieces = ["0", "9", ".", "e", "E", "x", "p", "+", "-", "f", "_", "or "];
    assert_agreement("return …", &pieces, 4);
    assert_agreement("return 0X…", &pieces, 4);
    assert_agreement("x = 1…y = 2", &["0", ".", "e", "+", " ", "P"], 5);
}

#[test]
#[ignore = "needs Lua"]
fn escapes() {
    let ascii: Vec<String> = ('\x01'..='\x7f').map(String::from).collect();
    let characters: Vec<&str> = ascii.iter().map(String::as_str).chain(["é", "\u{a0}"]).collect();
    for frame in [r#"x = "\…""#, r"x = '\…'", r"x = '\x…'", "x = '\\z…\n'", "x = a…b"] {
        assert_agreement(frame, &characters, 2);
    }
    for frame in [r#"x = "…""#, "x = '…'"] {
        assert_agreement(frame, &["\\", "z", "\n", "\r", " ", "\"", "'"], 5);
        assert_agreement(frame, &["\\", "0", "2", "5", "6", "a"], 6);
    }
    assert_agreement(r"x = '\u…'", &["{", "}", "0", "g", "F"], 5);
    assert_agreement(r"x = '\u{…}'", &["0", "7", "8", "fff"], 6);
}

#[test]
#[ignore = "needs Lua"]
fn long_brackets_and_comments() {
    for frame in ["x = a…", "x = 1 --…", "x = [=[…"] {
        assert_agreement(frame, &["[", "]", "=", "-", "\n", "1"], 6);
    }
    assert_agreement("x = a…", &["[[", "]]", "[=[", "]=]", "[==[", "]==]", "--", "\r"], 5);
}

#[test]
#[ignore = "needs Lua"]
fn assignments_calls_and_attributes() {
    assert_agreement("…", &["a ", "(a)", ".b ", ":m ", "{}", "=", ",", ";"], 5);
    assert_agreement("local a…", &["<", ">", "const ", "b ", ",", "=", "1 "], 5);
}
