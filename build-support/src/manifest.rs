//! A list of generated parsers, each with the path that was given to the call that wrote it.
//!
//! With it, a call removes the parsers of its own vanished grammars, and spares those of other calls.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Component, Path, PathBuf};

use crate::{Error, files};

const FILE_NAME: &str = ".ll1-outputs";

/// The file has a line for each parser: its path, a tab, and the path given to the call. The first
/// path is relative to the manifest's folder or, if it starts with `./`, to the working directory.
pub(crate) struct Manifest {
    folder: PathBuf,
    /// The input of each parser, by the parser's full path.
    entries: BTreeMap<PathBuf, String>,
}

impl Manifest {
    /// `folder` is absolute.
    pub fn open(folder: &Path) -> Self {
        let text = fs::read_to_string(folder.join(FILE_NAME)).unwrap_or_default();
        let entry = |line: &str| {
            let (output, input) = line.split_once('\t')?;
            let (base, below) = match output.strip_prefix("./") {
                Some(below) => (std::env::current_dir().ok()?, Path::new(below)),
                None => (folder.to_owned(), Path::new(output)),
            };
            let stays_inside = below.components().all(|it| matches!(it, Component::Normal(_)));
            stays_inside.then(|| (base.join(below), input.to_owned()))
        };
        Self { folder: folder.to_owned(), entries: text.lines().filter_map(entry).collect() }
    }

    pub fn parsers(&self) -> impl Iterator<Item = &PathBuf> {
        self.entries.keys()
    }

    /// Records what a call with `input` has written to `out_dir`, and returns the parsers that are
    /// now stale: the others of that input, and those of inputs that no longer exist.
    pub fn replace(&mut self, input: &Path, out_dir: &Path, written: &[PathBuf]) -> Vec<PathBuf> {
        let input = input.components().collect::<PathBuf>().to_string_lossy().replace('\n', " ");
        let mut stale = Vec::new();
        self.entries.retain(|output, other| {
            let is_replaced = *other == input && output.starts_with(out_dir);
            let is_kept = !is_replaced && Path::new(other).exists();
            if !is_kept && !written.contains(output) {
                stale.push(output.clone());
            }
            is_kept && output.exists()
        });
        self.entries.extend(written.iter().map(|output| (output.clone(), input.clone())));
        stale
    }

    pub fn save(&self) -> Result<(), Error> {
        let here = std::env::current_dir().ok();
        let line = |(output, input): (&PathBuf, &String)| {
            let output = match output.strip_prefix(&self.folder) {
                Ok(below) => below.display().to_string(),
                Err(_) => format!("./{}", output.strip_prefix(here.as_ref()?).ok()?.display()),
            };
            Some(format!("{output}\t{input}\n"))
        };
        let text: String = self.entries.iter().filter_map(line).collect();
        let path = self.folder.join(FILE_NAME);
        if text.is_empty() && !path.exists() {
            return Ok(());
        }
        files::write_if_changed(&path, &text)
    }
}
