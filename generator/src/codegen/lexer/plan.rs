//! Plans the code of each function.

use super::characters::{Byte, ByteRange, WIDE_BYTES, byte_ranges};
use super::code::{
    Arm, Block, Call, Count, End, Function, Head, Place, Shortfall, Statement, Test,
};
use super::fallback::{Fallback, fallbacks};
use super::flow::{Edge, Flow, On};
use super::helpers::{Helpers, Occasion};
use super::keywords::KeywordTables;
use super::layout::Layout;
use super::names::{Subjects, camel, snake};
use super::words::{self, Words};
use crate::codegen::identifier::Namer;
use ll1_core::base::index::{Id, IdVec};
use ll1_core::base::sorted::SortedMap;
use ll1_core::grammar::{Grammar, TokenId};
use ll1_core::lexer::{Accept, Automaton, StateId};

#[derive(Default)]
pub(super) struct Plan {
    /// For each mode that can be entered: the function that looks at the first byte.
    pub starts: Vec<Start>,
    pub functions: Vec<Function>,
    /// The variants of `Fallback`, each with what finishes its token.
    pub fallbacks: Vec<(String, Call)>,
    /// In a lexer without state: the bytes that are a token whatever follows, and their kinds.
    pub singles: Vec<(Byte, String)>,
    /// The numbers of the openers in the contextual tables, each with what finishes its token.
    pub openers: Vec<(usize, Call)>,
    pub helpers: Helpers,
}

pub(super) struct Start {
    pub name: String,
    pub word: Option<Word>,
    pub arms: Vec<Arm>,
}

/// The quick way through a token that starts with a letter.
pub(super) struct Word {
    /// The method that passes over the rest of it.
    pub run: String,
    /// The bytes before which it may not be over.
    pub exits: Vec<ByteRange>,
    /// What finishes it, if it ends at `at`.
    pub call: Call,
}

/// `chosen` is what the contextual tables accept.
pub(super) fn build(
    grammar: &Grammar,
    automaton: &Automaton,
    flow: &Flow,
    keywords: &KeywordTables,
    chosen: &[Accept],
    kinds: &IdVec<TokenId, String>,
) -> Plan {
    let layout = &Layout::new(flow);
    let subjects = &Subjects::new(automaton, flow, layout, kinds);
    let mut names = Namer::default();
    let mut planner = Planner {
        grammar,
        automaton,
        flow,
        keywords,
        kinds,
        layout,
        subjects,
        fallbacks: fallbacks(flow),
        function_names: subjects.function_names(&mut names),
        names,
        noted: SortedMap::new(),
        within_loop: None,
        plan: Plan::default(),
    };
    planner.starts();
    planner.functions();
    for &accept in chosen {
        if let Accept::Opener(id) = accept {
            let call = planner.finish(accept, Place::default());
            planner.plan.openers.push((id.index(), call));
        }
    }
    planner.plan
}

struct Planner<'p> {
    grammar: &'p Grammar,
    automaton: &'p Automaton,
    flow: &'p Flow,
    keywords: &'p KeywordTables,
    kinds: &'p IdVec<TokenId, String>,
    layout: &'p Layout<'p>,
    subjects: &'p Subjects<'p>,
    fallbacks: IdVec<StateId, Fallback>,
    /// By group.
    function_names: Vec<String>,
    names: Namer,
    noted: SortedMap<Accept, String>,
    /// The group and the index of the head being planned, if its function is a loop.
    within_loop: Option<(usize, usize)>,
    plan: Plan,
}

impl<'p> Planner<'p> {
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
            let word = self.plan.starts.is_empty().then(|| self.word(state)).flatten();
            self.plan.starts.push(Start { name: self.names.fresh(&name), word, arms });
        }
        if let ([(_, start)], false) = (&self.flow.starts[..], super::has_state(self.grammar)) {
            let edges = self.flow.nodes[*start].edges.iter();
            self.plan.singles = edges.filter_map(|edge| self.single(edge)).collect();
        }
    }

    fn word(&mut self, start: StateId) -> Option<Word> {
        let Words { state, accept, run, exits } = words::find(self.automaton, self.flow, start)?;
        let occasion = self.occasion(state);
        Some(Word {
            run: self.plan.helpers.run(run, occasion),
            exits: byte_ranges(exits),
            call: self.finish(accept, Place::default()),
        })
    }

    fn single(&self, edge: &Edge) -> Option<(Byte, String)> {
        let node = &self.flow.nodes[edge.target];
        let (On::Byte(set), Some(Accept::Token(token))) = (&edge.on, node.accept) else {
            return None;
        };
        let byte = set.literal(false).filter(|&it| it.is_ascii_graphic() || it == '\n')? as u8;
        let is_final = node.edges.is_empty() && node.run.is_none() && node.at_end.is_none();
        let is_plain =
            !self.grammar.tokens[token].skip && !self.keywords.tables.contains_key(&token);
        (is_final && is_plain).then(|| (Byte(byte), self.kinds[token].clone()))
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
        let occasion = self.occasion(id);
        let run = node.run.map(|set| self.plan.helpers.run(set, occasion));
        if let Some(state) = node.rescan {
            self.settle(&mut at, &mut statements);
            statements.push(Statement::Revisit { state, at: at.clone(), run });
        } else if let Some(run) = run {
            self.settle(&mut at, &mut statements);
            at = at.through(&run);
        }
        if let (Some(accept @ Accept::Token(_)), None, []) =
            (node.accept, node.at_end, &node.edges[..])
        {
            let call = self.finish(accept, at);
            return Block { statements, end: self.leave(call) };
        }
        if let [edge @ Edge { on: On::Otherwise, .. }] = &node.edges[..]
            && self.fallbacks[edge.target] == self.fallbacks[id]
        {
            return self.arrive(edge.target, at, statements);
        }
        self.settle(&mut at, &mut statements);
        let end = match &node.edges[..] {
            [] => self.fail(id, &at, None).end,
            [edge @ Edge { on: On::Text(text), .. }] => {
                let test = self.plan.helpers.text_test(&at, text.clone());
                self.all_at_once(id, edge, &at, test, Shortfall::Text(text.clone().into()))
            }
            [edge @ Edge { on: On::Times(set, times), .. }] => {
                let set = self.plan.helpers.counted(*set, occasion);
                let count = Count { at: at.clone(), set, most: *times };
                self.all_at_once(id, edge, &at, Test::Count(count.clone()), Shortfall::Count(count))
            }
            [edge @ Edge { on: On::Otherwise, .. }] => {
                let rest = self.follow(id, edge, &at);
                statements.extend(rest.statements);
                rest.end
            }
            [.., last] => {
                let arms = self.arms(id, &at);
                let otherwise = match last.on {
                    On::Otherwise => self.follow(id, last, &at),
                    _ => self.fail(id, &at, None),
                };
                let arms = arms.into_iter().map(|arm| with_guard(arm, &otherwise)).collect();
                End::Match { at, arms, otherwise: Box::new(otherwise) }
            }
        };
        Block { statements, end }
    }

    fn all_at_once(
        &mut self,
        id: StateId,
        edge: &Edge,
        at: &Place,
        test: Test,
        shortfall: Shortfall,
    ) -> End {
        let then = Box::new(self.follow(id, edge, at));
        End::If { test, then, otherwise: Box::new(self.fail(id, at, Some(shortfall))) }
    }

    fn occasion(&self, state: StateId) -> Occasion<'p> {
        Occasion { state, subjects: self.subjects, tables: &self.flow.tables }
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
                On::Wide(wide) => {
                    let occasion = self.occasion(edge.target);
                    (vec![WIDE_BYTES], self.plan.helpers.wide_test(wide, at, occasion))
                }
                On::Text(_) | On::Times(..) | On::Otherwise => return None,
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
                self.plan.helpers.char_end = true;
                at.through("char_end")
            }
        };
        self.arrive(edge.target, at, statements)
    }

    /// The code of a state, or what goes to the place where that is.
    fn arrive(&mut self, target: StateId, at: Place, statements: Vec<Statement>) -> Block {
        let end = match (self.layout.heads[target], self.within_loop) {
            (None, _) => return self.state(target, at, statements),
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
            let variant = self.names.fresh(&camel(&self.kinds[self.automaton.token(accept)]));
            let call = self.finish(accept, Place::default());
            self.plan.fallbacks.push((variant.clone(), call));
            self.noted.insert(accept, variant);
        }
        Some(Statement::Note { fallback: Some(self.noted[&accept].clone()), end: at.minus(back) })
    }

    /// The code for a state that cannot go on, or not through all that it takes at once.
    fn fail(&mut self, state: StateId, at: &Place, shortfall: Option<Shortfall>) -> Block {
        let call = match self.fallbacks[state] {
            Fallback::Known(accept, back) => self.finish(accept, at.minus(back)),
            other => {
                self.plan.helpers.prefix_end |= matches!(shortfall, Some(Shortfall::Text(_)));
                Call::Fail { is_noted: other == Fallback::Noted, at: at.clone(), shortfall }
            }
        };
        let at_end = self.flow.nodes[state].at_end.map(|accept| self.finish(accept, at.clone()));
        let leave = |call| Block { statements: Vec::new(), end: self.leave(call) };
        let Some(at_end) = at_end else { return leave(call) };
        let (then, otherwise) = (Box::new(leave(at_end)), Box::new(leave(call)));
        Block {
            statements: Vec::new(),
            end: End::If { test: Test::End(at.clone()), then, otherwise },
        }
    }

    fn leave(&self, call: Call) -> End {
        End::Leave { call, returns: self.within_loop.is_some() }
    }

    /// What is left to do for a match that ends at `at`.
    fn finish(&mut self, accept: Accept, at: Place) -> Call {
        let token = self.automaton.token(accept);
        let kind = self.kinds[token].clone();
        match (accept, self.keywords.tables.get(&token)) {
            (Accept::Opener(id), _) => {
                self.plan.helpers.closing(kind, &self.automaton.delimited[id].ending, at)
            }
            (Accept::Token(_), Some(table)) => Call::Keyword { table: table.name.clone(), at },
            (Accept::Token(_), None) => Call::Accept { kind, at },
        }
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
