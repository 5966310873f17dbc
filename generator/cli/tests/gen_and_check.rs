//! The commands `gen` and `check`: their files, their streams and their exit statuses.

use std::fs::File;
use std::process::Command;

use ll1_tests::{Ran, Scratch};
use serde_json::{Value, json};

const SOUND: &str = r#"s = "a";"#;
const CONFLICT: &str = "s = t;\nt = \"a\"? \"a\";";
const WARNED: &str = r#"s = "a"; spare = "b";"#;

fn command(folder: &Scratch, arguments: &[&str]) -> Command {
    let mut command = folder.command(env!("CARGO_BIN_EXE_ll1"));
    command.args(arguments).env_remove("CLICOLOR_FORCE").env_remove("NO_COLOR");
    command
}

fn ll1(folder: &Scratch, line: &str) -> Ran {
    let ran = Ran::of(&mut command(folder, &line.split(' ').collect::<Vec<_>>()));
    if cfg!(windows) { Ran { stdout: ran.stdout.replace('\\', "/"), ..ran } } else { ran }
}

fn printed(stdout: &str) -> Ran {
    Ran { status: 0, stdout: stdout.to_owned(), stderr: String::new() }
}

#[track_caller]
fn assert_fails(folder: &Scratch, line: &str, status: i32, cause: &str) {
    let ran = ll1(folder, line);
    assert!(
        ran.status == status && ran.stdout.is_empty() && ran.stderr.contains(cause),
        "{ran:#?}"
    );
}

#[test]
fn gen_prints_a_parser_or_writes_the_same_one() {
    let folder = Scratch::with(&[("g.ll1", SOUND)]);
    let parser = ll1(&folder, "gen g.ll1").stdout;
    assert!(parser.contains("pub fn parse("));
    assert_eq!(ll1(&folder, "gen g.ll1 -o -"), printed(&parser));
    assert_eq!(folder.files("."), ["g.ll1"]);
    for (output, file) in [("new/x.rs", "new/x.rs"), ("src", "src/g.rs"), ("v1.0/", "v1.0/g.rs")] {
        assert_eq!(ll1(&folder, &format!("gen g.ll1 -o {output}")), printed(&format!("{file}\n")));
        assert_eq!(folder.read(file), parser);
    }
}

#[test]
fn gen_finds_grammars_here_or_one_level_down() {
    let folder = Scratch::with(&[("a/grammars/x.ll1", SOUND), ("b/grammars/sub/y.ll1", SOUND)]);
    assert_eq!(ll1(&folder, "gen"), printed("target/ll1/x.rs\ntarget/ll1/sub/y.rs\n"));
    assert_eq!(folder.files("target/ll1"), ["sub/y.rs", "x.rs"]);
    folder.write("grammars/z.ll1", SOUND);
    assert_eq!(ll1(&folder, "gen -o out"), printed("out/z.rs\n"));
    assert_fails(&Scratch::with(&[]), "gen", 2, "no `grammars` folder");
}

#[test]
fn gen_goes_on_after_a_broken_grammar() {
    let folder = Scratch::with(&[("g/a.ll1", CONFLICT), ("g/b.ll1", WARNED)]);
    let Ran { status, stdout, stderr } = ll1(&folder, "gen g -o out");
    assert_eq!((status, stdout.as_str()), (1, "out/b.rs\n"));
    assert!(stderr.contains("a.ll1:2:5") && stderr.contains("warning[unreachable-rule]"));
    assert_fails(&folder, "gen g/a.ll1", 1, "error[first-follow]");
}

#[test]
fn gen_check_writes_nothing_and_tells_stale_from_fresh() {
    let folder = Scratch::with(&[("g/a.ll1", SOUND)]);
    assert_fails(&folder, "gen g -o out --check", 1, "is missing");
    assert_eq!(folder.files("."), ["g/a.ll1"]);
    ll1(&folder, "gen g -o out");
    let checked_out = folder.read("out/a.rs").replace('\n', "\r\n");
    folder.write("out/a.rs", &checked_out);
    assert_eq!(ll1(&folder, "gen g -o out --check"), printed(""));
    folder.write("g/a.ll1", r#"s = "b";"#);
    assert_fails(
        &folder,
        "gen g/a.ll1 -o out/a.rs --check",
        1,
        "is stale: run `ll1 gen g/a.ll1 -o",
    );
    assert_eq!(folder.read("out/a.rs"), checked_out);
}

#[test]
fn a_wrong_call_or_a_missing_file_is_status_2() {
    let folder = Scratch::with(&[("a/g.ll1", SOUND), ("b/g.ll1", SOUND), ("none/x.txt", "")]);
    let calls = [
        ("gen missing.ll1", "cannot read missing.ll1"),
        ("check missing.ll1", "cannot read missing.ll1"),
        ("check none", "there is no .ll1 or .bnf file"),
        ("check", "<PATH>"),
        ("check a --format yaml", "yaml"),
        ("gen a/g.ll1 --check", "add `-o FILE`"),
        ("gen a -o x.rs", "need a folder"),
        ("gen a -o -", "need a folder"),
        ("gen a b -o out", "would both become"),
        ("gen a/g.ll1 -o a/g.ll1", "is the grammar itself"),
        ("gen a/g.ll1 -o b/g.ll1/x.rs", "cannot write"),
    ];
    for (line, cause) in calls {
        assert_fails(&folder, line, 2, cause);
    }
    assert_eq!(folder.files("."), ["a/g.ll1", "b/g.ll1", "none/x.txt"]);
}

#[test]
fn check_says_what_each_grammar_is() {
    let folder = Scratch::with(&[("g/a.ll1", SOUND), ("g/b.bnf", "S -> S a | b")]);
    let summaries = "g/a.ll1: LL(1)\ng/b.bnf: no conflicts; beyond one token of lookahead in 1 place\n  \
                     1:1: `S` needs a loop for its left recursion\n";
    assert_eq!(ll1(&folder, "check g"), printed(summaries));
    assert_eq!(ll1(&folder, "check --strict g/a.ll1"), printed("g/a.ll1: LL(1)\n"));
    assert_fails(&folder, "check --strict g/b.bnf", 1, "error[strict]");
    assert_fails(&folder, "gen --strict g/b.bnf", 1, "error[strict]");
}

#[test]
fn check_prints_json_on_standard_output_alone() {
    let folder = Scratch::with(&[("a.ll1", CONFLICT), ("b.ll1", WARNED), ("c.ll1", SOUND)]);
    let Ran { status, stdout, stderr } = ll1(&folder, "check --format json a.ll1 b.ll1 c.ll1");
    assert_eq!((status, stderr.as_str()), (1, ""));
    let entries = json!([
        {"severity": "error", "code": "first-follow", "file": "a.ll1", "line": 2, "column": 5,
         "message": "on \"a\", an option in `t` can be either taken or left out"},
        {"severity": "warning", "code": "unreachable-rule", "file": "b.ll1", "line": 1, "column": 10,
         "message": "no entry point leads to `spare`"},
    ]);
    let found: Vec<Value> = serde_json::from_str(&stdout).unwrap();
    assert_eq!(found.len(), 2);
    for (found, expected) in found.iter().zip(entries.as_array().unwrap()) {
        expected
            .as_object()
            .unwrap()
            .iter()
            .for_each(|(key, value)| assert_eq!(found[key], *value));
    }
    assert_eq!(ll1(&folder, "check --format json b.ll1").status, 0);
    assert_eq!(ll1(&folder, "check --format json c.ll1"), printed("[]\n"));
}

#[test]
fn json_has_ranges_labels_and_edits_in_the_bytes_of_the_file() {
    let text = "\u{feff}é = \"a\";\r\né = \"b\";\r\nitem = itme;\r\n";
    let folder = Scratch::with(&[("g.ll1", text)]);
    let found: Value =
        serde_json::from_str(&ll1(&folder, "check --format json g.ll1").stdout).unwrap();
    let first = json!([{"message": "first defined here", "file": "g.ll1", "line": 1, "column": 1,
        "end_line": 1, "end_column": 2, "range": {"start": 3, "end": 5}}]);
    assert_eq!(found[0]["range"], json!({"start": 14, "end": 16}));
    assert_eq!(found[0]["label"], "defined again here");
    assert_eq!(found[0]["secondary_labels"], first);
    let (edit, start) = (&found[1]["suggestions"][0]["edits"][0], text.find("itme").unwrap());
    assert_eq!(edit["range"], json!({"start": start, "end": start + 4}));
    assert_eq!(edit["replacement"], "item");
    assert_eq!(found[1]["notes"], json!(["help: did you mean `item`?"]));
}

#[test]
fn check_goes_on_after_a_file_that_it_cannot_read() {
    let folder =
        Scratch::with(&[("a.ll1", SOUND), ("b.ll1", SOUND), ("c.ll1", CONFLICT), ("none/x", "")]);
    let Ran { status, stdout, stderr } = ll1(&folder, "check a.ll1 missing.ll1 none c.ll1 b.ll1");
    assert_eq!((status, stdout.as_str()), (2, "a.ll1: LL(1)\nb.ll1: LL(1)\n"));
    for cause in ["cannot read missing.ll1", "there is no .ll1 or .bnf file", "c.ll1:2:5"] {
        assert!(stderr.contains(cause), "{stderr}");
    }
    let ran = ll1(&folder, "check --format json missing.ll1 c.ll1");
    let found: Value = serde_json::from_str(&ran.stdout).unwrap();
    assert_eq!((ran.status, &found[0]["file"]), (2, &json!("c.ll1")));
}

#[test]
fn a_grammar_may_come_from_standard_input() {
    let folder = Scratch::with(&[("g.ll1", CONFLICT)]);
    let ran =
        Ran::of(command(&folder, &["gen", "-"]).stdin(File::open(folder.path("g.ll1")).unwrap()));
    assert!(ran.status == 1 && ran.stderr.contains("<stdin>:2:5"), "{ran:#?}");
}

#[test]
fn colour_comes_only_where_it_is_wanted() {
    let folder = Scratch::with(&[("g.ll1", CONFLICT)]);
    let is_coloured = |variables: &[&str]| {
        let variables = variables.iter().map(|name| (name, "1"));
        Ran::of(command(&folder, &["check", "g.ll1"]).envs(variables)).stderr.contains('\x1b')
    };
    assert!(is_coloured(&["CLICOLOR_FORCE"]));
    assert!(!is_coloured(&[]) && !is_coloured(&["CLICOLOR_FORCE", "NO_COLOR"]));
}

#[test]
fn a_closed_pipe_is_quiet_and_changes_no_verdict() {
    let folder = Scratch::with(&[("g/a.ll1", SOUND), ("g/b.ll1", SOUND), ("z.ll1", CONFLICT)]);
    let unread = |arguments: &[&str]| {
        let (_, writer) = std::io::pipe().unwrap();
        Ran::of(command(&folder, arguments).stdout(writer))
    };
    assert_eq!(unread(&["gen", "g/a.ll1"]), printed(""));
    assert_eq!(unread(&["gen", "g", "-o", "out"]), printed(""));
    assert_eq!(folder.files("out"), ["a.rs", "b.rs"]);
    assert_eq!(unread(&["check", "g", "z.ll1"]).status, 1);
    assert_eq!(unread(&["check", "--format", "json", "z.ll1"]).status, 1);
}

#[test]
fn paths_may_have_spaces_and_accents() {
    let folder = Scratch::with(&[("mes règles/é 1.ll1", SOUND)]);
    assert_eq!(Ran::of(&mut command(&folder, &["gen", "mes règles", "-o", "à voir"])).status, 0);
    assert_eq!(folder.files("à voir"), ["é 1.rs"]);
}

#[cfg(unix)]
#[test]
fn gen_writes_through_a_link_and_into_a_named_pipe() {
    let folder = Scratch::with(&[("g.ll1", SOUND), ("real.rs", "")]);
    let parser = ll1(&folder, "gen g.ll1").stdout;
    std::os::unix::fs::symlink("real.rs", folder.path("link.rs")).unwrap();
    assert_eq!(ll1(&folder, "gen g.ll1 -o link.rs").status, 0);
    assert_eq!(folder.read("real.rs"), parser);

    assert_eq!(Ran::of(folder.command("mkfifo").arg("pipe")).status, 0);
    let pipe = folder.path("pipe");
    let reader = std::thread::spawn(|| std::fs::read_to_string(pipe).unwrap());
    assert_eq!(ll1(&folder, "gen g.ll1 -o pipe").status, 0);
    assert!(!folder.path("pipe").is_file());
    assert_eq!(reader.join().unwrap(), parser);
}
