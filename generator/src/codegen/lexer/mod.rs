//! Writes the lexer's DFA as control flow: a `match` on the first byte, then straight-line code
//! and loops.
//!
//! `flow` restates the DFA over bytes. `fallback` works out what each state gives when it cannot go
//! on, and `layout` which states start a function. `plan` turns these into the `code` that the
//! templates print, and collects the `helpers` that it calls.

mod characters;
mod code;
mod fallback;
mod flow;
mod helpers;
mod keywords;
mod layout;
mod modes;
mod names;
mod plan;

use askama::Template;

use code::{RunBytes, Text};
use flow::Flow;
use keywords::KeywordTables;
use ll1_core::base::index::IdVec;
use ll1_core::grammar::{Grammar, TokenId};
use ll1_core::lexer::Automaton;
use ll1_core::syntax::ModeChange;
use modes::Modes;
use plan::Plan;

#[derive(Template)]
#[template(path = "lexer/module.askama", escape = "none")]
struct Module<'m> {
    plan: Plan,
    modes: Modes,
    keywords: KeywordTables,
    /// How many states remember where they have been.
    rescanned: usize,
    is_copy: bool,
    is_inlined: bool,
    ignore_case: bool,
    completions: Vec<Text<'m>>,
    literals: Vec<Text<'m>>,
}

/// The unformatted item `mod lexer`, and whether it has `next_single`. `kinds` are the variants of
/// its parent's `TokenKind`.
pub(crate) fn module(
    grammar: &Grammar,
    automaton: &Automaton,
    kinds: &IdVec<TokenId, String>,
    is_inlined: bool,
) -> askama::Result<(String, bool)> {
    let modes = Modes::new(grammar, kinds);
    let flow = Flow::new(grammar, automaton);
    let keywords = KeywordTables::new(automaton, &flow, kinds);
    let module = Module {
        plan: plan::build(grammar, automaton, &flow, &keywords, kinds),
        modes,
        keywords,
        rescanned: flow::rescanned(grammar, automaton).len(),
        is_copy: is_copy(grammar, automaton),
        is_inlined,
        ignore_case: grammar.settings.ignore_case,
        completions: automaton.completions.iter().map(Text::from).collect(),
        literals: automaton.literals.iter().map(Text::from).collect(),
    };
    Ok((module.render()?, !module.plan.singles.is_empty()))
}

/// Whether the lexer is `Copy`, and not only `Clone`.
pub(crate) fn is_copy(grammar: &Grammar, automaton: &Automaton) -> bool {
    !modes::need_stack(grammar) && flow::rescanned(grammar, automaton).is_empty()
}

impl Module<'_> {
    fn uses_lowercase(&self) -> bool {
        self.ignore_case && (self.plan.helpers.find() || !self.keywords.tables.is_empty())
    }

    fn uses_has(&self) -> bool {
        let helpers = &self.plan.helpers;
        helpers.has || helpers.close || helpers.close_nested || self.keywords.has_long
    }
}
