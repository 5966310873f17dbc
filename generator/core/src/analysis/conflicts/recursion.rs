//! Recursion that a parser could not get out of.
//!
//! A rule is unproductive if each alternative needs the rule again, as in `a = "(" a ")";`. A cycle
//! in the graph of what each nonterminal can start with is left recursion, as in `a = b "x" | "y";
//! b = a "z";`, or else a loop that takes no token, as in `( "x"? )*`.

use std::cell::LazyCell;

use super::{offer, operators};
use crate::analysis::bnf::{Bnf, Kind, NonterminalId, ProductionId};
use crate::analysis::sets::shortest::Shortest;
use crate::base::diagnostic::{Code, Diag, Diagnostics, listing};
use crate::base::graph::{Components, Graph, shortest_cycle};
use crate::base::index::IdVec;
use crate::base::source::Source;
use crate::grammar::{Grammar, RuleId};

/// Gives, for each production, whether it is clear of these errors.
pub(in crate::analysis) fn check(
    source: &Source,
    grammar: &Grammar,
    bnf: &Bnf,
    shortest: &Shortest,
    diagnostics: &mut Diagnostics,
) -> IdVec<ProductionId, bool> {
    let check = Check { source, grammar, bnf, shortest };
    let mut sound = shortest.productive(bnf);
    check.unproductive_rules(diagnostics);
    check.cycles(&mut sound, diagnostics);
    operators::check(source, grammar, bnf, diagnostics);
    sound
}

struct Check<'c> {
    source: &'c Source,
    grammar: &'c Grammar,
    bnf: &'c Bnf,
    shortest: &'c Shortest,
}

impl Check<'_> {
    fn name(&self, id: NonterminalId) -> &str {
        &self.grammar.rules[self.bnf.nonterminals[id].rule].name.text
    }

    fn is_unproductive(&self, id: NonterminalId) -> bool {
        self.shortest.production(id).is_none()
    }

    /// Reports the rules that are unproductive of their own accord, not those that merely use one.
    fn unproductive_rules(&self, diagnostics: &mut Diagnostics) {
        let needs = |id| {
            let callees =
                self.bnf.productions_of(id).flat_map(|(_, production)| production.callees());
            callees
                .filter(|&callee| self.is_unproductive(id) && self.is_unproductive(callee))
                .collect()
        };
        let needs: Graph<NonterminalId> = self.bnf.nonterminals.ids().map(needs).collect();
        let components = Components::new(&needs);
        for (index, members) in components.members.iter().enumerate() {
            let first = &self.bnf.nonterminals[members[0]];
            let is_closed =
                members.iter().flat_map(|&id| &needs[id]).all(|&id| components.of[id] == index);
            if !self.is_unproductive(members[0]) || !first.is_reachable || !is_closed {
                continue;
            }
            let name = self.name(members[0]);
            let others =
                members[1..].iter().filter(|&&id| self.bnf.nonterminals[id].kind == Kind::Rule);
            let label = match listing(others.map(|&id| format!("`{}`", self.name(id))), "or") {
                others if others.is_empty() => format!("every alternative needs another `{name}`"),
                others => format!("every alternative leads back here, by way of {others}"),
            };
            let span = self.grammar.rules[first.rule].name.span;
            let diagnostic =
                Diag::new(Code::NoSentence, span, format!("no input can ever complete `{name}`"));
            diagnostics
                .push(diagnostic.label(label).help("add an alternative that ends the recursion"));
        }
    }

    fn cycles(&self, sound: &mut IdVec<ProductionId, bool>, diagnostics: &mut Diagnostics) {
        let bnf = self.bnf;
        let mut enters = bnf.nonterminals.map(|_| Vec::new());
        for (id, production) in bnf.productions.entries() {
            if sound[id] && bnf.owner(id).is_reachable {
                enters[production.owner].extend(self.shortest.entered(production));
            }
        }
        let components = Components::new(&enters);
        let beyond_fix = LazyCell::new(|| offer::beyond_fix(self.grammar));
        let mut recursive = self.grammar.rules.map(|_| false);
        for members in components.members.iter().filter(|members| components.cyclic[members[0]]) {
            let kind = |id: &NonterminalId| bnf.nonterminals[*id].kind;
            let is_recursion = matches!(kind(&members[0]), Kind::Rule | Kind::Operand);
            members.iter().for_each(|&id| recursive[bnf.nonterminals[id].rule] |= is_recursion);
            if diagnostics.is_full() {
                continue;
            }
            let cycle = shortest_cycle(&enters, members[0]).unwrap_or_default();
            let next = cycle.iter().cycle().skip(1);
            let steps = cycle.iter().zip(next).filter_map(|(&from, &to)| {
                let mut ways = bnf.nonterminals[from].productions.iter().copied();
                let leads_on = |id| self.shortest.entered(&bnf.productions[id]).any(|it| it == to);
                Some((ways.find(|&id| sound[id] && leads_on(id))?, to))
            });
            let steps: Vec<_> = steps.collect();
            let diagnostic = if is_recursion {
                self.left_recursion(&steps, members)
            } else {
                self.empty_loop(steps[0].0)
            };
            let command = offer::fix_command(self.source);
            let rule = bnf.owner(steps[0].0).rule;
            diagnostics.push(
                match self.is_unproductive(rule.into()) || beyond_fix.contains(&rule) {
                    true => diagnostic,
                    false => diagnostic.help(format!("or let {command} rewrite the rules")),
                },
            );
        }
        for (id, production) in bnf.productions.entries() {
            sound[id] &= !components.cyclic[production.owner] && !recursive[bnf.owner(id).rule];
        }
    }

    /// `steps` holds each production of the cycle with the nonterminal that it enters.
    fn left_recursion(
        &self,
        steps: &[(ProductionId, NonterminalId)],
        members: &[NonterminalId],
    ) -> Diag {
        let start = self.bnf.productions[steps[0].0].owner;
        let name = self.name(start);
        let (mut path, mut labels, mut hidden_in) = (vec![name], Vec::new(), None);
        for &(id, target) in steps {
            let production = &self.bnf.productions[id];
            let items =
                production.items.iter().take_while(|_| production.predicate() != Some(target));
            let Some(index) = items.clone().position(|item| item.nonterminal() == Some(target))
            else {
                continue;
            };
            if index > 0 && production.items[0].element.is_some() {
                labels.push((
                    production.items[0].span.to(production.items[index - 1].span),
                    "can be empty".to_owned(),
                ));
                hidden_in.get_or_insert(self.name(production.owner));
            }
            let item = &production.items[index];
            if item.operand.is_some() || self.bnf.nonterminals[target].kind == Kind::Rule {
                let words = format!(
                    "`{}` can start with `{}`",
                    self.name(production.owner),
                    self.name(target)
                );
                labels.insert(path.len() - 1, (item.span, words));
                path.push(self.name(target));
            }
        }
        let message = format!("`{name}` is left-recursive: {}", abridged(&path).join(" → "));
        let mut labels = labels.into_iter().take(12);
        let (span, label) =
            labels.next().unwrap_or((self.bnf.nonterminals[start].span, String::new()));
        let diagnostic = Diag::new(Code::LeftRecursion, span, message).label(label);
        let rules: Vec<RuleId> = steps.iter().map(|&(id, _)| self.bnf.owner(id).rule).collect();
        let mut diagnostic = labels
            .fold(diagnostic, |diagnostic, (span, label)| diagnostic.also(span, label))
            .note(format!("`{name}` would call itself again and again before taking a token"));
        let others = members.iter().map(|&id| &self.bnf.nonterminals[id]);
        let others =
            others.filter(|other| other.kind == Kind::Rule && !rules.contains(&other.rule));
        let others = others.map(|other| format!("`{}`", self.grammar.rules[other.rule].name.text));
        let others = listing(others, "and");
        if !others.is_empty() {
            diagnostic = diagnostic.note(format!("it can do so by way of {others} as well"));
        }
        let is_guard =
            |&(_, id): &(_, NonterminalId)| self.bnf.nonterminals[id].kind == Kind::Predicate;
        let defines = if self.source.is_bnf() { "→" } else { "=" };
        let direct = format!("only `{name} {defines} {name} … | …` becomes a loop");
        diagnostic.help(match hidden_in {
            _ if steps.iter().any(is_guard) => {
                format!("a guard cannot start with the rule that it opens: spell out what it should see, without `{name}`")
            }
            Some(rule) => format!("{direct}: in `{rule}`, first write the empty case as an alternative of its own"),
            None if path.len() == 2 => format!("{direct}: take the first `{name}` out of its group, into an alternative of its own"),
            None => format!("{direct}: move the recursive alternatives there"),
        })
    }

    fn empty_loop(&self, round: ProductionId) -> Diag {
        let (owner, production) = (self.bnf.owner(round), &self.bnf.productions[round]);
        let name = self.name(production.owner);
        if owner.kind == Kind::Operators {
            let message = format!("`{name}` can consist of nothing but another `{name}`, for ever");
            return Diag::new(Code::EmptyLoop, production.span, message).help(format!(
                "make the alternative take a token after its first `{name}`, or remove it"
            ));
        }
        let span = if production.span.range().is_empty() { owner.span } else { production.span };
        Diag::new(
            Code::EmptyLoop,
            span,
            format!("a loop in `{name}` can go round without taking a token"),
        )
        .label("this can be empty")
        .help("make the repeated part take at least one token; a loop with `*` may still run no times")
    }
}

fn abridged<'p>(path: &[&'p str]) -> Vec<&'p str> {
    match path.len() {
        ..=12 => path.to_vec(),
        length => [&path[..6], &["…"], &path[length - 3..]].concat(),
    }
}
