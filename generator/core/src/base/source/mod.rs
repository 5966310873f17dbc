//! The source map: the text of a grammar's files, and places in it.
//!
//! As in rustc, the files stand one after another in one text, so a [`Span`] is two offsets and
//! still tells its file. That text is normalised: it has no byte-order mark, and `\n` ends every
//! line. [`SourceFile::original_offset`] leads back to the file as it was given, and every range that
//! leaves the library goes through it. After the files come the instances of templates.

mod decode;
mod expansion;
mod file;
pub mod public;
mod span;

use std::fmt;
use std::sync::Arc;

pub use decode::{Undecodable, decode};
pub use expansion::{Expansion, Patchwork, Step};
pub use file::SourceFile;
pub use span::Span;

use crate::base::index::{Id, IdVec, ids};
use crate::base::sorted::SortedMap;

ids! {
    /// `FileId::ROOT` comes first.
    FileId;
}

impl FileId {
    /// The file that was named to the generator.
    pub const ROOT: Self = Self(0);
}

/// The files of one grammar. Cloning it is cheap.
#[derive(Clone)]
pub struct Source(Arc<Map>);

#[derive(Clone)]
struct Map {
    text: String,
    files: IdVec<FileId, SourceFile>,
    /// For the path of each `%import` that has been followed: the file, or why there is none.
    imports: SortedMap<String, Result<FileId, String>>,
    expansions: Vec<Expansion>,
}

impl Source {
    pub fn new(name: &str, contents: impl AsRef<[u8]>) -> Self {
        let (file, text) = SourceFile::new(name, contents.as_ref());
        let (files, (imports, expansions)) = ([file].into_iter().collect(), Default::default());
        Self(Arc::new(Map { text, files, imports, expansions }))
    }

    /// The same files, but with other contents for the root.
    pub fn with_root(&self, name: &str, contents: &str) -> Self {
        let mut source = Self::new(name, contents);
        self.files().ids().skip(1).for_each(|id| _ = source.add_file(self, id));
        Arc::make_mut(&mut source.0).imports = self.0.imports.clone();
        source
    }

    pub fn without_expansions(&self) -> Self {
        let mut map = Map::clone(&self.0);
        map.text.truncate(map.files.last().map_or(0, |file| file.span.end));
        map.expansions.clear();
        Self(Arc::new(map))
    }

    /// Adds a file of another source map. This one must have no expansion yet.
    pub fn add_file(&mut self, other: &Self, id: FileId) -> FileId {
        let mut file = other.files()[id].clone();
        file.span = self.append(other.slice(file.span));
        Arc::make_mut(&mut self.0).files.push(file)
    }

    pub fn set_import(&mut self, path: String, file: Result<FileId, String>) {
        Arc::make_mut(&mut self.0).imports.insert(path, file);
    }

    /// `None` if nobody has looked for that file.
    pub fn import(&self, path: &str) -> Option<&Result<FileId, String>> {
        self.0.imports.get(path)
    }

    /// Gives the place of the new text, which must not be empty.
    pub fn add_expansion(&mut self, text: Patchwork, cause: Option<(Span, String)>) -> Span {
        let (text, pieces) = text.into_parts();
        let span = self.append(&text);
        Arc::make_mut(&mut self.0).expansions.push(Expansion { start: span.start, pieces, cause });
        span
    }

    /// A line break parts the texts, so that the end of one is not the start of the next.
    fn append(&mut self, more: &str) -> Span {
        let text = &mut Arc::make_mut(&mut self.0).text;
        text.extend(["\n", more]);
        Span::new(text.len() - more.len(), text.len())
    }

    pub fn expansion_at(&self, offset: usize) -> Option<&Expansion> {
        let expansions = &self.0.expansions;
        expansions[..expansions.partition_point(|it| it.start <= offset)].last()
    }

    /// Where the text of `span` was typed. That is `span` itself, unless it lies in an expansion.
    pub fn origin(&self, mut span: Span) -> Span {
        while let Some(expansion) = self.expansion_at(span.start) {
            span = expansion.step(span).origin;
        }
        span
    }

    /// Whether `span` is text of the root file itself, which a tool may rewrite.
    pub fn is_in_root(&self, span: Span) -> bool {
        self.root().span.contains(span)
    }

    /// The normalised text of the root file.
    pub fn root_text(&self) -> &str {
        self.slice(self.root().span)
    }

    pub fn files(&self) -> &IdVec<FileId, SourceFile> {
        &self.0.files
    }

    pub fn root(&self) -> &SourceFile {
        &self.0.files[FileId::ROOT]
    }

    /// The name of the root file.
    pub fn name(&self) -> &str {
        &self.root().name
    }

    pub fn file_name(&self) -> &str {
        self.root().file_name()
    }

    pub fn is_bnf(&self) -> bool {
        self.root().is_bnf()
    }

    /// The normalised text of all files, the root first, and of all expansions.
    pub fn text(&self) -> &str {
        &self.0.text
    }

    pub fn slice(&self, span: Span) -> &str {
        &self.0.text[span.range()]
    }

    pub fn file_id(&self, offset: usize) -> FileId {
        let offset = self.typed_at(offset);
        FileId::new(self.0.files.partition_point(|file| file.span.start <= offset) - 1)
    }

    /// The file in which the text at `offset` was typed.
    pub fn file_at(&self, offset: usize) -> &SourceFile {
        &self.0.files[self.file_id(offset)]
    }

    /// The line and the column in characters, both from 1, within [`Self::file_at`].
    pub fn position(&self, offset: usize) -> (usize, usize) {
        self.file_at(offset).position(self.typed_at(offset))
    }

    /// `line:column`, after the name of the file if that is not the root.
    pub fn place(&self, offset: usize) -> String {
        let (line, column) = self.position(offset);
        match self.file_id(offset) {
            FileId::ROOT => format!("{line}:{column}"),
            id => format!("{}:{line}:{column}", self.0.files[id].name),
        }
    }

    fn typed_at(&self, offset: usize) -> usize {
        self.origin(Span::new(offset, offset + 1)).start
    }
}

/// Every diagnostic holds its source, whose text would drown it.
impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.files().iter().map(|file| &file.name)).finish()
    }
}

impl From<&Self> for Source {
    fn from(source: &Self) -> Self {
        source.clone()
    }
}
