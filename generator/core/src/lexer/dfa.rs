//! The subset construction, which also decides each tie between tokens.
//!
//! A state is the list of NFA nodes that the text so far leads to. For a pattern with a lazy
//! repetition the list is in the order of preference, and a match drops the nodes after it, as in
//! ANTLR. So `/<.*?>/` has the nodes [`>`, `.`] after `<a`. The next `>` gives [match, `>`, `.`],
//! which is cut to [match]: the token ends there. Between tokens, the longest match still wins.

use super::alphabet::{Alphabet, ClassId};
use super::nfa::{Nfa, Node, NodeId};
use super::pattern::{Accept, Matcher, MatcherId};
use crate::base::diagnostic::{Code, Diag};
use crate::base::graph::Graph;
use crate::base::index::{IdVec, ids};
use crate::base::limits;
use crate::base::order::OrderBy;
use crate::base::sorted::{SortedMap, SortedSet};
use crate::grammar::{Grammar, ModeId};

ids! {
    StateId;
}

/// `A` says what a state accepts.
pub struct Dfa<A = Option<Accept>> {
    pub states: IdVec<StateId, State<A>>,
    /// No edge leads to one of these.
    pub starts: IdVec<ModeId, StateId>,
}

pub struct State<A = Option<Accept>> {
    pub accept: A,
    /// What it accepts instead if the input ends here: a token whose pattern goes on with `\z`.
    pub at_end: Option<Accept>,
    /// In the order of the classes.
    pub edges: Vec<(ClassId, StateId)>,
}

impl<A> State<A> {
    pub fn next(&self, class: ClassId) -> Option<StateId> {
        self.edges
            .binary_search_by_key(&class, |&(class, _)| class)
            .ok()
            .map(|index| self.edges[index].1)
    }
}

impl<A> Dfa<A> {
    /// The same states and edges, with something else for what each accepts.
    pub fn relabelled<B>(&self, label: impl Fn(&A) -> B) -> Dfa<B> {
        let state = |it: &State<A>| State {
            accept: label(&it.accept),
            at_end: it.at_end,
            edges: it.edges.clone(),
        };
        Dfa { states: self.states.map(state), starts: self.starts.clone() }
    }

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

type Outcomes = IdVec<MatcherId, Outcome>;

/// Each state lists its matches, the winner first. A matcher that `is_optional` may be ruled out
/// when the lexer runs, so it hides no other.
pub(super) fn build(
    grammar: &Grammar,
    matchers: &IdVec<MatcherId, Matcher>,
    left_out: &IdVec<MatcherId, bool>,
    is_optional: &IdVec<MatcherId, bool>,
    alphabet: &Alphabet,
) -> Result<(Dfa<Vec<MatcherId>>, Outcomes), Diag> {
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
    let after_lazy = nfa.after_lazy();
    let mut is_lazy = matchers.map(|_| false);
    nfa.nodes.entries().for_each(|(node, &(_, owner))| is_lazy[owner] |= after_lazy[node]);
    let mut subsets = Subsets {
        nfa: &nfa,
        matchers,
        is_optional,
        is_lazy,
        after_lazy,
        outcomes: matchers.map(|_| Outcome::NeverMatches),
        states: IdVec::default(),
        known: SortedMap::new(),
        unexplored: Vec::new(),
        visited_at: nfa.nodes.map(|_| 0),
        steps: 0,
    };
    let starts = entries.map(|entries| {
        let nodes = subsets.closure(entries.clone(), false);
        subsets.add(nodes)
    });
    while let Some((state, nodes)) = subsets.unexplored.pop() {
        if subsets.states.len() > allowed {
            return Err(too_large(subsets.costliest(&nodes), limits::LEXER_STATES, "states"));
        }
        if subsets.steps > limits::LEXER_STEPS {
            return Err(too_large(subsets.costliest(&nodes), limits::LEXER_STEPS, "steps"));
        }
        subsets.explore(state, &nodes);
    }
    Ok((Dfa { states: subsets.states, starts }, subsets.outcomes))
}

struct Subsets<'s> {
    nfa: &'s Nfa<'s>,
    matchers: &'s IdVec<MatcherId, Matcher>,
    is_optional: &'s IdVec<MatcherId, bool>,
    is_lazy: IdVec<MatcherId, bool>,
    after_lazy: IdVec<NodeId, bool>,
    outcomes: Outcomes,
    states: IdVec<StateId, State<Vec<MatcherId>>>,
    known: SortedMap<Vec<NodeId>, StateId>,
    unexplored: Vec<(StateId, Vec<NodeId>)>,
    /// The step at which the last closure that came to each node began.
    visited_at: IdVec<NodeId, usize>,
    steps: usize,
}

impl Subsets<'_> {
    /// The nodes that take a character, wait for the end of input or have matched. Like `work`, they
    /// are grouped by matcher.
    fn closure(&mut self, mut work: Vec<NodeId>, is_at_end: bool) -> Vec<NodeId> {
        self.steps += 1;
        let (now, mut nodes, mut matched) = (self.steps, Vec::new(), None);
        work.reverse();
        while let Some(node) = work.pop() {
            self.steps += 4;
            let (kind, owner) = &self.nfa.nodes[node];
            match kind {
                _ if std::mem::replace(&mut self.visited_at[node], now) == now => {}
                _ if matched == Some(owner) && self.after_lazy[node] => {}
                Node::Fork(branches) => work.extend(branches.iter().rev()),
                Node::End(next) if is_at_end => work.push(*next),
                Node::Take(..) | Node::End(_) => nodes.push(node),
                Node::Matched => {
                    nodes.push(node);
                    matched = Some(owner);
                }
            }
        }
        let owner = |node: &NodeId| self.nfa.nodes[*node].1;
        for group in nodes.chunk_by_mut(|one, other| owner(one) == owner(other)) {
            if !self.is_lazy[owner(&group[0])] {
                group.order_by(|&node| node);
            }
        }
        nodes
    }

    fn add(&mut self, mut nodes: Vec<NodeId>) -> StateId {
        let owner = |node: &NodeId| self.nfa.nodes[*node].1;
        let has_matched = |node: &&NodeId| matches!(self.nfa.nodes[**node].0, Node::Matched);
        let is_opener = |id: MatcherId| matches!(self.matchers[id].accept, Accept::Opener(_));
        let mut matched: Vec<MatcherId> = nodes.iter().filter(has_matched).map(owner).collect();
        let certain = matched.iter().position(|&id| !self.is_optional[id]);
        let winners = certain.map_or(matched.len(), |index| index + 1);
        matched[..winners].iter().for_each(|&id| self.outcomes[id] = Outcome::Wins);
        if let Some(winner) = certain.map(|index| matched[index]) {
            // An opener ends the attempts of all ordinary tokens.
            let is_cut_off = |id: MatcherId| is_opener(winner) && !is_opener(id);
            let cut_off = nodes.iter().map(owner).filter(|&id| is_cut_off(id));
            for loser in cut_off.chain(matched[winners..].iter().copied()) {
                if self.outcomes[loser] == Outcome::NeverMatches {
                    self.outcomes[loser] = Outcome::LosesTo(winner);
                }
            }
            nodes.retain(|node| !is_cut_off(owner(node)));
            matched.retain(|&id| !is_cut_off(id));
        }
        let usual = matched.first().map(|&id| self.matchers[id].accept);
        let at_end = self.winner_at_end(&nodes).filter(|&accept| Some(accept) != usual);
        let state = self.states.push(State { accept: matched, at_end, edges: Vec::new() });
        self.unexplored.push((state, nodes));
        state
    }

    /// A match that takes in the end of input counts as longer than one that does not.
    fn winner_at_end(&mut self, nodes: &[NodeId]) -> Option<Accept> {
        let nfa = self.nfa;
        let mut waiting = nodes.to_vec();
        waiting.retain(|&node| matches!(nfa.nodes[node].0, Node::End(_)));
        let mut winner = None;
        for node in self.closure(waiting, true) {
            let (Node::Matched, id) = nfa.nodes[node] else { continue };
            let first = *winner.get_or_insert(id);
            if first == id {
                self.outcomes[id] = Outcome::Wins;
            } else if self.outcomes[id] == Outcome::NeverMatches {
                self.outcomes[id] = Outcome::LosesTo(first);
            }
        }
        winner.map(|id| self.matchers[id].accept)
    }

    fn explore(&mut self, state: StateId, nodes: &[NodeId]) {
        let mut moves: SortedMap<ClassId, Vec<NodeId>> = SortedMap::new();
        for &node in nodes {
            if let Node::Take(classes, next) = &self.nfa.nodes[node].0 {
                self.steps += 4 * classes.len();
                classes.iter().for_each(|&class| moves.entry(class).or_default().push(*next));
            }
        }
        let mut targets: SortedMap<Vec<NodeId>, StateId> = SortedMap::new();
        for (class, moved) in moves {
            let target = *targets.entry(moved).or_insert_with_key(|moved| {
                let nodes = self.closure(moved.clone(), false);
                self.known.get(&nodes).copied().unwrap_or_else(|| {
                    let target = self.add(nodes.clone());
                    *self.known.entry(nodes).or_insert(target)
                })
            });
            self.states[state].edges.push((class, target));
        }
    }

    /// The matcher that takes part in the states found so far in the most ways.
    fn costliest(&self, current: &[NodeId]) -> &Matcher {
        let mut shares = self.matchers.map(|_| SortedSet::new());
        for nodes in self.known.keys().map(Vec::as_slice).take(2000).chain([current]) {
            for part in nodes.chunk_by(|a, b| self.nfa.nodes[*a].1 == self.nfa.nodes[*b].1) {
                shares[self.nfa.nodes[part[0]].1].insert(part);
            }
        }
        let most = shares.entries().max_by_key(|(_, parts)| parts.len()).map(|(id, _)| id);
        &self.matchers[most.unwrap_or(self.nfa.nodes[current[0]].1)]
    }
}
