//! lelwel's lossless tree of JSON.

use super::{Complaint, Contestant, Outline, Span, Statement, timed};
use json_lelwel::{Cst, Node, NodeRef, Rule, Token, parse_tree};
use std::iter;

pub const NAME: &str = "lelwel";

pub fn json_tree() -> Contestant {
    Contestant::of_spans(
        NAME,
        |text| timed(|| parse_tree(text)),
        |text| {
            let (tree, mut diagnostics) = parse_tree(text);
            match diagnostics.pop() {
                Some((_, message)) => Err(message),
                None => Ok(leaves(&tree).map(|(_, span)| span).collect()),
            }
        },
    )
}

pub fn token_spans(text: &str) -> Vec<Span> {
    let (tree, _) = parse_tree(text);
    leaves(&tree).filter_map(|(token, span)| (token != Token::Space).then_some(span)).collect()
}

pub fn outline(text: &str) -> Outline {
    let (tree, diagnostics) = parse_tree(text);
    let statements = descendants(&tree).filter_map(|(parent, node)| {
        let kind = match tree.get(node) {
            Node::Rule(Rule::Member, _) => (Some(Rule::Member as u8), None),
            _ if !tree.match_rule(parent, Rule::Array) => return None,
            Node::Rule(rule @ (Rule::Array | Rule::Object), _) => (Some(rule as u8), None),
            Node::Token(token, _) if is_scalar(token) => (None, Some(token as u8)),
            _ => return None,
        };
        Some(Statement::new(kind, tree.span(node)))
    });
    let errors = diagnostics.into_iter().map(|(span, message)| Complaint { span, message });
    Outline { errors: errors.collect(), statements: statements.collect(), kinds: Vec::new() }
}

fn is_scalar(token: Token) -> bool {
    matches!(token, Token::String | Token::Number | Token::True | Token::False | Token::Null)
}

fn leaves(tree: &Cst) -> impl Iterator<Item = (Token, Span)> {
    descendants(tree).filter_map(|(_, node)| match tree.get(node) {
        Node::Token(token, _) => Some((token, tree.span(node))),
        Node::Rule(..) => None,
    })
}

/// Every node below the root in pre-order, after its parent.
fn descendants(tree: &Cst) -> impl Iterator<Item = (NodeRef, NodeRef)> {
    let mut path = vec![(NodeRef::ROOT, tree.children(NodeRef::ROOT))];
    iter::from_fn(move || {
        loop {
            let (parent, children) = path.last_mut()?;
            if let (parent, Some(node)) = (*parent, children.next()) {
                path.push((node, tree.children(node)));
                return Some((parent, node));
            }
            path.pop();
        }
    })
}
