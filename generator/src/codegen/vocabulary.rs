//! What a parser's messages call each token, and what its repairs write for it.

use std::collections::VecDeque;

use ll1_core::base::index::IdVec;
use ll1_core::base::order::OrderBy;
use ll1_core::base::sorted::SortedSet;
use ll1_core::grammar::{Grammar, ModeId, TokenId};
use ll1_core::lexer::{Accept, Automaton};

/// The first texts found for a token may all be keywords.
const VISITS: usize = 4;

/// For the grammar's tokens, then for unmatched text and for what lies between tokens.
pub(crate) fn names(grammar: &Grammar) -> Vec<String> {
    let filler = if grammar.settings.external { "gap" } else { "byte order mark" };
    let names = grammar.tokens.ids().map(|id| grammar.token_display(id));
    names.chain(["unmatched text", filler].map(str::to_owned)).collect()
}

/// A short text for each token. With an external lexer, its name has to do.
pub(crate) fn samples(grammar: &Grammar, automaton: Option<&Automaton>) -> Vec<String> {
    let found = automaton.map(|automaton| shortest_texts(grammar, automaton));
    let samples = grammar.tokens.entries().map(|(id, token)| {
        let text = token.literal().or(found.as_ref().and_then(|found| found[id].as_deref()));
        text.or(token.name.as_deref()).unwrap_or_default().to_owned()
    });
    samples.collect()
}

/// A space, if the lexer skips one.
pub(crate) fn space(grammar: &Grammar, automaton: Option<&Automaton>) -> &'static str {
    if automaton.is_none_or(|automaton| blank(grammar, automaton).is_some()) { " " } else { "" }
}

/// The token as which a space is skipped.
pub(super) fn blank(grammar: &Grammar, automaton: &Automaton) -> Option<TokenId> {
    let Automaton { dfa, alphabet, .. } = automaton;
    let state = dfa.states[dfa.starts[ModeId::DEFAULT]].next(alphabet.class(' '))?;
    match dfa.states[state].accept? {
        Accept::Token(token) if grammar.tokens[token].skip => Some(token),
        _ => None,
    }
}

fn shortest_texts(grammar: &Grammar, automaton: &Automaton) -> IdVec<TokenId, Option<String>> {
    let Automaton { alphabet, delimited, keywords, .. } = automaton;
    let (dfa, mut texts) = (automaton.winners(grammar), grammar.tokens.map(|_| None));
    if let Some(it) = &grammar.indentation {
        for (token, text) in [(it.newline, "\n"), (it.indent, ""), (it.dedent, "")] {
            texts[token] = Some(text.to_owned());
        }
    }
    let literals: SortedSet<&str> = grammar.tokens.iter().filter_map(|it| it.literal()).collect();
    let mut visits = dfa.states.map(|_| 0);
    let mut queue: VecDeque<_> = dfa.starts.iter().map(|&start| (start, String::new())).collect();
    while let Some((state, text)) = queue.pop_front() {
        for &accept in &dfa.states[state].accept {
            match accept {
                Accept::Token(token) => {
                    let is_keyword =
                        |text: &str| keywords.get(&token).is_some_and(|it| it.contains_key(text));
                    // Where a contextual literal is allowed, its text would be lexed as that.
                    let is_open = texts[token]
                        .as_deref()
                        .is_none_or(|it| literals.contains(&it) && !literals.contains(&&*text));
                    if is_open && !is_keyword(&text) && !is_keyword(&text.to_ascii_lowercase()) {
                        texts[token] = Some(text.clone());
                    }
                }
                Accept::Opener(id) => {
                    let closer = delimited[id].ending.closer(&text);
                    texts[delimited[id].token].get_or_insert(text.clone() + &closer);
                }
            }
        }
        let mut edges: Vec<_> = dfa.states[state]
            .edges
            .iter()
            .map(|&(class, next)| (alphabet.example(class), next))
            .collect();
        edges.order_by(|&(it, _)| {
            (!it.is_ascii_lowercase(), !it.is_ascii_digit(), it != '"', !it.is_ascii_graphic())
        });
        for (character, next) in edges {
            if visits[next] < VISITS {
                visits[next] += 1;
                queue.push_back((next, format!("{text}{character}")));
            }
        }
    }
    texts
}
