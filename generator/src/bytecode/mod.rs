//! The IR as a program for the machine in `templates/runtime`. It explains and repairs errors in a
//! generated parser, looks ahead where an automaton cannot, and is the whole of the interpreter.

mod compile;
#[path = "../../../templates/runtime/op.rs"]
mod op;
mod pairs;
mod recursion;
mod summaries;

use std::ops::Range;

pub(crate) use op::{Op, Position};

use ll1_core::analysis::{NonterminalId, ProductionId, TokenSet};
use ll1_core::base::index::{Id, IdVec};
use ll1_core::base::sorted::SortedMap;
use ll1_core::grammar::{ElementId, RuleId};

/// No set. The machine has the same constant.
const NONE: u32 = u32::MAX;

#[derive(Default)]
pub(crate) struct Program {
    pub ops: Vec<Op>,
    /// Each set of tokens, as ranges of their numbers.
    pub sets: Vec<Vec<(u16, u16)>>,
    numbers: SortedMap<TokenSet, u32>,
    /// The address of each of the grammar's entry points.
    pub entries: Vec<u32>,
    /// Where the instructions of each rule lie. A rule may come again, as syntactic guards run it.
    pub rules: Vec<(RuleId, Range<u32>)>,
    /// Whether each nonterminal is right-recursive.
    pub ends_with_itself: IdVec<NonterminalId, bool>,
    /// The address of the inside of each syntactic guard.
    pub predicates: SortedMap<NonterminalId, u32>,
    /// The address of the `Fork` of each production with a prediction.
    pub forks: SortedMap<ProductionId, u32>,
    /// The address of each call of a rule whose parameters syntactic guards need.
    pub guard_calls: Vec<(u32, ElementId)>,
    /// The set of the tokens that are skipped.
    pub trivia: u32,
    /// Sets with a word for each, the largest first, and the rule that the word names.
    pub summaries: Vec<(u32, String, Range<u32>)>,
    /// The addresses from each opener to its closer, inner pairs first. The flag is clear if the
    /// calling rule takes the opener.
    pub pairs: Vec<(Range<u32>, bool)>,
}

impl Program {
    fn here(&self) -> u32 {
        self.ops.len() as u32
    }

    /// The number of a set that no token fails, not even unmatched text.
    fn set_of_all(&mut self) -> u32 {
        let all = vec![(0, u16::MAX)];
        let known = self.sets.iter().position(|set| *set == all);
        self.sets.extend(known.is_none().then_some(all));
        known.unwrap_or(self.sets.len() - 1) as u32
    }

    /// The number of a set.
    fn set(&mut self, tokens: &TokenSet) -> u32 {
        if let Some(&number) = self.numbers.get(tokens) {
            return number;
        }
        self.numbers.insert(tokens.clone(), self.sets.len() as u32);
        self.sets.push(ranges(tokens));
        self.sets.len() as u32 - 1
    }
}

pub(crate) fn ranges(tokens: &TokenSet) -> Vec<(u16, u16)> {
    let mut ranges: Vec<(u16, u16)> = Vec::new();
    for number in tokens.iter().map(|token| token.index() as u16) {
        match ranges.last_mut() {
            Some((_, last)) if *last + 1 == number => *last = number,
            _ => ranges.push((number, number)),
        }
    }
    ranges
}
