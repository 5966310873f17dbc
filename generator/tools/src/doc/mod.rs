//! `ll1 doc`: a grammar as one HTML page, which needs no other file and runs no script.
//!
//! The template escapes all grammar text. Only the diagrams go in as they are, and the `railroad`
//! crate has escaped the text in them.

mod diagram;
mod rules;
mod tables;

use askama::Template;

use super::Workbench;
use ll1_core::analysis::extensions;
use ll1_core::base::diagnostic::{Diagnostic, Severity};
use ll1_core::checked::Checked;
use rules::{RuleEntry, TokenEntry};
use tables::Tables;

#[derive(Template)]
#[template(path = "doc/page.html")]
struct Page<'p> {
    title: &'p str,
    summary: &'p str,
    /// The decisions that need more than one token.
    extensions: Vec<(Link, String)>,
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
        let mut beyond = if self.has_parser() { extensions(grammar, analysis) } else { Vec::new() };
        beyond.dedup_by(|one, other| one.rule == other.rule && one.need == other.need);
        let link = |rule| Link::to(&grammar.rules[rule].name.text);
        let page = Page {
            title: source.file_name(),
            summary: match self.has_parser() {
                true if beyond.is_empty() => "The grammar is LL(1).",
                true => "The grammar has no conflicts. It goes beyond LL(1) in these rules:",
                false => "No parser can be generated until the errors below are fixed.",
            },
            extensions: beyond.into_iter().map(|it| (link(it.rule), it.need)).collect(),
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
