//! On random grammars, `check` accepts just those that the definition of LL(k) does.

use fastrand::Rng;
use ll1_tests::reference::{Grammar, Plain, Strength, is_ll};
use ll1_tests::{cases, messages};

use crate::check;

/// Gives how many grammars were refused, were strong LL(k), and needed their calling context.
fn compare(k: usize, tokens: u8, count: usize) -> [usize; 3] {
    let (mut rng, mut seen) = (Rng::with_seed(k as u64), [0; 3]);
    for make in [Grammar::random, Grammar::with_callers].iter().cycle().take(cases(count)) {
        let grammar = make(&mut rng, tokens);
        let (text, plain) = (grammar.text(k), Plain::with_loops(&grammar));
        let report = check(&text);
        let is_full = is_ll(&plain, k, Strength::Full);
        assert_eq!(!report.has_errors(), is_full, "\n{text}{}", messages(&report));
        let Some(summary) = report.summary() else {
            seen[0] += 1;
            continue;
        };
        let needs_context = summary.contains("calling context");
        seen[1 + usize::from(needs_context)] += 1;
        // What is strong needs no context, and looks no further than it has to.
        if let Some(least) = (1..=k).find(|&k| is_ll(&plain, k, Strength::Strong)) {
            let used = (2..=k).rfind(|k| summary.contains(&format!("needs {k} tokens")));
            assert_eq!((needs_context, used.unwrap_or(1)), (false, least), "\n{text}{summary}");
        }
    }
    seen
}

#[test]
fn one_token() {
    let [refused, strong, with_context] = compare(1, 6, 1000);
    assert!(refused > 200 && strong > 200 && with_context == 0, "{refused} {strong}");
}

#[test]
fn two_tokens() {
    let seen = compare(2, 3, 600);
    assert!(seen.iter().all(|&count| count > 0), "{seen:?}");
}

#[test]
fn three_tokens() {
    let seen = compare(3, 3, 250);
    assert!(seen.iter().all(|&count| count > 0), "{seen:?}");
}
