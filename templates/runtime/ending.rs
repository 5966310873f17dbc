//! Ends the sentence where nothing after an error can be kept.
//!
//! The shortest way to the end of a sentence is not always one that can be written. With
//! `file = ( item? NEWLINE )+`, it is a lone NEWLINE, which no text is lexed as. So other ways are tried,
//! those first that leave the shortest one at the fewest tokens, and then from earlier tokens.

use super::TokenKind;
use super::alloc::{vec, vec::Vec};
use super::candidates::insertable;
use super::edit::Edit;
// {% if has.positions %}
use super::input::Gap;
// {% endif %}
use super::input::{Lexeme, Tokens};
use super::machine::State;
use super::trial::Trials;

/// At how many of its first tokens a way may be left, and how many tokens before the error may go.
const REACH: usize = 32;
/// How many ways are tried, and how many tokens they may have in all.
const MOST_WAYS: usize = 2_000;
const MOST_TOKENS: usize = 30_000;

impl<'b> Trials<'_, '_, 'b> {
    /// Drops all the tokens that are left, and closes whatever is open. No token before `first` goes.
    /// The flag is clear if no way was found that can be written.
    pub fn ending(&mut self, first: usize) -> Option<(Edit<'b>, bool)> {
        let (error, bytecode) = (self.error_index, self.machine.bytecode);
        let (kinds, mut shortest, mut work) = (insertable(bytecode), None, 0);
        // Each is the index that it starts at, its first tokens, and the state after them.
        let mut ways = vec![(error, Vec::new(), self.state_after(error, None)?)];
        for number in 0..MOST_WAYS {
            let Some((start, mut inserted, state)) = ways.get(number).cloned() else { break };
            let (chosen, needed) =
                (inserted.len(), self.machine.completion(state, REACH * (error + REACH)));
            inserted.extend(needed.iter().map(|&(kind, _)| kind));
            if inserted.pop().is_some_and(|last| bytecode.is_end(last)) {
                let mut edit = self.edit(start..self.tokens.len() - 1, &inserted);
                if self.holds(&mut edit) {
                    return Some((edit, true));
                }
                // {% if has.positions %}
                // The sentence may have to end without a gap.
                let mut longer = self.edit(edit.removed.clone(), &inserted);
                longer.span.end = self.input.len() as u32;
                if self.input[edit.span.end as usize..].trim().is_empty() && self.holds(&mut longer)
                {
                    return Some((longer, true));
                }
                // {% endif %}
                shortest.get_or_insert((edit, false));
            }
            work += inserted.len() + self.tokens.len() - start;
            if work > MOST_TOKENS {
                break;
            }
            for (count, &(own, state)) in needed.iter().enumerate().take(REACH) {
                let others = self
                    .machine
                    .followers(&state, if ways.len() < MOST_WAYS { &kinds } else { &[] });
                for kind in others.into_iter().filter(|&kind| kind != own) {
                    let tokens = [&inserted[..chosen + count], &[kind]].concat();
                    ways.extend(self.insert(state, kind).map(|state| (start, tokens, state)));
                }
            }
            for start in (first..error).rev().take(REACH).filter(|_| number == 0) {
                ways.extend(self.state_after(start, None).map(|state| (start, Vec::new(), state)));
            }
        }
        shortest
    }

    fn holds(&mut self, edit: &mut Edit<'b>) -> bool {
        if !self.attempt(edit, usize::MAX).is_at_end() {
            edit.separate(self.machine.bytecode, self.input, self.edited);
            // {% if has.positions %}
            self.choose_separators(edit);
            // {% endif %}
        }
        self.spell(edit) && self.is_worth_trying(edit) && self.run(edit, usize::MAX).is_at_end()
    }

    /// The state after one more token, which it does not count as taken.
    fn insert(&mut self, state: State, kind: TokenKind) -> Option<State> {
        let (before, token) =
            (&self.tokens[..state.taken], self.tokens[state.taken].with_kind(kind));
        let mut take = |token: Lexeme| {
            let next =
                self.machine.furthest(state, &mut Tokens { before, instead: &[token], after: &[] });
            (next.taken > state.taken).then_some(State { taken: state.taken, ..next })
        };
        // {% if has.positions %}
        let gaps = [Gap::Nothing, Gap::Space, Gap::LineBreak];
        if let Some(next) = gaps.into_iter().find_map(|gap| take(Lexeme { gap, ..token })) {
            return Some(next);
        }
        // {% endif %}
        take(token)
    }
}
