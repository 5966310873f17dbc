//! The tokens of a text, before the parser has a say.

use super::{DEDENT, INDENT, Lexer, NEWLINE};
use crate::reference::END;

/// A character that no token matches, or a line that is indented as no open block is.
pub(super) const WRONG: char = '?';

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Gap {
    Nothing,
    Space,
    LineBreak,
}

#[derive(Clone, Copy)]
pub(super) struct Token {
    pub kind: char,
    /// `None` if it has none, or is a line break.
    pub text: Option<char>,
    pub start: usize,
    pub is_empty: bool,
    /// What lies between it and the last token with a text.
    pub gap: Gap,
    pub may_be_name: bool,
    /// If not, no alternative with `%error` can start at it, take it or end before it.
    pub allows_mistakes: bool,
}

/// They end with [`END`].
pub(super) fn tokens(lexer: Lexer, input: &str) -> Vec<Token> {
    let (mut tokens, mut end) = (Vec::<Token>::new(), 0);
    let mut push = |kind, start: usize, text: Option<char>| {
        let gap = match &input[end..start] {
            "" => Gap::Nothing,
            gap if gap.contains('\n') => Gap::LineBreak,
            _ => Gap::Space,
        };
        let is_empty = text.is_none() && (kind != NEWLINE || start == input.len());
        tokens.push(Token {
            kind,
            text,
            start,
            is_empty,
            gap,
            may_be_name: true,
            allows_mistakes: true,
        });
        end = if text.is_some() { start + 1 } else { end };
    };
    let (mut squares, mut rounds, mut blocks, mut is_in_line) = (0_usize, 0_usize, vec![0], false);
    let counts_lines = lexer == Lexer::Indentation;
    for (start, character) in input.char_indices() {
        if character == '\n' && counts_lines && rounds == 0 && std::mem::take(&mut is_in_line) {
            push(NEWLINE, start, None);
        }
        if character.is_whitespace() {
            continue;
        }
        if counts_lines && !std::mem::replace(&mut is_in_line, true) {
            let column = start - input[..start].rfind('\n').map_or(0, |it| it + 1);
            if column > blocks[blocks.len() - 1] {
                blocks.push(column);
                push(INDENT, start, None);
            } else if !blocks.contains(&column) {
                push(WRONG, start, None);
            }
            while blocks.pop_if(|block| *block > column).is_some() {
                push(DEDENT, start, None);
            }
        }
        let kind = match character {
            'c' if lexer == Lexer::Modes && squares > 0 => 'd',
            'd' if lexer == Lexer::Modes => WRONG,
            _ => character,
        };
        push(kind, start, Some(character));
        match character {
            '[' => squares += 1,
            ']' => squares = squares.saturating_sub(1),
            '(' => rounds += 1,
            ')' => rounds = rounds.saturating_sub(1),
            _ => {}
        }
    }
    if is_in_line {
        push(NEWLINE, input.len(), None);
    }
    (1..blocks.len()).for_each(|_| push(DEDENT, input.len(), None));
    push(END, input.len(), None);
    tokens
}
