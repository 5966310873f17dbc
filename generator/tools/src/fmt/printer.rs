//! Writes tokens, and the comments before them.

use ll1_core::syntax::cst::{Token, TriviaKind};
use unicode_width::UnicodeWidthStr;

use super::spacing::{Piece, width};

pub(super) const WIDTH: usize = 100;
pub(super) const INDENT: usize = 4;

/// What comes before a token.
#[derive(Clone, Copy)]
pub(super) enum Gap {
    Spaces(usize),
    /// A new line with this indentation.
    Line(usize),
    /// The same for an item, before which a blank line is kept.
    Item(usize),
    /// The same for the end of a list of items. Its comments are indented like the items.
    End {
        indent: usize,
        items: usize,
    },
}

pub(super) const SPACE: Gap = Gap::Spaces(1);

impl Gap {
    pub fn before(is_tight: bool) -> Self {
        Self::Spaces(usize::from(!is_tight))
    }
}

#[derive(Default)]
pub(super) struct Printer {
    text: String,
    column: usize,
    /// The indentation of a line that continues the construct at hand.
    pub indent: usize,
}

impl Printer {
    pub fn finish(mut self) -> String {
        self.text.truncate(self.text.trim_end().len());
        if !self.text.is_empty() {
            self.text.push('\n');
        }
        self.text
    }

    pub fn column(&self) -> usize {
        self.column
    }

    /// Whether the pieces fit on one line after `gap`, with `spare` columns left.
    pub fn fits(&self, gap: Gap, pieces: &[Piece], spare: usize) -> bool {
        let start = match gap {
            Gap::Spaces(count) => self.column + count,
            Gap::Line(indent) | Gap::Item(indent) | Gap::End { indent, .. } => indent,
        };
        width(pieces).is_some_and(|width| start + width + spare <= WIDTH)
    }

    /// A space if the pieces fit on this line with a `;` after them, and else a line break.
    pub fn filling(&self, pieces: &[Piece]) -> Gap {
        if self.fits(SPACE, pieces, 1) { SPACE } else { Gap::Line(self.indent) }
    }

    /// Runs `write` with another indentation for continued lines.
    pub fn indented(&mut self, indent: usize, write: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.indent, indent);
        write(self);
        self.indent = outer;
    }

    /// Writes pieces side by side, as far as their comments allow.
    pub fn pieces(&mut self, gap: Gap, pieces: &[Piece]) {
        for (index, piece) in pieces.iter().enumerate() {
            self.token(if index == 0 { gap } else { Gap::before(piece.is_tight) }, piece.token);
        }
    }

    pub fn token(&mut self, gap: Gap, token: &Token) {
        let (indent, comment_indent) = match gap {
            Gap::Spaces(_) => (self.indent, self.indent),
            Gap::Line(indent) | Gap::Item(indent) => (indent, indent),
            Gap::End { indent, items } => (indent, items),
        };
        let keeps_blank = matches!(gap, Gap::Item(_) | Gap::End { .. });
        // The line breaks that were typed since the last token or comment.
        let mut breaks = usize::from(self.text.is_empty());
        let (mut has_comment, mut is_on_new_line) = (false, false);
        for trivia in &token.leading {
            if trivia.kind == TriviaKind::Space {
                breaks += trivia.text.matches('\n').count();
                continue;
            }
            if breaks > 0 {
                self.new_line(comment_indent, keeps_blank && breaks > 1);
                is_on_new_line = true;
            } else {
                self.write(" ");
            }
            self.write(trivia.text.trim_end());
            (breaks, has_comment) = (0, true);
        }
        match gap {
            // A comment that opens a line shares it with the token, if it did so before.
            _ if is_on_new_line && breaks == 0 => self.write(" "),
            Gap::Spaces(_) if has_comment && breaks == 0 => {
                self.write(&" "[..usize::from(!token.is(";") && !token.is(","))])
            }
            Gap::Spaces(count) if !has_comment => self.write(&" ".repeat(count)),
            _ => self.new_line(indent, matches!(gap, Gap::Item(_)) && breaks > 1),
        }
        self.write(&token.text);
    }

    fn new_line(&mut self, indent: usize, after_blank: bool) {
        if !self.text.is_empty() {
            self.write(if after_blank { "\n\n" } else { "\n" });
        }
        self.write(&" ".repeat(indent));
    }

    fn write(&mut self, text: &str) {
        self.text.push_str(text);
        self.column = match text.rsplit_once('\n') {
            Some((_, last_line)) => last_line.width(),
            None => self.column + text.width(),
        };
    }
}
