//! `ll1 trace`: every move of a predictive or a shift-reduce parser, and the derivation.

mod predictor;
mod print;
mod replay;
mod run;
mod shift_reduce;
mod tokens;
mod top_down;

use super::Workbench;
use super::textbook::{
    Budget, Exhausted, Format, LlTest, LookaheadSets, LrAutomaton, ReduceOn, Textbook, checked_k,
};
use ll1::interpret::Interpreter;
use ll1_core::analysis::{Kind, NonterminalId};
use print::Printer;
use run::Run;
use tokens::Tokens;

/// Which parser to trace.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Method {
    /// The predictive one, with this many tokens of lookahead; by default, those of `%lookahead`.
    Ll(Option<usize>),
    /// The shift-reduce one.
    Lr,
}

/// The result of [`Workbench::trace`].
pub struct Trace {
    /// What to print, whether or not the input was accepted.
    pub output: String,
    /// Why it was not accepted, after its `line:column: `.
    pub error: Option<String>,
}

/// A run, with words that say which parser made it.
type Traced<'g> = (Textbook<'g>, String, Run);

impl Workbench {
    /// Parses `text` from one of the [`entry_points`](Self::entry_points), given by its index.
    /// Fails if the method has no parser for this grammar, or a budget runs out.
    pub fn trace(
        &self,
        text: &str,
        entry: usize,
        method: Method,
        format: Format,
    ) -> Result<Trace, String> {
        let book = Textbook::new(&self.checked);
        let start = book.grammar.starts.get(entry).map(|&start| NonterminalId::from(start));
        let start = start.filter(|&start| book.useful[start]);
        let start = start.ok_or("the entry point derives no sentence; `ll1 check` shows why")?;
        let is_contextual = self.has_parser() && book.grammar.tokens.iter().any(|it| it.contextual);
        let tokens = Tokens::new(&self.checked, text, is_contextual.then_some(entry));
        let (book, heading, run) = match method {
            Method::Lr => bottom_up(book, start, &tokens)?,
            Method::Ll(k) if self.needs_generated_parser(&book, k) => {
                self.as_generated(k, (text, entry), &tokens)?
            }
            Method::Ll(k) => by_table(book, checked_k(k.unwrap_or(1))?, start, &tokens)?,
        };
        let printer =
            Printer { book: &book, tokens: &tokens, run: &run, is_top_down: method != Method::Lr };
        let output = if format == Format::Json { printer.json() } else { printer.text(&heading) };
        Ok(Trace { output, error: printer.error() })
    }

    /// Whether a `.ll1` file says how to make choices that a table would not make.
    fn needs_generated_parser(&self, book: &Textbook, k: Option<usize>) -> bool {
        let (grammar, bnf) = (book.grammar, &self.checked.analysis.bnf);
        let has_loop =
            bnf.loops.entries().any(|(rule, it)| it.is_some() && book.useful[rule.into()]);
        let needs_context = !bnf.soft_keywords.is_empty()
            || grammar.tokens.iter().any(|token| token.contextual)
            || bnf.nonterminals.iter().any(|it| matches!(it.kind, Kind::Position(_)))
            || bnf.productions.iter().any(|it| it.nonassoc_prefix.is_some());
        let looks_further = k.is_none() && (grammar.lookahead() > 1 || grammar.is_auto());
        !book.is_bnf && (has_loop || book.has_guards() || needs_context || looks_further)
    }

    fn as_generated(
        &self,
        k: Option<usize>,
        (text, entry): (&str, usize),
        tokens: &Tokens,
    ) -> Result<Traced<'_>, String> {
        if !self.has_parser() {
            return Err("the grammar has no predictive parser; `ll1 check` shows why".to_owned());
        }
        let analysis = &self.checked.analysis;
        let depth = analysis.decisions.iter().map(|decision| decision.depth).max().unwrap_or(1);
        if let Some(k) = k.filter(|&k| k < depth) {
            return Err(format!(
                "the parser needs {depth} tokens of lookahead, not {k}; leave out -k"
            ));
        }
        let book = Textbook::with_loops(&self.checked);
        let parsed = Interpreter::new(&self.checked).run(text, entry);
        let bottom = (book.grammar.starts[entry].into(), book.grammar.eof);
        let run = replay::run(&book.bnf, parsed, bottom, &tokens.ids).map_err(too_long)?;
        let mut heading = "The predictive parser, choosing as the generated one does.".to_owned();
        if analysis.bnf.loops.iter().any(Option::is_some) {
            heading += " A left-recursive rule is an operand and a loop of operators.";
        }
        Ok((book, heading, run))
    }
}

fn by_table<'g>(
    book: Textbook<'g>,
    k: usize,
    start: NonterminalId,
    tokens: &Tokens,
) -> Result<Traced<'g>, String> {
    if let Some(recursion) = book.left_recursion() {
        return Err(format!(
            "{recursion}, so the grammar is not LL(k) for any k; `ll1 fix` rewrites it, and \
             `--method lr` may take it as it is"
        ));
    }
    let test = LlTest::new(&book, k).map_err(|_| LookaheadSets::too_large(k))?;
    if let Some(clash) = test.clash {
        return Err(format!(
            "the grammar is not LL({k}): {}; `ll1 classify` says whether a larger -k or \
             `--method lr` will do",
            clash.describe(&book)
        ));
    }
    let heading = match test.strong_clash {
        None if k == 1 => "The LL(1) parser.".to_owned(),
        None => format!("The strong LL({k}) parser."),
        Some(_) => format!(
            "The full LL({k}) parser: where a cell of the strong LL({k}) table has several \
             productions, the stack decides."
        ),
    };
    let run = top_down::run(&book, &test.table, start, &tokens.ids).map_err(too_long)?;
    Ok((book, heading, run))
}

fn bottom_up<'g>(
    book: Textbook<'g>,
    start: NonterminalId,
    tokens: &Tokens,
) -> Result<Traced<'g>, String> {
    let too_large = |_| {
        format!(
            "the automaton passes the budget of {} items, so it was not established whether the \
             grammar is LR(1)",
            Budget::LR_ITEMS
        )
    };
    let lalr = LrAutomaton::lalr(&book).map_err(too_large)?;
    let (automaton, class) = match lalr.refined(&book).map_err(too_large)? {
        Some(canonical) => (canonical, "canonical LR(1)"),
        None => (lalr, "LALR(1)"),
    };
    if let Some(conflict) = automaton.conflict(&book, ReduceOn::Lookahead) {
        return Err(format!(
            "as written, the grammar is not LR(1): {}; `ll1 classify` says what it is",
            automaton.describe(conflict, &book)
        ));
    }
    let guards = if book.has_guards() { " Guards take no part." } else { "" };
    let run = shift_reduce::run(&book, &automaton, start, &tokens.ids).map_err(too_long)?;
    Ok((book, format!("The {class} parser.{guards}"), run))
}

fn too_long(_: Exhausted) -> String {
    format!(
        "the trace passes its budget of {} moves, or of the steps for looking ahead, so it was not \
         established whether the input is a sentence; trace a part of it, or use `ll1 parse`",
        Budget::MOVES
    )
}
