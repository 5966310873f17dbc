//! A sorted map and a sorted set that are quick to compile.
//!
//! They behave as the standard B-trees do. Those are compiled anew for each type of key and value,
//! which made a third of the code that every user's build waits for. Here the entries stay in the
//! order of their arrival, and all the searching is in one index that is not generic.

mod index;
mod map;
mod set;

pub use map::SortedMap;
pub use set::SortedSet;

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::SortedMap;

    #[test]
    fn a_map_behaves_as_a_b_tree_does() {
        let mut random = fastrand::Rng::with_seed(1);
        for keys in [3, 40, 5_000] {
            let (mut ours, mut expected) = (SortedMap::new(), BTreeMap::new());
            for step in 0..20_000 {
                let key = random.u32(..keys);
                // It grows and shrinks in turn.
                let removals = if step / 5_000 % 2 == 0 { 1 } else { 8 };
                match random.u32(..10) {
                    0 if removals > 1 => assert_eq!(ours.pop_first(), expected.pop_first()),
                    draw if draw < removals => assert_eq!(ours.remove(&key), expected.remove(&key)),
                    9 => assert_eq!(ours.entry(key).or_default(), expected.entry(key).or_default()),
                    _ => assert_eq!(ours.insert(key, step), expected.insert(key, step)),
                }
                assert_eq!(ours.get(&(key + 1)), expected.get(&(key + 1)));
                if step % 1_000 == 0 {
                    assert!(ours.iter().eq(&expected));
                    assert!(ours.clone().into_iter().eq(expected.clone()));
                    assert!(ours.values_mut().eq(expected.values_mut()));
                }
            }
        }
    }
}
