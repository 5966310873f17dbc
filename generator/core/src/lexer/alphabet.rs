//! Divides the characters into classes that no pattern tells apart.

use regex_syntax::hir::{Class, Hir, HirKind};

use crate::base::index::{Id, IdVec, ids};
use crate::base::order::OrderBy;
use crate::base::sorted::{SortedMap, SortedSet};

ids! {
    ClassId;
}

/// The first and the last character, as numbers.
pub type CharRange = (u32, u32);

const SURROGATES: CharRange = (0xd800, 0xdfff);
const PAST_LAST: u32 = char::MAX as u32 + 1;

pub struct Alphabet {
    runs: Vec<(u32, ClassId)>,
    /// No class mixes ASCII with other characters.
    pub ranges: IdVec<ClassId, Vec<CharRange>>,
}

/// Surrogates are no characters. A class has them if it has the character before them, so that
/// "all but a few" comes out as one range.
pub(super) fn ranges_of(class: &Class) -> Vec<CharRange> {
    let widen = |last: u32| if last + 1 == SURROGATES.0 { SURROGATES.1 } else { last };
    match class {
        Class::Unicode(class) => {
            class.iter().map(|range| (range.start().into(), widen(range.end().into()))).collect()
        }
        Class::Bytes(class) => {
            class.iter().map(|range| (range.start().into(), range.end().into())).collect()
        }
    }
}

pub(super) fn characters(literal: &[u8]) -> impl DoubleEndedIterator<Item = char> {
    // regex-syntax refuses a pattern that could match anything but UTF-8.
    str::from_utf8(literal).unwrap_or_default().chars()
}

impl Alphabet {
    pub(super) fn new<'h>(patterns: impl Iterator<Item = &'h Hir>) -> Self {
        let (mut sets, mut singles) = (SortedSet::from([vec![(0, 0x7f)]]), SortedSet::new());
        let mut work: Vec<&Hir> = patterns.collect();
        while let Some(hir) = work.pop() {
            match hir.kind() {
                HirKind::Literal(literal) => singles.extend(characters(&literal.0)),
                HirKind::Class(class) => _ = sets.insert(ranges_of(class)),
                kind => work.extend(kind.subs()),
            }
        }
        let last = |single: char| {
            if u32::from(single) + 1 == SURROGATES.0 { SURROGATES.1 } else { single.into() }
        };
        sets.extend(singles.into_iter().map(|single| vec![(single.into(), last(single))]));
        let bounds = sets.iter().flatten().flat_map(|&(first, last)| [first, last + 1]);
        let starts: SortedSet<u32> = bounds.filter(|&bound| bound < PAST_LAST).collect();
        let starts: Vec<u32> = starts.into_iter().collect();

        // Each set splits every class that it touches.
        let (mut labels, mut unused) = (vec![0; starts.len()], 1);
        for set in &sets {
            let mut split = SortedMap::new();
            for &(first, last) in set {
                let covered = starts.partition_point(|&start| start < first)
                    ..starts.partition_point(|&start| start <= last);
                for label in &mut labels[covered] {
                    unused += 1;
                    *label = *split.entry(*label).or_insert(unused);
                }
            }
        }
        let mut alphabet = Self { runs: Vec::new(), ranges: IdVec::default() };
        let mut classes = SortedMap::new();
        for (index, (&start, label)) in starts.iter().zip(labels).enumerate() {
            let class = *classes.entry(label).or_insert_with(|| alphabet.ranges.push(Vec::new()));
            alphabet.ranges[class].push((start, starts.get(index + 1).unwrap_or(&PAST_LAST) - 1));
            alphabet.runs.push((start, class));
        }
        alphabet
    }

    pub fn class(&self, character: char) -> ClassId {
        self.runs[self.runs.partition_point(|&(start, _)| start <= character.into()) - 1].1
    }

    /// The first character of each run of one class, in order, with that class.
    pub fn runs(&self) -> &[(u32, ClassId)] {
        &self.runs
    }

    /// The classes that make up a set of one of the patterns.
    pub(super) fn classes(&self, set: &[CharRange]) -> Vec<ClassId> {
        let mut inside = vec![false; self.ranges.len()];
        for &(first, last) in set {
            let runs = &self.runs[self.runs.partition_point(|&(start, _)| start < first)..];
            runs.iter()
                .take_while(|&&(start, _)| start <= last)
                .for_each(|(_, class)| inside[class.index()] = true);
        }
        self.ranges.ids().filter(|class| inside[class.index()]).collect()
    }

    /// The characters of the classes, as few ranges as can be.
    pub fn union(&self, classes: impl IntoIterator<Item = ClassId>) -> Vec<CharRange> {
        let mut ranges: Vec<CharRange> =
            classes.into_iter().flat_map(|class| &self.ranges[class]).copied().collect();
        ranges.order_by(|&it| it);
        ranges.dedup_by(|next, kept| {
            let touches = kept.1 + 1 == next.0;
            kept.1 = if touches { next.1 } else { kept.1 };
            touches
        });
        ranges
    }

    pub fn is_ascii(&self, class: ClassId) -> bool {
        self.ranges[class][0].0 < 0x80
    }

    /// A character of the class: a letter or a digit if it has one, else a visible one.
    pub fn example(&self, class: ClassId) -> char {
        let all = self.ranges[class]
            .iter()
            .flat_map(|&(first, last)| first..=last)
            .take(0x80)
            .filter_map(char::from_u32);
        all.min_by_key(|character| (!character.is_alphanumeric(), character.is_control()))
            .unwrap_or_default()
    }
}
