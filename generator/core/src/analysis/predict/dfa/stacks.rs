//! Parser stacks: what is still to be parsed, as lists of symbols that share their tails.
//!
//! Equal stacks have the same id. A stack is known only as far down as the grammar fixes it. Below
//! that lie "the callers" of some rule, which can be any of the places that use the rule.

use std::rc::Rc;

use crate::analysis::bnf::{Bnf, Item, Kind, NonterminalId, Site, Symbol};
use crate::analysis::sets::Sets;
use crate::analysis::sets::shortest::Shortest;
use crate::analysis::token_set::TokenSet;
use crate::base::index::{IdVec, ids};
use crate::base::order::OrderBy;
use crate::base::sorted::{SortedMap, SortedSet};
use crate::grammar::TokenId;

/// How many callers are put on a stack where each is the only one.
const KNOWN_CALLERS: usize = 12;

ids! {
    StackId;
    /// A set of places at which parsing can go on after a nonterminal.
    CallersId;
}

#[derive(Clone, Copy)]
pub(super) enum Top {
    /// With the stack below it.
    Symbol(Symbol, StackId),
    /// `is_guess` is set below a caller that is just one of several. Two such stacks may be equal
    /// and yet stand for different stacks of the parser.
    Callers { callers: CallersId, is_guess: bool },
    /// After the end of input, or of a syntactic guard.
    End,
}

struct Cell {
    top: Top,
    /// The stacks that have one symbol more.
    above: Vec<(Symbol, StackId)>,
    first: Option<Rc<TokenSet>>,
}

struct Callers {
    /// One of the nonterminals that have them.
    callee: NonterminalId,
    /// `None` stands for the end of input.
    sites: Vec<Option<Site>>,
    /// The empty stacks above them: known, and guessed.
    bottoms: [StackId; 2],
    continuations: Option<Rc<[StackId]>>,
}

pub(super) struct Stacks<'s> {
    pub bnf: &'s Bnf,
    pub sets: &'s Sets,
    pub shortest: &'s Shortest,
    pub eof: TokenId,
    /// The nonterminals whose calls count: those outside syntactic guards.
    is_parsed: IdVec<NonterminalId, bool>,
    cells: IdVec<StackId, Cell>,
    callers: IdVec<CallersId, Callers>,
    callers_of: IdVec<NonterminalId, Option<CallersId>>,
    callers_at: SortedMap<Vec<Option<Site>>, CallersId>,
    pub end: StackId,
    /// The work done so far.
    pub steps: usize,
}

impl<'s> Stacks<'s> {
    pub fn new(bnf: &'s Bnf, sets: &'s Sets, shortest: &'s Shortest, eof: TokenId) -> Self {
        let mut cells = IdVec::default();
        let end = cells.push(Cell { top: Top::End, above: Vec::new(), first: None });
        Self {
            bnf,
            sets,
            shortest,
            eof,
            is_parsed: bnf.parsed(),
            cells,
            callers: IdVec::default(),
            callers_of: bnf.nonterminals.map(|_| None),
            callers_at: SortedMap::new(),
            end,
            steps: 0,
        }
    }

    pub fn top(&self, stack: StackId) -> Top {
        self.cells[stack].top
    }

    pub fn push(&mut self, symbol: Symbol, below: StackId) -> StackId {
        self.steps += 1;
        let cell = &self.cells[below];
        // A loop on top of itself adds no sentence, and would let stacks grow without end.
        if let (Top::Symbol(top, _), Symbol::Nonterminal(id)) = (cell.top, symbol)
            && top == symbol
            && matches!(self.bnf.nonterminals[id].kind, Kind::Repeat | Kind::Operators)
        {
            return below;
        }
        let place = match cell.above.binary_search_by(|(other, _)| other.cmp(&symbol)) {
            Ok(place) => return cell.above[place].1,
            Err(place) => place,
        };
        let stack = self.new_cell(Top::Symbol(symbol, below));
        self.cells[below].above.insert(place, (symbol, stack));
        stack
    }

    pub fn push_items(&mut self, items: &[Item], below: StackId) -> StackId {
        items.iter().rev().fold(below, |stack, item| self.push(item.symbol, stack))
    }

    fn new_cell(&mut self, top: Top) -> StackId {
        self.cells.push(Cell { top, above: Vec::new(), first: None })
    }

    /// What comes after the nonterminal, as far as that is certain.
    pub fn after(&mut self, id: NonterminalId) -> StackId {
        let (mut callers, mut known) = (self.callers_of(id), Vec::new());
        let mut stack = loop {
            if self.continuations(callers).len() != 1 || known.len() == KNOWN_CALLERS {
                break self.callers[callers].bottoms[0];
            }
            let Some(site) = self.callers[callers].sites[0] else { break self.end_of_input() };
            known.push(site);
            callers = self.callers_of(self.bnf.productions[site.production].owner);
        };
        for site in known.into_iter().rev() {
            stack = self.push_items(self.bnf.after(site), stack);
        }
        stack
    }

    fn end_of_input(&mut self) -> StackId {
        self.push(Symbol::Token(self.eof), self.end)
    }

    /// A call that ends its production leaves nothing on the stack, so its own callers count.
    fn callers_of(&mut self, callee: NonterminalId) -> CallersId {
        if let Some(callers) = self.callers_of[callee] {
            return callers;
        }
        let (mut sites, mut seen, mut work) = (SortedSet::new(), SortedSet::new(), vec![callee]);
        while let Some(id) = work.pop() {
            if !seen.insert(id) {
                continue;
            }
            sites.extend(self.bnf.nonterminals[id].is_root.then_some(None));
            for &site in &self.bnf.nonterminals[id].sites {
                self.steps += 2;
                match self.bnf.productions[site.production].owner {
                    owner if !self.is_parsed[owner] => {}
                    owner if self.bnf.after(site).is_empty() => work.push(owner),
                    _ => _ = sites.insert(Some(site)),
                }
            }
        }
        let sites: Vec<_> = sites.into_iter().collect();
        let callers = self.callers_at.get(&sites).copied().unwrap_or_else(|| {
            let bottoms = [self.end; 2];
            let callers = Callers { callee, sites: sites.clone(), bottoms, continuations: None };
            let callers = self.callers.push(callers);
            self.callers[callers].bottoms =
                [false, true].map(|is_guess| self.new_cell(Top::Callers { callers, is_guess }));
            self.callers_at.insert(sites, callers);
            callers
        });
        *self.callers_of[callee].insert(callers)
    }

    /// What each of the callers has left to parse.
    pub fn continuations(&mut self, callers: CallersId) -> Rc<[StackId]> {
        if let Some(known) = &self.callers[callers].continuations {
            return Rc::clone(known);
        }
        let stacks = self.callers[callers].sites.clone().into_iter().map(|site| match site {
            Some(site) => {
                let outer = self.callers_of(self.bnf.productions[site.production].owner);
                self.push_items(self.bnf.after(site), self.callers[outer].bottoms[1])
            }
            None => self.end_of_input(),
        });
        let mut stacks: Vec<StackId> = stacks.collect();
        stacks.order_by(|&stack| stack);
        stacks.dedup();
        Rc::clone(self.callers[callers].continuations.insert(stacks.into()))
    }

    pub fn follow(&self, callers: CallersId) -> &'s TokenSet {
        &self.sets.follow[self.callers[callers].callee]
    }

    /// The tokens that can come next.
    pub fn first(&mut self, stack: StackId) -> Rc<TokenSet> {
        if let Some(known) = &self.cells[stack].first {
            return Rc::clone(known);
        }
        let (mut first, mut rest) = (TokenSet::default(), stack);
        loop {
            self.steps += 1;
            match self.top(rest) {
                Top::Symbol(symbol, below) => {
                    self.sets.add_first(&mut first, symbol);
                    rest = if self.shortest.is_nullable(symbol) { below } else { break };
                }
                Top::Callers { callers, .. } => {
                    first.add(self.follow(callers));
                    break;
                }
                Top::End => break,
            }
        }
        Rc::clone(self.cells[stack].first.insert(Rc::new(first)))
    }
}
