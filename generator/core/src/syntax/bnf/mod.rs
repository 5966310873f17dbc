//! Reads textbook grammars, such as `E' → + T E' | ε`, in the many forms that courses use.
//!
//! There is no standard, and a `;` or a `{` is a terminal in one file and notation in the next. So
//! each pass looks at the whole file, and keeps to one policy. A bare symbol is a terminal, unless
//! the file leaves no doubt that it is notation. Where there is doubt it stays a terminal, with a
//! warning that gives both readings. A quoted symbol is always a terminal.
//!
//! The passes, on the line `2. S->aSb | { , x } | EPS;  // lists`:
//!
//! | pass | result |
//! | --- | --- |
//! | `lines`, `heads` | a statement with the head `S`; the label `2.` is dropped |
//! | `comments` | the body is `aSb \| { , x } \| EPS;` |
//! | `shared_lines` | no change, as the body holds no second rule |
//! | `terminators` | the `;` is dropped, if every rule ends with one |
//! | `symbols` | `aSb`, `\|`, `{`, `,`, `x`, `}`, `\|`, `EPS` |
//! | `ebnf` | the braces become a repetition, if the file quotes its terminals |
//! | `unspaced` | `aSb` becomes `a`, `S`, `b` |
//! | `empty` | `EPS` is the empty alternative |
//! | `lints`, `lower` | warnings about the remaining terminals, and the source tree |

mod comments;
mod ebnf;
mod empty;
mod epsilon;
mod heads;
mod lines;
mod lints;
mod lower;
mod mentions;
mod shared_lines;
mod symbols;
mod terminators;
mod unspaced;
mod words;

use super::{File, Name};
use crate::base::diagnostic::{Code, Diag, Diagnostics};
use crate::base::order::OrderBy;
use crate::base::sorted::SortedSet;
use crate::base::source::Span;
use heads::Head;
use symbols::Symbol;

pub(super) fn read(text: &str, diagnostics: &mut Diagnostics) -> File {
    Reader::new(text, diagnostics).read()
}

/// The comments and titles of a file that is not in plain form; `None` for one that is.
///
/// In plain form each rule starts a line, each comment starts with `//`, white space separates the
/// symbols, and there is no EBNF and no terminator. Such a file can be edited line by line.
pub fn comments_unless_plain(text: &str) -> Option<Vec<Span>> {
    let mut diagnostics = Diagnostics::default();
    let mut reader = Reader::new(text, &mut diagnostics);
    reader.read();
    reader.comments.order_by(Clone::clone);
    (!reader.is_plain).then_some(reader.comments)
}

/// A file with what its abstract syntax tree leaves out, for an editor.
pub struct Layout {
    pub file: File,
    /// The nonterminal before each arrow.
    pub heads: Vec<Name>,
    pub comments: Vec<Span>,
}

pub fn layout(text: &str) -> Layout {
    let mut diagnostics = Diagnostics::default();
    let mut reader = Reader::new(text, &mut diagnostics);
    let productions = reader.productions();
    let heads = productions.iter().map(|production| production.name.clone()).collect();
    Layout { file: lower::file(&mut reader, productions), heads, comments: reader.comments }
}

/// One `head arrow body`, with the lines that continue it. A nonterminal may have several.
struct Statement {
    head: Head,
    parts: Vec<Part>,
}

/// A piece of a body that lies within one line.
#[derive(Clone, Copy)]
struct Part {
    span: Span,
    /// Whether it starts a new alternative, as after a `|` at the start of a line.
    starts_alternative: bool,
}

/// A statement whose body has been split into symbols.
struct Production {
    name: Name,
    /// Where the body starts.
    start: usize,
    symbols: Vec<Symbol>,
}

impl Production {
    /// Splits at every bar, also at those inside a group.
    fn alternatives(&self) -> impl Iterator<Item = &[Symbol]> {
        self.symbols.split(Symbol::is_bar)
    }
}

/// What the passes share.
struct Reader<'r> {
    text: &'r str,
    diagnostics: &'r mut Diagnostics,
    nonterminals: SortedSet<String>,
    /// The nonterminal of a line such as `%start S`.
    start: Option<Name>,
    comments: Vec<Span>,
    /// See [`comments_unless_plain`].
    is_plain: bool,
    has_errors: bool,
}

impl<'r> Reader<'r> {
    fn new(text: &'r str, diagnostics: &'r mut Diagnostics) -> Self {
        Self {
            text,
            diagnostics,
            nonterminals: SortedSet::new(),
            start: None,
            comments: Vec::new(),
            is_plain: true,
            has_errors: false,
        }
    }

    fn read(&mut self) -> File {
        let productions = self.productions();
        lower::file(self, productions)
    }

    fn productions(&mut self) -> Vec<Production> {
        let mut statements = lines::statements(self);
        comments::remove(self, &mut statements);
        let mut statements = shared_lines::separate(self, statements);
        terminators::remove(self, &mut statements);
        let mut productions = symbols::productions(self, &statements);
        let is_iso = statements.first().is_some_and(|first| self.slice(first.head.arrow) == "=");
        ebnf::mark(self, &mut productions, is_iso);
        unspaced::split(self, &mut productions);
        empty::mark(self, &mut productions);
        lints::check(self, &productions);
        productions
    }

    fn slice(&self, span: Span) -> &'r str {
        &self.text[span.range()]
    }

    /// `span` without the white space at its ends.
    fn trimmed(&self, span: Span) -> Span {
        let rest = self.slice(span).trim_start();
        let start = span.end - rest.len();
        Span::new(start, start + rest.trim_end().len())
    }

    fn is_nonterminal(&self, symbol: &Symbol) -> bool {
        let is_defined = |name: &String| self.nonterminals.contains(name);
        symbol.is_bare()
            && (is_defined(&symbol.text)
                || !symbol.text.is_ascii() && is_defined(&super::normalised(&symbol.text)))
    }

    fn is_bare_terminal(&self, symbol: &Symbol) -> bool {
        symbol.is_bare() && !self.is_nonterminal(symbol)
    }

    fn report(&mut self, diagnostic: Diag) {
        self.diagnostics.push(diagnostic);
    }

    fn error(&mut self, span: Span, message: &str, help: &str) {
        self.has_errors = true;
        self.report(Diag::new(Code::Syntax, span, message).help(help));
    }

    /// Warns of a terminal that may have been meant as notation. `other` says how to write that.
    fn ambiguous(&mut self, span: Span, message: String, terminal: &str, other: &str) {
        let diagnostic = Diag::new(Code::AmbiguousSymbol, span, message)
            .help(other)
            .help(format!("for the terminal, write it in quotes: {}", quote(terminal)));
        self.report(diagnostic);
    }
}

fn quote(terminal: &str) -> String {
    if terminal.contains('"') { format!("'{terminal}'") } else { format!("\"{terminal}\"") }
}
