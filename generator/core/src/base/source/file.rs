//! One file of a grammar, and the way from its normalised text back to its contents.

use super::decode::{Undecodable, decode};
use super::span::Span;
use crate::base::limits;

#[derive(Clone, Debug)]
pub struct SourceFile {
    pub name: String,
    /// Where its normalised text lies in the source map.
    pub span: Span,
    /// Why the bytes were no text. The text then stops where they went wrong.
    pub undecodable: Option<Undecodable>,
    /// The decoded text, with its own line endings and any UTF-8 byte-order mark.
    original: String,
    /// Where each line starts: in the normalised text of this file, and in `original`.
    line_starts: Vec<(usize, usize)>,
}

impl SourceFile {
    /// The file, placed at offset 0, and its normalised text.
    pub(super) fn new(name: &str, bytes: &[u8]) -> (Self, String) {
        let (mut original, mut undecodable) = if bytes.len() > limits::GRAMMAR_BYTES {
            (String::new(), Some(Undecodable::TooLarge))
        } else {
            decode(bytes)
        };
        if let Some(nul) = original.find('\0') {
            original.truncate(nul);
            undecodable = Some(Undecodable::Nul);
        }
        // Old DOS tools end a file with Control-Z, or pad it with many.
        let content = original.trim_end_matches('\x1a');
        let mut rest = content.strip_prefix('\u{feff}').unwrap_or(content);
        let (mut text, mut line_starts) = (String::with_capacity(rest.len()), Vec::new());
        loop {
            line_starts.push((text.len(), content.len() - rest.len()));
            let Some(end) = rest.bytes().position(|byte| byte == b'\n' || byte == b'\r') else {
                break;
            };
            text.extend([&rest[..end], "\n"]);
            rest = rest[end..].strip_prefix("\r\n").unwrap_or(&rest[end + 1..]);
        }
        text.push_str(rest);
        let span = Span::new(0, text.len());
        (Self { name: name.to_owned(), span, undecodable, original, line_starts }, text)
    }

    /// The last component of the name.
    pub fn file_name(&self) -> &str {
        self.name.rsplit(['/', '\\']).next().unwrap_or_default()
    }

    pub fn is_bnf(&self) -> bool {
        self.name.to_ascii_lowercase().ends_with(".bnf")
    }

    /// The text as the file has it.
    pub fn original(&self) -> &str {
        &self.original
    }

    /// Where an offset of the source map lies in [`Self::original`].
    pub fn original_offset(&self, offset: usize) -> usize {
        let (normalised, original) = self.line_starts[self.line(offset) - 1];
        original + (offset - self.span.start - normalised)
    }

    /// How the first line ends.
    pub fn line_ending(&self) -> &'static str {
        let first_line = self.line_starts.get(1).map_or("", |&(_, end)| &self.original[..end]);
        ["\r\n", "\r"].into_iter().find(|ending| first_line.ends_with(ending)).unwrap_or("\n")
    }

    /// The line and the column in characters, both from 1.
    pub fn position(&self, offset: usize) -> (usize, usize) {
        let line = self.line(offset);
        let before = &self.original[self.line_starts[line - 1].1..self.original_offset(offset)];
        (line, before.chars().count() + 1)
    }

    fn line(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&(start, _)| start <= offset - self.span.start)
    }
}
