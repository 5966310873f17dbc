//! Reads the data folders.

use anyhow::{Context, Result, ensure};
use std::fs;
use std::path::PathBuf;
use walkdir::WalkDir;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Language {
    Lua,
    Json,
    Java,
    Python,
}

impl Language {
    pub fn name(self) -> &'static str {
        match self {
            Language::Lua => "Lua",
            Language::Json => "JSON",
            Language::Java => "Java",
            Language::Python => "Python",
        }
    }
}

#[derive(clap::Args)]
pub struct Folders {
    /// A folder of .json files, or one file; may be repeated
    #[arg(long, global = true, value_name = "DIR")]
    pub json: Vec<PathBuf>,
    /// A folder of .lua files, or one file; may be repeated
    #[arg(long, global = true, value_name = "DIR")]
    pub lua: Vec<PathBuf>,
    /// A folder of .java files, or one file; may be repeated. Without it, Java is left out
    #[arg(long, global = true, value_name = "DIR")]
    pub java: Vec<PathBuf>,
    /// A folder of .py files, or one file; may be repeated. Without it, Python is left out
    #[arg(long, global = true, value_name = "DIR")]
    pub python: Vec<PathBuf>,
}

pub struct Document {
    pub name: String,
    pub text: String,
}

impl Folders {
    /// Whether a language is one that is measured only on request, and has no folder.
    pub fn omits(&self, language: Language) -> bool {
        match language {
            Language::Json | Language::Lua => false,
            Language::Java => self.java.is_empty(),
            Language::Python => self.python.is_empty(),
        }
    }

    /// The regular files of a language in sorted order. Links are left out, so none counts twice.
    pub fn read(&self, language: Language) -> Result<Vec<Document>> {
        let (folders, extension) = match language {
            Language::Json => (&self.json, "json"),
            Language::Lua => (&self.lua, "lua"),
            Language::Java => (&self.java, "java"),
            Language::Python => (&self.python, "py"),
        };
        let mut documents = Vec::new();
        for folder in folders {
            for entry in WalkDir::new(folder).sort_by_file_name() {
                let entry = entry?;
                let path = entry.path();
                if entry.file_type().is_file() && path.extension() == Some(extension.as_ref()) {
                    let name = if entry.depth() == 0 { path } else { path.strip_prefix(folder)? };
                    let text = fs::read_to_string(path)
                        .with_context(|| format!("cannot read {}", path.display()))?;
                    documents.push(Document { name: name.display().to_string(), text });
                }
            }
        }
        let option = language.name().to_lowercase();
        ensure!(!documents.is_empty(), "no .{extension} files: name a folder with --{option}");
        Ok(documents)
    }
}
