//! Reads `.ll1` and `.bnf` text into a source tree.
//!
//! The tree is faithful to the text, and everything in it has a span. Names are still strings. An
//! item with a syntax error is left out, and the rest of the file is still read.

mod bnf;
mod boundary;
mod case;
mod hints;
mod items;
mod name;
mod pattern;
mod rules;
mod rust;
mod rust_block;
mod rust_code;
mod rust_host;
mod rust_items;
mod rust_tokens;
mod rust_uses;
mod scanner;
mod tokens;
mod tree;

pub use case::cases;
pub use pattern::PatternBytes;
pub use rust_code::{Action, Declared, RustCode};
pub use rust_host::OwnTokens;
pub use rust_uses::free_variables;
pub use tree::*;

use crate::base::diagnostic::{Code, Diag, Diagnostics};
use crate::base::limits;
use crate::base::source::{Source, Span, Undecodable};

pub fn read(source: &Source, diagnostics: &mut Diagnostics) -> File {
    if let Some(cause) = source.root().undecodable {
        diagnostics.push(encoding_diagnostic(source, cause));
        return File { has_errors: true, ..File::default() };
    }
    if source.is_bnf() {
        bnf::read(source.text(), diagnostics)
    } else {
        items::read(source.text(), diagnostics)
    }
}

fn encoding_diagnostic(source: &Source, cause: Undecodable) -> Diag {
    let place = Span::at(source.text().len());
    if cause == Undecodable::TooLarge {
        return Diag::limit(place, limits::GRAMMAR_BYTES, "bytes in a grammar file");
    }
    let message = cause.describe(source.position(place.start).0);
    Diag::new(Code::Encoding, place, message).help("save the file as UTF-8")
}
