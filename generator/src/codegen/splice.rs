//! Carries the grammar's own Rust code past the formatter, which would drop its comments.
//!
//! An identifier of the same width stands in for each piece until the layout is done. Each line
//! of code then gets a comment such as `// sums.ll1:12`. rustc shows that comment with the line
//! when it finds an error there, which leads the user back to the grammar.

use std::cell::RefCell;

use super::docs;
use ll1_core::base::source::Source;
use ll1_core::syntax::RustCode;

/// A letter that each stand-in has. It looks like `!`, so names hardly ever do.
pub(super) const STAND_IN: char = 'ǃ';

pub(super) struct Splices {
    source: Source,
    /// Starts every stand-in, and occurs nowhere in the grammar.
    marker: String,
    pieces: RefCell<Vec<(RustCode, Role)>>,
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    /// It is repeated all over the module, so it gets no comment.
    Type,
    Expression,
    Statements,
}

impl Splices {
    pub fn new(source: &Source) -> Self {
        let mut markers = (0..).map(|number| format!("_{number}{STAND_IN}"));
        let marker = markers.find(|marker| !source.text().contains(marker)).unwrap_or_default();
        Self { source: source.clone(), marker, pieces: RefCell::default() }
    }

    /// The stand-in for a type.
    pub fn ty(&self, code: &RustCode) -> String {
        self.add(code, Role::Type)
    }

    /// The stand-in for an expression, or a list of them.
    pub fn inline(&self, code: &RustCode) -> String {
        self.add(code, Role::Expression)
    }

    /// The stand-in for statements. The `;` after it goes with it.
    pub fn statements(&self, code: &RustCode) -> String {
        self.add(code, Role::Statements)
    }

    /// The items of a `%rust` block, as they stand in the module.
    pub fn items(&self, code: &RustCode) -> String {
        self.restore(&(self.statements(code) + ";"))
    }

    fn add(&self, code: &RustCode, role: Role) -> String {
        let mut pieces = self.pieces.borrow_mut();
        let name = format!("{}{}_", self.marker, pieces.len());
        let width = if code.text.contains('\n') { 0 } else { code.text.len() };
        pieces.push((code.clone(), role));
        name.clone() + &"_".repeat(width.saturating_sub(name.len()))
    }

    /// Puts each piece in the place of its stand-in, indented like the line that it is on.
    pub fn restore(&self, formatted: &str) -> String {
        let mut result = String::with_capacity(formatted.len());
        for line in formatted.split_inclusive('\n') {
            match line.contains(&self.marker) {
                true => self.restore_line(line, &mut result),
                false => result.push_str(line),
            }
        }
        result
    }

    fn restore_line(&self, whole_line: &str, result: &mut String) {
        let pieces = self.pieces.borrow();
        let line = whole_line.trim_end_matches('\n');
        let indent = &line[..line.len() - line.trim_ascii_start().len()];
        // The comment that is to end the line being written.
        let mut comment = None;
        let mut parts = line.split(&self.marker);
        result.extend(parts.next());
        for part in parts {
            let (number, rest) = part.split_once('_').unwrap_or_default();
            let Some((code, role)) = number.parse().ok().and_then(|it: usize| pieces.get(it))
            else {
                result.extend([&self.marker, part]);
                continue;
            };
            for (index, line) in code.lines().into_iter().enumerate() {
                if index > 0 {
                    result.extend(comment.take().filter(|_| line.may_indent));
                    result.push('\n');
                    let is_indented = line.may_indent && !line.text.is_empty();
                    result.push_str(if is_indented { indent } else { "" });
                }
                result.push_str(line.text);
                if line.takes_comment && *role != Role::Type {
                    comment = comment.or_else(|| Some(format!(" // {}", self.origin(code, index))));
                }
            }
            let rest = rest.trim_start_matches('_');
            let is_terminated = *role == Role::Statements;
            result.push_str(rest.strip_prefix(';').filter(|_| is_terminated).unwrap_or(rest));
        }
        result.extend(comment);
        result.push_str(&whole_line[line.len()..]);
    }

    /// The file and the line in the grammar of the code's line with this index.
    pub fn origin(&self, code: &RustCode, index: usize) -> String {
        let (first, _) = self.source.position(code.span.start);
        format!(
            "{}:{}",
            docs::visible(self.source.file_at(code.span.start).file_name()),
            first + index
        )
    }
}
