//! Sets of characters, split as a lexer over UTF-8 bytes needs them.

use std::fmt::{self, Display};

use ll1_core::base::index::{IdVec, ids};
use ll1_core::base::sorted::SortedMap;
use ll1_core::lexer::{Alphabet, CharRange, ClassId};

ids! {
    /// A set of characters beyond ASCII.
    TableId;
}

/// Every byte of a character beyond ASCII is in this range.
pub(super) const WIDE_BYTES: ByteRange = ByteRange(Byte(0x80), Byte(0xf4));

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct CharSet {
    /// A bit for each character.
    pub ascii: u128,
    pub wide: Wide,
}

/// Which characters beyond ASCII a set has.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Wide {
    None,
    One(char),
    Table(TableId),
    All,
}

impl CharSet {
    /// The character of a literal that matches just this set.
    pub fn literal(self, ignore_case: bool) -> Option<char> {
        match (self.ascii, self.wide) {
            (0, Wide::One(character)) => Some(character),
            (1.., Wide::None) => {
                let last = self.ascii.ilog2() as u8;
                let mut cases = 1 << last;
                if ignore_case {
                    cases = 1 << last.to_ascii_lowercase() | 1 << last.to_ascii_uppercase();
                }
                (self.ascii == cases).then_some(last.into())
            }
            _ => None,
        }
    }

    /// The bytes that surely start one of the characters.
    pub fn first_bytes(self) -> Vec<ByteRange> {
        let mut ranges = byte_ranges(self.ascii);
        match ranges.last_mut() {
            _ if self.wide != Wide::All => {}
            Some(ByteRange(_, last @ Byte(0x7f))) => *last = WIDE_BYTES.1,
            _ => ranges.push(WIDE_BYTES),
        }
        ranges
    }
}

/// The runs of set bits.
pub(super) fn byte_ranges(mut ascii: u128) -> Vec<ByteRange> {
    let mut ranges = Vec::new();
    while ascii != 0 {
        let first = ascii.trailing_zeros();
        let past = first + (ascii >> first).trailing_ones();
        ranges.push(ByteRange(Byte(first as u8), Byte(past as u8 - 1)));
        ascii &= u128::MAX.checked_shl(past).unwrap_or(0);
    }
    ranges
}

pub(super) fn bits(ranges: impl IntoIterator<Item = CharRange>) -> u128 {
    let bits = |(first, last): CharRange| u128::MAX << first & u128::MAX >> (127 - last);
    ranges.into_iter().map(bits).fold(0, |all, some| all | some)
}

/// Makes sets of classes. It works each large union out once, however many edges have it.
pub(super) struct Sets<'s> {
    alphabet: &'s Alphabet,
    ascii: IdVec<ClassId, u128>,
    known: SortedMap<Vec<ClassId>, Wide>,
    pub tables: IdVec<TableId, Vec<CharRange>>,
}

impl<'s> Sets<'s> {
    pub fn new(alphabet: &'s Alphabet) -> Self {
        let ascii = alphabet.ranges.entries().map(|(class, ranges)| {
            if alphabet.is_ascii(class) { bits(ranges.iter().copied()) } else { 0 }
        });
        Self { alphabet, ascii: ascii.collect(), known: SortedMap::new(), tables: IdVec::default() }
    }

    pub fn union(&mut self, mut classes: Vec<ClassId>) -> CharSet {
        let ascii = classes.iter().fold(0, |all, &class| all | self.ascii[class]);
        classes.retain(|&class| self.ascii[class] == 0);
        let wide = *self.known.entry(classes).or_insert_with_key(|classes| {
            let ranges = self.alphabet.union(classes.iter().copied());
            match ranges[..] {
                [] => Wide::None,
                [(0x80, 0x10_ffff)] => Wide::All,
                [(first, last)] if first == last => {
                    char::from_u32(first).map_or(Wide::None, Wide::One)
                }
                _ => Wide::Table(self.tables.push(ranges)),
            }
        });
        CharSet { ascii, wide }
    }
}

/// Displays as a Rust literal.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Byte(pub u8);

impl Display for Byte {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self.0 {
            b'"' => out.write_str("b'\"'"),
            b'\t' | b'\n' | b'\r' | b' '..=b'~' => write!(out, "b'{}'", self.0.escape_ascii()),
            other => write!(out, "{other:#04x}"),
        }
    }
}

/// The first and the last byte. Displays as a Rust pattern.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct ByteRange(pub Byte, pub Byte);

impl ByteRange {
    pub fn is_one(&self) -> bool {
        self.0 == self.1
    }
}

/// The ranges, of which `a`-`z` is marked and stands for `A`-`Z` too if both are there.
pub(super) fn with_cases_joined(ranges: &[ByteRange]) -> Vec<(ByteRange, bool)> {
    let (upper, lower) = (ByteRange(Byte(b'A'), Byte(b'Z')), ByteRange(Byte(b'a'), Byte(b'z')));
    let has_both = ranges.contains(&upper) && ranges.contains(&lower);
    let kept = ranges.iter().filter(|&&range| !has_both || range != upper);
    kept.map(|&range| (range, has_both && range == lower)).collect()
}

impl Display for ByteRange {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Self(first, last) = self;
        match last.0 - first.0 {
            0 => first.fmt(out),
            1 => write!(out, "{first} | {last}"),
            _ => write!(out, "{first}..={last}"),
        }
    }
}
