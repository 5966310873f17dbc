//! A `.g4` file, through `ll1 import`. The result may have errors, but none in its syntax.

#![no_main]

libfuzzer_sys::fuzz_target!(|grammar: &[u8]| {
    ll1_tools::with_deep_stack(|| {
        let source = ll1::Source::new("Fuzzed.g4", grammar);
        let imported = ll1_tools::import(&[source], &|_, _| None, None, "fuzzed.ll1");
        for diagnostic in imported.diagnostics.iter().chain(&imported.errors) {
            assert!(!diagnostic.to_string().is_empty());
        }
        assert!(imported.text.is_some() || !imported.diagnostics.is_empty());
        assert!(
            imported.errors.iter().all(|error| error.code() != "syntax"),
            "{:?}",
            imported.text
        );
    });
});
