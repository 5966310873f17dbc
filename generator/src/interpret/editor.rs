//! What an editor needs of a text that may be broken: a tree, errors, and what can come next.
//!
//! A guard in Rust never stops the parse here. It has whichever outcome lets the text go on.

use std::ops::Range;

use super::derivation::Guards;
use super::lexer::LexemeKind;
use super::lexer::numbered::number;
use super::runtime::error::Error;
use super::runtime::input::Lexeme;
use super::runtime::trial::typed;
use super::runtime::{NodeKind, TokenKind, completion};
use super::{Interpreter, NoTree};
use ll1_core::base::index::Id;
use ll1_core::grammar::TokenId;

#[derive(Default)]
pub struct Document {
    /// Parents before their children. The leaves add up to the text.
    pub nodes: Vec<Node>,
    pub errors: Vec<SyntaxError>,
}

pub struct Node {
    pub content: Content,
    pub span: Range<usize>,
    pub parent: Option<usize>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Content {
    Rule,
    Token(TokenId),
    /// Text that no token matches, or a byte-order mark.
    Other,
}

pub struct SyntaxError {
    pub span: Range<usize>,
    pub message: String,
    /// The bracket or keyword that is still open.
    pub opener: Option<Range<usize>>,
    pub repair: Option<Repair>,
}

pub struct Repair {
    pub span: Range<usize>,
    pub text: String,
    pub message: String,
}

impl Interpreter<'_> {
    pub fn document(&self, text: &str, entry: usize) -> Document {
        let tree = match self.tree(text, entry, true, Guards::TryBoth) {
            Ok(tree) => tree,
            Err(NoTree::Error(error)) => {
                return Document { nodes: Vec::new(), errors: vec![SyntaxError::new(&error)] };
            }
            Err(NoTree::NeedsRust(_)) => return Document::default(),
        };
        let (mut nodes, mut ancestors) = (Vec::new(), Vec::new());
        for (depth, node) in tree.root().walk() {
            let content = match node.kind() {
                NodeKind::Rule(_) | NodeKind::Named(_) => Content::Rule,
                NodeKind::Token(kind) | NodeKind::Skipped(kind) => {
                    self.token_id(kind).map_or(Content::Other, Content::Token)
                }
            };
            ancestors.truncate(depth);
            let parent = ancestors.last().copied();
            ancestors.push(nodes.len());
            nodes.push(Node { content, span: node.span().range(), parent });
        }
        Document { nodes, errors: tree.errors().iter().map(SyntaxError::new).collect() }
    }

    /// The token or the trivia that holds the byte at `offset`.
    pub fn token_at(
        &self,
        text: &str,
        offset: usize,
        entry: usize,
    ) -> Option<(TokenId, Range<usize>)> {
        let lexemes = self.with_bytecode(|bytecode| self.lexemes(bytecode, text, entry));
        let lexeme = lexemes.iter().find(|lexeme| lexeme.span.range().contains(&offset))?;
        Some((self.token_id(lexeme.kind)?, lexeme.span.range()))
    }

    /// The tokens that can follow `text`, once its errors are repaired.
    pub fn expected_after(&self, text: &str, entry: usize) -> Vec<TokenId> {
        let grammar = &self.checked.grammar;
        let layout = grammar.indentation.iter().flat_map(|it| [it.indent, it.dedent]);
        let invisible: Vec<_> = layout.map(|id| number(grammar, LexemeKind::Token(id))).collect();
        let place = Lexeme::new(number(grammar, LexemeKind::Unmatched), text.len(), text.len());
        let kinds = self.with_bytecode(|bytecode| {
            let (_, mut tokens) = self.trivia_and_tokens(bytecode, text, entry);
            let mut recovery = self.recovery(bytecode, &tokens, entry, Guards::TryBoth);
            recovery.is_open_ended = true;
            self.repair(&mut recovery, text, &mut tokens);
            let before = typed(&tokens, text).to_vec();
            let mut machine = self.machine(bytecode, &tokens, entry);
            completion::expected(&mut machine, before, place, &invisible)
        });
        kinds.into_iter().filter_map(|kind| self.token_id(kind)).collect()
    }

    fn token_id(&self, kind: TokenKind) -> Option<TokenId> {
        (usize::from(kind) < self.checked.grammar.tokens.len()).then(|| TokenId::new(kind.into()))
    }
}

impl SyntaxError {
    fn new(error: &Error) -> Self {
        Self {
            span: error.span().range(),
            message: error.message().to_owned(),
            opener: error.opener().map(|span| span.range()),
            repair: error.repair().map(|repair| Repair {
                span: repair.span().range(),
                text: repair.text().to_owned(),
                message: repair.to_string(),
            }),
        }
    }
}
