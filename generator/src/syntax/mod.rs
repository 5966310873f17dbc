//! Reads `.ll1` and `.bnf` text into a source tree.
//!
//! The tree is faithful to the text, and everything in it has a span. Names are still strings. An
//! item with a syntax error is left out, and the rest of the file is still read.

mod bnf;
mod boundary;
mod habits;
mod items;
mod name;
mod rules;
mod rust;
mod rust_code;
mod rust_tokens;
mod rust_uses;
mod scanner;
mod tokens;
mod tree;

pub(crate) use rust_code::{Action, Declared, RustCode};
pub(crate) use rust_uses::free_variables;
pub(crate) use tree::*;

use crate::diagnostic::{Code, Fault, Faults};
use crate::limits;
use crate::source::{Source, Span, Undecodable};

pub(crate) fn read(source: &Source, faults: &mut Faults) -> File {
    if let Some(cause) = source.undecodable() {
        faults.push(encoding_fault(source, cause));
        return File { has_errors: true, ..File::default() };
    }
    if source.is_bnf() {
        bnf::read(source.text(), faults)
    } else {
        items::read(source.text(), faults)
    }
}

fn encoding_fault(source: &Source, cause: Undecodable) -> Fault {
    let place = Span::at(source.text().len());
    if cause == Undecodable::TooLarge {
        return Fault::limit(place, limits::GRAMMAR_BYTES, "bytes in a grammar file");
    }
    let message = cause.describe(source.position(place.start).0);
    Fault::new(Code::Encoding, place, message).help("save the file as UTF-8")
}
