//! The module `support`: the lexer, the parsers' state, and what explains and repairs errors.

use askama::Template;

use super::op::Op;
use super::{Bug, Context, docs, lexer, print, vocabulary};
use ll1_core::base::index::Id;
use ll1_core::grammar::Run;
use ll1_core::lexer::Automaton;

/// The widest line of a table, before it is indented.
const WIDTH: usize = 88;

/// The states in all copies of an inlined scanner.
const MOST_INLINED_STATES: usize = 1_000;

/// The parts of the notation that the table's program, and so the code that runs it, has to know.
#[derive(Clone, Copy)]
struct Features {
    lookahead: bool,
    precedence: bool,
    conditions: bool,
    probes: bool,
    /// Whether there is a guard of either kind.
    answers: bool,
    indentation: bool,
    tree: bool,
}

#[derive(Template)]
#[template(path = "support/module.askama", escape = "none")]
struct Support<'s> {
    context: &'s Context<'s>,
    has: Features,
    functions: &'s [String],
    /// The lexer, and a module for each parser's state.
    formatted: Vec<String>,
}

/// The state of a parser, with those of its methods that the rule functions call.
#[derive(Template)]
#[template(path = "support/parser.askama", escape = "none")]
struct Parser<'p> {
    context: &'p Context<'p>,
    has: Features,
    functions: &'p str,
    is_tree: bool,
    inlines_lexer: bool,
    /// Whether the lexer has a quick way to tokens of one byte.
    has_singles: bool,
}

#[derive(Template)]
#[template(path = "support/lexemes.askama", escape = "none")]
struct Lexemes {
    is_external: bool,
}

/// `functions` are the rule functions of the value parser, and then of any tree parser.
pub(super) fn render(context: &Context, functions: &[String]) -> Result<String, Bug> {
    let any = |test: fn(&Op) -> bool| context.program.ops.iter().any(test);
    let conditions = any(|op| matches!(op, Op::Guard(..)));
    let probes = any(|op| matches!(op, Op::Probe(..)));
    let has = Features {
        lookahead: any(|op| matches!(op, Op::UnlessAhead(..))),
        precedence: any(|op| matches!(op, Op::Operand(..))),
        conditions,
        probes,
        answers: conditions || probes,
        indentation: context.grammar.indentation.is_some(),
        tree: context.grammar.settings.tree,
    };
    let mut parts = vec![Lexemes { is_external: context.automaton.is_none() }.render()?];
    let inlines_lexer = context.automaton.is_some_and(|it| is_small(it, &functions[0]));
    let mut has_singles = false;
    if let Some(automaton) = context.automaton {
        let lexer;
        (lexer, has_singles) =
            lexer::module(context.grammar, automaton, &context.names.kinds, inlines_lexer)?;
        parts.push(lexer);
    }
    for (functions, run) in functions.iter().zip([Run::Value, Run::Tree]) {
        let is_tree = run == Run::Tree;
        parts.push(
            Parser { context, has, functions, is_tree, inlines_lexer, has_singles }.render()?,
        );
    }
    let formatted = parts.iter().map(|part| print::format(part)).collect::<Result<_, _>>()?;
    let text = Support { context, has, functions, formatted }.render()?;
    // In `templates/runtime/`, a template's tags stand in comments, which are now empty.
    let lines =
        text.lines().map(str::trim_ascii_end).filter(|line| line.trim_ascii_start() != "//");
    Ok(lines.flat_map(|line| [line, "\n"]).collect())
}

/// Whether each place that takes a token can have a copy of the scanner, and so branches of its own
/// for the processor to predict.
fn is_small(automaton: &Automaton, functions: &str) -> bool {
    let takers = ["self.advance(", "self.eat(", "self.expect", "self.take("];
    let places: usize = takers.iter().map(|call| functions.matches(call).count()).sum();
    places * automaton.dfa.states.len() <= MOST_INLINED_STATES
}

impl Parser<'_> {
    fn uses(&self, method: &str) -> bool {
        let call = ["self.", method, "("].concat();
        // A guard's own code is not among the functions yet.
        let peeks = || {
            self.context
                .grammar
                .alternatives
                .iter()
                .filter_map(|it| it.condition())
                .any(|code| code.calls("peek"))
        };
        self.functions.contains(&call) || (method == "token_at" && peeks())
    }

    /// Whether all tokens are read first, since looking ahead with a copy of the lexer will not do.
    fn is_buffered(&self) -> bool {
        let looks_ahead = self.uses("peek_at") || self.uses("token_at");
        let is_copy = |automaton| lexer::is_copy(self.context.grammar, automaton);
        self.is_tree
            || self.has.probes
            || self.context.automaton.is_none_or(|it| looks_ahead && !is_copy(it))
    }

    /// The kind of the trivia that is likely to be the commonest.
    fn blank(&self) -> &str {
        let Context { grammar, automaton, names, .. } = self.context;
        let token = automaton.and_then(|automaton| vocabulary::blank(grammar, automaton));
        token.map_or(names.filler, |token| &names.kinds[token])
    }

    fn notes_answers(&self) -> bool {
        self.uses("note") || self.uses("looking_at_with")
    }

    fn probes(&self) -> bool {
        self.uses("looking_at") || self.uses("looking_at_with")
    }

    fn has_spans(&self) -> bool {
        self.uses("span_from") || self.uses("blame")
    }

    fn makes_tokens(&self) -> bool {
        ["take", "expect_token", "token_at", "looking_at_with"]
            .iter()
            .any(|method| self.uses(method))
    }
}

impl Support<'_> {
    fn uses(&self, function: &str) -> bool {
        let call = [&self.context.names.support, "::", function, "("].concat();
        self.functions.iter().any(|functions| functions.contains(&call))
    }

    /// The steps of each rule, after those of the entry points, under a heading.
    fn program(&self) -> Vec<(String, Vec<String>)> {
        let (grammar, program) = (self.context.grammar, &self.context.program);
        let rules = program
            .rules
            .iter()
            .map(|&(id, start)| (docs::visible(&grammar.rules[id].name.text), start));
        let starts: Vec<_> = [("entry points".to_owned(), 0)].into_iter().chain(rules).collect();
        let ends = starts.iter().skip(1).map(|&(_, start)| start).chain([program.ops.len()]);
        let parts = starts.iter().zip(ends).map(|((name, start), end)| {
            (
                format!("{start}: {name}"),
                rows(program.ops[*start..end].iter().map(|op| format!("{op:?}"))),
            )
        });
        parts.collect()
    }

    fn sets(&self) -> Vec<String> {
        rows(self.context.program.sets.iter().map(|ranges| format!("&{ranges:?}")))
    }

    fn kinds(&self) -> Vec<String> {
        let kinds = self.context.names.kinds.iter().take(self.context.grammar.eof.index() + 1);
        rows(kinds.map(|kind| ["K::", kind].concat()))
    }

    fn names(&self) -> Vec<String> {
        strings(&vocabulary::names(self.context.grammar))
    }

    fn summaries(&self) -> Vec<String> {
        rows(self.context.program.summaries.iter().map(|summary| format!("{summary:?}")))
    }

    fn samples(&self) -> Vec<String> {
        strings(&vocabulary::samples(self.context.grammar, self.context.automaton))
    }

    fn space(&self) -> &'static str {
        vocabulary::space(self.context.grammar, self.context.automaton)
    }
}

fn strings(texts: &[String]) -> Vec<String> {
    rows(texts.iter().map(|text| format!("{text:?}")))
}

/// The items with a comma after each, as many to a row as fit.
fn rows(items: impl Iterator<Item = String>) -> Vec<String> {
    let mut rows: Vec<String> = Vec::new();
    for item in items {
        match rows.last_mut().filter(|row| row.len() + item.len() < WIDTH) {
            Some(row) => row.extend([" ", &item, ","]),
            None => rows.push(item + ","),
        }
    }
    rows
}
