//! A `.ll1` or `.bnf` file, through the formatter twice.

#![no_main]

use ll1::Source;

fn format(name: &str, grammar: &str) -> Option<String> {
    let formatted = ll1_tools::format(&Source::new(name, grammar));
    // The formatter itself finds out if its result has other tokens or comments.
    formatted.inspect_err(|errors| assert_ne!(errors[0].code(), "internal")).ok()
}

libfuzzer_sys::fuzz_target!(|grammar: &str| {
    for name in ["fuzzed.ll1", "fuzzed.bnf"] {
        let Some(formatted) = format(name, grammar) else { continue };
        let is_space = |c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\x1a');
        assert_eq!(formatted.replace(is_space, ""), grammar.replace(is_space, ""));
        assert_eq!(format(name, &formatted), Some(formatted));
    }
});
