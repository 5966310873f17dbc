//! Compiles generated lexers and runs them.

mod agreement;
mod features;
mod reference;
mod scale;
mod token_set;

use ll1_tests::Program;

/// Prints the lexemes of each input on a line. U+0001 ends an input.
const PRINT_LEXEMES: &str = r#"
    fn main() {
        for input in std::io::read_to_string(std::io::stdin()).unwrap().split_terminator('\u{1}') {
            let lexemes: Vec<_> = parser::tokens(input).collect();
            let shown = lexemes.iter().map(|token| format!("{:?}{:?}", token.kind, token.text));
            println!("{}", shown.collect::<Vec<_>>().join(" "));

            let is_clean = lexemes.iter().all(|token| token.kind != parser::TokenKind::Error);
            let tokens = lexemes.iter().filter(|token| !token.kind.is_trivia());
            let wanted = is_clean.then(|| tokens.map(|token| token.span.range()).collect::<Vec<_>>());
            let parsed = parser::parse(input).ok();
            let parsed = parsed.map(|all| all.iter().map(|token| token.span.range()).collect());
            assert_eq!(parsed, wanted, "the parser sees other tokens in {input:?}");
        }
    }"#;

/// Adds the rule that `PRINT_LEXEMES` needs: any number of the `choices`.
fn with_rule(tokens: &str, choices: &str) -> String {
    format!("{tokens}\nall -> Vec<Token<'a>> = each:( {choices} )*;\n")
}

/// For each input, the line that `PRINT_LEXEMES` prints.
fn lexemes<'i>(
    program: &Program,
    case: &str,
    inputs: impl Iterator<Item = &'i str>,
) -> Vec<String> {
    let inputs: String = inputs.flat_map(|input| [input, "\u{1}"]).collect();
    program.run(case, &inputs).unwrap().lines().map(str::to_owned).collect()
}
