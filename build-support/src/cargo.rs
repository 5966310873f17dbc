//! What a build script hears from cargo, and tells it.

use std::env;
use std::path::{Path, PathBuf};

pub(crate) fn out_dir() -> Option<PathBuf> {
    env::var_os("OUT_DIR").map(PathBuf::from)
}

/// `cargo run` and `cargo test` also set `OUT_DIR`, but only a build script gets `NUM_JOBS`.
pub(crate) fn runs_build_script() -> bool {
    env::var_os("NUM_JOBS").is_some()
}

/// Has the script run again when the file or folder changes.
pub(crate) fn watch(path: &Path) {
    instruct("rerun-if-changed", &path.to_string_lossy());
}

pub(crate) fn warn(line: &str) {
    instruct("warning", line);
}

/// Cargo reads a line at a time, so a line break in a path must not start another instruction.
fn instruct(name: &str, value: &str) {
    // Cargo refuses `cargo::` in a package that declares a `rust-version` below 1.77.
    let declared = env::var("CARGO_PKG_RUST_VERSION").unwrap_or_default();
    let minor = declared.split('.').nth(1).and_then(|minor| minor.parse::<u32>().ok());
    let is_old = !declared.is_empty() && minor.unwrap_or(0) < 77;
    let prefix = if is_old { "cargo:" } else { "cargo::" };
    println!("{prefix}{name}={}", value.replace(['\n', '\r'], " "));
}
