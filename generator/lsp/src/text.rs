//! Converts between byte offsets and the protocol's lines and columns.

use std::ops::Range;

use gen_lsp_types::{self as lsp, Position};

/// The units in which columns count.
#[derive(Clone, Copy, Default)]
pub enum Encoding {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

impl Encoding {
    pub fn named(name: &str) -> Option<Self> {
        [Self::Utf8, Self::Utf16, Self::Utf32].into_iter().find(|it| it.name() == name)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Utf8 => "utf-8",
            Self::Utf16 => "utf-16",
            Self::Utf32 => "utf-32",
        }
    }

    fn units(self, character: char) -> usize {
        match self {
            Self::Utf8 => character.len_utf8(),
            Self::Utf16 => character.len_utf16(),
            Self::Utf32 => 1,
        }
    }
}

/// A text whose lines end in LF, CRLF or CR.
pub struct Text {
    string: String,
    encoding: Encoding,
    /// Without their endings.
    lines: Vec<Range<usize>>,
    /// After each character that has more bytes than units: the offset, and the excess up to there.
    /// So a column costs a binary search, however long its line is.
    excess: Vec<(usize, usize)>,
}

impl Text {
    pub fn new(string: String, encoding: Encoding) -> Self {
        let (mut lines, mut excess) = (Vec::new(), Vec::new());
        let (mut start, mut total) = (0, 0);
        for (offset, character) in string.char_indices() {
            match character {
                '\n' if string[..offset].ends_with('\r') => start = offset + 1,
                '\n' | '\r' => lines.push(std::mem::replace(&mut start, offset + 1)..offset),
                _ if character.len_utf8() > encoding.units(character) => {
                    total += character.len_utf8() - encoding.units(character);
                    excess.push((offset + character.len_utf8(), total));
                }
                _ => {}
            }
        }
        lines.push(start..string.len());
        Self { string, encoding, lines, excess }
    }

    pub fn as_str(&self) -> &str {
        &self.string
    }

    pub fn line_at(&self, offset: usize) -> usize {
        self.lines.partition_point(|line| line.start <= offset) - 1
    }

    pub fn line(&self, index: usize) -> Range<usize> {
        self.lines[index].clone()
    }

    /// How the first line ends.
    pub fn line_ending(&self) -> &str {
        self.lines.get(1).map_or("\n", |second| &self.string[self.lines[0].end..second.start])
    }

    pub fn position(&self, offset: usize) -> Position {
        let line = self.line_at(offset);
        let Range { start, end } = self.lines[line];
        let character = self.units_before(offset.min(end)) - self.units_before(start);
        Position { line: line as u32, character: character as u32 }
    }

    pub fn range(&self, range: &Range<usize>) -> lsp::Range {
        lsp::Range { start: self.position(range.start), end: self.position(range.end) }
    }

    /// A position past the end of its line means that end, and one inside a character its start.
    pub fn offset(&self, position: Position) -> usize {
        let Some(line) = self.lines.get(position.line as usize) else { return self.string.len() };
        let mut units = 0;
        let found = self.string[line.clone()].char_indices().find(|&(_, character)| {
            units += self.encoding.units(character);
            units > position.character as usize
        });
        found.map_or(line.end, |(offset, _)| line.start + offset)
    }

    pub fn edited(&self, range: lsp::Range, replacement: &str) -> Self {
        let (start, end) = (self.offset(range.start), self.offset(range.end));
        let (before, after) = (&self.string[..start.min(end)], &self.string[start.max(end)..]);
        Self::new([before, replacement, after].concat(), self.encoding)
    }

    fn units_before(&self, offset: usize) -> usize {
        let count = self.excess.partition_point(|&(end, _)| end <= offset);
        offset - self.excess[..count].last().map_or(0, |&(_, excess)| excess)
    }
}
