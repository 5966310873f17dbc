//! Parses a text with nothing to compile, by running the bytecode that a generated parser carries.

mod derivation;
pub mod editor;
pub mod lexer;
mod nodes;
mod runtime;
mod tokens;

use std::ops::Range;

use crate::bytecode::Program;
pub use crate::codegen::declarations::Declarations;
use crate::codegen::{Names, vocabulary};
use derivation::{Ending, Guards};
use lexer::unfinished;
use ll1_core::analysis::ProductionId;
use ll1_core::base::diagnostic::{Code, Diag};
use ll1_core::base::index::Id;
use ll1_core::checked::Checked;
use ll1_core::grammar::{AlternativeId, RuleId, TokenId};
use ll1_core::ir::Ir;
use runtime::bytecode::Bytecode;
pub use runtime::error::position;
use runtime::error::{Error, ErrorKind};
use runtime::input::Lexeme;
use runtime::machine::Machine;
use runtime::recovery::{Recovery, Source};
use runtime::tree::Tree;
use runtime::{NodeKind, TokenKind, explain};

/// The budget of the machine for each token. It has no lookahead automata to spare it work, so
/// this is more than a generated parser allows.
const STEPS_PER_TOKEN: usize = 2_000;

fn budget(tokens: &[Lexeme]) -> usize {
    (tokens.len() + 1_000).saturating_mul(STEPS_PER_TOKEN)
}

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

/// How far the parser gets in a text, and by which productions.
pub struct Run {
    /// A leftmost derivation, in which an operand counts as a call of its whole rule.
    pub productions: Vec<ProductionId>,
    pub outcome: Outcome,
}

pub enum Outcome {
    Accepted,
    /// The token with this index is the first that continues no sentence. Those others would.
    Rejected(usize, Vec<TokenId>),
    /// The next move depends on a guard written in Rust.
    NeedsRust,
    /// The budget of steps has run out.
    TooComplex,
}

enum NoTree {
    Error(Error),
    NeedsRust(Diag),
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
            program: Program::new(grammar, analysis, &Ir::new(grammar, analysis), true),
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
        match self.tree(text, entry, recovers, Guards::Stop) {
            Ok(tree) => Ok(Parsed {
                outline: Some(runtime::outline(&tree, &|kind| self.node_name(kind))),
                errors: tree.errors().iter().map(report).collect(),
            }),
            Err(NoTree::Error(error)) => Ok(Parsed { outline: None, errors: vec![report(&error)] }),
            Err(NoTree::NeedsRust(diagnostic)) => Err(diagnostic),
        }
    }

    fn tree<'t>(
        &self,
        text: &'t str,
        entry: usize,
        recovers: bool,
        guards: Guards,
    ) -> Result<Tree<'t>, NoTree> {
        runtime::check_size(text).map_err(NoTree::Error)?;
        self.with_bytecode(|bytecode| {
            let (mut trivia, mut tokens) = self.trivia_and_tokens(bytecode, text, entry);
            let mut recovery = self.recovery(bytecode, &tokens, entry, guards);
            if recovers {
                trivia = self.repair(&mut recovery, text, &mut tokens).unwrap_or(trivia);
            }
            let derivation = self.derive(bytecode, &tokens, entry, guards);
            let root = NodeKind::Rule(self.checked.grammar.starts[entry].index());
            let mut taken = tokens.clone();
            let (nodes, mut mistakes) =
                nodes::build(self, derivation.productions, text, &mut taken, root);
            if !recovers && !mistakes.is_empty() {
                return Err(NoTree::Error(mistakes.remove(0).1));
            }
            match derivation.ending {
                Ending::NeedsRust(guard, index) => {
                    return Err(NoTree::NeedsRust(self.needs_rust(guard, text, tokens[index])));
                }
                Ending::Halted if recovers => recovery
                    .stop_at(tokens[recovery.machine.state.taken.min(tokens.len() - 1)], text),
                Ending::Halted => {
                    return Err(NoTree::Error(self.first_error(bytecode, text, &tokens, entry).1));
                }
                Ending::Accepted => {}
            }
            runtime::error::add_mistakes(&mut recovery.errors, mistakes);
            Ok(runtime::tree(text, nodes, (taken, trivia), recovery))
        })
    }

    fn recovery<'b>(
        &self,
        bytecode: &'b Bytecode,
        tokens: &[Lexeme],
        entry: usize,
        guards: Guards,
    ) -> Recovery<'b> {
        let mut recovery = Recovery::new(bytecode, self.program.entries[entry]);
        recovery.machine.forks.allow(budget(tokens));
        recovery.machine.forks.waits = guards == Guards::Stop;
        recovery
    }

    /// Gives the trivia if that was lexed again.
    fn repair(
        &self,
        recovery: &mut Recovery,
        input: &str,
        tokens: &mut Vec<Lexeme>,
    ) -> Option<Vec<Lexeme>> {
        let (unfinished, mut relexer) =
            (&|text: &str, at| self.unfinished(text, at), self.relexer(input));
        let mut source =
            Source { input, tokens, unfinished, relexer: relexer.as_mut(), functions: None };
        recovery.repair(&mut source);
        recovery.reindent(&source);
        relexer?.trivia
    }

    /// The productions that the parser takes, if it accepts `text` without running Rust code.
    pub fn derivation(&self, text: &str, entry: usize) -> Option<Vec<ProductionId>> {
        self.with_bytecode(|bytecode| {
            let derivation = self.derive(
                bytecode,
                &self.trivia_and_tokens(bytecode, text, entry).1,
                entry,
                Guards::Stop,
            );
            (derivation.ending == Ending::Accepted).then_some(derivation.productions)
        })
    }

    pub fn run(&self, text: &str, entry: usize) -> Run {
        self.with_bytecode(|bytecode| {
            let (_, tokens) = self.trivia_and_tokens(bytecode, text, entry);
            let derivation = self.derive(bytecode, &tokens, entry, Guards::Stop);
            let outcome = match derivation.ending {
                Ending::Accepted => Outcome::Accepted,
                Ending::NeedsRust(..) => Outcome::NeedsRust,
                Ending::Halted => match self.first_error(bytecode, text, &tokens, entry) {
                    (Some(index), error) => {
                        let expected =
                            error.expected().iter().map(|&kind| TokenId::new(kind.into()));
                        Outcome::Rejected(index, expected.collect())
                    }
                    (None, _) => Outcome::TooComplex,
                },
            };
            Run { productions: derivation.productions, outcome }
        })
    }

    /// For tokens that are no sentence: the index of the wrong one if that is found, and the error.
    fn first_error(
        &self,
        bytecode: &Bytecode,
        text: &str,
        tokens: &[Lexeme],
        entry: usize,
    ) -> (Option<usize>, Error) {
        let mut machine = self.machine(bytecode, tokens, entry);
        let unfinished = |text: &str, at| self.unfinished(text, at);
        let error =
            explain::first_error(&mut machine, text, tokens, tokens[tokens.len() - 1], &unfinished);
        // Settling ties takes steps too, so a derivation can run out of them on a sentence.
        if machine.state.taken == tokens.len() {
            return (None, runtime::too_complex(text, tokens[0].span));
        }
        ((error.kind() == ErrorKind::Unexpected).then(|| machine.error_index(tokens)), error)
    }

    fn machine<'b>(&self, bytecode: &'b Bytecode, tokens: &[Lexeme], entry: usize) -> Machine<'b> {
        let mut machine = Machine::new(bytecode, self.program.entries[entry]);
        machine.forks.allow(budget(tokens));
        machine
    }

    fn unfinished(&self, text: &str, offset: usize) -> Vec<(usize, TokenKind)> {
        let Checked { grammar, automaton, .. } = self.checked;
        let found = unfinished(grammar, automaton.as_ref(), text, offset).into_iter();
        found.map(|(start, token)| (start, token.index() as TokenKind)).collect()
    }

    fn with_bytecode<T>(&self, work: impl FnOnce(&Bytecode) -> T) -> T {
        let (Checked { grammar, automaton, .. }, program) = (self.checked, &self.program);
        let summaries =
            program.summaries.iter().map(|(set, word, rule)| (*set, &**word, rule.clone()));
        work(&Bytecode {
            program: &program.ops,
            sets: &program.sets.iter().map(Vec::as_slice).collect::<Vec<_>>(),
            kinds: &(0..grammar.tokens.len() as TokenKind).collect::<Vec<_>>(),
            names: &self.token_names.iter().map(String::as_str).collect::<Vec<_>>(),
            trivia: program.trivia,
            summaries: &summaries.collect::<Vec<_>>(),
            pairs: &program.pairs,
            samples: &self.samples.iter().map(String::as_str).collect::<Vec<_>>(),
            space: vocabulary::space(grammar, automaton.as_ref()),
        })
    }

    /// Whether a kind of leaf in an outline is trivia.
    pub fn is_trivia(&self, kind: &str) -> bool {
        let mut tokens = self.checked.grammar.tokens.entries();
        kind == self.names.filler || tokens.any(|(id, it)| it.skip && self.names.kinds[id] == kind)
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

    fn needs_rust(&self, alternative: AlternativeId, text: &str, token: Lexeme) -> Diag {
        let guard = self.checked.grammar.alternatives[alternative].guard.as_ref();
        let (line, column) = position(text, token.span.start);
        let message =
            format!("at {line}:{column} of the input, this guard needs Rust code to be run");
        let span = guard.map(|&(_, span)| span).unwrap_or_default();
        Diag::new(Code::Misuse, span, message)
            .help("this command compiles nothing; generate the parser to try such input")
    }
}
