//! A `.ll1` file, through the formatter twice.

#![no_main]

use ll1::Source;

fn format(grammar: &str) -> Option<String> {
    let formatted = ll1_tools::format(&Source::new("fuzzed.ll1", grammar));
    // The formatter itself finds out if its result has other tokens or comments.
    formatted.inspect_err(|errors| assert_ne!(errors[0].code(), "internal")).ok()
}

libfuzzer_sys::fuzz_target!(|grammar: &str| {
    if let Some(formatted) = format(grammar) {
        let is_space = |c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\x1a');
        assert_eq!(formatted.replace(is_space, ""), grammar.replace(is_space, ""));
        assert_eq!(format(&formatted), Some(formatted));
    }
});
