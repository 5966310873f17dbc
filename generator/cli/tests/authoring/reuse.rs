//! Imports, libraries and templates in the commands.

use ll1_tests::{Ran, Scratch};

const MAIN: &str =
    "%import \"../lib/common.ll1\";\ns = list<item> | \"a\" \"b\";\nitem |= \"y\";\n";
const COMMON: &str =
    "%library;\n%skip SPACE = / +/;\nlist<x> = \"[\" x* \"]\";\nitem = item \"!\" | \"x\";\n";

fn ll1(folder: &Scratch, line: &str) -> Ran {
    let ran = Ran::of(folder.command(env!("CARGO_BIN_EXE_ll1")).args(line.split(' ')));
    Ran { stdout: ran.stdout.replace('\\', "/"), ..ran }
}

fn project() -> Scratch {
    Scratch::with(&[("g/main.ll1", MAIN), ("lib/common.ll1", COMMON)])
}

#[test]
fn every_command_follows_imports_and_expands_templates() {
    let folder = project();
    let calls = [
        ("check g", "lib/common.ll1:4:1: `item`"),
        ("gen g/main.ll1", "fn list_item("),
        ("parse g/main.ll1 --text [x!y]", "ListItem 0..5"),
        ("sets g/main.ll1", "list_item"),
        ("table g/main.ll1", "list_item"),
        ("trace g/main.ll1 --text [y]", "list_item"),
        ("classify g/main.ll1", "LALR(1)"),
        ("sample g/main.ll1", "y"),
        ("doc g/main.ll1", "list_item"),
        ("fix g/main.ll1", MAIN),
    ];
    for (line, expected) in calls {
        let ran = ll1(&folder, line);
        assert!(
            ran.stdout.contains(expected) && !ran.stderr.contains("panicked"),
            "{line}: {ran:#?}"
        );
    }
}

#[test]
fn a_library_gets_no_parser() {
    let folder = project();
    assert_eq!(ll1(&folder, "gen g lib -o out").stdout, "out/main.rs\n");
    assert_eq!(folder.files("out"), ["main.rs"]);
    let ran = ll1(&folder, "gen lib/common.ll1");
    assert!(ran.status == 1 && ran.stderr.contains("`%library;`"), "{ran:#?}");
    let ran = ll1(&folder, "check lib");
    assert_eq!((ran.status, ran.stderr.as_str()), (0, ""));
}

#[test]
fn fix_rewrites_only_the_plain_rules_of_its_own_file() {
    let main = "%import \"b.ll1\";\ns = pair<t> \"a\" | pair<t> \"b\" | v;\npair<x> = x \"1\" | x \"2\";\n\
                v = \"v\" %adjacent \"a\" | \"v\" \"b\" %error \"no\";\n";
    let folder = Scratch::with(&[("a.ll1", main), ("b.ll1", "%library;\nt = t \"x\" | \"y\";\n")]);
    let ran = ll1(&folder, "fix a.ll1");
    assert_eq!(ran.stdout, main.replace("\"a\" | pair<t> \"b\"", "( \"a\" | \"b\" )"));
    assert!(ran.status == 1 && ran.stderr.contains("text from another file"), "{ran:#?}");
}

#[test]
fn each_file_counts_once() {
    let folder = Scratch::with(&[
        ("a.ll1", "%import \"x/b.ll1\"; %import \"./c.ll1\"; %import \"a.ll1\"; a = b c;"),
        ("x/b.ll1", "%import \"../c.ll1\"; %import \"../x/../a.ll1\"; b = \"b\" c;"),
        ("c.ll1", "%import \"x/b.ll1\"; c = \"c\";"),
    ]);
    assert_eq!(ll1(&folder, "check ./a.ll1").stdout, "./a.ll1: LL(1)\n");
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink(".", folder.path("link")).unwrap();
        folder.write("c.ll1", "%import \"link/a.ll1\"; %import \"link/link/c.ll1\"; c = \"c\";");
        assert_eq!(ll1(&folder, "check a.ll1").stdout, "a.ll1: LL(1)\n");
    }
    folder.write("c.ll1", "%import \"x\";");
    assert!(ll1(&folder, "check a.ll1").stderr.contains("cannot import `x`: it is not a file"));
}
