use super::alloc::vec::Vec;

/// Turns offsets in one input into lines and columns, and back, by binary search.
///
/// Both count from 1, as those of an error do. LF, CRLF and CR each end a line. The index keeps no
/// reference to the input.
#[derive(Clone, Debug)]
pub struct LineIndex {
    /// Where each line starts, and where it ends before its line break.
    lines: Vec<(usize, usize)>,
    /// For each character beyond ASCII, the length of the input before it and through it.
    wide: Vec<(Lengths, Lengths)>,
}

/// The length of a text in bytes, in characters and in UTF-16 units.
type Lengths = [usize; 3];

const BYTES: usize = 0;
const CHARACTERS: usize = 1;
const UTF16: usize = 2;

#[allow(dead_code)]
impl LineIndex {
    /// Reads the input once.
    #[must_use]
    pub fn new(input: &str) -> Self {
        let mut start = input.len() - input.strip_prefix('\u{feff}').unwrap_or(input).len();
        let (mut lines, mut wide, mut before) = (Vec::new(), Vec::new(), [0; 3]);
        for (offset, character) in input.char_indices() {
            let [bytes, characters, units] = before;
            let after =
                [bytes + character.len_utf8(), characters + 1, units + character.len_utf16()];
            if matches!(character, '\n' | '\r') && offset >= start {
                lines.push((start, offset));
                start = offset + 1 + usize::from(input[offset..].starts_with("\r\n"));
            }
            wide.extend((!character.is_ascii()).then_some((before, after)));
            before = after;
        }
        lines.push((start, input.len()));
        Self { lines, wide }
    }

    /// The line and the column in characters. An offset inside a character or a line break counts
    /// as its start, and one past the input as the end.
    #[must_use]
    pub fn position(&self, offset: usize) -> (usize, usize) {
        self.position_in(CHARACTERS, offset)
    }

    /// The same with the column in UTF-16 units, as editors and JavaScript count.
    #[must_use]
    pub fn position_utf16(&self, offset: usize) -> (usize, usize) {
        self.position_in(UTF16, offset)
    }

    /// The offset of a line and a column in characters, if the line exists. A column past the end
    /// of its line counts as that end.
    #[must_use]
    pub fn offset(&self, line: usize, column: usize) -> Option<usize> {
        self.offset_in(CHARACTERS, line, column)
    }

    /// The same for a column in UTF-16 units.
    #[must_use]
    pub fn offset_utf16(&self, line: usize, column: usize) -> Option<usize> {
        self.offset_in(UTF16, line, column)
    }

    fn position_in(&self, unit: usize, offset: usize) -> (usize, usize) {
        let line = self.lines.partition_point(|&(start, _)| start <= offset).max(1);
        let (start, end) = self.lines[line - 1];
        let length = |offset| self.convert(offset, BYTES, unit);
        (line, length(offset.clamp(start, end)) - length(start) + 1)
    }

    fn offset_in(&self, unit: usize, line: usize, column: usize) -> Option<usize> {
        let &(start, end) = self.lines.get(line.checked_sub(1)?)?;
        let length = self.convert(start, BYTES, unit).saturating_add(column.saturating_sub(1));
        Some(self.convert(length.min(self.convert(end, BYTES, unit)), unit, BYTES))
    }

    /// The length of a prefix of the input in another unit.
    fn convert(&self, length: usize, from: usize, to: usize) -> usize {
        let passed = self.wide.partition_point(|(before, _)| before[from] <= length);
        match self.wide[..passed].last() {
            Some((before, after)) if length < after[from] => before[to],
            Some((_, after)) => after[to] + (length - after[from]),
            None => length,
        }
    }
}
