//! Finds the pattern tokens that each `%soft` keyword can also stand for.

use super::alphabet::Alphabet;
use super::nfa::Nfa;
use super::pattern::{Accept, Matcher, MatcherId, is_word_character};
use crate::base::diagnostic::{Code, Diag, Diagnostics};
use crate::base::index::IdVec;
use crate::base::order::OrderBy;
use crate::base::source::Span;
use crate::grammar::{Grammar, TokenId};

/// Each keyword with each token that the lexer could give for its text if there were no keyword.
pub(super) fn readings(
    grammar: &Grammar,
    matchers: &IdVec<MatcherId, Matcher>,
    alphabet: &Alphabet,
    diagnostics: &mut Diagnostics,
) -> Vec<(TokenId, TokenId)> {
    if grammar.tokens.iter().all(|token| token.soft.is_none()) {
        return Vec::new();
    }
    let mut nfa = Nfa::new(alphabet);
    let mut entries = grammar.modes.map(|_| Vec::new());
    for (id, matcher) in matchers.entries() {
        if matcher.literal.is_none() && matches!(matcher.accept, Accept::Token(_)) {
            // The lexer's own automaton has these nodes and more, and is within the limit.
            entries[matcher.mode].extend(nfa.add(id, &matcher.hir).ok());
        }
    }
    let mut readings = Vec::new();
    for (keyword, token) in grammar.tokens.entries() {
        let (Some(place), Some(text)) = (token.soft, token.literal()) else { continue };
        let is_listed = !grammar.settings.all_soft;
        if !is_listed && !text.starts_with(is_word_character) {
            continue;
        }
        let mut patterns = Vec::new();
        for mode in grammar.modes_of(token) {
            let found = spellings(grammar, text).into_iter();
            let mut found = found.map(|text| nfa.matching(&entries[mode], &text));
            for matcher in found.find(|found| !found.is_empty()).unwrap_or_default() {
                let pattern = matchers[matcher].token;
                patterns.extend((!grammar.tokens[pattern].skip).then_some(pattern));
                if !grammar.tokens[pattern].contextual {
                    break;
                }
            }
        }
        patterns.order_by(|&pattern| pattern);
        patterns.dedup();
        let first = patterns.first().copied();
        patterns.retain(|&pattern| effects(grammar, pattern) == effects(grammar, keyword));
        if is_listed && patterns.is_empty() {
            diagnostics.push(refusal(grammar, keyword, place, first));
        }
        readings.extend(patterns.into_iter().map(|pattern| (keyword, pattern)));
    }
    readings
}

fn spellings(grammar: &Grammar, text: &str) -> Vec<String> {
    let mut spellings = vec![text.to_owned()];
    if grammar.settings.ignore_case {
        spellings.extend([text.to_lowercase(), text.to_uppercase()]);
    }
    spellings
}

/// What a token does to the lexer. That happens before the parser picks a reading.
fn effects(grammar: &Grammar, token: TokenId) -> impl PartialEq {
    let brackets = grammar.indentation.iter().flat_map(|it| &it.brackets);
    let opens = brackets.clone().any(|&(opener, _)| opener == token);
    let closes = brackets.clone().any(|&(_, closer)| closer == token);
    (grammar.tokens[token].mode_changes.clone(), opens, closes)
}

fn refusal(grammar: &Grammar, keyword: TokenId, place: Span, pattern: Option<TokenId>) -> Diag {
    let name = grammar.token_text(keyword);
    let Some(pattern) = pattern else {
        let message = format!("`{name}` cannot be soft: no pattern token matches its text");
        return Diag::new(Code::Misuse, place, message)
            .help("a soft keyword can also stand for a token such as `%token NAME = /[a-z]+/;`");
    };
    let other = grammar.token_text(pattern);
    let message =
        format!("`{name}` cannot be soft: it and `{other}` differ in their mode change or bracket");
    Diag::new(Code::Misuse, place, message)
        .also(grammar.tokens[pattern].span, "its other reading")
        .help(format!("the lexer must know which one it has read: write `%contextual {name};`"))
}
