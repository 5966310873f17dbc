//! Stands in for a user's `build.rs`, so that tests can see what it prints and how it ends.

fn main() {
    std::env::args_os().skip(1).for_each(ll1_build::generate);
}
