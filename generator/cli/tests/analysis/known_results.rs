//! The classes and derivations of the small grammars.

use serde_json::json;

use crate::command::{each, ll1, trace, words};
use crate::grammars::*;

/// A grammar, the least k for LL(k) and for strong LL(k), and its narrowest LR class.
type Classes = (&'static str, Option<usize>, Option<usize>, Option<&'static str>);

const CLASSES: [Classes; 21] = [
    (COMMON_PREFIX, None, None, None),
    (DANGLING_ELSE, None, None, None),
    (EXPRESSION, Some(1), Some(1), Some("slr1")),
    (FIRST_FOLLOW_CONFLICT, Some(2), Some(2), None),
    (ID_LIST, Some(1), Some(1), Some("lr0")),
    (LALR_NOT_SLR, None, None, Some("lalr1")),
    (LEFT_RECURSIVE, None, None, Some("slr1")),
    (LL2_STRONG_LL3, Some(2), Some(3), None),
    (LR_NOT_LALR, Some(3), Some(3), Some("lr1")),
    (NEEDS_FOUR, Some(4), Some(4), None),
    (NEEDS_ONE, Some(1), Some(1), Some("lr0")),
    (NEEDS_THREE, Some(3), Some(3), Some("lr0")),
    (NEEDS_TWO, Some(2), Some(2), Some("lr0")),
    (NESTED, Some(1), Some(1), Some("slr1")),
    (NEVER_STRONG, Some(3), None, None),
    (NULLABLE_CHAIN, Some(1), Some(1), Some("slr1")),
    (RIGHT_LINEAR, Some(1), Some(1), Some("slr1")),
    (SETS_OF_TWO, Some(2), Some(2), None),
    (SHIFT_REDUCE, Some(1), Some(1), Some("lr0")),
    (SUMS, Some(1), Some(1), Some("slr1")),
    (TAILS, Some(1), Some(1), Some("slr1")),
];

#[test]
fn classes() {
    for (grammar, ll, strong_ll, narrowest) in CLASSES {
        let mut expected = json!({ "ll": ll, "strong_ll": strong_ll, "ambiguous": null });
        let mut is_member = false;
        for class in ["lr0", "slr1", "lalr1", "lr1"] {
            is_member |= narrowest == Some(class);
            expected[class] = is_member.into();
        }
        expected["ambiguous"] = match grammar {
            COMMON_PREFIX => "if b then if b then a else a".split(' ').collect(),
            DANGLING_ELSE => "i b t i b t a e a".split(' ').collect(),
            _ => json!(null),
        };
        assert_eq!(ll1("classify g.bnf --format json", grammar).json(), expected, "{grammar}");
    }
}

#[test]
fn classify_stops_at_the_largest_k() {
    let classes = ll1("classify g.bnf --max-k 2 --format json", LL2_STRONG_LL3).json();
    assert_eq!((&classes["ll"], &classes["strong_ll"]), (&json!(2), &json!(null)));
}

#[test]
fn a_strict_check_accepts_just_the_ll1_grammars() {
    for (grammar, ll, ..) in CLASSES {
        let output = ll1("check --strict g.bnf", grammar);
        assert_eq!(output.status, i32::from(ll != Some(1)), "{grammar}");
        assert_eq!(output.stdout.contains("g.bnf: LL(1)"), ll == Some(1), "{grammar}");
    }
}

#[test]
fn check_names_the_kind_of_conflict() {
    for (grammar, code) in [
        (COMMON_PREFIX, "first-first"),
        (NEEDS_THREE, "first-first"),
        (DANGLING_ELSE, "first-follow"),
        (FIRST_FOLLOW_CONFLICT, "first-follow"),
    ] {
        let diagnostics = ll1("check g.bnf --format json", grammar).json();
        assert_eq!(
            each(&diagnostics).map(|diagnostic| &diagnostic["code"]).collect::<Vec<_>>(),
            [code]
        );
    }
}

fn productions(options: &str, grammar: &str, text: &str) -> String {
    let output = trace(&format!("g.bnf {options} --format json"), grammar, text);
    let run = output.json();
    assert_eq!((output.status, &run["accepted"]), (0, &json!(true)));
    let texts = each(&run["productions"])
        .map(|it| format!("{}→{}", it[0].as_str().unwrap(), words(&it[1])));
    texts.collect::<Vec<_>>().join(", ")
}

#[test]
fn leftmost_derivations() {
    assert_eq!(
        productions("", EXPRESSION, "id + id * id"),
        "E→T E', T→F T', F→id, T'→ε, E'→+ T E', T→F T', F→id, T'→* F T', F→id, T'→ε, E'→ε"
    );
    assert_eq!(
        productions("", SUMS, "( b + b ) #"),
        "S→A #, A→T B, T→( A ), A→T B, T→b, B→Z, Z→+ T Y, T→b, Y→ε, B→ε"
    );
    assert_eq!(productions("", RIGHT_LINEAR, "a c b b"), "S→a S, S→c A, A→b A, A→b A, A→ε");
}

#[test]
fn the_stack_decides_where_the_strong_table_does_not() {
    assert_eq!(productions("-k 2", LL2_STRONG_LL3, "a b d"), "S→A a b d, A→ε");
    assert_eq!(productions("-k 2", LL2_STRONG_LL3, "c a b c d"), "S→c A b c d, A→a");
    assert_eq!(productions("-k 3", NEVER_STRONG, "a a b c d"), "S→a B A d, B→a b, A→c");
    assert_eq!(productions("-k 3", NEVER_STRONG, "b a b c d"), "S→b B b A d, B→a, A→c");
}

#[test]
fn reductions() {
    assert_eq!(
        productions("--method lr", LEFT_RECURSIVE, "id + id * id"),
        "term→id, expr→term, term→id, term→term * id, expr→expr + term"
    );
    assert_eq!(
        productions("--method lr", ID_LIST, "id , id , id ;"),
        "list_tail→;, list_tail→, id list_tail, list_tail→, id list_tail, list→id list_tail"
    );
    assert_eq!(
        productions("--method lr", SHIFT_REDUCE, "z a z a b z b z"),
        "M→z, M→a M a, N→z, N→b N b, S→z M N z"
    );
    assert_eq!(productions("--method lr", LR_NOT_LALR, "b c e"), "A→c, S→b A e");
}

#[test]
fn an_ambiguity_is_found_far_from_the_start() {
    let levels: String =
        (0..12).map(|n| format!("E{n} -> E{n} op{n} E{0} | E{0}\n", n + 1)).collect();
    let grammar = format!(
        "Block -> Block Statement | ε
        Statement -> let id = E0 | while E0 do Block end | Call
        {levels}E12 -> number | Callee
        Callee -> id | ( E0 ) | Call
        Call -> Callee ( E0 )"
    );
    let sentence = words(&ll1("classify g.bnf --format json", &grammar).json()["ambiguous"]);
    assert!(sentence.contains(") ("), "{sentence}");
}
