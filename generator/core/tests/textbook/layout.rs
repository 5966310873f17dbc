//! Arrows, labels, titles, comments and the ends of rules.

use crate::{NOTE, SILENT, WARNING, assert_reads, read};

const LIST: &str = "S: a A | ε / A: b S";

#[test]
fn every_arrow_is_read() {
    let arrows = "-> → ::= ⟶ --> ---> => ==> ⇒ ⟹ := : = :: —> ➔ \\to";
    for arrow in arrows.split(' ') {
        assert_reads(&[
            (&format!("S {arrow} a A | ε\nA {arrow} b S"), LIST, SILENT),
            (&format!("S{arrow} a A | ε\nA{arrow} b S"), LIST, SILENT),
            (&format!("S\n  {arrow} a A\n  | ε\nA\n  {arrow} b S"), LIST, SILENT),
        ]);
    }
    assert_reads(&[
        ("S : A\nA --> B\nB => C\nC := D\nD : d", "S: A / A: B / B: C / C: D / D: d", SILENT),
        ("< a b > ::= x < a b > | y", "<a b>: x <a b> | y", SILENT),
        ("S -> a A\n  -> ε\nA -> b S", LIST, SILENT),
    ]);
}

#[test]
fn an_arrow_in_a_body_or_a_name_is_no_arrow() {
    assert_reads(&[
        ("S -> id := E | E => E : E\nE -> x", "S: id := E | E => E : E / E: x", SILENT),
        ("a:b -> c", "a:b: c", SILENT),
        ("T : B -> T | B\nB : int", "T: B -> T | B / B: int", SILENT),
        ("T -> B -> T | B\nB -> int", "T: B -> T | B / B: int", SILENT),
        ("A -> = b", "A: = b", SILENT),
    ]);
}

#[test]
fn labels_are_dropped() {
    for (one, two) in [
        ("1. ", "2. "),
        ("(1) ", "(2) "),
        ("1) ", "2) "),
        ("1.", "2."),
        ("[1] ", "[2] "),
        ("1 ", "2\t"),
        ("R1: ", "R2: "),
        ("a) ", "b) "),
        ("1: ", "2: "),
        ("- ", "• "),
        ("(i) ", "(ii) "),
        ("1.1 ", "1.2. "),
    ] {
        assert_reads(&[(&format!("{one}S -> a A | ε\n{two}A -> b S"), LIST, SILENT)]);
    }
    assert_reads(&[
        ("1 S -> a A\n2    | ε\n3 A -> b S", LIST, SILENT),
        ("S -> a A  (1)\n | ε  (2)\nA -> b S  (3)", LIST, SILENT),
        ("1 -> a 1.b\n1.b -> c", "1: a 1.b / 1.b: c", SILENT),
    ]);
}

#[test]
fn titles_are_skipped_with_a_note() {
    let titles = [
        "Grammar 3",
        "Grammar: lists",
        "Grammar:",
        "A simple grammar",
        "Homework 2 (lists)\n=====",
        "Terminals: a b\nNonterminals: S A",
        "G = ({S, A}, {a, b}, P, S)",
        "Exercise: remove the recursion of S",
    ];
    for title in titles {
        assert_reads(&[(&format!("{title}\nS -> a A | ε\nA -> b S"), LIST, NOTE)]);
    }
    assert_reads(&[
        ("Grammar: lists\nS : a A | ε\nA : b S", LIST, NOTE),
        ("S -> a A | ε\n\nThe rest\nA -> b S", LIST, NOTE),
        ("%token a b\n%%\nS : a A | ;\nA : b S ;\n%%", LIST, NOTE),
    ]);
}

#[test]
fn a_broken_rule_is_no_title() {
    for text in [
        "S a A\nA -> b S",
        "S a | b\nS -> c",
        "S -> a A\n\nA b S",
        "S -> a\nsome more words",
        "Only a title",
        "A B -> c\nS -> a",
    ] {
        assert_eq!(read(text).1.first().map(|it| it.code()), Some("syntax"), "{text:?}");
    }
}

#[test]
fn comments_are_dropped() {
    assert_reads(&[
        ("# lists\n#\nS -> a A | ε\n# A -> old\n#A -> older\nA -> b S", LIST, SILENT),
        ("# lists\nS -> a A | ε  # the list\nA -> b S", LIST, SILENT),
        (
            "/* two\nlines */\nS -> a A /* more */ | ε\n; one\n% two\n-- three\nA -> b S",
            LIST,
            SILENT,
        ),
        ("S -> a A /* the usual case */ | /* empty */\nA -> b S", LIST, SILENT),
        ("S = a A | (* nothing *) ;\nA = b S (* back *) ;", LIST, SILENT),
    ]);
}

#[test]
fn comment_marks_can_be_terminals() {
    assert_reads(&[
        ("C -> /* T */\nT -> x", "C: /* T */ / T: x", SILENT),
        ("C -> /* text */", "C: /* text */", WARNING),
        ("S -> a # b | # include file", "S: a # b | # include file", SILENT),
        ("S -> a  # the first case", "S: a # the first case", WARNING),
        ("S -> a #act\n#act -> ε", "S: a #act / #act: ε", SILENT),
    ]);
}

#[test]
fn a_mark_after_every_rule_ends_it() {
    assert_reads(&[
        ("S -> a A | ε ;\nA -> b S ;", LIST, NOTE),
        ("S -> a A | ε.\nA -> b S.", LIST, NOTE),
        ("S -> a A\n | ε\n ;\nA -> b\n  S\n ;", LIST, NOTE),
        ("S : a A\n  | /* empty */\n  ;\nA : b S ;", LIST, SILENT),
        ("S -> a A | c ;\nA -> b ;", "S: a A | c / A: b", NOTE),
        ("S -> a A;\nA -> b;", "S: a A / A: b", NOTE),
        ("S -> A ; ;\nA -> a | ε ;", "S: A ; / A: a | ε", NOTE),
        ("S -> A,\nA -> B,\nB -> b", "S: A / A: B / B: b", NOTE),
    ]);
}

#[test]
fn a_mark_that_may_be_a_terminal_stays_one() {
    assert_reads(&[
        ("S -> print x ; | skip ;", "S: print x ; | skip ;", SILENT),
        ("S -> D ;\nD -> int x", "S: D ; / D: int x", SILENT),
        ("S -> D x ;\nD -> int x ;", "S: D x ; / D: int x ;", WARNING),
        ("S -> a \";\"", "S: a ;", SILENT),
    ]);
}

#[test]
fn rules_may_share_a_line() {
    assert_reads(&[
        ("S -> a A | ε   A -> b S", LIST, NOTE),
        ("S -> a A | ε; A -> b S", LIST, NOTE),
        ("S -> a A | c A -> b", "S: a A | c / A: b", NOTE),
        ("S -> a S, S -> b", "S: a S | b", NOTE),
        ("S->aA,A->b", "S: a A / A: b", &["reading", "reading"]),
        ("S : a A ; A : b ;", "S: a A / A: b", NOTE),
        ("e -> fun id -> e | id", "e: fun id -> e | id", WARNING),
        ("e -> fun id \"->\" e | id", "e: fun id -> e | id", SILENT),
    ]);
}

#[test]
fn a_rule_may_go_on_without_a_leading_bar() {
    assert_reads(&[
        ("S -> a A |\n     ε\nA ->\n  b S", LIST, SILENT),
        ("S:\n  a A\n  ε\nA:\n  b S", LIST, NOTE),
        ("S -> a A |\nA -> b S", LIST, SILENT),
        ("S ->\n | a A\nA ->\n | b", "S: ε | a A / A: ε | b", WARNING),
    ]);
}
