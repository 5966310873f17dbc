//! Makes the IR from the decisions of a grammar without errors.

use super::{Arm, Brackets, Check, Choice, Dfa, Edge, Gaps, Ir, Predicate, Target};
use crate::analysis::predict::dfa::guard_automata;
use crate::analysis::{Analysis, Branch, NonterminalId, Prediction, Production, Test, TokenSet};
use crate::base::sorted::SortedMap;
use crate::grammar::{Grammar, Guard, Targets};

struct Lowering<'l> {
    grammar: &'l Grammar,
    analysis: &'l Analysis,
    conditions: Targets<'l>,
    automata: SortedMap<NonterminalId, Dfa>,
}

impl Ir {
    pub fn new(grammar: &Grammar, analysis: &Analysis) -> Self {
        let (conditions, automata) =
            (Targets::conditions(grammar), guard_automata(grammar, analysis));
        let lowering = Lowering { grammar, analysis, conditions, automata };
        let nonterminals = || analysis.bnf.nonterminals.ids();
        let has_guards = analysis.bnf.productions.iter().any(|it| it.predicate().is_some());
        Self {
            choices: nonterminals().map(|id| lowering.choice(id)).collect(),
            choices_in_guards: (grammar.is_auto() && has_guards)
                .then(|| nonterminals().map(|id| lowering.choice_in_guard(id)).collect()),
            brackets: match grammar.is_auto() {
                true => Brackets::new(grammar, &analysis.bnf),
                false => Brackets::default(),
            },
        }
    }
}

impl Lowering<'_> {
    fn choice(&self, id: NonterminalId) -> Choice {
        let decision = &self.analysis.decisions[id];
        let branches = decision.branches.iter().filter(|branch| !branch.clauses.is_empty());
        Choice {
            arms: branches.map(|branch| self.arm(branch)).collect(),
            fallback: decision.fallback,
        }
    }

    fn arm(&self, branch: &Branch) -> Arm {
        let mut first = TokenSet::default();
        branch.clauses.iter().for_each(|clause| _ = first.add(&clause.lookahead[0]));
        let is_plain =
            branch.clauses.iter().all(|it| it.lookahead.len() == 1 && it.contexts.is_none());
        let mut checks =
            Vec::from_iter((!is_plain).then(|| Check::Lookahead(branch.clauses.clone())));
        checks.extend(self.own_checks(&self.analysis.bnf.productions[branch.production]));
        if let Some(mut prediction) = branch.prediction.clone() {
            let tokens = first.without(&prediction.contested);
            let uncontested = Edge { tokens, gaps: Gaps::ALL, target: Target::Yes };
            prediction.dfa.states[0].extend(Some(uncontested).filter(|it| !it.tokens.is_empty()));
            checks.push(Check::Prediction(prediction));
        }
        Arm { production: branch.production, first, checks }
    }

    /// The position test comes first, as it runs no code of the grammar.
    fn own_checks(&self, production: &Production) -> impl Iterator<Item = Check> + use<> {
        let guard = production.guard.and_then(|guard| match guard {
            Test::Prefer(_) => None,
            Test::Rust(alternative) => Some(Check::Condition(alternative)),
            Test::Predicate { alternative, body, negated } => {
                let asks_rust = matches!(
                    &self.grammar.alternatives[alternative].guard,
                    Some((Guard::Syntactic { alternatives, .. }, _)) if self.conditions.lie_behind(alternatives)
                );
                let dfa = self.automata.get(&body).filter(|_| !asks_rust).cloned();
                Some(Check::Predicate(Predicate { alternative, body, is_negated: negated, dfa }))
            }
        });
        production.position.map(Check::Position).into_iter().chain(guard)
    }

    /// Every arm that fits is tried, and any token can follow the guard.
    fn choice_in_guard(&self, id: NonterminalId) -> Choice {
        let Analysis { bnf, sets, decisions, .. } = self.analysis;
        let (mut arms, mut later) = (Vec::new(), TokenSet::default());
        for branch in decisions[id].branches.iter().rev() {
            let production = &bnf.productions[branch.production];
            if production.is_guarded() {
                arms.push(self.arm(branch));
                continue;
            }
            let first = match sets.ends_guard[id] && sets.nullable[branch.production] {
                true => self.grammar.tokens.ids().collect(),
                false => sets.predict[branch.production].clone(),
            };
            let contested = first.and(&later);
            let search = (!contested.is_empty()).then(|| {
                Check::Prediction(Prediction { contested, dfa: Dfa::default(), depth: None })
            });
            later.add(&first);
            let checks = self.own_checks(production).chain(search).collect();
            arms.push(Arm { production: branch.production, first, checks });
        }
        arms.reverse();
        Choice { arms, fallback: decisions[id].fallback }
    }
}
