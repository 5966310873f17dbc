//! The two parsers that are generated from the Java sample.

#![no_main]

mod parsers;

mod parser {
    include!(concat!(env!("OUT_DIR"), "/java.rs"));
}

libfuzzer_sys::fuzz_target!(|text: &str| parsers::check(text));
