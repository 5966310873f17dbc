//! Tests of what ll1 says about grammars. None of them starts a compiler.

mod ambiguity;
mod build_helper;
mod conflicts;
mod damage;
mod encodings;
mod imports;
mod limits;
mod output;
mod verdicts;

use ll1::{Options, Report, Source};
use ll1_tests::reference::{Grammar, Plain, conflicting_choices};

fn check(text: impl AsRef<[u8]>) -> Report {
    ll1::check(&Source::new("g.ll1", text), &Options::new())
}

fn edited(text: &str, suggestion: &ll1::Suggestion) -> String {
    let mut text = text.to_owned();
    for edit in suggestion.edits.iter().rev() {
        text.replace_range(edit.location.range.clone(), &edit.replacement);
    }
    text
}

/// Explaining many conflicts takes far longer than counting them. Several can have one cause, so
/// some grammars that have more are kept too.
fn likely_to_have_one_error(all: impl Iterator<Item = Grammar>) -> impl Iterator<Item = Grammar> {
    all.enumerate().filter_map(|(index, grammar)| {
        let count = conflicting_choices(&Plain::with_loops(&grammar));
        (count == 1 || count > 1 && index % 8 == 0).then_some(grammar)
    })
}

fn parser(name: &str, contents: impl AsRef<[u8]>) -> String {
    let report = ll1::generate(&Source::new(name, contents), &Options::new());
    report.code().unwrap_or_else(|| panic!("{}", ll1_tests::messages(&report))).to_owned()
}
