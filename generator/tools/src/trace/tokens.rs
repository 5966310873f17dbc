//! The input of a trace, as tokens.

use std::ops::Range;

use ll1::interpret::lexer::{LexemeKind, lex};
use ll1::interpret::{Interpreter, position as position_in};
use ll1_core::base::index::Id;
use ll1_core::checked::Checked;
use ll1_core::grammar::TokenId;

/// How many characters of a token's text are shown.
const SHOWN: usize = 20;

pub(super) struct Tokens<'t> {
    text: &'t str,
    /// The last is the end of input, or else `stray`.
    pub ids: Vec<TokenId>,
    ranges: Vec<Range<usize>>,
    /// Stands for text that is no token. It is in no set, so no parser gets past it.
    pub stray: TokenId,
}

impl<'t> Tokens<'t> {
    /// `entry` is the entry point of the parser that chooses among contextual tokens, if any does.
    pub fn new(checked: &Checked, text: &'t str, entry: Option<usize>) -> Self {
        let grammar = &checked.grammar;
        let stray = TokenId::new(grammar.tokens.len());
        let seen = match entry {
            Some(entry) => Interpreter::new(checked).tokens(text, entry),
            None => without_context(checked, text),
        };
        let (mut ids, ranges): (Vec<_>, _) =
            seen.into_iter().map(|(id, range)| (id.unwrap_or(stray), range)).unzip();
        if let Some(first_stray) = ids.iter().position(|&id| id == stray) {
            ids.truncate(first_stray + 1);
        }
        Self { text, ids, ranges, stray }
    }

    /// A token's text in quotes, cut short if it is long.
    pub fn quoted(&self, position: usize) -> String {
        let mut characters = self.text[self.ranges[position].clone()].chars();
        let start: String = characters.by_ref().take(SHOWN).collect();
        format!("{start:?}{}", if characters.next().is_some() { "…" } else { "" })
    }

    /// The line and the column in characters, both from 1.
    pub fn place(&self, position: usize) -> (usize, usize) {
        position_in(self.text, self.ranges[position].start as u32)
    }
}

fn without_context(checked: &Checked, text: &str) -> Vec<(Option<TokenId>, Range<usize>)> {
    let grammar = &checked.grammar;
    let lexemes = lex(grammar, checked.automaton.as_ref(), text).into_iter();
    let seen = lexemes.filter_map(|lexeme| match lexeme.kind {
        LexemeKind::Token(id) if !grammar.tokens[id].skip => {
            Some((Some(id), lexeme.start..lexeme.end))
        }
        LexemeKind::Unmatched => Some((None, lexeme.start..lexeme.end)),
        _ => None,
    });
    seen.chain([(Some(grammar.eof), text.len()..text.len())]).collect()
}
