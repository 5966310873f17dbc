//! What can blow up ends with a message that says what is left open.

use serde_json::json;

use crate::command::{ll1, trace};
use crate::grammars::EXPRESSION;

#[test]
fn too_many_lookahead_strings() {
    let words: Vec<_> = (0..3000).map(|number| format!("w{number}")).collect();
    let grammar = format!("S -> W W a | W W b\nW -> {}", words.join(" | "));
    let output = ll1("classify g.bnf --format json", &grammar);
    assert_eq!((&output.json()["ll"], &output.json()["lr1"]), (&json!(null), &json!(true)));
    output.assert_fails(0, "LL(k) for k = 2 or more was not established");
    ll1("sets g.bnf -k 2", &grammar).assert_fails(1, "try a smaller -k");
}

#[test]
fn an_endless_search_for_an_ambiguity_proves_nothing() {
    let output = ll1("classify g.bnf --format json", "S -> a S a | b S b | ε");
    assert_eq!(output.json()["ambiguous"], json!(null));
    output.assert_fails(0, "does not prove that there is none");
}

#[test]
fn an_ambiguous_sentence_can_be_too_long_to_write() {
    let doubling: String = (0..70).map(|n| format!("A{n} -> A{0} A{0}\n", n + 1)).collect();
    let output = ll1("classify g.bnf --format json", &format!("{doubling}A70 -> a | a"));
    assert_eq!(output.json()["lr1"], json!(false));
    output.assert_fails(0, "does not prove that there is none");
}

#[test]
fn too_many_moves() {
    for method in ["ll", "lr"] {
        let output = trace(&format!("g.bnf --method {method}"), EXPRESSION, &"(".repeat(150_000));
        output.assert_fails(1, "passes its budget of 100000 moves");
    }
}
