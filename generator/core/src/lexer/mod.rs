//! Turns the tokens' patterns into one minimal DFA, with a start state for each mode.
//!
//! The DFA runs over classes of characters, so that `\p{XID_Start}` is one edge. Afterwards every
//! token can win somewhere, or an error has been reported.

mod alphabet;
mod completion;
mod dfa;
mod fragment;
mod keyword;
mod lints;
mod minimize;
mod nfa;
mod pattern;
mod regex;
mod rescan;

pub use alphabet::{Alphabet, CharRange, ClassId};
pub use dfa::{Dfa, StateId};
pub use keyword::Keywords;
pub use pattern::{Accept, Delimited, DelimitedId, Ending};

use std::collections::BTreeSet;

use crate::base::diagnostic::{Code, Diag, Diagnostics};
use crate::base::index::IdVec;
use crate::base::order::Gather;
use crate::grammar::{Grammar, TokenId};
use dfa::Outcome;
use pattern::{Matcher, MatcherId};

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
    /// The literals that the input can break off in; in lower case under `%ignore_case`.
    pub literals: BTreeSet<String>,
}

impl Automaton {
    pub fn token(&self, accept: Accept) -> TokenId {
        match accept {
            Accept::Token(token) => token,
            Accept::Opener(id) => self.delimited[id].token,
        }
    }
}

/// `None` if the grammar has an external lexer, or if a limit was passed.
pub fn build(grammar: &Grammar, diagnostics: &mut Diagnostics) -> Option<Automaton> {
    if grammar.settings.external {
        return None;
    }
    let (matchers, delimited) = pattern::compile(grammar, diagnostics);
    let alphabet = Alphabet::new(matchers.iter().map(|matcher| &matcher.hir));
    let mut determinize = |left_out: &IdVec<MatcherId, bool>| {
        let (dfa, outcomes) = dfa::build(grammar, &matchers, left_out, &alphabet)
            .map_err(|diagnostic| diagnostics.push(diagnostic))
            .ok()?;
        Some((minimize::minimize(&dfa), outcomes))
    };
    let words = matchers.map(|matcher| keyword::is_word(grammar, matcher));
    let (mut dfa, mut outcomes) = determinize(&words)?;
    let (keywords, found) = keyword::find(grammar, &matchers, &words, &dfa, &alphabet);
    if found.map(Option::is_some) != words {
        (dfa, outcomes) = determinize(&found.map(Option::is_some))?;
    }
    for (id, outcome) in found.entries() {
        outcomes[id] = outcome.unwrap_or(outcomes[id]);
    }
    report_losers(grammar, &matchers, &outcomes, diagnostics);
    lints::patterns_in_quotes(grammar, diagnostics);
    lints::overlaps(grammar, &dfa, &alphabet, diagnostics);
    let rescanned = rescan::states(&dfa);
    let completions = completion::endings(grammar, &dfa, &alphabet);
    let literals = matchers.iter().filter_map(|matcher| matcher.literal.clone());
    let literals = literals.filter(|literal| literal.chars().count() > 1).gather();
    Some(Automaton { alphabet, dfa, delimited, keywords, rescanned, completions, literals })
}

fn report_losers(
    grammar: &Grammar,
    matchers: &IdVec<MatcherId, Matcher>,
    outcomes: &IdVec<MatcherId, Outcome>,
    diagnostics: &mut Diagnostics,
) {
    let mut wins: IdVec<TokenId, bool> = grammar.tokens.map(|_| false);
    matchers
        .entries()
        .for_each(|(id, matcher)| wins[matcher.token] |= outcomes[id] == Outcome::Wins);
    for (id, loser) in matchers.entries() {
        let name = grammar.token_text(loser.token);
        let winner = match outcomes[id] {
            Outcome::Wins => continue,
            Outcome::LosesTo(winner) => &matchers[winner],
            Outcome::NeverMatches => {
                diagnostics.push(Diag::new(
                    Code::Pattern,
                    loser.span,
                    format!("this pattern of `{name}` matches no text"),
                ));
                continue;
            }
        };
        // A pattern may overlap others, but a literal that always loses is a mistake.
        if wins[loser.token] && (loser.literal.is_none() || winner.token == loser.token) {
            continue;
        }
        let other = grammar.token_text(winner.token);
        let (reason, help) = match (winner.accept, &winner.literal, &loser.literal) {
            (Accept::Opener(_), ..) => {
                ("an opener beats every token that starts with it", "change or remove one of them")
            }
            (_, Some(_), Some(_)) => {
                ("it is the same literal", "declare the literal once, and use that token")
            }
            (_, Some(_), None) => {
                ("on a tie, a literal beats a pattern", "use the literals, or the pattern alone")
            }
            _ if winner.hir == loser.hir => (
                "it is the same pattern",
                "the lexer does not know which one a rule expects: use one token for both, or give each a `%mode`",
            ),
            _ => (
                "on a tie, the earlier pattern wins",
                "declare the narrower token first, or keep the wider one to a `%mode` of its own",
            ),
        };
        let what =
            if wins[loser.token] { format!("this part of `{name}`") } else { format!("`{name}`") };
        let diagnostic = Diag::new(
            Code::ShadowedToken,
            loser.span,
            format!("{what} can never win: `{other}` takes its text"),
        );
        diagnostics.push(diagnostic.also(winner.span, reason).help(help));
    }
}
