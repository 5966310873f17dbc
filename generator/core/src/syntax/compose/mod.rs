//! Makes one grammar of several files, and plain rules of templates.
//!
//! The files are read into one abstract tree, each at its first `%import`. Then the entry points are
//! chosen, the unused rules of libraries are set aside, each `|=` joins its rule, and last the
//! templates are expanded. Afterwards no element is an instance of a template.

mod extensions;
mod imports;
mod reach;
mod templates;

use super::ast::{File, Name};
use super::cst::Node;
use super::items;
use super::lower::Lowering;
use crate::base::diagnostic::{Code, Diag, Diagnostics};
use crate::base::index::IdVec;
use crate::base::limits;
use crate::base::order::OrderBy;
use crate::base::source::{FileId, Source, SourceFile, Span, Undecodable};
pub use imports::imported_path;
use reach::Entries;

pub(super) fn read(source: &Source, diagnostics: &mut Diagnostics) -> File {
    let is_read = source.files().map(|_| false);
    let mut reader = Reader { source, file: File::default(), is_read, is_whole: true, diagnostics };
    let entries = reader.read(FileId::ROOT);
    let Reader { mut file, is_whole, .. } = reader;
    // Whatever a missing file defines would be reported as undefined.
    if !is_whole {
        return File { has_errors: true, ..File::default() };
    }
    file.parts = source.files().iter().map(|part| part.span).collect();
    file.is_library = entries.is_library;
    file.rules.order_by(|rule| rule.span.start);
    reach::settle(&mut file, entries);

    // Errors in the new text can be led back to the files only when the source map is complete.
    let (mut expanded, mut found) = (source.clone(), Diagnostics::default());
    extensions::join(&mut file, &mut expanded, &mut found);
    let warns = !diagnostics.has_errors();
    templates::expand(&mut file, &mut expanded, warns, &mut found);
    if expanded.text().len() > source.text().len() {
        diagnostics.trace_through(&expanded);
        file.expanded = Some(expanded);
    }
    diagnostics.append(found);
    file
}

pub(super) fn parse(source: &Source, id: FileId, diagnostics: &mut Diagnostics) -> Node {
    let file = &source.files()[id];
    let Some(error) = encoding_error(file) else {
        return items::parse(source.text(), file.span, diagnostics);
    };
    // The text breaks off, which is the cause of any syntax error.
    diagnostics.push(error);
    items::parse(source.text(), file.span, &mut Diagnostics::default())
}

pub(super) fn encoding_error(file: &SourceFile) -> Option<Diag> {
    let place = Span::at(file.span.end);
    Some(match file.undecodable? {
        Undecodable::TooLarge => {
            Diag::limit(place, limits::GRAMMAR_BYTES, "bytes in a grammar file")
        }
        cause => Diag::new(Code::Encoding, place, cause.describe(file.position(place.start).0))
            .help("save the file as UTF-8"),
    })
}

struct Reader<'r> {
    source: &'r Source,
    file: File,
    is_read: IdVec<FileId, bool>,
    /// Whether every file could be had as text.
    is_whole: bool,
    diagnostics: &'r mut Diagnostics,
}

impl Reader<'_> {
    fn read(&mut self, id: FileId) -> Entries {
        self.is_read[id] = true;
        let tree = parse(self.source, id, self.diagnostics);
        if self.source.files()[id].undecodable.is_some() {
            self.is_whole = false;
            return Entries::default();
        }
        let (mut lowering, mut imported) = (Lowering::default(), Vec::new());
        for item in tree.nodes() {
            if let Some(path) = lowering.item(item, &mut self.file, self.diagnostics) {
                imported.extend(self.import(id, &path));
            }
        }
        let Lowering { is_library, starts, first_rule, .. } = lowering;
        if is_library {
            self.file.libraries.push(self.source.files()[id].span);
        }
        Entries { starts, first_rule, is_library, imported }
    }

    /// `None` if the file has been read before, or cannot be.
    fn import(&mut self, importer: FileId, path: &Name) -> Option<Entries> {
        match imports::find(self.source, importer, path) {
            Ok(id) => (!self.is_read[id]).then(|| self.read(id)),
            Err(diagnostic) => {
                self.diagnostics.push(diagnostic);
                self.is_whole = false;
                None
            }
        }
    }
}
