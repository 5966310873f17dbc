//! How soon `ll1 lsp` answers while the Java sample is edited. Run it with `cargo bench -p generator`.
//!
//! Each round changes another rule, and sends its request right behind the edit, as an editor does.
//! So no answer comes from a cache, and the check of that edit runs at the same time.

#[expect(dead_code, reason = "the tests use the rest")]
#[path = "../tests/lsp/client.rs"]
mod client;

use std::time::{Duration, Instant};

use client::{Client, list, position};
use serde_json::json;

const JAVA: &str = include_str!("../../../sample-project/grammars/java.ll1");
const ROUNDS: usize = 30;

fn main() {
    let mut client = Client::editing("java.ll1", JAVA);
    let bodies = Vec::from_iter(JAVA.match_indices("\n  = ").map(|(at, text)| at + text.len()));
    let places = || (0..ROUNDS).map(|round| bodies[round * bodies.len() / ROUNDS]);
    println!("| after an edit | median | slowest of {ROUNDS} |\n| --- | --- | --- |");
    for method in ["hover", "completion"] {
        let times = places().map(|offset| {
            let start = Instant::now();
            let version = type_at(&mut client, offset, "_CONST ");
            let answer = client.ask(method, json!({ "position": position(JAVA, offset) }));
            let time = start.elapsed();
            assert!(answer.is_object() || !list(&answer).is_empty());
            await_diagnostics(&mut client, version);
            time
        });
        print_row(method, times);
    }
    for (name, keys) in [("diagnostics", 1), ("diagnostics, after 6 keys 50 ms apart", 6)] {
        let times = places().map(|offset| {
            for typed in 1..keys {
                type_at(&mut client, offset, &"_CONST ".repeat(typed));
                std::thread::sleep(Duration::from_millis(50));
            }
            let start = Instant::now();
            let version = type_at(&mut client, offset, &"_CONST ".repeat(keys));
            await_diagnostics(&mut client, version);
            start.elapsed()
        });
        print_row(name, times);
    }
}

/// Puts `typed` into the sample, and gives the version. A declared token keeps the names right, so
/// that the check runs all of its stages.
fn type_at(client: &mut Client, offset: usize, typed: &str) -> i64 {
    let text = [&JAVA[..offset], typed, &JAVA[offset..]].concat();
    client.send_changes(json!([{ "text": text }]), &text)
}

fn await_diagnostics(client: &mut Client, version: i64) {
    client.diagnostics("java.ll1", |it| it["version"] == version);
}

fn print_row(name: &str, times: impl Iterator<Item = Duration>) {
    let mut times = Vec::from_iter(times.map(|time| time.as_secs_f64() * 1e3));
    times.sort_by(f64::total_cmp);
    println!("| {name} | {:.0} ms | {:.0} ms |", times[times.len() / 2], times[times.len() - 1]);
}
