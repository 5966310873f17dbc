//! Finds out whether the lexer can take a word without first looking at which letter starts it.
//!
//! In Python, `r` leads to a state of its own, since `r"…"` is a string. But whatever letters and
//! digits follow, the result is a name or a keyword unless a quote comes next. So the lexer passes
//! over the whole word, and needs its other states only if it then finds a quote.

use super::characters::{CharSet, bits};
use super::flow::Flow;
use ll1_core::base::sorted::SortedSet;
use ll1_core::lexer::{Accept, Automaton, ClassId, StateId};

/// The most states that words may go through.
const MOST_STATES: usize = 32;

pub(super) struct Words {
    /// The state in which a long word ends.
    pub state: StateId,
    pub accept: Accept,
    /// The characters of a word.
    pub run: CharSet,
    /// A bit for each ASCII character with which the token may go on after some word.
    pub exits: u128,
}

/// `None` unless every ASCII letter starts a word from this state, which may be a keyword.
pub(super) fn find(automaton: &Automaton, flow: &Flow, start: StateId) -> Option<Words> {
    let Automaton { dfa, alphabet, keywords, .. } = automaton;
    let letters = ('A'..='Z').chain('a'..='z');
    let firsts = letters.map(|letter| dfa.states[start].next(alphabet.class(letter)));
    let mut seen: SortedSet<StateId> = firsts.collect::<Option<_>>()?;
    let mut work: Vec<StateId> = seen.iter().copied().collect();
    let state = *work.iter().find(|&&state| flow.nodes[state].run.is_some())?;
    let (accept, run) = dfa.states[state].accept.zip(flow.nodes[state].run)?;
    if !matches!(accept, Accept::Token(token) if keywords.contains_key(&token)) {
        return None;
    }
    let loops = dfa.states[state].edges.iter().filter(|&&(_, target)| target == state);
    let inside: Vec<ClassId> = loops.map(|&(class, _)| class).collect();
    let mut exits = 0;
    while let Some(next) = work.pop().map(|next| &dfa.states[next]) {
        if next.accept != Some(accept) || seen.len() > MOST_STATES {
            return None;
        }
        for &class in &inside {
            let target = next.next(class)?;
            work.extend(seen.insert(target).then_some(target));
        }
        for &(class, _) in next.edges.iter().filter(|it| inside.binary_search(&it.0).is_err()) {
            let ranges = alphabet.is_ascii(class).then(|| &alphabet.ranges[class])?;
            exits |= bits(ranges.iter().copied());
        }
    }
    Some(Words { state, accept, run, exits })
}
