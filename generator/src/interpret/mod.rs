//! Parses a text with nothing to compile, by running the table that a generated parser carries.

pub mod lexer;
mod nodes;
mod runtime;

use std::ops::Range;

use crate::codegen::op::Op;
use crate::codegen::program::Program;
use crate::codegen::{Names, vocabulary};
use lexer::{LexemeKind, lex, unfinished};
use ll1_core::analysis::ProductionId;
use ll1_core::base::diagnostic::{Code, Diag};
use ll1_core::base::index::Id;
use ll1_core::checked::Checked;
use ll1_core::grammar::{AlternativeId, RuleId, TokenId};
use runtime::error::Error;
pub use runtime::error::position;
use runtime::machine::Machine;
use runtime::mend::Mender;
use runtime::table::{Lexeme, Move, Table};
use runtime::{NodeKind, TokenKind, explain};

/// What came of parsing a text.
pub struct Parsed {
    /// The outline of the lossless tree. Without recovery, there is none after an error.
    pub outline: Option<String>,
    pub errors: Vec<ParseError>,
}

/// An error in the text, as a generated parser gives it.
pub struct ParseError {
    /// In bytes.
    pub span: Range<usize>,
    /// As messages call them.
    pub expected: Vec<String>,
    pub is_incomplete: bool,
    pub rendered: String,
}

/// For a grammar without errors.
pub struct Interpreter<'c> {
    checked: &'c Checked,
    program: Program,
    names: Names,
    token_names: Vec<String>,
    samples: Vec<String>,
}

impl<'c> Interpreter<'c> {
    pub fn new(checked: &'c Checked) -> Self {
        let Checked { grammar, analysis, automaton, .. } = checked;
        Self {
            checked,
            program: Program::new(grammar, analysis),
            names: Names::new(grammar),
            token_names: vocabulary::names(grammar),
            samples: vocabulary::samples(grammar, automaton.as_ref()),
        }
    }

    pub fn parse(
        &self,
        name: &str,
        text: &str,
        entry: usize,
        recovers: bool,
    ) -> Result<Parsed, Diag> {
        let report = |error: &Error| ParseError {
            span: error.span().range(),
            expected: error
                .expected()
                .iter()
                .map(|&kind| self.token_names[usize::from(kind)].clone())
                .collect(),
            is_incomplete: error.is_incomplete(),
            rendered: error.render(name, text),
        };
        if let Err(error) = runtime::check_size(text) {
            return Ok(Parsed { outline: None, errors: vec![report(&error)] });
        }
        let Checked { grammar, automaton, .. } = self.checked;
        let unfinished = |text: &str, at| {
            let found = unfinished(grammar, automaton.as_ref(), text, at).into_iter();
            found.map(|(start, token)| (start, token.index() as TokenKind)).collect()
        };
        self.with_table(|table| {
            let (trivia, mut tokens) = self.trivia_and_tokens(table, text);
            let address = self.program.entries[entry];
            let mut mender = Mender::new(table, address);
            if recovers {
                mender.mend(text, &mut tokens, &unfinished);
            }
            let machine = &mut mender.machine;
            match machine.run(&tokens) {
                Move::Unsure(_) => return Err(self.needs_rust(machine, text, &tokens)),
                Move::Stuck if !recovers => {
                    let culprit = machine.culprit(&tokens);
                    let error = explain::unexpected(machine, text, &tokens, culprit, &unfinished);
                    return Ok(Parsed { outline: None, errors: vec![report(&error)] });
                }
                _ => {}
            }
            let root = NodeKind::Rule(grammar.starts[entry].index());
            let nodes = nodes::build(self, Machine::new(table, address), &tokens, root);
            let name = |kind| self.node_name(kind);
            let (tree, outline) = runtime::outlined(text, nodes, (tokens, trivia), mender, &name);
            Ok(Parsed {
                outline: Some(outline),
                errors: tree.errors().iter().map(report).collect(),
            })
        })
    }

    /// The productions that the parser takes, if it accepts `text` without running Rust code.
    pub fn derivation(&self, text: &str, entry: usize) -> Option<Vec<ProductionId>> {
        self.with_table(|table| {
            let (_, tokens) = self.trivia_and_tokens(table, text);
            let machine = || Machine::new(table, self.program.entries[entry]);
            let is_accepted = matches!(machine().run(&tokens), Move::Took);
            is_accepted.then(|| nodes::derivation(self, machine(), &tokens))
        })
    }

    fn trivia_and_tokens(&self, table: &Table, text: &str) -> (Vec<Lexeme>, Vec<Lexeme>) {
        self.lexemes(text).into_iter().partition(|it| {
            table.contains(table.trivia, it.kind) || usize::from(it.kind) > table.kinds.len()
        })
    }

    fn with_table<T>(&self, work: impl FnOnce(&Table) -> T) -> T {
        let (Checked { grammar, automaton, .. }, program) = (self.checked, &self.program);
        work(&Table {
            program: &program.ops,
            sets: &program.sets.iter().map(Vec::as_slice).collect::<Vec<_>>(),
            kinds: &(0..grammar.tokens.len() as TokenKind).collect::<Vec<_>>(),
            names: &self.token_names.iter().map(String::as_str).collect::<Vec<_>>(),
            trivia: program.trivia,
            summaries: &program
                .summaries
                .iter()
                .map(|(set, word)| (*set, &**word))
                .collect::<Vec<_>>(),
            samples: &self.samples.iter().map(String::as_str).collect::<Vec<_>>(),
            space: vocabulary::space(grammar, automaton.as_ref()),
        })
    }

    /// They cover the text, and end with the end of input.
    fn lexemes(&self, text: &str) -> Vec<Lexeme> {
        let Checked { grammar, automaton, .. } = self.checked;
        let eof = grammar.eof.index() as TokenKind;
        let found =
            lex(grammar, automaton.as_ref(), text).into_iter().filter_map(|it| match it.kind {
                LexemeKind::Token(id) => {
                    Some(Lexeme::new(id.index() as TokenKind, it.start, it.end))
                }
                LexemeKind::Unmatched => Some(Lexeme::new(eof + 1, it.start, it.end)),
                LexemeKind::Bom => None,
            });
        let (mut lexemes, mut end) = (Vec::new(), 0);
        for lexeme in found.chain([Lexeme::new(eof, text.len(), text.len())]) {
            let span = lexeme.span.range();
            lexemes.extend((end < span.start).then(|| Lexeme::new(eof + 2, end, span.start)));
            lexemes.push(lexeme);
            end = span.end;
        }
        lexemes
    }

    /// As the generated `NodeKind` and `TokenKind` spell it.
    fn node_name(&self, kind: NodeKind) -> String {
        let names = &self.names;
        let token = |kind: TokenKind| match usize::from(kind).checked_sub(names.kinds.len()) {
            None => &names.kinds[TokenId::new(kind.into())],
            Some(0) => "Error",
            Some(_) => names.filler,
        };
        match kind {
            NodeKind::Rule(rule) => names.rule_nodes[RuleId::new(rule)].clone(),
            NodeKind::Named(id) => names.named_nodes[&AlternativeId::new(id)].clone(),
            NodeKind::Token(kind) => token(kind).to_owned(),
            NodeKind::Skipped(kind) => format!("Skipped({})", token(kind)),
        }
    }

    fn needs_rust(&self, machine: &Machine, text: &str, tokens: &[Lexeme]) -> Diag {
        let guard = match self.program.ops[machine.state.place.address as usize] {
            Op::Guard(number, _) | Op::Probe(number, ..) => self.checked.grammar.alternatives
                [AlternativeId::new(number as usize)]
            .guard
            .as_ref(),
            _ => None,
        };
        let (line, column) = position(text, tokens[machine.state.taken].span.start);
        let message =
            format!("at {line}:{column} of the input, this guard needs Rust code to be run");
        let span = guard.map(|&(_, span)| span).unwrap_or_default();
        Diag::new(Code::Misuse, span, message)
            .help("this command compiles nothing; generate the parser to try such input")
    }
}
