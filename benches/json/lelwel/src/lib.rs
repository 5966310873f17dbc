//! JSON by lelwel over a logos lexer. It always builds a tree, from which the value is then read.

mod lexer;
mod parser;

use json_value::{Member, Value, number, unquote};
use lexer::Spaces;
pub use lexer::Token;
pub use parser::{Cst, Diagnostic, Node, NodeRef, Rule};

pub fn parse(input: &str) -> Result<Value<'_>, String> {
    let (tree, mut diagnostics) = build(input, Spaces::Drop);
    if let Some((span, message)) = diagnostics.pop() {
        return Err(format!("{message} at byte {}", span.start));
    }
    let top = tree.children(NodeRef::ROOT).find_map(|child| value(&tree, child));
    top.ok_or_else(|| "no value".to_owned())
}

/// The lossless tree of any text, and its errors.
pub fn parse_tree(input: &str) -> (Cst<'_>, Vec<Diagnostic>) {
    build(input, Spaces::Keep)
}

fn build(input: &str, spaces: Spaces) -> (Cst<'_>, Vec<Diagnostic>) {
    let mut diagnostics = Vec::new();
    let parser = parser::Parser::new_with_context(input, &mut diagnostics, spaces);
    (parser.parse(&mut diagnostics), diagnostics)
}

/// The value of a node, or `None` for punctuation.
fn value<'a>(tree: &Cst<'a>, node: NodeRef) -> Option<Value<'a>> {
    Some(match tree.get(node) {
        Node::Token(Token::String, span) => Value::String(unquote(tree.span_text(span))),
        Node::Token(Token::Number, span) => number(tree.span_text(span)),
        Node::Token(Token::True, _) => Value::Bool(true),
        Node::Token(Token::False, _) => Value::Bool(false),
        Node::Token(Token::Null, _) => Value::Null,
        Node::Rule(Rule::Array, _) => {
            Value::Array(tree.children(node).filter_map(|child| value(tree, child)).collect())
        }
        Node::Rule(Rule::Object, _) => {
            Value::Object(tree.children(node).filter_map(|child| member(tree, child)).collect())
        }
        _ => return None,
    })
}

fn member<'a>(tree: &Cst<'a>, node: NodeRef) -> Option<Member<'a>> {
    let mut children = tree.children(node);
    let (key, _) = tree.match_token(children.next()?, Token::String)?;
    Some((unquote(key), value(tree, children.nth(1)?)?))
}
