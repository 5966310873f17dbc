//! Turns an LL(1) grammar into a recursive-descent parser: one Rust function per rule, with no
//! run-time dependency.
//!
//! Most programs want the crate `ll1-build`, which calls this one from `build.rs`. This crate is
//! the step in the middle. It touches no file and prints nothing.
//!
//! ```
//! use ll1::{Options, Source};
//!
//! let source = Source::new("list.ll1", r#"list = "[" list ** "," "]";"#);
//! let report = ll1::generate(&source, &Options::new());
//! assert!(report.diagnostics().is_empty());
//! assert!(report.code().is_some_and(|code| code.contains("pub fn parse(")));
//!
//! let source = Source::new("pair.ll1", r#"pair = "a" "b" | "a" "c";"#);
//! let report = ll1::generate(&source, &Options::new());
//! assert_eq!(report.diagnostics()[0].code(), "first-first");
//! assert!(report.code().is_none());
//! ```

#![warn(missing_docs)]

mod bytecode;
mod codegen;
#[cfg(feature = "interpret")]
#[doc(hidden)]
pub mod interpret;

/// What [`check`] and [`generate`] find.
///
/// ```
/// use ll1::{Options, Severity, Source};
///
/// let mut text = r#"pair = "(" itme item ")"; item = "x";"#.to_owned();
/// let report = ll1::check(&Source::new("pair.ll1", &text), &Options::new());
/// let error = &report.diagnostics()[0];
/// assert_eq!((error.severity(), error.code()), (Severity::Error, "undefined"));
/// assert_eq!((error.file(), error.line(), error.column()), ("pair.ll1", 1, 12));
/// assert_eq!(&text[error.location().range], "itme");
///
/// for edit in error.suggestions()[0].edits.iter().rev() {
///     text.replace_range(edit.location.range.clone(), &edit.replacement);
/// }
/// assert_eq!(text, r#"pair = "(" item item ")"; item = "x";"#);
/// ```
///
#[doc(inline)]
pub use ll1_core::base::diagnostic::Diagnostic;
#[doc(inline)]
pub use ll1_core::base::diagnostic::{Edit, Label, Location, Severity, Suggestion};
/// What [`check`] and [`generate`] read.
///
/// ```
/// let source = ll1::Source::new("brackets.bnf", "S -> ( S ) S | ε");
/// assert_eq!(ll1::check(&source, &ll1::Options::new()).summary(), Some("LL(1)"));
/// ```
///
/// The caller supplies the files that a grammar imports:
///
/// ```
/// use ll1::{Options, Source};
///
/// let source = Source::new("g/list.ll1", r#"%import "item.ll1"; list = item*;"#);
/// let source = source.with_imports(|path| match path {
///     "g/item.ll1" => Ok(Source::new(path, r#"%library; item = "x";"#)),
///     _ => Err(std::io::ErrorKind::NotFound.into()),
/// });
/// assert!(ll1::generate(&source, &Options::new()).code().is_some());
/// ```
///
#[doc(inline)]
pub use ll1_core::base::source::public::Source;

use ll1_core::base::diagnostic::{Diagnostics, listing};
use ll1_core::base::sorted::SortedSet;
use ll1_core::checked::{Checked, with_deep_stack};
use ll1_core::{analysis, syntax};

/// Checks a grammar and, if it has no error, generates its parser.
pub fn generate(source: &Source, options: &Options) -> Report {
    run(source, options, true)
}

/// Finds the same errors as [`generate`], but generates nothing.
pub fn check(source: &Source, options: &Options) -> Report {
    run(source, options, false)
}

/// How a grammar is checked.
///
/// ```
/// use ll1::{Options, Source};
///
/// let source = Source::new("sum.ll1", r#"sum = sum "+" "1" | "1";"#);
/// assert!(!ll1::check(&source, &Options::new()).has_errors());
/// assert!(ll1::check(&source, &Options::new().strict(true)).has_errors());
/// ```
#[derive(Clone, Debug, Default)]
pub struct Options {
    strict: bool,
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Accepts only grammars that are LL(1) as written: no left recursion, precedence, further
    /// lookahead or guards. Off by default.
    #[must_use]
    pub fn strict(mut self, strict: bool) -> Self {
        self.strict = strict;
        self
    }
}

/// What became of a grammar.
#[derive(Clone, Debug)]
pub struct Report {
    diagnostics: Vec<Diagnostic>,
    summary: Option<String>,
    code: Option<String>,
    is_library: bool,
}

impl Report {
    /// The errors and warnings, in the order of the grammar's text.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// Whether any diagnostic is an error.
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(|diagnostic| diagnostic.severity() == Severity::Error)
    }

    /// What a grammar without errors is, in words for people: `LL(1)`, or a line for each choice
    /// that needs more.
    pub fn summary(&self) -> Option<&str> {
        self.summary.as_deref()
    }

    /// Whether the file has `%library;`, and so gets no parser of its own.
    pub fn is_library(&self) -> bool {
        self.is_library
    }

    /// The Rust source of the parser. `None` after an error, for a library, and from [`check`].
    pub fn code(&self) -> Option<&str> {
        self.code.as_deref()
    }
}

fn run(source: &Source, options: &Options, wants_code: bool) -> Report {
    let source = &ll1_core::base::source::Source::from(source);
    with_deep_stack(|| {
        let mut diagnostics = Diagnostics::default();
        let (mut summary, mut code) = (None, None);
        let file = syntax::read(source, &mut diagnostics);
        let is_library = file.is_library;
        if let Some(reason) = incomplete_library(&file) {
            summary = Some(reason).filter(|_| !diagnostics.has_errors());
        } else if let Some(checked) = Checked::from_file(source, &file, &mut diagnostics) {
            let source = &checked.source;
            let extensions = analysis::extensions(&checked.grammar, &checked.analysis);
            if options.strict && !checked.analysis.is_ambiguous {
                let Checked { grammar, analysis, .. } = &checked;
                let refusals = analysis::refusals(source, grammar, analysis, &extensions);
                refusals.into_iter().for_each(|refusal| diagnostics.push(refusal));
            }
            codegen::check(&checked.grammar, &mut diagnostics);
            if !diagnostics.has_errors() {
                summary = Some(analysis::summary(source, &checked.grammar, &extensions));
            }
            if !diagnostics.has_errors() && wants_code && !is_library {
                code = codegen::module(&checked)
                    .map_err(|diagnostic| diagnostics.push(diagnostic))
                    .ok();
            }
        }
        Report { diagnostics: diagnostics.into_diagnostics(source), summary, code, is_library }
    })
}

/// The summary of a library that can be analysed only as a part of another grammar.
fn incomplete_library(file: &syntax::File) -> Option<String> {
    if !file.is_library {
        return None;
    }
    let missing: SortedSet<_> =
        file.undefined().iter().map(|name| format!("`{}`", name.text)).collect();
    if !missing.is_empty() {
        return Some(format!("a library, whose importer must define {}", listing(missing, "and")));
    }
    file.rules.is_empty().then(|| "a library".to_owned())
}
