//! The automata of syntactic guards, which spare most inputs the slower search at run time.
//!
//! `&( NAME ++ "." "=" )` is regular, and its automaton is complete. That of `&( type NAME )` knows
//! types up to some depth of nesting, and answers "unknown" beyond it.

use super::minimize::{readable, settled};
use super::moves::{Move, Mover, Terms};
use super::stacks::{StackId, Stacks};
use super::{Dfa, Gaps, Target, connect_gaps};
use crate::analysis::bnf::{Kind, NonterminalId, Symbol};
use crate::analysis::{Analysis, TokenSet};
use crate::base::index::Id;
use crate::base::order::OrderBy;
use crate::base::sorted::SortedMap;
use crate::grammar::{Grammar, TokenId};

const MOST_STATES: usize = 60;
/// The states that it is worth in the generated code if it still needs the search.
const KEPT_STATES: usize = 16;
const MOST_STACKS: usize = 40;
/// The steps spent on one guard, and on all.
const STEPS: usize = 40_000;
const ALL_STEPS: usize = 600_000;

/// An automaton for the inside of each syntactic guard, for a grammar without errors.
pub fn guard_automata(grammar: &Grammar, analysis: &Analysis) -> SortedMap<NonterminalId, Dfa> {
    let Analysis { bnf, sets, shortest, decisions, .. } = analysis;
    let is_parsed = bnf.parsed();
    let productions = bnf.productions.iter().filter(|production| is_parsed[production.owner]);
    let bodies: Vec<_> = productions.filter_map(|production| production.predicate()).collect();
    if bodies.is_empty() {
        return SortedMap::new();
    }
    // With the kind of text that is no token.
    let all: TokenSet = (0..=grammar.tokens.len()).map(TokenId::new).collect();
    // Without `auto` a guard is parsed as a rule is, which only plain LL(1) choices leave to the tokens.
    let uncertain = bnf.nonterminals.entries().map(|(id, nonterminal)| {
        let is_plain = match grammar.is_auto() {
            true => sets.guarded(bnf, id).is_empty(),
            false if matches!(nonterminal.kind, Kind::Position(_)) => true,
            false => {
                decisions[id].is_ll1()
                    && bnf
                        .productions_of(id)
                        .all(|(_, it)| it.guard.is_none() && it.position.is_none())
            }
        };
        match is_plain {
            true => TokenSet::default(),
            false if grammar.is_auto() && !shortest.is_nullable(Symbol::Nonterminal(id)) => {
                sets.guarded(bnf, id)
            }
            false => all.clone(),
        }
    });
    let mut mover = Mover::new(Stacks::new(bnf, sets, shortest, grammar.eof), uncertain.collect());
    let mut automata = SortedMap::new();
    for body in bodies {
        let deadline = ALL_STEPS.min(mover.stacks.steps + STEPS);
        let start = vec![mover.stacks.push(Symbol::Nonterminal(body), mover.stacks.end)];
        let is_greedy = !grammar.is_auto();
        let exploration =
            Exploration { mover: &mut mover, is_greedy, deadline, states: vec![start] };
        automata.insert(body, readable(&settled(exploration.run(&all)), KEPT_STATES));
    }
    automata
}

/// The subset construction, breadth first.
struct Exploration<'e, 'm> {
    mover: &'e mut Mover<'m>,
    /// Whether an option or a loop is entered whenever the next token fits. If not, the guard
    /// matches as soon as it can end.
    is_greedy: bool,
    deadline: usize,
    states: Vec<Vec<StackId>>,
}

impl Exploration<'_, '_> {
    fn run(mut self, all: &TokenSet) -> Dfa {
        let mut dfa = Dfa::default();
        while let Some(state) = self.states.get(dfa.states.len()).cloned() {
            let (mut first, mut edges) = (TokenSet::default(), Vec::new());
            state.iter().for_each(|&stack| _ = first.add(&self.mover.stacks.first(stack)));
            for token in first.iter() {
                let targets = self.targets(&state, token);
                connect_gaps(&mut edges, &TokenSet::from_iter([token]), &targets);
            }
            // No other token is taken, and only `%new_line` tells the end of input from the rest.
            let end = TokenSet::from_iter([self.mover.stacks.eof]);
            for tokens in [all.without(&first).without(&end), end] {
                let targets = tokens.iter().next().map(|token| self.targets(&state, token));
                connect_gaps(&mut edges, &tokens, &targets.unwrap_or_default());
            }
            dfa.states.push(edges);
        }
        dfa
    }

    fn targets(&mut self, state: &[StackId], token: TokenId) -> Vec<(Gaps, Target)> {
        let (mut moves, mut endings) = (Vec::new(), Vec::new());
        for &stack in state {
            let is_in_time = self.mover.stacks.steps < self.deadline;
            match is_in_time.then(|| self.mover.known_moves(stack, token, Terms::FREE, &mut moves))
            {
                Some(Some((empties, _))) => endings.extend(empties),
                _ => return vec![(Gaps::ALL, Target::Unknown)],
            }
        }
        let mut terms = moves.iter().map(|found| &found.terms).chain(&endings);
        let each =
            if terms.any(|it| it.gaps != Gaps::ALL) { &Gaps::EACH[..] } else { &[Gaps::ALL] };
        each.iter().map(|&gap| (gap, self.target(&moves, &endings, gap))).collect()
    }

    fn target(&mut self, moves: &[Move], endings: &[Terms], gap: Gaps) -> Target {
        let mut all = moves.iter().map(|found| &found.terms).chain(endings);
        // A greedy parser may enter an option whose position test then fails.
        let is_doubtful = |terms: &Terms| {
            let fits = terms.gaps.overlaps(gap);
            if self.is_greedy { !terms.is_certain || !fits } else { !terms.is_certain && fits }
        };
        let can_end = endings.iter().any(|terms| terms.is_certain && terms.gaps.overlaps(gap));
        let moves = moves.iter().filter(|found| found.terms.gaps.overlaps(gap));
        let mut state: Vec<StackId> = moves.map(|found| found.stack).collect();
        if state.is_empty() && !endings.iter().any(|terms| terms.gaps.overlaps(gap)) {
            return Target::No;
        } else if can_end && !self.is_greedy {
            return Target::Yes;
        } else if all.any(is_doubtful) {
            return Target::Unknown;
        } else if state.is_empty() {
            return Target::Yes;
        }
        state.order_by(|&stack| stack);
        state.dedup();
        self.mover.stacks.steps += self.states.len() / 4;
        match self.states[1..].iter().position(|known| *known == state) {
            Some(number) => Target::Next(number + 1),
            None if self.states.len() == MOST_STATES || state.len() > MOST_STACKS => {
                Target::Unknown
            }
            None => {
                self.states.push(state);
                Target::Next(self.states.len() - 1)
            }
        }
    }
}
