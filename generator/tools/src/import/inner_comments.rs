//! Puts the comments inside an alternative back among its elements.
//!
//! In `a ( 'x' /* one */ | b ) c`, the comment is anchored at the end of `'x'`. As the alternative is
//! written, a cursor follows along in the `.g4` text, and a comment goes out once its anchor is passed.

use std::collections::VecDeque;

use super::reader::TokenKind;

#[derive(Clone)]
pub(super) struct InnerComment {
    /// The end of the name, literal or `)` before it.
    pub anchor: usize,
    pub starts_line: bool,
    pub lines: Vec<String>,
}

#[derive(Clone, Default)]
pub(super) struct InnerComments {
    /// The kind and the end of each name, literal and `)` that the cursor has not passed.
    pub tokens: VecDeque<(TokenKind, usize)>,
    pub pending: VecDeque<InnerComment>,
    pub cursor: usize,
}

impl InnerComments {
    pub fn pass_offset(&mut self, offset: usize) {
        self.cursor = self.cursor.max(offset);
        while self.tokens.front().is_some_and(|&(_, end)| end <= offset) {
            self.tokens.pop_front();
        }
    }

    /// For the tokens whose place the syntax tree does not hold.
    pub fn pass_next(&mut self, wanted: TokenKind) {
        if let Some(&(_, end)) = self.tokens.iter().find(|(kind, _)| *kind == wanted) {
            self.pass_offset(end);
        }
    }

    /// The comments that belong after what was just written. Each ends its line.
    pub fn take_passed(&mut self) -> String {
        let passed = self.pending.iter().take_while(|it| it.anchor <= self.cursor).count();
        let mut text = String::new();
        for InnerComment { starts_line, lines, .. } in self.pending.drain(..passed) {
            text.push(if starts_line && text.is_empty() { '\n' } else { ' ' });
            text.extend(lines.iter().flat_map(|line| [line, "\n"]));
        }
        text
    }
}
