//! Remembers which parsers came from which path, so that those of vanished grammars are removed
//! and those of another call are not.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Component, Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use crate::Error;
use crate::files::{self, Job};

const FILE_NAME: &str = ".ll1-outputs";

/// The grammar of each output that this process has been asked for.
static CLAIMED: Mutex<BTreeMap<PathBuf, PathBuf>> = Mutex::new(BTreeMap::new());

/// A line for each parser in an output folder: its path there, a tab, and the path given to the call.
pub(crate) struct Manifest {
    out_dir: PathBuf,
    input: String,
    entries: BTreeMap<PathBuf, String>,
}

impl Manifest {
    pub fn open(out_dir: &Path, input: &Path) -> Self {
        let text = fs::read_to_string(out_dir.join(FILE_NAME)).unwrap_or_default();
        let entries = text.lines().filter_map(|line| line.split_once('\t'));
        let entries = entries.map(|(output, input)| (PathBuf::from(output), input.to_owned()));
        let stays_inside =
            |output: &Path| output.components().all(|part| matches!(part, Component::Normal(_)));
        Self {
            out_dir: out_dir.to_owned(),
            input: input.components().collect::<PathBuf>().to_string_lossy().replace('\n', " "),
            entries: entries.filter(|(output, _)| stays_inside(output)).collect(),
        }
    }

    /// Fails if an earlier call in this build script has written one of the outputs from another grammar.
    pub fn claim(&self, jobs: &[Job]) -> Result<(), Error> {
        let mut claimed = CLAIMED.lock().unwrap_or_else(PoisonError::into_inner);
        for job in jobs {
            let first = claimed
                .entry(self.out_dir.join(&job.output))
                .or_insert_with(|| job.grammar.clone());
            match fs::canonicalize(&*first) {
                Ok(real) if fs::canonicalize(&job.grammar).is_ok_and(|other| other != real) => {
                    return Err(files::clash(first, job));
                }
                _ => first.clone_from(&job.grammar),
            }
        }
        Ok(())
    }

    /// Removes this path's other parsers, and those of paths that no longer exist.
    pub fn keep_only(&mut self, written: &[PathBuf]) -> Result<(), Error> {
        for (output, input) in std::mem::take(&mut self.entries) {
            if input != self.input && Path::new(&input).exists() {
                self.entries.insert(output, input);
            } else if !written.contains(&output) {
                files::remove_parser(&self.out_dir.join(output))?;
            }
        }
        self.entries.extend(written.iter().map(|output| (output.clone(), self.input.clone())));
        let lines =
            self.entries.iter().map(|(output, input)| format!("{}\t{input}\n", output.display()));
        let (path, text) = (self.out_dir.join(FILE_NAME), lines.collect::<String>());
        if text.is_empty() && !path.exists() {
            Ok(())
        } else {
            files::write_if_changed(&path, &text)
        }
    }
}
