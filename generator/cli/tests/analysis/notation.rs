//! What the commands make of the features of a `.ll1` file.

use serde_json::json;

use crate::command::{each, ll1, trace, words};

const OPERATORS: &str = r#"
    e = "n" | "(" e ")"
      > %right e "^" e
      > "-" e
      > %left e "*" e
      > %left e "+" e
      > %nonassoc e "<" e;"#;

/// `ok`, or the error after its file's name.
fn verdict(options: &str, grammar: &str, input: &str) -> String {
    let output = trace(&format!("g.ll1 {options}"), grammar, input);
    match output.status {
        0 => "ok".to_owned(),
        _ => output.stderr.trim_end().trim_start_matches("error: input:").to_owned(),
    }
}

/// The input, with brackets around each call of `e`.
fn grouping(input: &str) -> String {
    let run = trace("g.ll1 --format json", OPERATORS, input).json();
    let pieces = each(&run["steps"]).map(|step| match &step["production"] {
        production if production[0] == "e" => "[",
        production if *production == json!(["e.operators", []]) => "]",
        _ if step["action"] == "match" => step["input"][0].as_str().unwrap(),
        _ => "",
    });
    pieces.collect()
}

#[test]
fn a_trace_follows_precedence() {
    assert_eq!(grouping("n+n*n+n"), "[n+[n*[n]]+[n]]");
    assert_eq!(grouping("n^n^n"), "[n^[n^[n]]]");
    assert_eq!(grouping("-n^-n*n"), "[-[n^[-[n]]]*[n]]");
    assert_eq!(verdict("", OPERATORS, "(n<n)<n"), "ok");
    assert_eq!(
        verdict("", OPERATORS, "n<n<n"),
        r#"1:4: expected "^", "*", "+" or end of input, found "<""#
    );
}

#[test]
fn precedence_leaves_a_grammar_ambiguous_as_written() {
    let output = ll1("classify g.ll1", OPERATORS);
    assert!(output.stdout.contains("two trees"), "{}", output.stdout);
    assert!(output.stdout.replace('\n', " ").contains("it has a parser all the same"));
    trace("g.ll1 --method lr", OPERATORS, "n")
        .assert_fails(1, "as written, the grammar is not LR(1)");
}

#[test]
fn a_trace_follows_prefer() {
    let grammar = r#"s = "i" s (%prefer "e" s)? | "x";"#;
    let run = trace("g.ll1 --format json", grammar, "iixex").json();
    let options = each(&run["productions"]).filter(|it| it[0] == "s.option");
    assert_eq!(options.map(|it| words(&it[1])).collect::<Vec<_>>(), ["e s", "ε"]);
}

#[test]
fn an_error_is_exact_behind_a_syntactic_guard() {
    let grammar = r#"s = &( list "=" ) list "=" "x" | list "!"; list = "x"+;"#;
    assert_eq!(verdict("", grammar, "xxx=x"), "ok");
    assert_eq!(verdict("", grammar, "xxx!"), "ok");
    assert_eq!(verdict("", grammar, "xxx"), r#"1:4: expected "=", "x" or "!", found end of input"#);
    let negated = r#"s = !( "a" "b" ) "a" ("b" | "c" | "d");"#;
    assert_eq!(verdict("", negated, "ab"), r#"1:2: expected "c" or "d", found "b""#);
}

#[test]
fn nested_guards_take_no_exponential_time() {
    let grammar = r#"s = &( t "!" ) t "!" | t; t = "(" s ")" | "x";"#;
    assert_eq!(verdict("", grammar, &format!("{}x{}", "(".repeat(60), ")".repeat(60))), "ok");
}

#[test]
fn a_trace_stops_only_at_a_rust_guard_that_it_meets() {
    let grammar = r#"s = "a" t | "b"; t = &{ true } "c" | "c" "d";"#;
    assert_eq!(verdict("", grammar, "b"), "ok");
    assert!(verdict("", grammar, "ac").starts_with("1:2: a guard written in Rust"));
}

#[test]
fn a_trace_looks_as_far_as_the_grammar_allows() {
    let grammar = r#"%lookahead 2; s = "a" "b" | "a" "c";"#;
    assert_eq!(verdict("", grammar, "ac"), "ok");
    assert_eq!(verdict("", grammar, "aa"), r#"1:2: expected "b" or "c", found "a""#);
    trace("g.ll1 -k 1", grammar, "ac").assert_fails(1, "not LL(1)");
}

#[test]
fn each_entry_point_can_be_traced() {
    let grammar = r#"%start list item; list = item ++ ","; item = "x";"#;
    for method in ["--method ll", "--method lr"] {
        assert_eq!(verdict(method, grammar, "x,x"), "ok");
        let as_item = verdict(&format!("{method} --start item"), grammar, "x,x");
        assert_eq!(as_item, r#"1:2: expected end of input, found ",""#);
    }
    trace("g.ll1 --start items", grammar, "x").assert_fails(2, "the grammar has `list`, `item`");
}

#[test]
fn entry_points_that_share_a_sentence_are_no_ambiguity() {
    let classes = ll1("classify g.ll1 --format json", r#"%start a b; a = "x"; b = "x";"#).json();
    assert_eq!((&classes["lr0"], &classes["ambiguous"]), (&json!(true), &json!(null)));
}

#[test]
fn external_tokens_are_given_by_name() {
    let grammar = "%external; %token KEY, VALUE; s = (KEY VALUE)*;";
    assert_eq!(verdict("", grammar, "KEY VALUE"), "ok");
    assert_eq!(verdict("", grammar, "KEY\nKEY"), "2:1: expected VALUE, found KEY");
}

#[test]
fn the_lexer_changes_modes() {
    let grammar = r#"
        %token OPEN = "<" -> push(inside);
        %skip SPACE = " ";
        %mode inside { %token TEXT "text" = /[^>]+/; %token CLOSE = ">" -> pop; }
        s = (OPEN TEXT CLOSE)+;"#;
    assert_eq!(verdict("", grammar, "< < > <é>"), "ok");
    assert_eq!(
        verdict("", grammar, "<é> é"),
        r#"1:5: expected "<" or end of input, found "é", which is no token"#
    );
}

#[test]
fn inner_choices_are_named_after_their_rule() {
    let sets = ll1("sets g.ll1 --format json", r#"s = "a"? ("b" | "c") "d"? "e"*;"#).json();
    let names: Vec<_> = each(&sets["rules"]).map(|rule| &rule["name"]).collect();
    assert_eq!(names, ["s", "s.option", "s.group", "s.option2", "s.repeat"]);
}

#[test]
fn an_ambiguity_between_loops_is_found() {
    let classes = ll1("classify g.ll1 --format json", r#"s = "(" "a"* "b"? "a"* ")";"#).json();
    assert_eq!(words(&classes["ambiguous"]), "( a )");
}
