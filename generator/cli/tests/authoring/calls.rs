//! What all commands share: help, completions, pipes and `-o`.

use std::fs::File;
use std::process::Command;

use ll1_tests::{Ran, Scratch};

const SUM: &str = "E -> E + x | x\n";
const FIXED: &str = "E -> x E'\nE' -> + x E' | ε\n";

fn command(folder: &Scratch, line: &str) -> Command {
    let mut command = folder.command(env!("CARGO_BIN_EXE_ll1"));
    command.args(line.split(' '));
    command
}

fn ll1(folder: &Scratch, line: &str) -> Ran {
    Ran::of(&mut command(folder, line))
}

fn piped(line: &str, text: &str) -> Ran {
    let folder = Scratch::with(&[("piped", text), ("g.bnf", FIXED)]);
    Ran::of(command(&folder, line).stdin(File::open(folder.path("piped")).unwrap()))
}

#[test]
fn every_command_has_an_example_and_is_completed() {
    let folder = Scratch::with(&[]);
    let help = ll1(&folder, "--help").stdout;
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let commands = listed.filter_map(|line| line.split_whitespace().next());
    let commands = Vec::from_iter(commands.take_while(|name| *name != "help"));
    assert!(commands.contains(&"gen") && commands.contains(&"completions"), "{help}");
    let scripts = ["bash", "zsh", "fish", "elvish", "powershell"]
        .map(|shell| ll1(&folder, &format!("completions {shell}")).stdout);
    for name in commands {
        let help = ll1(&folder, &format!("{name} --help")).stdout;
        let examples = help.split_once("\nExample").unwrap_or_default().1;
        assert!(examples.contains(&format!("\n  ll1 {name} ")), "{help}");
        assert!(scripts.iter().all(|script| script.contains(name)), "{name}");
    }
}

#[test]
fn a_piped_grammar_may_be_in_either_notation() {
    assert_eq!(piped("fix -", SUM).stdout, FIXED);
    assert_eq!(piped("check -", "s -> () = \"a\";").stdout, "<stdin>: LL(1)\n");
    let unfinished = piped("check -", "s -> u8 = \"a\" => { 1 }");
    assert!(unfinished.stderr.starts_with("error[syntax]"), "{unfinished:?}");
}

#[test]
fn the_input_may_be_piped_unless_the_grammar_is() {
    for name in ["parse", "trace"] {
        assert_eq!(piped(&format!("{name} g.bnf -"), "x + x\n").status, 0);
        assert!(piped(&format!("{name} g.bnf -"), "x x").stderr.contains("<stdin>:1:3"));
        assert_eq!(piped(&format!("{name} - -"), FIXED).status, 2);
    }
}

#[test]
fn an_offer_of_fix_can_be_typed_as_it_stands() {
    let grammar = r#"s = "a" "b" | "a" "c";"#;
    assert!(piped("check -", grammar).stderr.contains("`ll1 fix` does that"));
    let ran = ll1(&Scratch::with(&[("my g.ll1", grammar)]), "check .");
    assert!(ran.stderr.contains("my g.ll1\"` does that"), "{ran:?}");
}

#[test]
fn a_wrong_call_says_how_to_make_it() {
    let folder = Scratch::with(&[("g.bnf", FIXED)]);
    let cases = [
        ("parse g.bnf x+x", "goes after `--text`"),
        ("parse g.bnf --text x --start E'", "`%start`"),
        ("fix g.bnf -o g.ll1", "needs a .bnf file"),
    ];
    for (line, advice) in cases {
        let ran = ll1(&folder, line);
        assert!(ran.status == 2 && ran.stderr.contains(advice), "{line}: {ran:?}");
    }
    assert_eq!(folder.files("."), ["g.bnf"]);
}

#[test]
fn a_closed_pipe_changes_no_verdict() {
    let folder = Scratch::with(&[("g.bnf", FIXED), ("bad.bnf", "S -> A a\nA -> a | ε\n")]);
    let cases = [
        ("fix bad.bnf", 1),
        ("parse g.bnf --text + --recover", 1),
        ("trace g.bnf --text +", 1),
        ("sample g.bnf", 0),
        ("doc g.bnf", 0),
    ];
    for (line, status) in cases {
        let (_, writer) = std::io::pipe().unwrap();
        let ran = Ran::of(command(&folder, line).stdout(writer));
        assert_eq!((ran.status, ran.stderr.is_empty()), (status, status == 0), "{line}: {ran:?}");
    }
}

#[test]
fn a_dash_is_standard_output_and_doc_spares_the_grammar() {
    let folder = Scratch::with(&[("g.bnf", SUM)]);
    assert_eq!(ll1(&folder, "fix g.bnf -o -").stdout, FIXED);
    assert!(ll1(&folder, "doc g.bnf -o -").stdout.starts_with("<!DOCTYPE html>"));
    assert_eq!(ll1(&folder, "doc g.bnf -o ./g.bnf").status, 2);
    assert_eq!((folder.files("."), folder.read("g.bnf")), (vec!["g.bnf".into()], SUM.into()));
}

#[test]
#[cfg(unix)]
fn fixing_in_place_keeps_links_permissions_and_line_ends() {
    use std::fs::{self, Permissions};
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = Scratch::with(&[("g.bnf", &SUM.replace('\n', "\r\n"))]);
    fs::set_permissions(folder.path("g.bnf"), Permissions::from_mode(0o600)).unwrap();
    symlink("g.bnf", folder.path("link.bnf")).unwrap();
    assert_eq!(ll1(&folder, "fix link.bnf -o link.bnf").status, 0);
    assert_eq!(folder.read("g.bnf"), FIXED.replace('\n', "\r\n"));
    assert_eq!(fs::metadata(folder.path("g.bnf")).unwrap().permissions().mode() & 0o777, 0o600);
}
