//! `ll1 import`

use std::fs;
use std::path::Path;

use ll1::Source;
use ll1_tests::{Ran, Scratch, batch};
use ll1_tools::Workbench;

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/antlr");

fn import(project: &Scratch, arguments: &str) -> Ran {
    Ran::of(project.command(env!("CARGO_BIN_EXE_ll1")).arg("import").args(arguments.split(' ')))
}

/// Converts files of `tests/antlr`.
fn fixture(arguments: &str) -> Ran {
    let project = Scratch::with(&[]);
    for file in fs::read_dir(FOLDER).unwrap().map(Result::unwrap) {
        fs::copy(file.path(), project.path(file.file_name())).unwrap();
    }
    let ran = import(&project, arguments);
    assert_eq!(ran.status, 0, "{}{}", ran.stdout, ran.stderr);
    ran
}

/// Converts the rules of a combined grammar that skips spaces.
fn rules(text: &str) -> Ran {
    let text = format!("grammar G;\n{text}\nWS : ' ' -> skip ;");
    import(&Scratch::with(&[("G.g4", &text)]), "G.g4")
}

#[track_caller]
fn assert_language(ran: &Ran, accepted: &[&str], refused: &[&str]) {
    assert_eq!(ran.status, 0, "{}{}", ran.stdout, ran.stderr);
    let workbench = Workbench::new(&Source::new("g.ll1", &ran.stdout)).unwrap();
    for (inputs, is_accepted) in [(accepted, true), (refused, false)] {
        for input in inputs {
            let errors = workbench.parse("input", input, 0, false).unwrap().errors;
            assert_eq!(errors.is_empty(), is_accepted, "{input:?} with\n{}", ran.stdout);
        }
    }
}

/// The input, with brackets around each node of `Expr` that has more than one token.
fn grouping(grammar: &str, input: &str) -> String {
    let workbench = Workbench::new(&Source::new("g.ll1", grammar)).unwrap();
    let outline = workbench.parse("input", input, 0, false).unwrap().outline.unwrap();
    let mut pieces: Vec<String> = input.chars().map(String::from).collect();
    for range in outline.lines().filter_map(|line| line.trim().strip_prefix("Expr ")) {
        let (start, end) = range.split_once("..").unwrap();
        let (start, end): (usize, usize) = (start.parse().unwrap(), end.parse().unwrap());
        if end > start + 1 {
            pieces[start].insert(0, '[');
            pieces[end - 1].push(']');
        }
    }
    pieces.concat()
}

#[test]
fn the_results_are_as_reviewed() {
    for (name, files) in [("calc", "Calc.g4"), ("tags", "TagsParser.g4"), ("query", "Query.g4")] {
        let Ran { stdout, stderr, .. } = fixture(files);
        insta::assert_snapshot!(name, format!("{stdout}\n----\n{stderr}"));
    }
}

#[test]
fn operators_group_as_in_antlr() {
    let grammar = fixture("Calc.g4").stdout;
    assert_eq!(grouping(&grammar, "1-2-3*4"), "[[1-2]-[3*4]]");
    assert_eq!(grouping(&grammar, "-1^2^3*4"), "[[-[1^[2^3]]]*4]");
    assert_eq!(grouping(&grammar, "1+2is 3+4"), "[[1+2]is [3+4]]");
}

#[test]
fn the_converted_grammars_compile_and_parse() {
    let cases: [(&str, &[&str], &[&str]); 4] = [
        (
            "SectionsParser.g4",
            &["a[b(c]{1", "a[b(c|1)[d", "{1)b(c"],
            &["a[b(c](", "[(|1)(", "{1)["],
        ),
        ("Calc.g4", &["é1 = 2 /* a /* b */ */ ; 3 is even # end"], &["1 +", "1 /* /* */"]),
        ("TagsLexer.g4 TagsParser.g4", &["a<! <b> !><é x=\"1\" y='>'>b"], &["<a x='1>", "<a x=y>"]),
        (
            "Query.g4",
            &["SELECT *, 0xf FROM t WHERE a 1 *;select A from B"],
            &["select 0xF from t", "select a from b select a from b"],
        ),
    ];
    let mut batch = batch!("imported");
    for (files, accepted, refused) in cases {
        let ran = fixture(files);
        assert_language(&ran, accepted, refused);
        let driver = format!(
            "fn main() {{
                assert!({accepted:?}.iter().all(|input| parser::parse(input).is_ok()));
                assert!({refused:?}.iter().all(|input| parser::parse(input).is_err()));
            }}"
        );
        batch.add(&files.replace([' ', '.'], "_"), ran.stdout, &driver);
    }
    batch.compile().assert_all_pass();
}

#[test]
fn lookahead_is_asked_for_only_where_needed() {
    let directives = |text| {
        let grammar = rules(text).stdout;
        (grammar.contains("%lookahead auto;"), grammar.contains("%prefer first;"))
    };
    assert_eq!(directives("s : s '+' s | 'a' ;"), (false, false));
    assert_eq!(directives("s : 'a'* 'b' | 'a'* 'c' ;"), (true, false));
    assert_eq!(directives("s : 'if' s ('else' s)? | 'x' ;"), (true, true));
}

#[test]
fn an_earlier_lexer_rule_wins_a_tie() {
    let late_keyword = rules("s : IF ID | ID ; ID : [a-z]+ ; IF : 'if' ;");
    assert_language(&late_keyword, &["if"], &["if a"]);
    assert!(late_keyword.stderr.contains("`IF` can never match"), "{}", late_keyword.stderr);
    assert_language(&rules("s : 'if' ID ; ID : [a-z]+ ;"), &["if a"], &["if if"]);
    assert_language(&rules("s : B ; A : [a-c] ; B : [a-z] ; C : [x-z] ;"), &["d", "x"], &["a"]);
}

#[test]
fn keywords_of_letter_fragments_become_literals() {
    let ran = rules("s : IF ; IF : I F ; fragment I : [iI] ; fragment F : 'f' | 'F' ;");
    assert!(ran.stdout.contains("%ignore_case;") && ran.stdout.contains("IF = \"if\""));
    assert_language(&ran, &["If"], &["i"]);
    assert_language(&rules("s : IF 'a' 'b' ; IF : [iI] [fF] ;"), &["iF a b"], &["if A b"]);
}

#[test]
fn sets_escapes_and_recursion_keep_their_meaning() {
    assert_language(
        &rules(r"s : A ; A : [\]\-^/&] ~('a' | 'b'..'d') '\'\\' ;"),
        &[r"-e'\", r"^/'\"],
        &[r"]c'\"],
    );
    assert_language(
        &rules(r"s : A ; A : '\uD83D\uDE00' [\uD800-\uFFFD] ;"),
        &["😀\u{e000}"],
        &["😀a"],
    );
    assert_language(&rules("s : A ; A : 'x' A | 'y' ;"), &["y", "xxxxxxxxxxy"], &["xx"]);
    let limited = rules("s : A ; A : '(' A* ')' ;");
    assert_language(&limited, &["(()(()))"], &["(()"]);
    assert!(limited.stderr.contains("only to a depth of"), "{}", limited.stderr);
}

#[test]
fn wildcards_lazy_loops_and_eof_work_in_rules() {
    assert_language(&rules("s : 'a' .*? 'b' 'c'?? EOF ;"), &["a b", "a b a c b c"], &["a c"]);
    assert_language(&rules("s : line+ ; line : 'a' (';' | EOF)+ ;"), &["a;;a", "a;"], &["a a"]);
}

#[test]
fn a_rule_that_no_input_completes_is_kept_and_reported() {
    let ran = rules("s : 'x' | a ; a : '(' b ')' ; b : a+ 'y'? ; c : 'z' a ;");
    assert_language(&ran, &["x"], &["()", "(y)", "<NEVER>"]);
    assert_eq!(ran.stderr.matches("no input can ever complete").count(), 1, "{}", ran.stderr);
}

#[test]
fn comments_and_code_stay_beside_their_elements() {
    let grammar = rules(
        "s : 'a' ( 'b' // one
               // two
               | t { three(); } 'c' ) /* four */ t (',' t)* // five
             'd' # Long ;
         t : 't' ;",
    )
    .stdout;
    let words: Vec<&str> = grammar.split_whitespace().collect();
    let expected = r#""b" // one // two | t // Not converted: { three(); } "c" ) // four t ++ "," // five "d" @Long"#;
    assert!(words.join(" ").contains(expected), "{grammar}");
}

#[test]
fn eof_in_a_lexer_rule_is_the_end_of_input() {
    let ran = rules("s : A (DOT A)* STOP ; A : 'a' ; STOP : '.' (';' | EOF) ; DOT : '.' ;");
    assert_language(&ran, &["a.a.", "a.;"], &["a.;a.", "a. "]);
    assert_eq!(ran.stderr, "");
    let comments = rules("s : 'a'* ; C : '/*' .*? ('*/' | EOF) -> skip ;");
    assert_language(&comments, &["a /* b */ a /* b"], &["a /* */ b"]);
}

#[test]
fn a_literal_can_end_a_token_that_more_has_begun() {
    assert_language(&rules("s : 'a'+ ; SIGN : '+' -> more ;"), &["a++a"], &["a+"]);
}

#[test]
fn a_type_may_have_the_name_of_a_fragment() {
    let ran =
        rules("s : ID+ ; A : ID -> type(ID) ; B : '$' ID -> type(ID) ; fragment ID : [a-z]+ ;");
    assert_language(&ran, &["a $b"], &["$"]);
}

#[test]
fn alternatives_share_a_label_where_their_fields_allow() {
    let ran = rules(
        "e : e op=('*' | '/') e # Binary | e op=PLUS e # Binary | '-' e # Binary | PLUS e # Binary
           | N # Leaf | M # Leaf ;
         PLUS : '+' ; N : [0-9] ; M : [a-z] ;",
    );
    assert_language(&ran, &["-1*a++2"], &["1-2"]);
    let labels: Vec<&str> =
        ran.stdout.split_whitespace().filter(|it| it.starts_with('@')).collect();
    assert_eq!(labels, ["@Binary", "@Binary", "@Binary_2", "@Binary_2", "@Leaf", "@Leaf_2"]);
}

#[test]
fn a_large_grammar_gets_boxed_types() {
    let chain = |length| {
        let links = (0..length).map(|it| format!("r{it} : 'a' r{} ;", it + 1));
        rules(&(links.collect::<String>() + &format!("r{length} : 'b' ;"))).stdout
    };
    assert!(chain(100).contains("%box;") && !chain(10).contains("%box;"));
}

#[test]
fn the_entry_point_is_the_rule_with_eof_or_the_one_named() {
    let project = Scratch::with(&[("G.g4", "grammar G; item : 'a' ; all : item+ EOF ;")]);
    assert_language(&import(&project, "G.g4"), &["aa"], &[""]);
    assert_language(&import(&project, "G.g4 --start item"), &["a"], &["aa"]);
    let ran = import(&project, "G.g4 --start itme");
    assert!(ran.status == 1 && ran.stderr.contains("did you mean `--start item`?"), "{ran:?}");
}

#[test]
fn a_failure_names_its_place_and_spares_the_output() {
    let cases = [
        ("grammar G;\ns : 'a' \nt : 'b' ;", "G.g4:3:3"),
        ("grammar G;\ns : t ;", "there is no rule `t`"),
        ("grammar G;\ns : A ; A : B ;", "there is no lexer rule `B`"),
        ("grammar G;\ns : '\\q' ;", "`\\q` is no escape sequence"),
        ("grammar G;\ns : A ; A : 'a' -> pushMode(M) ;", "there is no mode `M`"),
        ("parser grammar G;\noptions { tokenVocab = L; } s : A ;", "there is no grammar `L`"),
        ("grammar G;\ns : 'a'? | '(' s* ')' ;", "a loop in `s` can go round"),
        ("grammar G;\na : b 'x' | 'y' ; b : a 'z' ;", "error[left-recursion]"),
    ];
    for (grammar, message) in cases {
        let project = Scratch::with(&[("G.g4", grammar), ("out.ll1", "old")]);
        let ran = import(&project, "G.g4 -o out.ll1");
        assert!(ran.status == 1 && ran.stderr.contains(message), "{}", ran.stderr);
        assert_eq!(project.read("out.ll1"), "old");
    }
}

#[test]
fn damaged_files_cause_no_panic() {
    let mut rng = fastrand::Rng::with_seed(1);
    for file in ["Calc.g4", "TagsLexer.g4", "Words.g4"] {
        let text = fs::read_to_string(Path::new(FOLDER).join(file)).unwrap();
        for _ in 0..ll1_tests::cases(25) {
            let mut words: Vec<&str> = text.split_inclusive(' ').collect();
            let (from, to) = (rng.usize(..words.len()), rng.usize(..words.len()));
            words[to] = words[from];
            let source = Source::new(file, words.concat());
            let imported = ll1_tools::import(&[source], &|_, _| None, None, "g.ll1");
            assert!(imported.text.is_some() || !imported.diagnostics.is_empty());
            assert!(imported.errors.iter().all(|it| it.code() != "syntax"), "{}", words.concat());
        }
    }
}

#[test]
fn the_reader_of_antlr_is_current() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tools/src/import");
    let mut ll1 = std::process::Command::new(env!("CARGO_BIN_EXE_ll1"));
    let ran =
        Ran::of(ll1.current_dir(folder).args(["gen", "antlr.ll1", "-o", "reader.rs", "--check"]));
    assert_eq!((ran.status, ran.stderr.as_str()), (0, ""));
}
