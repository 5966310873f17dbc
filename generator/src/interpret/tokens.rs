//! The tokens of a text, as the token source of a generated parser gives them.

use std::ops::Range;

use super::Interpreter;
use super::lexer::numbered::{Lexer, number};
use super::lexer::{LexemeKind, lex};
use super::runtime::bytecode::Bytecode;
use super::runtime::context::ContextualLexer;
use super::runtime::input::{Gap, Lexeme};
use super::runtime::relex::Relexer;
use crate::codegen::has_state;
use ll1_core::base::index::Id;
use ll1_core::checked::Checked;
use ll1_core::grammar::TokenId;

impl Interpreter<'_> {
    /// The tokens that the parser sees, the end of input included. `None` is unmatched text.
    pub fn tokens(&self, text: &str, entry: usize) -> Vec<(Option<TokenId>, Range<usize>)> {
        let (_, tokens) = self.with_bytecode(|it| self.trivia_and_tokens(it, text, entry));
        let id = |kind| (kind < self.checked.grammar.tokens.len()).then(|| TokenId::new(kind));
        tokens.iter().map(|token| (id(token.kind.into()), token.span.range())).collect()
    }

    pub(super) fn trivia_and_tokens(
        &self,
        bytecode: &Bytecode,
        text: &str,
        entry: usize,
    ) -> (Vec<Lexeme>, Vec<Lexeme>) {
        let lexemes = self.lexemes(bytecode, text, entry).into_iter();
        let (trivia, mut tokens): (_, Vec<_>) = lexemes.partition(|it| bytecode.is_trivia(it.kind));
        let layout = self.checked.grammar.indentation.iter();
        let layout = layout.flat_map(|it| [it.newline, it.indent, it.dedent]);
        let mut end = 0;
        for token in &mut tokens {
            token.gap = Gap::of(&text.as_bytes()[end..token.span.start as usize]);
            if !layout.clone().any(|kind| kind.index() == usize::from(token.kind)) {
                end = token.span.end as usize;
            }
        }
        (trivia, tokens)
    }

    /// `None` if no edit changes how the text after it is lexed.
    pub(super) fn relexer<'r>(&'r self, text: &'r str) -> Option<Relexer<'r>> {
        let Checked { grammar, automaton, .. } = self.checked;
        let automaton = automaton.as_ref().filter(|_| has_state(grammar))?;
        Some(Relexer::new(Lexer::new(grammar, automaton, text)))
    }

    /// They cover the text, and end with the end of input.
    pub(super) fn lexemes(&self, bytecode: &Bytecode, text: &str, entry: usize) -> Vec<Lexeme> {
        let Checked { grammar, automaton, .. } = self.checked;
        let eof = number(grammar, LexemeKind::Token(grammar.eof));
        let mut found = Vec::new();
        if let Some(automaton) = automaton.as_ref().filter(|it| it.contextual.is_some()) {
            let lexer = Lexer::new(grammar, automaton, text);
            let mut lexer = ContextualLexer::new(lexer, bytecode, self.program.entries[entry]);
            let all =
                std::iter::repeat_with(|| Lexeme::new(lexer.next_lexeme(), lexer.start, lexer.end));
            found.extend(all.take_while(|lexeme| lexeme.kind != eof));
        } else {
            let all = lex(grammar, automaton.as_ref(), text).into_iter();
            found.extend(all.map(|it| Lexeme::new(number(grammar, it.kind), it.start, it.end)));
        }
        let (mut lexemes, mut end) = (Vec::new(), 0);
        for lexeme in found.into_iter().chain([Lexeme::new(eof, text.len(), text.len())]) {
            let span = lexeme.span.range();
            lexemes.extend((end < span.start).then(|| Lexeme::new(eof + 2, end, span.start)));
            lexemes.push(lexeme);
            end = span.end;
        }
        lexemes
    }
}
