//! Names for the lexer's private items, and the example texts in its comments.

use super::characters::{CharSet, Wide, bits};
use super::flow::{Flow, On};
use super::layout::Layout;
use crate::codegen::identifier::{Namer, camel_case, literal_name, snake_case};
use ll1_core::base::index::IdVec;
use ll1_core::base::sorted::SortedMap;
use ll1_core::grammar::TokenId;
use ll1_core::lexer::{Automaton, StateId};

/// The characters that a comment shows of a text.
const EXAMPLE: usize = 16;

/// Only ASCII is kept, so that no lint on identifiers can apply.
fn ascii(parts: &[&str]) -> String {
    parts.join("_").replace(|character: char| !character.is_ascii(), "_")
}

pub(super) fn snake(parts: &[&str]) -> String {
    snake_case(&ascii(parts))
}

pub(super) fn camel(name: &str) -> String {
    camel_case(&ascii(&[name]))
}

/// What programmers call a set, in the singular and the plural.
pub(super) fn known_set(set: CharSet) -> Option<(&'static str, &'static str)> {
    let of = |ranges: &[&[u8; 2]]| bits(ranges.iter().map(|it| (it[0].into(), it[1].into())));
    let within = |ranges: &[&[u8; 2]]| set.ascii & !of(ranges) == 0;
    let has = |ranges: &[&[u8; 2]]| set.ascii & of(ranges) != 0;
    match set.wide {
        Wide::All => None,
        _ if set.ascii == 0 => None,
        _ if within(&[b"\t\r", b"  "]) => Some(("space", "spaces")),
        _ if set.ascii.count_ones() <= 2 => None,
        _ if within(&[b"09"]) => Some(("digit", "digits")),
        _ if within(&[b"09", b"AF", b"af"]) && has(&[b"09"]) => Some(("hex_digit", "hex_digits")),
        _ if within(&[b"AZ", b"__", b"az"]) => Some(("letter", "letters")),
        _ if within(&[b"09", b"AZ", b"__", b"az"]) => Some(("letter", "word")),
        _ => None,
    }
}

/// A letter or a digit if the set has one, else a visible character.
fn example(set: CharSet, flow: &Flow) -> char {
    let preferred = (b'a'..=b'z').chain(b'0'..=b'9').chain(b' '..=b'~').chain(0..0x80);
    let ascii = preferred.into_iter().find(|&byte| set.ascii >> byte & 1 == 1);
    ascii.map(char::from).unwrap_or_else(|| match set.wide {
        Wide::One(character) => character,
        Wide::Table(table) => char::from_u32(flow.tables[table][0].0).unwrap_or_default(),
        Wide::None | Wide::All => 'é',
    })
}

/// Which tokens a state can still end in.
#[derive(Clone, Copy, PartialEq)]
enum Goal {
    One(TokenId),
    Several,
}

/// Says what the states are about.
pub(super) struct Subjects<'s> {
    flow: &'s Flow,
    layout: &'s Layout<'s>,
    kinds: &'s IdVec<TokenId, String>,
    /// By component.
    goals: Vec<Option<Goal>>,
}

impl<'s> Subjects<'s> {
    pub fn new(
        automaton: &Automaton,
        flow: &'s Flow,
        layout: &'s Layout,
        kinds: &'s IdVec<TokenId, String>,
    ) -> Self {
        let mut goals: Vec<Option<Goal>> = Vec::new();
        for members in &layout.components.members {
            let nodes = members.iter().map(|&id| &flow.nodes[id]);
            let own = nodes.clone().flat_map(|node| [node.accept, node.at_end]).flatten();
            let own = own.map(|accept| Goal::One(automaton.token(accept)));
            let edges = nodes.flat_map(|node| &node.edges);
            let later = edges.filter_map(|edge| *goals.get(layout.components.of[edge.target])?);
            let goal = own.chain(later).reduce(|a, b| if a == b { a } else { Goal::Several });
            goals.push(goal);
        }
        Self { flow, layout, kinds, goals }
    }

    /// The kind of the only token that the state can end in.
    pub fn token(&self, state: StateId) -> Option<&'s str> {
        match self.goals[self.layout.components.of[state]]? {
            Goal::One(token) => Some(&self.kinds[token]),
            Goal::Several => None,
        }
    }

    /// The end of a shortest text that leads to the state.
    pub fn example(&self, mut state: StateId) -> String {
        let mut reversed = Vec::new();
        while let Some((source, edge)) = self.layout.ways[state] {
            match &edge.on {
                On::Byte(set) => reversed.push(example(*set, self.flow)),
                &On::Wide(wide) => reversed.push(example(CharSet { ascii: 0, wide }, self.flow)),
                On::Text(text) => reversed.extend(text.chars().rev()),
                On::Times(set, times) => reversed.extend(vec![example(*set, self.flow); *times]),
                On::Otherwise => {}
            }
            if reversed.len() > EXAMPLE {
                reversed.truncate(EXAMPLE);
                reversed.push('…');
                break;
            }
            state = source;
        }
        reversed.into_iter().rev().collect()
    }

    /// What the lexer has read in its last `steps` when it comes to the state.
    pub fn last_read(&self, state: StateId, steps: usize) -> String {
        let way =
            std::iter::successors(self.layout.ways[state], |&(from, _)| self.layout.ways[from]);
        let names = way.filter_map(|(_, edge)| match edge.on {
            On::Byte(set) | On::Times(set, _) => Some(match known_set(set) {
                Some((singular, _)) => singular.to_owned(),
                None => character_name(example(set, self.flow)),
            }),
            On::Wide(wide) => Some(character_name(example(CharSet { ascii: 0, wide }, self.flow))),
            On::Text(ref text) => text.chars().last().map(character_name),
            On::Otherwise => None,
        });
        let mut names: Vec<String> = names.take(steps).collect();
        names.reverse();
        names.join("_")
    }

    /// For each group: its token, and as much of what has been read as tells it from the others.
    pub fn function_names(&self, names: &mut Namer) -> Vec<String> {
        let name = |head: StateId, steps: usize| match (self.token(head), steps) {
            (Some(token), 0) => snake(&["scan", token]),
            (Some(token), _) => snake(&["scan", token, "after", &self.last_read(head, steps)]),
            (None, _) => snake(&["scan_after", &self.last_read(head, steps.max(1))]),
        };
        let choices = self
            .layout
            .groups
            .iter()
            .map(|group| [0, 1, 2].map(|steps| name(group.heads[0], steps)));
        let choices: Vec<[String; 3]> = choices.collect();
        let mut counts: SortedMap<(usize, &str), usize> = SortedMap::new();
        for (steps, name) in choices.iter().flat_map(|names| names.iter().enumerate()) {
            *counts.entry((steps, name)).or_default() += 1;
        }
        let chosen = choices.iter().map(|choices| {
            let steps = (0..2).find(|&steps| counts[&(steps, &*choices[steps])] == 1).unwrap_or(2);
            names.fresh(&choices[steps])
        });
        chosen.collect()
    }
}

pub(super) fn character_name(character: char) -> String {
    match character {
        '0' => "zero".to_owned(),
        '1'..='9' => "digit".to_owned(),
        _ => literal_name(&character.to_string()),
    }
}
