//! Tells the operators of a regular expression from its classes, escapes and `(?x)` comments.
//!
//! The reader needs this to find the `/` that ends a pattern, and the lexer to find the references
//! to fragments. regex-syntax can do neither, as both come before there is a pattern to give it.

/// Yields the index and the value of each byte that is not in a class, an escape or a comment. A
/// `/` in a comment is yielded too, since it still ends the pattern.
pub struct PatternBytes<'p> {
    bytes: &'p [u8],
    index: usize,
    classes: usize,
    /// Whether `x` is on: outside all groups, and then in each open group.
    free_spacing: Vec<bool>,
    has_had_free_spacing: bool,
    is_in_comment: bool,
}

impl<'p> PatternBytes<'p> {
    /// `text` starts after the opening slash.
    pub fn new(text: &'p str) -> Self {
        Self {
            bytes: text.as_bytes(),
            index: 0,
            classes: 0,
            free_spacing: vec![false],
            has_had_free_spacing: false,
            is_in_comment: false,
        }
    }

    /// The index of the closing slash. Only free spacing lets a pattern run over several lines.
    pub fn find_end(&mut self) -> Option<usize> {
        loop {
            let next = *self.bytes.get(self.index)?;
            if next == b'\n' && !self.has_had_free_spacing {
                return None;
            }
            if let Some((index, b'/')) = self.step() {
                return Some(index);
            }
        }
    }

    pub fn is_in_class(&self) -> bool {
        self.classes > 0
    }

    pub fn ends_in_comment(mut self) -> bool {
        self.by_ref().for_each(drop);
        self.is_in_comment
    }

    fn step(&mut self) -> Option<(usize, u8)> {
        let (index, byte) = (self.index, self.bytes[self.index]);
        self.index += 1;
        match byte {
            b'\n' if self.is_in_comment => self.is_in_comment = false,
            b'\\' if self.is_in_comment => _ = self.eat(b'/') || self.eat(b'\\'),
            // `[/]` is a slash in a comment too, but a lone `[` opens nothing.
            b'[' if self.is_in_comment => self.index += self.distance_to_bracket().unwrap_or(0),
            b'/' if self.classes == 0 => return Some((index, byte)),
            _ if self.is_in_comment => {}
            b'\\' => self.index += 1,
            b'#' if self.free_spacing.last() == Some(&true) => {
                self.is_in_comment = self.classes == 0 || self.distance_to_bracket().is_none();
            }
            b'[' => {
                self.classes += 1;
                self.eat(b'^');
                // A `]` that comes first in a class stands for itself.
                self.eat(b']');
            }
            b']' if self.classes > 0 => self.classes -= 1,
            _ if self.classes > 0 => {}
            _ => {
                match byte {
                    b'(' => self.open_group(),
                    b')' if self.free_spacing.len() > 1 => _ = self.free_spacing.pop(),
                    _ => {}
                }
                return Some((index, byte));
            }
        }
        None
    }

    fn eat(&mut self, byte: u8) -> bool {
        let is_there = self.bytes.get(self.index) == Some(&byte);
        self.index += usize::from(is_there);
        is_there
    }

    /// How far it is to a `]` that comes before the next `[` and the end of the line.
    fn distance_to_bracket(&self) -> Option<usize> {
        let rest = &self.bytes[self.index..];
        rest.iter().position(|byte| b"[]\n".contains(byte)).filter(|&found| rest[found] == b']')
    }

    /// `(?x:` sets the flag in the new group, and `(?x)` in the rest of the enclosing one.
    fn open_group(&mut self) {
        let mut is_on = self.free_spacing.last() == Some(&true);
        if let Some(rest) = self.bytes[self.index..].strip_prefix(b"?") {
            let is_flag = |byte: &&u8| b"imsRUux-".contains(byte);
            let (flags, after) = rest.split_at(rest.iter().take_while(is_flag).count());
            if let Some(place) = flags.iter().position(|&flag| flag == b'x') {
                is_on = !flags[..place].contains(&b'-');
            }
            if let (Some(b')'), Some(enclosing)) = (after.first(), self.free_spacing.last_mut()) {
                *enclosing = is_on;
            }
        }
        self.has_had_free_spacing |= is_on;
        self.free_spacing.push(is_on);
    }
}

impl Iterator for PatternBytes<'_> {
    type Item = (usize, u8);

    fn next(&mut self) -> Option<(usize, u8)> {
        while self.index < self.bytes.len() {
            if let Some(found) = self.step() {
                return Some(found);
            }
        }
        None
    }
}
