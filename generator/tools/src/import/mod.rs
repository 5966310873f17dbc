//! `ll1 import`: converts ANTLR 4 grammars to one `.ll1` grammar.
//!
//! `reader.rs` is generated from `antlr.ll1`. `load` merges the files, `lexer` and `parser` convert
//! the rules, and `layout` writes the text. The generator itself then judges that text: it names
//! the tokens that can never win, and shows whether the grammar needs more than LL(1).

mod choice;
mod comments;
mod escapes;
mod inner_comments;
mod layout;
mod lexer;
mod load;
mod names;
mod nullable;
mod parser;
#[rustfmt::skip]
mod reader;
mod report;
mod tree;

use std::collections::BTreeSet;

use ll1::Options;
use ll1_core::base::diagnostic::{Code, Diag, Diagnostic, Diagnostics, Severity, nearest};
use ll1_core::base::source::{Source, Span};
use ll1_core::{grammar, syntax};

pub use load::Finder;

use choice::Choice;
use lexer::{Findings, Lexer};
use load::{Definition, Grammar};
use names::Names;
use parser::Parser;
use report::Reports;

/// Each step accepts more grammars than the one before it.
const LOOKAHEADS: [&[&str]; 3] =
    [&[], &["%lookahead auto;"], &["%lookahead auto;", "%prefer first;"]];

/// With so many parser rules, unboxed derived types can take more stack than a debug build has.
const RULES_FOR_BOXES: usize = 50;

/// What became of some `.g4` files.
pub struct Imported {
    /// `None` if the files have errors.
    pub text: Option<String>,
    /// The errors in the files, and a warning for each thing that was not converted.
    pub diagnostics: Vec<Diagnostic>,
    /// What `ll1 check` refuses in `text`.
    pub errors: Vec<Diagnostic>,
}

/// Converts `sources`, of which there is at least one. Messages call the result `name`.
pub fn import(sources: &[ll1::Source], find: &Finder, start: Option<&str>, name: &str) -> Imported {
    let sources: Vec<Source> = sources.iter().map(Source::from).collect();
    let mut loading = Reports::default();
    let grammar = load::load(&sources, find, &mut loading);
    if let (Some(start), Some(first)) = (start.filter(|_| !loading.has_errors()), sources.first()) {
        check_start(&grammar, start, first, &mut loading);
    }
    let mut findings = Findings::default();
    let mut draft = None;
    while !loading.has_errors() {
        let next = Draft::new(&grammar, start, &findings);
        if next.findings == findings {
            draft = Some(next);
            break;
        }
        findings = next.findings;
    }
    let (mut text, mut errors) = (None, Vec::new());
    if let Some(mut draft) = draft {
        loading.0.append(&mut draft.reports.0);
        for lookahead in LOOKAHEADS.iter().filter(|_| !loading.has_errors()) {
            let candidate = draft.text(lookahead);
            let candidate =
                text.insert(crate::format(Source::new(name, &candidate)).unwrap_or(candidate));
            errors = ll1::check(&ll1::Source::new(name, candidate), &Options::new())
                .diagnostics()
                .to_vec();
            errors.retain(|diagnostic| diagnostic.severity() == Severity::Error);
            if errors.is_empty() {
                break;
            }
        }
    }
    let mut diagnostics = loading.0;
    diagnostics.sort_by_cached_key(|it| (it.file().to_owned(), it.line(), it.column()));
    Imported { text, diagnostics, errors }
}

fn check_start(grammar: &Grammar, start: &str, source: &Source, reports: &mut Reports) {
    let names = || grammar.parser_rules().map(Definition::name);
    if !names().any(|name| name == start) {
        let message = format!("there is no parser rule `{start}` to start with");
        let mut error = Diag::new(Code::Undefined, Span::default(), message);
        if let Some(similar) = nearest(start, names()) {
            error = error.help(format!("did you mean `--start {similar}`?"));
        }
        reports.push(error.into_diagnostic(source));
    }
}

/// One attempt at the conversion.
struct Draft {
    header: Vec<String>,
    directives: Vec<String>,
    body: Vec<String>,
    reports: Reports,
    findings: Findings,
}

impl Draft {
    fn new(grammar: &Grammar, start: Option<&str>, findings: &Findings) -> Self {
        let (mut names, mut reports) = (Names::new(grammar), Reports::default());
        let mut lexer = Lexer::new(grammar, findings, &mut names, &mut reports);
        let vocabulary = lexer.vocabulary(&mut names, &mut reports);
        let mut starts = start.map_or_else(|| parser::entry_points(grammar), |start| vec![start]);
        let mut parser = Parser::new(grammar, &vocabulary, &mut names, &mut reports);
        if starts.is_empty() {
            let rule = Choice::plain("tokens", vec![parser.any_token(BTreeSet::new()) + "*"]);
            parser
                .helpers
                .push(("The grammar has no parser rule, so this takes any tokens.".into(), rule));
            starts.push("tokens");
        }
        let body = layout::body(grammar, &lexer, &mut parser);
        let mut directives = vec![format!("%start {};", starts.join(" "))];
        directives.extend(lexer.ignores_case.then(|| "%ignore_case;".to_owned()));
        let is_large = grammar.parser_rules().count() >= RULES_FOR_BOXES;
        directives.extend(is_large.then(|| "%box;".to_owned()));
        let header = grammar.header.clone();
        let mut draft = Self { header, directives, body, reports, findings: findings.clone() };
        if !draft.reports.has_errors() {
            let text = draft.text(&[]);
            let lines: Vec<&str> = text.lines().collect();
            for diagnostic in check_lexer(&text) {
                // Each declaration is one line, whose second word is the name.
                let name =
                    lines.get(diagnostic.line() - 1).and_then(|it| it.split_whitespace().nth(1));
                if diagnostic.code() == "limit" {
                    draft.findings.depth = findings.depth.div_ceil(2);
                } else if diagnostic.code() == "shadowed-token"
                    || diagnostic.message().ends_with("matches no text")
                {
                    draft.findings.dead.extend(name.and_then(|name| lexer.id_of(name)));
                }
            }
        }
        draft
    }

    fn text(&self, lookahead: &[&str]) -> String {
        let directives =
            self.directives.iter().cloned().chain(lookahead.iter().map(|&it| it.to_owned()));
        let (header, body) = (self.header.iter().cloned(), self.body.iter().cloned());
        layout::joined(
            header.chain([String::new()]).chain(directives).chain([String::new()]).chain(body),
        )
    }
}

/// Builds only the lexer, which is much quicker than a whole check.
fn check_lexer(text: &str) -> Vec<Diagnostic> {
    let (source, mut diagnostics) = (Source::new("draft.ll1", text), Diagnostics::default());
    let file = syntax::read(&source, &mut Diagnostics::default());
    if let Some(grammar) = grammar::resolve(&file, &mut Diagnostics::default()) {
        ll1_core::lexer::build(&grammar, &mut diagnostics);
    }
    diagnostics.into_diagnostics(&source)
}
