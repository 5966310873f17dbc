//! Plans the hash tables in which the lexer looks a scanned word up.
//!
//! The generated code fills them at compile time. What is chosen here is their size, and a factor
//! under which the keywords do not collide, if there is one.

use std::fmt::{self, Display};

use super::flow::Flow;
use super::names::snake;
use crate::codegen::identifier::Namer;
use ll1_core::base::index::IdVec;
use ll1_core::base::sorted::{SortedMap, SortedSet};
use ll1_core::grammar::TokenId;
use ll1_core::lexer::{Accept, Automaton};

/// The largest table that is worth having for the sake of no collisions.
const PERFECT_SLOTS: usize = 512;
/// Factors tried for each size.
const TRIES: usize = 500;
/// 2⁶⁴ divided by the golden ratio. Its powers are the factors.
const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;

pub(super) struct KeywordTables {
    /// By the token that the word is otherwise.
    pub tables: SortedMap<TokenId, KeywordTable>,
    /// Whether a keyword may lie past the slot of its hash.
    pub collide: bool,
    /// Whether a keyword has more bytes than its head holds.
    pub has_long: bool,
}

pub(super) struct KeywordTable {
    pub name: String,
    pub host: String,
    pub slots: usize,
    pub factor: Factor,
    /// Each text with its kind.
    pub keywords: Vec<(String, String)>,
}

pub(super) struct Factor(u64);

impl KeywordTables {
    pub fn new(automaton: &Automaton, flow: &Flow, kinds: &IdVec<TokenId, String>) -> Self {
        let used: SortedSet<Accept> =
            flow.nodes.iter().flat_map(|node| [node.accept, node.at_end]).flatten().collect();
        let mut names = Namer::default();
        let mut all = Self { tables: SortedMap::new(), collide: false, has_long: false };
        for (&host, keywords) in &automaton.keywords {
            if !used.contains(&Accept::Token(host)) {
                continue;
            }
            let keys: Vec<u64> = keywords.keys().map(|text| key(text)).collect();
            let least = (2 * keys.len()).next_power_of_two();
            let perfect = without_collisions(&keys, least);
            all.collide |= perfect.is_none();
            all.has_long |= keywords.keys().any(|text| text.len() > 8);
            let (slots, factor) = perfect.unwrap_or((least, GOLDEN));
            let keywords = keywords.iter().map(|(text, &id)| (text.clone(), kinds[id].clone()));
            let table = KeywordTable {
                name: names.fresh(&snake(&[&kinds[host], "keywords"])).to_ascii_uppercase(),
                host: kinds[host].clone(),
                slots,
                factor: Factor(factor),
                keywords: keywords.collect(),
            };
            all.tables.insert(host, table);
        }
        all
    }
}

/// What `Keywords::slot` multiplies where nothing collides: the first eight bytes and the length.
fn key(text: &str) -> u64 {
    let head = text.bytes().take(8).rev().fold(0, |head, byte| head << 8 | u64::from(byte));
    head ^ text.len() as u64
}

/// The number of slots, and the factor.
fn without_collisions(keys: &[u64], least: usize) -> Option<(usize, u64)> {
    let sizes = std::iter::successors(Some(least), |slots| Some(2 * slots));
    sizes.take_while(|&slots| slots <= PERFECT_SLOTS).find_map(|slots| {
        let separates = |&factor: &u64| {
            let mut taken = [false; PERFECT_SLOTS];
            keys.iter().all(|key| {
                let slot = key.wrapping_mul(factor) >> (64 - slots.ilog2());
                !std::mem::replace(&mut taken[slot as usize], true)
            })
        };
        let factors = std::iter::successors(Some(GOLDEN), |it| Some(it.wrapping_mul(GOLDEN)));
        Some((slots, factors.take(TRIES).find(separates)?))
    })
}

impl Display for Factor {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let [a, b, c, d] = [48, 32, 16, 0].map(|shift| (self.0 >> shift) as u16);
        write!(out, "0x{a:04x}_{b:04x}_{c:04x}_{d:04x}")
    }
}
