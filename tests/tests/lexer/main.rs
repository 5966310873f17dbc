//! Compiles generated lexers and runs them.

mod agreement;
mod contextual;
mod features;
mod indentation;
mod patterns;
mod reference;
mod scale;
mod token_set;

use ll1_tests::Program;

/// Prints the lexemes of each input on a line. U+0001 ends an input.
const PRINT_LEXEMES: &str = r#"
    fn main() {
        for input in std::io::read_to_string(std::io::stdin()).unwrap().split_terminator('\u{1}') {
            let shown = parser::tokens(input).map(|it| format!("{:?}{:?}", it.kind, it.text));
            println!("{}", shown.collect::<Vec<_>>().join(" "));
        }
    }"#;

/// Adds a rule that takes any number of the `choices`.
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
