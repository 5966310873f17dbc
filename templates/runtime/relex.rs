//! Lexes the text after an edit again, for a lexer that has modes, indentation or contextual tokens.
//!
//! In `a[1;b[2];`, where `[` enters a mode and `]` leaves it, `;` and `b` are no tokens. To try the
//! insertion of `]`, the lexer goes back to its checkpoint after `1`, assumes a `]`, and goes on.

use super::alloc::{string::String, vec::Vec};
use super::bytecode::Bytecode;
// {% if has.contextual %}
use super::context::Context;
// {% endif %}
use super::edit::Edit;
// {% if has.positions %}
use super::edit::joined;
use super::input::Gap;
// {% endif %}
use super::input::Lexeme;
use super::lexer::{Checkpoint, Lexer};
use super::machine::Machine;

/// The bytes that `spell` may lex for one edit.
const MOST_SPELLED: usize = 1 << 22;

pub struct Relexer<'a> {
    pub lexer: Lexer<'a>,
    /// The state before the trivia of each token. Empty until the first error.
    checkpoints: Vec<Checkpoint>,
    /// All of it, from the first error on.
    pub trivia: Option<Vec<Lexeme>>,
    /// The same for the tokens after the edit at hand.
    fresh_checkpoints: Vec<Checkpoint>,
    fresh_trivia: Vec<Lexeme>,
    is_at_end: bool,
    // {% if has.positions %}
    /// The gap since the last token, up to an offset.
    gap: (Gap, usize),
    // {% endif %}
    // {% if has.contextual %}
    context: Context,
    // {% endif %}
}

impl<'a> Relexer<'a> {
    pub fn new(lexer: Lexer<'a>) -> Self {
        Self {
            lexer,
            checkpoints: Vec::new(),
            trivia: None,
            fresh_checkpoints: Vec::new(),
            fresh_trivia: Vec::new(),
            is_at_end: false,
            // {% if has.positions %}
            gap: (Gap::Nothing, 0),
            // {% endif %}
            // {% if has.contextual %}
            context: Context::new(super::machine::State::at(0), Vec::new()),
            // {% endif %}
        }
    }

    /// Before the first edit, lexes the tokens once more for their checkpoints.
    pub fn prepare(&mut self, bytecode: &Bytecode<'_>, tokens: &[Lexeme]) {
        if self.trivia.is_some() {
            return;
        }
        let (lexer, trivia) =
            (&mut self.lexer, self.trivia.insert(Vec::with_capacity(tokens.len())));
        self.checkpoints.reserve(tokens.len() + 8);
        for token in tokens {
            self.checkpoints.push(lexer.checkpoint());
            loop {
                let is_due = lexer.end == token.span.start as usize;
                let kind = lexer.next_lexeme_among(&mut |kind| is_due && kind == token.kind);
                if !bytecode.is_trivia(kind) {
                    break;
                }
                trivia.push(Lexeme::new(kind, lexer.start, lexer.end));
            }
        }
    }

    /// Brings the lexer to the end of the edit.
    #[allow(unused_variables)]
    pub fn resume(&mut self, edit: &Edit<'_>, tokens: &[Lexeme], machine: &Machine<'_>) {
        let lexer = &mut self.lexer;
        lexer.rewind(self.checkpoints[edit.removed.start]);
        self.fresh_trivia.clear();
        self.fresh_checkpoints.clear();
        while lexer.end < edit.span.start as usize {
            let kind = lexer.next_lexeme_among(&mut |_| false);
            if !machine.bytecode.is_trivia(kind) {
                break;
            }
            self.fresh_trivia.push(Lexeme::new(kind, lexer.start, lexer.end));
        }
        // {% if has.indentation %}
        // Skipping no text would bring the token back.
        if let (&[token], Some([_, indent, dedent])) =
            (&tokens[edit.removed.clone()], lexer.layout())
        {
            if token.span.start == token.span.end && !token.is_inserted {
                lexer.next_lexeme_among(&mut |_| false);
            }
            let undone = [(indent, dedent), (dedent, indent)].into_iter();
            undone.filter(|it| it.0 == token.kind).for_each(|it| lexer.assume(it.1));
        }
        // {% endif %}
        if !edit.removed.is_empty() {
            lexer.skip_to(lexer.end.max(edit.span.end as usize));
        }
        edit.inserted.iter().for_each(|&kind| lexer.assume(kind));
        self.is_at_end = false;
        // {% if has.positions %}
        self.gap = (edit.gap_after(tokens, lexer.input, edit.span.end), edit.span.end as usize);
        // {% endif %}
        // {% if has.contextual %}
        self.context = context_before(edit.removed.start, tokens, machine);
        self.context.pending.extend(edit.made_up(tokens));
        // {% endif %}
    }

    /// The next token after the edit, up to the end of input.
    pub fn next(&mut self, machine: &mut Machine<'_>) -> Option<Lexeme> {
        if self.is_at_end {
            return None;
        }
        self.fresh_checkpoints.push(self.lexer.checkpoint());
        loop {
            let start = self.lexer.end;
            // {% if has.positions %}
            let trivia = self.lexer.input.as_bytes().get(self.gap.1..start).unwrap_or_default();
            self.gap = (joined(self.gap.0, Gap::of(trivia)), start.max(self.gap.1));
            let gap = self.gap.0;
            // {% endif %}
            let token = |kind, end| Lexeme {
                kind,
                // {% if has.positions %}
                gap,
                // {% endif %}
                ..Lexeme::new(kind, start, end)
            };
            #[allow(unused_variables)]
            let kind = self.lexer.next_lexeme_among(&mut |kind| {
                // {% if has.contextual %}
                if !self.context.allows(machine, token(kind, start)) {
                    return false;
                }
                // {% endif %}
                true
            });
            let token = token(kind, self.lexer.end);
            if machine.bytecode.is_trivia(kind) {
                self.fresh_trivia.push(token);
                continue;
            }
            // {% if has.positions %}
            if !self.lexer.is_layout(kind) {
                self.gap = (Gap::Nothing, self.lexer.end);
            }
            // {% endif %}
            // {% if has.contextual %}
            self.context.pending.push(token);
            // {% endif %}
            self.is_at_end = machine.bytecode.is_end(kind);
            return Some(token);
        }
    }

    /// That of the token with this index among those after the edit.
    pub fn checkpoint_before(&self, index: usize) -> Checkpoint {
        self.fresh_checkpoints[index]
    }

    // {% if has.fast_forward %}
    /// If the lexer, having just read `token`, is as it was before the edit: the index from which the
    /// old tokens are right again.
    pub fn rejoins(&self, tokens: &[Lexeme], token: Lexeme) -> Option<usize> {
        let index = tokens.partition_point(|it| it.span.end < token.span.end);
        let is_same =
            tokens.get(index).is_some_and(|it| (it.kind, it.span) == (token.kind, token.span));
        let is_alike = self.checkpoints.get(index + 1) == Some(&self.lexer.checkpoint());
        (is_same && is_alike && self.is_written(token)).then_some(index + 1)
    }

    // {% endif %}
    /// Makes the edit final. Gives the tokens after it that were lexed again, and the index of the first
    /// that stays as it is. All stay if the edit `is_last`.
    #[allow(unused_variables, unused_mut)]
    pub fn commit(
        &mut self,
        edit: &Edit<'_>,
        tokens: &[Lexeme],
        machine: &mut Machine<'_>,
        (is_last, may_rejoin): (bool, bool),
    ) -> (Vec<Lexeme>, usize) {
        let from = self.checkpoints[edit.removed.start].offset;
        self.resume(edit, tokens, machine);
        let (after, to) = (self.lexer.checkpoint(), self.lexer.end as u32);
        let inserted = core::iter::repeat_n(after, edit.inserted.len());
        if is_last {
            self.checkpoints.splice(edit.removed.start.., inserted.chain([after]));
            return (Vec::new(), edit.removed.end);
        }
        // The trivia between removed tokens stays in the tree.
        let old = self.trivia.as_deref().unwrap_or_default();
        let place = |offset: u32| old.partition_point(|it| it.span.start < offset);
        let (first, skipped) =
            (place(from), place(self.fresh_trivia.last().map_or(from, |it| it.span.end)));
        self.fresh_trivia.extend(old[skipped..].iter().take_while(|it| it.span.start < to));
        let (mut fresh, mut kept, mut end) = (Vec::new(), tokens.len(), u32::MAX);
        while let Some(token) = self.next(machine) {
            fresh.push(token);
            // {% if has.fast_forward %}
            if let Some(index) = self.rejoins(tokens, token).filter(|_| may_rejoin) {
                (kept, end) = (index, token.span.end);
                break;
            }
            // {% endif %}
        }
        let trivia = self.trivia.get_or_insert_default();
        let stale = first..trivia.partition_point(|it| it.span.start < end);
        trivia.splice(stale, self.fresh_trivia.drain(..));
        self.checkpoints
            .splice(edit.removed.start..kept, inserted.chain(self.fresh_checkpoints.drain(..)));
        (fresh, kept)
    }

    /// Adds and drops spaces until the text of the edit is lexed as its tokens, and leaves its
    /// neighbours as they are. A mode may have no spaces, or make them part of a token.
    pub fn spell(
        &mut self,
        edit: &mut Edit<'_>,
        tokens: &[Lexeme],
        machine: &mut Machine<'_>,
        edited: Option<u32>,
    ) -> bool {
        self.resume(edit, tokens, machine);
        let mut after = Vec::new();
        while let Some(token) = self.next(machine) {
            after.push(token);
            if self.is_written(token) {
                break;
            }
        }
        let is_intact =
            |it: &Lexeme| self.is_written(*it) && edited.is_none_or(|end| end <= it.span.start);
        let has_previous = tokens[..edit.removed.start].last().is_some_and(is_intact);
        let first = edit.removed.start - usize::from(has_previous);
        let (mut toggled, mut work) = (Vec::new(), 0);
        while work < MOST_SPELLED {
            let (text, wanted) = self.excerpt(edit, tokens, first, &after, machine.bytecode);
            let Some((place, found)) = self.mismatch(&text, &wanted, (tokens, first), machine)
            else {
                return true;
            };
            // Either the separator before the token has become part of it, or what follows has.
            let is_early = found.span.start < wanted[place].span.start;
            let place = (place + usize::from(!is_early)).checked_sub(usize::from(has_previous));
            let place = place.filter(|it| !toggled.contains(it));
            let Some(separator) = place.and_then(|it| edit.separators.get_mut(it)) else { break };
            *separator = if separator.is_empty() { " " } else { "" };
            toggled.extend(place);
            work += text.len();
        }
        false
    }

    /// Whether the token is in the text, and not made from the indentation or by a repair.
    fn is_written(&self, token: Lexeme) -> bool {
        token.span.start < token.span.end && !self.lexer.is_layout(token.kind)
    }

    /// The repaired text from the token at `first` on to a little after the edit, with its tokens.
    fn excerpt(
        &self,
        edit: &Edit<'_>,
        tokens: &[Lexeme],
        first: usize,
        after: &[Lexeme],
        bytecode: &Bytecode<'_>,
    ) -> (String, Vec<Lexeme>) {
        let (input, span) = (self.lexer.input, edit.span.range());
        let previous = &tokens[first..edit.removed.start];
        let start = previous.first().map_or(span.start, |it| it.span.start as usize);
        let mut text = String::from(&input[start..span.start]);
        let at = |token: Lexeme, start: usize, length: usize| Lexeme {
            span: Lexeme::new(token.kind, start, start + length).span,
            ..token
        };
        let mut wanted: Vec<_> =
            previous.iter().map(|&it| at(it, 0, it.span.range().len())).collect();
        let mut made_up = edit.made_up(tokens);
        for separator in &edit.separators {
            text += separator;
            let Some(token) = made_up.next() else { break };
            let sample = bytecode.samples[token.kind as usize];
            wanted.push(at(token, text.len(), sample.len()));
            text += sample;
        }
        let moved = |it: &Lexeme| (it.span.start as usize).saturating_sub(span.end) + text.len();
        wanted.extend(after.iter().map(|it| at(*it, moved(it), it.span.range().len())));
        let end = after.last().map_or(span.end, |it| it.span.end as usize).max(span.end);
        let end = input[end..].char_indices().nth(16).map_or(input.len(), |(more, _)| end + more);
        (text + &input[span.end..end], wanted)
    }

    /// The first of the `wanted` tokens that the text does not have, and what it has instead.
    #[allow(unused_variables)]
    fn mismatch(
        &mut self,
        text: &str,
        wanted: &[Lexeme],
        (tokens, first): (&[Lexeme], usize),
        machine: &mut Machine<'_>,
    ) -> Option<(usize, Lexeme)> {
        self.lexer.rewind(self.checkpoints[first]);
        let mut lexer = self.lexer.in_same_mode(text);
        // {% if has.contextual %}
        let mut context = context_before(first, tokens, machine);
        // {% endif %}
        for (place, &token) in wanted.iter().enumerate() {
            let is_end = machine.bytecode.is_end(token.kind);
            while is_end || self.is_written(token) {
                let kind = lexer.next_lexeme_among(&mut |kind| {
                    // {% if has.contextual %}
                    if !context.allows(machine, Lexeme { kind, ..token }) {
                        return false;
                    }
                    // {% endif %}
                    true
                });
                let found = Lexeme::new(kind, lexer.start, lexer.end);
                let is_token = self.is_written(found) && !machine.bytecode.is_trivia(kind);
                // Text that is no token will get a repair of its own, wherever it ends.
                let is_known = (kind as usize) < machine.bytecode.kinds.len();
                let ends_alike = found.span.end == token.span.end || !is_known;
                if kind == token.kind && found.span.start == token.span.start && ends_alike {
                    break;
                } else if is_token || machine.bytecode.is_end(kind) {
                    return Some((place, found));
                }
            }
            // {% if has.contextual %}
            context.pending.push(token);
            // {% endif %}
        }
        None
    }
    // {% if has.indentation %}

    /// Moves an insertion at the start of a line past its indentation.
    pub fn place<'b>(
        &self,
        edit: &mut Edit<'b>,
        tokens: &[Lexeme],
        bytecode: &Bytecode<'b>,
        edited: Option<u32>,
    ) {
        let previous = tokens[..edit.removed.start].last();
        if edit.removed.is_empty() && previous.is_some_and(|it| self.lexer.is_layout(it.kind)) {
            edit.span.start = edit.span.start.max(tokens[edit.removed.start].span.start);
            edit.span.end = edit.span.start;
            let before = &self.lexer.input[..edit.span.start as usize];
            // The last line may lack its line break, also if an earlier repair has written that line.
            let newline = self.lexer.layout().map(|[newline, ..]| newline);
            let last = tokens[..edit.removed.start].iter().rfind(|it| Some(it.kind) == newline);
            let is_open = !before.ends_with(['\n', '\r'])
                || last.is_some_and(|it| !it.is_inserted && it.span.start == it.span.end);
            if before.len() == self.lexer.input.len() && is_open {
                edit.separate(bytecode, self.lexer.input, edited);
                edit.separators[0] = "\n";
            }
        }
    }
    // {% endif %}
}
// {% if has.contextual %}

fn context_before(index: usize, tokens: &[Lexeme], machine: &Machine<'_>) -> Context {
    let state = machine.checkpoint_before(index);
    Context::new(state, tokens[state.taken..index].to_vec())
}
// {% endif %}
