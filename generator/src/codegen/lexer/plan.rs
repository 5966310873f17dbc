//! Plans the code of each function.

use std::collections::BTreeMap;

use super::characters::{Byte, ByteRange, CharSet, TableId, WIDE_BYTES, Wide, byte_ranges};
use super::code::{
    Arm, Block, Call, End, Function, Head, Piece, Place, Run, RunBytes, Statement, Test,
};
use super::fallback::{Fallback, fallbacks};
use super::flow::{Edge, Flow, On};
use super::keywords::KeywordTables;
use super::layout::Layout;
use super::names::{Names, Subjects, camel, character_name, known_set, snake};
use crate::grammar::{Grammar, TokenId};
use crate::index::IdVec;
use crate::lexer::{Accept, Automaton, Ending, StateId};

/// With more ranges than these, testing eight bytes at once no longer pays.
const WORD_RANGES: usize = 6;

#[derive(Default)]
pub(super) struct Plan {
    /// For each mode that can be entered: the function that looks at the first byte.
    pub starts: Vec<Start>,
    pub functions: Vec<Function>,
    pub runs: Vec<Run>,
    /// Each name with the first character of each range and the one after its last.
    pub tables: Vec<(String, Vec<u32>)>,
    /// The variants of `Fallback`, each with what finishes its token.
    pub fallbacks: Vec<(String, Call)>,
    /// The tokens of the default mode that one byte decides, and their kinds.
    pub singles: Vec<(Vec<ByteRange>, String)>,
    pub uses: Uses,
}

pub(super) struct Start {
    pub name: String,
    pub arms: Vec<Arm>,
}

/// The helper methods that the code calls.
#[derive(Default)]
pub(super) struct Uses {
    pub has: bool,
    pub char_end: bool,
    pub prefix_end: bool,
    pub close: bool,
    pub close_nested: bool,
    pub close_repeating: bool,
    /// A repeating closer may hold its own first character any number of times.
    pub closers_overlap: bool,
}

impl Uses {
    pub fn find(&self) -> bool {
        self.close || self.close_nested || self.close_repeating && !self.closers_overlap
    }

    pub fn delimited(&self) -> bool {
        self.close || self.close_nested || self.close_repeating
    }
}

pub(super) fn build(
    grammar: &Grammar,
    automaton: &Automaton,
    flow: &Flow,
    keywords: &KeywordTables,
    kinds: &IdVec<TokenId, String>,
) -> Plan {
    let layout = &Layout::new(flow);
    let mut planner = Planner {
        grammar,
        automaton,
        flow,
        keywords,
        kinds,
        layout,
        subjects: Subjects::new(automaton, flow, layout, kinds),
        fallbacks: fallbacks(flow),
        function_names: Vec::new(),
        names: Names::default(),
        runs: BTreeMap::new(),
        tables: BTreeMap::new(),
        noted: BTreeMap::new(),
        within_loop: None,
        plan: Plan::default(),
    };
    planner.name_functions();
    planner.starts();
    planner.functions();
    planner.plan
}

struct Planner<'p> {
    grammar: &'p Grammar,
    automaton: &'p Automaton,
    flow: &'p Flow,
    keywords: &'p KeywordTables,
    kinds: &'p IdVec<TokenId, String>,
    layout: &'p Layout<'p>,
    subjects: Subjects<'p>,
    fallbacks: IdVec<StateId, Fallback>,
    /// By group.
    function_names: Vec<String>,
    names: Names,
    runs: BTreeMap<CharSet, String>,
    tables: BTreeMap<TableId, String>,
    noted: BTreeMap<Accept, String>,
    /// The group and the index of the head being planned, if its function is a loop.
    within_loop: Option<(usize, usize)>,
    plan: Plan,
}

impl Planner<'_> {
    fn name_functions(&mut self) {
        let mut sharing: BTreeMap<Option<&str>, usize> = BTreeMap::new();
        let heads = self.layout.groups.iter().map(|group| group.heads[0]);
        heads.clone().for_each(|head| *sharing.entry(self.subjects.token(head)).or_default() += 1);
        for head in heads {
            let last = self.subjects.last_read(head);
            let name = match self.subjects.token(head) {
                Some(token) if sharing[&Some(token)] == 1 => snake(&["scan", token]),
                Some(token) => snake(&["scan", token, "after", &last]),
                None => snake(&["scan_after", &last]),
            };
            self.function_names.push(self.names.fresh(name));
        }
    }

    fn starts(&mut self) {
        for &(mode, state) in &self.flow.starts {
            let mut arms = self.arms(state, &Place::default());
            if self.plan.starts.is_empty() {
                let call = Call::Accept { kind: "Bom".to_owned(), at: Place::default().plus(3) };
                let body = Block { statements: Vec::new(), end: self.leave(call) };
                let bytes = vec![ByteRange(Byte(0xef), Byte(0xef))];
                arms.insert(0, Arm { bytes, guard: Some(Test::Bom), body });
            }
            let name = match self.flow.starts.len() {
                1 => "scan".to_owned(),
                _ => snake(&["scan_in", &self.grammar.modes[mode]]),
            };
            self.plan.starts.push(Start { name: self.names.fresh(name), arms });
        }
        if let [(_, start)] = self.flow.starts[..] {
            let edges = self.flow.nodes[start].edges.iter();
            self.plan.singles = edges.filter_map(|edge| self.single(edge)).collect();
        }
    }

    fn single(&self, edge: &Edge) -> Option<(Vec<ByteRange>, String)> {
        let node = &self.flow.nodes[edge.target];
        let (On::Byte(set), Some(Accept::Token(token))) = (&edge.on, node.accept) else {
            return None;
        };
        let is_whole = set.wide == Wide::None && node.edges.is_empty() && node.run.is_none();
        let is_plain =
            !self.grammar.tokens[token].skip && !self.keywords.tables.contains_key(&token);
        (is_whole && is_plain).then(|| (set.first_bytes(), self.kinds[token].clone()))
    }

    fn functions(&mut self) {
        for (number, group) in self.layout.groups.iter().enumerate() {
            let heads = group.heads.iter().enumerate().map(|(index, &head)| {
                self.within_loop = group.is_loop.then_some((number, index));
                let body = self.state(head, Place::default(), Vec::new());
                Head { example: self.subjects.example(head).into(), body }
            });
            let function = Function {
                heads: heads.collect(),
                name: self.function_names[number].clone(),
                is_loop: group.is_loop,
                takes_state: group.has_entries,
            };
            self.plan.functions.push(function);
        }
    }

    /// The code of a state, after `statements`.
    fn state(&mut self, id: StateId, mut at: Place, mut statements: Vec<Statement>) -> Block {
        let node = &self.flow.nodes[id];
        let run = node.run.map(|set| self.run(id, set));
        if let Some(state) = node.rescan {
            self.settle(&mut at, &mut statements);
            statements.push(Statement::Revisit { state, at: at.clone(), run });
        } else if let Some(run) = run {
            self.settle(&mut at, &mut statements);
            at = at.through(&run);
        }
        if let (Some(accept @ Accept::Token(_)), []) = (node.accept, &node.edges[..]) {
            let call = self.finish(accept, at);
            return Block { statements, end: self.leave(call) };
        }
        self.settle(&mut at, &mut statements);
        let end = match &node.edges[..] {
            [] => self.fail(id, &at, None).end,
            [edge @ Edge { on: On::Text(text), .. }] => End::If {
                test: self.has(&at, text.clone()),
                then: Box::new(self.follow(id, edge, &at)),
                otherwise: Box::new(self.fail(id, &at, Some(text))),
            },
            [.., last] => {
                let mut arms = self.arms(id, &at);
                let otherwise = match last.on {
                    On::Otherwise => self.follow(id, last, &at),
                    _ => self.fail(id, &at, None),
                };
                if arms.is_empty() {
                    statements.extend(otherwise.statements);
                    otherwise.end
                } else {
                    arms = arms.into_iter().map(|arm| with_guard(arm, &otherwise)).collect();
                    End::Match { at, arms, otherwise: Box::new(otherwise) }
                }
            }
        };
        Block { statements, end }
    }

    /// Makes the place a plain offset, which can be used more than once.
    fn settle(&self, at: &mut Place, statements: &mut Vec<Statement>) {
        if at.through.is_some() {
            let assigns = self.within_loop.is_some();
            statements.push(Statement::Move { to: std::mem::take(at), assigns });
        }
    }

    fn arms(&mut self, id: StateId, at: &Place) -> Vec<Arm> {
        let edges = self.flow.nodes[id].edges.iter();
        let arms = edges.filter_map(|edge| {
            let (bytes, guard) = match edge.on {
                On::Byte(set) => (set.first_bytes(), None),
                On::Wide(wide) => (vec![WIDE_BYTES], self.wide_test(edge.target, wide, at)),
                On::Text(_) | On::Otherwise => return None,
            };
            Some(Arm { bytes, guard, body: self.follow(id, edge, at) })
        });
        arms.collect()
    }

    /// The code for an edge that has been found to fit at `at`.
    fn follow(&mut self, source: StateId, edge: &Edge, at: &Place) -> Block {
        let mut statements = Vec::new();
        if self.fallbacks[edge.target] == Fallback::Noted {
            statements.extend(self.note(source, at));
        }
        let at = match edge.on.width() {
            Some(width) => at.plus(width),
            None if self.flow.nodes[edge.target].finishes_characters() => at.plus(1),
            None => {
                self.plan.uses.char_end = true;
                at.through("char_end")
            }
        };
        let end = match (self.layout.heads[edge.target], self.within_loop) {
            (None, _) => return self.state(edge.target, at, statements),
            (Some((group, head)), Some((current, index))) if group == current => End::Repeat {
                at: (at != Place::default()).then_some(at),
                state: (head != index).then_some(head),
            },
            (Some((group, head)), _) => self.leave(Call::Scan {
                function: self.function_names[group].clone(),
                at,
                state: self.layout.groups[group].has_entries.then_some(head),
            }),
        };
        Block { statements, end }
    }

    fn note(&mut self, state: StateId, at: &Place) -> Option<Statement> {
        let (accept, back) = match self.fallbacks[state] {
            Fallback::Noted => return None,
            Fallback::Unmatched => {
                return Some(Statement::Note { fallback: None, end: at.clone() });
            }
            Fallback::Known(accept, back) => (accept, back),
        };
        if !self.noted.contains_key(&accept) {
            let variant = self.names.fresh(camel(&self.kinds[self.automaton.token(accept)]));
            let call = self.finish(accept, Place::default());
            self.plan.fallbacks.push((variant.clone(), call));
            self.noted.insert(accept, variant);
        }
        Some(Statement::Note { fallback: Some(self.noted[&accept].clone()), end: at.minus(back) })
    }

    /// The code for a state that cannot go on, or not through all of the text `within`.
    fn fail(&mut self, state: StateId, at: &Place, within: Option<&String>) -> Block {
        let call = match self.fallbacks[state] {
            Fallback::Known(accept, back) => self.finish(accept, at.minus(back)),
            other => {
                self.plan.uses.prefix_end |= within.is_some();
                let within = within.map(|text| text.clone().into());
                Call::Fail { is_noted: other == Fallback::Noted, at: at.clone(), within }
            }
        };
        Block { statements: Vec::new(), end: self.leave(call) }
    }

    fn leave(&self, call: Call) -> End {
        End::Leave { call, returns: self.within_loop.is_some() }
    }

    /// What is left to do for a match that ends at `at`.
    fn finish(&mut self, accept: Accept, at: Place) -> Call {
        let token = self.automaton.token(accept);
        let kind = self.kinds[token].clone();
        let Accept::Opener(id) = accept else {
            return match self.keywords.tables.get(&token) {
                Some(table) => Call::Keyword { table: table.name.clone(), at },
                None => Call::Accept { kind, at },
            };
        };
        let uses = &mut self.plan.uses;
        match &self.automaton.delimited[id].ending {
            Ending::Text(closer) => {
                uses.close = true;
                Call::Close { kind, at, closer: closer.clone().into() }
            }
            Ending::Nested { opener, closer } => {
                uses.close_nested = true;
                let (opener, closer) = (opener.clone().into(), closer.clone().into());
                Call::CloseNested { kind, at, opener, closer }
            }
            &Ending::Repeating { ref parts, before, after, overlaps } => {
                uses.close_repeating = true;
                uses.closers_overlap |= overlaps;
                let mut pieces = Vec::new();
                for (index, part) in parts.iter().enumerate() {
                    pieces
                        .extend((index > 0).then(|| Piece::Group { before, end: at.minus(after) }));
                    pieces.extend((!part.is_empty()).then(|| Piece::Text(part.clone().into())));
                }
                Call::CloseRepeating { kind, at, pieces }
            }
        }
    }

    fn has(&mut self, at: &Place, text: String) -> Test {
        self.plan.uses.has = true;
        Test::Text { at: at.clone(), text: text.into() }
    }

    /// `None` where the first byte tells. `state` gives a new table its name.
    fn wide_test(&mut self, state: StateId, wide: Wide, at: &Place) -> Option<Test> {
        let id = match wide {
            Wide::None | Wide::All => return None,
            Wide::One(character) => return Some(self.has(at, character.into())),
            Wide::Table(id) => id,
        };
        let table = self.tables.entry(id).or_insert_with(|| {
            let name = snake(&[self.subjects.token(state).unwrap_or("wide"), "characters"]);
            let name = self.names.fresh(name.to_ascii_uppercase());
            let bounds = self.flow.tables[id].iter().flat_map(|&(first, last)| [first, last + 1]);
            self.plan.tables.push((name.clone(), bounds.collect()));
            name
        });
        Some(Test::Table { at: at.clone(), table: table.clone() })
    }

    /// The name of the method that passes over the set.
    fn run(&mut self, state: StateId, set: CharSet) -> String {
        if let Some(name) = self.runs.get(&set) {
            return name.clone();
        }
        let name = match (known_set(set), set.literal(false)) {
            (Some((_, plural)), _) => snake(&["pass", plural]),
            (None, Some(character)) => snake(&["pass_every", &character_name(character)]),
            (None, None) => snake(&["pass", self.subjects.token(state).unwrap_or("plain"), "text"]),
        };
        let name = self.names.fresh(name);
        let (inside, outside) = (byte_ranges(set.ascii), byte_ranges(!set.ascii));
        let bytes = match set.wide {
            Wide::All if (1..=WORD_RANGES).contains(&outside.len()) => {
                Some(RunBytes::Until(outside))
            }
            Wide::All => Some(RunBytes::Singly(set.first_bytes())),
            _ if inside.is_empty() => None,
            _ if inside.len() <= WORD_RANGES => Some(RunBytes::While(inside)),
            _ => Some(RunBytes::Singly(inside)),
        };
        let wide = self.wide_test(state, set.wide, &Place::default());
        self.plan.uses.char_end |= wide.is_some();
        self.plan.runs.push(Run { name: name.clone(), bytes, wide });
        self.runs.insert(set, name.clone());
        name
    }
}

/// Makes a guard of an `if` whose `else` does what the match does anyway.
fn with_guard(arm: Arm, default: &Block) -> Arm {
    match arm {
        Arm {
            bytes,
            guard: None,
            body: Block { statements, end: End::If { test, then, otherwise } },
        } if statements.is_empty() && *otherwise == *default => {
            Arm { bytes, guard: Some(test), body: *then }
        }
        arm => arm,
    }
}
