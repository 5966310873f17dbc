//! Writes the Rust module for a checked grammar.

mod lexer;
mod print;

use crate::checked::Checked;
use crate::diagnostic::{Code, Fault, Faults};
use crate::grammar::Grammar;
use crate::source::Span;

pub(crate) fn check(_: &Grammar, _: &mut Faults) {}

pub(crate) fn module(_: &Checked) -> Result<String, Fault> {
    Err(Fault::new(Code::Internal, Span::default(), "code generation is not built yet"))
}
