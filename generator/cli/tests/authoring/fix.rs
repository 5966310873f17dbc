//! `ll1 fix`, case by case.

use crate::{Project, Run};

fn fix(file: &'static str, text: &str) -> Run {
    Project::new(file, text).run("fix", &[])
}

/// The result must be LL(1) as written.
#[track_caller]
fn assert_fixes(file: &'static str, text: &str, expected: &str) {
    let run = fix(file, text);
    assert_eq!((run.out.as_str(), run.status), (expected, 0), "{}", run.err);
    let check = Project::new(file, &run.out).run("check", &["--strict"]);
    assert_eq!((check.err.as_str(), check.status), ("", 0));
}

#[test]
fn direct_recursion_gets_a_tail_rule() {
    assert_fixes(
        "g.bnf",
        "expr -> expr + term | term\nterm -> term * id | id\n",
        "expr -> term expr'\nexpr' -> + term expr' | ε\nterm -> id term'\nterm' -> * id term' | ε\n",
    );
}

#[test]
fn the_dangling_else_is_factored_and_remains() {
    let run = fix("g.bnf", "stmt -> if b then stmt else stmt\n  | if b then stmt\n  | a\n");
    assert_eq!(run.out, "stmt -> if b then stmt stmt' | a\nstmt' -> else stmt | ε\n");
    assert_eq!((run.status, run.err.matches("error[").count()), (1, 1));
    assert!(run.err.starts_with("error[first-follow]: on \"else\""), "{}", run.err);
    assert!(run.err.contains("--> rewritten g.bnf:2:10") && !run.err.contains("`ll1 fix"));
}

#[test]
fn indirect_recursion_ends_up_in_the_rule_that_is_called() {
    assert_fixes("g.bnf", "A → B a | x\nB → A b | y\n", "A → y a A' | x A'\nA' → b a A' | ε\n");
}

#[test]
fn cycles_and_empty_loops_vanish() {
    assert_fixes("g.bnf", "A -> B | a\nB -> A | B | b\n", "A -> a | b\n");
    assert_fixes("g.ll1", "s = ( \"a\"? )* \"b\";\n", "s = \"a\"* \"b\";\n");
}

#[test]
fn hidden_recursion_is_brought_out() {
    let run = fix("g.bnf", "A -> W A z | y\nW -> w | ε\n");
    assert_eq!(run.out, "A -> w A z A' | y A'\nA' -> z A' | ε\n");
    // `w y z z` has two trees, as it had before.
    assert!(run.err.contains("error[first-follow]") && !run.err.contains("left-recursion"));
}

#[test]
fn a_prefix_behind_rules_is_factored_and_offered() {
    let text = "S -> set | call | stop\nset -> id = id\ncall -> id ( )\n";
    assert_fixes("g.bnf", text, "S -> id S' | stop\nS' -> = id | ( )\n");
    assert!(Project::new("g.bnf", text).run("check", &[]).err.contains("or let `ll1 fix g.bnf`"));
    assert!(fix("g.bnf", text).err.contains("`set` and `call` are now written out"));
}

#[test]
fn new_names_and_moved_terminals_keep_their_meaning() {
    assert_fixes(
        "g.bnf",
        "<a b> ::= <a b> \"|\" | <a b>' | x\n",
        "<a b> ::= \"<a b>'\" <a b>'' | x <a b>''\n<a b>'' ::= \"|\" <a b>'' | ε\n",
    );
    assert_fixes("g.bnf", "S -> S 'x\nS -> S y' | z\n", "S -> z S'\nS' -> \"'x\" S' | y' S' | ε\n");
}

#[test]
fn comments_in_a_textbook_grammar_stay() {
    assert_fixes(
        "g.bnf",
        "// lists\nL -> L , I  // more\nI   ->   x|y\nL -> I // one\n",
        "// lists\nL -> I L'  // more\nL' -> , I L' | ε\nI   ->   x|y\n// one\n",
    );
}

#[test]
fn comments_labels_names_and_other_rules_stay() {
    let text = r#"%token N = /[0-9]+/; // digits
/// A sum.
sum = l:sum "+" r:item @Add // plus
    | l:sum "//" r:item @Div
    | item; // done

item   =   N   /* as typed */
  | "[" "]" @Empty // nothing
  /// One.
  | "[" n:N "]" @One
  | "-" // minus
  | "[" "," "]";
"#;
    let expected = r#"%token N = /[0-9]+/; // digits
/// A sum.
// plus
sum = item ( "+" r:item @Add | "//" r:item @Div )*; // done

/// One.
item   =   N   /* as typed */
  | "[" ( "]" @Empty | n:N "]" @One | "," "]" ) // nothing
  | "-" // minus
  ;
"#;
    assert_fixes("g.ll1", text, expected);
}

#[test]
fn a_removed_rule_does_not_document_the_next() {
    assert_fixes(
        "g.ll1",
        "s = t | \"x\" u;\n/// Of t.\nt = s \"y\"; // t\nu = \"u\";\n",
        "s = \"x\" u \"y\"*;\n// Of t.\n // t\nu = \"u\";\n",
    );
}

#[test]
fn actions_move_into_the_group() {
    assert_fixes(
        "g.ll1",
        "n -> usize = value:\"a\" => { 1 } | value:\"a\" \"b\" => { value.text.len() };\n",
        "n -> usize = value:\"a\" value_:( ε => { 1 } | \"b\" => { value.text.len() } ) => { value_ };\n",
    );
}

#[test]
fn what_cannot_be_carried_over_is_left_alone_and_not_offered() {
    let cases = [
        (r#"s -> u8 = l:s "+" => { l + 1 } | "0" => { 0 };"#, "it has actions", 0),
        (r#"e = "x" > %left e "+" e;"#, "it has precedence levels", 0),
        (r#"e = %right e "^" e | "x";"#, "it has precedence levels", 0),
        (r#"a = b "x" | "y"; b -> u8 = a => { 1 };"#, "`b` has actions", 1),
        (r#"a = o a "x" | "y"; o -> u8 = "o" => { 1 } | => { 0 };"#, "`o` has actions", 1),
        (r#"a = &( b ) "x" | "y"; b = a "z";"#, "it has a guard", 1),
        (r#"s -> u8 = x:"a" => { 1 } | y:"a" "b" => { 2 };"#, "a common prefix in `s`", 1),
        (r#"s -> u32 = "a" => { 1 } | "a" "b" => { span.end };"#, "a common prefix in `s`", 1),
        (r#"s -> u8 = "a" => { 1 } | "a" => { 2 };"#, "a common prefix in `s`", 1),
    ];
    for (text, note, status) in cases {
        let run = fix("g.ll1", text);
        assert_eq!((run.out.trim_end(), run.status), (text, status), "{}", run.err);
        assert!(run.err.contains(note) && run.err.contains("left alone"), "{text}\n{}", run.err);
        assert!(!run.err.contains("`ll1 fix"), "{}", run.err);
    }
}

/// Rule `i` has the given alternatives, in which `@` stands for rule `i + 1` and `#` for `i + 2`.
fn ring(rules: usize, alternatives: &str) -> String {
    let name = |index| format!("A{}", index % rules);
    let body = |index| alternatives.replace('@', &name(index + 1)).replace('#', &name(index + 2));
    (0..rules).map(|index| format!("{} -> {}\n", name(index), body(index))).collect()
}

#[test]
fn a_ring_that_doubles_at_each_rule_stays_small() {
    let run = fix("g.bnf", &(ring(40, "@ a | @ b") + "A0 -> c\n"));
    assert_eq!(run.status, 0, "{}", run.err);
    assert!(run.out.len() < 10_000, "{}", run.out.len());
}

#[test]
fn a_rewrite_that_explodes_is_given_up() {
    let text = ring(800, "@ a") + "A0 -> c\n";
    let run = fix("g.bnf", &text);
    assert_eq!((run.status, run.out), (1, text));
    assert!(run.err.contains("passes the limit") && run.err.contains("error[left-recursion]"));
}

#[test]
fn the_result_can_replace_the_grammar() {
    let project = Project::new("g.bnf", "S -> S a | b\n");
    assert_eq!(project.run("fix", &["-o", "g.bnf"]).out, "");
    assert_eq!(project.read("g.bnf"), "S -> b S'\nS' -> a S' | ε\n");
}

#[test]
fn an_unreadable_grammar_prints_nothing() {
    let run = fix("g.ll1", "s = s t;");
    assert_eq!((run.out.as_str(), run.status), ("", 1));
    assert!(run.err.contains("`t` is not defined"));
}

#[test]
fn strict_mode_offers_fix_just_where_it_helps() {
    let cases = [
        (r#"s = s "+" "a" | "a";"#, true),
        (r#"s -> u8 = s "+" => { 1 } | "a" => { 0 };"#, false),
        (r#"%lookahead 2; s = "a" "b" | "a" "c" | "d";"#, true),
        (r#"%lookahead 2; s = t "b" | "a" "c"; t = "a";"#, true),
        (r#"%lookahead 2; s = t "a" "b"; t = "a" "c" | ε;"#, false),
        (r#"s = "a" > %left s "+" s;"#, false),
    ];
    for (grammar, helps) in cases {
        let project = Project::new("g.ll1", grammar);
        let before = project.run("check", &["--strict"]);
        assert_eq!(
            (before.status, before.err.contains("`ll1 fix g.ll1`")),
            (1, helps),
            "{grammar}"
        );
        project.run("fix", &["-o", "g.ll1"]);
        assert_eq!(project.run("check", &["--strict"]).status == 0, helps, "{grammar}");
    }
}

#[test]
fn check_offers_fix_also_where_it_takes_several_rewrites() {
    let offers =
        |grammar| Project::new("g.bnf", grammar).run("check", &[]).err.contains("`ll1 fix");
    assert!(offers("S -> x S z | x x y z"));
    assert!(!offers("S -> x S z | x x y z | v A w\nA -> w A | ε"));
}

#[test]
fn a_loosely_written_grammar_is_rewritten_in_plain_form() {
    let run = fix("g.bnf", "# sums\n1. E->E+T|T;\n2. T->id|(E);\n");
    assert_eq!(run.out, "// # sums\nE -> T E'\nE' -> + T E' | ε\nT -> id | ( E )\n");
    assert!(run.status == 0 && run.err.contains("read as `E → E + T | T`"), "{}", run.err);
    let run = fix("g.bnf", "S -> x ( a | b )* c | x d\n");
    assert_eq!(run.status, 0, "{}", run.err);
    assert!(!run.out.contains('*') && run.out.starts_with("S -> x S'"), "{}", run.out);
}

#[test]
fn warnings_are_shown() {
    let run = fix("g.bnf", "S -> S a | #\n");
    assert!(run.err.contains("may mean the empty alternative"), "{}", run.err);
}
