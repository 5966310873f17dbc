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

/// A large parser passes over a word before it looks at which letter starts it.
#[test]
fn words_lex_as_the_interpreter_has_them() {
    let tokens = r#"%token K = "if", L = "bribrifif", P = /['1-]/;
        %token A = /[\p{L}_][\p{L}_0-9]*/; %skip S = / +/;"#;
    let variants = [
        ("", true),
        (r#"%token B = /(r|rb|if)'[a-z]*'/ | /[a-z]+-1/;"#, true),
        (r#"%ignore_case; %token B = /b'[a-z]*'/;"#, true),
        (r#"%token B = /r1+/ | /b→/;"#, false),
    ];
    let grammars = variants.map(|(more, _)| {
        let other = if more.is_empty() { "" } else { "| B" };
        format!("{more} {tokens} all = ( K | L | P {other} ) A;")
    });
    let mut batch = batch!("words");
    for (index, (grammar, (_, is_quick))) in grammars.iter().zip(variants).enumerate() {
        let report = ll1::generate(&Source::new("words.ll1", grammar), &ll1::Options::new());
        assert_eq!(report.code().unwrap().contains("Most tokens are words"), is_quick, "{grammar}");
        batch.add(&format!("{index}.ll1"), grammar, PRINT_LEXEMES);
    }
    let (program, mut rng) = (batch.compile(), Rng::with_seed(1));
    let pieces = ["r", "b", "B", "if", "bribrif", "'", "'", "-", "1", "_", "é", "→", " "];
    for (index, grammar) in grammars.iter().enumerate() {
        let workbench = Workbench::new(&Source::new("words.ll1", grammar)).unwrap();
        let input = |_| (0..8).map(|_| rng.choice(pieces).unwrap()).collect();
        let inputs: Vec<String> = (0..cases(1_000)).map(input).collect();
        let generated = lexemes(&program, &format!("{index}.ll1"), inputs.iter().map(|it| &**it));
        let wanted = inputs.iter().map(|input| line(workbench.lexemes(input)));
        assert_eq!(generated, Vec::from_iter(wanted), "with\n{grammar}");
    }
}
