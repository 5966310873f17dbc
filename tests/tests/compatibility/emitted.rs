//! The emitted source of small grammars, for people to read when it changes.

use std::fs;

use ll1::{Options, Source};
use ll1_tests::grammars_in;

/// The support code is much alike in all parsers, so only this grammar's snapshot has it.
const SHOWN_WHOLE: &str = "minimal";

#[test]
fn emitted_source_is_as_reviewed() {
    for path in grammars_in("emitted") {
        let source = Source::new(&path.to_string_lossy(), fs::read(&path).unwrap());
        let report = ll1::generate(&source, &Options::new());
        assert_eq!(ll1_tests::messages(&report), "");
        let (name, code) = (path.file_stem().unwrap().to_str().unwrap(), report.code().unwrap());
        let end =
            if name == SHOWN_WHOLE { code.len() } else { code.find("\nmod support").unwrap() };
        insta::with_settings!(
            { snapshot_path => "../../emitted", prepend_module_to_snapshot => false, omit_expression => true },
            { insta::assert_snapshot!(name, code[..end]) }
        );
    }
}
