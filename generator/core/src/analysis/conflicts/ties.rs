//! The error for a text with two trees, under `%lookahead auto`.

use super::ambiguity::{self, Ambiguity};
use super::conflict::Conflict;
use super::message::place;
use super::{cause, suggestion};
use crate::analysis::Facts;
use crate::analysis::bnf::{Kind, ProductionId};
use crate::base::diagnostic::{Code, Diag, Diagnostics};
use crate::base::order::OrderBy;

/// Reports the ambiguities that nothing settles, and says whether there are any.
pub(in crate::analysis) fn check(facts: Facts, diagnostics: &mut Diagnostics) -> bool {
    if facts.grammar.settings.prefer_first.is_some() {
        return false;
    }
    let reachable = facts.bnf.nonterminals.iter().filter(|it| it.is_reachable);
    let choices: Vec<_> = reachable.map(|it| it.productions.clone()).collect();
    let mut ambiguities = ambiguity::find(facts, &choices);
    ambiguities.order_by(|ambiguity| ambiguity.length);
    let all = ambiguities.into_iter().map(|it| Conflict::of_ambiguity(facts, it));
    let mut reported: Vec<ProductionId> = Vec::new();
    for conflict in cause::merged(all) {
        // Three alternatives with one text are one mistake, not three.
        let own = conflict.conflicting.iter().filter(|&&id| conflict.empty != Some(id));
        let is_new = !own.clone().any(|id| reported.contains(id));
        if is_new && diagnostics.can_afford(facts.bnf.productions.len()) {
            reported.extend(own);
            let Some(message) = describe(&conflict) else { continue };
            let suggestions = suggestion::for_ambiguity(&conflict);
            diagnostics.push(suggestion::attach(&conflict, message, suggestions));
        }
    }
    !reported.is_empty()
}

fn describe(conflict: &Conflict) -> Option<Diag> {
    let (facts, ambiguity) = (conflict.facts, conflict.ambiguity.as_ref()?);
    let Ambiguity { productions: [first, second], text: [before, after], trees, .. } = ambiguity;
    let label = |id: ProductionId, tree: &str| {
        let is_exit = facts.alternative(id).is_none() && facts.bnf.productions[id].items.is_empty();
        match facts.bnf.owner(id).kind {
            Kind::Optional if is_exit => format!("the {tree} tree leaves it out"),
            _ if is_exit => format!("the {tree} tree ends it"),
            _ => format!("the {tree} tree takes this"),
        }
    };
    let text = match ambiguity.text() {
        text if text.is_empty() => "the empty input".to_owned(),
        text => format!("`{text}`"),
    };
    let title = format!("{} is ambiguous: {text} has two trees", conflict.subject());
    let message = Diag::new(Code::Ambiguity, place(facts, *first), title)
        .label(label(*first, "first"))
        .also(place(facts, *second), label(*second, "second"));
    Some(
        conflict
            .with_causes(message)
            .example(format!("{before} • {after}").trim())
            .note(format!("the first tree, where they differ:\n{}", trees[0]))
            .note(format!("the second tree:\n{}", trees[1])),
    )
}
