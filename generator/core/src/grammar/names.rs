//! What each name of a grammar stands for.

use super::model::{RuleId, TokenId};
use crate::base::diagnostic::{Code, Diag, Diagnostics, nearest};
use crate::base::index::Id;
use crate::base::order::OrderBy;
use crate::base::sorted::SortedMap;
use crate::base::source::Span;
use crate::syntax::{File, Name};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Meaning {
    Rule(RuleId),
    /// `None` until the tokens have been numbered.
    Token(Option<TokenId>),
    Fragment,
    /// A rule can name it only in a use that has been reported as wrong.
    Template,
    /// A rule of a library that nothing leads to.
    Unused,
}

/// The first definition of each name.
pub(super) struct Names<'f> {
    file: &'f File,
    pub defined: SortedMap<&'f str, (Span, Meaning)>,
}

impl<'f> Names<'f> {
    pub fn declare(file: &'f File, diagnostics: &mut Diagnostics) -> Self {
        let rules = file.rules.iter().map(|rule| (&rule.name, Meaning::Rule(RuleId::new(0))));
        let layout = file.indentation.iter().flat_map(|it| &it.tokens).map(|(name, _)| name);
        let tokens = file.tokens.iter().map(|token| &token.name).chain(layout);
        let mut definitions: Vec<_> = rules.collect();
        definitions.extend(tokens.map(|name| (name, Meaning::Token(None))));
        definitions.extend(file.fragments.iter().map(|it| (&it.name, Meaning::Fragment)));
        definitions.extend(file.templates.iter().map(|it| (&it.rule.name, Meaning::Template)));
        definitions.extend(file.unused.iter().map(|rule| (&rule.name, Meaning::Unused)));
        definitions.order_by(|(name, _)| name.span.start);
        let (mut defined, mut rule_count) = (SortedMap::new(), 0);
        for (name, mut meaning) in definitions {
            if let Some(&(first, first_meaning)) = defined.get(name.text.as_str()) {
                let are_rules =
                    matches!((first_meaning, meaning), (Meaning::Rule(_), Meaning::Rule(_)));
                diagnostics.push(defined_twice(file, name, first, are_rules));
                continue;
            }
            if let Meaning::Rule(id) = &mut meaning {
                *id = RuleId::new(rule_count);
                rule_count += 1;
            }
            defined.insert(name.text.as_str(), (name.span, meaning));
        }
        Self { file, defined }
    }

    pub fn is_first_definition(&self, name: &Name) -> bool {
        self.defined.get(name.text.as_str()).is_some_and(|&(span, _)| span == name.span)
    }

    pub fn meaning(&self, name: &Name) -> Option<Meaning> {
        self.defined.get(name.text.as_str()).map(|&(_, meaning)| meaning)
    }

    pub fn report_undefined(&self, name: &Name, diagnostics: &mut Diagnostics) {
        let text = name.text.as_str();
        if self.file.unread_names.contains(text) || diagnostics.is_full() {
            return;
        }
        let candidates =
            diagnostics.can_afford(8 * self.defined.len()).then(|| self.defined.keys().copied());
        let diagnostic = Diag::new(Code::Undefined, name.span, format!("`{text}` is not defined"));
        diagnostics
            .push(match (text, candidates.and_then(|candidates| nearest(text, candidates))) {
            ("EOF" | "EOI", _) => diagnostic
                .help("an entry point always runs to the end of input: leave it out")
                .fix_with(""),
            ("SOI", _) => diagnostic
                .help("an entry point always starts where the input does: leave it out")
                .fix_with(""),
            ("eps" | "epsilon" | "empty" | "λ" | "ϵ", _) => {
                diagnostic.help("empty is `ε`, `%empty` or nothing").fix_with("ε")
            }
            (_, Some(nearest)) => diagnostic.did_you_mean(nearest),
            _ => diagnostic.help(format!(
                "define `{text} = …;` or `%token {text} = /…/;`, or write the literal \"{text}\""
            )),
        });
    }
}

fn defined_twice(file: &File, name: &Name, first: Span, are_rules: bool) -> Diag {
    let text = &name.text;
    if file.parts.iter().any(|part| part.contains(first) != part.contains(name.span)) {
        // The importing file comes first in the source map, and is the one to change.
        let diagnostic =
            Diag::new(Code::Duplicate, first, format!("`{text}` is defined in two files"));
        let diagnostic = diagnostic.label("defined here").also(name.span, "and here");
        return diagnostic.help(match are_rules {
            true => {
                format!("rename one, or add alternatives to the imported rule with `{text} |= …;`")
            }
            false => "rename or remove one; the files of a grammar share their names".to_owned(),
        });
    }
    let diagnostic = duplicate(name, first);
    if are_rules { diagnostic.help("join the two with `|`") } else { diagnostic }
}

pub(super) fn duplicate(name: &Name, first: Span) -> Diag {
    Diag::new(Code::Duplicate, name.span, format!("`{}` is defined twice", name.text))
        .label("defined again here")
        .also(first, "first defined here")
}
