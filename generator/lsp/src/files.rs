//! The texts that a service sees: the editor's buffers, and otherwise the files on disk.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::SystemTime;
use std::{fs, io};

use gen_lsp_types::{self as lsp, TextDocumentPositionParams, Uri};
use ll1::Source;
use ll1_core::base::limits;
use ll1_core::base::source::decode;
use walkdir::{DirEntry, WalkDir};

use crate::text::{Encoding, Text};
use crate::uri;

/// How many entries of a workspace folder are looked at. Someone may open their home folder.
const SEARCHED_ENTRIES: usize = 100_000;

/// One version of one file.
pub struct Document {
    pub uri: Uri,
    /// The path, or else the URI. Diagnostics call the file by this.
    pub name: String,
    /// The path with links resolved, which tells whether two names mean one file.
    real: PathBuf,
    /// `None` unless it is open in the editor.
    pub version: Option<i32>,
    pub text: Text,
    /// The contents of a file that is not valid text, for the check to report.
    undecodable: Option<Vec<u8>>,
}

impl Document {
    pub fn open(item: lsp::TextDocumentItem, encoding: Encoding) -> Self {
        let extension = if item.language_id.as_str() == "bnf" { ".bnf" } else { "" };
        let name = uri::to_path(&item.uri.0).unwrap_or_else(|| [&*item.uri.0, extension].concat());
        let (real, text) = (real_path(&name), Text::new(item.text, encoding));
        Self { uri: item.uri, name, real, version: Some(item.version), text, undecodable: None }
    }

    pub fn changed(&self, version: i32, text: Text) -> Self {
        let (uri, name, real) = (self.uri.clone(), self.name.clone(), self.real.clone());
        Self { uri, name, real, version: Some(version), text, undecodable: None }
    }

    fn read(name: &str, real: PathBuf, encoding: Encoding) -> io::Result<Self> {
        // Reading a pipe or a device might never end.
        if !fs::metadata(&real)?.is_file() {
            return Err(io::Error::other("it is not a file"));
        }
        let bytes = fs::read(&real)?;
        let (text, error) = decode(&bytes);
        // An editor does not count a byte-order mark as a column.
        let text = Text::new(text.strip_prefix('\u{feff}').unwrap_or(&text).to_owned(), encoding);
        let (uri, undecodable) = (uri::from_path(name), error.map(|_| bytes));
        let undecodable =
            undecodable.map(|bytes| match bytes.strip_prefix("\u{feff}".as_bytes()) {
                Some(rest) => rest.to_vec(),
                None => bytes,
            });
        Ok(Self { uri, name: name.to_owned(), real, version: None, text, undecodable })
    }

    /// The file as a grammar, without its imports.
    pub fn source(&self) -> Source {
        Source::new(&self.name, self.undecodable.as_deref().unwrap_or(self.as_str().as_bytes()))
    }

    pub fn as_str(&self) -> &str {
        self.text.as_str()
    }

    pub fn file_name(&self) -> &str {
        self.name.rsplit(std::path::is_separator).next().unwrap_or_default()
    }

    pub fn is_same_file(&self, other: &Self) -> bool {
        self.real == other.real
    }

    pub fn location(&self, range: &std::ops::Range<usize>) -> lsp::Location {
        lsp::Location { uri: self.uri.clone(), range: self.text.range(range) }
    }
}

/// For a file that does not exist yet, only the folder is resolved.
fn real_path(name: &str) -> PathBuf {
    let path = Path::new(name);
    let in_real_folder = || Some(fs::canonicalize(path.parent()?).ok()?.join(path.file_name()?));
    fs::canonicalize(path).ok().or_else(in_real_folder).unwrap_or_else(|| path.to_owned())
}

/// A snapshot of the open documents. Cloning it is cheap.
#[derive(Clone)]
pub struct Files {
    /// By URI.
    pub open: BTreeMap<String, Arc<Document>>,
    pub encoding: Encoding,
    pub folders: Vec<String>,
    disk: Arc<Disk>,
}

#[derive(Default)]
struct Disk {
    /// Every file that has been asked for, missing ones too.
    files: Mutex<HashMap<PathBuf, DiskFile>>,
    has_changed: AtomicBool,
    /// The `.ll1` files in the workspace folders.
    listing: Mutex<Option<Vec<String>>>,
}

struct DiskFile {
    name: String,
    stamp: Option<(SystemTime, u64)>,
    document: Result<Arc<Document>, String>,
}

impl Files {
    pub fn new(encoding: Encoding, folders: Vec<String>) -> Self {
        Self { open: BTreeMap::new(), encoding, folders, disk: Arc::default() }
    }

    pub fn by_uri(&self, uri: &Uri) -> Option<Arc<Document>> {
        self.open.get(&uri.0).cloned().or_else(|| self.by_name(&uri::to_path(&uri.0)?).ok())
    }

    /// The document, and the offset in it.
    pub fn at(&self, place: &TextDocumentPositionParams) -> Option<(Arc<Document>, usize)> {
        let document = self.by_uri(&place.text_document.uri)?;
        let offset = document.text.offset(place.position);
        Some((document, offset))
    }

    /// Fails with the reason why the file cannot be read.
    pub fn by_name(&self, name: &str) -> Result<Arc<Document>, String> {
        let real = real_path(name);
        match self.open.values().find(|document| document.real == real) {
            Some(document) => Ok(document.clone()),
            None => self.on_disk(name, real),
        }
    }

    /// The same `Arc` for as long as the file stays as it is, so that caches can tell.
    fn on_disk(&self, name: &str, real: PathBuf) -> Result<Arc<Document>, String> {
        let stamp = fs::metadata(&real).ok().and_then(|it| Some((it.modified().ok()?, it.len())));
        let mut files = lock(&self.disk.files);
        match files.get(&real) {
            Some(file) if file.stamp == stamp => return file.document.clone(),
            Some(_) => self.disk.has_changed.store(true, Ordering::Relaxed),
            None => {}
        }
        let document = Document::read(name, real.clone(), self.encoding);
        let document = document.map(Arc::new).map_err(|cause| cause.to_string());
        files.insert(real, DiskFile { name: name.to_owned(), stamp, document: document.clone() });
        document
    }

    /// Whether a file that was read from disk has changed since the last call.
    pub fn poll_disk(&self) -> bool {
        let known: Vec<_> = lock(&self.disk.files)
            .iter()
            .map(|(real, it)| (it.name.clone(), real.clone()))
            .collect();
        known.into_iter().for_each(|(name, real)| _ = self.on_disk(&name, real));
        self.disk.has_changed.swap(false, Ordering::Relaxed)
    }

    /// The grammar with its imports, and the documents that it was made of, `root` first.
    pub fn with_imports(&self, root: &Arc<Document>) -> (Source, Vec<Arc<Document>>) {
        let mut documents = vec![root.clone()];
        let source = root.source().with_imports(|path| {
            let document = self.by_name(path).map_err(io::Error::other)?;
            documents.push(document.clone());
            Ok(document.source())
        });
        (source, documents)
    }

    /// The files that might import `document`: those that are open, those in the workspace, and
    /// those in its own folder and the one above.
    pub fn grammars_around(&self, document: &Document) -> Vec<Arc<Document>> {
        let in_folders =
            || self.folders.iter().flat_map(|it| grammars_in(it, usize::MAX)).collect();
        let mut names = lock(&self.disk.listing).get_or_insert_with(in_folders).clone();
        let near = Path::new(&document.name).ancestors().skip(1).take(2);
        names.extend(near.filter(|it| it.has_root()).flat_map(|it| grammars_in(it, 1)));
        names.sort();
        names.dedup();
        let closed = names.iter().filter_map(|name| self.by_name(name).ok());
        self.open.values().cloned().chain(closed.filter(|it| it.version.is_none())).collect()
    }

    /// Has the workspace searched again when it is next needed.
    pub fn forget_listing(&self) {
        *lock(&self.disk.listing) = None;
    }
}

fn grammars_in(folder: impl AsRef<Path>, depth: usize) -> impl Iterator<Item = String> {
    let is_searched = |entry: &DirEntry| {
        let name = entry.file_name().to_string_lossy();
        entry.depth() == 0 || !(name.starts_with('.') || name == "target" || name == "node_modules")
    };
    let entries = WalkDir::new(folder).max_depth(depth).into_iter().filter_entry(is_searched);
    let paths = entries.take(SEARCHED_ENTRIES).flatten().map(DirEntry::into_path);
    let grammars =
        paths.filter(|it| it.extension().is_some_and(|it| it.eq_ignore_ascii_case("ll1")));
    let is_small =
        |it: &PathBuf| it.metadata().is_ok_and(|it| it.len() <= limits::GRAMMAR_BYTES as u64);
    grammars.filter(is_small).filter_map(|path| path.into_os_string().into_string().ok())
}

/// No lock is held while its data is half changed, so a panic elsewhere leaves it usable.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
