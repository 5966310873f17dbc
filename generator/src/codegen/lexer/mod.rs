//! Writes the lexer's DFA as control flow: a `match` on the first byte, then straight-line code
//! and loops.
//!
//! `flow` restates the DFA over bytes. `fallback` works out what each state gives when it cannot go
//! on, and `layout` which states start a function. `plan` turns these into the `code` that the
//! templates print, and collects the `helpers` that it calls.

mod characters;
mod code;
mod contextual;
mod fallback;
mod flow;
mod helpers;
mod keywords;
mod layout;
mod modes;
mod names;
mod plan;
mod spaces;
mod words;

use askama::Template;

use characters::Byte;
use code::{RunBytes, Text};
use contextual::ContextualTables;
use flow::Flow;
use keywords::KeywordTables;
use ll1_core::base::index::IdVec;
use ll1_core::base::sorted::SortedSet;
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
    contextual: Option<ContextualTables>,
    indentation: Option<Indentation<'m>>,
    has_state: bool,
    relexes: bool,
    /// How many states remember where they have been.
    rescanned: usize,
    is_copy: bool,
    skips_lone_space: bool,
    skips_indent: bool,
    /// If it has `skip_line_break`, the characters that may start trivia.
    after_line_break: Option<Vec<Byte>>,
    ignore_case: bool,
    completions: Vec<Text<'m>>,
    literals: Vec<Text<'m>>,
}

/// The kinds of the tokens that `%indentation` names.
struct Indentation<'i> {
    newline: &'i str,
    indent: &'i str,
    dedent: &'i str,
    openers: SortedSet<&'i str>,
    closers: SortedSet<&'i str>,
    /// The brackets, the trivia, those that change the mode, and the end of input.
    with_effect: SortedSet<&'i str>,
    trivia_changes_mode: bool,
}

/// The quick ways to a token that a lexer offers to the parser.
#[derive(Clone, Copy, Default)]
pub(crate) struct Shortcuts {
    /// It has `next_single`.
    pub has_singles: bool,
    /// It has `skip_lone_space`.
    pub skips_lone_space: bool,
    /// It has `skip_line_break`.
    pub skips_line_break: bool,
}

/// The unformatted item `mod lexer` with the modules that it needs. `kinds` are the variants of its
/// parent's `TokenKind`.
pub(crate) fn module(
    grammar: &Grammar,
    automaton: &Automaton,
    kinds: &IdVec<TokenId, String>,
) -> askama::Result<(String, Shortcuts)> {
    let modes = Modes::new(grammar, kinds);
    let flow = Flow::new(grammar, automaton);
    let keywords = KeywordTables::new(automaton, &flow, kinds);
    let contextual = ContextualTables::new(grammar, automaton, kinds);
    let candidates = contextual.iter().flat_map(|tables| tables.candidates.keys());
    let chosen: Vec<_> = candidates.map(|candidate| candidate.accept).collect();
    let indentation = Indentation::new(grammar, kinds);
    let plan = plan::build(grammar, automaton, &flow, &keywords, &chosen, kinds);
    // Words stand apart by one space. In data, such as JSON, the shortcut costs more than it saves.
    let has_words = plan.starts.iter().any(|start| start.word.is_some());
    let skips_indent = !has_state(grammar)
        && plan.helpers.skip_repeats()
        && spaces::skips_line_feeds(grammar, automaton);
    let module = Module {
        plan,
        skips_indent,
        contextual,
        indentation,
        has_state: has_state(grammar),
        relexes: relexes(grammar),
        modes,
        keywords,
        rescanned: flow::rescanned(grammar, automaton).len(),
        is_copy: is_copy(grammar, automaton),
        skips_lone_space: has_words && spaces::skips_lone_space(grammar, automaton),
        after_line_break: spaces::trivia_after_line_break(grammar, automaton),
        ignore_case: grammar.settings.ignore_case,
        completions: automaton.completions.iter().map(Text::from).collect(),
        literals: automaton.literals.iter().map(Text::from).collect(),
    };
    let shortcuts = Shortcuts {
        has_singles: !module.plan.singles.is_empty(),
        skips_lone_space: module.skips_lone_space,
        skips_line_break: module.after_line_break.is_some(),
    };
    Ok((module.render()?, shortcuts))
}

/// Whether the lexer is `Copy`, and not only `Clone`.
pub(crate) fn is_copy(grammar: &Grammar, automaton: &Automaton) -> bool {
    !modes::need_stack(grammar)
        && grammar.indentation.is_none()
        && automaton.contextual.is_none()
        && flow::rescanned(grammar, automaton).is_empty()
}

/// Whether recovery lexes the text after a repair again. Only then has the lexer checkpoints.
pub(crate) fn relexes(grammar: &Grammar) -> bool {
    grammar.settings.tree && has_state(grammar)
}

/// Whether the next token depends on more than the offset.
pub(crate) fn has_state(grammar: &Grammar) -> bool {
    grammar.indentation.is_some()
        || grammar.tokens.iter().any(|token| token.contextual)
        || !modes::changes(grammar).is_empty()
}

impl<'i> Indentation<'i> {
    fn new(grammar: &Grammar, kinds: &'i IdVec<TokenId, String>) -> Option<Self> {
        let it = grammar.indentation.as_ref()?;
        let tokens = grammar.tokens.entries();
        let with_effect = tokens.filter(|(_, token)| token.skip || !token.mode_changes.is_empty());
        let brackets = it.brackets.iter().flat_map(|&pair| <[TokenId; 2]>::from(pair));
        let with_effect =
            with_effect.map(|(id, _)| id).chain(brackets).map(|id| kinds[id].as_str());
        Some(Self {
            newline: &kinds[it.newline],
            indent: &kinds[it.indent],
            dedent: &kinds[it.dedent],
            openers: it.brackets.iter().map(|&(opener, _)| kinds[opener].as_str()).collect(),
            closers: it.brackets.iter().map(|&(_, closer)| kinds[closer].as_str()).collect(),
            with_effect: with_effect.chain(["Eof", "Bom"]).collect(),
            trivia_changes_mode: modes::changes(grammar)
                .iter()
                .any(|&(id, _)| grammar.tokens[id].skip),
        })
    }
}

impl Module<'_> {
    /// Whether any token changes the mode or the count of brackets.
    fn follows_tokens(&self) -> bool {
        self.modes.are_used() || self.indentation.as_ref().is_some_and(|it| !it.openers.is_empty())
    }

    fn chooses(&self) -> bool {
        self.contextual.as_ref().is_some_and(|tables| !tables.contested.is_empty())
    }

    fn uses_lowercase(&self) -> bool {
        self.ignore_case && (self.plan.helpers.find() || !self.keywords.tables.is_empty())
    }

    fn uses_has(&self) -> bool {
        let helpers = &self.plan.helpers;
        helpers.has || helpers.close || helpers.close_nested || self.keywords.has_long
    }
}
