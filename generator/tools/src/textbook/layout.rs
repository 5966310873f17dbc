//! Tables, paragraphs and objects: the parts of text, Markdown and JSON output.

use comfy_table::{Table, presets};
use serde_json::Value;

/// How a result is printed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Format {
    /// Aligned for a terminal.
    Text,
    /// Tables as GitHub shows them.
    Markdown,
    /// For other programs.
    Json,
}

/// The width that text is laid out for. It is fixed, so that output is the same everywhere.
pub(crate) const WIDTH: usize = 100;

/// Aligned columns without borders. A cell may have several lines.
pub(crate) fn columns(rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let mut table = Table::new();
    table.load_style(presets::NOTHING).add_rows(rows);
    table.column_iter_mut().for_each(|column| _ = column.set_padding((0, 2)));
    table.trim_fmt() + "\n"
}

/// A table with a line around every cell.
pub(super) fn grid(header: Vec<String>, rows: Vec<Vec<String>>) -> String {
    let mut table = Table::new();
    table.load_style(presets::UTF8_FULL).set_header(header).add_rows(rows);
    table.to_string().replace('┆', "│").replace('╌', "─") + "\n"
}

/// The cells are Markdown already.
pub(super) fn markdown(header: Vec<String>, rows: Vec<Vec<String>>) -> String {
    let rule = vec!["---".to_owned(); header.len()];
    let lines = [header, rule].into_iter().chain(rows);
    lines.map(|cells| format!("| {} |\n", cells.join(" | ").replace('\n', "<br>"))).collect()
}

/// Grammar text in a Markdown table.
pub(super) fn code(text: &str) -> String {
    let longest_run = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let (fence, space) = ("`".repeat(longest_run + 1), if longest_run > 0 { " " } else { "" });
    format!("{fence}{space}{}{space}{fence}", text.replace('|', "\\|"))
}

/// Joins the pieces with spaces, and starts a line with `indent` where `width` would be passed.
pub(super) fn wrapped<Piece: AsRef<str>>(
    pieces: impl IntoIterator<Item = Piece>,
    width: usize,
    indent: &str,
) -> String {
    let (mut text, mut column) = (String::new(), 0);
    for piece in pieces {
        let length = piece.as_ref().chars().count();
        if column > 0 && column + 1 + length > width {
            text.extend(["\n", indent]);
            column = indent.len();
        } else if column > 0 {
            text.push(' ');
            column += 1;
        }
        text.push_str(piece.as_ref());
        column += length;
    }
    text
}

/// `a, b, c`, in lines of `width`.
pub(super) fn separated(mut members: Vec<String>, width: usize, indent: &str) -> String {
    members.iter_mut().rev().skip(1).for_each(|member| member.push(','));
    wrapped(members, width, indent)
}

pub(crate) fn paragraph(text: &str) -> String {
    wrapped(words(text), WIDTH, "") + "\n"
}

/// What stands between backticks is one word.
fn words(text: &str) -> impl Iterator<Item = &str> {
    let mut in_code = false;
    text.split(move |character| {
        in_code ^= character == '`';
        character == ' ' && !in_code
    })
}

/// `1 cell`, `2 cells`
pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

impl Format {
    /// A table of text cells, or of Markdown ones.
    pub(super) fn listing(self, header: &[&str], rows: Vec<Vec<String>>) -> String {
        let header = header.iter().map(|&title| title.to_owned()).collect();
        match self {
            Self::Markdown => markdown(header, rows),
            _ => columns([header].into_iter().chain(rows)),
        }
    }

    /// A cell with grammar text, which a terminal gets in lines of `width`.
    pub(crate) fn cell(self, text: &str, width: usize) -> String {
        match self {
            Self::Markdown => code(text),
            _ => wrapped(words(text), width, "    "),
        }
    }
}

/// A JSON array, written one value at a time, as values take far more memory than their text.
pub(crate) fn array(values: impl Iterator<Item = Value>) -> String {
    format!("[{}]", values.map(|value| value.to_string()).collect::<Vec<_>>().join(","))
}

/// Unlike `json!`, this moves large values instead of copying them.
pub(crate) fn object<'k>(fields: impl IntoIterator<Item = (&'k str, Value)>) -> Value {
    fields.into_iter().collect()
}
