//! Calling contexts, for decisions that are LL(k) but not strong LL(k).
//!
//! Such a decision asks whether certain tokens can follow its rule. A context is one set of answers
//! to all that a rule and its callees ask, so rules that ask nothing have just one.

use crate::analysis::Facts;
use crate::analysis::bnf::{Item, NonterminalId, ProductionId, Site};
use crate::analysis::sets::matcher::{Matcher, each};
use crate::base::diagnostic::Diag;
use crate::base::index::IdVec;
use crate::base::limits;
use crate::base::sorted::{SortedMap, SortedSet};
use crate::grammar::{ElementId, RuleId, TokenId};

type Tokens = Vec<TokenId>;

pub struct Contexts {
    /// For each rule and context, the token strings asked about that can follow.
    answers: IdVec<RuleId, Vec<SortedSet<Tokens>>>,
    /// For each call of a rule that asks, its context in each context of the caller.
    calls: SortedMap<ElementId, SortedMap<usize, usize>>,
}

/// When some tokens can lie ahead: always, or if one of these strings can follow the rule.
enum Fit {
    Always,
    IfFollowedBy(Vec<Tokens>),
}

impl Fit {
    fn new(facts: Facts, items: &[Item], owner: NonterminalId, tokens: &[TokenId]) -> Self {
        let Some((&last, leading)) = tokens.split_last() else { return Self::Always };
        match Matcher::new(facts, leading).until_end_of_rule(items, owner) {
            reach if reach.next.contains(last) => Self::Always,
            reach => {
                Self::IfFollowedBy(each(reach.ends).map(|end| tokens[end..].to_vec()).collect())
            }
        }
    }

    fn of_production(facts: Facts, id: ProductionId, tokens: &[TokenId]) -> Self {
        let production = &facts.bnf.productions[id];
        Self::new(facts, &production.items, production.owner, tokens)
    }

    fn questions(&self) -> &[Tokens] {
        match self {
            Self::Always => &[],
            Self::IfFollowedBy(questions) => questions,
        }
    }

    fn holds(&self, answers: &SortedSet<Tokens>) -> bool {
        matches!(self, Self::Always)
            || self.questions().iter().any(|question| answers.contains(question))
    }
}

impl Contexts {
    /// A rule's count of contexts. An entry point starts in context 0.
    pub fn count(&self, rule: RuleId) -> usize {
        self.answers[rule].len().max(1)
    }

    /// The context that a call gives its rule.
    pub fn of_call(&self, call: ElementId, caller_context: usize) -> usize {
        self.calls
            .get(&call)
            .and_then(|contexts| contexts.get(&caller_context))
            .copied()
            .unwrap_or(0)
    }

    /// The contexts in which `tokens` can lie ahead when `production` is taken.
    pub(in crate::analysis) fn where_fits(
        &self,
        facts: Facts,
        production: ProductionId,
        tokens: &[TokenId],
    ) -> Vec<usize> {
        let fit = Fit::of_production(facts, production, tokens);
        let answers = self.answers[facts.bnf.owner(production).rule].iter().enumerate();
        answers.filter(|(_, answers)| fit.holds(answers)).map(|(context, _)| context).collect()
    }

    pub(in crate::analysis) fn none(facts: Facts) -> Self {
        Self { answers: facts.grammar.rules.map(|_| Vec::new()), calls: SortedMap::new() }
    }

    pub(in crate::analysis) fn new(
        facts: Facts,
        asks: &[(&[TokenId], &[ProductionId])],
    ) -> Result<Self, Diag> {
        let Facts { bnf, grammar, .. } = facts;
        let (questions, fits) = questions(facts, asks)?;
        let mut contexts = Self::none(facts);
        let mut work = Vec::new();
        for (id, asked) in questions.entries() {
            if asked.is_empty() || bnf.nonterminals[id.into()].is_root {
                let at_end = asked.iter().filter(|question| **question == [grammar.eof]);
                contexts.answers[id].push(at_end.cloned().collect());
                work.push((id, 0));
            }
        }
        while let Some((caller, context)) = work.pop() {
            for (site, call) in &fits[caller] {
                let holding = call
                    .fits
                    .iter()
                    .filter(|(_, fit)| fit.holds(&contexts.answers[caller][context]));
                let answers: SortedSet<Tokens> =
                    holding.map(|(question, _)| question.clone()).collect();
                let known = &mut contexts.answers[call.callee];
                let number =
                    known.iter().position(|other| *other == answers).unwrap_or(known.len());
                if number == limits::CONTEXTS {
                    let span = grammar.rules[call.callee].name.span;
                    return Err(Diag::limit(
                        span,
                        limits::CONTEXTS,
                        "calling contexts for one rule",
                    ));
                }
                if number == known.len() {
                    known.push(answers);
                    work.push((call.callee, number));
                }
                if let Some(element) = bnf.item(*site).element {
                    contexts.calls.entry(element).or_default().insert(context, number);
                }
            }
        }
        Ok(contexts)
    }
}

/// A call, and how each question of its callee is answered there.
struct Call {
    callee: RuleId,
    fits: Vec<(Tokens, Fit)>,
}

type Questions = IdVec<RuleId, SortedSet<Tokens>>;
type Calls = IdVec<RuleId, SortedMap<Site, Call>>;

/// What a call cannot answer by itself, its own rule has to ask.
fn questions(
    facts: Facts,
    asks: &[(&[TokenId], &[ProductionId])],
) -> Result<(Questions, Calls), Diag> {
    let Facts { bnf, grammar, .. } = facts;
    let mut questions = grammar.rules.map(|_| SortedSet::new());
    let mut calls: Calls = grammar.rules.map(|_| SortedMap::new());
    let mut work = Vec::new();
    for &(tokens, conflicting) in asks {
        for &candidate in conflicting {
            let fit = Fit::of_production(facts, candidate, tokens);
            work.extend(
                fit.questions()
                    .iter()
                    .map(|question| (bnf.owner(candidate).rule, question.clone())),
            );
        }
    }
    let mut steps = 0;
    while let Some((callee, question)) = work.pop() {
        if !questions[callee].insert(question.clone()) {
            continue;
        }
        for &site in &bnf.nonterminals[callee.into()].sites {
            steps += 50;
            if steps > limits::ALL_LOOKAHEAD_STEPS {
                let span = grammar.rules[callee].name.span;
                return Err(Diag::limit(
                    span,
                    limits::ALL_LOOKAHEAD_STEPS,
                    "steps to find calling contexts",
                ));
            }
            let caller = bnf.owner(site.production).rule;
            let fit =
                Fit::new(facts, bnf.after(site), bnf.productions[site.production].owner, &question);
            work.extend(fit.questions().iter().map(|outer| (caller, outer.clone())));
            let call = calls[caller].entry(site).or_insert(Call { callee, fits: Vec::new() });
            call.fits.push((question.clone(), fit));
        }
    }
    Ok((questions, calls))
}
