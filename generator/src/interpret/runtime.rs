//! The support code of a generated parser, compiled here with numbers for the kinds of tokens and
//! nodes. So the interpreter has the very errors and repairs that a generated parser has.

extern crate alloc;

#[allow(dead_code)] // The interpreter runs no Rust, so it passes no arguments.
#[path = "../../../templates/runtime/arguments.rs"]
mod arguments;
#[path = "../../../templates/runtime/bytecode.rs"]
pub mod bytecode;
#[path = "../../../templates/runtime/candidates.rs"]
mod candidates;
#[path = "../../../templates/runtime/closers.rs"]
mod closers;
#[path = "../../../templates/runtime/completion.rs"]
pub mod completion;
#[path = "../../../templates/runtime/context.rs"]
pub mod context;
#[path = "../../../templates/runtime/edit.rs"]
mod edit;
#[path = "../../../templates/runtime/ending.rs"]
mod ending;
#[path = "../../../templates/runtime/error.rs"]
pub mod error;
#[path = "../../../templates/runtime/explain.rs"]
pub mod explain;
#[path = "../../../templates/runtime/fast_forward.rs"]
mod fast_forward;
#[path = "../../../templates/runtime/followers.rs"]
mod followers;
#[path = "../../../templates/runtime/forks.rs"]
mod forks;
#[path = "../../../templates/runtime/history.rs"]
pub mod history;
#[path = "../../../templates/runtime/input.rs"]
pub mod input;
#[path = "../../../templates/runtime/layout.rs"]
mod layout;
#[path = "../../../templates/runtime/machine.rs"]
pub mod machine;
#[path = "../../../templates/runtime/ngrams.rs"]
mod ngrams;
#[path = "../../../templates/runtime/nodes.rs"]
pub mod nodes;
#[path = "../../../templates/runtime/opener.rs"]
mod opener;
#[path = "../../../templates/runtime/predicate.rs"]
mod predicate;
#[path = "../../../templates/runtime/recovery.rs"]
pub mod recovery;
#[path = "../../../templates/runtime/reindent.rs"]
mod reindent;
#[path = "../../../templates/runtime/relex.rs"]
pub mod relex;
#[path = "../../../templates/runtime/search.rs"]
mod search;
#[path = "../../../templates/runtime/separators.rs"]
mod separators;
#[path = "../../../templates/runtime/spelling.rs"]
mod spelling;
#[path = "../../../templates/runtime/subsumption.rs"]
mod subsumption;
#[path = "../../../templates/runtime/threads.rs"]
mod threads;
#[path = "../../../templates/runtime/tree.rs"]
pub mod tree;
#[path = "../../../templates/runtime/trial.rs"]
pub mod trial;

pub use super::lexer::numbered::TokenKind;
use super::lexer::{indentation, numbered as lexer};
use crate::bytecode::{Op, Position};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum NodeKind {
    /// By the index of the rule.
    Rule(usize),
    /// By the index of the alternative with the `@Name`.
    Named(usize),
    Token(TokenKind),
    Skipped(TokenKind),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }
}

pub fn check_size(input: &str) -> Result<(), error::Error> {
    error::Error::check_size(input)
}

pub fn too_complex(input: &str, span: Span) -> error::Error {
    error::Error::too_complex(input, span)
}

pub fn tree<'a>(
    input: &'a str,
    nodes: Vec<nodes::Branch>,
    (tokens, trivia): (Vec<input::Lexeme>, Vec<input::Lexeme>),
    recovery: recovery::Recovery,
) -> tree::Tree<'a> {
    let trivia = trivia.iter().map(|it| (NodeKind::Token(it.kind), it.span)).collect();
    // All of the trivia is stored, so no leaf is of this kind.
    let trivia = (trivia, NodeKind::Token(TokenKind::MAX));
    tree::Tree::new(input, nodes, tokens, trivia, recovery)
}

/// The outline of a tree, with these names for the kinds.
pub fn outline(tree: &tree::Tree, name: &dyn Fn(NodeKind) -> String) -> String {
    let mut outline = String::new();
    // Writing to a string cannot fail.
    _ = tree.root().outline(&mut outline, name);
    outline
}
