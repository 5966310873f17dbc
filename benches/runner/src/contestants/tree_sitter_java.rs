//! tree-sitter's lossless tree of Java.

use super::{Contestant, Span, timed};
use std::cell::RefCell;
use tree_sitter::{Node, Parser, Tree};

thread_local! {
    /// Kept between texts, so that its buffers are reused.
    static PARSER: RefCell<Parser> = {
        let mut parser = Parser::new();
        parser.set_language(&tree_sitter_java::LANGUAGE.into()).expect("the versions fit");
        RefCell::new(parser)
    };
}

pub fn tree() -> Contestant {
    Contestant::of_spans(
        "tree-sitter-java",
        |text| timed(|| parse(text)),
        |text| {
            let (tree, mut methods) = (parse(text), Vec::new());
            find_methods(tree.root_node(), &mut methods);
            if tree.root_node().has_error() {
                Err("a syntax error".to_owned())
            } else {
                Ok(methods)
            }
        },
    )
}

fn parse(text: &str) -> Tree {
    PARSER.with_borrow_mut(|parser| parser.parse(text, None)).expect("nothing cancels the parse")
}

fn find_methods(node: Node, methods: &mut Vec<Span>) {
    if matches!(node.kind(), "method_declaration" | "annotation_type_element_declaration") {
        methods.push(node.byte_range());
    }
    node.named_children(&mut node.walk()).for_each(|child| find_methods(child, methods));
}
