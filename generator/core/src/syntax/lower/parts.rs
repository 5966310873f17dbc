//! The names, literals, Rust code and documentation among a node's own tokens.

use crate::base::source::Span;
use crate::syntax::ast::{Docs, Name};
use crate::syntax::cst::{Node, Token, TokenKind, TriviaKind};
use crate::syntax::name::normalised;
use crate::syntax::rust_code::RustCode;

pub(super) fn as_name(token: &Token) -> Option<Name> {
    matches!(token.kind, TokenKind::Name)
        .then(|| Name { text: normalised(&token.text), span: token.span })
}

pub(super) fn names(node: &Node) -> impl Iterator<Item = Name> {
    node.tokens().filter_map(as_name)
}

pub(super) fn name(node: &Node) -> Option<Name> {
    names(node).next()
}

pub(super) fn as_literal(token: &Token) -> Option<(String, Span)> {
    match &token.kind {
        TokenKind::Literal(text) => Some((text.clone(), token.span)),
        _ => None,
    }
}

pub(super) fn literal(node: &Node) -> Option<(String, Span)> {
    node.tokens().find_map(as_literal)
}

pub(super) fn description(node: &Node) -> Option<String> {
    literal(node).map(|(text, _)| text)
}

pub(super) fn code(node: &Node) -> Option<RustCode> {
    node.tokens().find_map(|token| match &token.kind {
        TokenKind::Rust(code) => Some(RustCode::clone(code)),
        _ => None,
    })
}

/// The lines of the `///` comments before a token.
pub(super) fn docs_before(token: &Token) -> Docs {
    let comments = token.leading.iter().filter(|trivia| trivia.kind == TriviaKind::DocComment);
    let lines = comments.map(|comment| &comment.text["///".len()..]);
    lines.map(|line| line.strip_prefix(' ').unwrap_or(line).trim_end().to_owned()).collect()
}

pub(super) fn docs(node: &Node) -> Docs {
    node.leaves().next().map(docs_before).unwrap_or_default()
}
