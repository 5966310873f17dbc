//! Past each limit there is an error that names it, and just below it the grammar is read.

use ll1::{Options, Source};
use ll1_tests::messages;

use crate::{check, parser};

fn each(count: usize, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect()
}

fn nested(count: usize, opener: &str, core: &str, closer: &str) -> String {
    [&opener.repeat(count), core, &closer.repeat(count)].concat()
}

fn action(code: &str) -> String {
    format!(r#"s -> u8 = "a" => {{ {code} }};"#)
}

fn chain(length: usize) -> String {
    each(length, |n| format!("r{n} = r{};\n", n + 1)) + &format!(r#"r{length} = "a";"#)
}

fn levels(count: usize) -> String {
    format!(r#"e = "n" {};"#, each(count, |n| format!(r#"> %left e "o{n}" e "#)))
}

/// Two alternatives that differ only after `shared` tokens, each of which may be any of 30.
fn late_difference(shared: usize) -> String {
    let (prefix, any) = ("t ".repeat(shared), each(29, |n| format!(r#" | "k{n}""#)));
    format!(r#"%lookahead 8; s = {prefix} "x" | {prefix} "y"; t = "k" {any};"#)
}

#[track_caller]
fn assert_names(limit: &str, grammar: &str) {
    let report = check(grammar);
    let said = messages(&report);
    let [error] = report.diagnostics() else { panic!("not one error for {limit}:\n{said}") };
    assert!(error.code() == "limit" && error.message().contains(limit), "{limit}:\n{said}");
    assert!(said.len() < 2_000, "{limit}: the message has {} bytes", said.len());
}

#[track_caller]
fn assert_read(grammar: &str) {
    assert_eq!(messages(&check(grammar)), "");
}

#[test]
fn size_of_a_grammar() {
    assert_names("2097152 bytes", &format!(r#"s = "a"; // {}"#, "x".repeat(2 << 20)));
    assert_names("rules, and the limit is 10000", &chain(10_000));
    assert_read(&chain(9_999));
    let keywords = each(10_000, |n| format!(r#" | "k{n}""#));
    assert_names("tokens, and the limit is 10000", &format!(r#"s = "k" {keywords};"#));
    assert_names("the limit is 100000", &format!("s = {};", "|".repeat(100_000)));
    assert_names("1000 elements", &format!("s = {};", r#""a" "#.repeat(1_001)));
    assert_read(&format!("s = {};", r#""a" "#.repeat(1_000)));
    assert_names("250 modes", &(each(251, |n| format!("%mode m{n} {{ }}")) + r#"s = "a";"#));
    assert_names("250 precedence levels", &levels(250));
    assert_read(&levels(249));
}

#[test]
fn nesting_of_groups() {
    assert_names("32 groups", &format!("s = {};", nested(20_000, "(", r#""a""#, ")")));
    assert_names("32 groups", &format!("s = {};", nested(20_000, "&(", r#""a""#, ")")));
    assert_read(&format!("s = {};", nested(32, r#"( "a" "#, r#""b""#, r#" "c" )+"#)));
}

#[test]
fn nesting_of_rust_code() {
    let deep = [("(", ")"), ("{", "}"), ("-", ""), ("1 + ", ""), ("", "()"), ("", ".f"), ("", "?")];
    let behind_commas = [("|a, b| ", ""), ("a | |b, c| ", ""), ("f::<A, ", ">")];
    let keywords = [("return ", ""), ("if a { 1 } else ", ""), ("", " as u8")];
    for (opener, closer) in deep.into_iter().chain(behind_commas).chain(keywords) {
        assert_names("500 brackets and operators", &action(&nested(5_000, opener, "x", closer)));
    }
    assert_names("500", &format!(r#"%state {}; s = "a";"#, nested(5_000, "Vec<", "u8", ">")));
    assert_read(&action(&nested(490, "(", "1", ")")));
    assert_read(&action(&nested(490, "{", "1", "}")));
}

#[test]
fn rust_code_that_is_only_long_is_not_deep() {
    assert_read(&action(&("let x = -f(1).g();".repeat(1_000) + "x")));
    assert_read(&action(&format!("match x {{ {} }}", "A | B => { 1 } C => 2,".repeat(1_000))));
    assert_read(&action(&format!("[{}][0]", "A | B, ".repeat(1_000))));
    let fields = each(1_000, |n| format!("f{n}: std::vec::Vec<Result<u8, u8>>,"));
    assert_read(&format!(r#"%rust {{ struct Wide {{ {fields} }} }} s = "a";"#));
}

#[test]
fn lookahead() {
    assert_names("8 tokens of lookahead", r#"%lookahead 9; s = "a";"#);
    assert_names("8 tokens of lookahead", r#"%lookahead 99999999999999999999999; s = "a";"#);
    assert_names("500000 steps", &late_difference(7));
    assert_read(&late_difference(2));
}

#[test]
fn calling_contexts() {
    // Each layer may add a string that can follow `m`, so the contexts double from layer to layer.
    let grammar = |layers| {
        let any = each(layers, |n| format!(r#" | "t{n}""#));
        let layer = |n| format!(r#"w{n} = "x" w{0} | "y" w{0} ( "b" "t{n}" )?;"#, n + 1);
        let rules = each(layers, layer) + &format!(r#"w{layers} = m; m = "b"?;"#);
        format!(r#"%lookahead 2; s = w0 | "z" m ( "t" {any} ); {rules}"#)
    };
    assert_names("200 calling contexts", &grammar(8));
    assert_read(&grammar(7));
}

#[test]
fn patterns() {
    let token = |pattern: &str| format!("%token T = /{pattern}/; s = T;");
    assert_names("`T` takes the lexer past the limit of 10000 states", &token("(a|b)*a(a|b){30}"));
    assert_names("200000 pattern nodes", &token("((a{1000}){1000}){1000}"));
    let doubling = each(30, |n| format!("%fragment F{n} = /(?&F{0})(?&F{0})/;", n + 1));
    assert_names("100000 bytes", &(doubling + "%fragment F30 = /a/;" + &token("(?&F0)")));
    let chain = each(40, |n| format!("%fragment F{n} = /(?&F{})/;", n + 1));
    assert_names("32 fragments", &(chain + "%fragment F40 = /a/;" + &token("(?&F0)")));
}

#[test]
fn a_flood_of_errors_is_cut_short() {
    let report = check(format!("s = {};", each(300, |n| format!("missing{n} "))));
    assert_eq!(report.diagnostics().len(), 100);
    assert!(messages(&report).contains("checking stops after 100 errors"));
    let conflicts = each(3_000, |n| format!(r#"r{n} = "x" r{} "a"?;"#, n + 1)) + "r3000 = ;";
    assert!((3..50).contains(&check(conflicts).diagnostics().len()));
}

#[test]
fn a_sentence_of_exponential_length_is_abridged_in_an_example() {
    let doubling = each(200, |n| format!("r{n} = r{0} r{0};", n + 1));
    let said = messages(&check(format!(r#"s = r0 "a"? "a"; {doubling} r200 = "b";"#)));
    assert!(said.contains("example: … b b b") && said.contains("b • a a\n"), "{said}");
}

#[test]
fn each_of_thousands_of_syntactic_guards_knows_whether_it_comes_to_rust_code() {
    let rule = |n| format!(r#"r{n} = &( {} ) "a" | "b" r{};"#, ["plain", "asking"][n % 2], n + 1);
    let rest = r#"r2000 = "z"; plain = "a"; asking = &{ true } "a";"#;
    let code = parser("g.ll1", each(2_000, rule) + rest);
    let count = |call: &str| code[..code.find("\nmod support").unwrap()].matches(call).count();
    assert_eq!([count(".looking_at("), count(".matches_guard_with(")], [1_000, 1_000]);
}

#[test]
fn thousands_of_rust_guards_behind_a_syntactic_one_are_each_checked_and_placed() {
    let guards = "| &{ true } \"a\"\n".repeat(10_000);
    let grammar =
        |last| format!("s = &( t ) \"a\" | \"b\"; t = x:\"x\"\n{guards}| &{{ {last} }} \"a\";");
    let report = check(grammar("true"));
    assert!(report.summary().unwrap().ends_with("10002:3: `t` needs a semantic guard"));
    let report = check(grammar("x.text.is_empty()"));
    let [error] = report.diagnostics() else { panic!("{}", messages(&report)) };
    assert!(error.line() == 10_002 && error.message().ends_with("`x` has no value"), "{error}");
}

#[test]
fn a_long_line_of_quotes_that_are_never_closed() {
    let source = Source::new("g.bnf", format!("S -> {}", "“a ".repeat(60_000)));
    assert!(messages(&ll1::check(&source, &Options::new())).contains("1000 elements"));
}

#[test]
fn templates_may_lead_to_one_another_up_to_a_limit() {
    let chain = |length: usize| {
        let templates = each(length - 1, |n| format!("t{n}<x> = 'a' t{}<x>;\n", n + 1));
        format!("s = t0<'b'>; {templates} t{}<x> = x;", length - 1)
    };
    assert!(check(chain(64)).diagnostics().is_empty());
    assert_names("64 instances that lead to one another", &chain(65));
}

#[test]
fn an_expansion_that_ends_may_still_be_too_large() {
    let doubling = each(30, |n| format!("t{n}<x> = t{0}<( x 'a' )> t{0}<( x 'b' )>;\n", n + 1));
    assert_names("2000 instances", &format!("s = t19<'c'>; {doubling} t30<x> = x;"));
}

#[test]
fn imports_without_end_come_to_a_limit() {
    let file = |name: &str| {
        Source::new(
            name,
            format!(
                r#"%import "{}.ll1";"#,
                name.trim_end_matches(".ll1").parse::<u32>().unwrap() + 1
            ),
        )
    };
    let report = ll1::check(&file("0.ll1").with_imports(|path| Ok(file(path))), &Options::new());
    assert!(messages(&report).contains("`1000.ll1`: it goes over the limit of 1000 files"));
}

#[test]
fn an_import_that_nobody_supplies_is_an_error() {
    assert!(messages(&check(r#"%import "a.ll1"; s = a;"#)).contains("`Source::with_imports`"));
}
