//! A set of tokens, as bits.

use crate::base::index::Id;
use crate::grammar::TokenId;

/// The last word is never zero, so equal sets compare equal.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TokenSet(Vec<u64>);

impl TokenSet {
    /// The tokens that are in more than one of the sets.
    pub fn shared<'s>(sets: impl IntoIterator<Item = &'s Self>) -> Self {
        let (mut once, mut twice) = (Self::default(), Self::default());
        for set in sets {
            twice.add(&once.and(set));
            once.add(set);
        }
        twice
    }

    pub fn insert(&mut self, token: TokenId) {
        let word = token.index() / 64;
        if word >= self.0.len() {
            self.0.resize(word + 1, 0);
        }
        self.0[word] |= 1 << (token.index() % 64);
    }

    pub fn contains(&self, token: TokenId) -> bool {
        self.0.get(token.index() / 64).is_some_and(|word| word >> (token.index() % 64) & 1 == 1)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn len(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// Adds `other`, and says whether that changed anything.
    pub fn add(&mut self, other: &Self) -> bool {
        if other.0.len() > self.0.len() {
            self.0.resize(other.0.len(), 0);
        }
        let (mine, theirs) = (self.0.as_mut_slice(), other.0.as_slice());
        let (mut index, mut changed) = (0, false);
        // Build scripts run unoptimised, where this is several times as fast as iterators.
        while index < theirs.len() {
            changed |= theirs[index] & !mine[index] != 0;
            mine[index] |= theirs[index];
            index += 1;
        }
        changed
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        let (mine, theirs) = (self.0.as_slice(), other.0.as_slice());
        let mut index = 0;
        while index < mine.len() && index < theirs.len() {
            if mine[index] & theirs[index] != 0 {
                return true;
            }
            index += 1;
        }
        false
    }

    pub fn and(&self, other: &Self) -> Self {
        Self::trimmed(self.0.iter().zip(&other.0).map(|(mine, theirs)| mine & theirs).collect())
    }

    pub fn without(&self, other: &Self) -> Self {
        let mut words = self.0.clone();
        words.iter_mut().zip(&other.0).for_each(|(mine, theirs)| *mine &= !theirs);
        Self::trimmed(words)
    }

    fn trimmed(mut words: Vec<u64>) -> Self {
        while words.pop_if(|word| *word == 0).is_some() {}
        Self(words)
    }

    pub fn iter(&self) -> impl Iterator<Item = TokenId> {
        let (mut words, mut bits, mut passed) = (self.0.as_slice(), 0_u64, 0);
        std::iter::from_fn(move || {
            while bits == 0 {
                let [word, rest @ ..] = words else { return None };
                (words, bits, passed) = (rest, *word, passed + 64);
            }
            let token = TokenId::new(passed - 64 + bits.trailing_zeros() as usize);
            bits &= bits - 1;
            Some(token)
        })
    }
}

impl FromIterator<TokenId> for TokenSet {
    fn from_iter<Tokens: IntoIterator<Item = TokenId>>(tokens: Tokens) -> Self {
        let mut set = Self::default();
        tokens.into_iter().for_each(|token| set.insert(token));
        set
    }
}
