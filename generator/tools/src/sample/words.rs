//! Random text for a token, from a walk through the lexer's automaton.

use std::collections::{BTreeMap, VecDeque};

use fastrand::Rng;

use super::{below, pick};
use ll1_core::base::index::IdVec;
use ll1_core::grammar::{Grammar, ModeId, TokenId};
use ll1_core::lexer::{Accept, Automaton, ClassId, Dfa, Ending, StateId};
use ll1_core::syntax::Text;

/// After this many characters at most, a walk heads for the end of its token.
const WANDER: usize = 6;

/// A walk uses only the most readable characters with which the token can be written.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Legibility {
    Ascii,
    Unicode,
    Tab,
    LineFeed,
    Control,
}

impl Legibility {
    fn of(character: char) -> Self {
        match character {
            ' '..='~' => Self::Ascii,
            '\t' => Self::Tab,
            '\n' => Self::LineFeed,
            _ if character.is_control() => Self::Control,
            _ => Self::Unicode,
        }
    }
}

/// The paths to one token.
struct Map {
    worst: Legibility,
    /// The fewest characters from a state to the token.
    distances: BTreeMap<StateId, usize>,
}

pub(super) struct Words<'w> {
    grammar: &'w Grammar,
    automaton: &'w Automaton,
    dfa: Dfa<Vec<Accept>>,
    /// The most readable characters of each class.
    characters: IdVec<ClassId, (Legibility, Vec<char>)>,
    sources: IdVec<StateId, Vec<(ClassId, StateId)>>,
    maps: BTreeMap<(TokenId, ModeId), Option<Map>>,
}

impl<'w> Words<'w> {
    pub fn new(grammar: &'w Grammar, automaton: &'w Automaton) -> Self {
        let (alphabet, dfa) = (&automaton.alphabet, automaton.winners(grammar));
        let characters = alphabet.ranges.ids().map(|class| {
            let ascii = ('\0'..='\x7f').filter(|&character| alphabet.class(character) == class);
            let mut all: Vec<char> = ascii.collect();
            all.extend(all.is_empty().then(|| alphabet.example(class)));
            let best =
                all.iter().map(|&it| Legibility::of(it)).min().unwrap_or(Legibility::Control);
            all.retain(|&character| Legibility::of(character) == best);
            (best, all)
        });
        let mut sources = dfa.states.map(|_| Vec::new());
        for (id, state) in dfa.states.entries() {
            state.edges.iter().for_each(|&(class, target)| sources[target].push((class, id)));
        }
        Self {
            grammar,
            automaton,
            dfa,
            characters: characters.collect(),
            sources,
            maps: BTreeMap::new(),
        }
    }

    /// The caller has to try the text on the lexer: it may be a keyword, or close too early.
    pub fn text(&mut self, token: TokenId, mode: ModeId, rng: &mut Rng) -> Option<String> {
        let definition = &self.grammar.tokens[token];
        let pattern = pick(rng, &definition.patterns)?;
        if let (Text::Literal(text), None) = (&pattern.text, &pattern.closer) {
            let shouts = self.grammar.settings.ignore_case && below(rng, 4) == 0;
            return Some(if shouts { text.to_ascii_uppercase() } else { text.clone() });
        }
        let start = self.dfa.starts[mode];
        if !self.maps.contains_key(&(token, mode)) {
            use Legibility::*;
            let mut maps =
                [Ascii, Unicode, Tab, LineFeed, Control].into_iter().map(|it| self.map(token, it));
            let map = maps.find(|map| map.distances.contains_key(&start));
            self.maps.insert((token, mode), map);
        }
        let (opener, end) = self.walk(self.maps[&(token, mode)].as_ref()?, start, rng)?;
        let accepts = &self.dfa.states[end].accept;
        Some(match *accepts.iter().find(|&&it| self.automaton.token(it) == token)? {
            Accept::Token(_) => opener,
            Accept::Opener(id) => delimited(&opener, &self.automaton.delimited[id].ending, rng),
        })
    }

    fn map(&self, token: TokenId, worst: Legibility) -> Map {
        let is_goal = |&accept: &Accept| self.automaton.token(accept) == token;
        let states = self.dfa.states.entries();
        let goals = states.filter(|(_, state)| state.accept.iter().any(is_goal));
        let mut queue: VecDeque<(StateId, usize)> = goals.map(|(id, _)| (id, 0)).collect();
        let mut distances = BTreeMap::from_iter(queue.iter().copied());
        while let Some((state, distance)) = queue.pop_front() {
            for &(class, source) in &self.sources[state] {
                if self.characters[class].0 <= worst && !distances.contains_key(&source) {
                    distances.insert(source, distance + 1);
                    queue.push_back((source, distance + 1));
                }
            }
        }
        Map { worst, distances }
    }

    fn walk(&self, map: &Map, mut state: StateId, rng: &mut Rng) -> Option<(String, StateId)> {
        let (mut text, mut wander) = (String::new(), 1 + below(rng, WANDER));
        loop {
            let here = map.distances[&state];
            let mut moves: BTreeMap<StateId, Vec<char>> = BTreeMap::new();
            for &(class, target) in &self.dfa.states[state].edges {
                let (legibility, characters) = &self.characters[class];
                let there = map.distances.get(&target).filter(|_| *legibility <= map.worst);
                if there.is_some_and(|&there| wander > 0 || there < here) {
                    moves.entry(target).or_default().extend(characters);
                }
            }
            if moves.is_empty() {
                return Some((text, state));
            }
            // Each target is as likely as another, or rare forms such as escapes would never come.
            let stays = moves.get(&state).filter(|_| rng.bool()).map(|it| (&state, it));
            let (&target, characters) =
                stays.or_else(|| moves.iter().nth(below(rng, moves.len())))?;
            let tries = [(); 3].map(|()| characters[below(rng, characters.len())]);
            text.extend(
                tries.into_iter().max_by_key(|it| (it.is_lowercase(), it.is_alphanumeric())),
            );
            (state, wander) = (target, wander.saturating_sub(1));
        }
    }
}

fn delimited(opener: &str, ending: &Ending, rng: &mut Rng) -> String {
    let mut body: String = (0..below(rng, WANDER)).map(|_| rng.lowercase()).collect();
    if let Ending::Nested { opener, closer } = ending {
        body.extend(rng.bool().then(|| format!("{opener}{}{closer}", rng.lowercase())));
    }
    [opener, &body, &ending.closer(opener)].concat()
}
