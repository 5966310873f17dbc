//! `ll1 fmt`: lays a `.ll1` file out in one style. `textbook` does so for a `.bnf` file.
//!
//! Only the white space between tokens and comments changes, and a piece of Rust is one token. Of the
//! old layout three things stay: a blank line between items, whether a comment starts a line, and the
//! line breaks in an alternative that is too long for one line.

mod directives;
mod printer;
mod rules;
mod spacing;
mod textbook;

use ll1_core::base::diagnostic::{Code, Diag, Diagnostic, Diagnostics, Severity};
use ll1_core::base::source::{Source, Span};
use ll1_core::syntax::cst::Node;
use ll1_core::syntax::{parse, with_deep_stack};
use printer::Printer;

/// The formatted text, with the file's own line endings and byte-order mark; or the syntax errors.
pub fn format(source: impl Into<Source>) -> Result<String, Vec<Diagnostic>> {
    let source = &source.into();
    let file = source.root();
    let text =
        with_deep_stack(
            || if file.is_bnf() { textbook::format(source) } else { notation(source) },
        )?;
    let mark = if file.original().starts_with('\u{feff}') { "\u{feff}" } else { "" };
    Ok([mark, &text.replace('\n', file.line_ending())].concat())
}

fn notation(source: &Source) -> Result<String, Vec<Diagnostic>> {
    let tree = whole_tree(source)?;
    let mut printer = Printer::default();
    directives::file(&mut printer, &tree);
    let text = printer.finish();
    // The result replaces the user's file, so it is not taken on trust.
    match whole_tree(&Source::new(source.name(), &text)) {
        Ok(formatted) if content(&formatted).eq(content(&tree)) => Ok(text),
        _ => {
            let message = "the formatted text would not be the same grammar";
            Err(vec![Diag::new(Code::Internal, Span::default(), message).into_diagnostic(source)])
        }
    }
}

fn errors(diagnostics: Diagnostics, source: &Source) -> Vec<Diagnostic> {
    let mut errors = diagnostics.into_diagnostics(source);
    errors.retain(|diagnostic| diagnostic.severity() == Severity::Error);
    errors
}

fn whole_tree(source: &Source) -> Result<Node, Vec<Diagnostic>> {
    let mut diagnostics = Diagnostics::default();
    let tree = parse(source, &mut diagnostics);
    let errors = errors(diagnostics, source);
    if errors.is_empty() { Ok(tree) } else { Err(errors) }
}

/// The texts of the comments and the tokens.
fn content(tree: &Node) -> impl Iterator<Item = &str> {
    tree.leaves().flat_map(|token| {
        token.comments().map(|comment| comment.text.trim_end()).chain([token.text.as_str()])
    })
}
