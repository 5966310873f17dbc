//! Edits the tokens until they are a sentence, with an error for each edit.

use super::alloc::{format, string::String, vec::Vec};
use super::error::{Error, Repair, position};
use super::explain::{Unfinished, describe, meant, unexpected};
use super::machine::Machine;
// {% if has.probes %}
use super::probe::Prober;
// {% endif %}
use super::search::{Edit, Search};
use super::table::{Lexeme, Move, State, Table};
use super::{Span, TokenKind};

/// The last error drops the rest of the input.
const MOST_ERRORS: usize = 100;

pub struct Mender<'t> {
    pub machine: Machine<'t>,
    pub errors: Vec<Error>,
    /// The tokens that edits took out.
    pub skipped: Vec<Lexeme>,
    /// The rule functions have come this far, and cannot go back.
    floor: State,
    /// The index after the last edit.
    mended: Option<usize>,
    pub edits: usize,
}

impl<'t> Mender<'t> {
    pub fn new(table: &'t Table<'t>, address: u32) -> Self {
        let machine = Machine::new(table, address);
        let (errors, skipped, floor) = (Vec::new(), Vec::new(), machine.state);
        Self { machine, errors, skipped, floor, mended: None, edits: 0 }
    }

    /// Goes to the end of input, or up to a guard whose answer only Rust code can give.
    pub fn mend(&mut self, input: &str, tokens: &mut Vec<Lexeme>, unfinished: &Unfinished) {
        while self.edits < MOST_ERRORS && matches!(self.machine.run(tokens), Move::Stuck) {
            self.edits += 1;
            let culprit = self.machine.culprit(tokens);
            // A guard can refuse what an edit counted on. That is still the same mistake.
            let is_new = self.mended.is_none_or(|mended| culprit > mended);
            let mut error = unexpected(&mut self.machine, input, tokens, culprit, unfinished);
            let meant = meant(&mut self.machine, input, tokens, culprit, unfinished);
            let first = self.floor.taken.max(self.mended.unwrap_or(0));
            let (machine, floor) = (&mut self.machine, self.floor);
            let mut search = Search { machine, tokens, culprit, floor, first };
            let edit = match self.edits {
                MOST_ERRORS => search.closing(),
                _ if is_new => search.best(meant),
                _ => search.skipping(1),
            };
            if let Some(edit) = edit {
                let state = search.before(edit.removed.start);
                let (table, earlier) = (self.machine.table, self.errors.last());
                let edited = earlier.and_then(Error::repair).map(|repair| repair.span.end);
                error.0.repair = Some(repair(table, input, tokens, culprit, &edit, edited));
                self.apply(edit, tokens, state);
            } else {
                self.edits = MOST_ERRORS;
            }
            self.errors.extend(is_new.then_some(error));
        }
    }
    // {% if has.answers %}

    /// Takes the step that the machine waits at, now that it has the guard's answer.
    #[allow(dead_code)]
    pub fn pass_guard(&mut self, answer: super::machine::Answer, tokens: &[Lexeme]) {
        self.machine.answers.push(answer);
        let mut state = self.machine.state;
        let view = super::table::Tokens::new(tokens);
        if state.taken < tokens.len() && matches!(self.machine.step(&mut state, &view), Move::Went)
        {
            (self.machine.state, self.floor) = (state, state);
        }
    }
    // {% endif %}

    /// Puts an error that ends the parse in the place of those after it.
    #[allow(dead_code)]
    pub fn end_with(&mut self, error: Error) {
        self.errors.retain(|earlier| earlier.span().start < error.span().end);
        self.errors.truncate(MOST_ERRORS - 1);
        self.errors.push(error);
    }

    fn apply(&mut self, edit: Edit, tokens: &mut Vec<Lexeme>, state: State) {
        let offset = end_before(tokens, edit.removed.start);
        let made_up =
            |&kind| Lexeme { kind, span: Span { start: offset, end: offset }, is_inserted: true };
        self.mended = Some(edit.removed.start + edit.inserted.len());
        let removed = tokens.splice(edit.removed, edit.inserted.iter().map(made_up));
        self.skipped.extend(removed.filter(|token| !token.is_inserted));
        self.machine.trail.truncate(state.taken + 1);
        self.machine.state = state;
        // {% if has.probes %}
        self.machine.prober = Prober::default();
        // {% endif %}
    }
}

fn end_before(tokens: &[Lexeme], index: usize) -> u32 {
    tokens[..index].last().map_or(tokens[index].span.start, |token| token.span.end)
}

/// `edited` is the end of the repair before this one, which it must not overlap.
fn repair(
    table: &Table,
    input: &str,
    tokens: &[Lexeme],
    culprit: usize,
    edit: &Edit,
    edited: Option<u32>,
) -> Repair {
    let removed = &tokens[edit.removed.clone()];
    let offset = end_before(tokens, edit.removed.start).max(edited.unwrap_or(0));
    let start = removed.first().map_or(offset, |token| token.span.start);
    let span = Span { start, end: removed.last().map_or(offset, |token| token.span.end) };
    let old = words(removed.len(), |index| describe(table, input, removed[index]));
    let new = words(edit.inserted.len(), |index| table.names[edit.inserted[index] as usize].into());
    let mut message = match (old.is_empty(), new.is_empty()) {
        (true, _) => format!("insert {new}"),
        (_, true) => format!("delete {old}"),
        _ => format!("replace {old} with {new}"),
    };
    if edit.removed.start != culprit {
        let (line, column) = position(input, start);
        message.push_str(&format!(" at {line}:{column}"));
    }
    // The repair before may leave any character there.
    let before = if edited == Some(start) { "a" } else { &input[..start as usize] };
    let (last, next) = (before.chars().next_back(), input[span.end as usize..].chars().next());
    Repair { span, text: text(table, last, &edit.inserted, next), message }
}

fn words(count: usize, word: impl Fn(usize) -> String) -> String {
    // A name such as `end of line` would run into its neighbours.
    let has_phrase = || (0..count).map(&word).any(|it| !it.starts_with('"') && it.contains(' '));
    match count {
        0..=4 => {
            (0..count).map(&word).collect::<Vec<_>>().join(if has_phrase() { ", " } else { " " })
        }
        _ => format!("{} and {} more tokens", word(0), count - 1),
    }
}

/// The tokens' samples, kept apart from one another and from the characters around them.
fn text(table: &Table, mut last: Option<char>, kinds: &[TokenKind], next: Option<char>) -> String {
    let stands_alone = |character: char| character.is_whitespace() || "(){},;".contains(character);
    let mut text = String::new();
    for sample in kinds.iter().map(|&kind| table.samples[kind as usize]).chain([""]) {
        let pair = last.zip(sample.chars().next().or(next));
        if pair.is_some_and(|(left, right)| !stands_alone(left) && !stands_alone(right)) {
            text.push_str(table.space);
        }
        text.push_str(sample);
        last = sample.chars().next_back();
    }
    text
}
