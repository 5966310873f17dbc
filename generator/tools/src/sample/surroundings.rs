//! What the tokens of a sentence so far have done to the lexer: its mode, and the line that it is on.

use ll1_core::grammar::{Grammar, ModeId, TokenId};
use ll1_core::syntax::ModeChange;

#[derive(Clone)]
pub(super) struct Surroundings {
    pub mode: ModeId,
    outer_modes: Vec<ModeId>,
    /// Those of `%indentation` that are open.
    pub brackets: usize,
    pub blocks: usize,
    /// Whether the next token is the first of a line, under `%indentation`.
    pub starts_line: bool,
}

impl Surroundings {
    pub fn new(grammar: &Grammar) -> Self {
        let starts_line = grammar.indentation.is_some();
        Self { mode: ModeId::DEFAULT, outer_modes: Vec::new(), brackets: 0, blocks: 0, starts_line }
    }

    pub fn follow(&mut self, grammar: &Grammar, token: TokenId) {
        for &change in &grammar.tokens[token].mode_changes {
            match change {
                ModeChange::Push(mode) => {
                    self.outer_modes.push(std::mem::replace(&mut self.mode, mode));
                }
                ModeChange::Pop => self.mode = self.outer_modes.pop().unwrap_or(ModeId::DEFAULT),
                ModeChange::Switch(mode) => self.mode = mode,
            }
        }
        let Some(indentation) = &grammar.indentation else { return };
        if token == indentation.indent {
            self.blocks += 1;
        } else if token == indentation.dedent {
            self.blocks = self.blocks.saturating_sub(1);
        } else {
            self.starts_line = token == indentation.newline;
        }
        if indentation.brackets.iter().any(|&(opener, _)| opener == token) {
            self.brackets += 1;
        } else if indentation.brackets.iter().any(|&(_, closer)| closer == token) {
            self.brackets = self.brackets.saturating_sub(1);
        }
    }

    /// The tokens of `%indentation` that no text gives here.
    pub fn impossible(&self, grammar: &Grammar) -> Vec<TokenId> {
        match &grammar.indentation {
            None => Vec::new(),
            Some(it) if self.starts_line => vec![it.newline],
            Some(it) if self.brackets > 0 => vec![it.newline, it.indent, it.dedent],
            Some(it) => vec![it.indent, it.dedent],
        }
    }
}
