//! tree-sitter's lossless trees of Lua, Java and Python.

use super::{Complaint, Contestant, Outline, Recoverer, Span, Statement, timed};
use crate::corpus::Language;
use std::cell::RefCell;
use tree_sitter::{Node, Parser, Tree};

const LUA: &str = "tree-sitter-lua";
const JAVA: &str = "tree-sitter-java";
const PYTHON: &str = "tree-sitter-python";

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
        |text| outline(Language::Lua, text).lua_statement_spans(text),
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

pub fn recoverer(language: Language) -> Option<Recoverer> {
    use Language::{Java, Json, Lua, Python};
    let recoverer = |name, outline, time| Some(Recoverer { name, outline, time: Some(time) });
    match language {
        Lua => recoverer(LUA, |it| outline(Lua, it), |it| timed(|| parse(Lua, it))),
        Java => recoverer(JAVA, |it| outline(Java, it), |it| timed(|| parse(Java, it))),
        Python => recoverer(PYTHON, |it| outline(Python, it), |it| timed(|| parse(Python, it))),
        Json => None,
    }
}

pub fn token_spans(language: Language, text: &str) -> Vec<Span> {
    tokens(&parse(language, text)).iter().map(Node::byte_range).collect()
}

fn outline(language: Language, text: &str) -> Outline {
    let tree = parse(language, text);
    let kinds = tokens(&tree).iter().map(Node::kind_id).collect();
    let mut outline = Outline { kinds, ..Outline::default() };
    find_errors(tree.root_node(), &mut outline.errors);
    find_statements(tree.root_node(), &mut outline.statements);
    outline
}

/// With those that it finds missing, and without those that it skips. A string is one token.
fn tokens(tree: &Tree) -> Vec<Node<'_>> {
    let (mut work, mut tokens) = (vec![tree.root_node()], Vec::new());
    while let Some(node) = work.pop() {
        if node.is_extra() || node.is_error() {
            continue;
        }
        if node.child_count() > 0 && !matches!(node.kind(), "string" | "string_literal") {
            work.extend(node.children(&mut node.walk()));
        } else if node.is_missing() || !node.byte_range().is_empty() {
            tokens.push(node);
        }
    }
    tokens.reverse();
    tokens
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
    const HOLDERS: [&str; 8] = [
        "chunk",
        "module",
        "program",
        "block",
        "class_body",
        "interface_body",
        "constructor_body",
        "switch_block_statement_group",
    ];
    let holds_statements = node.is_error() || HOLDERS.contains(&node.kind());
    for child in node.named_children(&mut node.walk()) {
        if holds_statements && !child.is_extra() && child.kind() != "hash_bang_line" {
            statements.push(Statement::new(child.kind(), child.byte_range()));
        }
        find_statements(child, statements);
    }
}
