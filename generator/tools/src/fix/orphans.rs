//! Removes the rules that nothing uses any more, because they were written out everywhere.

use std::collections::BTreeMap;

use super::bnf;
use super::edits::Edits;
use super::layout::Layout;
use super::version::Version;
use ll1_core::base::graph::reachable;
use ll1_core::grammar::{Grammar, Reach};

/// Also gives the names of those that `original` has. A rule that was never used stays.
pub(super) fn edits(original: &Grammar, version: &Version) -> (Edits, Vec<String>) {
    let grammar = &version.grammar;
    let reach: BTreeMap<&str, Reach> =
        original.rules.iter().map(|rule| (rule.name.text.as_str(), rule.reach)).collect();
    let reach_before = |id| reach.get(grammar.rules[id].name.text.as_str());
    let never_used =
        grammar.rules.ids().filter(|&id| reach_before(id) == Some(&Reach::Unreachable));
    let elsewhere = grammar.rules.ids().filter(|&id| !grammar.rules[id].is_in_root);
    let roots = never_used.chain(elsewhere).chain(grammar.starts.iter().copied());
    let is_kept = reachable(&grammar.mentions(), roots);
    let (mut edits, mut names, layout) = (Edits::default(), Vec::new(), Layout::new(version));
    for (id, rule) in grammar.rules.entries().filter(|&(id, _)| !is_kept[id]) {
        match version.source.is_bnf() {
            true => bnf::replace_rule(version, id, "", &mut edits),
            false => layout.remove_rule(id, &mut edits),
        }
        names.extend(reach_before(id).map(|_| format!("`{}`", rule.name.text)));
    }
    (edits, names)
}
