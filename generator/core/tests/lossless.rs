//! The parser of `.ll1` files. Its tree holds every byte of any file, and its nodes nest.

use std::fs;
use std::path::{Path, PathBuf};

use fastrand::Rng;
use ll1_core::base::diagnostic::Diagnostics;
use ll1_core::base::source::{Source, Span};
use ll1_core::syntax::cst::{Child, Node, NodeKind, TokenKind};
use ll1_core::syntax::{parse, with_deep_stack};

const PIECES: &str = "( ) { } [ ] < > \" ' / \\ | |= ; , ? * ++? = => -> : @ ε 𝄞 \u{a0} \u{feff} \r \r\n \n \
    r#\" /* */ // /// %mode %token %rust %import %error %left &( x";

fn grammars(folder: &Path, found: &mut Vec<PathBuf>) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            grammars(&path, found);
        } else if path.extension().is_some_and(|extension| extension == "ll1") {
            found.push(path);
        }
    }
}

fn damaged(text: &str, rng: &mut Rng) -> String {
    let mut characters: Vec<char> = text.chars().collect();
    let pieces: Vec<&str> = PIECES.split(' ').collect();
    for _ in 0..rng.usize(1..6) {
        let start = rng.usize(..=characters.len());
        let end = characters.len().min(start + rng.usize(..8) * rng.usize(..2));
        characters.splice(start..end, rng.choice(&pieces).unwrap().chars());
    }
    characters.into_iter().collect()
}

#[track_caller]
fn assert_lossless(text: &str) -> Node {
    let source = Source::new("g.ll1", text);
    let (file, mut diagnostics) = (source.root(), Diagnostics::default());
    let tree = parse(&source, &mut diagnostics);
    let mut rebuilt = String::from(if text.starts_with('\u{feff}') { "\u{feff}" } else { "" });
    for token in tree.leaves() {
        let trivia = token.leading.iter().map(|trivia| (&trivia.text, trivia.span));
        for (own, Span { start, end }) in trivia.chain([(&token.text, token.span)]) {
            let original = &text[file.original_offset(start)..file.original_offset(end)];
            assert_eq!(*own, original.replace("\r\n", "\n").replace('\r', "\n"), "in {text:?}");
            rebuilt += original;
        }
    }
    assert_eq!(rebuilt, text);
    let has_unread = tree.leaves().any(|token| matches!(token.kind, TokenKind::Unread));
    assert!(!has_unread || diagnostics.has_errors(), "text is passed over silently in {text:?}");
    assert_nested(&tree);
    tree
}

fn assert_nested(node: &Node) {
    let spans = node.children.iter().map(Child::span).filter(|span| span.start < span.end);
    let spans: Vec<Span> = spans.collect();
    assert!(spans.iter().all(|&span| node.span.contains(span)), "{:?}", node.kind);
    assert!(spans.windows(2).all(|pair| pair[0].end <= pair[1].start), "{:?}", node.kind);
    node.nodes().for_each(assert_nested);
}

#[test]
fn whole_and_damaged_grammars_are_reproduced() {
    let mut paths = Vec::new();
    for folder in ["../../tests/cases", "../../tests/diagnostics"] {
        grammars(&Path::new(env!("CARGO_MANIFEST_DIR")).join(folder), &mut paths);
    }
    paths.sort();
    assert!(paths.len() > 100);
    with_deep_stack(|| {
        let mut rng = Rng::with_seed(1);
        for text in paths.iter().filter_map(|path| fs::read_to_string(path).ok()) {
            assert_lossless(&text);
            (0..10).for_each(|_| _ = assert_lossless(&damaged(&text, &mut rng)));
        }
    });
}

#[test]
fn noise_is_reproduced() {
    let (mut rng, pieces) = (Rng::with_seed(2), Vec::from_iter(PIECES.split(' ').chain([" "])));
    for _ in 0..5_000 {
        let text: String = (0..rng.usize(..30)).map(|_| *rng.choice(&pieces).unwrap()).collect();
        assert_lossless(&text);
    }
    // The parser gives up after a hundred errors.
    assert_lossless(&"a = );\n".repeat(300));
}

#[test]
fn a_broken_item_keeps_what_was_read_and_spares_the_next() {
    let tree = assert_lossless("a = b* ) c; // one\n/// two\nd = e;\n");
    let items: Vec<&Node> = tree.nodes().collect();
    let kinds: Vec<_> = items.iter().map(|item| (item.kind, item.is_broken)).collect();
    assert_eq!(kinds, [(NodeKind::Rule, true), (NodeKind::Rule, false)]);
    let sequence = items[0].node(NodeKind::Alternative).and_then(|it| it.node(NodeKind::Sequence));
    assert!(sequence.is_some_and(|sequence| sequence.node(NodeKind::Suffixed).is_some()));
}

#[test]
fn a_name_with_a_character_that_the_compiler_does_not_know_is_an_error() {
    let is_valid = |character: char| {
        let mut diagnostics = Diagnostics::default();
        parse(&Source::new("g.ll1", format!("a{character} = 'a';")), &mut diagnostics);
        !diagnostics.has_errors()
    };
    assert!(['é', '\u{301}', '\u{200d}', '字'].into_iter().all(is_valid));
    // U+A7DD is a letter since Unicode 18.
    assert!(char::UNICODE_VERSION.0 >= 18 || !is_valid('\u{a7dd}'));
}
