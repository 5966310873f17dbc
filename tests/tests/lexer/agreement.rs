//! Random tokens lex alike in the generated code, in the interpreter and in the reference.

use fastrand::Rng;
use ll1::Source;
use ll1_tests::{batch, cases};
use ll1_tools::Workbench;

use crate::reference::Reference;
use crate::token_set::TokenSet;
use crate::{PRINT_LEXEMES, lexemes};

const SETS: usize = 24;
const INPUTS: usize = 60;

pub fn line<'l>(lexemes: impl IntoIterator<Item = (String, &'l str)>) -> String {
    let shown = lexemes.into_iter().map(|(kind, text)| format!("{kind}{text:?}"));
    shown.collect::<Vec<_>>().join(" ")
}

#[test]
fn random_tokens_lex_as_a_plain_longest_match() {
    let sets: Vec<TokenSet> = (0..cases(SETS) as u64)
        .map(|seed| TokenSet::random(&mut Rng::with_seed(seed), false))
        .collect();
    let mut batch = batch!("random-tokens");
    for (index, set) in sets.iter().enumerate() {
        batch.add(&format!("{index}.ll1"), set.grammar(), PRINT_LEXEMES);
    }
    let program = batch.compile();
    let mut rng = Rng::with_seed(SETS as u64);
    for (index, set) in sets.iter().enumerate() {
        let (grammar, reference) = (set.grammar(), Reference::new(set));
        let workbench = Workbench::new(&Source::new("tokens.ll1", &grammar)).unwrap();
        let inputs: Vec<String> = (0..INPUTS).map(|_| set.input(&mut rng)).collect();
        let generated = lexemes(&program, &format!("{index}.ll1"), inputs.iter().map(|it| &**it));
        assert_eq!(generated.len(), INPUTS);
        for (input, generated) in inputs.iter().zip(generated) {
            let wanted = line(reference.lex(input));
            assert_eq!(line(workbench.lexemes(input)), wanted, "the interpreter, with\n{grammar}");
            assert_eq!(generated, wanted, "the generated lexer {index}, with\n{grammar}");
        }
    }
}
