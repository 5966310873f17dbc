//! The suggestions that add or change a directive.

use super::Suggestion;
use crate::analysis::Facts;
use crate::analysis::bnf::ProductionId;
use crate::analysis::conflicts::conflict::Conflict;
use crate::analysis::conflicts::offer::needs_ll1_file;
use crate::analysis::predict::lookahead::{Search, Trie};
use crate::base::diagnostic::TextEdit;
use crate::base::limits;

/// The most lookahead that is worth proposing.
const MOST_PROPOSED: usize = 4;

pub(super) fn fixed(conflict: &Conflict, search: &mut Search) -> Option<Suggestion> {
    let mut needs = conflict.with_alike().map(|it| tokens_needed(it, search));
    let tokens = needs.try_fold(0, |most, tokens| Some(tokens?.max(most)))?;
    let why = format!("since {tokens} tokens tell them apart");
    (tokens <= limits::LOOKAHEAD).then(|| lookahead(conflict.facts, &tokens.to_string(), &why))
}

fn tokens_needed(conflict: &Conflict, search: &mut Search) -> Option<usize> {
    let Facts { bnf, sets, sound, grammar, .. } = conflict.facts;
    // The conflict may show only two of the productions that these tokens fit.
    let fits = |&id: &ProductionId| {
        bnf.productions[id].guard.is_none()
            && sound[id]
            && sets.predict[id].contains(conflict.token())
    };
    let all = bnf.nonterminals[conflict.owner()].productions.iter().copied();
    let conflicting: Vec<ProductionId> = all.filter(fits).collect();
    let depth = |edges| Trie::Look(edges).depth();
    let mut tried = grammar.lookahead() + 1..=MOST_PROPOSED.max(grammar.lookahead() + 1);
    tried.find_map(|most| search.settle(&conflicting, &conflict.tokens, most).ok().map(depth))
}

/// `%lookahead auto` makes every choice that is not ambiguous.
pub(super) fn auto(conflict: &Conflict) -> Option<Suggestion> {
    let why = "which lets each choice look as far ahead as it needs";
    let is_unambiguous = conflict.with_alike().all(|it| it.ambiguity.is_none());
    is_unambiguous.then(|| lookahead(conflict.facts, "auto", why))
}

pub(super) fn prefer_first(conflict: &Conflict) -> Suggestion {
    let help = "write `%prefer first;`, which settles every tie in the grammar unseen: the earlier \
                alternative wins, and an option or a loop goes on";
    let edit = directive(conflict.facts, "%prefer first;");
    Suggestion::new(help).fix("write `%prefer first;`", Some(vec![edit]))
}

fn lookahead(facts: Facts, amount: &str, why: &str) -> Suggestion {
    let text = format!("%lookahead {amount};");
    let edit = match facts.grammar.settings.lookahead {
        Some((_, span)) => TextEdit::replace(span, amount),
        None => directive(facts, &text),
    };
    Suggestion::new(format!("{}write `{text}`, {why}", needs_ll1_file(facts.source)))
        .fix(format!("write `{text}`"), Some(vec![edit]))
}

/// Puts a directive after the comment that opens the file, unless that belongs to the first item.
fn directive(facts: Facts, text: &str) -> TextEdit {
    let mut lines = facts.source.text().split_inclusive('\n').peekable();
    let comment = std::iter::from_fn(|| lines.next_if(|line| line.starts_with("//")));
    let length: usize = comment.map(str::len).sum();
    let offset = if lines.next() == Some("\n") { length + 1 } else { 0 };
    TextEdit::insert(offset, format!("{text}\n"))
}
