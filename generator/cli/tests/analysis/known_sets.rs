//! The sets of the small grammars, and the tables that follow from them.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::Value;

use crate::command::{each, ll1, words};
use crate::grammars::*;

/// A rule's name, FIRST, FOLLOW, and the PREDICT set of each alternative.
type Rule<'r> = (&'r str, &'r str, &'r str, &'r [&'r str]);

fn assert_sets(grammar: &str, k: usize, expected: &[Rule]) {
    let listed = |set: &str| set.split(" | ").map(str::to_owned).collect::<BTreeSet<_>>();
    let printed = |set: &Value| each(set).map(words).collect::<BTreeSet<_>>();
    let sets = ll1(&format!("sets g.bnf -k {k} --format json"), grammar).json();
    assert_eq!(sets["k"], k);
    assert_eq!(each(&sets["rules"]).count(), expected.len());
    let mut cells: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for (rule, &(name, first, follow, predict)) in each(&sets["rules"]).zip(expected) {
        assert_eq!(rule["name"], name);
        assert_eq!(rule["nullable"], first.contains('ε'));
        assert_eq!(printed(&rule["first"]), listed(first), "FIRST of {name}");
        assert_eq!(printed(&rule["follow"]), listed(follow), "FOLLOW of {name}");
        let found: Vec<_> = each(&rule["alternatives"]).map(|it| printed(&it["predict"])).collect();
        assert_eq!(found, predict.iter().map(|set| listed(set)).collect::<Vec<_>>(), "{name}");
        for (alternative, set) in predict.iter().enumerate() {
            for lookahead in listed(set) {
                cells.entry((Some(name), lookahead)).or_default().push(alternative);
            }
        }
    }
    let table = ll1(&format!("table g.bnf -k {k} --format json"), grammar).json();
    assert_eq!(each(&table["cells"]).count(), cells.len());
    for cell in each(&table["cells"]) {
        let expected = &cells[&(cell["rule"].as_str(), words(&cell["lookahead"]))];
        assert_eq!(cell["alternatives"], Value::from(expected.as_slice()));
    }
}

#[test]
fn expression() {
    assert_sets(
        EXPRESSION,
        1,
        &[
            ("E", "( | id", "$ | )", &["( | id"]),
            ("E'", "+ | ε", "$ | )", &["+", "$ | )"]),
            ("T", "( | id", "$ | ) | +", &["( | id"]),
            ("T'", "* | ε", "$ | ) | +", &["*", "$ | ) | +"]),
            ("F", "( | id", "$ | ) | * | +", &["(", "id"]),
        ],
    );
}

#[test]
fn dangling_else() {
    assert_sets(
        DANGLING_ELSE,
        1,
        &[
            ("S", "a | i", "$ | e", &["i", "a"]),
            ("S'", "e | ε", "$ | e", &["e", "$ | e"]),
            ("E", "b", "t", &["b"]),
        ],
    );
}

#[test]
fn first_follow_conflict() {
    assert_sets(
        FIRST_FOLLOW_CONFLICT,
        1,
        &[("S", "a | ε", "$ | a", &["$ | a", "a"]), ("A", "a | b", "$ | a", &["a", "b"])],
    );
}

#[test]
fn tails() {
    assert_sets(
        TAILS,
        1,
        &[
            ("start", "id", "$", &["id"]),
            ("expr", "id", "$", &["id"]),
            ("term_tail", "+ | ε", "$", &["+", "$"]),
            ("term", "id", "$ | +", &["id"]),
            ("factor_tail", "* | ε", "$ | +", &["*", "$ | +"]),
        ],
    );
}

#[test]
fn nullable_chain() {
    assert_sets(
        NULLABLE_CHAIN,
        1,
        &[
            ("start", "v | w | x | y | z", "$", &["v | w | x | y | z"]),
            ("S", "v | w | x | y | z", "$ | v | w | y", &["x", "v | w | y | z"]),
            ("A", "v | w | z | ε", "y", &["v | w | z", "y"]),
            ("B", "z | ε", "v | w", &["z", "v | w"]),
            ("C", "v | ε", "w", &["v", "w"]),
            ("D", "w", "y", &["w"]),
        ],
    );
}

#[test]
fn sums() {
    assert_sets(
        SUMS,
        1,
        &[
            ("S", "( | b", "$", &["( | b"]),
            ("A", "( | b", "# | )", &["( | b"]),
            ("B", "+ | ε", "# | )", &["+", "# | )"]),
            ("Z", "+", "# | )", &["+"]),
            ("Y", "+ | ε", "# | )", &["+", "# | )"]),
            ("T", "( | b", "# | ) | +", &["b", "("]),
        ],
    );
}

#[test]
fn nested() {
    assert_sets(
        NESTED,
        2,
        &[(
            "S",
            "a a | a b | a c | b a | b b | b c | ε",
            "$ | c $ | c c",
            &["a a | a b | a c", "b a | b b | b c", "$ | c $ | c c"],
        )],
    );
}

#[test]
fn sets_of_two() {
    assert_sets(
        SETS_OF_TWO,
        2,
        &[
            ("S", "a a | a b | a c | a d | b b | b c", "$", &["a a | a b | a c | a d | b b | b c"]),
            (
                "A",
                "a a | a b | a c | a d | b b | b c",
                "# # | d # | d d",
                &["a a | a b", "a c | a d | b b | b c"],
            ),
            (
                "B",
                "b b | b c | ε",
                "a c | a d | c a | c c",
                &["b b | b c", "a c | a d | c a | c c"],
            ),
            ("C", "a c | a d", "# # | d # | d d", &["a c", "a d"]),
        ],
    );
}

#[test]
fn needs_four() {
    assert_sets(
        NEEDS_FOUR,
        2,
        &[
            ("S", "a a | a b | a c | b a | b c | c a", "$", &["a a | a b | a c | b a | b c | c a"]),
            ("A", "a | ε", "a b | b a | b c | c a", &["a a | a b | a c", "a b | b a | b c | c a"]),
            ("B", "b | ε", "a b | c a", &["b a | b c", "a b | c a"]),
            ("C", "c | ε", "a b", &["c a", "a b"]),
        ],
    );
}

#[test]
fn ll2_strong_ll3() {
    assert_sets(
        LL2_STRONG_LL3,
        3,
        &[
            (
                "S",
                "a a b | a b d | b a b | c a b | c b b | c b c",
                "$",
                &["a a b | a b d | b a b", "c a b | c b b | c b c"],
            ),
            (
                "A",
                "a | b | ε",
                "a b d | b c d",
                &["a a b | a b c", "b a b | b b c", "a b d | b c d"],
            ),
        ],
    );
}
