//! Compiles the decisions into the program of the table, which explains and repairs errors in a
//! generated parser, and is the whole parser in the workbench.

use std::collections::BTreeMap;

use super::op::Op;
use ll1_core::analysis::{
    Analysis, Branch, Kind, NonterminalId, ProductionId, Symbol, Test, TokenSet,
};
use ll1_core::base::index::Id;
use ll1_core::base::order::OrderBy;
use ll1_core::grammar::{AlternativeId, Grammar, RuleId};

/// A word for fewer tokens than this would say less than their list.
const SMALLEST_SUMMARY: usize = 4;

#[derive(Default)]
pub(crate) struct Program {
    pub ops: Vec<Op>,
    /// Each set of tokens, as ranges of their numbers.
    pub sets: Vec<Vec<(u16, u16)>>,
    /// The address of each of the grammar's entry points.
    pub entries: Vec<u32>,
    /// Where the steps of each rule start.
    pub rules: Vec<(RuleId, usize)>,
    /// The address of the inside of the syntactic guard that opens an alternative.
    pub probes: BTreeMap<AlternativeId, u32>,
    /// The production that starts at an address.
    #[cfg(feature = "interpret")]
    pub productions: BTreeMap<u32, ProductionId>,
    /// The set of the tokens that are skipped.
    pub trivia: u32,
    /// Sets with a word for each, the largest first.
    pub summaries: Vec<(u32, String)>,
}

/// Stands for an address until all are known.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Label {
    /// In a calling context.
    Nonterminal(NonterminalId, usize),
    Production(ProductionId, usize),
}

impl Program {
    pub fn new(grammar: &Grammar, analysis: &Analysis) -> Self {
        let mut compiler = Compiler {
            analysis,
            program: Self::default(),
            sets: BTreeMap::new(),
            addresses: BTreeMap::new(),
            uses: Vec::new(),
        };
        for &start in &grammar.starts {
            compiler.program.entries.push(compiler.here());
            compiler.refer(Op::Call(0), Label::Nonterminal(start.into(), 0));
            compiler.program.ops.push(Op::Take(grammar.eof.index() as u16));
        }
        let mut parts = grammar.rules.map(|_| Vec::new());
        let nonterminals = analysis.bnf.nonterminals.entries().filter(|(_, it)| it.is_reachable);
        nonterminals.for_each(|(id, nonterminal)| parts[nonterminal.rule].push(id));
        for (rule, parts) in parts.entries().filter(|(_, parts)| !parts.is_empty()) {
            compiler.program.rules.push((rule, compiler.program.ops.len()));
            for context in 0..analysis.contexts.count(rule) {
                parts.iter().for_each(|&id| compiler.nonterminal(id, context));
            }
        }
        let skipped = grammar.tokens.entries().filter(|(_, token)| token.skip).map(|(id, _)| id);
        compiler.program.trivia = compiler.set(&skipped.collect());
        compiler.summaries(grammar);
        compiler.link()
    }
}

struct Compiler<'c> {
    analysis: &'c Analysis,
    program: Program,
    sets: BTreeMap<TokenSet, u32>,
    addresses: BTreeMap<Label, u32>,
    /// The steps whose first address is still a label.
    uses: Vec<(usize, Label)>,
}

impl Compiler<'_> {
    fn here(&self) -> u32 {
        self.program.ops.len() as u32
    }

    fn refer(&mut self, op: Op, label: Label) {
        self.uses.push((self.program.ops.len(), label));
        self.program.ops.push(op);
    }

    fn set(&mut self, tokens: &TokenSet) -> u32 {
        if let Some(&number) = self.sets.get(tokens) {
            return number;
        }
        self.sets.insert(tokens.clone(), self.program.sets.len() as u32);
        self.program.sets.push(ranges(tokens));
        self.program.sets.len() as u32 - 1
    }

    fn nonterminal(&mut self, id: NonterminalId, context: usize) {
        let Analysis { bnf, decisions, shortest, .. } = self.analysis;
        self.addresses.insert(Label::Nonterminal(id, context), self.here());
        let decision = &decisions[id];
        let Some((last, leading)) = decision.branches.split_last() else { return };
        leading.iter().for_each(|branch| self.branch(branch, context));
        let is_default = leading.is_empty() || decision.fallback == Some(last.production);
        if is_default && bnf.productions[last.production].guard.is_none() {
            return self.production(last.production, context);
        }
        self.branch(last, context);
        if decision.fallback.is_none() {
            self.program.ops.push(Op::Fail);
        }
        let way_on = decision.fallback.or(shortest.production(id)).unwrap_or(last.production);
        self.refer(Op::Jump(0), Label::Production(way_on, context));
    }

    /// The production behind its tests. Where they fail, the program goes on after it.
    fn branch(&mut self, branch: &Branch, context: usize) {
        let bnf = &self.analysis.bnf;
        let production = &bnf.productions[branch.production];
        let applies = |contexts: &Vec<usize>| contexts.contains(&context);
        let clauses = branch.clauses.iter().filter(|it| it.contexts.as_ref().is_none_or(applies));
        let (mut failures, mut successes) = (Vec::new(), Vec::new());
        for clause in clauses {
            if !failures.is_empty() {
                successes.push(self.push(Op::Jump(0)));
                self.land(&mut failures);
            }
            for (ahead, tokens) in clause.lookahead.iter().enumerate() {
                let set = self.set(tokens);
                let test = if ahead == 0 {
                    Op::Unless(set, 0)
                } else {
                    Op::UnlessAhead(ahead as u8, set, 0)
                };
                failures.push(self.push(test));
            }
        }
        if failures.is_empty() {
            failures.push(self.push(Op::Jump(0)));
        }
        self.land(&mut successes);
        match production.guard {
            Some(Test::Rust(alternative)) => {
                failures.push(self.push(Op::Guard(alternative.index() as u32, 0)));
            }
            Some(Test::Predicate { alternative, body, negated }) => {
                failures.push(self.program.ops.len());
                let probe = Op::Probe(alternative.index() as u32, 0, !negated, 0);
                self.refer(probe, Label::Nonterminal(body, 0));
            }
            Some(Test::Prefer(_)) | None => {}
        }
        let exit = bnf.nonterminals[production.owner].productions.last();
        if let Some((operator, &exit)) = production.operator.zip(exit)
            && bnf.has_precedence(bnf.nonterminals[production.owner].rule)
        {
            self.refer(
                Op::Operator(operator.power, operator.chains, 0),
                Label::Production(exit, context),
            );
        }
        self.production(branch.production, context);
        self.land(&mut failures);
    }

    fn push(&mut self, op: Op) -> usize {
        self.program.ops.push(op);
        self.program.ops.len() - 1
    }

    /// Makes these tests and jumps lead here.
    fn land(&mut self, steps: &mut Vec<usize>) {
        let here = self.here();
        for step in steps.drain(..) {
            if let Op::Jump(target)
            | Op::Unless(_, target)
            | Op::UnlessAhead(.., target)
            | Op::Guard(_, target)
            | Op::Probe(.., target) = &mut self.program.ops[step]
            {
                *target = here;
            }
        }
    }

    fn production(&mut self, id: ProductionId, context: usize) {
        let Analysis { bnf, contexts, .. } = self.analysis;
        self.addresses.insert(Label::Production(id, context), self.here());
        #[cfg(feature = "interpret")]
        self.program.productions.insert(self.here(), id);
        let items = &bnf.productions[id].items;
        for (index, item) in items.iter().enumerate() {
            let callee = match item.symbol {
                Symbol::Nonterminal(callee) => callee,
                Symbol::Token(token) => {
                    self.program.ops.push(Op::Take(token.index() as u16));
                    continue;
                }
            };
            let nonterminal = &bnf.nonterminals[callee];
            match (item.operand, item.element) {
                (Some(power), _) => {
                    self.refer(
                        Op::Operand(0, power),
                        Label::Nonterminal(nonterminal.rule.into(), context),
                    );
                }
                (_, Some(call)) if nonterminal.kind == Kind::Rule => {
                    self.refer(
                        Op::Call(0),
                        Label::Nonterminal(callee, contexts.of_call(call, context)),
                    );
                }
                // A loop must not grow the stack.
                _ if index + 1 == items.len() => {
                    return self.refer(Op::Jump(0), Label::Nonterminal(callee, context));
                }
                _ => self.refer(Op::Call(0), Label::Nonterminal(callee, context)),
            }
        }
        self.program.ops.push(Op::Return);
    }

    /// Of the rules that start alike, the one most used gives its name.
    fn summaries(&mut self, grammar: &Grammar) {
        let Analysis { bnf, sets, shortest, .. } = self.analysis;
        let mut words: BTreeMap<&TokenSet, (usize, String)> = BTreeMap::new();
        for (id, rule) in grammar.parsed_rules() {
            let uses = bnf.nonterminals[id.into()].sites.len();
            let word = (uses, rule.name.text.replace('_', " "));
            if !shortest.is_nullable(Symbol::Nonterminal(id.into())) {
                let best = words.entry(&sets.first[id.into()]).or_insert(word.clone());
                *best = if uses >= best.0 { word } else { best.clone() };
            }
            if let Some(looped) = bnf.loops[id].filter(|looped| looped.has_precedence) {
                words.insert(&sets.first[looped.operators], (0, "operator".to_owned()));
            }
        }
        let mut words: Vec<_> =
            words.into_iter().filter(|(set, _)| set.len() >= SMALLEST_SUMMARY).collect();
        words.order_by(|(set, _)| std::cmp::Reverse(set.len()));
        self.program.summaries =
            words.into_iter().map(|(set, (_, word))| (self.set(set), word)).collect();
    }

    fn link(mut self) -> Program {
        for (step, label) in self.uses {
            let address = self.addresses.get(&label).copied().unwrap_or_default();
            let op = &mut self.program.ops[step];
            if let Op::Probe(guard, ..) = op {
                self.program.probes.insert(AlternativeId::new(*guard as usize), address);
            }
            if let Op::Call(target)
            | Op::Jump(target)
            | Op::Operand(target, _)
            | Op::Operator(.., target)
            | Op::Probe(_, target, ..) = op
            {
                *target = address;
            }
        }
        self.program
    }
}

pub(super) fn ranges(tokens: &TokenSet) -> Vec<(u16, u16)> {
    let mut ranges: Vec<(u16, u16)> = Vec::new();
    for number in tokens.iter().map(|token| token.index() as u16) {
        match ranges.last_mut() {
            Some((_, last)) if *last + 1 == number => *last = number,
            _ => ranges.push((number, number)),
        }
    }
    ranges
}
