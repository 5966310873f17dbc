//! Which parts of `templates/runtime` a grammar needs.

use crate::bytecode::{Op, Position};
use crate::codegen::functions::Automata;
use crate::codegen::methods::Method;
use crate::codegen::uses::Uses;
use crate::codegen::{Context, lexer};
use ll1_core::analysis::{Analysis, Kind, NonterminalId, Production};
use ll1_core::grammar::{Grammar, Rule, Run};

/// A message lists so many tokens as they are. `explain.rs` has the same constant.
const SHORT_LIST: usize = 8;

#[derive(Clone, Copy)]
pub(super) struct Features {
    /// Whether a rule has Rust code, which may fail.
    pub actions: bool,
    /// `%lookahead k`
    pub lookahead: bool,
    pub auto: bool,
    pub precedence: bool,
    /// `%nonassoc` prefix operators.
    pub prefixes: bool,
    /// Guards in Rust.
    pub conditions: bool,
    /// Syntactic guards.
    pub predicates: bool,
    /// Whether Rust code behind them uses variables.
    pub arguments: bool,
    /// Whether the machine can come to a branch that it cannot decide.
    pub forks: bool,
    /// Whether the machine must do more than take tokens up to the first wrong one.
    pub general_machine: bool,
    /// Whether its threads have `Notes`.
    pub notes: bool,
    pub automata: bool,
    /// Whether an automaton skips brackets.
    pub skips: bool,
    /// Whether an automaton can leave a prediction to a search.
    pub search: bool,
    pub soft: bool,
    pub positions: bool,
    /// Whether a position test asks about line breaks.
    pub line_tests: bool,
    pub indentation: bool,
    /// Alternatives with `%error`.
    pub mistakes: bool,
    /// Rules with a description.
    pub descriptions: bool,
    /// Whether so many tokens can be expected that a message shortens their list.
    pub long_lists: bool,
    /// Whether a message can name a rule instead of its tokens.
    pub summaries: bool,
    /// Brackets or blocks.
    pub pairs: bool,
    /// Whether the lexer ever asks which tokens the grammar allows.
    pub contextual: bool,
    pub tree: bool,
    /// Whether a repair can change how the text after it is lexed.
    pub relexing: bool,
    /// Whether repairs let the tree parser's functions take the machine past the items of lists.
    pub fast_forward: bool,
}

impl Features {
    pub fn new(context: &Context, uses: &[Uses], automata: &Automata) -> Self {
        let Context { grammar, analysis, program, automaton, guard_calls, .. } = context;
        let any = |test: fn(&Op) -> bool| program.ops.iter().any(test);
        let lookahead = any(|op| matches!(op, Op::UnlessAhead(..)));
        let conditions = any(|op| matches!(op, Op::Guard(..)));
        let predicates = any(|op| matches!(op, Op::Predicate(..)));
        let forks = lookahead || conditions || predicates || grammar.is_auto();
        let contextual = automaton
            .and_then(|automaton| automaton.contextual.as_ref())
            .is_some_and(|it| it.contested.iter().any(|classes| !classes.is_empty()));
        let general_machine = forks || contextual || grammar.settings.tree;
        let descriptions = grammar.rules.iter().any(|rule| rule.display.is_some());
        let long_lists = general_machine || has_long_lists(grammar, analysis);
        let prefixes = any(|op| matches!(op, Op::Bar(_)));
        let mistakes = any(|op| matches!(op, Op::Mistake));
        let has_code =
            |rule: &Rule| !grammar.code_within(&rule.alternatives, Run::Value).is_empty();
        Self {
            actions: grammar.rules.iter().any(has_code),
            lookahead,
            auto: grammar.is_auto(),
            precedence: any(|op| matches!(op, Op::Operand(..) | Op::Operator(..))),
            prefixes,
            conditions,
            predicates,
            arguments: predicates && guard_calls.next.is_some(),
            forks,
            general_machine,
            notes: general_machine || prefixes || mistakes,
            automata: !automata.is_empty(),
            skips: automata.skips_brackets,
            search: uses.iter().any(|it| it.count(&[Method::Predict, Method::PredictOperator]) > 0),
            soft: any(|op| matches!(op, Op::TakeName(..))),
            positions: any(|op| matches!(op, Op::Require(_))),
            line_tests: any(|op| matches!(op, Op::Require(Position::SameLine | Position::NewLine))),
            indentation: grammar.indentation.is_some(),
            mistakes,
            descriptions,
            long_lists,
            summaries: descriptions || long_lists,
            pairs: !program.pairs.is_empty(),
            contextual,
            tree: grammar.settings.tree,
            relexing: automaton.is_some() && lexer::relexes(grammar),
            fast_forward: grammar.settings.tree
                && !contextual
                && !conditions
                && !context.tree_runs_once()
                && !list_items(context).is_empty(),
        }
    }
}

/// The addresses and the functions of the rules that lists repeat, if they call other rules and take
/// no arguments.
pub(super) fn list_items<'c>(context: &'c Context) -> Vec<(u32, &'c str)> {
    let Context { grammar, analysis, program, names, .. } = context;
    let bnf = &analysis.bnf;
    let owners = |id: NonterminalId| {
        bnf.nonterminals[id].sites.iter().map(|site| bnf.productions[site.production].owner)
    };
    let is_loop =
        |id: NonterminalId| matches!(bnf.nonterminals[id].kind, Kind::Repeat | Kind::Items);
    let is_in_loop = |id: NonterminalId| {
        is_loop(id) || bnf.nonterminals[id].kind == Kind::Group && owners(id).any(is_loop)
    };
    let items = grammar.parsed_rules().filter(|&(id, rule)| {
        owners(id.into()).any(is_in_loop)
            && !grammar.callees(&rule.alternatives).is_empty()
            && !context.has_precedence(id)
            && analysis.contexts.count(id) == 1
    });
    let addresses = items.filter_map(|(id, _)| program.rules.iter().find(|it| it.0 == id));
    addresses.map(|(id, addresses)| (addresses.start, names.functions[*id].as_str())).collect()
}

/// Whether an LL(1) parser can expect more than [`SHORT_LIST`] tokens, at its start or after a token.
fn has_long_lists(grammar: &Grammar, analysis: &Analysis) -> bool {
    let Analysis { bnf, sets, shortest, .. } = analysis;
    let is_long = |production: &Production, index: usize| {
        let (rest, follow) = (&production.items[index..], &sets.follow[production.owner]);
        sets.first_before(rest, follow, shortest).len() > SHORT_LIST
    };
    grammar.starts.iter().any(|&start| sets.first[start.into()].len() >= SHORT_LIST)
        || bnf.productions.iter().any(|production| {
            let is_token = |index: usize| production.items[index].nonterminal().is_none();
            (0..production.items.len()).any(|it| is_token(it) && is_long(production, it + 1))
        })
}
