//! Large inputs and large sets of tokens, unoptimised and on a small stack. Where a lexer took
//! quadratic time, these cases would not end.

use ll1::{Options, Source};
use ll1_tests::batch;

use crate::with_rule;

/// A driver that wants so many tokens, and no error, from the Rust expression `input`.
fn expecting(tokens: usize, input: &str) -> String {
    format!("fn main() {{ assert_eq!(parser::parse(&({input})).unwrap().len(), {tokens}); }}")
}

#[test]
fn large_inputs_take_linear_time_and_little_stack() {
    let cases = [
        (
            r#"%token T = /"([^"\\]|\\.)*"/;"#,
            1,
            r#"format!("\"{}\"", "\\néééé".repeat(1_000_000))"#,
        ),
        (r#"%token T = "a" | /a*b/;"#, 1_000_000, r#""a".repeat(1_000_000)"#),
        (r#"%token T = "a" | "b" | /(ab)*c/;"#, 600_000, r#""ab".repeat(300_000)"#),
        (
            r#"%token T = /[\/* ]/; %skip NOTE = /\/\*([^*]|\*+[^*\/])*\*+\//;"#,
            600_000,
            r#""/* ".repeat(200_000)"#,
        ),
        (r#"%token T = "(" .. ")" %nested;"#, 1, r#""(".repeat(500_000) + &")".repeat(500_000)"#),
        (
            r#"%token T = /<(a+)>/ .. "$1;";"#,
            1,
            r#"format!("<{0}>{0}{0}{0};", "a".repeat(500_000))"#,
        ),
        (r#"%token T = /\w{1,300}/;"#, 2, r#""é".repeat(600)"#),
    ];
    let mut batch = batch!("large-inputs");
    for (index, (tokens, count, input)) in cases.into_iter().enumerate() {
        batch.add(&format!("{index}.ll1"), with_rule(tokens, "T"), &expecting(count, input));
    }
    batch.compile().assert_all_pass();
}

#[test]
fn thousands_of_keywords_are_told_from_names() {
    let keywords = (0..2000).map(|number| format!("\"keyword{number}\""));
    let choices = keywords.collect::<Vec<_>>().join(" | ") + " | NAME";
    let mut batch = batch!("many-keywords");
    let driver = r#"fn main() {
        for number in 0..2000 {
            let keyword = format!("keyword{number}");
            assert_eq!(parser::parse(&keyword).unwrap()[0].kind.to_string(), format!("{keyword:?}"));
            assert_eq!(parser::parse(&(keyword + "é")).unwrap()[0].kind, parser::TokenKind::Name);
        }
    }"#;
    let name = r"%token NAME = /\p{XID_Start}\p{XID_Continue}*/;";
    batch.add("keywords.ll1", with_rule(name, &choices), driver);
    batch.compile().assert_all_pass();
}

#[test]
fn the_code_grows_in_step_with_the_automaton() {
    let size = |count: usize| {
        let grammar = format!("%token T = /([ab]c?|de?){{{count}}}/; s = T;");
        ll1::generate(&Source::new("g.ll1", grammar), &Options::new()).code().unwrap().len()
    };
    assert!(size(400) < 11 * size(40));
}
