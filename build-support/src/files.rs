//! Finding grammars and writing parsers. The `ll1` command shares this; other programs must not
//! rely on it.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{fs, io};

use ll1::Source;
use walkdir::{DirEntry, WalkDir};

use crate::Error;

/// A grammar, and where its parser goes below the output folder.
pub struct Job {
    pub grammar: PathBuf,
    pub output: PathBuf,
}

/// The one job for a file, or those for the `.ll1` files below a folder, in sorted order.
pub fn jobs(path: &Path) -> Result<Vec<Job>, Error> {
    let grammars = grammars(path, &["ll1"])?;
    let jobs = grammars.into_iter().map(|grammar| {
        let below = grammar.strip_prefix(path).ok().filter(|below| below.file_name().is_some());
        let output = below
            .unwrap_or(Path::new(grammar.file_name().unwrap_or_default()))
            .with_extension("rs");
        Job { grammar, output }
    });
    let jobs: Vec<Job> = jobs.collect();
    distinct_outputs(&jobs)?;
    Ok(jobs)
}

/// The file itself, or the files below a folder that have one of the extensions; at least one.
pub fn grammars(path: &Path, extensions: &[&str]) -> Result<Vec<PathBuf>, Error> {
    if !fs::metadata(path).map_err(|cause| Error::io("read", path, cause))?.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    // Editors leave lock files and backups under such names, and macOS its `._` files.
    let is_hidden = |entry: &DirEntry| {
        entry.depth() > 0 && entry.file_name().as_encoded_bytes().starts_with(b".")
    };
    let has_extension = |path: &Path| {
        path.extension()
            .is_some_and(|found| extensions.iter().any(|wanted| found.eq_ignore_ascii_case(wanted)))
    };
    let mut found = Vec::new();
    for entry in WalkDir::new(path)
        .follow_links(true)
        .sort_by_file_name()
        .into_iter()
        .filter_entry(|entry| !is_hidden(entry))
    {
        match entry {
            Ok(entry) if entry.file_type().is_file() && has_extension(entry.path()) => {
                found.push(entry.into_path())
            }
            Ok(_) => {}
            Err(error)
                if error.loop_ancestor().is_some()
                    || error.path().is_some_and(is_dangling_link) => {}
            Err(error) => return Err(Error::plain(error.to_string())),
        }
    }
    if found.is_empty() {
        return Err(Error::plain(format!(
            "there is no .{} file in {}",
            extensions.join(" or ."),
            path.display()
        )));
    }
    Ok(found)
}

fn is_dangling_link(path: &Path) -> bool {
    path.is_symlink() && !path.exists()
}

/// Outputs that differ only in case are one file on Windows and macOS, so they clash everywhere.
pub fn distinct_outputs(jobs: &[Job]) -> Result<(), Error> {
    let mut taken = BTreeMap::new();
    for job in jobs {
        if let Some(first) = taken.insert(job.output.to_string_lossy().to_lowercase(), &job.grammar)
        {
            return Err(clash(first, job));
        }
    }
    Ok(())
}

pub(crate) fn clash(first: &Path, job: &Job) -> Error {
    let (first, second, output) = (first.display(), job.grammar.display(), job.output.display());
    Error::plain(format!("{first} and {second} would both become {output}; rename one"))
}

/// A grammar with its imports. `watch` hears of each of those, even if it is missing.
pub fn read(grammar: &Path, watch: impl FnMut(&Path)) -> Result<Source, Error> {
    let contents = fs::read(grammar).map_err(|cause| Error::io("read", grammar, cause))?;
    Ok(with_imports(Source::new(&grammar.to_string_lossy(), contents), grammar, watch))
}

/// Adds the imports of `source`, which was read from `grammar`.
pub fn with_imports(source: Source, grammar: &Path, mut watch: impl FnMut(&Path)) -> Source {
    // A file that links lead to under several paths keeps the first as its name, and so counts once.
    let mut names = BTreeMap::new();
    if let Ok(real) = fs::canonicalize(grammar) {
        names.insert(real, grammar.to_string_lossy().into_owned());
    }
    source.with_imports(|path| {
        watch(Path::new(path));
        let real = fs::canonicalize(path)?;
        // Reading a pipe or a device might never end.
        if !real.is_file() {
            return Err(io::Error::other("it is not a file"));
        }
        let contents = fs::read(&real)?;
        Ok(Source::new(names.entry(real).or_insert_with(|| path.to_owned()), contents))
    })
}

/// What to say when a library alone is named.
pub fn no_parser(library: &Path) -> String {
    format!(
        "{} has `%library;`, so it gets no parser; name a grammar that imports it",
        library.display()
    )
}

/// Leaves an unchanged file alone, and never shows a half-written one.
pub fn write_if_changed(path: &Path, text: impl AsRef<[u8]>) -> Result<(), Error> {
    let text = text.as_ref();
    // A rename would put a plain file in place of a device or a pipe.
    if fs::metadata(path).is_ok_and(|found| !found.is_file()) {
        return fs::write(path, text).map_err(|cause| Error::io("write", path, cause));
    }
    if fs::read(path).is_ok_and(|old| old == text) {
        return Ok(());
    }
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let temporary = path.with_file_name(format!(".{name}.{}.tmp", std::process::id()));
    let written = path.parent().map_or(Ok(()), fs::create_dir_all);
    written
        .and_then(|()| fs::write(&temporary, text))
        .and_then(|()| fs::rename(&temporary, path))
        .map_err(|cause| {
            let _ = fs::remove_file(&temporary);
            Error::io("write", path, cause)
        })
}

/// Removes a parser that is out of date. A file that ll1 did not generate is left alone.
pub fn remove_parser(path: &Path) -> Result<(), Error> {
    if !fs::read(path).is_ok_and(|text| text.starts_with(b"// @generated by ll1")) {
        return Ok(());
    }
    fs::remove_file(path).map_err(|cause| Error::io("remove", path, cause))
}
