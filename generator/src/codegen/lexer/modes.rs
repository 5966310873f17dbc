//! The modes that the lexer can get into, and the tokens that change them.

use super::names::camel;
use crate::codegen::identifier::Namer;
use ll1_core::base::index::IdVec;
use ll1_core::base::sorted::SortedMap;
use ll1_core::grammar::{Grammar, ModeId, TokenId};
use ll1_core::syntax::ModeChange;

pub(super) struct Modes {
    /// The variants of `Mode`, the default first; none if the lexer never leaves that one.
    pub variants: Vec<String>,
    pub has_stack: bool,
    /// The kind of a token, and its steps.
    pub changes: Vec<(String, Vec<ModeChange<String>>)>,
}

/// Those that can happen and have an effect.
pub(super) fn changes(grammar: &Grammar) -> Vec<(TokenId, &[ModeChange<ModeId>])> {
    let entered = grammar.entered_modes();
    let tokens = grammar.tokens.entries().filter(|(_, token)| {
        entered.len() > 1 && entered.iter().any(|&mode| grammar.is_in_mode(token, mode))
    });
    let changes = tokens.map(|(id, token)| (id, &token.mode_changes[..]));
    changes.filter(|(_, steps)| !steps.is_empty()).collect()
}

pub(super) fn need_stack(grammar: &Grammar) -> bool {
    let changes = changes(grammar);
    let steps = || changes.iter().flat_map(|(_, steps)| *steps);
    steps().any(|it| matches!(it, ModeChange::Push(_))) && steps().any(|it| *it == ModeChange::Pop)
}

impl Modes {
    pub fn new(grammar: &Grammar, kinds: &IdVec<TokenId, String>) -> Self {
        let mut names = Namer::default();
        let variants: SortedMap<ModeId, String> = grammar
            .entered_modes()
            .into_iter()
            .map(|mode| (mode, names.fresh(&camel(&grammar.modes[mode]))))
            .collect();
        let has_stack = need_stack(grammar);
        let changes = changes(grammar).into_iter().map(|(token, steps)| {
            let steps = steps.iter().map(|&step| match step {
                ModeChange::Push(mode) if has_stack => ModeChange::Push(variants[&mode].clone()),
                ModeChange::Pop if has_stack => ModeChange::Pop,
                ModeChange::Pop => ModeChange::Switch(variants[&ModeId::DEFAULT].clone()),
                ModeChange::Push(mode) | ModeChange::Switch(mode) => {
                    ModeChange::Switch(variants[&mode].clone())
                }
            });
            (kinds[token].clone(), steps.collect())
        });
        let changes: Vec<_> = changes.collect();
        let variants = variants.into_values().filter(|_| !changes.is_empty()).collect();
        Self { variants, has_stack, changes }
    }

    pub fn are_used(&self) -> bool {
        !self.variants.is_empty()
    }
}
