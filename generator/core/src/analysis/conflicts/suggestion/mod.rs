//! Works out which changes would settle a conflict or an ambiguity.
//!
//! Those that keep the language come first: a rewrite, then more lookahead. Those that pick one
//! side come last, and say what that loses. A change that is sure to work also comes as an edit.

mod guards;
mod levels;
mod lists;
mod lookahead;
mod prefix;

use super::conflict::Conflict;
use super::factoring::{Plan, Planner};
use super::offer::fix_command;
use crate::analysis::predict::lookahead::Search;
use crate::base::diagnostic::{Diag, TextEdit};

pub(super) struct Suggestion {
    help: String,
    /// A title, and the edits that carry it out.
    fix: Option<(String, Vec<TextEdit>)>,
}

impl Suggestion {
    fn new(help: impl Into<String>) -> Self {
        Self { help: help.into(), fix: None }
    }

    fn fix(self, title: impl Into<String>, edits: Option<Vec<TextEdit>>) -> Self {
        Self { fix: edits.map(|edits| (title.into(), edits)), ..self }
    }

    /// Adds a clause to the help.
    fn and(self, clause: Option<String>) -> Self {
        Self {
            help: clause.into_iter().fold(self.help, |help, it| format!("{help}; {it}")),
            ..self
        }
    }
}

/// Adds the suggestions to a message, as help lines and edits.
pub(super) fn attach(conflict: &Conflict, message: Diag, suggestions: Vec<Suggestion>) -> Diag {
    let takes_edits = !conflict.facts.source.is_bnf();
    suggestions.into_iter().enumerate().fold(message, |message, (index, suggestion)| {
        let or = if index > 0 { "or " } else { "" };
        let message = message.help(format!("{or}{}", suggestion.help));
        match suggestion.fix.filter(|_| takes_edits) {
            Some((title, edits)) => message.fix(title, edits),
            None => message,
        }
    })
}

/// There is always one.
pub(super) fn for_conflict(
    conflict: &Conflict,
    planner: &Planner,
    search: &mut Search,
) -> Vec<Suggestion> {
    let is_planned = is_settled_by_fix(conflict, planner);
    let mut command = is_planned.then(|| fix_command(conflict.facts.source));
    let (factoring, partial) = match prefix::factor(conflict, is_planned) {
        Some((suggestion, true)) => {
            (Some(suggestion.and(command.take().map(|it| format!("{it} does that")))), None)
        }
        other => (None, other.map(|(suggestion, _)| suggestion)),
    };
    let rewrite = lists::trailing_separator(conflict).or(factoring);
    let mut suggestions: Vec<_> =
        rewrite.into_iter().chain(lookahead::fixed(conflict, search)).collect();
    let auto = lookahead::auto(conflict);
    if !suggestions.is_empty() {
        suggestions.extend(auto.filter(|_| !conflict.facts.source.is_bnf()));
    } else if let Some(rewrite) = levels::rewrite(conflict).or(partial) {
        suggestions.extend([rewrite].into_iter().chain(auto));
    } else {
        let offers_auto = auto.is_some();
        suggestions.extend(auto);
        suggestions.extend(guards::pick_a_side(conflict, offers_auto));
    }
    suggestions.extend(command.map(|it| {
        Suggestion::new(format!("let {it} write out what they start with, and factor that"))
    }));
    suggestions
}

/// Under `%lookahead auto`.
pub(super) fn for_ambiguity(conflict: &Conflict) -> Vec<Suggestion> {
    let rewrite = prefix::duplicate(conflict).or_else(|| levels::rewrite(conflict));
    let has_rewrite = rewrite.is_some();
    let mut suggestions: Vec<_> = rewrite.into_iter().chain(guards::break_tie(conflict)).collect();
    if !has_rewrite {
        suggestions.push(Suggestion::new(match conflict.empty {
            Some(_) => "mark where this ends with a token of its own",
            None => "change one of them so that it no longer matches this text",
        }));
    }
    suggestions.push(lookahead::prefer_first(conflict));
    suggestions
}

fn is_settled_by_fix(conflict: &Conflict, planner: &Planner) -> bool {
    let covers = |plan: &Plan| conflict.conflicting.iter().all(|it| plan.conflicting.contains(it));
    conflict.alike.is_empty()
        && planner.plans(conflict.owner()).iter().any(|plan| plan.settles && covers(plan))
}
