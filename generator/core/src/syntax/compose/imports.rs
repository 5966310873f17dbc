//! Finds the files that `%import` names. The caller of the library supplies their contents.

use std::io;
use std::path::{Path, is_separator};

use crate::base::diagnostic::{Code, Diag, Diagnostics};
use crate::base::index::Id;
use crate::base::limits;
use crate::base::source::{FileId, Source, public};
use crate::syntax::ast::Name;
use crate::syntax::rust_host::with_deep_stack;
use crate::syntax::{items, lower};

impl public::Source {
    /// Adds the files that the grammar imports, directly or not. `read` is called once for each path.
    ///
    /// A path is that of the `%import`, joined to the folder in the importing file's name, with `.` and
    /// `..` worked out. Two paths count as one file if `read` gives sources of the same name for them.
    /// If it fails, that is reported at the `%import` when the grammar is checked.
    #[must_use]
    pub fn with_imports(self, mut read: impl FnMut(&str) -> io::Result<Self>) -> Self {
        let (mut source, mut next) = (self.0, 0);
        source.set_import(simplified(source.name()), Ok(FileId::ROOT));
        while next < source.files().len() {
            for path in paths(&source, FileId::new(next)) {
                if source.import(&path).is_none() {
                    let file = add(&mut source, &path, &mut read);
                    source.set_import(path, file);
                }
            }
            next += 1;
        }
        Self(source)
    }
}

/// The paths that a file imports.
fn paths(source: &Source, id: FileId) -> Vec<String> {
    let file = &source.files()[id];
    if file.is_bnf() || !source.slice(file.span).contains("%import") {
        return Vec::new();
    }
    with_deep_stack(|| {
        let tree = items::parse(source.text(), file.span, &mut Diagnostics::default());
        tree.nodes()
            .filter_map(lower::import)
            .map(|path| imported_path(&file.name, &path.text))
            .collect()
    })
}

fn add(
    source: &mut Source,
    path: &str,
    read: &mut dyn FnMut(&str) -> io::Result<public::Source>,
) -> Result<FileId, String> {
    if source.files().len() == limits::FILES {
        return Err(format!("it goes over the limit of {} files in a grammar", limits::FILES));
    }
    let public::Source(file) = read(path).map_err(|cause| cause.to_string())?;
    let name = simplified(file.name());
    if let Some(&Ok(id)) = source.import(&name) {
        return Ok(id);
    }
    if source.text().len() + file.root_text().len() > limits::ALL_GRAMMAR_BYTES {
        return Err(format!(
            "it goes over the limit of {} bytes in all files",
            limits::ALL_GRAMMAR_BYTES
        ));
    }
    let id = source.add_file(&file, FileId::ROOT);
    source.set_import(name, Ok(id));
    Ok(id)
}

/// The file that an `%import` in `importer` means.
pub(super) fn find(source: &Source, importer: FileId, written: &Name) -> Result<FileId, Diag> {
    let path = imported_path(&source.files()[importer].name, &written.text);
    let error = |cause: &str| {
        Diag::new(Code::Import, written.span, format!("cannot import `{path}`: {cause}"))
    };
    match source.import(&path) {
        Some(&Ok(id)) if source.files()[id].is_bnf() => {
            Err(error("it is in the textbook notation").help("only a `.ll1` file can be imported"))
        }
        Some(&Ok(id)) => Ok(id),
        Some(Err(cause)) => {
            Err(error(cause).note("the path is relative to the folder of this file"))
        }
        None => Err(error("the file was not supplied")
            .help("the library reads no file itself: call `Source::with_imports`")),
    }
}

/// The path of the file that `%import "path"` means in the file `importer`.
pub fn imported_path(importer: &str, path: &str) -> String {
    let folder = importer.trim_end_matches(|character| !is_separator(character));
    simplified(&[if Path::new(path).has_root() { "" } else { folder }, path].concat())
}

/// With `/` between the components, and without `.` or any `..` that follows the name of a folder.
fn simplified(path: &str) -> String {
    let relative = path.trim_start_matches(is_separator);
    let mut components = Vec::new();
    for component in relative.split(is_separator) {
        match component {
            "" | "." => {}
            ".." if components.last().is_some_and(|&last| last != "..") => _ = components.pop(),
            _ => components.push(component),
        }
    }
    [&path[..path.len() - relative.len()], &components.join("/")].concat()
}
