//! The places where a grammar goes beyond LL(1) as written.

use std::cell::LazyCell;

use super::factoring::{Plan, Planner};
use super::{offer, preference};
use crate::analysis::bnf::{Kind, Test};
use crate::analysis::{Analysis, NonterminalId, TokenSet};
use crate::base::diagnostic::{Code, Diag, listing};
use crate::base::order::OrderBy;
use crate::base::sorted::SortedSet;
use crate::base::source::{Source, Span};
use crate::grammar::{Grammar, RuleId};

pub struct Extension {
    pub rule: RuleId,
    pub span: Span,
    /// What it needs, such as `2 tokens of lookahead`.
    pub need: String,
    /// What that can cost at run time, where it is more than a few tokens.
    costs: &'static [&'static str],
    rewrite: Option<Rewrite>,
}

/// What might do away with an extension.
#[derive(Clone, Copy)]
enum Rewrite {
    Recursion,
    Factoring(NonterminalId),
}

/// In the order of the text.
pub fn extensions(grammar: &Grammar, analysis: &Analysis) -> Vec<Extension> {
    let Analysis { bnf, sets, decisions, .. } = analysis;
    let settling = preference::settling(bnf, sets);
    let is_parsed = bnf.parsed();
    let mut found = Vec::new();
    for (id, nonterminal) in
        bnf.nonterminals.entries().filter(|(_, nonterminal)| nonterminal.is_reachable)
    {
        let rule = nonterminal.rule;
        let mut add = |span, need: &str, rewrite| {
            found.push(Extension { rule, span, need: need.to_owned(), costs: &[], rewrite })
        };
        match bnf.loops[rule].filter(|operator_loop| operator_loop.operators == id) {
            Some(operator_loop) if operator_loop.has_precedence => {
                add(nonterminal.span, "precedence levels", None)
            }
            Some(_) => {
                add(nonterminal.span, "a loop for its left recursion", Some(Rewrite::Recursion))
            }
            None => {}
        }
        if decisions[id].depth > 1 {
            let context =
                if decisions[id].needs_context() { " and the calling context" } else { "" };
            let need = format!("{} tokens of lookahead{context}", decisions[id].depth);
            add(nonterminal.span, &need, Some(Rewrite::Factoring(id)));
        }
        for test in bnf.productions_of(id).filter_map(|(_, production)| production.guard) {
            let Some((_, span)) = grammar.alternatives[test.alternative()].guard else { continue };
            match test {
                Test::Prefer(alternative) if settling[&alternative] => add(span, "%prefer", None),
                Test::Prefer(_) => {}
                Test::Rust(_) => add(span, "a semantic guard", None),
                Test::Predicate { .. } => add(span, "a syntactic guard", None),
            }
        }
        if let Kind::Position(test) = nonterminal.kind {
            add(nonterminal.span, test.directive(), None);
        }
        if !decisions[id].keyword_wins.is_empty() {
            let keywords = decisions[id].keyword_wins.iter().map(|it| grammar.token_text(it));
            let need = format!("the keyword {} to win over a name", listing(keywords, "or"));
            add(nonterminal.span, &need, None);
        }
        if let Some((need, costs)) = prediction(grammar, analysis, id).filter(|_| is_parsed[id]) {
            let rewrite = Some(Rewrite::Factoring(id));
            found.push(Extension { rule, span: nonterminal.span, need, costs, rewrite });
        }
    }
    found.order_by(|it| (it.span.start, it.need.clone()));
    found.dedup_by(|a, b| a.span == b.span && a.need == b.need);
    found
}

/// How `%lookahead auto` makes a choice that one token does not, and what that can cost.
fn prediction(
    grammar: &Grammar,
    Analysis { bnf, sets, decisions, .. }: &Analysis,
    id: NonterminalId,
) -> Option<(String, &'static [&'static str])> {
    const SCAN: &str =
        "an automaton passes once more over the tokens that it needs, which are kept until then";
    const SEARCH: &str = "a search at run time is far slower, and ends with an error if it outgrows its budget in `Limits`";
    let all: Vec<_> = decisions[id].branches.iter().flat_map(|it| &it.prediction).collect();
    if all.is_empty() {
        let plain =
            bnf.productions_of(id).filter(|(_, it)| it.guard.is_none() && it.position.is_none());
        let ties = grammar.is_auto()
            && !TokenSet::shared(plain.map(|(id, _)| &sets.predict[id])).is_empty();
        let need = match grammar.settings.prefer_first {
            Some(_) => "%prefer first",
            None => "a tie to go to a soft keyword or to the earlier alternative",
        };
        return ties.then(|| (need.to_owned(), &[][..]));
    }
    let depth = all.iter().try_fold(1, |most, it| Some(it.depth?.max(most)));
    let scan = match depth {
        Some(1) => "a look at what precedes the next token".to_owned(),
        Some(tokens) => format!("{tokens} tokens of lookahead"),
        None if all.iter().any(|it| it.dfa.skips_brackets()) => {
            "an automaton that skips brackets".to_owned()
        }
        None => "an automaton".to_owned(),
    };
    Some(if all.iter().all(|it| it.dfa.is_complete()) {
        (scan, if depth.is_none() { &[SCAN] } else { &[] })
    } else if all.iter().any(|it| it.dfa.is_useful()) {
        (
            format!("{scan}, and for some inputs a search at run time"),
            if depth.is_none() { &[SCAN, SEARCH] } else { &[SEARCH] },
        )
    } else {
        ("a search at run time".to_owned(), &[SEARCH])
    })
}

/// `LL(1)`, or a line for each extension.
pub fn summary(source: &Source, grammar: &Grammar, extensions: &[Extension]) -> String {
    let places = match extensions.len() {
        0 => return "LL(1)".to_owned(),
        1 => "1 place".to_owned(),
        count => format!("{count} places"),
    };
    let lines = extensions.iter().map(|Extension { rule, span, need, .. }| {
        let (place, name) = (source.place(span.start), &grammar.rules[*rule].name.text);
        format!("\n  {place}: `{name}` needs {need}")
    });
    let costs: SortedSet<&str> = extensions.iter().flat_map(|it| it.costs).copied().collect();
    let lines = lines.chain(costs.iter().map(|cost| format!("\n  note: {cost}")));
    format!("no conflicts; beyond one token of lookahead in {places}{}", lines.collect::<String>())
}

/// The errors that they are in strict mode.
pub fn refusals(
    source: &Source,
    grammar: &Grammar,
    analysis: &Analysis,
    extensions: &[Extension],
) -> Vec<Diag> {
    let Analysis { bnf, shortest, sets, .. } = analysis;
    let beyond_fix = LazyCell::new(|| offer::beyond_fix(grammar));
    let planner = LazyCell::new(|| Planner::new(source, grammar, bnf, shortest, sets));
    let refusal = |Extension { rule, span, need, rewrite, .. }: &Extension| {
        let name = &grammar.rules[*rule].name.text;
        let message = format!("`{name}` is not LL(1) as written: it needs {need}");
        let diagnostic = Diag::new(Code::Strict, *span, message)
            .note("strict mode accepts only grammars in which one token makes every choice");
        let work = match *rewrite {
            Some(Rewrite::Recursion) if !beyond_fix.contains(rule) => "removes the left recursion",
            Some(Rewrite::Factoring(id)) if is_settled(&planner.plans(id), id, analysis) => {
                "factors out what the alternatives start with"
            }
            _ => return diagnostic,
        };
        diagnostic.help(format!("{} {work}", offer::fix_command(source)))
    };
    extensions.iter().map(refusal).collect()
}

/// Whether one token makes the choice of `id` once its `plans` are carried out.
fn is_settled(plans: &[Plan], id: NonterminalId, Analysis { bnf, sets, .. }: &Analysis) -> bool {
    let is_planned = |production| plans.iter().any(|plan| plan.conflicting.contains(production));
    let others = bnf.nonterminals[id].productions.iter().filter(|it| !is_planned(it));
    let mut ways =
        plans.iter().map(|it| &it.conflicting[..]).chain(others.map(std::slice::from_ref));
    let mut taken = TokenSet::default();
    plans.iter().all(|plan| plan.settles)
        && ways.all(|way| {
            let is_apart = way.iter().all(|&it| sets.predict[it].and(&taken).is_empty());
            way.iter().for_each(|&it| _ = taken.add(&sets.predict[it]));
            is_apart
        })
}
