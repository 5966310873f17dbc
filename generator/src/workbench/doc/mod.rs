//! `ll1 doc`: a grammar as one HTML page, which needs no other file and runs no script.
//!
//! The template escapes all grammar text. Only the diagrams go in as they are, and the `railroad`
//! crate has escaped the text in them.

mod diagram;
mod rules;
mod tables;

use askama::Template;

use super::Workbench;
use crate::analysis::{extensions, summary};
use crate::checked::Checked;
use crate::diagnostic::{Diagnostic, Severity};
use rules::{RuleEntry, TokenEntry};
use tables::Tables;

#[derive(Template)]
#[template(path = "doc/page.html")]
struct Page<'p> {
    title: &'p str,
    summary: String,
    diagnostics: &'p [Diagnostic],
    rules: Vec<RuleEntry>,
    tokens: Vec<TokenEntry>,
    /// Or why the sets were not worked out.
    analysis: Result<Tables, String>,
}

impl Workbench {
    /// The page, which also shows any conflicts.
    pub fn doc(&self) -> String {
        let Checked { source, grammar, analysis, .. } = &self.checked;
        let page = Page {
            title: source.file_name(),
            summary: match self.has_parser() {
                true => summary(source, grammar, &extensions(grammar, analysis)),
                false => "No parser can be generated until the errors below are mended.".to_owned(),
            },
            diagnostics: &self.diagnostics,
            rules: rules::rules(&self.checked),
            tokens: rules::tokens(&self.checked),
            analysis: Tables::new(self),
        };
        format!("{page}\n")
    }
}

/// A rule or a token, and its place on the page.
#[derive(Clone)]
struct Link {
    name: String,
    anchor: String,
}

impl Link {
    /// The anchor follows from the name alone, so that links to the page outlast edits.
    fn to(name: &str) -> Self {
        let spelled = name.chars().map(|character| match character {
            'a'..='z' | 'A'..='Z' | '0'..='9' | '_' => character.to_string(),
            _ => format!("-{:x}-", u32::from(character)),
        });
        Self { name: name.to_owned(), anchor: format!("def-{}", spelled.collect::<String>()) }
    }
}

/// The pieces of a text, each with whether it stands between backticks.
fn code_spans(text: &str) -> Vec<(bool, &str)> {
    let pieces: Vec<&str> = text.split('`').collect();
    if pieces.len().is_multiple_of(2) || text.contains("``") {
        return vec![(false, text)];
    }
    [false, true].into_iter().cycle().zip(pieces).collect()
}
