//! Expands templates: each use becomes the name of a rule, the *instance* for its arguments.
//!
//! ```text
//! list<item, separator> -> Vec<item> = "[" item ** separator "]";
//! row = list<( NAME "=" number ), ",">;
//! ```
//!
//! becomes
//!
//! ```text
//! row = list_name_eq_number_comma;
//! name_eq_number = NAME "=" number;
//! list_name_eq_number_comma -> Vec<«the type of name_eq_number»> = "[" name_eq_number ** "," "]";
//! ```
//!
//! Inner uses are replaced first, so an argument holds none. Uses with the same tokens as arguments
//! share an instance, which lets a template call itself. An instance is text in the source map, which
//! is parsed like any rule, and whose own uses are replaced in turn.

mod checks;
mod expander;
mod substitution;
mod types;
mod uses;

use crate::base::diagnostic::Diagnostics;
use crate::base::order::OrderBy;
use crate::base::source::Source;
use crate::syntax::ast::{ElementKind, File};
use crate::syntax::walk::elements_within;
use expander::Expander;

pub(super) fn expand(
    file: &mut File,
    source: &mut Source,
    warns: bool,
    diagnostics: &mut Diagnostics,
) {
    let mut elements = file.rules.iter().flat_map(|rule| elements_within(&rule.alternatives));
    if file.templates.is_empty() && !elements.any(|it| matches!(it.kind, ElementKind::Instance(_)))
    {
        return;
    }
    let mut expander = Expander::new(file, source, diagnostics);
    let mut instances = Vec::new();
    for rule in &mut file.rules {
        uses::replace(&mut expander, &file.templates, rule, &[]);
        // Depth first, so that an expansion without end soon comes to a limit.
        while let Some((mut instance, callers)) = expander.pending.pop() {
            uses::replace(&mut expander, &file.templates, &mut instance, &callers);
            instances.push(instance);
        }
    }
    instances.order_by(|rule| rule.span.start);
    file.rules.extend(instances);

    let Expander { derived_types, used, is_stopped, .. } = expander;
    file.derived_types = derived_types;
    // A misspelt use would make the template that it meant look unused.
    let warns = warns && !diagnostics.has_errors() && file.undefined().is_empty();
    checks::definitions(file, &used, warns, diagnostics);
    // Half of an expansion would only lead to more errors.
    if is_stopped {
        *file = File { has_errors: true, ..File::default() };
    }
}
