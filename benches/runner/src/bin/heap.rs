//! The part of the memory benchmark that counts allocations.
//!
//! It is a program of its own because a counting allocator would slow down whatever is timed.

use clap::Parser;
use runner::corpus::Folders;
use runner::memory::{self, heap};

#[global_allocator]
static ALLOCATOR: heap::Allocator = heap::allocator();

/// Counts allocations for `runner memory`.
#[derive(Parser)]
struct Arguments {
    #[command(flatten)]
    folders: Folders,
    #[command(flatten)]
    options: memory::Options,
}

fn main() -> anyhow::Result<()> {
    let Arguments { folders, options } = Arguments::parse();
    heap::run(&ALLOCATOR, &folders, &options)
}
