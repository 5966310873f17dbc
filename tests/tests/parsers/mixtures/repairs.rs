//! Whatever the lexer, the repairs of a text make a sentence of it.

use fastrand::Rng;
use ll1::interpret::Interpreter;
use ll1_tests::cases;
use ll1_tests::reference::mixture::{Features, Keywords, Lexer};

use super::case::{Case, assert_none};

/// `None` if an error has no repair.
fn repaired(interpreter: &Interpreter, input: &str) -> Option<String> {
    let mut text = input.to_owned();
    for error in interpreter.document(input, 0).errors.into_iter().rev() {
        let repair = error.repair?;
        text.replace_range(repair.span, &repair.text);
    }
    Some(text)
}

#[test]
fn the_repaired_text_parses() {
    let lexers = [Lexer::Plain, Lexer::Modes, Lexer::Indentation];
    let keywords = [Keywords::Reserved, Keywords::Soft, Keywords::Contextual];
    let (mut all, mut unrepaired) = (0, 0);
    let failures = (0..cases(108)).filter_map(|seed| {
        let rng = &mut Rng::with_seed(seed as u64);
        let features = Features {
            lexer: lexers[seed % 3],
            keywords: keywords[seed / 3 % 3],
            positions: seed / 9 % 2 == 0,
            // Where guards decide, a repair is only a guess.
            predicates: false,
            conditions: false,
            mistakes: false,
            ..Features::random(rng)
        };
        let (case, checked) = Case::random(features, 8, rng);
        let interpreter = Interpreter::new(&checked);
        let found = case.inputs.iter().filter_map(|input| {
            let text = repaired(&interpreter, input);
            (all, unrepaired) = (all + 1, unrepaired + usize::from(text.is_none()));
            let error = interpreter.document(text.as_ref()?, 0).errors.pop()?;
            Some(case.failure(input, &format!("repaired to {:?}: {}", text?, error.message)))
        });
        found.min_by_key(String::len)
    });
    assert_none(failures.collect());
    // Some of these grammars have prefixes that only tokens can finish which no text gives.
    assert!(unrepaired * 100 < all, "{unrepaired} of {all} texts have no repair");
}
