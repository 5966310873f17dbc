//! tree-sitter's lossless tree of Lua.

use super::{Complaint, Contestant, Outline, Statement, timed};
use std::cell::RefCell;
use tree_sitter::{Node, Parser, Tree};

pub const NAME: &str = "tree-sitter-lua";

thread_local! {
    /// Kept between texts, so that its buffers are reused.
    static PARSER: RefCell<Parser> = {
        let mut parser = Parser::new();
        parser.set_language(&tree_sitter_lua::LANGUAGE.into()).expect("the versions fit");
        RefCell::new(parser)
    };
}

pub fn lua_tree() -> Contestant {
    Contestant::of_spans(
        NAME,
        |text| timed(|| parse(text)),
        |text| outline(text).lua_statement_spans(text),
    )
}

pub fn outline(text: &str) -> Outline {
    let tree = parse(text);
    let mut outline = Outline { errors: Vec::new(), statements: Vec::new() };
    find_errors(tree.root_node(), &mut outline.errors);
    find_statements(tree.root_node(), &mut outline.statements);
    outline
}

fn parse(text: &str) -> Tree {
    PARSER.with_borrow_mut(|parser| parser.parse(text, None)).expect("nothing cancels the parse")
}

/// An error node counts once, however many others it holds.
fn find_errors(node: Node, errors: &mut Vec<Complaint>) {
    if !node.has_error() && !node.is_error() {
        return;
    }
    let found_before = errors.len();
    if !node.is_error() {
        node.children(&mut node.walk()).for_each(|child| find_errors(child, errors));
    }
    // This also finds a missing token of a hidden kind, which is not among the children.
    if errors.len() == found_before {
        errors.push(Complaint { span: node.byte_range(), message: node.kind().to_owned() });
    }
}

/// A statement that is whole inside an error node still counts as one.
fn find_statements(node: Node, statements: &mut Vec<Statement>) {
    let holds_statements = node.is_error() || matches!(node.kind(), "chunk" | "block");
    for child in node.named_children(&mut node.walk()) {
        if holds_statements && !child.is_extra() && child.kind() != "hash_bang_line" {
            statements.push(Statement::new(child.kind(), child.byte_range()));
        }
        find_statements(child, statements);
    }
}
