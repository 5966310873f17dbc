//! Makes the abstract syntax tree from the concrete one.
//!
//! A broken rule is left out. Of a broken directive, the parts that were read whole are kept, so that
//! one syntax error does not lead to others.

mod directives;
mod parts;
mod rules;

use super::ast::{File, Name};
use super::cst::{Node, NodeKind};
use super::name::{name_length, normalised};
use crate::base::diagnostic::Diagnostics;
use crate::base::sorted::SortedSet;

pub(super) use rules::rule;

/// Adds the items of one file to those of the files before it.
#[derive(Default)]
pub(super) struct Lowering {
    /// The directives that this file has had, of those that it may have once.
    seen: SortedSet<String>,
    pub is_library: bool,
    /// The names in this file's `%start` directives.
    pub starts: Vec<Name>,
    pub first_rule: Option<Name>,
}

impl Lowering {
    /// Gives the path if the item is an `%import`.
    pub fn item(
        &mut self,
        item: &Node,
        file: &mut File,
        diagnostics: &mut Diagnostics,
    ) -> Option<Name> {
        note_unread(item, file);
        if item.kind == NodeKind::Directive {
            directives::directive(item, self, file, diagnostics);
        } else if !item.is_broken {
            let count = file.rules.len();
            rules::definition(item, file, diagnostics);
            let name = file.rules.get(count).map(|rule| &rule.name);
            self.first_rule = self.first_rule.take().or_else(|| name.cloned());
        }
        import(item)
    }
}

/// The path, if the item is an `%import`.
pub(super) fn import(item: &Node) -> Option<Name> {
    let (text, span) = item.token("%import").and_then(|_| parts::literal(item))?;
    Some(Name { text, span })
}

fn note_unread(item: &Node, file: &mut File) {
    if !item.is_broken {
        return item.nodes_of(NodeKind::Directive).for_each(|inner| note_unread(inner, file));
    }
    file.has_errors = true;
    for token in item.leaves() {
        let mut unread = token.text.as_str();
        while let Some(character) = unread.chars().next() {
            let length = name_length(unread);
            file.unread_names.insert(normalised(&unread[..length]));
            unread = &unread[length.max(character.len_utf8())..];
        }
    }
}
