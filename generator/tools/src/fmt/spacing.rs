//! How tokens stand side by side on one line.

use ll1_core::syntax::cst::{Child, Node, NodeKind, Token, TokenKind};
use unicode_width::UnicodeWidthStr;

#[derive(Clone, Copy)]
pub(super) struct Piece<'t> {
    pub token: &'t Token,
    /// Whether no space comes before it.
    pub is_tight: bool,
}

/// The tokens of the children of `node` in a range.
pub(super) fn pieces(node: &Node, range: std::ops::Range<usize>) -> Vec<Piece<'_>> {
    let mut all = Vec::new();
    for index in range {
        let start = all.len();
        match &node.children[index] {
            Child::Token(token) => all.push(Piece { token, is_tight: false }),
            Child::Node(child) => all.extend(all_pieces(child)),
        }
        if let Some(first) = all.get_mut(start) {
            first.is_tight = is_tight(node, index);
        }
    }
    all
}

pub(super) fn all_pieces(node: &Node) -> Vec<Piece<'_>> {
    pieces(node, 0..node.children.len())
}

/// Whether the child at `index` touches the one before it.
pub(super) fn is_tight(node: &Node, index: usize) -> bool {
    let Some(before) = index.checked_sub(1).map(|before| &node.children[before]) else {
        return false;
    };
    let child = &node.children[index];
    match node.kind {
        _ if is(child, ";") => !is_empty(before),
        _ if is(child, ",") || is(before, "@") => true,
        NodeKind::Labelled | NodeKind::Guard | NodeKind::Reference => true,
        NodeKind::TemplateParameters | NodeKind::TemplateArguments | NodeKind::Parameters => {
            !is(before, ",")
        }
        NodeKind::Parameter => is(child, ":"),
        NodeKind::ModeChange => index > 1,
        NodeKind::Rule => matches!(child, Child::Node(it) if it.kind != NodeKind::Alternative),
        NodeKind::Suffixed => is_suffix_tight(node),
        _ => false,
    }
}

fn is_suffix_tight(suffixed: &Node) -> bool {
    let [Child::Node(operand), Child::Token(suffix)] = &suffixed.children[..] else { return false };
    match &operand.children[..] {
        _ if operand.kind != NodeKind::Suffixed => true,
        // Two stars that touch are another operator.
        [_, Child::Token(inner)] => inner.text != suffix.text || suffix.is("?"),
        // Whether `x ** s?` has a space decides whether it gets a warning.
        _ => suffix.leading.is_empty(),
    }
}

/// Whether the child is this punctuation.
pub(super) fn is(child: &Child, text: &str) -> bool {
    matches!(child, Child::Token(token) if token.is(text))
}

pub(super) fn is_empty(child: &Child) -> bool {
    child.span().range().is_empty()
}

/// The columns that the pieces take, if they can stand on one line.
///
/// They cannot with a comment between them. Only the last, before any `;`, may be Rust code of several
/// lines, of which the first counts.
pub(super) fn width(pieces: &[Piece]) -> Option<usize> {
    let mut width = 0;
    for (index, Piece { token, is_tight }) in pieces.iter().enumerate() {
        if index > 0 && token.comments().next().is_some() {
            return None;
        }
        width += usize::from(index > 0 && !is_tight);
        let Some((first_line, _)) = token.text.split_once('\n') else {
            width += token.text.width();
            continue;
        };
        let is_rust = !matches!(token.kind, TokenKind::Literal(_) | TokenKind::Regex(_));
        let is_last = pieces[index + 1..]
            .iter()
            .all(|it| it.token.is(";") && it.token.comments().next().is_none());
        return (is_rust && is_last).then(|| width + first_line.width());
    }
    Some(width)
}
