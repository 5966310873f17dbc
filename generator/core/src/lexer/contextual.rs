//! The automaton from which the lexer chooses when some tokens are `%contextual`.
//!
//! The ordinary DFA keeps only the winner in each state. This one keeps every token that matches,
//! since the parser may rule the winner out. With `%contextual ">>";` and the token `">"`, the text
//! `>>` passes a state that lists `">"` and then one that lists `">>"`. No contextual token starts
//! with `<`, so that character is not *contested*, and the ordinary DFA reads what starts with it.

use super::alphabet::ClassId;
use super::dfa::{Dfa, StateId};
use super::minimize::minimize;
use super::pattern::{Accept, Matcher, MatcherId, is_word_character};
use crate::base::graph::Components;
use crate::base::index::IdVec;
use crate::base::sorted::SortedSet;
use crate::grammar::{Grammar, ModeId, TokenId};

pub struct Contextual {
    /// Each state lists what matches there, the winner of a tie first.
    pub dfa: Dfa<Vec<Candidate>>,
    /// The first characters, in order, after which the parser's expectation can change the token.
    pub contested: IdVec<ModeId, Vec<ClassId>>,
    /// For a state in a loop: the tokens that it can lead to, if all of them are contextual. The
    /// lexer need not read on if none of them is allowed.
    pub goals: IdVec<StateId, Vec<TokenId>>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Candidate {
    pub token: TokenId,
    pub accept: Accept,
    /// Whether it is a literal that ends in a word character.
    pub is_word: bool,
}

impl Contextual {
    pub(super) fn new(
        grammar: &Grammar,
        matchers: &IdVec<MatcherId, Matcher>,
        dfa: &Dfa<Vec<MatcherId>>,
    ) -> Self {
        let candidate = |&id: &MatcherId| {
            let Matcher { token, accept, ref literal, .. } = matchers[id];
            let is_word = literal.as_ref().is_some_and(|text| text.ends_with(is_word_character));
            Candidate { token, accept, is_word }
        };
        let dfa = minimize(&dfa.relabelled(|all| all.iter().map(candidate).collect::<Vec<_>>()));
        let components = Components::new(&dfa.graph());
        let ahead = candidates_ahead(&dfa, &components);
        let ahead = |state: StateId| &ahead[components.of[state]];
        let is_contextual = |candidate: &Candidate| grammar.tokens[candidate.token].contextual;
        let is_contested = |state: StateId| {
            let all = ahead(state);
            let has_several =
                all.first().map(|it| it.token) != all.iter().last().map(|it| it.token);
            all.iter().any(|it| is_contextual(it) && (has_several || it.is_word))
        };
        let contested = dfa.starts.map(|&start| {
            let edges = dfa.states[start].edges.iter();
            edges.filter(|&&(_, target)| is_contested(target)).map(|&(class, _)| class).collect()
        });
        let goals = dfa.states.ids().map(|state| {
            if !components.cyclic[state] || !ahead(state).iter().all(is_contextual) {
                return Vec::new();
            }
            let mut tokens: Vec<TokenId> = ahead(state).iter().map(|it| it.token).collect();
            tokens.dedup();
            tokens
        });
        Self { contested, goals: goals.collect(), dfa }
    }
}

/// For each component, what matches in it or after it.
fn candidates_ahead(
    dfa: &Dfa<Vec<Candidate>>,
    components: &Components<StateId>,
) -> Vec<SortedSet<Candidate>> {
    let mut ahead: Vec<SortedSet<Candidate>> = Vec::new();
    for members in &components.members {
        let states = members.iter().map(|&id| &dfa.states[id]);
        let edges = states.clone().flat_map(|state| &state.edges);
        let later: SortedSet<usize> = edges.map(|&(_, target)| components.of[target]).collect();
        let later = later.into_iter().filter_map(|component| ahead.get(component)).flatten();
        ahead.push(states.flat_map(|state| &state.accept).chain(later).copied().collect());
    }
    ahead
}
