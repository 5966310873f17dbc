//! Generates [ll1] parsers from `build.rs`.
//!
//! ```no_run
//! // In `main` of `build.rs`:
//! ll1_build::generate("grammars");
//! ```
//!
//! `grammars/json.ll1` becomes `json.rs` in `OUT_DIR`, which the crate takes in with
//! `mod json { include!(concat!(env!("OUT_DIR"), "/json.rs")); }`.

#![warn(missing_docs)]

mod cargo;
mod error;
#[doc(hidden)]
pub mod files;
mod manifest;
mod outputs;

use std::path::{Path, PathBuf};

pub use error::Error;
use files::Job;
use ll1::Options;
pub use ll1::{Diagnostic, Edit, Label, Location, Severity, Suggestion};
use outputs::Outputs;

/// Generates a parser for one grammar file, or for each `.ll1` file below a folder.
///
/// `sql/select.ll1` in the folder becomes `sql/select.rs` in `OUT_DIR`, unless it has `%library;`. If
/// anything is wrong, this prints the errors of all grammars and ends the build script with status 1.
pub fn generate(path: impl AsRef<Path>) {
    if let Err(error) = Builder::new(path).generate() {
        eprintln!("{error}");
        std::process::exit(1);
    }
}

/// [`generate`] with options and a `Result`.
///
/// ```
/// # let folder = std::env::temp_dir().join(format!("ll1-build-example-{}", std::process::id()));
/// # let (grammars, parsers) = (folder.join("grammars"), folder.join("parsers"));
/// # std::fs::create_dir_all(&grammars)?;
/// std::fs::write(grammars.join("list.ll1"), r#"list = "[" list ** "," "]";"#)?;
/// let written = ll1_build::Builder::new(&grammars)
///     .out_dir(&parsers)
///     .strict(true)
///     .warnings_as_errors(true)
///     .generate()?;
/// assert_eq!(written, [parsers.join("list.rs")]);
/// # std::fs::remove_dir_all(folder)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Builder {
    path: PathBuf,
    out_dir: Option<PathBuf>,
    options: Options,
    warnings_as_errors: bool,
}

impl Builder {
    /// `path` is one grammar file, or a folder that is searched for `.ll1` files.
    pub fn new(path: impl AsRef<Path>) -> Self {
        let path = path.as_ref().to_owned();
        Self { path, out_dir: None, options: Options::new(), warnings_as_errors: false }
    }

    /// Where the parsers go. The default is `OUT_DIR`.
    pub fn out_dir(mut self, folder: impl AsRef<Path>) -> Self {
        self.out_dir = Some(folder.as_ref().to_owned());
        self
    }

    /// Accepts only grammars that are LL(1) as written. Off by default.
    pub fn strict(mut self, strict: bool) -> Self {
        self.options = self.options.strict(strict);
        self
    }

    /// Fails on a warning, which is otherwise passed on to cargo. Off by default.
    pub fn warnings_as_errors(mut self, deny: bool) -> Self {
        self.warnings_as_errors = deny;
        self
    }

    /// Generates the parsers and gives their paths, in the order of their grammars.
    ///
    /// # Errors
    ///
    /// If a grammar has an error, none is found, two would share an output, or a file cannot be
    /// read or written. A grammar that fails or is gone leaves no old parser behind.
    pub fn generate(self) -> Result<Vec<PathBuf>, Error> {
        cargo::watch(&self.path);
        let out_dir = self.out_dir.clone().or_else(cargo::out_dir).ok_or_else(|| {
            Error::plain("`OUT_DIR` is not set: outside `build.rs`, call `out_dir`")
        })?;
        let is_script = self.out_dir.is_none() || cargo::runs_build_script();
        let mut outputs = Outputs::new(&out_dir, cargo::out_dir().filter(|_| is_script).as_deref());
        let mut error = Error::empty();
        let mut written = Vec::new();
        let jobs = files::jobs(&self.path).and_then(|jobs| outputs.claim(&jobs).map(|()| jobs));
        for job in jobs.map_err(|failure| error.add(failure)).unwrap_or_default() {
            match self.build(&job, &mut outputs) {
                Ok(has_parser) => written.extend(has_parser.then(|| out_dir.join(job.output))),
                Err(failure) => {
                    error.add(failure);
                    outputs.discard(&job).unwrap_or_else(|failure| error.add(failure));
                }
            }
        }
        outputs.finish(&self.path).unwrap_or_else(|failure| error.add(failure));
        error.into_result(written)
    }

    /// Whether the grammar has a parser, which a library has not.
    fn build(&self, job: &Job, outputs: &mut Outputs) -> Result<bool, Error> {
        let report = ll1::generate(&files::read(&job.grammar, cargo::watch)?, &self.options);
        let diagnostics = report.diagnostics();
        let has_warning = diagnostics.iter().any(|found| found.severity() == Severity::Warning);
        let is_denied = self.warnings_as_errors && has_warning;
        if report.has_errors() || is_denied {
            return Err(Error::in_grammar(diagnostics, is_denied));
        }
        for diagnostic in diagnostics {
            // Cargo puts its own "warning" before each line.
            diagnostic.to_string().trim_start_matches("warning").lines().for_each(cargo::warn);
        }
        match report.code() {
            Some(code) => outputs.write(job, code).map(|()| true),
            None if job.grammar == self.path => Err(Error::plain(files::no_parser(&job.grammar))),
            None => outputs.discard(job).map(|()| false),
        }
    }
}
