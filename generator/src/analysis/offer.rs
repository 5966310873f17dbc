//! What a message may offer beyond the grammar's own text: the other notation, and `ll1 fix`.

use std::collections::BTreeSet;

use super::knot::knots;
use super::lower::{LeftRecursion, lower};
use super::shortest::Shortest;
use crate::grammar::{Grammar, RuleId};
use crate::order::Gather;
use crate::source::Source;

/// A textbook grammar has no directives, so a mend that needs one opens with these words.
pub(super) fn needs_ll1_file(source: &Source) -> &'static str {
    if source.is_bnf() { "in a `.ll1` file, " } else { "" }
}

pub(super) fn fix_command(source: &Source) -> String {
    let name = source.name();
    if name.starts_with('<') {
        // As in `<stdin>`, which is no file.
        "`ll1 fix`".to_owned()
    } else if name.contains([' ', '\'', '(', ')', '&', ';']) {
        format!("`ll1 fix \"{name}\"`")
    } else {
        format!("`ll1 fix {name}`")
    }
}

/// The rules whose left recursion and empty loops `ll1 fix` leaves alone.
pub(super) fn beyond_fix(grammar: &Grammar) -> BTreeSet<RuleId> {
    let bnf = lower(grammar, LeftRecursion::AsWritten);
    let knots = knots(grammar, &bnf, &Shortest::new(&bnf));
    let blocked = knots.iter().filter(|knot| knot.blocked_by.is_some());
    blocked.flat_map(|knot| &knot.members).map(|&id| bnf.nonterminals[id].rule).gather()
}
