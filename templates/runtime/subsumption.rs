//! Drops a thread that can only do what another does, and would lose every tie against it.
//!
//! Take `file = batch*; batch = statement+;`. After a statement, one thread stays in its batch, and
//! another starts the next. They are in different calls, so they never meet, and n statements would
//! leave n threads. But both calls return to the same place in the same `file`, so whatever follows
//! one thread follows the other. Only the one that wins the tie is kept, and the search is over.

use super::alloc::vec::Vec;
use super::bytecode::{NONE, Thread};
use super::forks::Forks;
use super::history::History;
use super::machine::Machine;

/// How many of the threads before it a thread is compared with.
const NEIGHBOURS: usize = 32;
/// The steps that one comparison may take.
const MOST_STEPS: usize = 512;
/// The steps that all may take, for each step of the search. They do not count against its budget,
/// since in some grammars every comparison is in vain.
const SHARE: usize = 2;

impl Machine<'_> {
    /// Keeps the threads that no other subsumes.
    pub fn prune(&mut self, threads: &mut Vec<Thread>) {
        let mut kept = 0;
        for index in 0..threads.len() {
            let (thread, mut is_new) = (threads[index], true);
            for earlier in threads[..kept].iter_mut().rev().take(NEIGHBOURS) {
                if earlier.address != thread.address {
                    continue;
                }
                is_new = !self.subsumes(*earlier, thread);
                if is_new && self.subsumes(thread, *earlier) {
                    (*earlier, is_new) = (thread, false);
                }
                if !is_new {
                    break;
                }
            }
            threads[kept] = thread;
            kept += usize::from(is_new);
        }
        threads.truncate(kept);
    }

    /// The same for the callers of each call that was made at the token at hand.
    pub fn prune_callers(&mut self, first_frame: usize) {
        for call in first_frame..self.frames.len() {
            // The frames of further callers come after that of the call, and each leads to an earlier one.
            let next = self.frames[call].callers.next;
            if next == NONE || (next as usize) < call {
                continue;
            }
            let (mut callers, mut frame) = (Vec::new(), call as u32);
            while let Some(it) = self.frames.get(frame as usize) {
                callers.push(it.caller);
                frame = it.callers.next;
            }
            self.prune(&mut callers);
            let mut last = call;
            frame = call as u32;
            for caller in callers {
                last = frame as usize;
                self.frames[last].caller = caller;
                frame = self.frames[last].callers.next;
            }
            self.frames[last].callers.next = NONE;
        }
    }

    /// Whether `one` can go on in each way that `other` can, and then wins the tie.
    fn subsumes(&mut self, one: Thread, other: Thread) -> bool {
        let Forks { work, pruning_work, history, .. } = &self.forks;
        if *pruning_work > work.saturating_mul(SHARE) {
            return false;
        }
        let (events, deadline) =
            (history.as_ref().map_or(0, History::size), pruning_work + MOST_STEPS);
        let subsumes = self.compare(one, other, deadline);
        if let Some(history) = &mut self.forks.history {
            history.truncate(events);
        }
        subsumes
    }

    /// Lets both return until they are in one call, where their histories can be compared.
    fn compare(&mut self, one: Thread, other: Thread, deadline: usize) -> bool {
        if (Thread { frame: other.frame, history: other.history, ..one }) != other {
            return false;
        }
        if one.frame == other.frame {
            let (history, work) = (&self.forks.history, &mut self.forks.pruning_work);
            return history.as_ref().is_none_or(|it| it.wins(one.history, other.history, work));
        }
        let mut others = other.frame;
        while let Some(&theirs) = self.frames.get(others as usize) {
            let mut own = one.frame;
            loop {
                self.forks.pruning_work += 1;
                let is_in_time = self.forks.pruning_work < deadline;
                let Some(&ours) = self.frames.get(own as usize).filter(|_| is_in_time) else {
                    return false;
                };
                if ours.caller.address == theirs.caller.address {
                    let pair = (self.resume(ours.caller, one), self.resume(theirs.caller, other));
                    if self.compare(pair.0, pair.1, deadline) {
                        break;
                    }
                }
                own = ours.callers.next;
            }
            others = theirs.callers.next;
        }
        other.frame != NONE
    }
}
