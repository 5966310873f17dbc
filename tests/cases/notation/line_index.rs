use parser::LineIndex;

/// Every text of up to five pieces has each character's position checked against a plain count, and
/// against that of an error there.
fn main() {
    const PIECES: [&str; 6] = ["a", "é", "𝄞", "\n", "\r", "\u{feff}"];
    for number in 0..7_usize.pow(5) {
        let pieces = (0..5).filter_map(|place| PIECES.get(number / 7_usize.pow(place) % 7));
        check(&pieces.copied().collect::<String>());
    }
    let index = LineIndex::new("aé\r\n𝄞");
    assert_eq!([2, 4, 7, 99].map(|at| index.position(at)), [(1, 2), (1, 3), (2, 1), (2, 2)]);
    assert_eq!([0, 1, 3].map(|line| index.offset(line, 99)), [None, Some(3), None]);
    assert_eq!(index.offset_utf16(2, 2), Some(5));
}

fn check(text: &str) {
    let index = LineIndex::new(text);
    let (mut line, mut column, mut units) = (1, 1, 1);
    for (offset, character) in text.char_indices().chain([(text.len(), '!')]) {
        if (offset, character) == (0, '\u{feff}') || (character == '\n' && text[..offset].ends_with('\r')) {
            continue;
        }
        assert_eq!(index.position(offset), (line, column), "{text:?} at {offset}");
        assert_eq!(index.position_utf16(offset), (line, units));
        assert_eq!(index.offset(line, column), Some(offset));
        assert_eq!(index.offset_utf16(line, units), Some(offset));
        let error = parser::parse(&format!("{}!", &text[..offset])).unwrap_err();
        assert_eq!((error.line(), error.column()), (line, column));
        (line, column, units) = match character {
            '\n' | '\r' => (line + 1, 1, 1),
            _ => (line, column + 1, units + character.len_utf16()),
        };
    }
}
