//! Reads the files of a grammar into one abstract syntax tree, in which names are still strings.
//!
//! A `.ll1` file is parsed into a concrete syntax tree ([`cst`]) that loses no byte, even of a broken
//! item. `lower` makes the abstract tree from it, and `compose` joins the files and expands templates.
//! A `.bnf` file is read straight into the abstract tree.

mod ast;
pub mod bnf;
mod boundary;
mod case;
mod compose;
pub mod cst;
mod elements;
mod hints;
mod items;
mod literal;
mod lower;
mod name;
mod pattern;
mod rules;
mod rust;
mod rust_block;
mod rust_code;
mod rust_host;
mod rust_items;
pub mod rust_tokens;
mod rust_uses;
mod scanner;
mod strays;
mod tokens;
mod walk;

pub use ast::*;
pub use boundary::DIRECTIVES;
pub use case::cases;
pub use compose::imported_path;
pub use name::{is_known_to_rustc, literal_name, name_length, normalised};
pub use pattern::PatternBytes;
pub use rust_code::{Action, Declared, RustCode};
pub use rust_host::with_deep_stack;
pub use rust_uses::free_variables;
pub use walk::elements_within;

use crate::base::diagnostic::Diagnostics;
use crate::base::source::{FileId, Source};

/// If the grammar uses templates, the result's spans lie in [`File::expanded`].
pub fn read(source: &Source, diagnostics: &mut Diagnostics) -> File {
    if !source.is_bnf() {
        compose::read(source, diagnostics)
    } else if let Some(diagnostic) = compose::encoding_error(source.root()) {
        diagnostics.push(diagnostic);
        File { has_errors: true, ..File::default() }
    } else {
        bnf::read(source.text(), diagnostics)
    }
}

/// The concrete syntax tree of the root file, which is in the `.ll1` notation.
pub fn parse(source: &Source, diagnostics: &mut Diagnostics) -> cst::Node {
    compose::parse(source, FileId::ROOT, diagnostics)
}
