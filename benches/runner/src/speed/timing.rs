//! Times contestants in turns, so that a busy spell of the machine falls on all alike.

use crate::contestants::Contestant;
use std::hint::black_box;
use std::time::{Duration, Instant};

/// A contestant and the texts that make up one pass.
pub type Job<'a> = (&'a Contestant, &'a [&'a str]);

const SHORTEST_TURN: Duration = Duration::from_millis(30);

/// Makes glibc's allocator keep freed memory, as it does once it has seen a large block go.
///
/// Otherwise whether a pass pays for page faults depends on which contestants ran before it.
pub fn settle_allocator() {
    const NEARLY_LARGEST_REUSED_BLOCK: usize = 31 << 20;
    drop(black_box(Vec::<u8>::with_capacity(NEARLY_LARGEST_REUSED_BLOCK)));
}

pub fn pass((contestant, texts): Job) -> Duration {
    texts.iter().map(|text| (contestant.time)(black_box(text))).sum()
}

/// The fastest pass of each job: noise only ever adds time.
pub fn fastest_passes(jobs: &[Job], rounds: u32) -> Vec<Duration> {
    let mut fastest = vec![Duration::MAX; jobs.len()];
    for round in 0..rounds as usize {
        for place in 0..jobs.len() {
            let index = (round + place) % jobs.len();
            fastest[index] = fastest[index].min(turn(jobs[index]));
        }
    }
    fastest
}

/// The sum of each text's fastest time, for passes too long to ever run undisturbed.
pub fn fastest_by_text(jobs: &[Job], rounds: u32) -> Vec<Duration> {
    let mut fastest: Vec<_> =
        jobs.iter().map(|(_, texts)| vec![Duration::MAX; texts.len()]).collect();
    for _ in 0..rounds {
        for ((contestant, texts), times) in jobs.iter().zip(&mut fastest) {
            for (text, time) in texts.iter().zip(times) {
                *time = (contestant.time)(black_box(text)).min(*time);
            }
        }
    }
    fastest.iter().map(|times| times.iter().sum()).collect()
}

/// At least two passes, as the first pays for the heap and the caches that the last job left.
fn turn(job: Job) -> Duration {
    let start = Instant::now();
    let mut fastest = pass(job).min(pass(job));
    while start.elapsed() < SHORTEST_TURN {
        fastest = fastest.min(pass(job));
    }
    fastest
}
