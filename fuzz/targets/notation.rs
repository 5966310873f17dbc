//! A `.ll1` file, through to its parser.

#![no_main]

mod generation;

libfuzzer_sys::fuzz_target!(|grammar: &[u8]| generation::check("fuzzed.ll1", grammar));
