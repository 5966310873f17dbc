//! What must hold for any grammar, however broken.

use ll1::{Options, Source};

pub fn check(name: &str, grammar: &[u8]) {
    let report = ll1::generate(&Source::new(name, grammar), &Options::new());
    for diagnostic in report.diagnostics() {
        assert_ne!(diagnostic.code(), "internal", "{diagnostic}");
        assert!(diagnostic.line() > 0 && diagnostic.column() > 0, "{diagnostic}");
        assert!(diagnostic.to_string().contains(diagnostic.code()), "{diagnostic}");
    }
    assert_eq!(report.code().is_none(), report.has_errors() || report.is_library());
}
