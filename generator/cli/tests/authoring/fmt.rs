//! `ll1 fmt`: its style, its files and its exit statuses.

use std::fs;

use ll1::Source;
use ll1_tests::{Ran, Scratch};

const UNTIDY: &str = "s=t*;t='a';";
const TIDY: &str = "s = t*;\nt = 'a';\n";

fn ll1(folder: &Scratch, line: &str) -> Ran {
    Ran::of(folder.command(env!("CARGO_BIN_EXE_ll1")).args(line.split(' ')))
}

#[track_caller]
fn assert_formats(before: &str, after: &str) {
    assert_eq!(ll1_tools::format(&Source::new("g.ll1", before)).unwrap(), after);
    assert_eq!(ll1_tools::format(&Source::new("g.ll1", after)).unwrap(), after);
}

#[test]
fn a_short_item_takes_one_line() {
    assert_formats(
        "\n\n%token  A\"a\"=/a/|'b'..'c'%nested->push ( m ),B=\"x\" ;%box @ A,b;\n\n\n\
         r < x,y > [ mut n :u8,m: u8 ]->Vec<x>\n=& ( a|b ) l : x< y , 'z' > [ 1 ,2 ] **? ',' ( c ) ?=>{n};",
        "%token A \"a\" = /a/ | 'b' .. 'c' %nested -> push(m), B = \"x\";\n%box @A, b;\n\n\
         r<x, y>[mut n: u8, m: u8] -> Vec<x> = &( a | b ) l:x<y, 'z'>[ 1 ,2 ] **? ',' ( c )? => {n};\n",
    );
    assert_formats(
        "a=|b;c=d|;e=;f=g* * h+?;%rust{ };",
        "a = | b;\nc = d | ;\ne = ;\nf = g* * h+?;\n%rust { };\n",
    );
    assert_formats(" \n", "");
}

#[test]
fn levels_and_endings_get_a_line_each() {
    assert_formats(
        "e->u8=N=>{1}|'(' e ')'>%left e '+' e=>{ 2 }@Sum;e|=>'-' e;",
        "e -> u8\n  = N              => {1}\n  | '(' e ')'\n  > %left e '+' e  => { 2 } @Sum\n  ;\n\
         e\n  |= > '-' e;\n",
    );
    assert_formats(
        "%mode m{%token A='a';%include default;}%mode n{%skip B='b';}",
        "%mode m {\n    %token A = 'a';\n    %include default;\n}\n%mode n { %skip B = 'b'; }\n",
    );
}

#[test]
fn long_items_are_broken() {
    let [a, b, c] = ["a", "b", "c"].map(|letter| letter.repeat(40));
    assert_formats(&format!("s = {a} {b} {c};"), &format!("s\n  = {a} {b}\n    {c};\n"));
    assert_formats(&format!("s = {a}\n{b} {c};"), &format!("s\n  = {a}\n    {b} {c};\n"));
    assert_formats(
        &format!("s = x all:({a} y|{b}|{c})* z;"),
        &format!("s\n  = x\n    all:(\n        {a} y\n      | {b}\n      | {c}\n    )* z;\n"),
    );
    assert_formats(
        &format!("%token T=/{a}/|/{b}/|/{c}/;%soft '{a}','{b}','{c}';"),
        &format!("%token T =\n    /{a}/\n  | /{b}/\n  | /{c}/;\n%soft '{a}', '{b}',\n    '{c}';\n"),
    );
}

#[test]
fn comments_and_rust_code_stay() {
    assert_formats(
        "  // head  \n\n\n/// doc\ns= // first\n a/* in */b\n/// second\n|c=>{\n\tlet  x = \"//\" ; x\n} ; // end\n/* last */",
        "// head\n\n/// doc\ns\n  = // first\n    a /* in */ b\n  /// second\n  | c  => {\n\tlet  x = \"//\" ; x\n}\n  ; // end\n/* last */\n",
    );
}

#[test]
fn files_are_rewritten_only_if_they_change() {
    let folder = Scratch::with(&[("g/a.ll1", UNTIDY), ("g/b.ll1", TIDY), ("g/c.bnf", "S->a")]);
    let ran = ll1(&folder, "fmt --check g");
    assert!(ran.status == 1 && ran.stderr.contains("a.ll1") && !ran.stderr.contains("b.ll1"));
    assert_eq!(folder.read("g/a.ll1"), UNTIDY);
    let ran = ll1(&folder, "fmt g");
    assert_eq!((ran.status, ran.stdout.replace('\\', "/").as_str()), (0, "g/a.ll1\ng/c.bnf\n"));
    assert_eq!([folder.read("g/a.ll1"), folder.read("g/c.bnf")], [TIDY, "S -> a\n"]);
    assert_eq!(folder.files("g"), ["a.ll1", "b.ll1", "c.bnf"]);
    assert_eq!(ll1(&folder, "fmt --check g").status, 0);
}

#[test]
fn a_textbook_grammar_keeps_its_lines_and_its_notation() {
    let format = |text| ll1_tools::format(&ll1::Source::new("g.bnf", text));
    for (untidy, tidy) in [
        (
            "E->TE'\r\nE'->+TE'\r\n|ε\r\nT->id",
            "E -> T E'\r\nE' -> + T E'\r\n    | ε\r\nT -> id\r\n",
        ),
        ("\n1.  S  →  'a  b'  S //  c \n\n\n2.  S → ε", "1. S → 'a  b' S //  c\n\n2. S → ε\n"),
        ("<a  b>::=\"x\"|{\"y\"}\n::= \"z\"", "<a  b> ::= \"x\" | { \"y\" }\n       ::= \"z\"\n"),
        ("S ->  a A;\nA -> b   S*;", "S -> a A;\nA -> b S*;\n"),
    ] {
        assert_eq!(format(untidy).unwrap(), tidy);
    }
    assert_eq!(format("no rule here").unwrap_err()[0].code(), "syntax");
}

#[test]
fn a_broken_or_missing_file_does_not_stop_the_others() {
    let folder = Scratch::with(&[("a.ll1", "s=(a;"), ("b.ll1", UNTIDY), ("c.ll1", "s=undefined;")]);
    let ran = ll1(&folder, "fmt a.ll1 b.ll1");
    assert!(ran.status == 1 && ran.stderr.contains("a.ll1:1:5"), "{ran:#?}");
    assert_eq!([folder.read("a.ll1"), folder.read("b.ll1")], ["s=(a;", TIDY]);
    assert_eq!(ll1(&folder, "fmt missing.ll1 c.ll1").status, 2);
    assert_eq!(folder.read("c.ll1"), "s = undefined;\n");
}

#[test]
fn a_file_keeps_its_encoding_and_line_endings() {
    let utf16 = |text: &str| {
        Vec::from_iter(format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes))
    };
    let folder = Scratch::with(&[("a.ll1", "\u{feff}s=t*;\r\nt='a';")]);
    fs::write(folder.path("b.ll1"), utf16(UNTIDY)).unwrap();
    fs::write(folder.path("c.ll1"), b"s='a'; // caf\xe9").unwrap();
    assert_eq!(ll1(&folder, "fmt .").status, 1);
    assert_eq!(folder.read("a.ll1"), "\u{feff}s = t*;\r\nt = 'a';\r\n");
    assert_eq!(fs::read(folder.path("b.ll1")).unwrap(), utf16(TIDY));
    assert_eq!(fs::read(folder.path("c.ll1")).unwrap(), b"s='a'; // caf\xe9");
}

#[test]
fn control_z_at_the_end_goes_in_one_pass() {
    let padded = |text: &str| text.to_owned() + &"\x1a".repeat(5);
    let folder = Scratch::with(&[("a.ll1", &padded(UNTIDY)), ("b.bnf", &padded("S ->  a S | b"))]);
    assert_eq!(ll1(&folder, "fmt a.ll1 b.bnf").status, 0);
    assert_eq!([folder.read("a.ll1"), folder.read("b.bnf")], [TIDY, "S -> a S | b\n"]);
}

#[test]
fn standard_input_goes_to_standard_output() {
    let folder = Scratch::with(&[("g.ll1", UNTIDY)]);
    let mut command = folder.command(env!("CARGO_BIN_EXE_ll1"));
    command.args(["fmt", "-"]).stdin(fs::File::open(folder.path("g.ll1")).unwrap());
    assert_eq!(Ran::of(&mut command).stdout, TIDY);
}
