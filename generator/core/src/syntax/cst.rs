//! The concrete syntax tree of a `.ll1` file, which holds every byte of it, valid or not.
//!
//! Each token owns the white space and comments before it, and the last token is an empty
//! [`TokenKind::End`]. A piece of Rust is one token.
//!
//! ```text
//! a = b*; c = );       File
//!                        Rule: a = Alternative(Sequence(Suffixed(Reference(b) *))) ;
//!                        Rule, broken: c = Alternative(Sequence()) Unread(");")
//!                        End
//! ```

use super::ast::Arguments;
use super::rust_code::{Action, Declared, RustCode};
use crate::base::source::Span;

#[derive(Debug)]
pub struct Node {
    pub kind: NodeKind,
    /// From its first token through its last. Without tokens, the end of the token before it.
    pub span: Span,
    pub children: Vec<Child>,
    /// Whether it is an item with a syntax error. It holds what was read, and then the rest unread.
    pub is_broken: bool,
}

#[derive(Debug)]
pub enum Child {
    Node(Node),
    Token(Token),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum NodeKind {
    File,
    /// An item that starts with `%`, `%mode` included; or a `;` on its own.
    Directive,
    /// `NAME "words" = /…/ -> pop` in `%token`, `%skip` or `%fragment`, and a name in `%indentation`.
    Definition,
    /// `"/*" .. "*/" %nested`
    Pattern,
    /// `-> push(MODE)`
    ModeChange,
    /// `"(" ")"` in `%indentation`.
    Brackets,
    Rule,
    /// `<item, separator>`
    TemplateParameters,
    /// `[depth: usize]`
    Parameters,
    Parameter,
    /// A guard, a sequence, and then any action, `@Name` and `%error`.
    Alternative,
    Guard,
    Sequence,
    /// `%error "text"`
    ErrorMessage,
    /// `label:element`
    Labelled,
    /// `x?`, `x*` or `x ** s`
    Suffixed,
    Group,
    /// A name, with any arguments of both kinds.
    Reference,
    /// `<number, ",">`
    TemplateArguments,
    /// An element of one token: a literal, a block or a position test.
    Atom,
}

#[derive(Debug)]
pub struct Token {
    pub kind: TokenKind,
    pub text: String,
    pub span: Span,
    /// What stands between the token before and this one.
    pub leading: Vec<Trivia>,
}

#[derive(Debug)]
pub enum TokenKind {
    Name,
    /// A word that has a meaning where it stands, such as `auto`, `pop` or `ε`.
    Keyword,
    /// `%word`
    Directive,
    /// With its text unescaped.
    Literal(String),
    /// With the text between its slashes.
    Regex(String),
    Number,
    Punctuation,
    /// The name of a derive, such as `serde::Serialize`.
    Path,
    /// A type, the block of an element, or that of a guard.
    Rust(Box<RustCode>),
    Action(Box<Action>),
    Arguments(Box<Arguments>),
    /// The block of `%rust`.
    Items(Box<(RustCode, Vec<Declared>)>),
    /// The text that a syntax error made the parser pass over.
    Unread,
    End,
}

#[derive(Debug)]
pub struct Trivia {
    pub kind: TriviaKind,
    pub text: String,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TriviaKind {
    Space,
    /// `// …`, without its line break.
    LineComment,
    /// `/// …`
    DocComment,
    BlockComment,
}

impl Child {
    pub fn span(&self) -> Span {
        match self {
            Self::Node(node) => node.span,
            Self::Token(token) => token.span,
        }
    }
}

impl Node {
    /// The children that are nodes.
    pub fn nodes(&self) -> impl Iterator<Item = &Node> {
        self.children.iter().filter_map(|child| match child {
            Child::Node(node) => Some(node),
            Child::Token(_) => None,
        })
    }

    /// The children that are tokens.
    pub fn tokens(&self) -> impl Iterator<Item = &Token> {
        self.children.iter().filter_map(|child| match child {
            Child::Token(token) => Some(token),
            Child::Node(_) => None,
        })
    }

    pub fn nodes_of(&self, kind: NodeKind) -> impl Iterator<Item = &Node> {
        self.nodes().filter(move |node| node.kind == kind)
    }

    pub fn node(&self, kind: NodeKind) -> Option<&Node> {
        self.nodes_of(kind).next()
    }

    /// The child that is this punctuation, keyword or directive.
    pub fn token(&self, text: &str) -> Option<&Token> {
        self.tokens().find(|token| token.is(text))
    }

    /// Every token below it, in the order of the text.
    pub fn leaves(&self) -> impl Iterator<Item = &Token> {
        let mut stack = vec![self.children.iter()];
        std::iter::from_fn(move || {
            loop {
                match stack.last_mut()?.next() {
                    Some(Child::Token(token)) => return Some(token),
                    Some(Child::Node(node)) => stack.push(node.children.iter()),
                    None => _ = stack.pop(),
                }
            }
        })
    }

    /// The comments outside Rust code, in the order of the text.
    pub fn comments(&self) -> impl Iterator<Item = &Trivia> {
        self.leaves().flat_map(Token::comments)
    }
}

impl Token {
    /// Whether it is this punctuation, keyword or directive.
    pub fn is(&self, text: &str) -> bool {
        matches!(self.kind, TokenKind::Punctuation | TokenKind::Keyword | TokenKind::Directive)
            && self.text == text
    }

    /// The comments before it.
    pub fn comments(&self) -> impl Iterator<Item = &Trivia> {
        self.leading.iter().filter(|trivia| trivia.kind != TriviaKind::Space)
    }
}
