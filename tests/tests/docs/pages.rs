//! Finds the fenced blocks of the README and the docs.

use std::fs;
use std::path::Path;

#[derive(Clone)]
pub struct Block {
    /// The file's name, without its folder.
    pub page: String,
    pub line: usize,
    pub language: String,
    /// Whether a file's name follows the language.
    pub is_file: bool,
    pub text: String,
}

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// The blocks of all pages, in order.
pub fn blocks() -> Vec<Block> {
    let docs = fs::read_dir(root().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let mut pages: Vec<_> = docs.chain([root().join("README.md")]).collect();
    pages.retain(|path| path.extension().is_some_and(|extension| extension == "md"));
    pages.sort();
    pages.iter().flat_map(|path| blocks_in(path)).collect()
}

fn blocks_in(path: &Path) -> Vec<Block> {
    let markdown = fs::read_to_string(path).unwrap();
    let (mut lines, mut blocks) = (markdown.lines().zip(1..), Vec::new());
    while let Some((fence, line)) = lines.next() {
        let Some(info) = fence.strip_prefix("```") else { continue };
        let inside = lines.by_ref().map(|(text, _)| text).take_while(|&text| text != "```");
        blocks.push(Block {
            page: path.file_name().unwrap().to_string_lossy().into_owned(),
            line,
            language: info.split(' ').next().unwrap().to_owned(),
            is_file: info.contains(' '),
            text: inside.flat_map(|text| [text, "\n"]).collect(),
        });
    }
    blocks
}
