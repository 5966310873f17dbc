//! Carries the grammar's own Rust code past the formatter, which would drop its comments.
//!
//! An identifier of the same width stands in for each piece until the layout is done.

use std::cell::RefCell;

use ll1_core::syntax::RustCode;

pub(super) struct Splices {
    /// Starts every stand-in, and occurs nowhere in the grammar.
    marker: String,
    pieces: RefCell<Vec<Piece>>,
}

struct Piece {
    code: RustCode,
    is_statement: bool,
}

impl Splices {
    pub fn new(grammar_text: &str) -> Self {
        let mut markers = (0..).map(|number| format!("_{number}ǃ"));
        let marker = markers.find(|marker| !grammar_text.contains(marker)).unwrap_or_default();
        Self { marker, pieces: RefCell::default() }
    }

    /// The stand-in for an expression, a list of them or a type.
    pub fn inline(&self, code: &RustCode) -> String {
        self.add(code, false)
    }

    /// The stand-in for statements. The `;` after it goes with it.
    pub fn statements(&self, code: &RustCode) -> String {
        self.add(code, true)
    }

    fn add(&self, code: &RustCode, is_statement: bool) -> String {
        let mut pieces = self.pieces.borrow_mut();
        let name = format!("{}{}_", self.marker, pieces.len());
        let width = if code.text.contains('\n') { 0 } else { code.text.len() };
        pieces.push(Piece { code: code.clone(), is_statement });
        name.clone() + &"_".repeat(width.saturating_sub(name.len()))
    }

    /// Puts each piece in the place of its stand-in, indented like the line that it is on.
    pub fn restore(&self, formatted: &str) -> String {
        let pieces = self.pieces.borrow();
        let mut result = String::with_capacity(formatted.len());
        for line in formatted.split_inclusive('\n') {
            let indent = &line[..line.len() - line.trim_ascii_start().len()];
            let mut parts = line.split(&self.marker);
            result.extend(parts.next());
            for part in parts {
                let (number, rest) = part.split_once('_').unwrap_or_default();
                let Some(piece) = number.parse().ok().and_then(|it: usize| pieces.get(it)) else {
                    result.extend([&self.marker, part]);
                    continue;
                };
                for (index, (text, may_indent)) in piece.code.lines().enumerate() {
                    if index > 0 {
                        result.push('\n');
                        result.push_str(if may_indent && !text.is_empty() { indent } else { "" });
                    }
                    result.push_str(text);
                }
                let rest = rest.trim_start_matches('_');
                result.push_str(
                    rest.strip_prefix(';').filter(|_| piece.is_statement).unwrap_or(rest),
                );
            }
        }
        result
    }
}
