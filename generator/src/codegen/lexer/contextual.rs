//! Plans the tables from which the lexer chooses where a `%contextual` token competes with others.
//!
//! Only the states after a contested first character are kept. For `%contextual ">>";` those are
//! the few operators that start with `>`, however large the rest of the lexer is.

use super::characters::{ByteRange, CharSet, Wide, bits};
use super::names::snake;
use crate::codegen::identifier::Namer;
use ll1_core::base::index::{Id, IdVec};
use ll1_core::base::sorted::SortedMap;
use ll1_core::grammar::{Grammar, TokenId};
use ll1_core::lexer::{self, Accept, Alphabet, Automaton, ClassId, StateId};

#[derive(Default)]
pub(super) struct ContextualTables {
    pub contested: Vec<Contested>,
    pub states: Vec<State>,
    /// Each with the name of its constant.
    pub candidates: SortedMap<lexer::Candidate, (String, Candidate)>,
    pub ascii_classes: Vec<usize>,
    pub other_classes: Vec<(u32, usize)>,
}

/// The first bytes for which a mode uses the tables.
pub(super) struct Contested {
    /// An index into the modes that can be entered.
    pub mode: usize,
    pub bytes: Vec<ByteRange>,
    pub state: usize,
}

pub(super) struct State {
    /// The first class, the last class and the target.
    pub edges: Vec<(usize, usize, usize)>,
    pub candidates: Vec<String>,
    pub goals: Vec<String>,
}

pub(super) struct Candidate {
    pub kind: String,
    pub is_contextual: bool,
    pub is_word: bool,
    pub opener: Option<usize>,
}

impl ContextualTables {
    pub fn new(
        grammar: &Grammar,
        automaton: &Automaton,
        kinds: &IdVec<TokenId, String>,
    ) -> Option<Self> {
        let (contextual, alphabet) = (automaton.contextual.as_ref()?, &automaton.alphabet);
        let mut tables = Self::default();
        // Each state that is kept, with its edges.
        let mut kept: Vec<(StateId, Vec<(ClassId, StateId)>)> = Vec::new();
        for (index, mode) in grammar.entered_modes().into_iter().enumerate() {
            let (start, classes) = (contextual.dfa.starts[mode], &contextual.contested[mode]);
            if !classes.is_empty() {
                let bytes = first_bytes(alphabet, classes);
                tables.contested.push(Contested { mode: index, bytes, state: kept.len() });
                let mut edges = contextual.dfa.states[start].edges.clone();
                edges.retain(|(class, _)| classes.binary_search(class).is_ok());
                kept.push((start, edges));
            }
        }
        let (mut numbers, mut names) = (SortedMap::new(), Namer::default());
        while let Some((id, edges)) = kept.get(tables.states.len()).cloned() {
            let edges = edges.into_iter().map(|(class, target)| {
                let number = numbers.entry(target).or_insert_with(|| {
                    kept.push((target, contextual.dfa.states[target].edges.clone()));
                    kept.len() - 1
                });
                (class.index(), *number)
            });
            let candidates = contextual.dfa.states[id].accept.iter().map(|&found| {
                let (name, _) = tables.candidates.entry(found).or_insert_with(|| {
                    let name = snake(&[&kinds[found.token], "match"]).to_ascii_uppercase();
                    (names.fresh(&name), Candidate::new(grammar, found, kinds))
                });
                name.clone()
            });
            let goals = contextual.goals[id].iter().map(|&token| kinds[token].clone()).collect();
            let state = State { edges: ranges(edges), candidates: candidates.collect(), goals };
            tables.states.push(state);
        }
        tables.classify(alphabet);
        Some(tables)
    }

    /// Classes that no kept state tells apart need no runs of their own.
    fn classify(&mut self, alphabet: &Alphabet) {
        self.ascii_classes = ('\0'..='\x7f').map(|it| alphabet.class(it).index()).collect();
        let mut alike = SortedMap::new();
        let deputies = alphabet.ranges.ids().map(|class| {
            let covers = |edge: &&(usize, usize, usize)| (edge.0..=edge.1).contains(&class.index());
            let target = |state: &State| state.edges.iter().find(covers).map(|edge| edge.2);
            let targets: Vec<_> = self.states.iter().map(target).collect();
            *alike.entry(targets).or_insert(class.index())
        });
        let deputies: IdVec<ClassId, usize> = deputies.collect();
        let runs = alphabet.runs().iter().filter(|&&(first, _)| first >= 0x80);
        self.other_classes = runs.map(|&(first, class)| (first, deputies[class])).collect();
        self.other_classes.dedup_by_key(|&mut (_, class)| class);
    }
}

impl Candidate {
    fn new(grammar: &Grammar, found: lexer::Candidate, kinds: &IdVec<TokenId, String>) -> Self {
        Self {
            kind: kinds[found.token].clone(),
            is_contextual: grammar.tokens[found.token].contextual,
            is_word: found.is_word,
            opener: match found.accept {
                Accept::Opener(id) => Some(id.index()),
                Accept::Token(_) => None,
            },
        }
    }
}

fn first_bytes(alphabet: &Alphabet, classes: &[ClassId]) -> Vec<ByteRange> {
    let ascii = classes.iter().copied().filter(|&class| alphabet.is_ascii(class));
    let wide = if classes.iter().all(|&it| alphabet.is_ascii(it)) { Wide::None } else { Wide::All };
    CharSet { ascii: bits(alphabet.union(ascii)), wide }.first_bytes()
}

/// Joins the neighbouring classes that lead to one state.
fn ranges(edges: impl Iterator<Item = (usize, usize)>) -> Vec<(usize, usize, usize)> {
    let mut ranges: Vec<(usize, usize, usize)> = Vec::new();
    for (class, target) in edges {
        match ranges.last_mut() {
            Some((_, last, same)) if *last + 1 == class && *same == target => *last = class,
            _ => ranges.push((class, class, target)),
        }
    }
    ranges
}
