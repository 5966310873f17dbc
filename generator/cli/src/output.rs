//! The file that `-o` names.

use std::fs;
use std::path::Path;

use ll1_build::files;

use crate::terminal::{Failure, Outcome};

/// `None` stands for standard output, as `-` does.
pub fn file(argument: Option<&Path>) -> Option<&Path> {
    argument.filter(|path| *path != Path::new("-"))
}

pub fn spare_grammar(output: &Path, grammar: &Path) -> Outcome {
    match (fs::canonicalize(output), fs::canonicalize(grammar)) {
        (Ok(one), Ok(other)) if one == other => {
            Err(Failure::trouble(format_args!("{} is the grammar itself", output.display())))
        }
        _ => Ok(()),
    }
}

/// A link stays a link, and a file keeps its permissions.
pub fn write(path: &Path, text: impl AsRef<[u8]>) -> Outcome {
    let target = fs::canonicalize(path).ok().filter(|it| it.is_file() && path.is_symlink());
    let path = target.as_deref().unwrap_or(path);
    let old = fs::metadata(path).ok().filter(fs::Metadata::is_file);
    files::write_if_changed(path, text)?;
    if let Some(old) = old {
        // Some file systems have none to set.
        let _ = fs::set_permissions(path, old.permissions());
    }
    Ok(())
}
