//! The layout of text and Markdown, and the messages of refusals.

use insta::assert_snapshot;

use crate::command::{ll1, trace};
use crate::grammars::*;

const CALLS: &str = r#"
    %token NAME = /[a-z]+/;
    call = NAME "(" argument ** "," ")" ("|" call)?;
    argument = NAME | "`" call "`";"#;

#[test]
fn sets_and_tables() {
    assert_snapshot!("sets_of_ebnf", ll1("sets g.ll1", CALLS).stdout);
    assert_snapshot!("sets_as_markdown", ll1("sets g.ll1 --format markdown", CALLS).stdout);
    assert_snapshot!("table_as_list", ll1("table g.ll1", CALLS).stdout);
    assert_snapshot!("table_with_conflict", ll1("table g.bnf", DANGLING_ELSE).stdout);
    assert_snapshot!(
        "table_as_markdown",
        ll1("table g.bnf -k 2 --format markdown", LL2_STRONG_LL3).stdout
    );
}

#[test]
fn useless_rules_are_explained() {
    assert_snapshot!(ll1("sets g.bnf", "S -> a | b B\nB -> b B\nC -> c | c").stdout);
    ll1("classify g.bnf", "S -> a S").assert_fails(1, "derives no sentence");
    trace("g.bnf", "S -> a S", "a").assert_fails(1, "derives no sentence");
}

#[test]
fn traces() {
    assert_snapshot!("full_ll2", trace("g.bnf -k 2", LL2_STRONG_LL3, "a b d").stdout);
    assert_snapshot!("canonical_lr", trace("g.bnf --method lr", LR_NOT_LALR, "a c e").stdout);
    let rejected = trace("g.bnf", EXPRESSION, "( id");
    rejected.assert_fails(1, r#"input:1:5: expected "+", "*" or ")", found end of input"#);
    assert_snapshot!("rejected", rejected.stdout);
}

#[test]
fn a_long_trace_has_short_lines() {
    let output = trace("g.bnf", EXPRESSION, &format!("{}id{}", "( ".repeat(200), " )".repeat(200)));
    assert_eq!(output.status, 0);
    assert!(output.stdout.lines().all(|line| line.chars().count() < 140));
}

#[test]
fn verdicts() {
    assert_snapshot!("ambiguous", ll1("classify g.bnf", "E -> E + E | id").stdout);
    assert_snapshot!("never_strong", ll1("classify g.bnf", NEVER_STRONG).stdout);
    assert_snapshot!("lalr", ll1("classify g.bnf", LALR_NOT_SLR).stdout);
}

#[test]
fn a_grammar_without_such_a_parser_is_refused() {
    trace("g.bnf", LEFT_RECURSIVE, "id").assert_fails(1, "`expr` is left-recursive");
    trace("g.bnf", NEEDS_TWO, "a")
        .assert_fails(1, "not LL(1): on `a`, both `A → S c` and `A → a b c`");
    trace("g.bnf --method lr", DANGLING_ELSE, "a")
        .assert_fails(1, "on `e`: reduce `S' → ε` or shift");
}

#[test]
fn wrong_calls() {
    ll1("sets g.bnf -k 0", NESTED).assert_fails(2, "1..=8");
    ll1("table missing.bnf", NESTED).assert_fails(2, "cannot read missing.bnf");
    ll1("trace g.bnf", NESTED).assert_fails(2, "required");
    trace("g.bnf --method lr -k 2", NESTED, "").assert_fails(2, "leave out -k");
    ll1("classify g.ll1", "s = t;").assert_fails(1, "g.ll1:1:5");
}
