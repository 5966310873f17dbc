//! Resolves the names of a source tree.
//!
//! Afterwards no name is undefined and nothing is looked up by a string. A name that could not be
//! resolved has been reported, and stands in the model as a token of its own, so that the later
//! stages can still find the grammar's other errors.

mod directives;
mod display;
mod lints;
mod model;
mod modes;
mod predicates;
mod rules;
mod tokens;
mod unused;
mod value_check;
mod values;

use std::collections::BTreeMap;

pub use crate::syntax::Position;
pub use display::quoted;
pub use model::*;
pub use predicates::Targets;
pub use values::{GroupValue, Run};

use crate::base::diagnostic::{Code, Diag, Diagnostics, nearest};
use crate::base::index::Id;
use crate::base::limits;
use crate::base::order::OrderBy;
use crate::base::source::Span;
use crate::syntax::{File, Name};

/// `None` if there is no rule to analyse.
pub fn resolve(file: &File, diagnostics: &mut Diagnostics) -> Option<Grammar> {
    if file.rules.is_empty() {
        if !file.has_errors && !diagnostics.has_errors() {
            let diagnostic = Diag::new(Code::Syntax, Span::default(), "the grammar has no rule");
            diagnostics.push(diagnostic.help("a rule is `greeting = \"hello\" \"world\";`"));
        }
        return None;
    }
    let mut names = Names::declare(file, diagnostics);
    let mut grammar = Grammar::new(file);
    tokens::declare_modes(file, &mut grammar, diagnostics)?;
    let literals = tokens::resolve(file, &mut names, &mut grammar, diagnostics);
    rules::resolve(file, &names, &literals, &mut grammar, diagnostics);
    directives::resolve(file, &names, &literals, &mut grammar, diagnostics);
    let sizes = [
        (grammar.tokens.len(), limits::TOKENS, "tokens"),
        (grammar.rules.len(), limits::RULES, "rules"),
        (
            grammar.element_count + grammar.alternatives.len(),
            limits::ELEMENTS,
            "elements and alternatives",
        ),
    ];
    if let Some((size, limit, what)) = sizes.into_iter().find(|(size, limit, _)| size > limit) {
        let message = format!("the grammar has {size} {what}, and the limit is {limit}");
        diagnostics.push(Diag::new(Code::Limit, Span::default(), message));
        return None;
    }
    let mut surplus =
        grammar.alternatives.iter().filter_map(|it| it.elements.get(limits::SEQUENCE));
    if let Some(element) = surplus.next() {
        let diagnostic = Diag::limit(element.span, limits::SEQUENCE, "elements in one alternative");
        diagnostics.push(diagnostic.help("move a part into a rule of its own"));
        return None;
    }
    // A misspelt or unread use would make the thing that it meant look unused.
    let warn = !diagnostics.has_errors();
    unused::mark(file, &mut grammar, warn, diagnostics);
    if warn {
        modes::check(&grammar, diagnostics);
    }
    value_check::check(&grammar, diagnostics);
    lints::check(&grammar, diagnostics);
    Some(grammar)
}

#[derive(Clone, Copy, PartialEq)]
enum Meaning {
    Rule(RuleId),
    /// `None` until the tokens have been numbered.
    Token(Option<TokenId>),
    Fragment,
}

/// The first definition of each name.
struct Names<'f> {
    file: &'f File,
    defined: BTreeMap<&'f str, (Span, Meaning)>,
}

impl<'f> Names<'f> {
    fn declare(file: &'f File, diagnostics: &mut Diagnostics) -> Self {
        let rules = file.rules.iter().map(|rule| (&rule.name, Meaning::Rule(RuleId::new(0))));
        let layout = file.indentation.iter().flat_map(|it| &it.tokens).map(|(name, _)| name);
        let tokens = file.tokens.iter().map(|token| &token.name).chain(layout);
        let tokens = tokens.map(|name| (name, Meaning::Token(None)));
        let fragments = file.fragments.iter().map(|fragment| (&fragment.name, Meaning::Fragment));
        let mut definitions: Vec<_> = rules.chain(tokens).chain(fragments).collect();
        definitions.order_by(|(name, _)| name.span.start);
        let (mut defined, mut rule_count) = (BTreeMap::new(), 0);
        for (name, mut meaning) in definitions {
            if let Some(&(first, first_meaning)) = defined.get(name.text.as_str()) {
                let diagnostic = duplicate(name, first);
                diagnostics.push(match (first_meaning, meaning) {
                    (Meaning::Rule(_), Meaning::Rule(_)) => {
                        diagnostic.help("join the two with `|`")
                    }
                    _ => diagnostic,
                });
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

    fn is_first_definition(&self, name: &Name) -> bool {
        self.defined.get(name.text.as_str()).is_some_and(|&(span, _)| span == name.span)
    }

    fn meaning(&self, name: &Name) -> Option<Meaning> {
        self.defined.get(name.text.as_str()).map(|&(_, meaning)| meaning)
    }

    fn report_undefined(&self, name: &Name, diagnostics: &mut Diagnostics) {
        let text = name.text.as_str();
        if self.file.unread_names.contains(text) || diagnostics.is_full() {
            return;
        }
        let candidates =
            diagnostics.can_afford(8 * self.defined.len()).then(|| self.defined.keys().copied());
        let diagnostic = Diag::new(Code::Undefined, name.span, format!("`{text}` is not defined"));
        diagnostics
            .push(match (text, candidates.and_then(|candidates| nearest(text, candidates))) {
            ("EOF" | "EOI", _) => {
                diagnostic.help("an entry point always runs to the end of input: leave it out")
            }
            ("SOI", _) => {
                diagnostic.help("an entry point always starts where the input does: leave it out")
            }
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

fn duplicate(name: &Name, first: Span) -> Diag {
    Diag::new(Code::Duplicate, name.span, format!("`{}` is defined twice", name.text))
        .label("defined again here")
        .also(first, "first defined here")
}
