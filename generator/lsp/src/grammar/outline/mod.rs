//! The names in one grammar file, and what else an editor shows of it. Ranges are in the document.

mod directives;
mod lexemes;
mod model;
mod notation;
mod rules;
mod rust;
mod textbook;

use ll1_core::base::source::Source;

pub use model::{Context, Definition, Kind, Occurrence, Outline, Spelling, Symbol};
pub use rust::rust_name;

impl Outline {
    /// `text` is what `source` was made of.
    pub fn new(source: &ll1::Source, text: &str) -> Self {
        let source = &Source::from(source);
        let mut outline = match source.is_bnf() {
            true => textbook::outline(source, text),
            false => notation::outline(source, text),
        };
        outline.occurrences.sort_by_key(|occurrence| occurrence.range.start);
        outline.definitions.sort_by_key(|definition| definition.name.start);
        outline.comments.sort_by_key(|comment| comment.start);
        outline
    }
}
