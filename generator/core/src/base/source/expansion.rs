//! Text that the generator puts together from pieces of the files: the instances of templates, and
//! the rules that `|=` adds to.
//!
//! An instance is appended to the source map and read like any rule, so the later stages need not
//! know of templates. Each of its pieces remembers where it came from:
//!
//! ```text
//! pair<x> = x "," x;         the template
//! s = pair<NAME?>;           a use
//!
//! pair_name_option = NAME? "," NAME?;
//! ╰──────────────╯╰─╯╰───╯
//!   for `pair<x>`  │  copied from the use, in the place of the first `x`
//!                  copied from the template
//! ```

use super::span::Span;

/// Text in the making.
#[derive(Clone, Debug, Default)]
pub struct Patchwork {
    text: String,
    pieces: Vec<Piece>,
}

#[derive(Clone, Copy, Debug)]
struct Piece {
    /// Its offset in the patchwork.
    start: usize,
    origin: Span,
    /// Whether it is the text at `origin`, rather than other text in its place.
    is_copy: bool,
    /// For a piece of an argument, where the template names the parameter.
    parameter: Option<Span>,
}

/// A patchwork in the source map.
#[derive(Clone, Debug)]
pub struct Expansion {
    pub(super) start: usize,
    pub(super) pieces: Pieces,
    /// The use of a template that led to it, and the name of the instance.
    pub cause: Option<(Span, String)>,
}

#[derive(Clone, Debug)]
pub(super) struct Pieces(Vec<Piece>);

/// One step from a span in an expansion towards the files.
pub struct Step {
    pub origin: Span,
    /// If the span lies within an argument, where the template names the parameter.
    pub parameter: Option<Span>,
}

impl Patchwork {
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Adds the text of `span` in `map`, which is the source map's text.
    pub fn copy(&mut self, map: &str, span: Span) {
        self.add(&map[span.range()], span, true);
    }

    /// Adds text that stands in the place of `origin`.
    pub fn write(&mut self, text: &str, origin: Span) {
        self.add(text, origin, false);
    }

    pub fn append(&mut self, other: &Self) {
        self.add_all(other, None);
    }

    /// Adds an argument in the place of the parameter at `parameter`.
    pub fn substitute(&mut self, argument: &Self, parameter: Span) {
        self.add_all(argument, Some(parameter));
    }

    fn add_all(&mut self, other: &Self, parameter: Option<Span>) {
        let offset = self.text.len();
        let moved = |piece: &Piece| Piece { start: offset + piece.start, parameter, ..*piece };
        self.pieces.extend(other.pieces.iter().map(moved));
        self.text.push_str(&other.text);
    }

    pub(super) fn into_parts(self) -> (String, Pieces) {
        (self.text, Pieces(self.pieces))
    }

    fn add(&mut self, text: &str, origin: Span, is_copy: bool) {
        if !text.is_empty() {
            self.pieces.push(Piece { start: self.text.len(), origin, is_copy, parameter: None });
            self.text.push_str(text);
        }
    }
}

impl Expansion {
    pub fn step(&self, span: Span) -> Step {
        let (start, end) = (span.start - self.start, span.end - self.start);
        let pieces = &self.pieces.0;
        let piece_at = |offset| pieces[pieces.partition_point(|it| it.start <= offset) - 1];
        // An empty span goes with the text before it.
        let last = piece_at(end.saturating_sub(1));
        let first = if start < end { piece_at(start) } else { last };
        let parameter = first.parameter.filter(|_| first.parameter == last.parameter);
        let place = |piece: Piece, offset: usize| match piece.parameter {
            Some(whole) if parameter.is_none() => whole,
            _ if piece.is_copy => {
                Span::at((piece.origin.start + (offset - piece.start)).min(piece.origin.end))
            }
            _ => piece.origin,
        };
        let (from, to) = (place(first, start), place(last, end));
        // The pieces of an extended rule may come in any order.
        let to = if to.start < from.start { first.origin } else { to };
        Step { origin: from.to(to), parameter }
    }
}
