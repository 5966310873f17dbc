//! Generated code is clean in a crate with strict lints, as a public module and as a private one.

use std::fs;
use std::path::{Path, PathBuf};

use ll1::{Options, Source};
use ll1_tests::{cases, grammars_in, lint_library};

use crate::awkward::Writer;

const STRICT: &str = "
#![deny(unreachable_pub, unused_qualifications, rust_2018_idioms, clippy::pedantic)]
#![forbid(missing_docs, unsafe_code)]";

fn assert_clean(name: &str, visibility: &str, grammars: &[(String, String)]) {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("strict-{name}"));
    lint_library(&folder, STRICT, visibility, grammars).unwrap_or_else(|said| panic!("{said}"));
}

fn read(path: PathBuf) -> (String, String) {
    (path.file_name().unwrap().to_string_lossy().into(), fs::read_to_string(path).unwrap())
}

/// Between them, the grammars of `tests/lints` use every feature.
fn features() -> Vec<(String, String)> {
    grammars_in("lints").into_iter().map(read).collect()
}

#[test]
fn every_feature_in_a_public_module() {
    assert_clean("public", "pub", &features());
}

#[test]
#[ignore = "slow; `.ci/run` runs it"]
fn every_feature_in_a_private_module() {
    assert_clean("private", "", &features());
}

#[test]
#[ignore = "slow; `.ci/run` runs it"]
fn whole_languages_and_random_grammars() {
    let is_sound = |(name, text): &(String, String)| {
        !ll1::check(&Source::new(name, text), &Options::new()).has_errors()
    };
    let random = (0..).map(|seed| (format!("seed{seed}"), Writer::grammar(seed)));
    let mut grammars: Vec<_> = random.filter(is_sound).take(cases(20)).collect();
    // The lints would also judge a grammar's own Rust code.
    let samples = grammars_in("../sample-project/grammars").into_iter().map(read);
    grammars.extend(samples.filter(|(_, text)| !text.contains("=> {")));
    assert_clean("languages", "pub", &grammars);
}
