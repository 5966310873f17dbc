//! Tests of what ll1 says about grammars. None of them starts a compiler.

mod conflicts;
mod diagnostics;
mod limits;
mod verdicts;

use ll1::{Options, Report, Source};

fn check(text: impl AsRef<[u8]>) -> Report {
    ll1::check(&Source::new("g.ll1", text), &Options::new())
}
