//! Writes the Rust module for a checked grammar. It cannot fail on one.
//!
//! The code here makes plans, and the templates lay them out. What depends on the grammar then goes
//! through syn and prettyplease; `templates/runtime/` is plain Rust, and is copied as it stands.

mod api;
mod ast;
mod construct;
mod context;
#[cfg(feature = "interpret")]
pub(crate) mod declarations;
mod docs;
mod functions;
mod guard_calls;
mod identifier;
mod lexer;
mod methods;
mod names;
mod print;
mod rust;
mod splice;
mod support;
mod types;
mod uses;
mod views;
pub(crate) mod vocabulary;

use askama::Template;

#[cfg(feature = "interpret")]
pub(crate) use {lexer::has_state, names::Names};

use context::Context;
use functions::{Automata, Calls, Functions, TokenSets};
use ll1_core::base::diagnostic::{Code, Diag, Diagnostics};
use ll1_core::base::source::Span;
use ll1_core::checked::Checked;
use ll1_core::grammar::{Grammar, Run};

/// Why a template's text did not become Rust: a bug here, and not an error of the grammar.
type Bug = Box<dyn std::error::Error>;

#[derive(Template)]
#[template(path = "module.askama", escape = "none")]
struct Module<'m> {
    context: &'m Context<'m>,
    file_name: String,
    /// What the rule functions and the grammar's own code use from `alloc`.
    imports: Vec<&'static str>,
    /// The API, `ast` and the rule functions.
    parts: Vec<String>,
    support: String,
}

/// Reports what is wrong with the names and the types that the module would have.
pub(crate) fn check(grammar: &Grammar, diagnostics: &mut Diagnostics) {
    names::check(grammar, diagnostics);
    // An undefined name would make types differ that were meant to be the same.
    if !diagnostics.has_errors() {
        let types = types::Types::new(grammar, diagnostics);
        views::Views::check(grammar, &types, diagnostics);
    }
}

pub(crate) fn module(checked: &Checked) -> Result<String, Diag> {
    render(checked).map_err(|bug| {
        let diagnostic =
            Diag::new(Code::Internal, Span::default(), "ll1 could not write this parser");
        diagnostic
            .note(bug.to_string())
            .help("this is a bug in ll1; please report it with the grammar")
    })
}

fn render(checked: &Checked) -> Result<String, Bug> {
    let context = &Context::new(checked);
    let runs =
        [Run::Value, Run::Tree].into_iter().take(1 + usize::from(checked.grammar.settings.tree));
    let calls: Vec<(Run, Calls)> = runs.map(|run| (run, Calls::new(context, run))).collect();
    let (mut token_sets, mut automata) = (TokenSets::new(context), Automata::new(context));
    let (mut functions, mut uses) = (Vec::new(), Vec::new());
    for (run, calls) in &calls {
        let planned = Functions::new(context, *run, calls, &mut token_sets, &mut automata);
        functions.push(planned.render()?);
        uses.push(planned.uses());
    }
    let support = support::render(context, &uses, &automata)?;
    let mut parts = vec![api::Api::new(context, &calls).render()?];
    parts.extend(
        (!context.types.all.is_empty()).then(|| ast::Ast::new(context).render()).transpose()?,
    );
    let imports = context.imports();
    parts.extend(functions);
    parts.extend((!automata.is_empty()).then(|| automata.render()).transpose()?);
    parts.push(token_sets.definitions().render()?);
    let formatted =
        parts.iter().map(|part| print::format(part, 0).map(|it| context.splices.restore(&it)));
    let mut parts = formatted.collect::<Result<Vec<_>, _>>()?;
    parts.retain(|part| !part.is_empty());
    let file_name = docs::visible(checked.source.file_name());
    Ok(Module { context, file_name, imports, parts, support }.render()?)
}
