//! Writes parsers and removes stale ones, so that each build leaves what a clean build would.
//!
//! A build script may call [`crate::generate`] several times, and no call knows whether another
//! will follow. So the first call withdraws every parser that the script wrote in its last run, and
//! each call puts back its own. When `generate("a")` becomes `generate("b")`, those of `a` stay away.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::SystemTime;

use crate::files::{self, Job};
use crate::manifest::Manifest;
use crate::{Error, cargo};

/// What the calls of one process share.
struct Session {
    /// The grammar of each output that has been asked for.
    claimed: BTreeMap<PathBuf, PathBuf>,
    /// The text and the time of each parser that the first call removed. `None` before that call.
    withdrawn: Option<BTreeMap<PathBuf, (String, SystemTime)>>,
}

fn session() -> MutexGuard<'static, Session> {
    static SESSION: Mutex<Session> =
        Mutex::new(Session { claimed: BTreeMap::new(), withdrawn: None });
    SESSION.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The output folder of one call. All its paths are absolute.
pub(crate) struct Outputs {
    folder: PathBuf,
    /// `OUT_DIR`, if this is a build script.
    script_folder: Option<PathBuf>,
    written: Vec<PathBuf>,
    has_changed: bool,
}

impl Outputs {
    pub fn new(folder: &Path, script_folder: Option<&Path>) -> Self {
        let absolute = |path: &Path| {
            std::path::absolute(Path::new(".").join(path)).unwrap_or_else(|_| path.to_owned())
        };
        let (folder, script_folder) = (absolute(folder), script_folder.map(absolute));
        Self { folder, script_folder, written: Vec::new(), has_changed: false }
    }

    /// Fails if an earlier call has written one of the outputs from another grammar.
    pub fn claim(&self, jobs: &[Job]) -> Result<(), Error> {
        let mut session = session();
        for job in jobs {
            let output = self.folder.join(&job.output);
            let first = session.claimed.entry(output).or_insert_with(|| job.grammar.clone());
            match fs::canonicalize(&*first) {
                Ok(real) if fs::canonicalize(&job.grammar).is_ok_and(|other| other != real) => {
                    return Err(files::clash(first, job));
                }
                _ => first.clone_from(&job.grammar),
            }
        }
        if let Some(folder) = self.script_folder.as_ref().filter(|_| session.withdrawn.is_none()) {
            let manifest = Manifest::open(folder);
            let others = manifest.parsers().filter(|path| !session.claimed.contains_key(*path));
            session.withdrawn = Some(others.filter_map(|path| withdraw(path)).collect());
        }
        Ok(())
    }

    pub fn write(&mut self, job: &Job, code: &str) -> Result<(), Error> {
        let path = self.folder.join(&job.output);
        let withdrawn = session().withdrawn.as_mut().and_then(|parsers| parsers.remove(&path));
        // Git may check a parser out with CRLF.
        let is_current = |old: &String| old == code || old.replace("\r\n", "\n") == code;
        if let Some((old, time)) = withdrawn.filter(|(old, _)| is_current(old)) {
            files::write_if_changed(&path, &old)?;
            set_time(&path, time);
        } else if !fs::read_to_string(&path).is_ok_and(|old| is_current(&old)) {
            files::write_if_changed(&path, code)?;
            self.has_changed = true;
            if self.is_watched() {
                backdate(&path, &job.grammar);
            }
        }
        if self.is_watched() {
            cargo::watch(&path);
        }
        self.written.push(path);
        Ok(())
    }

    /// Removes the parser of a grammar that has an error.
    pub fn discard(&self, job: &Job) -> Result<(), Error> {
        files::remove_parser(&self.folder.join(&job.output))
    }

    /// Removes the stale parsers of the call with `input`, and records the others.
    pub fn finish(self, input: &Path) -> Result<(), Error> {
        let own = Some(&self.folder).filter(|folder| self.script_folder.as_ref() != Some(folder));
        for folder in own.into_iter().chain(&self.script_folder) {
            let mut manifest = Manifest::open(folder);
            let stale = manifest.replace(input, &self.folder, &self.written);
            stale.iter().try_for_each(|parser| files::remove_parser(parser))?;
            // Sources whose parsers are current stay untouched: they may be read-only, and
            // `cargo package` refuses a build that changes them.
            let is_among_sources = Some(folder) == own && self.script_folder.is_some();
            if !is_among_sources || self.has_changed || !stale.is_empty() {
                manifest.save()?;
            }
        }
        Ok(())
    }

    /// Outside `OUT_DIR` a parser can be deleted or edited, and cargo must then run the script.
    fn is_watched(&self) -> bool {
        self.script_folder.as_ref().is_some_and(|script| !self.folder.starts_with(script))
    }
}

fn withdraw(path: &Path) -> Option<(PathBuf, (String, SystemTime))> {
    let (text, time) = (fs::read_to_string(path).ok()?, modified(path)?);
    files::remove_parser(path).ok()?;
    (!path.exists()).then(|| (path.to_owned(), (text, time)))
}

/// Dates a parser like the newer of its grammar and the script. Cargo would take a watched file
/// that is newer than the start of the script for an edit, and build everything once more.
fn backdate(parser: &Path, grammar: &Path) {
    let script = std::env::current_exe().ok().and_then(|path| modified(&path));
    if let Some(time) = modified(grammar).max(script) {
        set_time(parser, time);
    }
}

fn modified(path: &Path) -> Option<SystemTime> {
    fs::metadata(path).and_then(|metadata| metadata.modified()).ok()
}

/// A failure costs only a needless build.
fn set_time(path: &Path, time: SystemTime) {
    let _ = fs::File::options().write(true).open(path).and_then(|file| file.set_modified(time));
}
