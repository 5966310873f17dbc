//! Stands in for a user's `build.rs`, so that tests can see what it prints and how it ends.
//!
//! Each argument is one call. The variable `PARSERS` names an output folder other than `OUT_DIR`.

fn main() {
    for path in std::env::args_os().skip(1) {
        match std::env::var_os("PARSERS") {
            Some(folder) => _ = ll1_build::Builder::new(path).out_dir(folder).generate().unwrap(),
            None => ll1_build::generate(path),
        }
    }
}
