use core::fmt;

use super::alloc::{boxed::Box, format, string::String, vec::Vec};
use super::{Span, TokenKind};

/// Why an input was not accepted. `Display` gives `3:14: expected "," or "]", found "}"`.
pub struct Error(pub(super) Box<Details>);

/// The kinds of [`Error`].
#[allow(dead_code)]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A token, or text that is no token, cannot stand where it does.
    Unexpected,
    /// The input nests deeper than the limits allow.
    TooDeep,
    /// The input has 4 GiB or more.
    TooLarge,
    /// Rust code in the grammar failed. The error's `source()` says why.
    Action,
    // {% if has.auto %}
    /// Choosing between alternatives takes more steps than the limits allow.
    TooComplex,
    // {% endif %}
}

// {% if has.tree %}
/// What the tree parser assumed in order to go on, as an edit of the input. `Display` gives
/// `insert ")"`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Repair {
    pub(super) span: Span,
    pub(super) text: String,
    pub(super) message: String,
}

// {% endif %}
pub type Cause = Box<dyn core::error::Error + Send + Sync>;

/// Clones of an error share its cause, which takes atomic pointers.
#[cfg(target_has_atomic = "ptr")]
type SharedCause = super::alloc::sync::Arc<dyn core::error::Error + Send + Sync>;
#[cfg(not(target_has_atomic = "ptr"))]
type SharedCause = Cause;

/// The line and the column of an error that has not met its input yet.
const UNPLACED: (usize, usize) = (0, 0);

#[cfg_attr(target_has_atomic = "ptr", derive(Clone))]
pub struct Details {
    kind: ErrorKind,
    span: Span,
    position: (usize, usize),
    message: String,
    pub expected: Vec<TokenKind>,
    pub is_incomplete: bool,
    pub opener: Option<Span>,
    cause: Option<SharedCause>,
    // {% if has.tree %}
    pub repair: Option<Repair>,
    // {% endif %}
}

#[allow(dead_code)]
impl Error {
    pub(super) fn new(kind: ErrorKind, input: &str, span: Span, message: String) -> Self {
        Self(Box::new(Details {
            kind,
            span,
            position: position(input, span.start),
            message,
            expected: Vec::new(),
            is_incomplete: false,
            opener: None,
            cause: None,
            // {% if has.tree %}
            repair: None,
            // {% endif %}
        }))
    }

    /// The error for Rust code that failed. It is at `span`, unless the code chose a place.
    pub(super) fn caused_by(cause: Cause, input: &str, span: Span) -> Self {
        let (span, cause) = match cause.downcast::<Self>() {
            Ok(own) if own.0.position == UNPLACED => (fitted(own.span(), input), own.0.cause),
            Ok(other) => (span, Some(SharedCause::from(other as Cause))),
            Err(other) => (span, Some(SharedCause::from(other))),
        };
        let message = cause.as_ref().map(|cause| format!("{cause}")).unwrap_or_default();
        let mut error = Self::new(ErrorKind::Action, input, span, message);
        error.0.cause = cause;
        error
    }

    // {% if has.auto %}
    pub(super) fn too_complex(input: &str, span: Span) -> Self {
        let message = "the input takes too many steps to parse from here";
        Self::new(ErrorKind::TooComplex, input, span, message.into())
    }

    // {% endif %}
    /// Offsets have 32 bits.
    pub(super) fn check_size(input: &str) -> Result<(), Self> {
        let message = "the input has 4 GiB or more";
        let error = |_| Self::new(ErrorKind::TooLarge, "", Span::default(), message.into());
        u32::try_from(input.len()).map(drop).map_err(error)
    }

    // {% if context.leaves_free("Error::at") %}
    /// An error at a place of your choice. `cause` is a text or another error. In the grammar's
    /// Rust code, write `Err(Error::at(name.span, "not declared"))?`. Until a parser returns the
    /// error, its line and column are 0.
    pub fn at(span: Span, cause: impl Into<Cause>) -> Self {
        let mut error = Self::caused_by(cause.into(), "", span);
        (error.0.span, error.0.position) = (span, UNPLACED);
        error
    }

    // {% endif %}
    // {% if context.leaves_free("Error::message") %}
    /// What is wrong, without the position: `expected "," or "]", found "}"`.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    // {% endif %}
    /// What kind of error this is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The first token that cannot continue any sentence, or the text whose action failed.
    pub fn span(&self) -> Span {
        self.0.span
    }

    /// The line, from 1.
    pub fn line(&self) -> usize {
        self.0.position.0
    }

    /// The column in characters, from 1.
    pub fn column(&self) -> usize {
        self.0.position.1
    }

    /// Exactly the tokens that could stand there.
    pub fn expected(&self) -> &[TokenKind] {
        &self.0.expected
    }

    // {% if context.leaves_free("Error::opener") %}
    /// If a closing bracket or keyword seems to be missing, the token that it would close.
    pub fn opener(&self) -> Option<Span> {
        self.0.opener
    }

    // {% endif %}
    /// Whether more input could make it valid.
    pub fn is_incomplete(&self) -> bool {
        self.0.is_incomplete
    }

    // {% if has.tree %}
    /// What the tree parser assumed in order to go on.
    pub fn repair(&self) -> Option<&Repair> {
        self.0.repair.as_ref()
    }

    // {% endif %}
    /// The message with the input's `name` before it, and the line with the place marked below.
    pub fn render(&self, name: &str, input: &str) -> String {
        let (line, column) = position(input, self.span().start);
        let place =
            if self.0.position == UNPLACED { format!("{line}:{column}: ") } else { String::new() };
        let note = self.0.opener.map(|span| {
            let (line, column) = position(input, span.start);
            let text = input.get(span.range()).unwrap_or_default();
            format!(
                "\n{name}:{line}:{column}: this {text:?} is still open\n{}",
                excerpt(input, span)
            )
        });
        format!("{name}:{place}{self}\n{}{}", excerpt(input, self.span()), note.unwrap_or_default())
    }
}

// {% if context.leaves_free("Error::clone") %}
#[cfg(target_has_atomic = "ptr")]
impl Clone for Error {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

// {% endif %}
impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.position != UNPLACED {
            write!(f, "{}:{}: ", self.line(), self.column())?;
        }
        f.write_str(&self.0.message)?;
        // {% if has.tree %}
        if let Some(repair) = self.repair() {
            write!(f, " ({repair})")?;
        }
        // {% endif %}
        Ok(())
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}({self})", self.kind())
    }
}

impl core::error::Error for Error {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        Some(self.0.cause.as_deref()?)
    }
}

// {% if has.tree %}
#[allow(dead_code)]
impl Repair {
    /// The part of the input to take out, which is empty for an insertion.
    pub fn span(&self) -> Span {
        self.span
    }

    /// What to put in its place.
    pub fn text(&self) -> &str {
        &self.text
    }
}

impl fmt::Display for Repair {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

// {% endif %}
// {% if has.mistakes %}
/// The error for an alternative with `%error`. `is_last` if the end of input follows it.
pub fn mistake(input: &str, span: Span, message: &str, is_last: bool) -> Error {
    let mut error = Error::new(ErrorKind::Unexpected, input, span, message.into());
    error.0.is_incomplete = is_last && span.start == span.end;
    error
}

// {% if has.tree %}
/// A tree has no more errors than this.
pub const MOST_MISTAKES: usize = 100;

/// Where a parser finds a mistake that ends before the token at `index`. That is at its end, or if a
/// repair has made that up, past the token at which it was missed.
pub fn found_at(tokens: &[super::input::Lexeme], index: usize) -> u32 {
    match tokens[..index].last() {
        Some(last) if last.is_inserted => {
            let next = tokens[index..].iter().find(|token| !token.is_inserted).unwrap_or(last);
            next.span.start.saturating_add(1)
        }
        last => last.map_or(0, |last| last.span.end),
    }
}

/// Merges both into the order in which a parser finds them.
pub fn add_mistakes(errors: &mut Vec<Error>, mistakes: Vec<(u32, Error)>) {
    let mut others = core::mem::take(errors).into_iter().peekable();
    for (offset, mistake) in mistakes {
        let is_earlier = |other: &Error| other.span().start < offset;
        errors.extend(core::iter::from_fn(|| others.next_if(is_earlier)));
        errors.push(mistake);
    }
    errors.extend(others);
    errors.truncate(MOST_MISTAKES);
}

// {% endif %}
// {% endif %}
/// The nearest span that the input can be indexed with.
fn fitted(span: Span, input: &str) -> Span {
    let fit = |offset: u32| {
        let offset = offset.min(u32::try_from(input.len()).unwrap_or(u32::MAX));
        (0..=offset).rfind(|&offset| input.is_char_boundary(offset as usize)).unwrap_or(0)
    };
    Span { start: fit(span.start.min(span.end)), end: fit(span.start.max(span.end)) }
}

/// The text before `offset`, and the rest. A CRLF is one line break, and is not divided.
fn divided(input: &str, offset: u32) -> (&str, &str) {
    let (before, rest) =
        input.split_at(fitted(Span { start: offset, end: offset }, input).start as usize);
    input.split_at(before.len() - usize::from(before.ends_with('\r') && rest.starts_with('\n')))
}

/// The line and the column. LF, CRLF and CR each end a line.
pub fn position(input: &str, offset: u32) -> (usize, usize) {
    let (before, _) = divided(input, offset);
    let lone_returns = before.split('\r').skip(1).filter(|rest| !rest.starts_with('\n')).count();
    (before.split('\n').count() + lone_returns, last_line(before).chars().count() + 1)
}

/// The line on which `span` starts, cut if it is long, with the span marked below it.
fn excerpt(input: &str, span: Span) -> String {
    const CONTEXT: usize = 60;
    let (before, rest) = divided(input, span.start);
    let rest = rest.split(['\n', '\r']).next().unwrap_or_default();
    let (marked, after) = rest.split_at_checked(span.range().len()).unwrap_or((rest, ""));
    let before = last_line(before);
    let cut = before.char_indices().rev().nth(CONTEXT - 1).map_or(0, |(cut, _)| cut);
    let before = format!("{}{}", if cut > 0 { "…" } else { "" }, visible(&before[cut..], CONTEXT));
    let is_cut = marked.chars().nth(CONTEXT).is_some();
    let (marked, after) = (visible(marked, CONTEXT), if is_cut { "" } else { after });
    let ((line, _), after) = (position(input, span.start), visible(after, CONTEXT));
    let gutter = " ".repeat(line.ilog10() as usize + 1);
    let (indent, carets) = (" ".repeat(width(&before)), "^".repeat(width(&marked).max(1)));
    let text = format!("{line} | {before}{marked}{after}");
    format!("{gutter} |\n{}\n{gutter} | {indent}{carets}", text.trim_end())
}

fn last_line(text: &str) -> &str {
    let text = text.strip_prefix('\u{feff}').unwrap_or(text);
    text.rsplit(['\n', '\r']).next().unwrap_or_default()
}

/// At most so many characters of `text`, with those escaped that a terminal would hide or obey.
fn visible(text: &str, most: usize) -> String {
    let mut shown = String::new();
    for character in text.chars().take(most) {
        match character {
            '\t' => shown.push_str("    "),
            '\0'..='\x1f' | '\x7f'..='\u{9f}' | '\u{feff}' => {
                shown.extend(character.escape_debug());
            }
            '\u{200b}'..='\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2060}'..='\u{2069}' => {
                shown.extend(character.escape_unicode());
            }
            _ => shown.push(character),
        }
    }
    shown.extend(text.chars().nth(most).map(|_| '…'));
    shown
}

/// Roughly the columns that a terminal gives `text`.
fn width(text: &str) -> usize {
    let columns = |character| match u32::from(character) {
        0x300..=0x36f | 0xfe00..=0xfe0f => 0,
        0x1100..=0x115f | 0x2e80..=0xa4cf | 0xac00..=0xd7a3 | 0xf900..=0xfaff => 2,
        0xff01..=0xff60 | 0x1f300..=0x1faff | 0x20000..=0x3ffff => 2,
        _ => 1,
    };
    text.chars().map(columns).sum()
}
