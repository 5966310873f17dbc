//! The places where a grammar goes beyond LL(1) as written.

use super::bnf::Test;
use super::{Analysis, preference};
use crate::diagnostic::{Code, Fault};
use crate::grammar::{Grammar, RuleId};
use crate::source::{Source, Span};

pub(crate) struct Extension {
    pub rule: RuleId,
    pub span: Span,
    /// What it needs, such as `2 tokens of lookahead`.
    pub need: String,
}

/// In the order of the text.
pub(crate) fn extensions(grammar: &Grammar, analysis: &Analysis) -> Vec<Extension> {
    let Analysis { bnf, sets, decisions, .. } = analysis;
    let settling = preference::settling(bnf, sets);
    let mut found = Vec::new();
    for (id, nonterminal) in
        bnf.nonterminals.entries().filter(|(_, nonterminal)| nonterminal.is_reachable)
    {
        let rule = nonterminal.rule;
        let mut add =
            |span, need: &str| found.push(Extension { rule, span, need: need.to_owned() });
        match bnf.loops[rule].filter(|operator_loop| operator_loop.operators == id) {
            Some(operator_loop) if operator_loop.has_precedence => {
                add(nonterminal.span, "precedence levels")
            }
            Some(_) => add(nonterminal.span, "a loop for its left recursion"),
            None => {}
        }
        if decisions[id].depth > 1 {
            let context =
                if decisions[id].needs_context() { " and the calling context" } else { "" };
            add(nonterminal.span, &format!("{} tokens of lookahead{context}", decisions[id].depth));
        }
        for test in bnf.productions_of(id).filter_map(|(_, production)| production.guard) {
            let Some((_, span)) = grammar.alternatives[test.alternative()].guard else { continue };
            match test {
                Test::Prefer(alternative) if settling[&alternative] => add(span, "%prefer"),
                Test::Prefer(_) => {}
                Test::Rust(_) => add(span, "a semantic guard"),
                Test::Probe { .. } => add(span, "a syntactic guard"),
            }
        }
    }
    found.sort_by(|a, b| (a.span.start, &a.need).cmp(&(b.span.start, &b.need)));
    found.dedup_by(|a, b| a.span == b.span && a.need == b.need);
    found
}

/// `LL(1)`, or a line for each extension.
pub(crate) fn summary(source: &Source, grammar: &Grammar, extensions: &[Extension]) -> String {
    let places = match extensions.len() {
        0 => return "LL(1)".to_owned(),
        1 => "1 place".to_owned(),
        count => format!("{count} places"),
    };
    let lines = extensions.iter().map(|Extension { rule, span, need }| {
        let (line, column) = source.position(span.start);
        format!("\n  {line}:{column}: `{}` needs {need}", grammar.rules[*rule].name.text)
    });
    format!("no conflicts; beyond one token of lookahead in {places}{}", lines.collect::<String>())
}

impl Extension {
    /// The error that it is in strict mode.
    pub fn refusal(&self, grammar: &Grammar) -> Fault {
        let rule = &grammar.rules[self.rule].name.text;
        Fault::new(
            Code::Strict,
            self.span,
            format!("`{rule}` is not LL(1) as written: it needs {}", self.need),
        )
        .note("strict mode accepts only grammars in which one token makes every choice")
    }
}
