//! Restates the DFA in the steps that the code takes: runs, texts and branches.

use super::characters::{CharSet, Sets, TableId, Wide};
use ll1_core::base::graph::{Graph, reachable};
use ll1_core::base::index::IdVec;
use ll1_core::base::order::OrderBy;
use ll1_core::base::sorted::{SortedMap, SortedSet};
use ll1_core::grammar::{Grammar, ModeId};
use ll1_core::lexer::{Accept, Automaton, CharRange, ClassId, Dfa, StateId};

/// Fewer characters of one set read well enough as branches.
const COUNTED: usize = 3;

pub(super) struct Flow {
    /// A node that the code never comes to is empty.
    pub nodes: IdVec<StateId, Node>,
    /// Those of the modes that can be entered.
    pub starts: Vec<(ModeId, StateId)>,
    pub tables: IdVec<TableId, Vec<CharRange>>,
}

#[derive(Default)]
pub(super) struct Node {
    pub accept: Option<Accept>,
    /// What it accepts instead if the input ends here.
    pub at_end: Option<Accept>,
    /// Its number among the states that remember where they have been.
    pub rescan: Option<usize>,
    /// The characters that lead back here. They are passed over first, and have no edge, unless the
    /// state has to remember each place.
    pub run: Option<CharSet>,
    pub edges: Vec<Edge>,
}

pub(super) struct Edge {
    pub on: On,
    pub target: StateId,
}

/// What an edge consumes.
pub(super) enum On {
    /// A character that its first byte decides: [`Wide::None`] or [`Wide::All`].
    Byte(CharSet),
    /// A character beyond ASCII: [`Wide::One`] or [`Wide::Table`].
    Wide(Wide),
    /// Several characters. Such an edge is its node's only one.
    Text(String),
    /// So many ASCII characters of a set. Such an edge is its node's only one, too.
    Times(CharSet, usize),
    /// Nothing, if no other edge fits: the target knows what to do. Such an edge comes last.
    Otherwise,
}

impl On {
    /// In bytes, if that is always the same.
    pub fn width(&self) -> Option<usize> {
        match self {
            Self::Byte(CharSet { wide: Wide::None, .. }) => Some(1),
            Self::Wide(Wide::One(character)) => Some(character.len_utf8()),
            Self::Byte(_) | Self::Wide(_) => None,
            Self::Text(text) => Some(text.len()),
            Self::Times(_, times) => Some(*times),
            Self::Otherwise => Some(0),
        }
    }
}

impl Node {
    /// Whether its run also passes over the rest of a character that an edge has broken into.
    pub fn finishes_characters(&self) -> bool {
        self.rescan.is_none() && self.run.is_some_and(|run| run.wide == Wide::All)
    }

    /// What the node takes and where that leads, if it has one way on, of a fixed width.
    fn link(&self) -> Option<(CharSet, StateId)> {
        let (set, target) = match self.edges[..] {
            [Edge { on: On::Byte(set @ CharSet { wide: Wide::None, .. }), target }] => {
                (set, target)
            }
            [Edge { on: On::Wide(wide @ Wide::One(_)), target }] => {
                (CharSet { ascii: 0, wide }, target)
            }
            _ => return None,
        };
        (self.run.is_none() && self.rescan.is_none()).then_some((set, target))
    }
}

/// The automaton's rescanned states, less those that only an unused mode leads to.
pub(super) fn rescanned(grammar: &Grammar, automaton: &Automaton) -> Vec<StateId> {
    let Automaton { dfa, rescanned, .. } = automaton;
    if rescanned.is_empty() {
        return Vec::new();
    }
    let graph = dfa.graph();
    let used = reachable(&graph, grammar.entered_modes().into_iter().map(|mode| dfa.starts[mode]));
    let matches = dfa.states.ids().filter(|&id| used[id] && dfa.states[id].accept.is_some());
    let after_a_match = reachable(&graph, matches);
    rescanned.iter().copied().filter(|&state| after_a_match[state]).collect()
}

impl Flow {
    pub fn new(grammar: &Grammar, automaton: &Automaton) -> Self {
        let dfa = &automaton.dfa;
        let rescanned = rescanned(grammar, automaton);
        let default_states = default_states(dfa, &rescanned);
        let mut sets = Sets::new(&automaton.alphabet);
        let nodes = dfa.states.ids().map(|id| {
            node(dfa, id, rescanned.binary_search(&id).ok(), default_states[id], &mut sets)
        });
        let nodes = nodes.collect();
        let starts = grammar.entered_modes().into_iter().map(|mode| (mode, dfa.starts[mode]));
        let mut flow = Self { nodes, starts: starts.collect(), tables: sets.tables };
        flow.drop_unreachable();
        flow.join_chains(grammar.settings.ignore_case);
        flow
    }

    pub fn graph(&self) -> Graph<StateId> {
        self.nodes.map(|node| node.edges.iter().map(|edge| edge.target).collect())
    }

    /// How many edges lead to each node.
    pub fn arrivals(&self) -> IdVec<StateId, usize> {
        let mut arrivals = self.nodes.map(|_| 0);
        self.nodes.iter().flat_map(|node| &node.edges).for_each(|edge| arrivals[edge.target] += 1);
        arrivals
    }

    fn drop_unreachable(&mut self) {
        let used = reachable(&self.graph(), self.starts.iter().map(|&(_, start)| start));
        for id in self.nodes.ids().filter(|&id| !used[id]) {
            self.nodes[id] = Node::default();
        }
    }

    /// Makes one edge of each chain that spells a text or repeats a set.
    fn join_chains(&mut self, ignore_case: bool) {
        let arrivals = self.arrivals();
        for id in self.nodes.ids().filter(|&id| arrivals[id] > 0) {
            let Some(head @ (first, _)) = self.nodes[id].link() else { continue };
            let links = std::iter::successors(Some(head), |&(_, next)| {
                let node = &self.nodes[next];
                node.link().filter(|_| arrivals[next] == 1 && node.accept.or(node.at_end).is_none())
            });
            let text: String =
                links.clone().map_while(|(set, _)| set.literal(ignore_case)).collect();
            let (length, on) = match text.chars().count() {
                0 => match links.clone().take_while(|&(set, _)| set == first).count() {
                    times @ COUNTED.. => (times, On::Times(first, times)),
                    _ => continue,
                },
                1 => continue,
                length => (length, On::Text(text)),
            };
            let passed: Vec<StateId> = links.take(length).map(|(_, next)| next).collect();
            passed[..length - 1].iter().for_each(|&inner| self.nodes[inner] = Node::default());
            self.nodes[id].edges = vec![Edge { on, target: passed[length - 1] }];
        }
    }
}

fn node(
    dfa: &Dfa,
    id: StateId,
    rescan: Option<usize>,
    default_state: Option<StateId>,
    sets: &mut Sets,
) -> Node {
    let mut classes: SortedMap<StateId, Vec<ClassId>> = SortedMap::new();
    for &(class, target) in &dfa.states[id].edges {
        if target == id || default_state.is_none_or(|it| dfa.states[it].next(class) != Some(target))
        {
            classes.entry(target).or_default().push(class);
        }
    }
    let mut classes = Vec::from_iter(classes);
    classes.order_by(|(_, classes)| classes[0]);
    let (accept, at_end) = (dfa.states[id].accept, dfa.states[id].at_end);
    let mut node = Node { accept, at_end, rescan, ..Node::default() };
    let mut wide_edges = Vec::new();
    for (target, classes) in classes {
        let mut set = sets.union(classes);
        if target == id {
            node.run = Some(set);
            if rescan.is_none() {
                continue;
            }
        }
        if let Wide::One(_) | Wide::Table(_) = set.wide {
            let wide = std::mem::replace(&mut set.wide, Wide::None);
            wide_edges.push(Edge { on: On::Wide(wide), target });
        }
        if set.ascii != 0 || set.wide == Wide::All {
            node.edges.push(Edge { on: On::Byte(set), target });
        }
    }
    node.edges.extend(wide_edges);
    node.edges.extend(default_state.map(|target| Edge { on: On::Otherwise, target }));
    node
}

/// For each state, a loop after it that it mostly agrees with, and leaves those cases to.
///
/// In a string, the state after `\r` is that of the string's body but for one more edge, on `\n`.
fn default_states(dfa: &Dfa, rescanned: &[StateId]) -> IdVec<StateId, Option<StateId>> {
    let graph = dfa.graph();
    let is_plain = |id: StateId| rescanned.binary_search(&id).is_err();
    let mut default_states = dfa.states.map(|_| None);
    let mut busy = SortedSet::from_iter(dfa.starts.iter().copied());
    let loops: IdVec<StateId, bool> = graph.entries().map(|(id, to)| to.contains(&id)).collect();
    for (id, state) in dfa.states.entries().rev() {
        if busy.contains(&id) || !is_plain(id) {
            continue;
        }
        let fits = |&other: &StateId| {
            let default_state = &dfa.states[other];
            other != id
                && loops[other]
                && is_plain(other)
                && default_states[other].is_none()
                && (default_state.accept, default_state.at_end) == (state.accept, state.at_end)
                && default_state.edges.iter().all(|&(class, _)| state.next(class).is_some())
                && default_state
                    .edges
                    .iter()
                    .any(|&(class, to)| to == other && state.next(class) == Some(to))
        };
        let default_state = SortedSet::from_iter(graph[id].iter().copied()).into_iter().find(fits);
        busy.extend(default_state);
        default_states[id] = default_state;
    }
    default_states
}
