//! The state of one parser: its token source, and those of its methods that its functions call.

use askama::Template;

use super::features::{Features, list_items};
use crate::codegen::methods::Method;
use crate::codegen::names::is_declared;
use crate::codegen::uses::Uses;
use crate::codegen::{Context, lexer, vocabulary};
use ll1_core::base::index::Id;
use ll1_core::grammar::GuardCode;
use ll1_core::syntax::RustCode;

#[derive(Template)]
#[template(path = "support/parser.askama", escape = "none")]
pub(super) struct Parser<'p> {
    context: &'p Context<'p>,
    has: Features,
    uses: &'p Uses,
    is_tree: bool,
    is_external: bool,
    lexer: lexer::Shortcuts,
    /// Whether the token source counts its tokens, and can hold some beside the lookahead.
    has_buffer: bool,
    /// Whether it keeps those that the parser has passed.
    keeps_all: bool,
    /// Whether it reads them all at the start: for a tree parser that looks ahead, or since `peek` in
    /// Rust cannot copy the lexer.
    reads_all_first: bool,
}

impl<'p> Parser<'p> {
    pub fn new(
        context: &'p Context<'p>,
        has: Features,
        uses: &'p Uses,
        is_tree: bool,
        lexer: lexer::Shortcuts,
    ) -> Self {
        let mut parser = Self {
            context,
            has,
            uses,
            is_tree,
            is_external: context.automaton.is_none(),
            lexer,
            has_buffer: false,
            keeps_all: false,
            reads_all_first: false,
        };
        let is_copy = context.automaton.is_some_and(|it| lexer::is_copy(context.grammar, it));
        parser.reads_all_first = !is_tree && !is_copy && parser.peeks_from_rust();
        parser.keeps_all = is_tree || parser.is_external || parser.reads_all_first;
        parser.has_buffer = parser.keeps_all
            || parser.scans()
            || parser.searches()
            || parser.evaluates()
            || uses.has(Method::PeekAt) && !is_copy
            || parser.records_answers()
            || has.positions
            || uses.has(Method::Bar);
        parser.reads_all_first |= is_tree && parser.reads_batches();
        parser
    }

    /// Whether it lexes many tokens at a time.
    fn reads_batches(&self) -> bool {
        !self.is_external && (self.looks_ahead() || self.reads_all_first)
    }

    fn uses_any(&self, methods: &[Method]) -> bool {
        self.uses.count(methods) > 0
    }

    fn peeks_from_rust(&self) -> bool {
        let mut conditions =
            self.context.grammar.alternatives.iter().filter_map(|it| it.condition());
        self.uses.has(Method::Record) && conditions.any(|code| code.calls("peek"))
    }

    /// Whether it reads tokens into the buffer ahead of the lookahead.
    fn looks_ahead(&self) -> bool {
        self.uses.has(Method::PeekAt) && self.has_buffer
            || self.scans()
            || self.searches()
            || self.evaluates()
    }

    /// Whether it runs lookahead automata.
    fn scans(&self) -> bool {
        self.uses_any(&[Method::LookingAt, Method::Matches])
            || self.searches() && !self.follows_recovery()
    }

    /// Whether it parses ahead with the bytecode to make a choice.
    fn searches(&self) -> bool {
        self.uses_any(&[Method::Predict, Method::PredictOperator])
    }

    /// Whether it matches syntactic guards with the bytecode.
    fn evaluates(&self) -> bool {
        self.uses_any(&[Method::Matches, Method::MatchesWith])
    }

    /// Whether it works out arguments for those.
    fn passes_arguments(&self) -> bool {
        self.has.arguments && self.uses.has(Method::MatchesWith)
    }

    fn guard_calls(&self) -> Vec<String> {
        let Context { program, guard_calls, .. } = self.context;
        program.guard_calls.iter().map(|&(address, call)| guard_calls.row(address, call)).collect()
    }

    fn checks_stack(&self) -> bool {
        self.uses.has(Method::Descend) || self.passes_arguments()
    }

    /// Whether repairs call its functions.
    fn fast_forwards(&self) -> bool {
        self.is_tree && self.has.fast_forward
    }

    fn list_items(&self) -> Vec<(u32, &str)> {
        list_items(self.context)
    }

    fn follows_recovery(&self) -> bool {
        self.context.follows_recovery(self.is_tree)
    }

    fn records_answers(&self) -> bool {
        self.uses_any(&[Method::Record, Method::MatchesWith])
    }

    fn has_spans(&self) -> bool {
        use Method::{Mistake, MistakeInstead, SetErrorStart, SpanFrom};
        self.uses_any(&[SpanFrom, SetErrorStart, Mistake, MistakeInstead])
    }

    fn takes_names(&self) -> bool {
        self.uses_any(&[Method::TakeAs, Method::ExpectAs])
    }

    fn takes_tokens(&self) -> bool {
        self.uses_any(&[Method::Take, Method::ExpectToken]) || self.takes_names()
    }

    fn makes_tokens(&self) -> bool {
        self.takes_tokens() || self.peeks_from_rust() || self.uses.has(Method::MatchesWith)
    }

    /// The numbers of the guards in Rust whose answer may depend on more than the tokens ahead.
    fn changeable_conditions(&self) -> Vec<usize> {
        let grammar = self.context.grammar;
        let has_glob = grammar.settings.rust.iter().any(|(code, _)| code.has_glob());
        let is_changeable = |code: &RustCode| {
            has_glob
                || code.words().any(|word| word == "state" || is_declared(grammar, word))
                || code.text.replace("TokenKind::", "").contains("::")
        };
        let mut conditions = grammar.conditions_in_predicates();
        conditions.retain(|&id| {
            grammar.guard_variables.users.contains(&GuardCode::Condition(id))
                || grammar.alternatives[id].condition().is_some_and(is_changeable)
        });
        conditions.into_iter().map(Id::index).collect()
    }

    /// The tokens of `%indentation`.
    fn layout_kinds(&self) -> Option<Vec<&str>> {
        let layout = self.context.grammar.indentation.as_ref()?;
        let tokens = [layout.newline, layout.indent, layout.dedent];
        Some(tokens.map(|token| self.context.names.kinds[token].as_str()).into())
    }

    /// The kind of the trivia that is likely to be the commonest.
    fn blank(&self) -> &str {
        let Context { grammar, automaton, names, .. } = self.context;
        let token = automaton.and_then(|automaton| vocabulary::blank(grammar, automaton));
        token.map_or(names.filler, |token| &names.kinds[token])
    }
}
