//! Finds tokens that stand where the lexer is never in their mode.
//!
//! The modes that are possible at each place are followed through the rules. A rule's callers are
//! not told apart, and `pop` may return to any mode that pushes, so no warning is false.

use super::display::quoted;
use super::model::{AlternativeId, Element, ElementKind, Grammar, ModeId, RuleId, Token};
use crate::base::diagnostic::{Code, Diag, Diagnostics, listing};
use crate::base::index::IdVec;
use crate::base::sorted::SortedSet;
use crate::syntax::ModeChange;

type Modes = SortedSet<ModeId>;

/// Elements visited, after which the check is given up.
const STEPS: usize = 200_000;

pub(super) fn check(grammar: &Grammar, diagnostics: &mut Diagnostics) {
    if grammar.modes.len() == 1 {
        return;
    }
    let mut flow = Flow {
        grammar,
        remembered: remembered(grammar),
        skips: grammar.tokens.iter().filter(|it| it.skip && !it.mode_changes.is_empty()).collect(),
        entries: grammar.rules.map(|_| Modes::new()),
        exits: grammar.rules.map(|_| Modes::new()),
        has_grown: true,
        steps: 0,
        misplaced: Vec::new(),
    };
    for &start in &grammar.starts {
        flow.entries[start] = flow.after_skips(Modes::from([ModeId::DEFAULT]));
    }
    while std::mem::take(&mut flow.has_grown) {
        flow.misplaced.clear();
        for (id, rule) in grammar.parsed_rules() {
            let exit = flow.alternatives(&rule.alternatives, &flow.entries[id].clone());
            flow.has_grown |= add(&mut flow.exits[id], exit);
        }
        if flow.steps > STEPS {
            return;
        }
    }
    for (element, possible) in flow.misplaced {
        let Some(token) = element.token() else { continue };
        let name = |mode: ModeId| format!("`{}`", grammar.modes[mode]);
        let own = listing(grammar.modes_of(&grammar.tokens[token]).map(name), "or");
        let message = format!("`{}` matches only in the mode {own}", grammar.token_text(token));
        let here = listing(possible.into_iter().map(name), "or");
        let mut diagnostic = Diag::new(Code::WrongMode, element.span, message)
            .label(format!("here the lexer is in {here}"));
        let definition = &grammar.tokens[token];
        if let Some(literal) =
            definition.literal().filter(|_| definition.name.is_some()).map(quoted)
        {
            let label = format!(
                "the mode {own} declares {literal}, so every {literal} in a rule means this token"
            );
            diagnostic = diagnostic.also(definition.span, label);
        }
        let help = "put the token into both modes with `%mode a, b { … }`, or let an earlier token change the mode";
        diagnostics.push(diagnostic.help(help));
    }
}

/// The modes that a `push` can leave.
fn remembered(grammar: &Grammar) -> Modes {
    let mut modes = Modes::new();
    for token in grammar.tokens.iter() {
        let mut present: Modes = grammar.modes_of(token).collect();
        for &change in &token.mode_changes {
            present = match change {
                ModeChange::Push(mode) => {
                    modes.extend(present);
                    Modes::from([mode])
                }
                ModeChange::Switch(mode) => Modes::from([mode]),
                ModeChange::Pop => Modes::from([ModeId::DEFAULT]),
            };
        }
    }
    modes
}

/// Whether any of `more` was new.
fn add(modes: &mut Modes, more: Modes) -> bool {
    let before = modes.len();
    modes.extend(more);
    modes.len() > before
}

struct Flow<'g> {
    grammar: &'g Grammar,
    /// Where a `pop` can return to.
    remembered: Modes,
    /// The trivia that changes the mode.
    skips: Vec<&'g Token>,
    entries: IdVec<RuleId, Modes>,
    exits: IdVec<RuleId, Modes>,
    has_grown: bool,
    steps: usize,
    misplaced: Vec<(&'g Element, Modes)>,
}

impl<'g> Flow<'g> {
    fn alternatives(&mut self, alternatives: &'g [AlternativeId], before: &Modes) -> Modes {
        let each = self.grammar.each(alternatives).flat_map(|alternative| {
            alternative.elements.iter().fold(before.clone(), |modes, it| self.element(it, modes))
        });
        each.collect()
    }

    /// The modes that are possible after the element.
    fn element(&mut self, element: &'g Element, mut modes: Modes) -> Modes {
        self.steps += 1 + modes.len() + self.skips.len();
        if modes.is_empty() || self.steps > STEPS {
            return modes;
        }
        match &element.kind {
            ElementKind::Token(token) => {
                let token = &self.grammar.tokens[*token];
                if token.modes.is_empty() {
                    return modes;
                }
                let mut matching = self.matching(token, &modes);
                if matching.is_empty() {
                    self.misplaced.push((element, modes));
                    matching = self.grammar.modes_of(token).collect();
                }
                self.after_skips(self.after(token, matching))
            }
            ElementKind::Rule(rule, _) => {
                self.has_grown |= add(&mut self.entries[*rule], modes);
                self.exits[*rule].clone()
            }
            ElementKind::Group(alternatives) => self.alternatives(alternatives, &modes),
            ElementKind::Optional(item) => self.element(item, modes.clone()).with(&modes),
            ElementKind::List(list) => {
                let mut after = if list.may_be_empty { modes.clone() } else { Modes::new() };
                let found = self.misplaced.len();
                loop {
                    // Only the last round knows all the modes that an item can start in.
                    self.misplaced.truncate(found);
                    let mut next = self.element(&list.item, modes.clone());
                    after.extend(&next);
                    if let Some(separator) = &list.separator {
                        next = self.element(separator, next);
                    }
                    after.extend(next.iter().filter(|_| list.trailing));
                    if !add(&mut modes, next) {
                        return after;
                    }
                }
            }
            ElementKind::Block(_) | ElementKind::Position(_) => modes,
        }
    }

    /// Those of `modes` in which the lexer tries `token`.
    fn matching(&self, token: &Token, modes: &Modes) -> Modes {
        modes.iter().copied().filter(|&mode| self.grammar.is_in_mode(token, mode)).collect()
    }

    /// The modes that are possible after `token` has matched in one of `modes`.
    fn after(&self, token: &Token, modes: Modes) -> Modes {
        token.mode_changes.iter().fold(modes, |modes, &change| match change {
            _ if modes.is_empty() => modes,
            ModeChange::Push(mode) | ModeChange::Switch(mode) => Modes::from([mode]),
            ModeChange::Pop => modes.with(&self.remembered),
        })
    }

    fn after_skips(&self, mut modes: Modes) -> Modes {
        loop {
            let after = |skip: &&Token| self.after(skip, self.matching(skip, &modes));
            let more = self.skips.iter().flat_map(after).collect();
            if !add(&mut modes, more) {
                return modes;
            }
        }
    }
}
