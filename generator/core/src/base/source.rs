//! The text of a grammar, decoded once, and places in it.

use std::ops::Range;
use std::sync::Arc;

use crate::base::limits;

/// A grammar file: its name and its text.
///
/// A name that ends in `.bnf` selects the textbook notation, and any other the `.ll1` notation.
///
/// ```
/// let source = ll1::Source::new("brackets.bnf", "S -> ( S ) S | ε");
/// assert_eq!(ll1::check(&source, &ll1::Options::new()).summary(), Some("LL(1)"));
/// ```
#[derive(Clone, Debug)]
pub struct Source {
    name: Arc<str>,
    /// Without a byte-order mark, and with `\n` for every line ending.
    text: Arc<str>,
    /// So that finding the places of many diagnostics does not take quadratic time.
    line_starts: Arc<[usize]>,
    /// Why the bytes were no text. `text` then stops where they went wrong.
    undecodable: Option<Undecodable>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Undecodable {
    Byte(u8),
    Nul,
    Utf16,
    Utf32,
    TooLarge,
}

impl Undecodable {
    pub fn describe(self, line: usize) -> String {
        match self {
            Self::Byte(byte) => format!(
                "line {line} is not UTF-8: the byte {byte:#04X} suggests Latin-1 or a Windows code page"
            ),
            Self::Nul => format!(
                "line {line} has a zero byte: this is UTF-16 without a byte-order mark, or not text"
            ),
            Self::Utf16 => format!("line {line} is not valid UTF-16"),
            Self::Utf32 => "the file is in UTF-32".to_owned(),
            Self::TooLarge => "the file is too large".to_owned(),
        }
    }
}

impl Source {
    /// Takes the contents of a file: UTF-8, or UTF-16 with a byte-order mark.
    ///
    /// Any other encoding is reported when the grammar is checked. Messages show `name` as given,
    /// and the generated header shows its last component.
    pub fn new(name: &str, contents: impl AsRef<[u8]>) -> Self {
        let bytes = contents.as_ref();
        let (mut text, mut undecodable) = if bytes.len() > limits::GRAMMAR_BYTES {
            (String::new(), Some(Undecodable::TooLarge))
        } else {
            decode(bytes)
        };
        if let Some(nul) = text.find('\0') {
            text.truncate(nul);
            undecodable = Some(Undecodable::Nul);
        }
        let text = text.strip_prefix('\u{feff}').unwrap_or(&text);
        // Old DOS tools end a file with Control-Z.
        let text = text.strip_suffix('\x1a').unwrap_or(text);
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        let later_lines = text.match_indices('\n').map(|(newline, _)| newline + 1);
        let line_starts = [0].into_iter().chain(later_lines).collect();
        Self { name: name.into(), text: text.into(), line_starts, undecodable }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn file_name(&self) -> &str {
        self.name.rsplit(['/', '\\']).next().unwrap_or_default()
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn undecodable(&self) -> Option<Undecodable> {
        self.undecodable
    }

    pub fn is_bnf(&self) -> bool {
        self.name.to_ascii_lowercase().ends_with(".bnf")
    }

    pub fn slice(&self, span: Span) -> &str {
        &self.text[span.range()]
    }

    /// The line and the column in characters, both from 1.
    pub fn position(&self, offset: usize) -> (usize, usize) {
        let line = self.line_starts.partition_point(|&start| start <= offset);
        (line, self.text[self.line_starts[line - 1]..offset].chars().count() + 1)
    }
}

/// The text as far as it can be read, and what stopped it.
pub fn decode(bytes: &[u8]) -> (String, Option<Undecodable>) {
    match bytes {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            (String::new(), Some(Undecodable::Utf32))
        }
        [0xff, 0xfe, rest @ ..] => decode_utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => decode_utf16(rest, u16::from_be_bytes),
        _ => match bytes.utf8_chunks().next() {
            Some(chunk) => {
                (chunk.valid().to_owned(), chunk.invalid().first().copied().map(Undecodable::Byte))
            }
            None => (String::new(), None),
        },
    }
}

fn decode_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> (String, Option<Undecodable>) {
    let (pairs, odd_byte) = bytes.as_chunks();
    let mut text = String::new();
    for decoded in char::decode_utf16(pairs.iter().copied().map(unit)) {
        match decoded {
            Ok(character) => text.push(character),
            Err(_) => return (text, Some(Undecodable::Utf16)),
        }
    }
    (text, odd_byte.first().map(|_| Undecodable::Utf16))
}

/// A range of bytes in [`Source::text`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Self { start, end }
    }

    pub fn at(offset: usize) -> Self {
        Self::new(offset, offset)
    }

    /// From the start of `self` to the end of `last`.
    pub fn to(self, last: Self) -> Self {
        Self::new(self.start, last.end)
    }

    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }
}
