//! Edits the tokens until they are a sentence, with an error for each edit.

use super::alloc::vec::Vec;
use super::bytecode::Bytecode;
// {% if has.conditions %}
use super::bytecode::Step;
// {% endif %}
use super::edit::Edit;
use super::error::Error;
use super::explain::{Unfinished, meant, refused, unexpected};
// {% if has.fast_forward %}
use super::fast_forward::{FastForward, RuleFunctions};
// {% endif %}
// {% if has.conditions %}
use super::forks::Answer;
use super::input::Tokens;
// {% endif %}
use super::input::Lexeme;
use super::machine::{Halt, Machine, State};
// {% if has.relexing %}
use super::relex::Relexer;
// {% endif %}
use super::search::Search;
use super::trial::{Memory, Trials, typed};

/// The last error drops the rest of the input.
const MOST_ERRORS: usize = 100;
/// How many edits may follow one that was to end the sentence, if guards refuse it.
const MOST_RETRIES: usize = 2;

/// What a token source lends to be repaired.
pub struct Source<'s, 'a> {
    pub input: &'a str,
    pub tokens: &'s mut Vec<Lexeme>,
    pub unfinished: &'s Unfinished<'s>,
    // {% if has.relexing %}
    /// `None` if no edit changes how the text after it is lexed.
    pub relexer: Option<&'s mut Relexer<'a>>,
    // {% endif %}
    // {% if has.fast_forward %}
    pub functions: Option<&'s mut dyn RuleFunctions>,
    // {% endif %}
}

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
    /// How many edits there were when one first was to end the sentence.
    closed_at: Option<usize>,
    /// Whether the text is still being typed, so that it need only become a valid prefix.
    pub is_open_ended: bool,
    /// Why the machine has stopped before the end of input, if it has.
    halt: Option<Halt>,
    // {% if has.indentation %}
    /// Whether an edit has touched the start or the end of a line.
    changes_lines: bool,
    // {% endif %}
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
            closed_at: None,
            is_open_ended: false,
            halt: None,
            // {% if has.indentation %}
            changes_lines: false,
            // {% endif %}
            // {% if has.conditions %}
            is_tentative: false,
            // {% endif %}
        }
    }

    /// Goes to the end of input, or up to a guard whose answer only Rust code can give.
    pub fn repair(&mut self, source: &mut Source<'_, '_>) {
        while self.edits < MOST_ERRORS {
            self.halt = self.run(source).err();
            if self.halt != Some(Halt::Stuck) {
                break;
            }
            if self.closed_at.is_some_and(|edits| self.edits >= edits + MOST_RETRIES) {
                break;
            }
            self.edits += 1;
            if self.repair_one(source) && self.trusts_trials() {
                self.halt = None;
                break;
            }
        }
    }

    fn run(&mut self, source: &mut Source<'_, '_>) -> Result<(), Halt> {
        let all = source.tokens.as_slice();
        let tokens = if self.is_open_ended { typed(all, source.input) } else { all };
        // {% if has.fast_forward %}
        if let Some(functions) = source.functions.as_deref_mut() {
            return FastForward::new(functions, all).run(&mut self.machine, tokens.len());
        }
        // {% endif %}
        self.machine.run(tokens)
    }

    /// Whether the machine need not go where a trial has been.
    fn trusts_trials(&self) -> bool {
        // {% if has.conditions %}
        if self.machine.forks.waits {
            return false;
        }
        // {% endif %}
        true
    }

    /// Repairs the error at which the machine is stuck. True if a trial has then accepted the tokens.
    fn repair_one(&mut self, source: &mut Source<'_, '_>) -> bool {
        let (machine, input, tokens) = (&mut self.machine, source.input, source.tokens.as_slice());
        let error_index = machine.error_index(tokens);
        // {% if has.fast_forward %}
        let functions = source.functions.as_deref_mut();
        let mut fast_forward = functions.map(|functions| FastForward::new(functions, tokens));
        if let Some(fast_forward) = &mut fast_forward {
            fast_forward.fill_in(machine, error_index);
        }
        // {% endif %}
        // A guard can refuse what an edit counted on. That is still the same mistake.
        let is_new = self.edited_to.is_none_or(|edited_to| error_index > edited_to)
            && !tokens[error_index].is_inserted;
        let mut error = unexpected(machine, input, tokens, error_index, source.unfinished);
        let meant = meant(machine, input, tokens, error_index, source.unfinished);
        let bytecode = machine.bytecode;
        // {% if has.relexing %}
        if let Some(relexer) = &mut source.relexer {
            relexer.prepare(bytecode, tokens);
        }
        // {% endif %}
        let trials = Trials {
            machine,
            input,
            tokens,
            // {% if has.relexing %}
            relexer: source.relexer.as_deref_mut(),
            // {% endif %}
            // {% if has.fast_forward %}
            fast_forward,
            // {% endif %}
            error_index,
            floor: self.floor,
            edited: self.errors.last().and_then(Error::repair).map(|repair| repair.span.end),
            is_open_ended: self.is_open_ended,
            memory: Memory::default(),
        };
        let first = self.floor.taken.max(self.edited_to.unwrap_or(0));
        let mut search = Search::new(trials, first, self.edits);
        let found = match self.edits {
            MOST_ERRORS => None,
            _ if is_new => search.best(meant),
            _ => search.skipping(1),
        };
        let (is_last, is_accepted) =
            (found.is_none(), found.as_ref().is_some_and(|it| it.1.is_accepted));
        if let Some((edit, holds)) =
            found.map(|(edit, _)| (edit, true)).or_else(|| search.trials.ending(first))
        {
            let state = search.trials.before(edit.removed.start);
            error.0.repair = holds.then(|| edit.repair(bytecode, input, tokens, error_index));
            self.apply(&edit, source, state, is_last);
            self.closed_at = self.closed_at.or(is_last.then_some(self.edits));
        } else {
            self.edits = MOST_ERRORS;
        }
        self.errors.extend(is_new.then_some(error));
        is_accepted
    }
    // {% if has.indentation %}

    /// After the last edit, gives the repairs the indentation that the tokens call for.
    pub fn reindent(&mut self, source: &Source<'_, '_>) {
        let mut repairs: Vec<_> = self.errors.iter_mut().flat_map(|it| &mut it.0.repair).collect();
        let Some(lexer) = source.relexer.as_ref().map(|relexer| &relexer.lexer) else { return };
        if self.changes_lines && !repairs.is_empty() {
            super::reindent::reindent(lexer, self.machine.bytecode, source.tokens, &mut repairs);
        }
    }
    // {% endif %}
    // {% if has.conditions %}

    /// Goes on with a guard's answer. False if a repair has then changed the tokens that a syntactic
    /// guard looked at, so that it is to be tried again.
    #[allow(dead_code)]
    pub fn pass_guard(&mut self, answer: Answer, source: &mut Source<'_, '_>) -> bool {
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
                self.repair(source);
            }
            return true;
        }
        let tokens = source.tokens.as_slice();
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
        self.repair(source);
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

    /// If the edit `is_last`, it ends the sentence.
    #[allow(unused_variables)]
    fn apply(&mut self, edit: &Edit<'_>, source: &mut Source<'_, '_>, state: State, is_last: bool) {
        // {% if has.conditions %}
        let is_outdated =
            |answer: &mut Answer| self.is_tentative && answer.seen > edit.removed.start;
        if self.machine.forks.answers.pop_if(is_outdated).is_some() {
            self.is_tentative = false;
        }
        // {% endif %}
        let tokens = &mut *source.tokens;
        let made_up: Vec<Lexeme> = edit.made_up(tokens).collect();
        // {% if has.positions %}
        let gap = edit.gap_after(tokens, source.input, tokens[edit.removed.end].span.start);
        // {% endif %}
        // {% if has.relexing %}
        #[allow(unused_mut)]
        let mut ending = (is_last, false);
        // {% if has.fast_forward %}
        ending.1 = source.functions.is_some();
        // {% endif %}
        // {% if has.indentation %}
        if let Some(layout) = source.relexer.as_ref().and_then(|it| it.lexer.layout()) {
            let around = &tokens[edit.removed.start.saturating_sub(1)..edit.removed.end];
            let mut touched = around.iter().chain(&made_up);
            let is_misaligned = |it: &Lexeme| it.span.start == it.span.end;
            self.changes_lines |= is_last
                || edit.removed.start == 0
                || around.iter().any(is_misaligned)
                || touched.any(|it| layout.contains(&it.kind));
        }
        // {% endif %}
        let relexer = source.relexer.as_mut();
        let rest = relexer.map(|it| it.commit(edit, tokens, &mut self.machine, ending));
        // {% endif %}
        // {% if has.positions %}
        tokens[edit.removed.end].gap = gap;
        // {% endif %}
        // {% if has.relexing %}
        if let Some((fresh, kept)) = rest {
            tokens.splice(edit.removed.end..kept, fresh);
        }
        // {% endif %}
        self.edited_to = Some(edit.removed.start + edit.inserted.len());
        let removed = tokens.splice(edit.removed.clone(), made_up);
        self.skipped.extend(removed.filter(|token| !token.is_inserted));
        self.machine.checkpoints.truncate(state.taken + 1);
        self.machine.state = state;
    }
}
