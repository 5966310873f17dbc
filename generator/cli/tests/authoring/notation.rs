//! The manual's grammar of the notation accepts what the parser of `.ll1` files reads.

use std::fs;

use ll1_core::base::diagnostic::Diagnostics;
use ll1_core::base::source::Source;
use ll1_core::syntax::cst::{Token, TokenKind};
use ll1_core::syntax::parse;
use ll1_tests::grammars_in;
use ll1_tools::Workbench;

const MANUAL: &str = include_str!("../../../../docs/notation.md");
const FOLDERS: [&str; 5] =
    ["cases/compatibility", "cases/notation", "cases/reuse", "parts", "../sample-project/grammars"];

/// The token as `ll1 parse` reads it under `%external`.
fn word(token: &Token) -> &str {
    match token.kind {
        TokenKind::Name => "NAME",
        TokenKind::Literal(_) => "LITERAL",
        TokenKind::Regex(_) => "PATTERN",
        TokenKind::Number => "NUMBER",
        TokenKind::Path => "RUST_PATH",
        TokenKind::Arguments(_) => "RUST_ARGUMENTS",
        TokenKind::Rust(_) if !token.text.starts_with('{') => "RUST_TYPE",
        TokenKind::Rust(_) | TokenKind::Action(_) | TokenKind::Items(_) => "RUST_BLOCK",
        _ => &token.text,
    }
}

#[test]
fn the_manual_describes_the_fixtures_and_the_samples() {
    let (_, rest) = MANUAL.split_once("```ll1 notation.ll1").unwrap();
    let notation =
        Workbench::new(Source::new("notation.ll1", rest.split("```").next().unwrap())).unwrap();
    let mut paths = FOLDERS.map(grammars_in).concat();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "ll1"));
    for path in paths {
        let mut diagnostics = Diagnostics::default();
        let tree = parse(&Source::new("g.ll1", fs::read(&path).unwrap()), &mut diagnostics);
        let words = tree.leaves().map(word).collect::<Vec<_>>().join(" ");
        let parsed = notation.parse("words", &words, 0, false).unwrap();
        assert_eq!(parsed.errors.is_empty(), !diagnostics.has_errors(), "{path:?}");
    }
}
