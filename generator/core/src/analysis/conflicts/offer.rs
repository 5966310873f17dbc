//! What a message may offer beyond the grammar's own text: the other notation, and `ll1 fix`.

use super::left_cycles::cycles;
use crate::analysis::lower::{LeftRecursion, lower};
use crate::analysis::sets::shortest::Shortest;
use crate::base::sorted::SortedSet;
use crate::base::source::Source;
use crate::grammar::{Grammar, RuleId};

/// A textbook grammar has no directives, so a suggestion that needs one opens with these words.
pub(in crate::analysis) fn needs_ll1_file(source: &Source) -> &'static str {
    if source.is_bnf() { "in a `.ll1` file, " } else { "" }
}

pub(in crate::analysis) fn fix_command(source: &Source) -> String {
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
pub(in crate::analysis) fn beyond_fix(grammar: &Grammar) -> SortedSet<RuleId> {
    let bnf = lower(grammar, LeftRecursion::AsWritten);
    let cycles = cycles(grammar, &bnf, &Shortest::new(&bnf));
    let blocked = cycles.iter().filter(|cycle| cycle.blocked_by.is_some());
    blocked.flat_map(|cycle| &cycle.members).map(|&id| bnf.nonterminals[id].rule).collect()
}
