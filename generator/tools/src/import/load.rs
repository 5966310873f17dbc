//! Reads the given files and those that they refer to, and merges them into one list of rules.

use std::collections::BTreeSet;

use ll1_core::base::diagnostic::{Code, Diag, Diagnostic};
use ll1_core::base::source::{Source, Span};

use super::comments::{Comments, Remarks};
use super::reader;
use super::report::Reports;
use super::tree::{Expr, File, Foreign, ItemKind, Name, Rule, Setting};

pub(super) const DEFAULT_MODE: &str = "default";

/// Finds the grammar with a name, which is the second argument. The first is the file that refers to it.
pub type Finder<'f> = dyn Fn(&str, &str) -> Option<ll1::Source> + Sync + 'f;

/// All the rules that count, in the order of their precedence.
#[derive(Default)]
pub(super) struct Grammar {
    pub rules: Vec<Definition>,
    /// The comments before the first `grammar` line.
    pub header: Vec<String>,
    /// The comments after the last rule.
    pub footer: Vec<String>,
    pub modes: Vec<String>,
}

pub(super) struct Definition {
    pub rule: Rule,
    pub source: Source,
    pub mode: String,
    pub is_case_insensitive: bool,
    pub comments: Comments,
}

impl Definition {
    pub fn name(&self) -> &str {
        &self.rule.name.text
    }

    /// Reports that the rule does not mean quite the same in the result.
    pub fn warn(&self, reports: &mut Reports, message: String, note: &str) {
        reports.warn(&self.source, &self.rule.name.span, message, note);
    }

    pub fn bodies(&self) -> impl Iterator<Item = &Expr> {
        self.rule.alternatives.iter().map(|alternative| &alternative.body)
    }
}

impl Grammar {
    pub fn lexer_rules(&self) -> impl Iterator<Item = &Definition> {
        self.rules.iter().filter(|definition| definition.rule.name.is_token())
    }

    pub fn parser_rules(&self) -> impl Iterator<Item = &Definition> {
        self.rules.iter().filter(|definition| !definition.rule.name.is_token())
    }
}

struct Parsed {
    source: Source,
    file: File,
    foreign: Vec<Foreign>,
}

impl Parsed {
    fn read(source: &Source) -> Result<Self, Diagnostic> {
        let text = source.text();
        let error =
            |code, span, message: String| Diag::new(code, span, message).into_diagnostic(source);
        if let Some(cause) = source.root().undecodable {
            let message =
                cause.describe(source.position(text.len()).0) + "; save the file as UTF-8";
            return Err(error(Code::Encoding, Span::at(text.len()), message));
        }
        let mut foreign = Vec::new();
        let file = reader::parse(text, &mut foreign).map_err(|cause| {
            let (range, shown) = (cause.span().range(), cause.to_string());
            let message = shown.split_once(": ").map_or(&*shown, |(_, message)| message);
            error(Code::Syntax, Span::new(range.start, range.end), message.to_owned())
        })?;
        Ok(Self { source: source.clone(), file, foreign })
    }

    fn settings(&self) -> impl Iterator<Item = &Setting> {
        self.file.items.iter().flat_map(|item| match &item.kind {
            ItemKind::Options(settings) => &settings[..],
            _ => &[],
        })
    }

    /// The grammars that it imports, and then the lexer that it names; each with whether it is imported.
    fn references(&self) -> Vec<(Name, bool)> {
        let imports = self.file.items.iter().flat_map(|item| match &item.kind {
            ItemKind::Imports(names) => &names[..],
            _ => &[],
        });
        let lexer = self.settings().filter(|setting| setting.name == "tokenVocab");
        let lexer = lexer.map(|it| {
            (Name::new(it.value.rsplit('/').next().unwrap_or_default(), it.span.clone()), false)
        });
        imports.map(|name| (name.clone(), true)).chain(lexer).collect()
    }
}

pub(super) fn load(sources: &[Source], find: &Finder, reports: &mut Reports) -> Grammar {
    let read = sources.iter().map(Parsed::read);
    let given: Vec<Parsed> =
        read.filter_map(|it| it.map_err(|error| reports.push(error)).ok()).collect();
    let mut loader = Loader {
        given,
        find,
        reports,
        grammar: Grammar::default(),
        seen: BTreeSet::new(),
        defined: BTreeSet::new(),
    };
    if loader.reports.has_errors() {
        return loader.grammar;
    }
    let references = loader.given.iter().flat_map(Parsed::references);
    let referred: BTreeSet<String> = references.map(|(name, _)| name.text).collect();
    while !loader.given.is_empty() {
        let root = loader.given.iter().position(|it| !referred.contains(&it.file.name.text));
        let parsed = loader.given.remove(root.unwrap_or(0));
        loader.visit(parsed, None);
    }
    loader.grammar
}

struct Loader<'l> {
    /// The files that were named, and are not merged yet.
    given: Vec<Parsed>,
    find: &'l Finder<'l>,
    reports: &'l mut Reports,
    grammar: Grammar,
    /// The names of the grammars that are merged.
    seen: BTreeSet<String>,
    defined: BTreeSet<String>,
}

impl Loader<'_> {
    /// Depth first, as in ANTLR. `inherited` is the importing grammar's `caseInsensitive`.
    fn visit(&mut self, parsed: Parsed, inherited: Option<bool>) {
        if !self.seen.insert(parsed.file.name.text.clone()) {
            return;
        }
        let is_case_insensitive = case_option(parsed.settings()).or(inherited).unwrap_or(false);
        let (source, references) = (parsed.source.clone(), parsed.references());
        self.merge(parsed, is_case_insensitive, inherited.is_some());
        for (name, is_import) in references {
            if self.seen.contains(&name.text) {
                continue;
            }
            let given = self.given.iter().position(|it| it.file.name.text == name.text);
            let found = given.map(|index| Ok(self.given.remove(index)));
            match found.or_else(|| {
                (self.find)(source.name(), &name.text).map(|it| Parsed::read(&(&it).into()))
            }) {
                Some(Ok(next)) => self.visit(next, is_import.then_some(is_case_insensitive)),
                Some(Err(error)) => self.reports.push(error),
                None => {
                    let message = format!("there is no grammar `{}`", name.text);
                    let help =
                        format!("put {}.g4 beside this file, or name it in the command", name.text);
                    self.reports.error(&source, &name.span, Code::Undefined, message, &help);
                }
            }
        }
    }

    fn merge(&mut self, parsed: Parsed, is_case_insensitive: bool, is_imported: bool) {
        let Parsed { source, file, mut foreign } = parsed;
        for item in &file.items {
            let settings = match &item.kind {
                ItemKind::Options(settings) | ItemKind::Rule(Rule { settings, .. }) => {
                    &settings[..]
                }
                _ => &[],
            };
            let known = ["tokenVocab", "caseInsensitive"];
            let others = settings.iter().filter(|it| !known.contains(&it.name.as_str()));
            foreign.extend(others.map(|it| Foreign::new("option", it.span.clone())));
        }
        let lists = file.items.iter().filter(|item| matches!(item.kind, ItemKind::Names));
        let mut remarks = Remarks::new(&source, lists.map(|item| item.span.clone()), foreign);
        let header = remarks.lines_before(file.name.span.start, self.reports);
        match self.seen.len() {
            1 => self.grammar.header = header,
            // Split grammars often repeat their licence.
            _ if header == self.grammar.header => {}
            _ => self.grammar.footer.extend(header),
        }
        let (mut mode, mut own) = (DEFAULT_MODE.to_owned(), BTreeSet::new());
        for item in file.items {
            let rule = match item.kind {
                ItemKind::Rule(rule) => rule,
                ItemKind::Mode(name) => {
                    mode = mode_name(&name.text);
                    if mode != DEFAULT_MODE && !self.grammar.modes.contains(&mode) {
                        self.grammar.modes.push(mode.clone());
                    }
                    continue;
                }
                _ => continue,
            };
            let is_new = self.defined.insert(rule.name.text.clone());
            if !own.insert(rule.name.text.clone()) || !is_new && !is_imported {
                let message = format!("`{}` is defined twice", rule.name.text);
                let help = "convert one parser with its lexer at a time";
                self.reports.error(&source, &rule.name.span, Code::Duplicate, message, help);
            }
            let mut comments = remarks.of_rule(&rule, &item.span, self.reports);
            // A rule of an imported grammar is overridden by an earlier one.
            if is_new {
                comments.before.splice(..0, std::mem::take(&mut self.grammar.footer));
                let is_case_insensitive =
                    case_option(rule.settings.iter()).unwrap_or(is_case_insensitive);
                let (source, mode) = (source.clone(), mode.clone());
                self.grammar.rules.push(Definition {
                    rule,
                    source,
                    mode,
                    is_case_insensitive,
                    comments,
                });
            }
        }
        self.grammar.footer.extend(remarks.lines_before(usize::MAX, self.reports));
    }
}

fn case_option<'s>(mut settings: impl Iterator<Item = &'s Setting>) -> Option<bool> {
    settings.find(|setting| setting.name == "caseInsensitive").map(|it| it.value == "true")
}

pub(super) fn mode_name(name: &str) -> String {
    match name {
        "DEFAULT_MODE" | "0" => DEFAULT_MODE.to_owned(),
        DEFAULT_MODE => "default_".to_owned(),
        _ => name.to_owned(),
    }
}
