//! The lexer with its modes and its indentation. Its methods are those of the generated `Lexer`.

use super::indentation::{self, Indentation, Kinds};
use super::scanner::{Scan, Scanner};
use super::stacks::{Stack, Stacks};
use super::{Lexeme, LexemeKind, bom_length};
use ll1_core::grammar::{Grammar, ModeId, TokenId};
use ll1_core::lexer::Automaton;
use ll1_core::syntax::ModeChange;

#[derive(Clone)]
pub struct Lexer<'l> {
    scanner: Scanner<'l>,
    /// Where the next lexeme starts.
    offset: usize,
    mode: ModeId,
    outer_modes: Stack,
    stacks: Stacks<ModeId>,
    indentation: Option<Indentation>,
}

/// The state between two lexemes. From equal checkpoints, the lexer goes on in the same way.
#[derive(Clone, Copy, PartialEq)]
pub struct Checkpoint {
    pub offset: u32,
    mode: ModeId,
    outer_modes: Stack,
    indentation: Option<indentation::State>,
}

impl<'l> Lexer<'l> {
    pub fn new(grammar: &'l Grammar, automaton: &'l Automaton, input: &'l str) -> Self {
        let indentation = grammar.indentation.as_ref().map(|it| {
            let [newline, indent, dedent] =
                [it.newline, it.indent, it.dedent].map(LexemeKind::Token);
            Indentation::new(Kinds { newline, indent, dedent, error: LexemeKind::Unmatched })
        });
        Self {
            scanner: Scanner::new(grammar, automaton, input),
            offset: 0,
            mode: ModeId::DEFAULT,
            outer_modes: Stack::default(),
            stacks: Stacks::EMPTY,
            indentation,
        }
    }

    /// A lexer for another text.
    pub fn anew<'t>(&self, text: &'t str) -> Lexer<'t>
    where
        'l: 't,
    {
        Lexer::new(self.scanner.grammar, self.scanner.automaton, text)
    }

    /// The same, but it starts in the mode of this one.
    pub fn in_same_mode<'t>(&self, text: &'t str) -> Lexer<'t>
    where
        'l: 't,
    {
        let Self { mode, outer_modes, .. } = *self;
        Lexer { mode, outer_modes, stacks: self.stacks.clone(), ..self.anew(text) }
    }

    pub fn mode(&self) -> ModeId {
        self.mode
    }

    /// The next lexeme, trivia or not. At the end, that is the token `Grammar::eof` again and again.
    pub fn next_lexeme(&mut self) -> Lexeme {
        self.next_with(Scanner::longest)
    }

    /// The same, but a contextual token must be one that the parser `allows` next.
    pub fn next_lexeme_among(&mut self, allows: &mut impl FnMut(TokenId) -> bool) -> Lexeme {
        self.next_with(|scanner, mode, start| scanner.longest_among(mode, start, allows))
    }

    /// The next lexeme that is not trivia.
    pub fn next_token(&mut self) -> Lexeme {
        self.skipping_trivia(Self::next_lexeme)
    }

    pub fn next_token_among(&mut self, allows: &mut impl FnMut(TokenId) -> bool) -> Lexeme {
        self.skipping_trivia(|lexer| lexer.next_lexeme_among(allows))
    }

    pub fn checkpoint(&self) -> Checkpoint {
        let Self { offset, mode, outer_modes, .. } = *self;
        let indentation = self.indentation.as_ref().map(|it| it.state);
        Checkpoint { offset: offset as u32, mode, outer_modes, indentation }
    }

    /// Goes to a checkpoint of this lexer, earlier or later.
    pub fn rewind(&mut self, checkpoint: Checkpoint) {
        self.offset = checkpoint.offset as usize;
        (self.mode, self.outer_modes) = (checkpoint.mode, checkpoint.outer_modes);
        if let Some((indentation, state)) = self.indentation.as_mut().zip(checkpoint.indentation) {
            indentation.state = state;
        }
        self.scanner.forget_failures();
    }

    /// Acts as if it had read this token here, which a repair inserts.
    pub fn assume(&mut self, token: TokenId) {
        self.follow(token);
        if let Some(indentation) = &mut self.indentation {
            indentation.assume(self.scanner.input, LexemeKind::Token(token), self.offset);
        }
    }

    /// Acts as if the text up to `offset` were not there.
    pub fn skip_to(&mut self, offset: usize) {
        if let Some(indentation) = self.indentation.as_mut().filter(|_| offset > self.offset) {
            indentation.skip(self.scanner.input, self.offset);
        }
        self.offset = offset;
        self.scanner.forget_failures();
    }

    fn skipping_trivia(&mut self, mut next: impl FnMut(&mut Self) -> Lexeme) -> Lexeme {
        loop {
            let lexeme = next(self);
            if !lexeme.kind.is_trivia(self.scanner.grammar) {
                return lexeme;
            }
        }
    }

    fn next_with(&mut self, scan: impl FnOnce(&mut Scanner<'l>, ModeId, usize) -> Scan) -> Lexeme {
        let Scanner { grammar, input, .. } = self.scanner;
        let start = self.offset;
        let pending = self.indentation.as_mut().and_then(|it| it.pending(input, start));
        let (kind, end) = pending.unwrap_or_else(|| {
            let (kind, end) = match start {
                _ if start == input.len() => (LexemeKind::Token(grammar.eof), start),
                0 if bom_length(input) > 0 => (LexemeKind::Bom, bom_length(input)),
                _ => match scan(&mut self.scanner, self.mode, start) {
                    Scan::Token(token, end) => (LexemeKind::Token(token), end),
                    Scan::Unclosed(_) => (LexemeKind::Unmatched, input.len()),
                    Scan::Unmatched(end) => (LexemeKind::Unmatched, end),
                },
            };
            self.lay_out(Lexeme { kind, start, end })
        });
        self.offset = end;
        Lexeme { kind, start, end }
    }

    /// Gives the lexeme that was scanned, unless its line first needs a token of `%indentation`.
    fn lay_out(&mut self, Lexeme { kind, start, end }: Lexeme) -> (LexemeKind, usize) {
        let Scanner { grammar, input, .. } = self.scanner;
        let mut given = (kind, end);
        if let Some(indentation) = &mut self.indentation {
            if kind.is_trivia(grammar) {
                given = indentation.trivia(input, kind, start, end);
            } else if let Some(before) = indentation.before_token(input, start) {
                self.scanner.forget_failures();
                return (before, start);
            }
        }
        if let LexemeKind::Token(token) = kind {
            self.follow(token);
        }
        given
    }

    /// Does what a token does to the mode and to the count of brackets.
    fn follow(&mut self, token: TokenId) {
        let grammar = self.scanner.grammar;
        for &change in &grammar.tokens[token].mode_changes {
            (self.mode, self.outer_modes) = match change {
                ModeChange::Push(mode) => (mode, self.stacks.push(self.outer_modes, self.mode)),
                ModeChange::Switch(mode) => (mode, self.outer_modes),
                ModeChange::Pop => {
                    self.stacks.pop(self.outer_modes).unwrap_or((ModeId::DEFAULT, Stack::default()))
                }
            };
        }
        if let Some((indentation, declared)) =
            self.indentation.as_mut().zip(grammar.indentation.as_ref())
        {
            let count = &mut indentation.state.brackets;
            if declared.brackets.iter().any(|&(opener, _)| opener == token) {
                *count = count.saturating_add(1);
            } else if declared.brackets.iter().any(|&(_, closer)| closer == token) {
                *count = count.saturating_sub(1);
            }
        }
    }
}
