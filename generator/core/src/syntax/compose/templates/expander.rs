//! The state of an expansion: the rules made so far, their names and their text.

use crate::base::diagnostic::Diagnostics;
use crate::base::sorted::{SortedMap, SortedSet};
use crate::base::source::{Patchwork, Source, Span};
use crate::syntax::ast::{Element, File, Name, Pattern, Rule, Text};
use crate::syntax::cst::{Token, TokenKind};
use crate::syntax::name::{is_name_part, literal_name, normalised};
use crate::syntax::walk::elements_within;
use crate::syntax::{items, lower};

/// The words in the name of an instance, after which a number has to tell it from others.
const NAME_WORDS: usize = 12;

pub(super) struct Expander<'e> {
    pub source: &'e mut Source,
    /// The index of each template.
    pub templates: SortedMap<String, usize>,
    /// The templates that have been used.
    pub used: SortedSet<usize>,
    /// The type that each rule states, the new ones included.
    pub rules: SortedMap<String, Option<String>>,
    /// The named tokens that are one literal.
    pub literals: SortedSet<String>,
    /// The place of each name that the files define.
    pub defined: SortedMap<String, Span>,
    /// The name of each rule that has been made, by its key.
    pub made: SortedMap<String, String>,
    /// The names of those rules.
    made_names: SortedSet<String>,
    /// Names that the files use, even without defining them.
    mentioned: SortedSet<String>,
    /// New rules whose uses are still to be replaced, each with the templates that led to it.
    pub pending: Vec<(Rule, Vec<usize>)>,
    pub derived_types: Vec<(String, Name)>,
    pub diagnostics: &'e mut Diagnostics,
    /// Whether a limit has been passed.
    pub is_stopped: bool,
    /// Where the first expansion starts.
    start: usize,
}

/// What some elements are, whatever their layout.
pub(super) struct Identity {
    pub key: String,
    /// For a name.
    pub words: Vec<String>,
}

impl<'e> Expander<'e> {
    pub fn new(file: &File, source: &'e mut Source, diagnostics: &'e mut Diagnostics) -> Self {
        let templates = file.templates.iter().enumerate().rev();
        let all_rules = file.rules.iter().chain(file.templates.iter().map(|it| &it.rule));
        let elements = all_rules.flat_map(|rule| elements_within(&rule.alternatives));
        let mentioned = elements.filter_map(Element::name).chain(&file.starts);
        let stated =
            |rule: &Rule| (rule.name.text.clone(), rule.ty.as_ref().map(|it| it.text.clone()));
        let literals = file.tokens.iter().filter(|token| {
            matches!(token.patterns[..], [Pattern { text: Text::Literal(_), closer: None, .. }])
        });
        Self {
            templates: templates.map(|(index, it)| (it.rule.name.text.clone(), index)).collect(),
            used: SortedSet::new(),
            rules: file.rules.iter().map(stated).collect(),
            literals: literals.map(|token| token.name.text.clone()).collect(),
            defined: file.definitions().map(|name| (name.text.clone(), name.span)).collect(),
            made: SortedMap::new(),
            made_names: SortedSet::new(),
            mentioned: mentioned.map(|name| name.text.clone()).collect(),
            pending: Vec::new(),
            derived_types: Vec::new(),
            diagnostics,
            is_stopped: false,
            start: source.text().len(),
            source,
        }
    }

    pub fn expanded_bytes(&self) -> usize {
        self.source.text().len() - self.start
    }

    /// The text of `span` in `element`, with the name of each new rule in the place of what it replaced.
    pub fn text_of(&self, element: &Element, span: Span) -> Patchwork {
        let (mut text, mut copied) = (Patchwork::default(), span.start);
        let names = element.with_inner().into_iter().filter_map(Element::name);
        for name in names.filter(|name| self.made_names.contains(&name.text)) {
            text.copy(self.source.text(), Span::new(copied, name.span.start));
            // The brackets that it replaces may have been all that parted it from other names.
            let after = self.source.slice(Span::new(name.span.end, span.end));
            let left = if text.text().ends_with(is_name_part) { " " } else { "" };
            let right =
                if after.starts_with(|it| is_name_part(it) || it == '\'') { " " } else { "" };
            text.write(&[left, &name.text, right].concat(), name.span);
            copied = name.span.end;
        }
        text.copy(self.source.text(), Span::new(copied, span.end));
        text
    }

    pub fn identity(&self, elements: &str) -> Identity {
        let text = format!("a={elements};");
        let tree = items::parse(&text, Span::new(0, text.len()), &mut Diagnostics::default());
        let tokens: Vec<&Token> = tree.leaves().skip(2).collect();
        let (mut key, mut words) = (String::new(), Vec::new());
        for (token, next) in tokens.iter().zip(&tokens[1..]) {
            key += &match &token.kind {
                TokenKind::Literal(text) => format!("{text:?}\0"),
                _ => normalised(&token.text) + "\0",
            };
            let word = match &token.kind {
                TokenKind::Name if !next.is(":") => token.text.replace(['\'', '’', '′'], "_prime"),
                TokenKind::Literal(text) if text.is_ascii() => literal_name(text),
                TokenKind::Literal(_) => "literal".to_owned(),
                _ if token.is("?") => "option".to_owned(),
                _ if token.is("|") => "or".to_owned(),
                TokenKind::Punctuation if token.text.starts_with(['*', '+']) => "list".to_owned(),
                _ => continue,
            };
            let word =
                if word.contains(char::is_lowercase) { word } else { word.to_ascii_lowercase() };
            words.extend(word.split('_').filter(|it| !it.is_empty()).map(normalised));
        }
        Identity { key, words }
    }

    /// Reserves a name for the rule with this identity.
    pub fn name(&mut self, Identity { key, mut words }: Identity) -> String {
        words.truncate(NAME_WORDS);
        let mut stem = words.join("_");
        if !stem.starts_with(char::is_alphabetic) || stem == "ε" {
            stem.insert_str(0, "group_");
        }
        let is_free = |name: &String| {
            !self.defined.contains_key(name)
                && !self.mentioned.contains(name)
                && !self.made_names.contains(name)
        };
        let numbered = (2..).map(|number| format!("{stem}_{number}"));
        let name = [stem.clone()].into_iter().chain(numbered).find(is_free).unwrap_or_default();
        self.made_names.insert(name.clone());
        self.made.insert(key, name.clone());
        name
    }

    /// Adds the text of a rule to the source map, and reads it.
    pub fn add_rule(&mut self, text: Patchwork, cause: Option<(Span, String)>) -> Option<Rule> {
        let span = self.source.add_expansion(text, cause);
        let tree = items::parse(self.source.text(), span, self.diagnostics);
        let rule = tree.nodes().next().filter(|node| !node.is_broken).and_then(lower::rule);
        self.is_stopped |= rule.is_none();
        let rule = rule?;
        self.rules.insert(rule.name.text.clone(), rule.ty.as_ref().map(|ty| ty.text.clone()));
        Some(rule)
    }
}
