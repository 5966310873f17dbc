//! Everything that went wrong in one run.

use std::fmt;
use std::path::Path;

use ll1::Diagnostic;

/// Why parsers could not be generated.
///
/// `Display` and `Debug` both give the full messages, so `fn main() -> Result<(), Error>` shows them.
///
/// ```
/// # let folder = std::env::temp_dir().join(format!("ll1-build-error-{}", std::process::id()));
/// # std::fs::create_dir_all(&folder)?;
/// let grammar = folder.join("list.ll1");
/// std::fs::write(&grammar, r#"list = "[" item* "]";"#)?;
/// let error = ll1_build::Builder::new(&grammar).out_dir(&folder).generate().unwrap_err();
/// assert_eq!(error.diagnostics()[0].code(), "undefined");
/// # std::fs::remove_dir_all(folder)?;
/// # Ok::<(), std::io::Error>(())
/// ```
pub struct Error {
    diagnostics: Vec<Diagnostic>,
    /// What is not at a place in a grammar.
    others: Vec<String>,
}

impl Error {
    /// The errors and warnings of the grammars that failed.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    pub(crate) fn empty() -> Self {
        Self { diagnostics: Vec::new(), others: Vec::new() }
    }

    pub(crate) fn plain(message: impl Into<String>) -> Self {
        Self { diagnostics: Vec::new(), others: vec![message.into()] }
    }

    pub(crate) fn io(verb: &str, path: &Path, cause: impl fmt::Display) -> Self {
        Self::plain(format!("cannot {verb} {}: {cause}", path.display()))
    }

    pub(crate) fn in_grammar(diagnostics: &[Diagnostic], denies_warnings: bool) -> Self {
        let denial = denies_warnings.then(|| "warnings are errors in this build".to_owned());
        Self { diagnostics: diagnostics.to_vec(), others: denial.into_iter().collect() }
    }

    pub(crate) fn add(&mut self, other: Self) {
        // A mistake in an imported file is found once for each grammar that imports it.
        let identity = |it: &Diagnostic| (it.location(), it.message().to_owned());
        let known: Vec<_> = self.diagnostics.iter().map(identity).collect();
        self.diagnostics
            .extend(other.diagnostics.into_iter().filter(|it| !known.contains(&identity(it))));
        self.others.extend(other.others);
        self.others.dedup();
    }

    pub(crate) fn into_result<T>(self, value: T) -> Result<T, Self> {
        if self.diagnostics.is_empty() && self.others.is_empty() { Ok(value) } else { Err(self) }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let diagnostics = self.diagnostics.iter().map(Diagnostic::to_string);
        let others = self.others.iter().map(|message| format!("error: {message}"));
        f.write_str(&diagnostics.chain(others).collect::<Vec<_>>().join("\n\n"))
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}
