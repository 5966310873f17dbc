//! Reads a regular expression, and refuses what a DFA cannot do.

use regex_syntax::ast::{self, Ast};
use regex_syntax::hir::Hir;

use crate::base::diagnostic::{Code, Diag};
use crate::base::source::Span;

/// Finds the errors of a pattern that has no fragments. `span` includes its slashes.
pub(super) fn check(regex: &str, span: Span) -> Result<(), Diag> {
    let diagnostic = |inner: &ast::Span, message: String| {
        let place =
            Span::new(span.start + 1 + inner.start.offset, span.start + 1 + inner.end.offset);
        Diag::new(Code::Pattern, place, message)
    };
    let root = ast::parse::Parser::new().parse(regex).map_err(|error| match error.kind() {
        ast::ErrorKind::UnsupportedLookAround => diagnostic(
            error.span(),
            "a pattern cannot look around".to_owned(),
        )
        .help("the longest match wins by itself; to look at the next token, use a guard: `!( X )`"),
        ast::ErrorKind::UnsupportedBackreference => {
            diagnostic(error.span(), "a pattern cannot refer back".to_owned())
                .help(r#"a closer can repeat a group of its opener: `/r(#*)"/ .. "\"$1"`"#)
        }
        kind => {
            let bad = diagnostic(error.span(), format!("bad pattern: {kind}"));
            match suggestion(&regex[error.span().start.offset..], kind) {
                Some(help) => bad.help(help),
                None => bad,
            }
        }
    })?;
    let mut work = vec![&root];
    while let Some(node) = work.pop() {
        match node {
            Ast::Assertion(anchor) if anchor.kind != ast::AssertionKind::EndText => {
                let message = r"a pattern cannot hold an anchor other than `\z`, the end of input";
                return Err(diagnostic(&anchor.span, message.to_owned()).help(
                    r"leave it out: a token starts where the last one ended, and runs as far as it can; the characters are `\^` and `\$`",
                ));
            }
            Ast::Repetition(repetition) => work.push(&repetition.ast),
            Ast::Group(group) => work.push(&group.ast),
            Ast::Alternation(alternation) => work.extend(alternation.asts.iter().rev()),
            Ast::Concat(concatenation) => work.extend(concatenation.asts.iter().rev()),
            _ => {}
        }
    }
    let translated = regex_syntax::hir::translate::Translator::new().translate(regex, &root);
    translated
        .map(drop)
        .map_err(|error| diagnostic(error.span(), format!("bad pattern: {}", error.kind())))
}

pub(super) fn translate(regex: &str, span: Span) -> Result<Hir, Diag> {
    regex_syntax::parse(regex).map_err(|error| {
        let reason = match &error {
            regex_syntax::Error::Parse(error) => error.kind().to_string(),
            regex_syntax::Error::Translate(error) => error.kind().to_string(),
            other => other.to_string(),
        };
        Diag::new(
            Code::Pattern,
            span,
            format!("with its fragments written out, this pattern is wrong: {reason}"),
        )
    })
}

/// `rest` starts at the error. Most often a character was meant as itself.
fn suggestion(rest: &str, kind: &ast::ErrorKind) -> Option<String> {
    use ast::ErrorKind::*;
    match (kind, rest.chars().next()?) {
        (RepetitionCountDecimalEmpty | RepetitionCountUnclosed, _) | (RepetitionMissing, '{') => {
            Some(r"a brace itself is `\{`, and a fragment is used as `(?&NAME)`".to_owned())
        }
        (RepetitionMissing | GroupUnclosed | GroupUnopened, sign) => {
            Some(format!(r"the character itself is `\{sign}`"))
        }
        _ => None,
    }
}
