//! The source map: the text of a grammar's files, and places in it.
//!
//! As in rustc, the files stand one after another in one text, so a [`Span`] is two offsets and
//! still tells its file. That text is normalised: it has no byte-order mark, and `\n` ends every
//! line. [`SourceFile::original_offset`] leads back to the file as it was given, and every range that
//! leaves the library goes through it.

mod decode;
mod file;
pub mod public;
mod span;

use std::sync::Arc;

pub use decode::{Undecodable, decode};
pub use file::SourceFile;
pub use span::Span;

use crate::base::index::{Id, IdVec, ids};

ids! {
    /// `FileId::ROOT` comes first.
    FileId;
}

impl FileId {
    /// The file that was named to the generator.
    pub const ROOT: Self = Self(0);
}

/// The files of one grammar. Cloning it is cheap.
#[derive(Clone, Debug)]
pub struct Source(Arc<Map>);

#[derive(Clone, Debug)]
struct Map {
    text: String,
    files: IdVec<FileId, SourceFile>,
}

impl Source {
    pub fn new(name: &str, contents: impl AsRef<[u8]>) -> Self {
        let (file, text) = SourceFile::new(name, contents.as_ref());
        Self(Arc::new(Map { text, files: [file].into_iter().collect() }))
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

    /// The normalised text of all files, the root first.
    pub fn text(&self) -> &str {
        &self.0.text
    }

    pub fn slice(&self, span: Span) -> &str {
        &self.0.text[span.range()]
    }

    pub fn file_id(&self, offset: usize) -> FileId {
        FileId::new(self.0.files.partition_point(|file| file.span.start <= offset) - 1)
    }

    /// The file in which the text at `offset` was typed.
    pub fn file_at(&self, offset: usize) -> &SourceFile {
        &self.0.files[self.file_id(offset)]
    }

    /// The line and the column in characters, both from 1, within [`Self::file_at`].
    pub fn position(&self, offset: usize) -> (usize, usize) {
        self.file_at(offset).position(offset)
    }
}

impl From<&Self> for Source {
    fn from(source: &Self) -> Self {
        source.clone()
    }
}
