//! The empty alternative, missing spaces, EBNF and undefined names.

use crate::{NOTE, SILENT, WARNING, assert_reads, read};

#[test]
fn the_empty_alternative_has_many_spellings() {
    let spellings = [
        "ε",
        "eps",
        "EPSILON",
        "Epsilon",
        "EPS",
        "<empty>",
        "<epsilon>",
        "<EMPTY>",
        "%empty",
        "\\epsilon",
        "$\\varepsilon$",
        "/* empty */",
        "/*empty*/",
        "ɛ",
        "𝜀",
        "є",
        "''",
        "",
    ];
    for empty in spellings {
        assert_reads(&[(&format!("S -> a S | {empty}"), "S: a S | ε", SILENT)]);
    }
    assert_reads(&[
        ("<s> ::= a | <empty>\n<empty> ::= e e", "<s>: a | <empty> / <empty>: e e", SILENT),
        ("S -> a | \"EPSILON\"", "S: a | EPSILON", SILENT),
        ("S -> save EPS", "S: save EPS", SILENT),
    ]);
}

#[test]
fn a_doubtful_empty_alternative_is_a_terminal_with_a_warning() {
    for symbol in "# @ ^ $ ~ & e ∈ € Λ lambda NULL empty null EMPTY".split(' ') {
        let rules = format!("S: A b / A: a A | {symbol}");
        assert_reads(&[
            (&format!("S -> A b\nA -> a A | {symbol}"), &rules, WARNING),
            (&format!("S -> A b\nA -> a A\nA -> {symbol}"), &rules, WARNING),
            (&format!("S -> A b\nA -> a A | \"{symbol}\""), &rules, SILENT),
        ]);
        let said = read(&format!("S -> A b\nA -> a | {symbol}")).1[0].to_string();
        assert!(said.contains("`ε`") && said.contains(&format!("\"{symbol}\"")), "{said}");
    }
    assert_reads(&[("S -> A #\nA -> a A | #", "S: A # / A: a A | #", WARNING)]);
}

#[test]
fn a_plain_terminal_gets_no_warning() {
    assert_reads(&[
        ("op -> + | ^", "op: + | ^", SILENT),
        ("L -> a | b | c | d | e", "L: a | b | c | d | e", SILENT),
        ("S -> e S | e", "S: e S | e", SILENT),
        ("E -> e | ε", "E: e | ε", SILENT),
        ("V -> true | NULL | [ V ]", "V: true | NULL | [ V ]", SILENT),
    ]);
}

#[test]
fn words_are_split_at_nonterminals_and_punctuation() {
    assert_reads(&[
        ("E->TE'\nE'->+TE'|ε\nT->(E)|id", "E: T E' / E': + T E' | ε / T: ( E ) | id", NOTE),
        ("S->aSb|ab", "S: a S b | a b", NOTE),
        ("S -> 0S1 | 01", "S: 0 S 1 | 0 1", NOTE),
        ("S->SS+|SS*|a", "S: S S + | S S * | a", NOTE),
        ("S->(S)S|()", "S: ( S ) S | ( )", NOTE),
        (
            "S->if(C){S}else{S}|id=C;\nC->id<=id",
            "S: if ( C ) { S } else { S } | id = C ; / C: id <= id",
            NOTE,
        ),
        ("S->iEtSS’|a\nS'->eS|ε\nE->b", "S: i E t S S' | a / S': e S | ε / E: b", NOTE),
        ("e->e+t|t\nt->id", "e: e + t | t / t: id", NOTE),
        (
            "expr->expr+term|term\nterm->(expr)|num",
            "expr: expr + term | term / term: ( expr ) | num",
            NOTE,
        ),
        ("R->R*|(R)*|a", "R: R * | ( R ) * | a", NOTE),
        (
            "E -> TE'\nE' -> + T E' | ε\nT -> (E) | id",
            "E: T E' / E': + T E' | ε / T: ( E ) | id",
            NOTE,
        ),
        ("S->aS/ε", "S: a S | ε", &["reading", "reading"]),
        ("S->aS|cd", "S: a S | cd", &["reading", "ambiguous-symbol"]),
    ]);
    assert!(read("S->aSb|c").1[0].to_string().contains("read as `S → a S b | c`"));
}

#[test]
fn a_word_that_holds_a_nonterminal_by_chance_stays_whole() {
    assert_reads(&[
        (
            "S -> IF E THEN S | LET x\nE -> T L\nT -> t\nL -> l",
            "S: IF E THEN S | LET x / E: T L / T: t / L: l",
            SILENT,
        ),
        ("S -> Start | Stop | a-b | <=", "S: Start | Stop | a-b | <=", SILENT),
        ("if -> x end-if | x #if", "if: x end-if | x #if", SILENT),
        ("S -> n kB | n B\nB -> b", "S: n kB | n B / B: b", &["run-together"]),
        ("s -> asb | c", "s: asb | c", WARNING),
        ("S -> \"aSb\" | c", "S: aSb | c", SILENT),
    ]);
}

#[test]
fn ebnf_is_read_where_it_is_certain() {
    assert_reads(&[
        ("E -> T { + T }\nT -> ( E ) | id", "E: T «+ T»«*» / T: ( E ) | id", NOTE),
        ("E -> T { ( + | - ) T }\nT -> id", "E: T ««+ | -» T»«*» / T: id", NOTE),
        ("L -> id (, id)*", "L: id «, id»«*»", NOTE),
        ("S -> ( a )* ( b c )+ d?", "S: a«*» «b c»«+» d«?»", NOTE),
        ("B -> { stmt* }\nstmt -> x", "B: { stmt«*» } / stmt: x", NOTE),
        (
            "<n> ::= <sign>? <d>+\n<sign> ::= -\n<d> ::= 0",
            "<n>: <sign>«?» <d>«+» / <sign>: - / <d>: 0",
            NOTE,
        ),
        ("S -> \"if\" S [ \"else\" S ] | \"{\" {S} \"}\"", "S: if S «else S»«?» | { S«*» }", NOTE),
        ("S = '(', [ S, { ',', S } ], ')' ;", "S: ( «S «, S»«*»»«?» )", NOTE),
        ("S ::= ('a'|'b')* '('S')'", "S: «a | b»«*» ( S )", NOTE),
    ]);
}

#[test]
fn brackets_that_may_be_ebnf_stay_terminals_with_a_warning() {
    assert_reads(&[
        ("S -> a { b }", "S: a { b }", WARNING),
        ("S -> if c S [ else S ] | x", "S: if c S [ else S ] | x", WARNING),
        ("S -> a b? c", "S: a b? c", WARNING),
        ("S -> a ( b c ) *", "S: a ( b c ) *", WARNING),
        ("P -> { S }\nS -> x", "P: { S } / S: x", WARNING),
    ]);
}

#[test]
fn ordinary_brackets_are_terminals() {
    assert_reads(&[
        ("B -> { S }\nS -> x", "B: { S } / S: x", SILENT),
        (
            "S -> while ( E ) { S } | x\nE -> id [ E ]",
            "S: while ( E ) { S } | x / E: id [ E ]",
            SILENT,
        ),
        ("S -> [ S ] S | ε", "S: [ S ] S | ε", SILENT),
        ("R -> R \"|\" R | R * | ( R ) | a", "R: R | R | R * | ( R ) | a", SILENT),
        ("P -> ( | ) | [ | ]", "P: ( | ) | [ | ]", SILENT),
        ("S -> ( T | a ) b\nT -> x )", "S: ( T | a ) b / T: x )", SILENT),
        ("E -> E \"+\" E | ( E ) | x", "E: E + E | ( E ) | x", SILENT),
    ]);
}

#[test]
fn a_terminal_that_looks_like_more_gets_a_warning() {
    assert_reads(&[
        ("<s> ::= <trem>\n<term> ::= x", "<s>: <trem> / <term>: x", WARNING),
        ("E -> x E'", "E: x E'", WARNING),
        ("D -> [0-9]", "D: [0-9]", WARNING),
        ("D -> 0 | 1 | ... | 9", "D: 0 | 1 | ... | 9", WARNING),
        ("S -> <b> S </b> | \"<br>\"", "S: <b> S </b> | <br>", SILENT),
    ]);
    assert!(read("<s> ::= <trem>\n<term> ::= x").1[0].to_string().contains("write `<term>`"));
}

#[test]
fn a_nonterminal_is_one_name_in_any_normal_form() {
    let text = "s -> cafe\u{301} x\ncaf\u{e9} -> a\ncafe\u{301} -> b";
    assert_reads(&[(text, "s: caf\u{e9} x / caf\u{e9}: a | b", SILENT)]);
}
