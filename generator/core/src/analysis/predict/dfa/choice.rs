//! The automaton that says whether to take a production, rather than one of the later ones.
//!
//! A state holds the stacks of both sides. The answer is known once one side has none left. A
//! stack also drops out if a stack of the other side covers it and wins the tie:
//!
//! ```text
//! statement = "if" test statement ( "else" statement )? | …
//!
//! after "else", entering the option:   statement <callers>
//! leaving it, to an outer "if":        statement <callers of the outer statement>
//! ```
//!
//! The callers of the first stack are the outer `( "else" statement )?` and then those of the
//! second. That option can be empty, so the first has every sentence of the second, and `else`
//! needs no further lookahead.

use super::brackets::Brackets;
use super::minimize::{readable, settled};
use super::moves::{Move, Mover};
use super::stacks::{StackId, Stacks, Top};
use super::{Dfa, Gaps, Target, connect, connect_gaps};
use crate::analysis::Facts;
use crate::analysis::bnf::{NonterminalId, ProductionId, Symbol};
use crate::analysis::token_set::TokenSet;
use crate::base::index::IdVec;
use crate::base::order::OrderBy;
use crate::base::sorted::{SortedMap, SortedSet};
use crate::grammar::{Position, TokenId};

/// The states of a first attempt, which does not skip brackets, and those of a thorough one.
const FEW_STATES: usize = 16;
const MANY_STATES: usize = 200;
/// The states that an automaton is worth in the generated code if it still needs the search, and
/// those of a second one that is tried after it.
const KEPT_STATES: [usize; 2] = [24, 6];
/// The stacks of one side in one state.
const MOST_STACKS: usize = 80;
/// By how many soft keywords read as names one stack can be known to lag behind another.
const MOST_NAMES: u8 = 2;

/// What becomes of the tokens that fit both a production and a later one.
#[derive(Default)]
pub(in crate::analysis) struct Verdicts {
    /// On these the production is always right, and on those never.
    pub won: TokenSet,
    pub lost: TokenSet,
    /// For the others, with the most tokens that it needs if there is a bound.
    pub dfa: Dfa,
    pub depth: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Reading {
    stack: StackId,
    /// Whether every sentence of the stack is sure to be a way to finish the input.
    is_certain: bool,
    /// How many more soft keywords it has read as names than the best reading.
    names: u8,
}

/// Which brackets an automaton skips as a unit.
#[derive(Clone, Copy, PartialEq)]
enum Skipping {
    Never,
    /// Those in which both sides expect the same.
    WhereAlike,
    Always,
}

/// The readings that take the production, and those that take a later one.
type State = [Vec<Reading>; 2];

pub(in crate::analysis) struct Chooser<'c> {
    mover: Mover<'c>,
    brackets: Brackets,
    unbalanced_angles: IdVec<NonterminalId, bool>,
}

impl<'c> Chooser<'c> {
    pub fn new(Facts { grammar, bnf, sets, shortest, .. }: Facts<'c>) -> Self {
        let uncertain = bnf.nonterminals.ids().map(|id| sets.guarded(bnf, id)).collect();
        let mover = Mover::new(Stacks::new(bnf, sets, shortest, grammar.eof), uncertain);
        let brackets = Brackets::new(grammar, bnf);
        Self { mover, unbalanced_angles: brackets.unbalanced_angles(bnf), brackets }
    }

    /// The symbols through the closer of the bracket just opened, and the stack below them. `None`
    /// for a `<` whose `>` cannot be found by counting.
    fn up_to_closer(&self, mut stack: StackId, is_angle: bool) -> Option<(Vec<Symbol>, StackId)> {
        let (mut symbols, mut brackets, mut angles) =
            (Vec::new(), usize::from(!is_angle), usize::from(is_angle));
        while brackets + angles > 0 {
            let Top::Symbol(symbol, below) = self.mover.stacks.top(stack) else { return None };
            if brackets == 0 {
                let is_unbalanced =
                    symbol.nonterminal().is_some_and(|id| self.unbalanced_angles[id]);
                angles = self.brackets.angles_after(angles, symbol).filter(|_| !is_unbalanced)?;
            }
            brackets = self.brackets.depth_after(brackets, symbol)?;
            symbols.push(symbol);
            stack = below;
        }
        Some((symbols, stack))
    }

    /// The work done so far.
    pub fn steps(&self) -> usize {
        self.mover.stacks.steps
    }

    /// Tells `production` from the `later` ones on `tokens`, in about so many steps.
    pub fn choose(
        &mut self,
        production: ProductionId,
        later: &[ProductionId],
        tokens: &TokenSet,
        steps: usize,
    ) -> Verdicts {
        let stacks = &mut self.mover.stacks;
        let bnf = stacks.bnf;
        let after = stacks.after(bnf.productions[production].owner);
        let start = [&[production], later].map(|side| {
            let readings = side.iter().map(|&id| &bnf.productions[id]).map(|production| Reading {
                stack: stacks.push_items(&production.items, after),
                is_certain: !production.is_nonassoc(),
                names: 0,
            });
            readings.collect()
        });
        let test = bnf.productions[production].position;
        let mut explore = |skipping, most| {
            let deadline = self.steps() + steps / 2;
            Exploration::new(self, skipping, most, deadline).run(&start, tokens, test)
        };
        let first = explore(Skipping::Never, FEW_STATES);
        if first.dfa.is_complete() {
            return verdicts(&first.dfa, None, tokens);
        }
        let skipping = explore(Skipping::Always, MANY_STATES);
        if skipping.dfa.is_complete() || !skipping.has_skipped {
            return verdicts(&skipping.dfa, None, tokens);
        }
        let plain = explore(Skipping::WhereAlike, MANY_STATES);
        let helps =
            !plain.dfa.is_complete() && skipping.dfa.skips_brackets() && plain.dfa != skipping.dfa;
        verdicts(&plain.dfa, helps.then_some(&skipping.dfa), tokens)
    }
}

/// Skipping brackets sees further, and looking inside them sees more: `skipping` is tried first.
fn verdicts(plain: &Dfa, skipping: Option<&Dfa>, tokens: &TokenSet) -> Verdicts {
    let mut parts: Vec<Dfa> = skipping.into_iter().chain([plain]).cloned().collect();
    let (mut won, mut open) = (TokenSet::default(), tokens.clone());
    for edges in parts.iter().map(|dfa| &dfa.states[0]) {
        let mut undecided = TokenSet::default();
        for edge in edges {
            match (edge.target, edge.gaps) {
                (Target::Yes, Gaps::ALL) => _ = won.add(&edge.tokens.and(&open)),
                (Target::No, Gaps::ALL) => {}
                _ => _ = undecided.add(&edge.tokens),
            }
        }
        open = open.and(&undecided);
    }
    let lost = tokens.without(&won).without(&open);
    for dfa in &mut parts {
        dfa.states[0].iter_mut().for_each(|edge| edge.tokens = edge.tokens.and(&open));
        dfa.states[0].retain(|edge| !edge.tokens.is_empty());
    }
    let depth = if skipping.is_none() { parts[0].depth() } else { None };
    let dfa = parts
        .iter()
        .zip(KEPT_STATES)
        .map(|(dfa, most)| readable(dfa, most))
        .reduce(one_after_another)
        .unwrap_or_default();
    Verdicts { won, lost, dfa, depth }
}

fn one_after_another(mut first: Dfa, second: Dfa) -> Dfa {
    if !first.is_useful() {
        return second;
    }
    let offset = first.states.len();
    for edge in first.states.iter_mut().flatten().filter(|edge| edge.target == Target::Unknown) {
        edge.target = if second.is_useful() { Target::Restart(offset) } else { return first };
    }
    for mut edges in second.states {
        edges.iter_mut().for_each(|edge| edge.target = edge.target.renumbered(|it| it + offset));
        first.states.push(edges);
    }
    first
}

/// The subset construction, breadth first.
struct Exploration<'e, 'c> {
    chooser: &'e mut Chooser<'c>,
    skipping: Skipping,
    most_states: usize,
    deadline: usize,
    /// Each with whether the two sides have a stack in common.
    states: Vec<(State, bool)>,
    numbers: SortedMap<State, usize>,
    has_skipped: bool,
}

struct Explored {
    dfa: Dfa,
    has_skipped: bool,
}

impl<'e, 'c> Exploration<'e, 'c> {
    fn new(
        chooser: &'e mut Chooser<'c>,
        skipping: Skipping,
        most_states: usize,
        deadline: usize,
    ) -> Self {
        let (states, numbers, has_skipped) = Default::default();
        Self { chooser, skipping, most_states, deadline, states, numbers, has_skipped }
    }

    /// The first token is one of `tokens`, and has passed the production's `test`.
    fn run(mut self, start: &State, tokens: &TokenSet, test: Option<Position>) -> Explored {
        let (mut start, mut dfa) = (start.clone(), Dfa::default());
        self.drop_covered(&mut start, &[Vec::new(), Vec::new()]);
        self.states.push((start, false));
        while let Some((state, is_tied)) = self.states.get(dfa.states.len()).cloned() {
            let is_start = dfa.states.is_empty();
            let [mut own, mut others] = state.each_ref().map(|side| self.first(side));
            if is_start {
                (own, others) = (own.and(tokens), others.and(tokens));
            }
            let mut edges = Vec::new();
            connect(&mut edges, &own.without(&others), Gaps::ALL, Target::Yes);
            connect(&mut edges, &others.without(&own), Gaps::ALL, Target::No);
            for token in own.and(&others).iter() {
                let is_at_end = token == self.chooser.mover.stacks.eof;
                let test = test.filter(|_| is_start);
                let gaps = test.map_or(Gaps::ALL, |test| Gaps::passing(test, is_at_end));
                let targets = self.targets(&state, is_tied, token, gaps);
                connect_gaps(&mut edges, &TokenSet::from_iter([token]), &targets);
            }
            dfa.states.push(edges);
        }
        Explored { dfa: settled(dfa), has_skipped: self.has_skipped }
    }

    fn first(&mut self, side: &[Reading]) -> TokenSet {
        let mut tokens = TokenSet::default();
        side.iter().for_each(|it| _ = tokens.add(&self.chooser.mover.stacks.first(it.stack)));
        tokens
    }

    fn targets(
        &mut self,
        state: &State,
        is_tied: bool,
        token: TokenId,
        gaps: Gaps,
    ) -> Vec<(Gaps, Target)> {
        let is_late = self.chooser.steps() > self.deadline;
        let mut moves_of = |side: &[Reading]| {
            let mut all = Vec::new();
            for &reading in side {
                if self.chooser.mover.stacks.first(reading.stack).contains(token) {
                    let moves = self.chooser.mover.moves(reading.stack, token)?;
                    all.extend(moves.into_iter().map(|found| (reading, found)));
                }
            }
            Some(all)
        };
        let moves = (!is_late).then(|| moves_of(&state[0]).zip(moves_of(&state[1]))).flatten();
        let Some(moves) = moves.map(<[_; 2]>::from) else {
            return vec![(Gaps::ALL, Target::Unknown)];
        };
        let is_tested = moves.iter().flatten().any(|(_, found)| found.terms.gaps != Gaps::ALL);
        let each = if is_tested { &Gaps::EACH[..] } else { &[Gaps::ALL] };
        let possible = each.iter().filter(|gap| gap.overlaps(gaps));
        possible.filter_map(|&gap| Some((gap, self.target(&moves, is_tied, token, gap)?))).collect()
    }

    /// `None` if neither side can take the token.
    fn target(
        &mut self,
        moves: &[Vec<(Reading, Move)>; 2],
        was_tied: bool,
        token: TokenId,
        gap: Gaps,
    ) -> Option<Target> {
        let (mut state, mut callers) = (State::default(), [Vec::new(), Vec::new()]);
        for (side, moves) in moves.iter().enumerate() {
            for (before, found) in moves.iter().filter(|(_, found)| found.terms.gaps.overlaps(gap))
            {
                let is_certain = before.is_certain && found.terms.is_certain;
                let names = before.names + u8::from(found.terms.is_name);
                state[side].push(Reading { stack: found.stack, is_certain, names });
                callers[side].push(found.caller);
            }
        }
        self.drop_covered(&mut state, &callers);
        match state.each_ref().map(Vec::is_empty) {
            [true, true] => return None,
            [false, true] => return Some(Target::Yes),
            [true, false] => return Some(Target::No),
            [false, false] => {}
        }
        let skipped = self.skipped(&state, token);
        let (skips, mut state) = (skipped.is_some(), skipped.unwrap_or(state));
        self.has_skipped |= skips;
        normalise(&mut state);
        self.chooser.mover.stacks.steps += 8 + 2 * (state[0].len() + state[1].len());
        let is_at_end = token == self.chooser.mover.stacks.eof;
        let number = if is_at_end { None } else { self.number(state, was_tied) };
        Some(number.map_or(Target::Unknown, if skips { Target::Skip } else { Target::Next }))
    }

    /// `None` if the state is not worth exploring.
    fn number(&mut self, state: State, was_tied: bool) -> Option<usize> {
        if let Some(&number) = self.numbers.get(&state) {
            return Some(number);
        }
        let is_too_large = state.iter().any(|side| side.len() > MOST_STACKS);
        if is_too_large || self.states.len() >= self.most_states {
            return None;
        }
        // No input that follows a shared stack tells the sides apart. One more token may leave it.
        let is_shared = |own: &Reading| state[1].iter().any(|other| other.stack == own.stack);
        let is_tied = state[0].iter().any(is_shared);
        if is_tied && was_tied {
            return None;
        }
        self.numbers.insert(state.clone(), self.states.len());
        self.states.push((state, is_tied));
        Some(self.states.len() - 1)
    }

    /// The production wins a tie, unless it reads more soft keywords as names.
    fn drop_covered(&mut self, state: &mut State, callers: &[Vec<Option<StackId>>; 2]) {
        for (winners, losers, margin) in [(0, 1, 0), (1, 0, 1)] {
            let certain: Vec<_> =
                state[winners].iter().copied().filter(|it| it.is_certain).collect();
            let mut callers = callers[losers].iter().copied();
            state[losers].retain(|loser| {
                let caller = callers.next().flatten();
                !certain.iter().any(|winner| {
                    winner.names + margin <= loser.names
                        && self.chooser.mover.covers(winner.stack, caller, loser.stack)
                })
            });
        }
    }

    /// If the token opens a bracket that is to be skipped, the state after its closer. No reading is
    /// certain there, since what is inside has gone unseen.
    fn skipped(&self, state: &State, token: TokenId) -> Option<State> {
        let brackets = &self.chooser.brackets;
        let is_angle = brackets.angles.is_some_and(|(opener, _)| opener == token);
        if self.skipping == Skipping::Never || !is_angle && !brackets.opens(token) {
            return None;
        }
        let (mut after, mut contents) = (State::default(), [SortedSet::new(), SortedSet::new()]);
        for (side, readings) in state.iter().enumerate() {
            for reading in readings {
                let (symbols, stack) = self.chooser.up_to_closer(reading.stack, is_angle)?;
                after[side].push(Reading { stack, is_certain: false, names: 0 });
                contents[side].insert(symbols);
            }
        }
        (self.skipping == Skipping::Always || contents[0] == contents[1]).then_some(after)
    }
}

/// Makes equal the states that differ only in what cannot matter.
fn normalise(state: &mut State) {
    let least = state.iter().flatten().map(|reading| reading.names).min().unwrap_or(0);
    let can_win = state.iter().flatten().any(|reading| reading.is_certain);
    for side in state {
        for reading in side.iter_mut() {
            let names = if can_win { reading.names - least } else { 0 };
            reading.is_certain &= names <= MOST_NAMES;
            reading.names = names.min(MOST_NAMES);
        }
        side.order_by(|&reading| reading);
        side.dedup();
    }
}
