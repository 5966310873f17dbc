//! `ll1 fix`: removes left recursion and factors common prefixes, keeping the language.
//!
//! Each step edits the text, and the result is read again. So what a step does not touch stays as
//! it was typed, and a result that cannot be read is never printed.

mod bnf;
mod draft;
mod edits;
mod factor;
mod layout;
mod left_recursion;
mod ll1;
mod names;
mod orphans;
mod version;

use super::Workbench;
use draft::Draft;
use edits::Edits;
use left_recursion::Order;
use ll1_core::analysis::conflicts::left_cycles::{Obstacle, cycles};
use ll1_core::analysis::{LeftRecursion, Shortest, lower};
use ll1_core::base::diagnostic::{Diagnostic, Severity, listing};
use ll1_core::base::limits;
use ll1_core::grammar::Grammar;
use version::Version;

/// A round of factoring leaves the groups inside the alternatives that it rewrites to the next.
const ROUNDS: usize = limits::NESTING + 1;

/// A rewritten grammar.
pub struct Fixed {
    /// The whole grammar, in the notation that it came in.
    pub text: String,
    /// What was left alone or removed, and why.
    pub notes: Vec<String>,
    /// The errors of the result.
    pub errors: Vec<Diagnostic>,
}

impl Workbench {
    /// Rewrites the grammar as far towards LL(1) as that can be done mechanically.
    pub fn fix(&self) -> Fixed {
        let first = self.fix_in(Order::Textbook);
        if !left_recursion::depends_on_order(&self.checked.grammar) {
            return first;
        }
        let cost = |fixed: &Fixed| {
            let is_recursion = |error: &Diagnostic| error.code() == "left-recursion";
            (fixed.errors.iter().any(is_recursion), fixed.errors.len(), fixed.text.len())
        };
        std::cmp::min_by_key(first, self.fix_in(Order::EntriesLast), cost)
    }

    fn fix_in(&self, order: Order) -> Fixed {
        let original = &self.checked.source;
        let (text, notes) = match Version::read(original.without_expansions()).and_then(editable) {
            Ok(version) => {
                let before = version.source.clone();
                let progress = Progress { version, notes: Vec::new() };
                let (text, notes) = progress.run(&self.checked.grammar, order);
                (
                    if text == before.root_text() { original.root_text().to_owned() } else { text },
                    notes,
                )
            }
            Err(cause) => (original.root_text().to_owned(), vec![cause]),
        };
        let mut errors = match text == original.root_text() {
            true => self.diagnostics.clone(),
            // These messages point into the result, not into the user's file.
            false => {
                Self::new(original.with_root(&format!("rewritten {}", original.name()), &text))
                    .map_or_else(|errors| errors, |result| result.diagnostics)
            }
        };
        errors.retain(|diagnostic| diagnostic.severity() == Severity::Error);
        Fixed { text, notes, errors }
    }
}

/// Brings a loosely written `.bnf` file into plain form.
fn editable(version: Version) -> Result<Version, String> {
    match Some(&version).filter(|it| it.source.is_bnf()).and_then(bnf::plain_form) {
        Some(text) => version.edited(&text).map_err(|cause| format!("all is left alone: {cause}")),
        None => Ok(version),
    }
}

struct Progress {
    version: Version,
    notes: Vec<String>,
}

impl Progress {
    /// The final text, and the notes.
    fn run(mut self, original: &Grammar, order: Order) -> (String, Vec<String>) {
        self.eliminate_left_recursion(order);
        for _ in 0..ROUNDS {
            if !self.apply(factor::edits(&self.version), "the remaining common prefixes") {
                break;
            }
        }
        let (edits, removed) = orphans::edits(original, &self.version);
        if self.apply(edits, "the rules that are no longer used") && !removed.is_empty() {
            let verb = if removed.len() == 1 { "is" } else { "are" };
            let names = listing(removed, "and");
            self.notes.push(format!("{names} {verb} now written out where used, and removed"));
        }
        self.notes.extend(factor::left_alone(&self.version));
        (self.version.source.root_text().to_owned(), self.notes)
    }

    fn eliminate_left_recursion(&mut self, order: Order) {
        let grammar = &self.version.grammar;
        let bnf = lower(grammar, LeftRecursion::AsWritten);
        let shortest = Shortest::new(&bnf);
        let cycles = cycles(grammar, &bnf, &shortest);
        let name = |rule| &grammar.rules[rule].name.text;
        for cycle in &cycles {
            let Some((blocker, obstacle)) = cycle.blocked_by else { continue };
            let rule = bnf.nonterminals[cycle.members[0]].rule;
            let subject =
                if blocker == rule { "it".into() } else { format!("`{}`", name(blocker)) };
            let what = match obstacle {
                Obstacle::Precedence => "precedence levels",
                Obstacle::Rust => "actions or other Rust code",
                Obstacle::Guard => "a guard",
                Obstacle::Directive => "a position test or `%error`",
                Obstacle::Elsewhere => "text from another file, a template or `|=`",
            };
            self.notes.push(format!(
                "the recursion in `{}` is left alone: {subject} has {what}, which a rewrite cannot carry over",
                name(rule)
            ));
        }
        self.notes.dedup();
        let mut draft = Draft::new(&self.version, &bnf, &shortest);
        match left_recursion::eliminate(&mut draft, &cycles, order) {
            Ok(()) => _ = self.apply(rewrite_changed_rules(draft), "the left-recursive rules"),
            Err(rule) => self.notes.push(format!(
                "all left recursion is left alone: removing that of `{}` passes the limit of {} symbols written",
                name(rule),
                left_recursion::SYMBOLS
            )),
        }
    }

    /// Goes on with the edited text, and says whether there was anything that could be changed.
    fn apply(&mut self, edits: Edits, subject: &str) -> bool {
        let source = &self.version.source;
        let Some(text) = edits.applied_to(source.root_text()) else { return false };
        let cause = match self.version.edited(&text) {
            Ok(next) => {
                self.version = next;
                return true;
            }
            Err(cause) => cause,
        };
        self.notes.push(format!("{subject} are left alone, as the result is unusable: {cause}"));
        false
    }
}

fn rewrite_changed_rules(mut draft: Draft) -> Edits {
    let rules = draft.spread_changes();
    match draft.version.source.is_bnf() {
        true => bnf::rewrite_rules(&draft, &rules),
        false => ll1::rewrite_rules(&draft, &rules),
    }
}
