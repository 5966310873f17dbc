//! Edits the tokens until they are a sentence, with an error for each edit.

use super::alloc::{format, string::String, vec::Vec};
use super::bytecode::Bytecode;
// {% if has.conditions %}
use super::bytecode::Step;
// {% endif %}
use super::error::{Error, Repair, position};
use super::explain::{Unfinished, describe, meant, refused, unexpected};
// {% if has.conditions %}
use super::forks::Answer;
use super::input::Tokens;
// {% endif %}
use super::input::Lexeme;
use super::machine::{Halt, Machine, State};
use super::search::{Edit, Search};
use super::{Span, TokenKind};

/// The last error drops the rest of the input.
const MOST_ERRORS: usize = 100;

pub struct Recovery<'t> {
    pub machine: Machine<'t>,
    pub errors: Vec<Error>,
    /// The tokens that edits took out.
    pub skipped: Vec<Lexeme>,
    /// The rule functions have come this far, and cannot go back.
    floor: State,
    /// The index after the last edit.
    edited_to: Option<usize>,
    pub edits: usize,
    /// Why the machine has stopped before the end of input, if it has.
    halt: Option<Halt>,
    // {% if has.conditions %}
    /// Whether the last answer is to be dropped if an edit changes the tokens that it rests on.
    is_tentative: bool,
    // {% endif %}
}

impl<'t> Recovery<'t> {
    pub fn new(bytecode: &'t Bytecode<'t>, address: u32) -> Self {
        #[allow(unused_mut)]
        let mut machine = Machine::new(bytecode, address);
        // {% if has.conditions %}
        machine.forks.waits = true;
        // {% endif %}
        Self {
            floor: machine.state,
            machine,
            errors: Vec::new(),
            skipped: Vec::new(),
            edited_to: None,
            edits: 0,
            halt: None,
            // {% if has.conditions %}
            is_tentative: false,
            // {% endif %}
        }
    }

    /// Goes to the end of input, or up to a guard whose answer only Rust code can give.
    pub fn repair(&mut self, input: &str, tokens: &mut Vec<Lexeme>, unfinished: &Unfinished<'_>) {
        while self.edits < MOST_ERRORS {
            self.halt = self.machine.run(tokens).err();
            if self.halt != Some(Halt::Stuck) {
                break;
            }
            self.edits += 1;
            let error_index = self.machine.error_index(tokens);
            // A guard can refuse what an edit counted on. That is still the same mistake.
            let is_new = self.edited_to.is_none_or(|edited_to| error_index > edited_to);
            let mut error = unexpected(&mut self.machine, input, tokens, error_index, unfinished);
            let meant = meant(&mut self.machine, input, tokens, error_index, unfinished);
            let first = self.floor.taken.max(self.edited_to.unwrap_or(0));
            let (machine, floor) = (&mut self.machine, self.floor);
            let mut search = Search { machine, tokens, error_index, floor, first };
            let edit = match self.edits {
                MOST_ERRORS => search.closing(),
                _ if is_new => search.best(meant),
                _ => search.skipping(1),
            };
            if let Some(edit) = edit {
                let state = search.before(edit.removed.start);
                let (bytecode, earlier) = (self.machine.bytecode, self.errors.last());
                let edited = earlier.and_then(Error::repair).map(|repair| repair.span.end);
                error.0.repair = Some(repair(bytecode, input, tokens, error_index, &edit, edited));
                self.apply(edit, tokens, state);
            } else {
                self.edits = MOST_ERRORS;
            }
            self.errors.extend(is_new.then_some(error));
        }
    }
    // {% if has.conditions %}

    /// Goes on with a guard's answer. False if a repair has then changed the tokens that a syntactic
    /// guard looked at, so that it is to be tried again.
    #[allow(dead_code)]
    pub fn pass_guard(
        &mut self,
        answer: Answer,
        input: &str,
        tokens: &mut Vec<Lexeme>,
        unfinished: &Unfinished<'_>,
    ) -> bool {
        let (waiting, machine) = (self.machine.state, &mut self.machine);
        machine.forks.answers.push(answer);
        let is_awaited = self.halt == Some(Halt::Waiting)
            && waiting.taken == answer.index
            && machine.guard_at(waiting.thread.address) == Some(answer.guard);
        if !is_awaited {
            // The machine has gone ahead. If it had to guess on the way, it goes there again.
            if machine.forks.guessed > answer.index && answer.index < machine.checkpoints.len() {
                machine.forks.guessed = 0;
                machine.checkpoints.truncate(answer.index + 1);
                if answer.index > self.floor.taken {
                    self.floor = machine.checkpoints[answer.index];
                }
                machine.state = self.floor;
                self.repair(input, tokens, unfinished);
            }
            return true;
        }
        let (mut passed, mut thread) = (waiting, waiting.thread);
        if let Step::Branch(address) = machine.bytecode.step(&mut thread, tokens[answer.index]) {
            let holds = machine.test(
                waiting.thread.address,
                &mut thread,
                &mut passed,
                &mut Tokens::new(tokens),
            );
            thread.unless(holds == Some(true), address);
        }
        (passed.thread, self.is_tentative) = (thread, answer.seen > answer.index + 1);
        self.floor = if self.is_tentative { waiting } else { passed };
        machine.state = passed;
        let count = machine.forks.answers.len();
        self.repair(input, tokens, unfinished);
        self.is_tentative = false;
        let stands = self.machine.forks.answers.len() == count;
        if stands {
            self.floor = passed;
        }
        stands
    }
    // {% endif %}

    /// The rule functions have stopped at `token`. That has an error already, unless the machine
    /// could not follow them.
    #[allow(dead_code)]
    pub fn stop_at(&mut self, token: Lexeme, input: &str) {
        match self.halt {
            Some(Halt::Stuck) => {}
            // {% if has.auto %}
            Some(Halt::Exhausted) => self.end_with(Error::too_complex(input, token.span)),
            // {% endif %}
            _ if self.errors.last().is_some_and(|last| last.span().start >= token.span.start) => {}
            _ => self.end_with(refused(self.machine.bytecode, input, token)),
        }
    }

    /// Puts an error that ends the parse in the place of those after it.
    #[allow(dead_code)]
    pub fn end_with(&mut self, error: Error) {
        self.errors.retain(|earlier| earlier.span().start < error.span().end);
        self.errors.truncate(MOST_ERRORS - 1);
        self.errors.push(error);
    }

    fn apply(&mut self, edit: Edit, tokens: &mut Vec<Lexeme>, state: State) {
        let offset = end_before(tokens, edit.removed.start);
        let made_up = |&kind| Lexeme {
            is_inserted: true,
            ..Lexeme::new(kind, offset as usize, offset as usize)
        };
        // {% if has.conditions %}
        let is_outdated =
            |answer: &mut Answer| self.is_tentative && answer.seen > edit.removed.start;
        if self.machine.forks.answers.pop_if(is_outdated).is_some() {
            self.is_tentative = false;
        }
        // {% endif %}
        self.edited_to = Some(edit.removed.start + edit.inserted.len());
        let removed = tokens.splice(edit.removed, edit.inserted.iter().map(made_up));
        self.skipped.extend(removed.filter(|token| !token.is_inserted));
        self.machine.checkpoints.truncate(state.taken + 1);
        self.machine.state = state;
    }
}

fn end_before(tokens: &[Lexeme], index: usize) -> u32 {
    tokens[..index].last().map_or(tokens[index].span.start, |token| token.span.end)
}

/// `edited` is the end of the repair before this one, which it must not overlap.
fn repair(
    bytecode: &Bytecode<'_>,
    input: &str,
    tokens: &[Lexeme],
    error_index: usize,
    edit: &Edit,
    edited: Option<u32>,
) -> Repair {
    let removed = &tokens[edit.removed.clone()];
    let offset = end_before(tokens, edit.removed.start).max(edited.unwrap_or(0));
    let start = removed.first().map_or(offset, |token| token.span.start);
    let span = Span { start, end: removed.last().map_or(offset, |token| token.span.end) };
    let old = words(removed.len(), |index| describe(bytecode, input, removed[index]));
    let new =
        words(edit.inserted.len(), |index| bytecode.names[edit.inserted[index] as usize].into());
    let mut message = match (old.is_empty(), new.is_empty()) {
        (true, _) => format!("insert {new}"),
        (_, true) => format!("delete {old}"),
        _ => format!("replace {old} with {new}"),
    };
    if edit.removed.start != error_index {
        let (line, column) = position(input, start);
        message = format!("{message} at {line}:{column}");
    }
    // The repair before may leave any character there.
    let before = if edited == Some(start) { "a" } else { &input[..start as usize] };
    let (last, next) = (before.chars().next_back(), input[span.end as usize..].chars().next());
    Repair { span, text: text(bytecode, last, &edit.inserted, next), message }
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
fn text(
    bytecode: &Bytecode<'_>,
    mut last: Option<char>,
    kinds: &[TokenKind],
    next: Option<char>,
) -> String {
    let stands_alone = |character: char| character.is_whitespace() || "(){},;".contains(character);
    let mut text = String::new();
    for sample in kinds.iter().map(|&kind| bytecode.samples[kind as usize]).chain([""]) {
        let pair = last.zip(sample.chars().next().or(next));
        if pair.is_some_and(|(left, right)| !stands_alone(left) && !stands_alone(right)) {
            text.push_str(bytecode.space);
        }
        text.push_str(sample);
        last = sample.chars().next_back();
    }
    text
}
