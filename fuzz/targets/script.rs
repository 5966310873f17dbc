//! The two parsers that are generated from `grammars/script.ll1`.

#![no_main]

mod parsers;

mod parser {
    include!(concat!(env!("OUT_DIR"), "/script.rs"));
}

libfuzzer_sys::fuzz_target!(|text: &str| parsers::check(text));
