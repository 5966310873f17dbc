//! Turns the tokens' patterns into one minimal DFA, with a start state for each mode.
//!
//! The DFA runs over classes of characters, so that `\p{XID_Start}` is one edge. Afterwards no token
//! is completely hidden by another, or an error has been reported.

mod alphabet;
mod completion;
mod contextual;
mod dfa;
mod fragment;
mod keyword;
mod lints;
mod minimize;
mod nfa;
mod pattern;
mod regex;
mod rescan;
mod shadowed;
mod soft;

pub use alphabet::{Alphabet, CharRange, ClassId};
pub use contextual::{Candidate, Contextual};
pub use dfa::{Dfa, StateId};
pub use fragment::references as fragment_references;
pub use keyword::Keywords;
pub use pattern::{Accept, Delimited, DelimitedId, Ending, is_word_character};

use crate::base::diagnostic::Diagnostics;
use crate::base::index::IdVec;
use crate::base::sorted::SortedSet;
use crate::grammar::{Grammar, TokenId};
use pattern::MatcherId;

pub struct Automaton {
    pub alphabet: Alphabet,
    pub dfa: Dfa,
    pub delimited: IdVec<DelimitedId, Delimited>,
    /// The literals that are not in the DFA, because another token matches them too.
    pub keywords: Keywords,
    /// The states that failed attempts at a longer match could run through again and again.
    /// In order.
    pub rescanned: Vec<StateId>,
    /// Endings that turn the start of a token into a whole one; literals are left out.
    pub completions: Vec<String>,
    /// The literals that the input can break off in; case-folded under `%ignore_case`.
    pub literals: SortedSet<String>,
    /// Each `%soft` keyword with each pattern token that it can also stand for, in order.
    pub soft: Vec<(TokenId, TokenId)>,
    /// `None` if no token is `%contextual`.
    pub contextual: Option<Contextual>,
}

impl Automaton {
    pub fn token(&self, accept: Accept) -> TokenId {
        match accept {
            Accept::Token(token) => token,
            Accept::Opener(id) => self.delimited[id].token,
        }
    }

    /// A DFA whose states list all that can win there in some context. Keywords may be missing.
    pub fn winners(&self, grammar: &Grammar) -> Dfa<Vec<Accept>> {
        let Some(contextual) = &self.contextual else {
            return self.dfa.relabelled(|&accept| Vec::from_iter(accept));
        };
        contextual.dfa.relabelled(|all| {
            let optional = all.iter().take_while(|it| grammar.tokens[it.token].contextual);
            all.iter().take(optional.count() + 1).map(|it| it.accept).collect()
        })
    }
}

/// `None` if the grammar has an external lexer, or if a limit was passed.
pub fn build(grammar: &Grammar, diagnostics: &mut Diagnostics) -> Option<Automaton> {
    if grammar.settings.external {
        return None;
    }
    let (matchers, delimited) = pattern::compile(grammar, diagnostics);
    let alphabet = Alphabet::new(matchers.iter().map(|matcher| &*matcher.hir));
    let none = matchers.map(|_| false);
    let mut determinize = |left_out: &IdVec<MatcherId, bool>, is_optional| {
        dfa::build(grammar, &matchers, left_out, is_optional, &alphabet)
            .map_err(|diagnostic| diagnostics.push(diagnostic))
            .ok()
    };
    let mut without = |left_out: &IdVec<MatcherId, bool>| {
        let (dfa, outcomes) = determinize(left_out, &none)?;
        let dfa = dfa.relabelled(|matched| matched.first().map(|&winner| matchers[winner].accept));
        Some((minimize::minimize(&dfa), outcomes))
    };
    let words = matchers.map(|matcher| keyword::is_word(grammar, matcher));
    let (mut dfa, mut outcomes) = without(&words)?;
    let (keywords, found) = keyword::find(grammar, &matchers, &words, &dfa, &alphabet);
    if found.map(Option::is_some) != words {
        (dfa, outcomes) = without(&found.map(Option::is_some))?;
    }
    for (id, outcome) in found.entries() {
        outcomes[id] = outcome.unwrap_or(outcomes[id]);
    }
    let is_contextual = matchers.map(|matcher| grammar.tokens[matcher.token].contextual);
    let mut contextual = None;
    if is_contextual != none {
        let all;
        (all, outcomes) = determinize(&none, &is_contextual)?;
        contextual = Some(Contextual::new(grammar, &matchers, &all));
    }
    shadowed::report(grammar, &matchers, &outcomes, diagnostics);
    lints::patterns_in_quotes(grammar, diagnostics);
    lints::overlaps(grammar, &dfa, &alphabet, diagnostics);
    lints::line_breaks(grammar, &dfa, &alphabet, diagnostics);
    let literals = matchers.iter().filter_map(|matcher| matcher.literal.clone());
    Some(Automaton {
        rescanned: rescan::states(&dfa),
        completions: completion::endings(grammar, &dfa, &alphabet),
        literals: literals.filter(|literal| literal.chars().count() > 1).collect(),
        soft: soft::readings(grammar, &matchers, &alphabet, diagnostics),
        alphabet,
        dfa,
        delimited,
        keywords,
        contextual,
    })
}
