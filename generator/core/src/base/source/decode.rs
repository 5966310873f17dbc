//! Turns the bytes of a file into text.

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
