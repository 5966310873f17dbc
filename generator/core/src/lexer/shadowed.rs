//! Reports the tokens that other tokens hide completely.

use super::dfa::Outcome;
use super::pattern::{Accept, Matcher, MatcherId};
use crate::base::diagnostic::{Code, Diag, Diagnostics};
use crate::base::index::IdVec;
use crate::base::sorted::SortedMap;
use crate::grammar::{Grammar, TokenId};

pub(super) fn report(
    grammar: &Grammar,
    matchers: &IdVec<MatcherId, Matcher>,
    outcomes: &IdVec<MatcherId, Outcome>,
    diagnostics: &mut Diagnostics,
) {
    let mut wins: IdVec<TokenId, bool> = grammar.tokens.map(|_| false);
    // A pattern has a matcher in each of its modes, and needs to win in only one.
    let mut is_settled = SortedMap::new();
    for (id, matcher) in matchers.entries() {
        wins[matcher.token] |= outcomes[id] == Outcome::Wins;
        *is_settled.entry((matcher.token, matcher.span.start)).or_default() |=
            outcomes[id] == Outcome::Wins;
    }
    for (id, loser) in matchers.entries() {
        if is_settled.insert((loser.token, loser.span.start), true) == Some(true) {
            continue;
        }
        let name = grammar.token_text(loser.token);
        let Outcome::LosesTo(winner) = outcomes[id] else {
            let message = format!("this pattern of `{name}` matches no text");
            diagnostics.push(Diag::new(Code::Pattern, loser.span, message));
            continue;
        };
        let winner = &matchers[winner];
        // A pattern may overlap others, but a literal that always loses is a mistake.
        if wins[loser.token] && (loser.literal.is_none() || winner.token == loser.token) {
            continue;
        }
        let other = grammar.token_text(winner.token);
        let what =
            if wins[loser.token] { format!("this part of `{name}`") } else { format!("`{name}`") };
        let message = format!("{what} can never win: `{other}` takes its text");
        let (reason, help) = reason_and_help(winner, loser);
        let mut help = help.to_owned();
        if !grammar.tokens[winner.token].skip {
            help.push_str(&format!("; or let the rules decide with `%contextual {other};`"));
        }
        let diagnostic = Diag::new(Code::ShadowedToken, loser.span, message);
        diagnostics.push(diagnostic.also(winner.span, reason).help(help));
    }
}

fn reason_and_help(winner: &Matcher, loser: &Matcher) -> (&'static str, &'static str) {
    match (winner.accept, &winner.literal, &loser.literal) {
        (Accept::Opener(_), ..) => {
            ("an opener beats every token that starts with it", "change or remove one of them")
        }
        (_, Some(_), Some(_)) => {
            ("it is the same literal", "declare the literal once, and use that token")
        }
        (_, Some(_), None) => {
            ("on a tie, a literal beats a pattern", "use the literals, or the pattern alone")
        }
        _ if winner.hir == loser.hir => ("it is the same pattern", "use one token for both"),
        _ => ("on a tie, the earlier pattern wins", "declare the narrower token first"),
    }
}
