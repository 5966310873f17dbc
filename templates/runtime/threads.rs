//! A map from threads to threads, which the machine empties at each token.

use super::alloc::vec::Vec;
use super::bytecode::Thread;

/// A hash table with linear probing. A slot counts only if its entry points back at it, so there is
/// no need to clear the slots.
#[derive(Default)]
pub struct ThreadMap {
    slots: Vec<u32>,
    entries: Vec<Entry>,
}

struct Entry {
    key: Thread,
    value: Thread,
    slot: usize,
}

impl ThreadMap {
    pub fn clear(&mut self) {
        self.entries.clear();
    }

    pub fn get(&self, key: Thread) -> Option<Thread> {
        self.find(key).ok().map(|index| self.entries[index].value)
    }

    /// Gives the value that the key has already, if any, and leaves that as it is.
    pub fn add(&mut self, key: Thread, value: Thread) -> Option<&mut Thread> {
        if 2 * self.entries.len() >= self.slots.len() {
            self.grow();
        }
        match self.find(key) {
            Ok(index) => Some(&mut self.entries[index].value),
            Err(slot) => {
                self.slots[slot] = self.entries.len() as u32;
                self.entries.push(Entry { key, value, slot });
                None
            }
        }
    }

    /// The index of the key's entry, or else the slot for it.
    #[inline]
    fn find(&self, key: Thread) -> Result<usize, usize> {
        let word = u64::from(key.address) << 32 | u64::from(key.frame);
        let mut slot = ((word ^ word >> 27).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as usize;
        loop {
            slot &= self.slots.len().wrapping_sub(1);
            let index = self.slots.get(slot).map_or(usize::MAX, |&index| index as usize);
            match self.entries.get(index).filter(|entry| entry.slot == slot) {
                Some(entry) if entry.key == key => return Ok(index),
                Some(_) => slot += 1,
                None => return Err(slot),
            }
        }
    }

    #[cold]
    fn grow(&mut self) {
        self.slots.resize((2 * self.slots.len()).max(256), 0);
        for Entry { key, value, .. } in core::mem::take(&mut self.entries) {
            self.add(key, value);
        }
    }
}
