//! Errors and warnings about a grammar, and how they are shown.

use std::fmt;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

use crate::limits;
use crate::source::{Source, Span};

/// Whether a diagnostic stops a parser from being generated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// No parser is generated.
    Error,
    /// The parser works, but the grammar may not say what was meant.
    Warning,
}

/// One fault of a grammar. `Display` shows it in full, with the grammar's text underlined.
///
/// ```
/// use ll1::{Options, Severity, Source};
///
/// let source = Source::new("pair.ll1", r#"pair = "(" itme item ")"; item = "x";"#);
/// let report = ll1::check(&source, &Options::new());
/// let fault = &report.diagnostics()[0];
/// assert_eq!((fault.severity(), fault.code()), (Severity::Error, "undefined"));
/// assert_eq!((fault.file(), fault.line(), fault.column()), ("pair.ll1", 1, 12));
/// ```
#[derive(Clone, Debug)]
pub struct Diagnostic {
    source: Source,
    fault: Fault,
}

impl Diagnostic {
    pub(crate) fn new(source: &Source, fault: Fault) -> Self {
        Self { source: source.clone(), fault }
    }

    /// Whether this is an error or a warning.
    pub fn severity(&self) -> Severity {
        self.fault.code.severity()
    }

    /// The kind of fault, such as `first-follow`. Codes stay, while the words of a message may change.
    pub fn code(&self) -> &'static str {
        self.fault.code.name()
    }

    /// One line that says what is wrong.
    pub fn message(&self) -> &str {
        &self.fault.message
    }

    /// The name that the [`Source`] was given.
    pub fn file(&self) -> &str {
        self.source.name()
    }

    /// The line, from 1.
    pub fn line(&self) -> usize {
        self.source.position(self.fault.span.start).0
    }

    /// The column in characters, from 1.
    pub fn column(&self) -> usize {
        self.source.position(self.fault.span.start).1
    }

    /// The same text as `Display`, with ANSI colours.
    pub fn colored(&self) -> String {
        self.render(Renderer::styled())
    }

    /// Whether the grammar is clear, and the fault is only that no parser can follow it.
    #[cfg(feature = "workbench")]
    pub(crate) fn is_about_parsing(&self) -> bool {
        use Code::*;
        matches!(
            self.fault.code,
            NoSentence
                | LeftRecursion
                | EmptyLoop
                | Associativity
                | FirstFirst
                | FirstFollow
                | TwoEmpty
                | DeadAlternative
        )
    }

    fn render(&self, renderer: Renderer) -> String {
        let Fault { span, label, context, notes, .. } = &self.fault;
        let level = match self.severity() {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
        };
        let primary = AnnotationKind::Primary.span(span.range()).label(label.as_deref());
        let context = context
            .iter()
            .map(|(span, label)| (span, Some(label).filter(|label| !label.is_empty())))
            .map(|(span, label)| AnnotationKind::Context.span(span.range()).label(label));
        let snippet = Snippet::source(self.source.text())
            .path(self.file())
            .annotation(primary)
            .annotations(context);
        let notes = notes.iter().map(|(name, text)| Level::NOTE.with_name(*name).message(text));
        let title = level.primary_title(self.message()).id(self.code());
        renderer.render(&[title.element(snippet).elements(notes)])
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(Renderer::plain()))
    }
}

impl std::error::Error for Diagnostic {}

macro_rules! codes {
    ($($variant:ident = $severity:ident $name:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Code { $($variant,)* }

        impl Code {
            fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            fn severity(self) -> Severity {
                match self { $(Self::$variant => Severity::$severity,)* }
            }
        }
    };
}

codes! {
    Encoding = Error "encoding",
    Syntax = Error "syntax",
    Rust = Error "rust",
    Limit = Error "limit",
    Undefined = Error "undefined",
    Duplicate = Error "duplicate",
    Misuse = Error "misuse",
    Value = Error "value",
    Pattern = Error "pattern",
    ShadowedToken = Error "shadowed-token",
    NoSentence = Error "no-sentence",
    LeftRecursion = Error "left-recursion",
    EmptyLoop = Error "empty-loop",
    Associativity = Error "associativity",
    FirstFirst = Error "first-first",
    FirstFollow = Error "first-follow",
    TwoEmpty = Error "two-empty",
    DeadAlternative = Error "dead-alternative",
    Strict = Error "strict",
    Internal = Error "internal",
    UnreachableRule = Warning "unreachable-rule",
    UnusedToken = Warning "unused-token",
    NeedlessLevel = Warning "needless-level",
    NeedlessPrefer = Warning "needless-prefer",
    InvisibleCharacter = Warning "invisible-character",
    RunTogether = Warning "run-together",
}

/// A diagnostic as the stages make it: spans, but no text to resolve them against.
#[derive(Clone, Debug)]
pub(crate) struct Fault {
    code: Code,
    message: String,
    span: Span,
    label: Option<String>,
    context: Vec<(Span, String)>,
    notes: Vec<(&'static str, String)>,
}

impl Fault {
    pub fn new(code: Code, span: Span, message: impl Into<String>) -> Self {
        let message = abridged(message.into());
        Self { code, message, span, label: None, context: Vec::new(), notes: Vec::new() }
    }

    pub fn limit(span: Span, limit: usize, what: &str) -> Self {
        Self::new(Code::Limit, span, format!("this goes over the limit of {limit} {what}"))
    }

    /// Words under the fault's own span.
    pub fn label(mut self, label: impl Into<String>) -> Self {
        self.label = Some(label.into());
        self
    }

    /// Another place that takes part.
    pub fn also(mut self, span: Span, label: impl Into<String>) -> Self {
        self.context.push((span, label.into()));
        self
    }

    pub fn example(self, text: impl Into<String>) -> Self {
        self.footer("example", text.into())
    }

    pub fn note(self, text: impl Into<String>) -> Self {
        self.footer("note", text.into())
    }

    pub fn help(self, text: impl Into<String>) -> Self {
        self.footer("help", text.into())
    }

    fn footer(mut self, name: &'static str, text: String) -> Self {
        self.notes.push((name, abridged(text)));
        self
    }
}

/// Messages quote the grammar, in which a name or a list of alternatives can be of any length.
fn abridged(text: String) -> String {
    const KEPT: usize = 240;
    let mut offsets = text.char_indices().map(|(offset, _)| offset);
    match (offsets.nth(KEPT), offsets.nth_back(KEPT)) {
        (Some(head), Some(tail)) => format!("{} … {}", &text[..head], &text[tail..]),
        _ => text,
    }
}

/// The faults of one run, each once.
#[derive(Default)]
pub(crate) struct Faults {
    list: Vec<Fault>,
    errors: usize,
}

impl Faults {
    pub fn push(&mut self, fault: Fault) {
        let is_error = fault.code.severity() == Severity::Error;
        // Warnings have a share of their own, so that they never crowd an error out.
        let full = if is_error { self.is_full() } else { self.warnings() >= limits::DIAGNOSTICS };
        let same = |other: &Fault| other.span == fault.span && other.message == fault.message;
        if full || self.list.iter().any(same) {
            return;
        }
        self.errors += usize::from(is_error);
        self.list.push(if is_error && self.is_full() {
            fault.note(format!("checking stops after {} errors", limits::DIAGNOSTICS))
        } else {
            fault
        });
    }

    pub fn has_errors(&self) -> bool {
        self.errors > 0
    }

    /// Whether more errors would be dropped, so that costly ones need not be worked out.
    pub fn is_full(&self) -> bool {
        self.errors >= limits::DIAGNOSTICS
    }

    /// Whether one more error is worth `cost` steps. In a huge grammar only the first few are.
    pub fn can_afford(&self, cost: usize) -> bool {
        !self.is_full() && self.errors.saturating_sub(2) * cost < limits::DIAGNOSTIC_STEPS
    }

    fn warnings(&self) -> usize {
        self.list.len() - self.errors
    }

    /// In the order of the text.
    pub fn into_diagnostics(mut self, source: &Source) -> Vec<Diagnostic> {
        self.list.sort_by_key(|fault| fault.span.start);
        self.list.into_iter().map(|fault| Diagnostic::new(source, fault)).collect()
    }
}

/// `a`, `a or b`, `a, b or c`; a long list is cut short.
pub(crate) fn listing(items: impl IntoIterator<Item = String>, conjunction: &str) -> String {
    const SHOWN: usize = 6;
    let mut items: Vec<String> = items.into_iter().collect();
    if items.len() > SHOWN + 1 {
        let hidden = items.len() - SHOWN;
        items.truncate(SHOWN);
        items.push(format!("{hidden} more"));
    }
    match items.split_last() {
        None => String::new(),
        Some((last, [])) => last.clone(),
        Some((last, rest)) => format!("{} {conjunction} {last}", rest.join(", ")),
    }
}

/// The candidate that `name` is most likely a misspelling of.
pub(crate) fn nearest<'c>(
    name: &str,
    candidates: impl IntoIterator<Item = &'c str>,
) -> Option<&'c str> {
    let folded = |text: &str| text.to_lowercase().chars().take(64).collect::<Vec<_>>();
    let name = folded(name);
    let allowed = name.len().div_ceil(3);
    candidates
        .into_iter()
        .map(|candidate| (folded(candidate), candidate))
        .filter(|(letters, _)| letters.len().abs_diff(name.len()) <= allowed)
        .map(|(letters, candidate)| (edit_distance(&name, &letters), candidate))
        .filter(|&(distance, _)| distance <= allowed && distance < name.len())
        .min()
        .map(|(_, candidate)| candidate)
}

/// Insertions, deletions, replacements and swaps of neighbours.
fn edit_distance(a: &[char], b: &[char]) -> usize {
    let mut rows = vec![(0..=b.len()).collect::<Vec<_>>()];
    for i in 0..a.len() {
        let mut row = vec![i + 1];
        for j in 0..b.len() {
            let replace = rows[i][j] + usize::from(a[i] != b[j]);
            let mut best = replace.min(rows[i][j + 1] + 1).min(row[j] + 1);
            if i > 0 && j > 0 && a[i] == b[j - 1] && a[i - 1] == b[j] {
                best = best.min(rows[i - 1][j - 1] + 1);
            }
            row.push(best);
        }
        rows.push(row);
    }
    rows[a.len()][b.len()]
}
