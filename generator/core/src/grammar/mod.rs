//! Resolves the names of the abstract syntax tree, which gives the model of a grammar.
//!
//! Afterwards no name is undefined and nothing is looked up by a string. A name that could not be
//! resolved has been reported, and stands in the model as a token of its own, so that the later
//! stages can still find the grammar's other errors.

mod directives;
mod display;
mod guard_variables;
mod lints;
mod model;
mod modes;
mod names;
mod predicates;
mod rules;
mod tokens;
mod unused;
mod value_check;
mod values;
mod walk;

pub use crate::syntax::Position;
pub use display::quoted;
pub use model::*;
pub use predicates::Targets;
pub use values::{GroupValue, Run};

use crate::base::diagnostic::{Code, Diag, Diagnostics};
use crate::base::limits;
use crate::base::source::Span;
use crate::syntax::File;
use names::{Meaning, Names, duplicate};

/// `None` if there is no rule to analyse.
pub fn resolve(file: &File, diagnostics: &mut Diagnostics) -> Option<Grammar> {
    if file.rules.is_empty() {
        let names = Names::declare(file, &mut Diagnostics::default());
        file.extensions.iter().for_each(|it| names.report_undefined(&it.rule.name, diagnostics));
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
    // These definitions are no part of the model, so nothing else looks at their names.
    if !(file.templates.is_empty() && file.unused.is_empty() && file.extensions.is_empty()) {
        file.undefined().into_iter().for_each(|name| names.report_undefined(name, diagnostics));
    }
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
    guard_variables::resolve(&mut grammar, diagnostics);
    value_check::check(&grammar, diagnostics);
    lints::check(&grammar, diagnostics);
    Some(grammar)
}
