//! What the tests share. Above all, a way to compile many generated parsers at once and run them.
//!
//! A case is a grammar and a driver: Rust items with a `fn main()`, beside which the generated
//! module stands as `parser`. The driver asserts, or prints for the test to compare. To add a case,
//! put `NAME.ll1` and `NAME.rs` into a folder below `tests/cases/`; the test target `fixtures` finds
//! it there. A test that makes its own grammars builds a batch:
//!
//! ```no_run
//! # use ll1_tests::Batch;
//! # macro_rules! batch { ($name:expr) => { Batch::new($name) } }
//! let mut batch = batch!("lists");
//! batch.add("nested", r#"list = "[" list* "]";"#, r#"
//!     fn main() {
//!         let input = std::io::read_to_string(std::io::stdin()).unwrap();
//!         print!("{}", parser::parse(&input).is_ok());
//!     }"#);
//! assert_eq!(batch.compile().run("nested", "[[]]").unwrap(), "true");
//! ```

mod batch;
mod compiler;
mod library;
mod program;
pub mod reference;
mod scratch;

use std::fs;
use std::path::{Path, PathBuf};

pub use batch::Batch;
pub use library::lint_library;
pub use program::{Failure, Program};
pub use scratch::{Ran, Scratch};

/// An empty [`Batch`] that builds below `CARGO_TARGET_TMPDIR`. Each test needs a name of its own.
#[macro_export]
macro_rules! batch {
    ($name:expr) => {
        $crate::Batch::new(::std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join($name))
    };
}

/// The `.ll1` and `.bnf` files of a folder below `tests/`, in sorted order; at least one.
pub fn grammars_in(folder: &str) -> Vec<PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder);
    let entries = fs::read_dir(&folder).unwrap_or_else(|cause| panic!("{folder:?}: {cause}"));
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|found| found == "ll1" || found == "bnf"));
    paths.sort();
    assert!(!paths.is_empty(), "there is no grammar in {folder:?}");
    paths
}

/// A grammar that can import the files in `tests/parts/`, as `"parts/NAME.ll1"`.
pub fn source(name: &str, contents: impl AsRef<[u8]>) -> ll1::Source {
    ll1::Source::new(name, contents).with_imports(|path| {
        // The system's own words for a missing file would make snapshots differ.
        let contents = fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join(path));
        Ok(ll1::Source::new(path, contents.map_err(|cause| cause.kind())?))
    })
}

/// Every diagnostic of a report, as a user sees them.
pub fn messages(report: &ll1::Report) -> String {
    report.diagnostics().iter().map(|diagnostic| format!("{diagnostic}\n\n")).collect()
}

/// How many cases a property test tries: `usual`, times `LL1_EFFORT` if that is set.
pub fn cases(usual: usize) -> usize {
    usual * std::env::var("LL1_EFFORT").map_or(1, |factor| factor.parse().unwrap())
}
