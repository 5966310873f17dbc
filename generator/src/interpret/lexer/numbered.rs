//! The lexer as the runtime knows it from generated code, with numbers for the kinds.

pub use super::Checkpoint;
use super::LexemeKind;
use ll1_core::base::index::Id;
use ll1_core::grammar::{Grammar, TokenId};
use ll1_core::lexer::Automaton;

/// A token's id. Unmatched text comes after the end of input, and what lies between tokens next.
pub type TokenKind = u16;

pub struct Lexer<'l> {
    grammar: &'l Grammar,
    inner: super::Lexer<'l>,
    pub input: &'l str,
    /// Of the last lexeme.
    pub start: usize,
    pub end: usize,
}

/// Unmatched text comes after the end of input, and what lies between tokens next.
pub fn number(grammar: &Grammar, kind: LexemeKind) -> TokenKind {
    (match kind {
        LexemeKind::Token(token) => token.index(),
        LexemeKind::Unmatched => grammar.eof.index() + 1,
        LexemeKind::Bom => grammar.eof.index() + 2,
    }) as TokenKind
}

impl<'l> Lexer<'l> {
    pub fn new(grammar: &'l Grammar, automaton: &'l Automaton, input: &'l str) -> Self {
        let inner = super::Lexer::new(grammar, automaton, input);
        Self { grammar, inner, input, start: 0, end: 0 }
    }

    pub fn next_lexeme_among(&mut self, allows: &mut impl FnMut(TokenKind) -> bool) -> TokenKind {
        let lexeme = self.inner.next_lexeme_among(&mut |token| allows(token.index() as TokenKind));
        (self.start, self.end) = (lexeme.start, lexeme.end);
        number(self.grammar, lexeme.kind)
    }

    pub fn is_layout(&self, kind: TokenKind) -> bool {
        self.layout().is_some_and(|kinds| kinds.contains(&kind))
    }

    pub fn layout(&self) -> Option<[TokenKind; 3]> {
        let it = self.grammar.indentation.as_ref()?;
        Some([it.newline, it.indent, it.dedent].map(|token| token.index() as TokenKind))
    }

    pub fn checkpoint(&self) -> Checkpoint {
        self.inner.checkpoint()
    }

    pub fn rewind(&mut self, checkpoint: Checkpoint) {
        self.inner.rewind(checkpoint);
        (self.start, self.end) = (checkpoint.offset as usize, checkpoint.offset as usize);
    }

    pub fn assume(&mut self, kind: TokenKind) {
        self.inner.assume(TokenId::new(kind.into()));
    }

    pub fn skip_to(&mut self, offset: usize) {
        self.inner.skip_to(offset);
        (self.start, self.end) = (offset, offset);
    }

    pub fn anew<'t>(&'t self, text: &'t str) -> Lexer<'t> {
        Lexer { inner: self.inner.anew(text), input: text, start: 0, end: 0, ..*self }
    }

    pub fn in_same_mode<'t>(&self, text: &'t str) -> Lexer<'t>
    where
        'l: 't,
    {
        Lexer { inner: self.inner.in_same_mode(text), input: text, start: 0, end: 0, ..*self }
    }
}
