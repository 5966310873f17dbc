//! The fixtures in `tests/diagnostics/`, each with a snapshot of all that is said about it.
//!
//! A grammar below `err/` must fail and one below `ok/` must pass, whatever its snapshot holds. The
//! folder that it lies in names the code that must come first.

use std::fs;
use std::path::Path;

use ll1::{Options, Report, Source};
use ll1_tests::{grammars_in, messages};

use crate::check;

fn fixtures(side: &str, verdict: impl Fn(&Report) -> bool) {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("diagnostics").join(side);
    for folder in fs::read_dir(&root).unwrap() {
        let code = folder.unwrap().file_name().into_string().unwrap();
        for path in grammars_in(&format!("diagnostics/{side}/{code}")) {
            let name = path.file_name().unwrap().to_str().unwrap();
            let source = Source::new(name, fs::read(&path).unwrap());
            let report = ll1::check(&source, &Options::new().strict(code == "strict"));
            let said = messages(&report) + report.summary().unwrap_or_default();
            assert!(verdict(&report), "{path:?} lies on the wrong side:\n{said}");
            let first = report.diagnostics().first().map_or("clean", |first| first.code());
            assert!(code == first || code == "mixed", "{path:?} is not about {code}:\n{said}");
            let stem = path.file_stem().unwrap().to_str().unwrap();
            insta::with_settings!(
                { snapshot_path => root.join(&code), prepend_module_to_snapshot => false, omit_expression => true },
                { insta::assert_snapshot!(stem, said) }
            );
        }
    }
}

#[test]
fn faulty_grammars_fail_with_their_messages() {
    fixtures("err", |report| report.has_errors() && report.summary().is_none());
}

#[test]
fn sound_grammars_pass_with_their_warnings() {
    fixtures("ok", |report| !report.has_errors() && report.summary().is_some());
}

#[test]
fn a_diagnostic_gives_its_place_in_characters() {
    let report = check("größe = \"ä\";\n\tgröße' = \"𝄞\" fehlt;");
    let [undefined] = report.diagnostics() else { panic!("{}", messages(&report)) };
    assert_eq!((undefined.file(), undefined.line(), undefined.column()), ("g.ll1", 2, 15));
    assert_eq!(undefined.message(), "`fehlt` is not defined");
}
