//! Whatever the lexer, the repairs of a text make a sentence of it.

use fastrand::Rng;
use ll1::interpret::Interpreter;
use ll1_tests::cases;
use ll1_tests::reference::mixture::{Features, Keywords, Lexer};

use super::case::{Case, assert_none};

fn complaint(interpreter: &Interpreter, input: &str) -> Option<String> {
    let mut repaired = input.to_owned();
    for error in interpreter.document(input, 0).errors.iter().rev() {
        let Some(repair) = &error.repair else { return Some(format!("only {}", error.message)) };
        repaired.replace_range(repair.span.clone(), &repair.text);
    }
    let error = interpreter.document(&repaired, 0).errors.pop()?;
    Some(format!("repaired to {repaired:?}: {}", error.message))
}

#[test]
fn the_repaired_text_parses() {
    let lexers = [Lexer::Plain, Lexer::Modes, Lexer::Indentation];
    let keywords = [Keywords::Reserved, Keywords::Soft, Keywords::Contextual];
    let failures = (0..cases(180)).filter_map(|seed| {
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
        let inputs = case.inputs.iter();
        let found = inputs.filter_map(|it| Some(case.failure(it, &complaint(&interpreter, it)?)));
        found.min_by_key(String::len)
    });
    assert_none(failures.collect());
}
