//! Strings of at most k tokens, and sets of them.

use std::ops::Deref;

use super::{Budget, Exhausted};
use ll1_core::analysis::TokenSet;
use ll1_core::base::index::Id;
use ll1_core::base::limits;
use ll1_core::grammar::TokenId;

/// Tokens packed from the high end and padded with ones, so that strings sort by their tokens and
/// ε comes last. The end of input can only be the last token, as nothing is ever appended to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Lookahead(u128);

const TOKEN_BITS: usize = u16::BITS as usize;
const _: () = assert!(limits::TOKENS < u16::MAX as usize);
const _: () = assert!(limits::LOOKAHEAD <= Lookahead::CAPACITY);

impl Lookahead {
    pub const CAPACITY: usize = u128::BITS as usize / TOKEN_BITS;
    pub const EMPTY: Self = Self(u128::MAX);

    pub fn of(token: TokenId) -> Self {
        Self((token.index() as u128) << (u128::BITS - u16::BITS) | padding(1))
    }

    pub fn len(self) -> usize {
        Self::CAPACITY - self.0.trailing_ones() as usize / TOKEN_BITS
    }

    pub fn tokens(self) -> impl Iterator<Item = TokenId> {
        let shifts = (0..Self::CAPACITY).rev().take(self.len()).map(|place| place * TOKEN_BITS);
        shifts.map(move |shift| TokenId::new(usize::from((self.0 >> shift) as u16)))
    }

    /// Both strings, as far as there is room.
    pub fn then(self, next: Self) -> Self {
        let length = self.len();
        let shifted = next.0.checked_shr((length * TOKEN_BITS) as u32).unwrap_or(0);
        Self(self.0 & !padding(length) | shifted)
    }

    /// The strings for which this holds sort just before `prefix`.
    pub fn starts_with(self, prefix: Self) -> bool {
        self.prefix(prefix.len()) == prefix
    }

    fn prefix(self, length: usize) -> Self {
        Self(self.0 | padding(length))
    }
}

/// As many of the tokens as there is room for.
impl FromIterator<TokenId> for Lookahead {
    fn from_iter<Tokens: IntoIterator<Item = TokenId>>(tokens: Tokens) -> Self {
        tokens.into_iter().map(Self::of).fold(Self::EMPTY, Self::then)
    }
}

/// The bits that a string of `length` tokens leaves free.
fn padding(length: usize) -> u128 {
    u128::MAX.checked_shr((length * TOKEN_BITS) as u32).unwrap_or(0)
}

/// Sorted, and each once.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Strings(Vec<Lookahead>);

impl Strings {
    pub fn only(string: Lookahead) -> Self {
        Self(vec![string])
    }

    pub fn from_tokens(tokens: &TokenSet, with_empty: bool) -> Self {
        let strings = tokens.iter().map(Lookahead::of);
        Self(strings.chain(with_empty.then_some(Lookahead::EMPTY)).collect())
    }

    /// Adds `other`, and returns the strings that are new.
    pub fn add(&mut self, other: &Self, budget: &mut Budget) -> Result<Self, Exhausted> {
        budget.spend(other.len())?;
        let is_new = |string: &&Lookahead| self.binary_search(string).is_err();
        let new: Vec<_> = other.iter().filter(is_new).copied().collect();
        if !new.is_empty() {
            // Merging costs far less for each string than forming it did.
            budget.spend(self.len() / 8)?;
            self.0.extend(&new);
            self.0.sort();
        }
        Ok(Self(new))
    }

    /// The first `k` tokens of each string followed by each of `next`.
    pub fn then(&self, next: &Self, k: usize, budget: &mut Budget) -> Result<Self, Exhausted> {
        let mut prefixes: [Option<Vec<Lookahead>>; Lookahead::CAPACITY] = Default::default();
        let mut joined = Vec::new();
        budget.spend(self.len())?;
        for &string in self.iter() {
            let Some(slot) = prefixes[..k].get_mut(string.len()) else {
                joined.push(string);
                continue;
            };
            if slot.is_none() {
                budget.spend(next.len() / 8)?;
            }
            let endings = slot.get_or_insert_with(|| next.prefixes(k - string.len()));
            budget.spend(endings.len())?;
            joined.extend(endings.iter().map(|&ending| string.then(ending)));
        }
        joined.sort();
        joined.dedup();
        Ok(Self(joined))
    }

    /// Whether some string starts with `prefix`.
    pub fn has_prefix(&self, prefix: Lookahead) -> bool {
        let up_to_it = &self[..self.partition_point(|&string| string <= prefix)];
        up_to_it.last().is_some_and(|string| string.starts_with(prefix))
    }

    fn prefixes(&self, length: usize) -> Vec<Lookahead> {
        let mut prefixes: Vec<_> = self.iter().map(|string| string.prefix(length)).collect();
        prefixes.dedup();
        prefixes
    }

    /// The strings of fewer than `k` tokens, and the others.
    pub fn split(&self, k: usize) -> (Self, Self) {
        let (short, full) = self.iter().partition(|string| string.len() < k);
        (Self(short), Self(full))
    }
}

impl Deref for Strings {
    type Target = [Lookahead];

    fn deref(&self) -> &[Lookahead] {
        &self.0
    }
}
