//! Under `%lookahead auto`, an ambiguity that is reported is real, and a short one is not missed.

use fastrand::Rng;
use ll1::Diagnostic;
use ll1_tests::reference::{Chart, Grammar, Plain, Verdict, trees};
use ll1_tests::{cases, messages};

use crate::{check, edited};

const AUTO: &str = "%lookahead auto;\n";

fn ambiguities(rules: &str) -> Vec<Diagnostic> {
    let report = check(format!("{AUTO}{rules}"));
    report.diagnostics().iter().filter(|it| it.code() == "ambiguity").cloned().collect()
}

/// The text that the message says has two trees.
fn text_of(ambiguity: &Diagnostic) -> &str {
    let (_, claim) = ambiguity.message().split_once("is ambiguous: ").unwrap();
    claim.split('`').nth(1).unwrap_or_default()
}

/// Random grammars that have no error of another kind, with their ambiguities.
fn random(seed: u64) -> impl Iterator<Item = (Grammar, Vec<Diagnostic>)> {
    let mut rng = Rng::with_seed(seed);
    std::iter::repeat_with(move || Grammar::random(&mut rng, 3)).filter_map(|grammar| {
        let found = check([AUTO, &grammar.text(1)].concat()).diagnostics().to_vec();
        found.iter().all(|it| it.code() == "ambiguity").then_some((grammar, found))
    })
}

#[test]
fn the_search_agrees_with_a_count_of_trees() {
    const SHORT: usize = 4;
    let (mut ambiguous, mut others) = (0, 0);
    for (grammar, found) in random(1).take(cases(200)) {
        let plain = Plain::new(&grammar);
        let texts: Vec<String> = found.iter().map(|it| text_of(it).replace(' ', "")).collect();
        let shown = format!("\n{}{texts:?}", grammar.text(1));
        for text in &texts {
            assert_eq!(Chart::verdict(&plain, text), Verdict::Accepted, "{shown}");
            assert_eq!(trees(&plain, |part| text.contains(part))[text], 2, "{shown}");
        }
        let short = trees(&plain, |text| text.len() <= SHORT);
        let shortest = short.iter().filter(|(_, count)| **count > 1).map(|(it, _)| it.len()).min();
        let reported = texts.iter().map(String::len).min().filter(|&length| length <= SHORT);
        assert_eq!(reported, shortest, "{shown}");
        *if texts.is_empty() { &mut others } else { &mut ambiguous } += 1;
    }
    assert!(ambiguous > 30 && others > 30, "{ambiguous} and {others}");
}

#[test]
fn each_edit_settles_the_tie() {
    let single = random(2).filter(|(_, found)| found.len() == 1);
    for (grammar, found) in single.take(cases(100)) {
        let (text, ambiguity) = ([AUTO, &grammar.text(1)].concat(), &found[0]);
        assert!(ambiguity.suggestions().len() > 1, "{ambiguity}");
        for suggestion in ambiguity.suggestions() {
            let edited = edited(&text, &suggestion);
            let report = check(&edited);
            let shown = format!("\n{text}{ambiguity}\n\n{edited}{}", messages(&report));
            // Another tie can come to light, at the same choice or inside the preferred reading.
            let is_other = |it: &Diagnostic| {
                it.code() == "ambiguity" && it.notes()[..3] != ambiguity.notes()[..3]
            };
            assert!(report.diagnostics().iter().all(is_other), "{shown}");
        }
    }
}

#[test]
fn what_settles_a_tie_or_rules_a_reading_out_is_heeded() {
    let ambiguous = [
        (r#"s = "a" | "a";"#, "a"),
        (r#"s = %prefer "a" "b" | "a" | "a";"#, "a"),
        (r#"s = n "b" | n; n = "a" | "a" "b";"#, "a b"),
        (r#"s = ( "a"+ )+;"#, "a a"),
        (r#"s = ( "a"? )? "b";"#, "b"),
        (r#"s = "a" | t; t = !( "b" ) "a";"#, "a"),
        (r#"s = "a" | t; t = &( "a" ) "a";"#, "a"),
        (r#"s = "a" "b" | "a" %adjacent "b";"#, "ab"),
        (r#"s = "a" "b" | "a" %new_line "b";"#, "a ⏎ b"),
        (r#"s = e | "x" "<" "x"; e = "x" > %nonassoc e "<" e;"#, "x < x"),
        (r#"%start s t; s = "a"; t = "b" | "b";"#, "b"),
        (r#"e = "x" > "-" e > %left e "-" e > "return" e?;"#, "return - x"),
    ];
    for (rules, text) in ambiguous {
        assert_eq!(ambiguities(rules).first().map(text_of), Some(text), "{rules}");
    }
    let unambiguous = [
        r#"s = %prefer "a" | "a";"#,
        r#"s = "a" | %prefer "a";"#,
        r#"s = %prefer "a" | "a" | "a";"#,
        r#"s = %prefer "a" | t; t = "a" | "a";"#,
        r#"%prefer first; s = "a" | "a";"#,
        r#"s = &{ true } "a" | "a";"#,
        r#"s = "a" | t; t = &{ false } "a";"#,
        r#"s = "a" | t; t = !( "a" ) "a";"#,
        r#"s = "a" | t; t = &( "a" "b" ) "a";"#,
        r#"s = "a" | t; t = &( "a" ) "a" "b" | "a";"#,
        r#"s = &( t ) "a"; t = "a" | "a";"#,
        r#"s = "a" ( %same_line "b" )? "b"?;"#,
        r#"s = "a" ( t | "b" ); t = %new_line "b";"#,
        r#"s = "a" %same_line "b" | "a" %new_line "b";"#,
        r#"s = e | "x" "<" "x" "<" "x"; e = "x" > %nonassoc e "<" e;"#,
        r#"e = "x" > "-" e > %left e "-" e > %right e "?" e ":" e;"#,
        r#"%token ID = /[a-z]+/; %soft "get"; s = "get" ID | ID ID;"#,
        r#"s = "a" s "a" | "b" s "b" | ε;"#,
    ];
    for rules in unambiguous {
        let report = check(format!("{AUTO}{rules}"));
        assert!(!report.has_errors(), "{rules}\n{}", messages(&report));
    }
}
