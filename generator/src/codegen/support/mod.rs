//! The module `support`: the lexer, the parsers' state, and what explains and repairs errors.

mod features;
mod parser;

use askama::Template;

use super::functions::Automata;
use super::methods::Method;
use super::uses::Uses;
use super::views::Typed;
use super::{Bug, Context, docs, lexer, print, vocabulary};
use features::Features;
use ll1_core::analysis::TokenSet;
use ll1_core::base::index::Id;
use ll1_core::ir::Brackets;
use parser::Parser;

/// The widest line of a table, before it is indented.
const WIDTH: usize = 88;

#[derive(Template)]
#[template(path = "support/module.askama", escape = "none")]
struct Support<'s> {
    context: &'s Context<'s>,
    has: Features,
    uses: &'s [Uses],
    /// The lexer, and a module for each parser's state.
    formatted: Vec<String>,
}

#[derive(Template)]
#[template(path = "support/lexing.askama", escape = "none")]
struct Lexing<'l> {
    context: &'l Context<'l>,
    /// The kind of each name with those of the keywords that can stand for it.
    soft_keywords: Vec<(&'l str, Vec<&'l str>)>,
    /// Each variant of `Bracket` with its kinds, if an automaton skips brackets.
    brackets: Vec<(&'static str, Vec<&'l str>)>,
}

/// `uses` is what the value parser's functions use, and then what those of any tree parser do.
pub(super) fn render(context: &Context, uses: &[Uses], automata: &Automata) -> Result<String, Bug> {
    let has = Features::new(context, uses, automata);
    let mut parts = vec![lexing(context, has, uses).render()?];
    let mut shortcuts = lexer::Shortcuts::default();
    if let Some(automaton) = context.automaton {
        let lexer;
        (lexer, shortcuts) = lexer::module(context.grammar, automaton, &context.names.kinds)?;
        parts.push(lexer);
    }
    for (uses, is_tree) in uses.iter().zip([false, true]) {
        parts.push(Parser::new(context, has, uses, is_tree, shortcuts).render()?);
    }
    let formatted = parts.iter().map(|part| print::format(part, 1)).collect::<Result<_, _>>()?;
    let text = Support { context, has, uses, formatted }.render()?;
    // In `templates/runtime/`, a template's tags stand in comments, which are now empty.
    let lines =
        text.lines().map(str::trim_ascii_end).filter(|line| line.trim_ascii_start() != "//");
    Ok(lines.flat_map(|line| [line, "\n"]).collect())
}

fn lexing<'l>(context: &'l Context<'l>, has: Features, uses: &[Uses]) -> Lexing<'l> {
    let name = |token| context.names.kinds[token].as_str();
    let names = |tokens: &TokenSet| tokens.iter().map(name).collect();
    let tests_names = uses.iter().any(|uses| uses.has(Method::ExpectAs));
    let soft_keywords = context.analysis.bnf.soft_keywords.iter().filter(|_| tests_names);
    let Brackets { openers, closers, angles } = &context.ir.brackets;
    let mut brackets: Vec<(_, Vec<_>)> =
        vec![("Opener", names(openers)), ("Closer", names(closers))];
    if let Some((less, greater)) = *angles {
        brackets.extend([("Less", vec![name(less)]), ("Greater", vec![name(greater)])]);
    }
    brackets.retain(|(_, kinds)| has.skips && !kinds.is_empty());
    Lexing {
        context,
        soft_keywords: soft_keywords
            .map(|(&token, keywords)| (name(token), names(keywords)))
            .collect(),
        brackets,
    }
}

impl Support<'_> {
    fn is_used(&self, function: Method) -> bool {
        self.uses.iter().any(|uses| uses.has(function))
    }

    /// The instructions of each rule, after those of the entry points, under a heading.
    fn program(&self) -> Vec<(String, Vec<String>)> {
        let (grammar, program) = (self.context.grammar, &self.context.program);
        let entries = 0..program.rules.first().map_or(0, |(_, range)| range.start);
        let rules = program.rules.iter();
        let rules =
            rules.map(|(id, range)| (docs::visible(&grammar.rules[*id].name.text), range.clone()));
        let parts =
            [("entry points".to_owned(), entries)].into_iter().chain(rules).map(|(name, range)| {
                let ops = &program.ops[range.start as usize..range.end as usize];
                (format!("{}: {name}", range.start), rows(ops.iter().map(|op| format!("{op:?}"))))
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

    fn pairs(&self) -> Vec<String> {
        rows(self.context.program.pairs.iter().map(|pair| format!("{pair:?}")))
    }

    fn samples(&self) -> Vec<String> {
        strings(&vocabulary::samples(self.context.grammar, self.context.automaton))
    }

    fn space(&self) -> &'static str {
        vocabulary::space(self.context.grammar, self.context.automaton)
    }
}

/// The only row of a table, without its last comma, if it fits beside the table's name.
fn short(rows: &[String]) -> Option<&str> {
    match rows {
        [] => Some(""),
        [row] if row.len() + 16 < WIDTH => row.strip_suffix(','),
        _ => None,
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
