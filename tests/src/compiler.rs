//! Runs the compiler on a small crate, unless it has passed with the same content before.

use std::collections::BTreeMap;
use std::env::consts::EXE_SUFFIX;
use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::PathBuf;
use std::process::Command;

/// The text of each file, by its path in the crate.
pub(crate) type Files = BTreeMap<String, String>;

#[derive(Hash)]
pub(crate) struct Compiler {
    folder: PathBuf,
    pub clippy: bool,
    pub rustdoc: bool,
    pub edition: &'static str,
}

impl Compiler {
    pub fn new(folder: PathBuf) -> Self {
        Self { folder, clippy: true, rustdoc: false, edition: "2024" }
    }

    /// The binary made from `main.rs`, or each error and warning.
    pub fn compile(&self, files: &Files) -> Result<PathBuf, Vec<String>> {
        let (tool, version) = self.tool();
        let mut hasher = DefaultHasher::new();
        (self, files, version).hash(&mut hasher);
        let passed = self.folder.join(format!("passed-{:016x}", hasher.finish()));
        let binary = self.folder.join(format!("main{EXE_SUFFIX}"));
        if passed.exists() && binary.exists() {
            return Ok(binary);
        }
        let _ = fs::remove_file(&binary);
        for (path, text) in files {
            let path = self.folder.join(path);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
        }
        for entry in fs::read_dir(&self.folder).unwrap().flatten() {
            if entry.file_name().to_string_lossy().starts_with("passed-") {
                fs::remove_file(entry.path()).unwrap();
            }
        }
        self.run(tool, &["-Cdebuginfo=0"])?;
        if self.rustdoc {
            self.run("rustdoc", &["--document-private-items"])?;
        }
        fs::write(passed, "").unwrap();
        Ok(binary)
    }

    /// The program to call, and its version. Not every toolchain has clippy.
    fn tool(&self) -> (&'static str, Vec<u8>) {
        let version = |tool| {
            let output = Command::new(tool).arg("--version").output().ok()?;
            output.status.success().then_some((tool, output.stdout))
        };
        let tools = if self.clippy { &["clippy-driver", "rustc"][..] } else { &["rustc"] };
        tools.iter().copied().find_map(version).expect("rustc is not on the PATH")
    }

    fn run(&self, tool: &str, arguments: &[&str]) -> Result<(), Vec<String>> {
        let mut command = Command::new(tool);
        command.args(["main.rs", "--edition", self.edition, "-Dwarnings", "--color=never"]);
        let output = command.args(arguments).current_dir(&self.folder).output().unwrap();
        if output.status.success() {
            return Ok(());
        }
        let mut errors = vec![String::new()];
        for line in String::from_utf8_lossy(&output.stderr).split_inclusive('\n') {
            if line.starts_with("error") || line.starts_with("warning") {
                errors.push(String::new());
            }
            errors.last_mut().unwrap().push_str(line);
        }
        Err(errors)
    }
}
