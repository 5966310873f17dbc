//! `ll1 test`

use ll1_tests::{Ran, Scratch};

const GRAMMAR: &str = r#"%start list item;
%token N = /[0-9]+/;
%skip SPACE = /\s+/;
list = "[" item ** "," "]";
item = N | list | "-" item;
"#;

const PASSING: &str =
    "===\none\n===\n[ 1 ]\n---\nList\n  LBracket \"[\"\n  Item\n    N \"1\"\n  RBracket \"]\"\n";

fn test(project: &Scratch, arguments: &str) -> Ran {
    Ran::of(
        project.command(env!("CARGO_BIN_EXE_ll1")).arg("test").args(arguments.split_whitespace()),
    )
}

fn project(examples: &str) -> Scratch {
    Scratch::with(&[("g.ll1", GRAMMAR), ("g.examples", examples)])
}

#[test]
fn a_wrong_tree_fails_with_a_diff() {
    assert_eq!(test(&project(PASSING), "g.ll1").stdout, "g.examples: 1 passed\n");
    let ran = test(&project(&PASSING.replace("[ 1 ]", "[2]")), "g.ll1");
    assert_eq!(ran.status, 1);
    assert!(ran.stdout.starts_with("g.examples:2: `one` fails\n"), "{}", ran.stdout);
    assert!(ran.stdout.contains("\n-    N \"1\"\n+    N \"2\"\n"), "{}", ran.stdout);
}

#[test]
fn update_records_results_and_changes_nothing_else() {
    let before = "// Lists.\n\n=====\nnew\n:start item\n=====\n7\n\n===\nwrong\n===\n[1\n2]\n------\nold\n\n";
    let after = "// Lists.\n\n=====\nnew\n:start item\n=====\n7\n---\nItem\n  N \"7\"\n\n\
        ===\nwrong\n===\n[1\n2]\n------\nerror: 2:1: expected \"]\" or \",\", found N\n\n";
    for ending in ["\n", "\r\n"] {
        let project = project(&format!("{before}{PASSING}").replace('\n', ending));
        assert_eq!(test(&project, "g.ll1").status, 1);
        assert_eq!(test(&project, "g.ll1 --update").stdout, "g.examples: 1 passed, 2 updated\n");
        let sorted = |text: String| text.replace("\",\" or \"]\"", "\"]\" or \",\"");
        assert_eq!(
            sorted(project.read("g.examples")),
            format!("{after}{PASSING}").replace('\n', ending)
        );
        assert_eq!(test(&project, "g.ll1").stdout, "g.examples: 3 passed\n");
    }
}

#[test]
fn a_tree_grammar_records_every_error_and_the_repaired_tree() {
    let project = project("===\ntwo\n===\n[1 2, 3, 4, 5");
    project.write("g.ll1", &format!("%tree; {GRAMMAR}"));
    test(&project, "--update");
    let recorded = project.read("g.examples");
    assert!(
        recorded.matches("\nerror: ").count() == 2 && recorded.contains("\nList\n"),
        "{recorded}"
    );
}

#[test]
fn attributes_skip_an_example_or_ask_for_any_error() {
    let project =
        project("===\na\n:skip\n===\n?\n===\nb\n:error\n===\n[\n===\nc\n:error\n===\n[]\n");
    let ran = test(&project, "g.examples --update");
    assert!(ran.stdout.ends_with("g.examples: 1 passed, 1 failed, 1 skipped\n"), "{}", ran.stdout);
    assert_eq!((ran.status, test(&project, "g.ll1 --filter b").status), (1, 0));
    assert_eq!(test(&project, "g.ll1 --filter none").status, 1);
}

#[test]
fn an_input_may_hold_rulers() {
    let project = project("===|\na\n===|\n===\nb\n===\n---\n---|\n");
    project.write("g.ll1", r#"%token ALL = /(?s).+/; s = ALL;"#);
    test(&project, "--update");
    assert!(project.read("g.examples").ends_with("---|\nS\n  All \"===\\nb\\n===\\n---\"\n"));
}

#[test]
fn coverage_lists_what_no_file_reaches() {
    let project = project(PASSING);
    let report = "g.ll1:5:12: not reached in `item`: list\ng.ll1:5:19: not reached in `item`: \"-\" item\n\
        g.ll1: the examples reach 2 of 4 alternatives\n";
    assert!(test(&project, "g.ll1 --coverage").stdout.ends_with(report));
    project.write("g.more.examples", "===\nall\n===\n[-[]]\n");
    assert!(test(&project, "g.ll1 --update --coverage").stdout.ends_with("4 of 4 alternatives\n"));
}

#[test]
fn mistakes_are_reported_with_their_place() {
    let cases = [
        ("[1]\n", "g.examples:1: an example starts with its name"),
        ("===\na\n:strat item\n===\n1", "g.examples:3: expected `:start RULE`"),
        ("===\na\n===\n[]\n---\n===\nb\n[1]", "g.examples:6: a header is"),
        ("", "there is no example"),
    ];
    for (text, message) in cases {
        let ran = test(&project(text), "g.ll1 --update");
        assert!(ran.status == 1 && ran.stderr.contains(message), "{ran:?}");
    }
    let lonely = Scratch::with(&[("a.ll1", GRAMMAR), ("b.examples", PASSING)]);
    assert!(test(&lonely, "a.ll1").stderr.contains("there is no a.examples"));
    assert!(test(&lonely, "b.examples").stderr.contains("there is no b.ll1"));
}

#[test]
fn the_examples_of_the_samples_pass() {
    let samples = concat!(env!("CARGO_MANIFEST_DIR"), "/../../sample-project/grammars");
    let ran =
        Ran::of(std::process::Command::new(env!("CARGO_BIN_EXE_ll1")).args(["test", samples]));
    assert_eq!(ran.status, 0, "{}{}", ran.stdout, ran.stderr);
}
