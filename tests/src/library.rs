//! Lints generated parsers as parts of a library, where more lints apply than in a program.

use std::fs;
use std::path::Path;
use std::process::Command;

use ll1::{Options, Source};

use crate::messages;

/// Builds a library in `folder` with these crate attributes and warnings denied. Each grammar, given
/// by its name and text, becomes a module with this visibility. Gives what clippy says, if anything.
pub fn lint_library(
    folder: &Path,
    attributes: &str,
    visibility: &str,
    grammars: &[(String, String)],
) -> Result<(), String> {
    fs::create_dir_all(folder).unwrap();
    let mut root = format!("//! Parsers.\n{attributes}\n");
    for (index, (name, text)) in grammars.iter().enumerate() {
        let report = ll1::generate(&Source::new(name, text), &Options::new());
        let code = report.code().ok_or_else(|| messages(&report))?;
        fs::write(folder.join(format!("{name}.rs")), code).unwrap();
        root +=
            &format!("/// A parser.\n{visibility} mod p{index} {{ include!(\"{name}.rs\"); }}\n");
    }
    fs::write(folder.join("lib.rs"), root).unwrap();
    let run = |tool| {
        let arguments = ["lib.rs", "--crate-type=lib", "--edition=2024", "--emit=metadata"];
        Command::new(tool).args(arguments).arg("-Dwarnings").current_dir(folder).output()
    };
    // Not every toolchain has clippy.
    let has_clippy =
        Command::new("clippy-driver").arg("-V").output().is_ok_and(|it| it.status.success());
    let output = run(if has_clippy { "clippy-driver" } else { "rustc" }).unwrap();
    if output.status.success() {
        Ok(())
    } else {
        Err(String::from_utf8_lossy(&output.stderr).into())
    }
}
