//! The LALR(1) and canonical LR(1) automata, and their conflicts.
//!
//! Each entry point `S` has a first state of its own, for the production `S' → S $`.

use std::collections::{BTreeMap, HashMap, VecDeque};

use super::{Budget, Exhausted, Textbook};
use ll1_core::analysis::{NonterminalId, ProductionId, Site, Symbol, TokenSet};
use ll1_core::base::index::{IdVec, ids};
use ll1_core::grammar::TokenId;

ids! {
    /// Numbered in the order in which textbooks find them.
    StateId;
}

pub(crate) struct LrAutomaton {
    pub states: IdVec<StateId, State>,
    pub starts: BTreeMap<NonterminalId, StateId>,
}

#[derive(Default)]
pub(crate) struct State {
    kernel: Items,
    /// The last move of a shortest way here.
    origin: Option<(StateId, Symbol)>,
    pub moves: BTreeMap<Symbol, StateId>,
    pub reductions: Vec<(ProductionId, TokenSet)>,
    /// Whether the end of input is accepted here.
    pub accepts: bool,
}

/// A production with a dot in it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Core {
    /// `S' → • S $`
    BeforeStart(NonterminalId),
    /// `S' → S • $`
    AfterStart,
    /// The dot is before this item, or after the last.
    Before(Site),
}

/// Each with the tokens that can follow its production.
type Items = Vec<(Core, TokenSet)>;

/// Which states with the same cores are one.
#[derive(Clone, Copy, PartialEq)]
enum Merge {
    All,
    WithSameLookahead,
}

/// The tokens on which a parser reduces.
#[derive(Clone, Copy)]
pub(crate) enum ReduceOn {
    /// LR(0)
    Anything,
    /// SLR(1)
    Follow,
    /// LALR(1) or LR(1), as the automaton is.
    Lookahead,
}

#[derive(Clone, Copy)]
pub(crate) struct LrConflict {
    state: StateId,
    token: TokenId,
    reduction: ProductionId,
    /// The other reduction; `None` for a shift.
    candidate: Option<ProductionId>,
}

impl LrAutomaton {
    /// Its states are those of LR(0) and SLR(1) too.
    pub fn lalr(book: &Textbook) -> Result<Self, Exhausted> {
        Builder::build(book, Merge::All)
    }

    /// Given the LALR(1) automaton: the canonical one, if that might have fewer conflicts.
    ///
    /// Merging states never makes a conflict between a shift and a reduction.
    pub fn refined(&self, book: &Textbook) -> Result<Option<Self>, Exhausted> {
        let conflict = self.conflict(book, ReduceOn::Lookahead);
        let might_help = conflict.is_some_and(|conflict| conflict.candidate.is_some());
        might_help.then(|| Builder::build(book, Merge::WithSameLookahead)).transpose()
    }

    /// A conflict with a shift if there is any, else one between two reductions.
    pub fn conflict(&self, book: &Textbook, reduce_on: ReduceOn) -> Option<LrConflict> {
        let anything: TokenSet = book.grammar.tokens.ids().collect();
        let mut between_reductions = None;
        for (id, state) in self.states.entries() {
            let shifts = state.moves.keys().filter_map(|symbol| symbol.token());
            let shifts: TokenSet =
                shifts.chain(state.accepts.then_some(book.grammar.eof)).collect();
            let mut earlier = BTreeMap::new();
            for (reduction, lookahead) in &state.reductions {
                let tokens = match reduce_on {
                    ReduceOn::Anything => &anything,
                    ReduceOn::Follow => {
                        &book.one_token.follow[book.bnf.productions[*reduction].owner]
                    }
                    ReduceOn::Lookahead => lookahead,
                };
                let conflict = |token, reduction, candidate| LrConflict {
                    state: id,
                    token,
                    reduction,
                    candidate,
                };
                if let Some(token) = tokens.and(&shifts).iter().next() {
                    return Some(conflict(token, *reduction, None));
                }
                if between_reductions.is_none() && state.reductions.len() > 1 {
                    between_reductions = tokens.iter().find_map(|token| {
                        Some(conflict(token, earlier.insert(token, *reduction)?, Some(*reduction)))
                    });
                }
            }
        }
        between_reductions
    }

    pub fn describe(&self, conflict: LrConflict, book: &Textbook) -> String {
        let origin = |state: StateId| self.states[state].origin;
        let way = std::iter::successors(origin(conflict.state), |&(state, _)| origin(state));
        let passed: Vec<_> = way.map(|(_, symbol)| symbol).collect();
        let place = match passed.is_empty() {
            true => "at the start".to_owned(),
            false => format!("after `{}`", book.names.sequence(passed.into_iter().rev())),
        };
        let candidate = match conflict.candidate {
            Some(candidate) => format!("reduce `{}`", book.production_text(candidate)),
            None if conflict.token == book.grammar.eof => "accept".to_owned(),
            None => "shift".to_owned(),
        };
        let (token, reduction) =
            (&book.names.terminals[conflict.token], book.production_text(conflict.reduction));
        format!("{place}, on `{token}`: reduce `{reduction}` or {candidate}")
    }
}

struct Builder<'b> {
    book: &'b Textbook<'b>,
    merge: Merge,
    budget: Budget,
    states: IdVec<StateId, State>,
    /// The lookaheads in a key are empty where all states are merged.
    known: HashMap<Items, StateId>,
    /// The states that are new or have gained a lookahead.
    work: VecDeque<StateId>,
    is_waiting: IdVec<StateId, bool>,
}

impl<'b> Builder<'b> {
    fn build(book: &'b Textbook, merge: Merge) -> Result<LrAutomaton, Exhausted> {
        let mut builder = Self {
            book,
            merge,
            budget: Budget::new(Budget::LR_ITEMS),
            states: IdVec::default(),
            known: HashMap::new(),
            work: VecDeque::new(),
            is_waiting: IdVec::default(),
        };
        let mut starts = BTreeMap::new();
        for start in book.starts() {
            let kernel = vec![(Core::BeforeStart(start), TokenSet::default())];
            starts.insert(start, builder.state(kernel, None));
        }
        while let Some(id) = builder.work.pop_front() {
            builder.is_waiting[id] = false;
            builder.connect(id)?;
        }
        Ok(LrAutomaton { states: builder.states, starts })
    }

    fn state(&mut self, mut kernel: Items, origin: Option<(StateId, Symbol)>) -> StateId {
        kernel.sort();
        let key = match self.merge {
            Merge::All => kernel.iter().map(|&(core, _)| (core, TokenSet::default())).collect(),
            Merge::WithSameLookahead => kernel.clone(),
        };
        let mut changed = false;
        let id = *self.known.entry(key).or_insert_with(|| {
            changed = true;
            self.is_waiting.push(false);
            self.states.push(State { kernel: kernel.clone(), origin, ..State::default() })
        });
        for ((_, known), (_, arrived)) in self.states[id].kernel.iter_mut().zip(&kernel) {
            changed |= known.add(arrived);
        }
        if changed && !std::mem::replace(&mut self.is_waiting[id], true) {
            self.work.push_back(id);
        }
        id
    }

    /// Works out a state's moves and reductions.
    fn connect(&mut self, id: StateId) -> Result<(), Exhausted> {
        let (mut successors, mut reductions) = (InOrder::<Symbol, Items>::default(), Vec::new());
        for (core, lookahead) in self.closure(id)? {
            match (self.advance(core), core) {
                (Some((symbol, next)), _) => successors.entry(symbol).1.push((next, lookahead)),
                (None, Core::Before(site)) => reductions.push((site.production, lookahead)),
                (None, _) => self.states[id].accepts = true,
            }
        }
        self.states[id].reductions = reductions;
        for (symbol, kernel) in successors.entries {
            let target = self.state(kernel, Some((id, symbol)));
            self.states[id].moves.insert(symbol, target);
        }
        Ok(())
    }

    /// The symbol after the dot, and the core with the dot moved past it.
    fn advance(&self, core: Core) -> Option<(Symbol, Core)> {
        match core {
            Core::BeforeStart(start) => Some((Symbol::Nonterminal(start), Core::AfterStart)),
            Core::AfterStart => None,
            Core::Before(site) => {
                let item = self.book.items(site.production).get(site.index)?;
                Some((item.symbol, Core::Before(Site { index: site.index + 1, ..site })))
            }
        }
    }

    /// All productions of a nonterminal enter with the same lookahead, so it is found once for all.
    fn closure(&mut self, id: StateId) -> Result<Items, Exhausted> {
        let book = self.book;
        let fresh = |callee: NonterminalId, lookahead: TokenSet| {
            let sites =
                book.productive[callee].iter().map(|&production| Site { production, index: 0 });
            sites.map(move |site| (Core::Before(site), lookahead.clone()))
        };
        // An item costs more where its set of tokens is long.
        let cost = 1 + book.grammar.tokens.len() / 512;
        let mut called = InOrder::<NonterminalId, TokenSet>::default();
        let mut work = VecDeque::from(self.states[id].kernel.clone());
        while let Some((core, lookahead)) = work.pop_front() {
            self.budget.spend(cost)?;
            let Some((Symbol::Nonterminal(callee), _)) = self.advance(core) else { continue };
            let next = match core {
                Core::Before(site) => {
                    let rest = book.shortest.leading(book.bnf.after(site));
                    self.budget.spend(rest.len() / 4)?;
                    book.one_token.first_before(rest, &lookahead, &book.shortest)
                }
                _ => TokenSet::from_iter([book.grammar.eof]),
            };
            let (_, known) = called.entry(callee);
            if known.add(&next) {
                work.extend(fresh(callee, next));
            }
        }
        let added =
            called.entries.into_iter().flat_map(|(callee, lookahead)| fresh(callee, lookahead));
        Ok(self.states[id].kernel.iter().cloned().chain(added).collect())
    }
}

/// A map that keeps its keys in the order of their first use.
struct InOrder<K, V> {
    entries: Vec<(K, V)>,
    places: BTreeMap<K, usize>,
}

impl<K, V> Default for InOrder<K, V> {
    fn default() -> Self {
        Self { entries: Vec::new(), places: BTreeMap::new() }
    }
}

impl<K: Copy + Ord, V: Default> InOrder<K, V> {
    fn entry(&mut self, key: K) -> &mut (K, V) {
        let place = *self.places.entry(key).or_insert(self.entries.len());
        if place == self.entries.len() {
            self.entries.push((key, V::default()));
        }
        &mut self.entries[place]
    }
}
