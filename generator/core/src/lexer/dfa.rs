//! The subset construction, which also decides each tie between tokens.

use std::collections::BTreeMap;

use super::alphabet::{Alphabet, ClassId};
use super::nfa::{Nfa, Node, NodeId};
use super::pattern::{Accept, Matcher, MatcherId};
use crate::base::diagnostic::{Code, Diag};
use crate::base::graph::Graph;
use crate::base::index::{IdVec, ids};
use crate::base::limits;
use crate::grammar::{Grammar, ModeId};

ids! {
    StateId;
}

pub struct Dfa {
    pub states: IdVec<StateId, State>,
    /// No edge leads to one of these.
    pub starts: IdVec<ModeId, StateId>,
}

#[derive(Default)]
pub struct State {
    pub accept: Option<Accept>,
    /// In the order of the classes.
    pub edges: Vec<(ClassId, StateId)>,
}

impl State {
    pub fn next(&self, class: ClassId) -> Option<StateId> {
        self.edges
            .binary_search_by_key(&class, |&(class, _)| class)
            .ok()
            .map(|index| self.edges[index].1)
    }
}

impl Dfa {
    pub fn graph(&self) -> Graph<StateId> {
        self.states.map(|state| {
            let mut targets: Vec<StateId> = state.edges.iter().map(|&(_, target)| target).collect();
            targets.dedup();
            targets
        })
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Outcome {
    Wins,
    /// So far, wherever it has matched.
    LosesTo(MatcherId),
    NeverMatches,
}

pub(super) fn build(
    grammar: &Grammar,
    matchers: &IdVec<MatcherId, Matcher>,
    left_out: &IdVec<MatcherId, bool>,
    alphabet: &Alphabet,
) -> Result<(Dfa, IdVec<MatcherId, Outcome>), Diag> {
    let too_large = |matcher: &Matcher, limit: usize, what: &str| {
        let name = grammar.token_text(matcher.token);
        Diag::new(Code::Limit, matcher.span, format!("`{name}` takes the lexer past the limit of {limit} {what}"))
            .help("a large count, or a repetition that overlaps what follows it, does this; match loosely and check in an action")
    };
    let mut nfa = Nfa::new(alphabet);
    let mut entries = grammar.modes.map(|_| Vec::new());
    let mut allowed = limits::LEXER_STATES;
    for (id, matcher) in matchers.entries().filter(|&(id, _)| !left_out[id]) {
        let entry = nfa
            .add(id, &matcher.hir)
            .map_err(|_| too_large(matcher, limits::PATTERN_NODES, "pattern nodes"))?;
        entries[matcher.mode].push(entry);
        allowed += matcher.literal.as_ref().map_or(0, String::len);
    }
    let mut subsets = Subsets {
        nfa: &nfa,
        matchers,
        outcomes: matchers.map(|_| Outcome::NeverMatches),
        states: IdVec::default(),
        known: BTreeMap::new(),
        unexplored: Vec::new(),
        visited_at: nfa.nodes.map(|_| 0),
        steps: 0,
    };
    let starts = entries.map(|entries| {
        let nodes = subsets.closure(entries.clone());
        subsets.add(nodes)
    });
    while let Some((state, nodes)) = subsets.unexplored.pop() {
        if subsets.states.len() > allowed {
            return Err(too_large(subsets.culprit(&nodes), limits::LEXER_STATES, "states"));
        }
        if subsets.steps > limits::LEXER_STEPS {
            return Err(too_large(subsets.culprit(&nodes), limits::LEXER_STEPS, "steps"));
        }
        subsets.explore(state, &nodes);
    }
    Ok((Dfa { states: subsets.states, starts }, subsets.outcomes))
}

struct Subsets<'s> {
    nfa: &'s Nfa<'s>,
    matchers: &'s IdVec<MatcherId, Matcher>,
    outcomes: IdVec<MatcherId, Outcome>,
    states: IdVec<StateId, State>,
    known: BTreeMap<Vec<NodeId>, StateId>,
    unexplored: Vec<(StateId, Vec<NodeId>)>,
    /// The step at which the last closure that came to each node began.
    visited_at: IdVec<NodeId, usize>,
    steps: usize,
}

impl Subsets<'_> {
    /// The nodes that take a character or have matched, in order.
    fn closure(&mut self, mut work: Vec<NodeId>) -> Vec<NodeId> {
        self.steps += 1;
        let (now, mut nodes) = (self.steps, Vec::new());
        while let Some(node) = work.pop() {
            self.steps += 4;
            if std::mem::replace(&mut self.visited_at[node], now) != now {
                match &self.nfa.nodes[node].0 {
                    Node::Fork(ways) => work.extend(ways),
                    _ => nodes.push(node),
                }
            }
        }
        nodes.sort_unstable();
        nodes
    }

    fn add(&mut self, mut nodes: Vec<NodeId>) -> StateId {
        let owner = |node: &NodeId| self.nfa.nodes[*node].1;
        let matched = |node: &&NodeId| matches!(self.nfa.nodes[**node].0, Node::Matched);
        let winner = nodes.iter().filter(matched).map(owner).min();
        if let Some(winner) = winner {
            let is_opener =
                |matcher: MatcherId| matches!(self.matchers[matcher].accept, Accept::Opener(_));
            // An opener ends the attempts of all ordinary tokens.
            let is_cut_off = |node: &NodeId| is_opener(winner) && !is_opener(owner(node));
            for loser in nodes.iter().filter(|node| matched(node) || is_cut_off(node)).map(owner) {
                if self.outcomes[loser] == Outcome::NeverMatches {
                    self.outcomes[loser] = Outcome::LosesTo(winner);
                }
            }
            self.outcomes[winner] = Outcome::Wins;
            nodes.retain(|node| !is_cut_off(node));
        }
        let state = self.states.push(State {
            accept: winner.map(|winner| self.matchers[winner].accept),
            edges: Vec::new(),
        });
        self.unexplored.push((state, nodes));
        state
    }

    fn explore(&mut self, state: StateId, nodes: &[NodeId]) {
        let mut moves: BTreeMap<ClassId, Vec<NodeId>> = BTreeMap::new();
        for &node in nodes {
            if let Node::Take(classes, next) = &self.nfa.nodes[node].0 {
                self.steps += 4 * classes.len();
                classes.iter().for_each(|&class| moves.entry(class).or_default().push(*next));
            }
        }
        let mut targets: BTreeMap<Vec<NodeId>, StateId> = BTreeMap::new();
        for (class, moved) in moves {
            let target = *targets.entry(moved).or_insert_with_key(|moved| {
                let nodes = self.closure(moved.clone());
                self.known.get(&nodes).copied().unwrap_or_else(|| {
                    let target = self.add(nodes.clone());
                    *self.known.entry(nodes).or_insert(target)
                })
            });
            self.states[state].edges.push((class, target));
        }
    }

    /// The matcher that takes part in the states found so far in the most ways.
    fn culprit(&self, current: &[NodeId]) -> &Matcher {
        let mut shares = self.matchers.map(|_| std::collections::BTreeSet::new());
        for nodes in self.known.keys().map(Vec::as_slice).take(2000).chain([current]) {
            for part in nodes.chunk_by(|a, b| self.nfa.nodes[*a].1 == self.nfa.nodes[*b].1) {
                shares[self.nfa.nodes[part[0]].1].insert(part);
            }
        }
        let most = shares.entries().max_by_key(|(_, parts)| parts.len()).map(|(id, _)| id);
        &self.matchers[most.unwrap_or(self.nfa.nodes[current[0]].1)]
    }
}
