//! Which files belong together, by way of `%import`.

use std::sync::Arc;

use ll1_core::syntax::imported_path;

use super::outline::{Definition, Outline, Symbol};
use crate::files::{Document, Files};
use crate::memo::Memo;

/// A document, and an offset in it.
pub type Place = (Arc<Document>, usize);

#[derive(Clone, Copy)]
pub struct Project<'p> {
    pub files: &'p Files,
    pub outlines: &'p Memo<Outline>,
}

#[derive(Clone)]
pub struct File {
    pub document: Arc<Document>,
    pub outline: Arc<Outline>,
}

impl Project<'_> {
    pub fn file(self, document: Arc<Document>) -> File {
        let inputs = std::slice::from_ref(&document);
        let outline =
            self.outlines.get(inputs, || Outline::new(&document.source(), document.as_str()));
        File { document, outline }
    }

    /// The file that an `%import` in `importer` names.
    pub fn import(self, importer: &File, path: &str) -> Option<Arc<Document>> {
        self.files.by_name(&imported_path(&importer.document.name, path)).ok()
    }

    /// `root`, and then all that it imports, directly or not.
    pub fn grammar(self, root: &File) -> Vec<File> {
        let (mut grammar, mut next) = (vec![root.clone()], 0);
        while let Some(importer) = grammar.get(next).cloned() {
            let paths = importer.outline.imports.iter();
            for document in paths.filter_map(|(_, path)| self.import(&importer, path)) {
                if !contains(&grammar, &document) {
                    grammar.push(self.file(document));
                }
            }
            next += 1;
        }
        grammar
    }

    /// The grammars around `file` that import anything.
    fn composed_grammars(self, file: &File) -> impl Iterator<Item = Vec<File>> {
        let around = self.files.grammars_around(&file.document).into_iter();
        let importers = around.filter(|document| document.as_str().contains("%import"));
        importers.map(move |document| self.grammar(&self.file(document)))
    }

    /// The grammars in which the names of `file` have their meaning: its own, and then for a library
    /// those that import it.
    pub fn contexts(self, file: &File) -> Vec<Vec<File>> {
        let mut contexts = vec![self.grammar(file)];
        if file.outline.is_library {
            let imports_it =
                |it: &Vec<File>| !it[0].outline.is_library && contains(it, &file.document);
            contexts.extend(self.composed_grammars(file).filter(imports_it));
        }
        contexts
    }

    /// The files of all [contexts](Self::contexts), each once, and `file` first.
    pub fn scope(self, file: &File) -> Vec<File> {
        let mut scope = Vec::new();
        self.contexts(file).iter().for_each(|context| add(&mut scope, context));
        scope
    }

    /// The files of every grammar that shares the symbol with `file`, also by way of a third one:
    /// if a library uses a name that each importer defines, all those definitions are one symbol.
    pub fn sharing(self, file: &File, symbol: &Symbol) -> Vec<File> {
        if matches!(symbol, Symbol::Local(_)) {
            return vec![file.clone()];
        }
        self.files.forget_listing();
        let mut others: Vec<_> = self.composed_grammars(file).collect();
        let mut found = self.grammar(file);
        loop {
            let mentions = |it: &&File| it.outline.occurrences_of(symbol).next().is_some();
            let is_linked = |grammar: &Vec<File>| {
                grammar.iter().filter(mentions).any(|it| contains(&found, &it.document))
            };
            let Some(index) = others.iter().position(is_linked) else { return found };
            add(&mut found, &others.remove(index));
        }
    }
}

/// The definitions of a symbol that stands in the first file.
pub fn definitions<'f>(
    files: &'f [File],
    symbol: &'f Symbol,
) -> impl Iterator<Item = (&'f File, &'f Definition)> {
    let count = if matches!(symbol, Symbol::Local(_)) { 1 } else { files.len() };
    let all = files[..count]
        .iter()
        .flat_map(|file| file.outline.definitions.iter().map(move |it| (file, it)));
    all.filter(move |(_, definition)| definition.defines(symbol))
}

pub fn documents(grammar: &[File]) -> Vec<Arc<Document>> {
    grammar.iter().map(|file| file.document.clone()).collect()
}

fn contains(files: &[File], document: &Document) -> bool {
    files.iter().any(|file| file.document.is_same_file(document))
}

fn add(files: &mut Vec<File>, more: &[File]) {
    for file in more {
        if !contains(files, &file.document) {
            files.push(file.clone());
        }
    }
}
