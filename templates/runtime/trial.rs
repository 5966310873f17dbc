//! Finds out how far the parse goes after an edit.
//!
//! Many edits come to the same thing: after `a b` has become `a + b` or `a - b`, the machine soon has
//! the same stack at the same token. So trials note their stacks at a few tokens, and one that finds
//! its own there takes over the result of the earlier trial.

use core::ops::Range;

use super::alloc::vec::Vec;
use super::edit::{Edit, end_before};
// {% if has.fast_forward %}
use super::fast_forward::FastForward;
// {% endif %}
use super::input::{Input, Lexeme, Tokens};
// {% if has.forks %}
use super::machine::Halt;
// {% endif %}
use super::machine::{Machine, State};
// {% if has.relexing %}
use super::relex::Relexer;
// {% endif %}
use super::{Span, TokenKind};

/// How many tokens must parse after an edit for it to be believed.
pub const ENOUGH: usize = 3;
/// What a trial through the whole input adds to the effort, beside its first tokens.
const EFFORT_OF_A_PASS: usize = 2_000;
const FIRST_TOKENS: usize = 12;
// {% if has.fast_forward %}
/// So many tokens after an edit, most trials have failed, and the others start to fast-forward.
const WARM_UP: usize = 4;
// {% if has.relexing %}
/// The same for those that have to lex the rest of the input first.
const LONG_WARM_UP: usize = 32;
// {% endif %}
// {% endif %}

#[derive(Clone, Copy, Default)]
pub struct Reach {
    /// Where the first token starts that the parse cannot take. `u32::MAX` if there is none.
    pub offset: u32,
    /// How many it took after the edit and from the error on.
    pub tokens: usize,
    /// Whether it has taken the end of input.
    #[allow(dead_code)]
    pub is_accepted: bool,
}

pub struct Trials<'s, 'a, 'b> {
    pub machine: &'s mut Machine<'b>,
    pub input: &'a str,
    pub tokens: &'s [Lexeme],
    // {% if has.relexing %}
    pub relexer: Option<&'s mut Relexer<'a>>,
    // {% endif %}
    // {% if has.fast_forward %}
    pub fast_forward: Option<FastForward<'s>>,
    // {% endif %}
    /// The index of the token that cannot continue a sentence.
    pub error_index: usize,
    /// The rule functions have come this far, and cannot go back.
    pub floor: State,
    /// The end of the repair before this one, which an edit must not overlap.
    pub edited: Option<u32>,
    /// Whether the text is still being typed, so that its end is no token.
    pub is_open_ended: bool,
    pub memory: Memory,
}

#[derive(Default)]
pub struct Memory {
    /// In tokens. The interpreter's bytecode takes more steps, and must get the same edits.
    pub effort: usize,
    /// Each with the reach from there.
    visited: Vec<(Configuration, Reach)>,
    /// The offsets at which long trials have ended.
    ends: Vec<u32>,
    instead: Vec<Lexeme>,
    // {% if has.positions %}
    pub separators: Option<&'static [&'static str]>,
    // {% endif %}
}

#[derive(Clone, Copy, PartialEq)]
struct Configuration {
    offset: u32,
    /// A hash of the return addresses.
    stack: u64,
    // {% if has.relexing %}
    lexer: Option<super::lexer::Checkpoint>,
    // {% endif %}
}

impl Configuration {
    fn at(offset: u32) -> Self {
        Self {
            offset,
            stack: 0,
            // {% if has.relexing %}
            lexer: None,
            // {% endif %}
        }
    }
}
// {% if has.relexing %}

/// The tokens that a trial has yet to come to.
#[derive(Clone, Copy, PartialEq)]
enum Rest {
    AsBefore,
    BeingLexed,
    // {% if has.fast_forward %}
    /// All of them, and the rule functions have them too.
    Lexed,
    // {% endif %}
}
// {% endif %}

/// The tokens without those that only the end of input makes.
pub fn typed<'t>(tokens: &'t [Lexeme], input: &str) -> &'t [Lexeme] {
    let is_typed = |it: &Lexeme| it.is_inserted || (it.span.start as usize) < input.len();
    &tokens[..tokens.iter().rposition(is_typed).map_or(0, |last| last + 1)]
}

impl Reach {
    pub fn is_at_end(self) -> bool {
        self.offset == u32::MAX
    }

    pub fn is_believed(self) -> bool {
        self.is_at_end() || self.tokens >= ENOUGH
    }
}

impl<'b> Trials<'_, '_, 'b> {
    pub fn edit(&self, removed: Range<usize>, inserted: &[TokenKind]) -> Edit<'b> {
        let (least, gone) = (self.edited.unwrap_or(0), &self.tokens[removed.clone()]);
        let offset = end_before(self.tokens, removed.start);
        let start = gone.first().map_or(offset, |token| token.span.start).max(least);
        let span = Span { start, end: gone.last().map_or(start, |it| it.span.end.max(start)) };
        #[allow(unused_mut)]
        let mut edit = Edit {
            removed,
            inserted: inserted.to_vec(),
            span,
            separators: Vec::new(),
            // {% if has.indentation && has.positions %}
            layout: self.relexer.as_ref().and_then(|relexer| relexer.lexer.layout()),
            // {% endif %}
        };
        // {% if has.indentation %}
        if let Some(relexer) = &self.relexer {
            relexer.place(&mut edit, self.tokens, self.machine.bytecode, self.edited);
        }
        // {% endif %}
        edit
    }

    /// The last state that an edit at `index` leaves as it is.
    pub fn before(&mut self, index: usize) -> State {
        // {% if has.fast_forward %}
        if let Some(fast_forward) = &mut self.fast_forward {
            fast_forward.fill_in(self.machine, index);
        }
        // {% endif %}
        let state = self.machine.checkpoint_before(index);
        // {% if has.predicates %}
        // All from the start of a guard that has looked at the token is parsed again.
        let replayed = index.saturating_sub(state.taken.max(self.floor.taken));
        self.memory.effort += replayed.saturating_sub(FIRST_TOKENS);
        // {% endif %}
        if state.taken <= self.floor.taken { self.floor } else { state }
    }

    /// The state after the tokens before `index` and then `first`, if that can be taken.
    pub fn state_after(&mut self, index: usize, first: Option<TokenKind>) -> Option<State> {
        let first = first.map(|kind| self.tokens[index].with_kind(kind));
        let (state, before, instead) =
            (self.before(index), &self.tokens[..index], first.as_slice());
        let state = self.machine.furthest(state, &mut Tokens { before, instead, after: &[] });
        self.memory.effort += 1;
        (state.taken == index + instead.len()).then_some(state)
    }

    /// The shortest way to end the sentence from there: at most so many tokens, each with the state
    /// before it.
    pub fn completion(
        &mut self,
        index: usize,
        first: Option<TokenKind>,
        most: usize,
    ) -> Vec<(TokenKind, State)> {
        let state = self.state_after(index, first);
        state.map(|state| self.machine.completion(state, most)).unwrap_or_default()
    }

    /// Those of the `kinds` that are worth trying before the token at `index`.
    pub fn followers(&mut self, index: usize, kinds: &[TokenKind]) -> Vec<TokenKind> {
        let state = self.state_after(index, None);
        state.map(|state| self.machine.followers(&state, kinds)).unwrap_or_default()
    }

    /// Whether the edit can be written, and changes the text.
    pub fn is_worth_trying(&mut self, edit: &Edit<'_>) -> bool {
        // {% if has.indentation %}
        // Of the tokens without a text, only one of indentation can go.
        let layout = self.relexer.as_ref().and_then(|relexer| relexer.lexer.layout());
        if layout.is_some_and(|layout| !self.keeps_lines_whole(edit, layout)) {
            return false;
        }
        if let Some([newline, ..]) = layout.filter(|_| edit.span.start == edit.span.end) {
            match self.tokens[edit.removed.clone()] {
                [] => {}
                [token] => return token.kind != newline && edit.inserted.is_empty(),
                _ => return false,
            }
        }
        // {% endif %}
        // {% if has.positions %}
        if edit.size() == 0 {
            return !self.useful_separators().is_empty();
        }
        // {% endif %}
        edit.size() > 0
    }

    // {% if has.indentation %}
    /// No text gives an empty line or an empty block.
    fn keeps_lines_whole(&self, edit: &Edit<'_>, layout: [TokenKind; 3]) -> bool {
        let [newline, indent, dedent] = layout;
        let last = self.tokens[..edit.removed.start].last().map_or(newline, |token| token.kind);
        let previous = [last].into_iter().chain(edit.inserted.iter().copied());
        previous.zip(&edit.inserted).all(|(previous, &kind)| match kind {
            _ if kind == newline => !layout.contains(&previous),
            _ if kind == indent => previous == newline,
            _ if kind == dedent => previous == newline || previous == dedent,
            _ => true,
        })
    }

    // {% endif %}
    /// It stops after `horizon` tokens.
    pub fn attempt(&mut self, edit: &mut Edit<'b>, horizon: usize) -> Reach {
        // {% if has.positions %}
        if !self.useful_separators().is_empty() {
            edit.separate(self.machine.bytecode, self.input, self.edited);
            let reach = self.run(edit, horizon);
            if reach.is_believed() || !self.choose_separators(edit) {
                return reach;
            }
        }
        // {% endif %}
        self.run(edit, horizon)
    }

    /// Settles the text of an edit. False if no text was found that is lexed as its tokens.
    pub fn spell(&mut self, edit: &mut Edit<'b>) -> bool {
        edit.separate(self.machine.bytecode, self.input, self.edited);
        // {% if has.relexing %}
        if let Some(relexer) = &mut self.relexer {
            return relexer.spell(edit, self.tokens, self.machine, self.edited);
        }
        // {% endif %}
        true
    }

    /// Leaves no trace in the machine.
    pub fn run(&mut self, edit: &Edit<'_>, horizon: usize) -> Reach {
        let state = self.before(edit.removed.start);
        let frames = self.machine.frames.len();
        // {% if has.forks %}
        let (threads, outer) = (self.machine.forks.threads.len(), self.machine.forks.start_trial());
        // {% endif %}
        let mut instead = core::mem::take(&mut self.memory.instead);
        instead.clear();
        instead.extend(edit.made_up(self.tokens).map(|token| token.with_kind(token.kind)));
        let known = self.memory.visited.len();
        let reach = self.parse(edit, state, &mut instead, horizon);
        self.memory.instead = instead;
        for (_, rest) in &mut self.memory.visited[known..] {
            *rest = Reach { tokens: reach.tokens - rest.tokens, ..reach };
        }
        self.machine.frames.truncate(frames);
        // {% if has.forks %}
        self.machine.forks.threads.truncate(threads);
        self.machine.forks.end_trial(outer);
        // {% endif %}
        self.weigh(edit, reach, horizon)
    }

    /// Counts the effort by the outcome alone, as the way to it varies with what could be passed over.
    fn weigh(&mut self, edit: &Edit<'_>, reach: Reach, horizon: usize) -> Reach {
        let rest = &self.tokens[edit.removed.end..];
        let is_passed = |token: &Lexeme| token.span.start < reach.offset;
        let mut passed = rest.iter().take(FIRST_TOKENS).take_while(|it| is_passed(it)).count();
        self.memory.effort += 1 + passed;
        if passed == FIRST_TOKENS {
            passed = rest.partition_point(is_passed).min(horizon);
            // One that ends where another did has most likely taken over its result.
            let is_known = self.memory.ends.contains(&reach.offset);
            self.memory.ends.extend((!is_known).then_some(reach.offset));
            let effort = passed / (self.tokens.len() / EFFORT_OF_A_PASS + 1);
            self.memory.effort += if is_known { effort / 32 } else { effort };
        }
        // {% if has.relexing %}
        // An edit that turns the text after it into a string, say, gets far for no good reason.
        let most = reach.tokens + reach.tokens / 8 + 2 * ENOUGH;
        let from_error =
            rest[..passed].iter().skip(self.error_index.saturating_sub(edit.removed.end));
        let is_token = |it: &&Lexeme| (it.kind as usize) < self.machine.bytecode.kinds.len();
        if !reach.is_at_end() && passed > most && from_error.filter(is_token).nth(most).is_some() {
            return Reach::default();
        }
        // {% endif %}
        reach
    }

    #[allow(clippy::ptr_arg)]
    fn parse(
        &mut self,
        edit: &Edit<'_>,
        mut state: State,
        instead: &mut Vec<Lexeme>,
        horizon: usize,
    ) -> Reach {
        let tokens = self.tokens;
        let end = if self.is_open_ended { typed(tokens, self.input).len() } else { tokens.len() };
        let from = |index: usize| tokens.get(index..end).unwrap_or_default();
        #[allow(unused_mut)]
        let (before, mut after) = (&tokens[..edit.removed.start], from(edit.removed.end));
        // {% if has.relexing %}
        #[allow(unused_mut)]
        let mut rest = Rest::AsBefore;
        if let Some(relexer) = &mut self.relexer {
            relexer.resume(edit, tokens, self.machine);
            (after, rest) = (&[], Rest::BeingLexed);
        }
        // {% endif %}
        // {% if has.positions %}
        if let Some((&next, rest)) = after.split_first().filter(|_| !edit.separators.is_empty()) {
            let gap = edit.gap_after(tokens, self.input, next.span.start);
            instead.push(Lexeme { gap, ..next });
            after = rest;
        }
        // {% endif %}
        let (resumed, error) = (before.len() + edit.inserted.len(), tokens[self.error_index].span);
        let from_error = &tokens[self.error_index..];
        let offset_of = |distance: usize| from_error.get(distance).map(|it| it.span.start);
        let (mut reach, mut distance) = (Reach::default(), 8);
        let mut next_stop = offset_of(distance).filter(|_| horizon == usize::MAX);
        while reach.tokens < horizon {
            // {% if has.relexing %}
            if rest == Rest::BeingLexed {
                self.read(instead, (state.taken + 1).saturating_sub(before.len()));
                // {% if has.fast_forward %}
                if state.taken >= resumed + WARM_UP && horizon == usize::MAX {
                    let old;
                    (rest, old) = self.stop_lexing(instead, state.taken >= resumed + LONG_WARM_UP);
                    after = from(old);
                }
                // {% endif %}
            }
            // {% endif %}
            let (mut next, mut input) = (state, Tokens { before, instead, after });
            let Some(token) = input.get(state.taken) else {
                (reach.offset, reach.is_accepted) = (u32::MAX, true);
                break;
            };
            reach.offset = token.span.start;
            let is_past = state.taken >= resumed && token.span.start >= error.start;
            if is_past && next_stop.is_some_and(|offset| token.span.start >= offset) {
                while next_stop.is_some_and(|offset| token.span.start >= offset) {
                    distance *= 4;
                    next_stop = offset_of(distance);
                }
                #[allow(unused_mut)]
                let mut configuration = Configuration::at(reach.offset);
                // {% if has.relexing %}
                let relexer = self.relexer.as_ref().filter(|_| rest != Rest::AsBefore);
                configuration.lexer = relexer.map(|it| it.checkpoint_before(state.taken - resumed));
                // {% endif %}
                if let Some(known) = self.recall(&state, configuration, reach) {
                    return Reach { tokens: reach.tokens + known.tokens, ..known };
                }
            }
            // {% if has.fast_forward %}
            let is_warm = state.taken >= resumed + WARM_UP && horizon == usize::MAX;
            if let Some(fast_forward) = self.fast_forward.as_mut().filter(|_| is_warm) {
                let old = (state.taken - before.len()).checked_sub(instead.len());
                let index = old.map(|index| end - after.len() + index);
                #[allow(unused_mut)]
                let mut passed =
                    index.and_then(|index| fast_forward.pass(self.machine, state, index, end));
                // {% if has.relexing %}
                if rest == Rest::Lexed {
                    let index = state.taken - before.len();
                    passed = fast_forward.pass_loaded(self.machine, state, instead, index);
                }
                // {% endif %}
                if let Some(next) = passed {
                    let is_early = |&index: &usize| {
                        input.get(index).is_some_and(|it| it.span.start < error.start)
                    };
                    reach.tokens += next.taken
                        - state.taken
                        - (state.taken..next.taken).take_while(is_early).count();
                    state = next;
                    continue;
                }
            }
            // {% endif %}
            let outcome = self.machine.shift(&mut next, &mut input);
            // {% if has.relexing %}
            // It has looked at tokens that were not lexed yet.
            let wanted = next.seen.saturating_sub(before.len());
            if rest == Rest::BeingLexed
                && wanted > instead.len()
                && self.read(instead, wanted + next.seen - state.taken)
            {
                // {% if has.forks %}
                self.machine.forks.start_trial();
                // {% endif %}
                continue;
            }
            // {% endif %}
            // {% if has.forks %}
            if outcome == Err(Halt::Exhausted) && reach.tokens > EFFORT_OF_A_PASS / 2 {
                reach.offset = u32::MAX;
            }
            // {% endif %}
            if outcome.is_err() {
                break;
            }
            reach.tokens += usize::from(is_past);
            state = next;
        }
        reach
    }

    /// The reach of an earlier trial from this state, at which this one has come so far.
    fn recall(&mut self, state: &State, place: Configuration, so_far: Reach) -> Option<Reach> {
        // {% if has.forks %}
        if !self.machine.is_settled(state) {
            return None;
        }
        // {% endif %}
        let (mut thread, mut stack, mut depth) = (Some(state.thread), 0_u64, 0);
        while let Some(own) = thread {
            let word = u64::from(own.address);
            // {% if has.precedence %}
            let word = word << 16 | u64::from(own.min_power) << 8 | u64::from(own.barred);
            // {% endif %}
            stack = (stack.rotate_left(23) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            (thread, depth) =
                (self.machine.frames.get(own.frame as usize).map(|it| it.caller), depth + 1);
        }
        self.memory.effort += depth / 256;
        let configuration = Configuration { stack, ..place };
        let known = self.memory.visited.iter().find(|it| it.0 == configuration).map(|it| it.1);
        self.memory.visited.extend(known.is_none().then_some((configuration, so_far)));
        known
    }
    // {% if has.relexing %}

    /// Lexes until there are so many tokens. False if that adds none.
    fn read(&mut self, tokens: &mut Vec<Lexeme>, count: usize) -> bool {
        let (known, Some(relexer)) = (tokens.len(), &mut self.relexer) else { return false };
        while let Some(token) = (tokens.len() < count).then(|| relexer.next(self.machine)).flatten()
        {
            if self.is_open_ended && typed(&[token], self.input).is_empty() {
                break;
            }
            self.memory.effort += token.span.range().len() / 256;
            tokens.push(token);
        }
        tokens.len() > known
    }
    // {% if has.fast_forward %}

    /// Gets the rest of the tokens at once, if they are as before or if the time for lexing them all
    /// `is_due`. Also gives the index from which the old tokens follow those in `fresh`.
    fn stop_lexing(&mut self, fresh: &mut Vec<Lexeme>, is_due: bool) -> (Rest, usize) {
        let (Some(fast_forward), Some(relexer)) = (&self.fast_forward, &self.relexer) else {
            return (Rest::BeingLexed, usize::MAX);
        };
        if let Some(index) = fresh.last().and_then(|&last| relexer.rejoins(self.tokens, last)) {
            return (Rest::AsBefore, index);
        } else if !is_due || !fast_forward.has_time() {
            return (Rest::BeingLexed, usize::MAX);
        }
        // The effort is not to depend on how far ahead it lexes.
        let effort = self.memory.effort;
        self.read(fresh, usize::MAX);
        self.memory.effort = effort;
        self.fast_forward.iter_mut().for_each(|it| it.load(fresh));
        (Rest::Lexed, usize::MAX)
    }
    // {% endif %}
    // {% endif %}
}
