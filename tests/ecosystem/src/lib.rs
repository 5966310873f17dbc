//! A procedural macro that calls ll1, as a user might write one. The tests of this package get
//! their parsers from it.

use std::{env, fs};

use proc_macro2::TokenStream;

/// `parser!("sums.ll1");` expands to the parser for that file in `grammars/`.
#[proc_macro]
pub fn parser(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    // Like most macros, this one uses proc-macro2 both before and after it calls ll1.
    let input = TokenStream::from(input);
    let name = input.to_string().replace('"', "");
    let path = format!("{}/grammars/{name}", env::var("CARGO_MANIFEST_DIR").unwrap());
    let source = ll1::Source::new(&name, fs::read(&path).unwrap());
    let report = ll1::generate(&source, &ll1::Options::new());
    let code = report.code().unwrap_or_else(|| panic!("{}", report.diagnostics()[0]));

    // Joining new tokens to the input fails unless proc-macro2 talks to the compiler again.
    let mut output: TokenStream = "const _: &str =".parse().unwrap();
    output.extend(input);
    let rest = format!("; const _: &str = include_str!({path:?});\n{code}");
    output.extend(rest.parse::<TokenStream>().unwrap());
    output.into()
}
