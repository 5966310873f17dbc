//! A run as a table of moves and a derivation, or as JSON.

use serde_json::{Value, json};

use super::run::{Action, Ending, Run, Step};
use super::tokens::Tokens;
use crate::textbook::{Textbook, array, columns, object, paragraph};
use ll1_core::analysis::{ProductionId, Symbol};
use ll1_core::base::index::Id;

// Every line shows only what is near the parser, or the output would grow with the input's square.
const INPUT_WIDTH: usize = 30;
const STACK_WIDTH: usize = 40;
const FORM_WIDTH: usize = 94;
const JSON_SYMBOLS: usize = 32;

pub(super) struct Printer<'p> {
    pub book: &'p Textbook<'p>,
    pub tokens: &'p Tokens<'p>,
    pub run: &'p Run,
    pub is_top_down: bool,
}

impl Printer<'_> {
    pub fn text(&self, heading: &str) -> String {
        let header =
            [if self.is_top_down { "matched" } else { "states" }, "stack", "input", "action"];
        let rows = self.run.steps.iter().map(|step| self.row(step));
        let table = columns([header.map(str::to_owned).to_vec()].into_iter().chain(rows));
        let mut parts = vec![paragraph(heading), table];
        if let Ending::Accepted = self.run.ending {
            let side = if self.is_top_down { "Leftmost" } else { "Rightmost" };
            parts.push(format!("{side} derivation:\n  {}\n", self.derivation().join("\n⇒ ")));
        }
        parts.join("\n")
    }

    pub fn json(&self) -> String {
        let accepted = matches!(self.run.ending, Ending::Accepted);
        let steps = array(self.run.steps.iter().map(|step| self.step_json(step)));
        let productions = self.run.steps.iter().filter_map(|step| step.action.production());
        let productions = array(productions.map(|id| self.production_json(id)));
        format!("{{\"accepted\":{accepted},\"steps\":{steps},\"productions\":{productions}}}\n")
    }

    pub fn error(&self) -> Option<String> {
        let grammar = self.book.grammar;
        let (position, message) = match &self.run.ending {
            Ending::Accepted => return None,
            Ending::NeedsRust => {
                let message =
                    "a guard written in Rust makes the next choice, and a trace runs no Rust";
                (self.run.steps.last()?.position, message.to_owned())
            }
            Ending::Rejected { position, expected } => {
                let found = match self.tokens.ids[*position] {
                    id if id == self.tokens.stray => {
                        format!("{}, which is no token", self.tokens.quoted(*position))
                    }
                    id => grammar.token_display(id),
                };
                let names: Vec<_> = expected.iter().map(|id| grammar.token_display(id)).collect();
                let message = match names.split_last() {
                    None => format!("nothing can stand here, found {found}"),
                    Some((only, [])) => format!("expected {only}, found {found}"),
                    Some((last, rest)) => {
                        format!("expected {} or {last}, found {found}", rest.join(", "))
                    }
                };
                (*position, message)
            }
        };
        let (line, column) = self.tokens.place(position);
        Some(format!("{line}:{column}: {message}"))
    }

    fn row(&self, step: &Step) -> Vec<String> {
        let stack = self.stack(step).map(|symbol| self.book.names.symbol(symbol).to_owned());
        let (first, stack) = if self.is_top_down {
            (leftward(self.matched(step), INPUT_WIDTH), rightward(stack, STACK_WIDTH))
        } else {
            let states = self.run.stacks.top_first(step.stack).filter_map(|entry| entry.state);
            (
                leftward(states.map(|state| state.index().to_string()), INPUT_WIDTH),
                leftward(stack, STACK_WIDTH),
            )
        };
        let input = (step.position..self.tokens.ids.len()).map(|position| self.token(position));
        vec![first, stack, rightward(input, INPUT_WIDTH), self.action(step)]
    }

    fn action(&self, step: &Step) -> String {
        match step.action {
            Action::Expand { production, by_stack } => {
                let how = if by_stack { "  (by the stack)" } else { "" };
                format!("output {}{how}", self.book.production_text(production))
            }
            Action::Match => {
                match self.book.grammar.tokens[self.tokens.ids[step.position]].literal() {
                    Some(_) => format!("match {}", self.token(step.position)),
                    None => format!(
                        "match {} {}",
                        self.token(step.position),
                        self.tokens.quoted(step.position)
                    ),
                }
            }
            Action::Shift(state) => format!("shift {}", state.index()),
            Action::Reduce(production) => {
                format!("reduce {}", self.book.production_text(production))
            }
            Action::Stop => self.verb(step).to_owned(),
        }
    }

    fn verb(&self, step: &Step) -> &'static str {
        match (step.action, &self.run.ending) {
            (Action::Expand { .. }, _) => "output",
            (Action::Match, _) => "match",
            (Action::Shift(_), _) => "shift",
            (Action::Reduce(_), _) => "reduce",
            (Action::Stop, Ending::Accepted) => "accept",
            (Action::Stop, Ending::Rejected { .. }) => "error",
            (Action::Stop, Ending::NeedsRust) => "stop",
        }
    }

    /// The sentential forms, from the entry point to the sentence.
    fn derivation(&self) -> Vec<String> {
        let steps = &self.run.steps;
        let changed =
            steps.iter().zip(&steps[1..]).filter(|(step, _)| step.action.production().is_some());
        let steps = steps.iter().take(1).chain(changed.map(|(_, next)| next));
        let mut forms: Vec<_> = steps.map(|step| self.form(step)).collect();
        if !self.is_top_down {
            forms.reverse();
        }
        forms
    }

    fn form(&self, step: &Step) -> String {
        let bottom = Symbol::Token(self.book.grammar.eof);
        let stack = self.stack(step).take_while(|&symbol| symbol != bottom);
        let stack = stack.map(|symbol| self.book.names.symbol(symbol).to_owned());
        if self.is_top_down {
            return outward(self.matched(step), stack);
        }
        outward(stack, (step.position..self.tokens.ids.len() - 1).map(|at| self.token(at)))
    }

    fn step_json(&self, step: &Step) -> Value {
        let book = self.book;
        let input = self.tokens.ids[step.position..].iter().filter(|&&id| id != self.tokens.stray);
        let mut fields = vec![
            ("matched", json!(step.position)),
            ("stack", book.symbols_json(self.stack(step).take(JSON_SYMBOLS))),
            ("input", book.symbols_json(input.take(JSON_SYMBOLS).copied().map(Symbol::Token))),
            ("action", json!(self.verb(step))),
        ];
        fields.extend(step.action.production().map(|id| ("production", self.production_json(id))));
        if let (Action::Stop, Ending::Rejected { position, expected }) =
            (step.action, &self.run.ending)
        {
            let (line, column) = self.tokens.place(*position);
            let expected = book.symbols_json(expected.iter().map(Symbol::Token));
            fields.extend([
                ("line", json!(line)),
                ("column", json!(column)),
                ("expected", expected),
            ]);
        }
        object(fields)
    }

    fn production_json(&self, id: ProductionId) -> Value {
        let owner = Symbol::Nonterminal(self.book.bnf.productions[id].owner);
        json!([self.book.symbol_json(owner), self.book.body_json(id)])
    }

    fn stack(&self, step: &Step) -> impl Iterator<Item = Symbol> {
        self.run.stacks.top_first(step.stack).map(|entry| entry.symbol)
    }

    /// The latest first.
    fn matched(&self, step: &Step) -> impl Iterator<Item = String> {
        (0..step.position).rev().map(|position| self.token(position))
    }

    fn token(&self, position: usize) -> String {
        match self.tokens.ids[position] {
            id if id == self.tokens.stray => format!("?{}", self.tokens.quoted(position)),
            id => self.book.names.terminals[id].clone(),
        }
    }
}

/// The words that fit in `width`, at least one, and then `…` if there are more.
fn nearest(words: impl Iterator<Item = String>, width: usize) -> Vec<String> {
    let (mut shown, mut used) = (Vec::new(), 0);
    for word in words {
        used += word.chars().count() + 1;
        if used > width && !shown.is_empty() {
            shown.push("…".to_owned());
            break;
        }
        shown.push(word);
    }
    shown
}

fn rightward(words: impl Iterator<Item = String>, width: usize) -> String {
    nearest(words, width).join(" ")
}

/// The first word comes last.
fn leftward(words: impl Iterator<Item = String>, width: usize) -> String {
    nearest(words, width).into_iter().rev().collect::<Vec<_>>().join(" ")
}

/// The words on both sides of a place. One side may use the room that the other does not need.
fn outward(left: impl Iterator<Item = String>, right: impl Iterator<Item = String>) -> String {
    let right = nearest(right, FORM_WIDTH);
    let wanted = right.join(" ").chars().count().min(FORM_WIDTH / 2);
    let left = leftward(left, FORM_WIDTH - wanted);
    let right = rightward(right.into_iter(), FORM_WIDTH.saturating_sub(left.chars().count()));
    match format!("{left} {right}").trim() {
        "" => "ε".to_owned(),
        form => form.to_owned(),
    }
}
