//! Chooses the white space around the tokens of an edit, so that the position tests let them pass.

use super::alloc::vec::Vec;
use super::edit::Edit;
use super::input::{Gap, Lexeme, Tokens};
use super::trial::Trials;
use super::{Op, Position};

impl<'b> Trials<'_, '_, 'b> {
    /// Those that the grammar's position tests tell apart.
    pub fn useful_separators(&mut self) -> &'static [&'static str] {
        let program = self.machine.bytecode.program;
        self.memory.separators.get_or_insert_with(|| {
            if program.iter().any(|op| matches!(op, Op::Require(Position::NewLine))) {
                &["", " ", "\n"]
            } else if program.iter().any(|op| matches!(op, Op::Require(_))) {
                &["", " "]
            } else {
                &[]
            }
        })
    }

    /// Gives each inserted token, and the one after them, a gap at which it can be taken. False if
    /// that changes nothing.
    pub fn choose_separators(&mut self, edit: &mut Edit<'b>) -> bool {
        let (bytecode, before) = (self.machine.bytecode, &self.tokens[..edit.removed.start]);
        let state = self.before(before.len());
        let mut state = self.machine.furthest(state, &mut Tokens::new(before));
        let mut instead: Vec<Lexeme> = edit.made_up(self.tokens).collect();
        let next = self.tokens[edit.removed.end];
        instead
            .push(Lexeme { gap: edit.gap_after(self.tokens, self.input, next.span.start), ..next });
        let (mut is_changed, separators) = (false, self.useful_separators());
        for place in 0..instead.len() {
            let (usual, is_last) = (edit.separators[place], place == edit.inserted.len());
            // A line break is an edit of its own, so it does not come free with one token.
            let is_apt = |it: &&str| match *it {
                "\n" => !is_last || edit.size() != 1,
                space => space.len() <= bytecode.space.len(),
            };
            #[allow(unused_mut)]
            let mut others: Vec<&str> = separators.iter().copied().filter(is_apt).collect();
            // {% if has.indentation %}
            if let Some(layout) = edit.layout {
                // A line break would be a token, and after one the gap is settled.
                let is_settled = place > 0 && layout.contains(&edit.inserted[place - 1]);
                others.retain(|&it| it != "\n" && !is_settled);
            }
            // {% endif %}
            let fitting = [usual].into_iter().chain(others).find(|&separator| {
                edit.separators[place] = separator;
                instead[place].gap = match place {
                    _ if is_last => edit.gap_after(self.tokens, self.input, next.span.start),
                    0 => edit.made_up(self.tokens).next().map_or(next.gap, |it| it.gap),
                    _ if separator == usual => instead[place].gap,
                    _ => Gap::of(separator.as_bytes()),
                };
                let mut input = Tokens { before, instead: &instead[..=place], after: &[] };
                state = self.machine.furthest(state, &mut input);
                self.memory.effort += 1;
                state.taken > before.len() + place
            });
            edit.separators[place] = fitting.unwrap_or(usual);
            is_changed |= edit.separators[place] != usual;
            if fitting.is_none() {
                break;
            }
        }
        is_changed
    }
}
