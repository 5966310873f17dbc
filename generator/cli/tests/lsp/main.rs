//! Speaks the protocol with `ll1 lsp`. In a text to look for, `‸` marks the cursor.

mod client;
mod damage;
mod grammars;
mod imports;
mod language;
mod protocol;
mod renaming;

/// The grammars in `tests/diagnostics`.
fn fixtures() -> Vec<std::path::PathBuf> {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/diagnostics");
    ll1_build::files::grammars(folder.as_ref(), &["ll1", "bnf"]).unwrap()
}
