//! Sorting that is compiled once. The standard sort is compiled anew for each use, and every
//! user's build waits for that.

use std::cmp::Ordering;

pub trait OrderBy<T> {
    /// The same as `sort_by_key`.
    fn order_by<K: Ord>(&mut self, key: impl FnMut(&T) -> K);
}

impl<T> OrderBy<T> for [T] {
    fn order_by<K: Ord>(&mut self, key: impl FnMut(&T) -> K) {
        let keys: Vec<K> = self.iter().map(key).collect();
        for (one, other) in swaps(sorted(keys.len(), &|one, other| keys[one].cmp(&keys[other]))) {
            self.swap(one, other);
        }
    }
}

/// The indices of so many items in their order, given how those at two indices compare.
fn sorted(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut indices: Vec<usize> = (0..count).collect();
    indices.sort_by(|&one, &other| compare(one, other));
    indices
}

/// The swaps that bring the item at `sources[index]` to each index.
pub(super) fn swaps(mut sources: Vec<usize>) -> Vec<(usize, usize)> {
    let mut swaps = Vec::new();
    for start in 0..sources.len() {
        let mut place = start;
        while sources[place] != start {
            let source = std::mem::replace(&mut sources[place], place);
            swaps.push((place, source));
            place = source;
        }
        sources[place] = place;
    }
    swaps
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_orders_as_the_stable_sort_does() {
        for number in 0..4_usize.pow(6) {
            let mut ours: Vec<_> = (0..6).map(|index| (number >> (2 * index) & 3, index)).collect();
            let mut expected = ours.clone();
            ours.order_by(|&(key, _)| key);
            expected.sort_by_key(|&(key, _)| key);
            assert_eq!(ours, expected);
        }
    }
}
