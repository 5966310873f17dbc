//! tree-sitter's lossless trees of Lua, Java and Python.

use super::{Complaint, Contestant, Outline, Span, Statement, timed};
use crate::corpus::Language;
use std::cell::RefCell;
use tree_sitter::{Node, Parser, Tree};

pub const LUA: &str = "tree-sitter-lua";
pub const JAVA: &str = "tree-sitter-java";
pub const PYTHON: &str = "tree-sitter-python";

thread_local! {
    /// Kept between texts, so that their buffers are reused.
    static LUA_PARSER: RefCell<Parser> = parser(&tree_sitter_lua::LANGUAGE.into());
    static JAVA_PARSER: RefCell<Parser> = parser(&tree_sitter_java::LANGUAGE.into());
    static PYTHON_PARSER: RefCell<Parser> = parser(&tree_sitter_python::LANGUAGE.into());
}

pub fn lua_tree() -> Contestant {
    Contestant::of_spans(
        LUA,
        |text| timed(|| parse(Language::Lua, text)),
        |text| lua_outline(text).lua_statement_spans(text),
    )
}

pub fn java_tree() -> Contestant {
    Contestant::of_spans(
        JAVA,
        |text| timed(|| parse(Language::Java, text)),
        |text| {
            spans(&parse(Language::Java, text), |node| {
                let kinds = ["method_declaration", "annotation_type_element_declaration"];
                kinds.contains(&node.kind()).then_some(node)
            })
        },
    )
}

pub fn python_tree() -> Contestant {
    Contestant::of_spans(
        PYTHON,
        |text| timed(|| parse(Language::Python, text)),
        |text| {
            spans(&parse(Language::Python, text), |node| {
                node.child_by_field_name("name").filter(|_| node.kind() == "function_definition")
            })
        },
    )
}

pub fn lua_outline(text: &str) -> Outline {
    let tree = parse(Language::Lua, text);
    let mut outline = Outline { errors: Vec::new(), statements: Vec::new() };
    find_errors(tree.root_node(), &mut outline.errors);
    find_statements(tree.root_node(), &mut outline.statements);
    outline
}

fn parser(language: &tree_sitter::Language) -> RefCell<Parser> {
    let mut parser = Parser::new();
    parser.set_language(language).expect("the versions fit");
    RefCell::new(parser)
}

fn parse(language: Language, text: &str) -> Tree {
    let parser = match language {
        Language::Lua => &LUA_PARSER,
        Language::Java => &JAVA_PARSER,
        Language::Python => &PYTHON_PARSER,
        Language::Json => unreachable!("tree-sitter is no peer on JSON"),
    };
    parser.with_borrow_mut(|parser| parser.parse(text, None)).expect("nothing cancels the parse")
}

/// The extents of what `pick` finds at each node of a tree without errors, in the order of the text.
fn spans(tree: &Tree, pick: fn(Node) -> Option<Node>) -> Result<Vec<Span>, String> {
    let (mut work, mut spans) = (vec![tree.root_node()], Vec::new());
    while let Some(node) = work.pop() {
        spans.extend(pick(node).map(|it| it.byte_range()));
        work.extend(node.named_children(&mut node.walk()));
    }
    spans.sort_by_key(|span| span.start);
    if tree.root_node().has_error() { Err("a syntax error".to_owned()) } else { Ok(spans) }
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
