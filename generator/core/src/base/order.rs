//! Sorting that is compiled once. The standard sort is compiled anew for each use, also inside
//! `collect` into a B-tree, and every user's build waits for that.

use std::cmp::Ordering;

pub trait OrderBy<T> {
    /// The same as `sort_by_key`.
    fn order_by<K: Ord>(&mut self, key: impl FnMut(&T) -> K);
}

impl<T> OrderBy<T> for [T] {
    fn order_by<K: Ord>(&mut self, key: impl FnMut(&T) -> K) {
        let keys: Vec<K> = self.iter().map(key).collect();
        for (one, other) in swaps(keys.len(), &|one, other| keys[one].cmp(&keys[other])) {
            self.swap(one, other);
        }
    }
}

pub trait Gather: Iterator + Sized {
    /// The same as `collect`, for a set or a map.
    fn gather<C: Default + Extend<Self::Item>>(self) -> C {
        let mut all = C::default();
        all.extend(self);
        all
    }
}

impl<I: Iterator> Gather for I {}

/// What puts so many items in order, given how those at two indices compare.
fn swaps(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<(usize, usize)> {
    let mut sources: Vec<usize> = (0..count).collect();
    sources.sort_by(|&one, &other| compare(one, other));
    let mut swaps = Vec::new();
    for start in 0..count {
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
