//! The sorted order of some entries, as their positions in a vector.

use std::cmp::Ordering;

/// An insertion moves at most so many positions.
const LONGEST_RUN: usize = 512;

/// The positions, cut into runs. No run is empty.
#[derive(Clone, Default)]
pub(super) struct Index {
    runs: Vec<Vec<usize>>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Slot {
    run: usize,
    offset: usize,
}

impl Index {
    /// Where an entry is, or else where it belongs. `compare` says how the entry at a position
    /// compares with the one that is sought.
    pub fn search(&self, compare: &dyn Fn(usize) -> Ordering) -> Result<Slot, Slot> {
        if self.runs.is_empty() {
            return Err(Slot::default());
        }
        let run = match bisect(self.runs.len() - 1, &|run| compare(self.runs[run + 1][0])) {
            Ok(run) => return Ok(Slot { run: run + 1, offset: 0 }),
            Err(run) => run,
        };
        let positions = self.runs[run].as_slice();
        match bisect(positions.len(), &|offset| compare(positions[offset])) {
            Ok(offset) => Ok(Slot { run, offset }),
            Err(offset) => Err(Slot { run, offset }),
        }
    }

    pub fn get(&self, slot: Slot) -> usize {
        self.runs[slot.run][slot.offset]
    }

    pub fn set(&mut self, slot: Slot, position: usize) {
        self.runs[slot.run][slot.offset] = position;
    }

    pub fn insert(&mut self, slot: Slot, position: usize) {
        if self.runs.is_empty() {
            self.runs.push(Vec::new());
        }
        let run = &mut self.runs[slot.run];
        run.insert(slot.offset, position);
        if run.len() > LONGEST_RUN {
            let upper_half = run.split_off(LONGEST_RUN / 2);
            self.runs.insert(slot.run + 1, upper_half);
        }
    }

    pub fn remove(&mut self, slot: Slot) -> usize {
        let position = self.runs[slot.run].remove(slot.offset);
        if self.runs[slot.run].is_empty() {
            self.runs.remove(slot.run);
        }
        position
    }

    pub fn positions(&self) -> Positions<'_> {
        Positions { index: self, next: Slot::default() }
    }

    /// The swaps that put the entries themselves in order. The index is changed to match.
    pub fn straighten(&mut self) -> Vec<(usize, usize)> {
        let sources = self.positions().collect();
        for (straight, position) in self.runs.iter_mut().flatten().enumerate() {
            *position = straight;
        }
        crate::base::order::swaps(sources)
    }
}

/// Binary search. The standard one is slow in the unoptimised code of a build script.
fn bisect(count: usize, compare: &dyn Fn(usize) -> Ordering) -> Result<usize, usize> {
    let (mut low, mut high) = (0, count);
    while low < high {
        let middle = (low + high) / 2;
        match compare(middle) {
            Ordering::Less => low = middle + 1,
            Ordering::Equal => return Ok(middle),
            Ordering::Greater => high = middle,
        }
    }
    Err(low)
}

#[derive(Clone)]
pub(super) struct Positions<'i> {
    index: &'i Index,
    next: Slot,
}

impl Iterator for Positions<'_> {
    type Item = usize;

    fn next(&mut self) -> Option<usize> {
        let Slot { run, offset } = self.next;
        let positions = self.index.runs.get(run)?;
        self.next = match offset + 1 < positions.len() {
            true => Slot { run, offset: offset + 1 },
            false => Slot { run: run + 1, offset: 0 },
        };
        Some(positions[offset])
    }
}
