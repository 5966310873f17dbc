//! Random tokens lex alike in the generated code, in the workbench and in the reference.

use fastrand::Rng;
use ll1::{Options, Source};
use ll1_tests::{batch, cases};
use ll1_tools::Workbench;

use crate::reference::Reference;
use crate::token_set::{Token, TokenSet};
use crate::{PRINT_LEXEMES, lexemes};

const SETS: usize = 24;
const INPUTS: usize = 60;

/// Leaves out each token that would be an error, as one that can never win is.
fn token_set(rng: &mut Rng) -> TokenSet {
    let mut set = TokenSet { tokens: Vec::new(), ignore_case: rng.u8(..4) == 0 };
    let (count, modes) = (rng.usize(1..9), rng.choice([1, 1, 2, 3]).unwrap());
    while set.tokens.len() < count {
        set.tokens.push(Token::random(rng, modes));
        let report = ll1::check(&Source::new("tokens.ll1", set.grammar()), &Options::new());
        if report.has_errors() || set.tokens[0].skip || set.tokens[0].mode != 0 {
            set.tokens.pop();
        }
    }
    set
}

fn line<'l>(lexemes: impl IntoIterator<Item = (String, &'l str)>) -> String {
    let shown = lexemes.into_iter().map(|(kind, text)| format!("{kind}{text:?}"));
    shown.collect::<Vec<_>>().join(" ")
}

#[test]
fn random_tokens_lex_as_a_plain_longest_match() {
    let sets: Vec<TokenSet> =
        (0..cases(SETS) as u64).map(|seed| token_set(&mut Rng::with_seed(seed))).collect();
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
            assert_eq!(line(workbench.lexemes(input)), wanted, "the workbench, with\n{grammar}");
            assert_eq!(generated, wanted, "the generated lexer {index}, with\n{grammar}");
        }
    }
}
