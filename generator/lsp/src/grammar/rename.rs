//! Renames a symbol in every file that shares it.
//!
//! The renamed files are read again, and the rename is refused unless all their names still mean
//! what they did. That covers every kind of capture at once: by a template's parameter, by a variable
//! in an action, or of a terminal in a textbook grammar.

use std::ops::Range;

use gen_lsp_types::{PrepareRenameResult, WorkspaceEdit};
use ll1::Source;
use ll1_core::syntax::{name_length, normalised};

use super::outline::{Occurrence, Outline, Spelling, Symbol, rust_name};
use super::project::{File, Place, Project, definitions};
use crate::finding::workspace_edit;

type Edits = Vec<(Range<usize>, String)>;

pub fn prepare(project: Project, (document, offset): Place) -> Option<PrepareRenameResult> {
    let file = project.file(document);
    let occurrence = renamable(&file, offset)?;
    Some(PrepareRenameResult::Range(file.document.text.range(&bare_range(&file, occurrence))))
}

pub fn rename(
    project: Project,
    (document, offset): Place,
    name: &str,
) -> Result<WorkspaceEdit, String> {
    let file = project.file(document);
    let symbol = &renamable(&file, offset).ok_or("there is no name here")?.symbol;
    let is_textbook = file.outline.is_textbook;
    let name = if is_textbook { without_brackets(name.trim()) } else { name.trim() };
    if name.is_empty() || name == "ε" || !is_textbook && name_length(name) < name.len() {
        return Err(format!("`{name}` cannot be a name"));
    }
    let (files, renamed) = (project.sharing(&file, symbol), symbol.named(normalised(name)));
    if let Some((file, _)) = definitions(&files, &renamed).next().filter(|_| renamed != *symbol) {
        return Err(format!("`{name}` is already defined in {}", file.document.file_name()));
    }
    let mut all = Vec::new();
    for file in files.iter().filter(|it| it.outline.occurrences_of(symbol).next().is_some()) {
        // In `S -> aSb`, a longer name needs spaces around it.
        let is_long = name.trim_end_matches('\'').chars().count() > 1;
        let tries = [is_long, !is_long].map(|is_spaced| edits(file, symbol, name, is_spaced));
        let edits = tries.into_iter().find(|edits| keeps_meaning(file, symbol, edits));
        let edits = edits.ok_or_else(|| {
            format!("the name `{name}` would change what {} means", file.document.file_name())
        })?;
        all.extend(edits.into_iter().map(|(range, text)| (file.document.location(&range), text)));
    }
    Ok(workspace_edit(all))
}

fn renamable(file: &File, offset: usize) -> Option<&Occurrence> {
    file.outline.occurrence_at(offset).filter(|it| !matches!(it.symbol, Symbol::Literal(_)))
}

/// The `term` of a textbook's `<term>`.
fn without_brackets(name: &str) -> &str {
    let inside = name.strip_prefix(['<', '⟨']).and_then(|it| it.strip_suffix(['>', '⟩']));
    inside.filter(|it| !it.is_empty()).unwrap_or(name)
}

fn bare_range(file: &File, occurrence: &Occurrence) -> Range<usize> {
    let Range { start, end } = occurrence.range;
    let written = &file.document.as_str()[start..end];
    let bare = without_brackets(written);
    let start = start + written.find(bare).unwrap_or(0);
    start..start + bare.len()
}

fn edits(file: &File, symbol: &Symbol, name: &str, is_spaced: bool) -> Edits {
    let (text, in_rust) = (file.document.as_str(), rust_name(name));
    let space = |neighbour: Option<char>| match neighbour {
        Some(character) if is_spaced && character.is_alphanumeric() => " ",
        _ => "",
    };
    let edits = file.outline.occurrences_of(symbol).map(|occurrence| {
        let range = bare_range(file, occurrence);
        let replacement = match occurrence.spelling {
            Spelling::Notation if file.outline.is_textbook && range == occurrence.range => {
                let (before, after) =
                    (text[..range.start].chars().next_back(), text[range.end..].chars().next());
                [space(before), name, space(after)].concat()
            }
            Spelling::Notation => name.to_owned(),
            Spelling::Rust => in_rust.clone(),
            Spelling::Shorthand => format!("{}: {in_rust}", &text[range.clone()]),
            Spelling::Interpolated => in_rust.trim_start_matches("r#").to_owned(),
        };
        (range, replacement)
    });
    edits.collect()
}

fn keeps_meaning(file: &File, symbol: &Symbol, edits: &Edits) -> bool {
    let (old, mut text, mut copied) = (file.document.as_str(), String::new(), 0);
    for (range, replacement) in edits {
        text.extend([&old[copied.min(range.start)..range.start], replacement]);
        copied = range.end;
    }
    text += &old[copied..];
    let outline = Outline::new(&Source::new(&file.document.name, &text), &text);
    let (before, after) = (&file.outline.occurrences, &outline.occurrences);
    let renamed =
        before.iter().zip(after).find(|(old, _)| old.symbol == *symbol).map(|it| &it.1.symbol);
    let is_kept = |(old, new): (&Occurrence, &Occurrence)| match renamed {
        Some(renamed) if old.symbol == *symbol => {
            new.symbol == *renamed && symbol.is_of_kind(renamed)
        }
        // In a textbook grammar, the new name may be that of another nonterminal without its `<…>`.
        _ => new.symbol == old.symbol && !(old.is_definition && Some(&old.symbol) == renamed),
    };
    before.len() == after.len() && before.iter().zip(after).all(is_kept)
}
