//! Collects the methods and tables that the scanning functions ask for, so that no other is emitted.

use super::characters::{ByteRange, CharSet, TableId, Wide, byte_ranges};
use super::code::{Call, Piece, Place, Run, RunBytes, Test};
use super::names::{Subjects, character_name, known_set, snake};
use crate::codegen::identifier::Namer;
use ll1_core::base::index::IdVec;
use ll1_core::base::sorted::SortedMap;
use ll1_core::lexer::{CharRange, Ending, StateId};

/// With more ranges than these, testing eight bytes at once no longer pays.
const WORD_RANGES: usize = 6;

/// Each flag stands for the method of its name.
#[derive(Default)]
pub(super) struct Helpers {
    pub has: bool,
    pub char_end: bool,
    pub prefix_end: bool,
    pub close: bool,
    pub close_nested: bool,
    pub close_any_case: bool,
    pub close_repeating: bool,
    /// A repeating closer may hold its own first character any number of times.
    pub closers_overlap: bool,
    pub runs: Vec<Run>,
    run_of: SortedMap<CharSet, usize>,
    /// Each name with the first character of each range and the one after its last.
    pub tables: SortedMap<TableId, (String, Vec<u32>)>,
    /// The sets of ASCII characters that are counted, each with its name.
    pub counted: SortedMap<u128, (String, Vec<ByteRange>)>,
    names: Namer,
}

/// The state for which a helper is first wanted, and after which it may be named.
#[derive(Clone, Copy)]
pub(super) struct Occasion<'o> {
    pub state: StateId,
    pub subjects: &'o Subjects<'o>,
    pub tables: &'o IdVec<TableId, Vec<CharRange>>,
}

impl Occasion<'_> {
    fn token(&self) -> &str {
        self.subjects.token(self.state).unwrap_or("common")
    }
}

impl Helpers {
    pub fn find(&self) -> bool {
        self.close || self.close_nested || self.close_repeating && !self.closers_overlap
    }

    pub fn leave_open(&self) -> bool {
        self.close || self.close_nested || self.close_any_case || self.close_repeating
    }

    pub fn skip_repeats(&self) -> bool {
        self.runs.iter().any(|run| matches!(run.bytes, Some(RunBytes::Repeats(_))))
    }

    pub fn skip_until(&self) -> bool {
        self.find() || self.up_to() || self.runs.iter().any(|run| run.tests(|_| true))
    }

    pub fn up_to(&self) -> bool {
        self.runs.iter().any(|run| matches!(run.bytes, Some(RunBytes::UntilFew(_))))
    }

    pub fn equal(&self) -> bool {
        self.find() || self.runs.iter().any(|run| run.tests(ByteRange::is_one))
    }

    pub fn between(&self) -> bool {
        self.runs.iter().any(|run| run.tests(|range| !range.is_one()))
    }

    pub fn text_test(&mut self, at: &Place, text: String) -> Test {
        self.has = true;
        Test::Text { at: at.clone(), text: text.into() }
    }

    /// `None` where the first byte tells.
    pub fn wide_test(&mut self, wide: Wide, at: &Place, occasion: Occasion) -> Option<Test> {
        let id = match wide {
            Wide::None | Wide::All => return None,
            Wide::One(character) => return Some(self.text_test(at, character.into())),
            Wide::Table(id) => id,
        };
        let (table, _) = self.tables.entry(id).or_insert_with(|| {
            let name = snake(&[occasion.token(), "characters"]).to_ascii_uppercase();
            let bounds = occasion.tables[id].iter().flat_map(|&(first, last)| [first, last + 1]);
            (self.names.fresh(&name), bounds.collect())
        });
        Some(Test::Table { at: at.clone(), table: table.clone() })
    }

    /// The name of the constant for a set of ASCII characters.
    pub fn counted(&mut self, set: CharSet, occasion: Occasion) -> String {
        let (name, _) = self.counted.entry(set.ascii).or_insert_with(|| {
            let name = match known_set(set) {
                Some((_, plural)) => snake(&[plural]),
                None => snake(&[occasion.token(), "bytes"]),
            };
            (self.names.fresh(&name.to_ascii_uppercase()), set.first_bytes())
        });
        name.clone()
    }

    /// The name of the method that passes over the set.
    pub fn run(&mut self, set: CharSet, occasion: Occasion) -> String {
        if let Some(&index) = self.run_of.get(&set) {
            return self.runs[index].name.clone();
        }
        let mut name = match (known_set(set), set.literal(false)) {
            (Some((_, plural)), _) => snake(&["pass", plural]),
            (None, Some(character)) => snake(&["pass_every", &character_name(character)]),
            (None, None) => snake(&["pass", occasion.token(), "text"]),
        };
        if !self.names.is_free(&name) {
            name = snake(&[&name, "after", &occasion.subjects.last_read(occasion.state, 1)]);
        }
        let name = self.names.fresh(&name);
        let wide = self.wide_test(set.wide, &Place::default(), occasion);
        self.char_end |= wide.is_some();
        self.run_of.insert(set, self.runs.len());
        self.runs.push(Run { name: name.clone(), bytes: run_bytes(set), wide });
        name
    }

    /// Goes on from an opener that ends at `at`.
    pub fn closing(&mut self, kind: String, ending: &Ending, at: Place) -> Call {
        match *ending {
            Ending::Text(ref closer) => {
                self.close = true;
                Call::Close { kind, at, closer: closer.clone().into() }
            }
            Ending::Nested { ref opener, ref closer } => {
                self.close_nested = true;
                let (opener, closer) = (opener.clone().into(), closer.clone().into());
                Call::CloseNested { kind, at, opener, closer }
            }
            Ending::AnyCase { ref opener, ref closer } => {
                self.close_any_case = true;
                Call::CloseAnyCase { kind, at, opener: opener.clone(), closer: closer.clone() }
            }
            Ending::Repeating { ref parts, before, after, overlaps } => {
                self.close_repeating = true;
                self.closers_overlap |= overlaps;
                let mut pieces = Vec::new();
                for (index, part) in parts.iter().enumerate() {
                    if index > 0 {
                        pieces.push(Piece::Group { before, end: at.minus(after) });
                    }
                    if !part.is_empty() {
                        pieces.push(Piece::Text(part.clone().into()));
                    }
                }
                Call::CloseRepeating { kind, at, pieces }
            }
        }
    }
}

fn run_bytes(set: CharSet) -> Option<RunBytes> {
    let (inside, outside) = (byte_ranges(set.ascii), byte_ranges(!set.ascii));
    Some(match set.wide {
        Wide::All if (1..=WORD_RANGES).contains(&outside.len()) => {
            let is_simple = |range: &ByteRange| range.is_one() || range.0.0 == 0;
            if outside.iter().all(is_simple) {
                RunBytes::UntilFew(outside)
            } else {
                RunBytes::Until(outside)
            }
        }
        Wide::All => RunBytes::Singly(set.first_bytes()),
        _ if inside.is_empty() => return None,
        Wide::None if set.ascii >> b' ' <= 1 => RunBytes::Repeats(inside),
        _ if inside.len() <= WORD_RANGES => RunBytes::While(inside),
        _ => RunBytes::Singly(inside),
    })
}
