//! What must hold for any text between the value parser and the tree parser of the module `parser`.

use crate::parser::tree::{self, Node, NodeKind, Tree};
use crate::parser::{self, Error, ErrorKind, TokenKind};

/// After so many errors the tree parser gives up.
const MOST_ERRORS: usize = 100;

pub fn check(text: &str) {
    assert_eq!(parser::tokens(text).map(|token| token.text).collect::<String>(), text);
    let (error, tree) = (parser::parse(text).err(), tree::parse(text));
    is_lossless(&tree, text);
    for error in error.iter().chain(tree.errors()) {
        assert!(text.get(error.span().range()).is_some(), "{error}");
        assert!(error.render("input", text).starts_with(&format!("input:{error}\n")));
    }
    assert!(tree.errors().len() <= MOST_ERRORS);
    // A known mistake comes after the syntax errors inside it.
    let starts = tree.errors().iter().filter(|it| !is_mistake(it)).map(|it| it.span().start);
    assert!(starts.is_sorted(), "{:?}", tree.errors());
    // The tree parser runs no action, and the two use the stack differently.
    let is_syntax = |error: &Error| error.kind() == ErrorKind::Unexpected;
    if error.iter().chain(tree.errors()).all(is_syntax) {
        // A repair may take a known mistake away, or lead into one.
        let has_repair = tree.errors().iter().any(|error| error.repair().is_some());
        if !has_repair || !error.iter().chain(tree.errors().first()).any(is_mistake) {
            assert_eq!(error.as_ref().map(facts), tree.errors().first().map(facts));
        }
        repaired_text_parses(&tree, text);
    }
}

fn is_mistake(error: &Error) -> bool {
    error.kind() == ErrorKind::Unexpected && error.expected().is_empty()
}

fn facts(error: &Error) -> impl PartialEq + std::fmt::Debug {
    (error.span(), error.line(), error.column(), error.expected(), error.is_incomplete())
}

fn is_lossless(tree: &Tree, text: &str) {
    let is_leaf = |node: &Node| matches!(node.kind(), NodeKind::Token(_) | NodeKind::Skipped(_));
    let leaves = tree.root().descendants().filter(is_leaf);
    assert_eq!(leaves.map(|leaf| leaf.text()).collect::<String>(), text);
    for node in tree.root().descendants().filter(|node| !is_leaf(node)) {
        let mut offset = node.span().start;
        for child in node.children() {
            assert!(child.parent() == Some(node) && child.span().start == offset, "{tree:?}");
            offset = child.span().end;
        }
        assert_eq!(offset, node.span().end, "{tree:?}");
    }
}

fn repaired_text_parses(tree: &Tree, text: &str) {
    // What is no token may become part of one when its neighbours change.
    let has_stray_text = parser::tokens(text).any(|token| token.kind == TokenKind::Error);
    if has_stray_text || matches!(tree.errors().len(), 0 | MOST_ERRORS) {
        return;
    }
    // A known mistake has no repair, and nor has a text of which no ending can be written.
    if tree.errors().iter().any(|error| error.repair().is_none()) {
        return;
    }
    let mut repaired = text.to_owned();
    for repair in tree.errors().iter().rev().filter_map(Error::repair) {
        repaired.replace_range(repair.span().range(), repair.text());
    }
    let again = tree::parse(&repaired);
    let left = again.errors().iter().find(|error| error.kind() == ErrorKind::Unexpected);
    assert!(left.is_none(), "{text:?} with {:?} gives {repaired:?}: {left:?}", tree.errors());
}
