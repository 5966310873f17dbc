//! What becomes of a stack when the parser takes one token.
//!
//! With `list = "[" item* "]"`, the stack `list ";"` and the token `[` give `item* "]" ";"`. What a
//! nonterminal leaves of itself after a token is worked out once, whatever lies below it.

use std::rc::Rc;

use super::Gaps;
use super::stacks::{CallersId, StackId, Stacks, Top};
use crate::analysis::bnf::{Kind, NonterminalId, Symbol};
use crate::analysis::token_set::TokenSet;
use crate::base::index::IdVec;
use crate::base::sorted::{SortedMap, SortedSet};
use crate::grammar::TokenId;

/// The most derivations of one token from one nonterminal that are told apart.
const MOST_STARTS: usize = 200;

/// On what terms a derivation takes a token.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Terms {
    pub gaps: Gaps,
    /// False if the parser may refuse it for a reason that the tokens do not show, such as a guard.
    pub is_certain: bool,
    /// Whether it reads a soft keyword as a name.
    pub is_name: bool,
}

impl Terms {
    pub const FREE: Self = Self { gaps: Gaps::ALL, is_certain: true, is_name: false };

    fn and(self, other: Self) -> Option<Self> {
        self.gaps.overlaps(other.gaps).then_some(Self {
            gaps: self.gaps.and(other.gaps),
            is_certain: self.is_certain && other.is_certain,
            is_name: self.is_name || other.is_name,
        })
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Move {
    pub stack: StackId,
    pub terms: Terms,
    /// If a guessed caller took the token: what that caller had left to parse. The known part of
    /// the stack could also go on with that at any later token.
    pub caller: Option<StackId>,
}

/// The derivations of a nonterminal before one token.
#[derive(Default)]
struct Expansion {
    /// Those that take the token, each with the symbols that are left, the last one first.
    starts: Vec<(Vec<Symbol>, Terms)>,
    /// Those that are empty.
    empties: Vec<Terms>,
    is_cut_short: bool,
}

pub(super) struct Mover<'m> {
    pub stacks: Stacks<'m>,
    /// For each nonterminal, the tokens on which its derivations are not certain.
    uncertain: IdVec<NonterminalId, TokenSet>,
    /// Whether a nonterminal is certain to be able to be empty, wherever it stands.
    may_vanish: IdVec<NonterminalId, Option<bool>>,
    expansions: IdVec<NonterminalId, Vec<(TokenId, Rc<Expansion>)>>,
    of_callers: SortedMap<(CallersId, TokenId), Option<Rc<[Move]>>>,
}

impl<'m> Mover<'m> {
    /// The grammar must have no left recursion but that which has become loops.
    pub fn new(stacks: Stacks<'m>, uncertain: IdVec<NonterminalId, TokenSet>) -> Self {
        let (may_vanish, expansions) = (uncertain.map(|_| None), uncertain.map(|_| Vec::new()));
        Self { stacks, uncertain, may_vanish, expansions, of_callers: SortedMap::new() }
    }

    /// `None` if there are too many.
    pub fn moves(&mut self, stack: StackId, token: TokenId) -> Option<Vec<Move>> {
        let mut moves = Vec::new();
        let (empties, bottom) = self.known_moves(stack, token, Terms::FREE, &mut moves)?;
        if let Top::Callers { callers, is_guess } = self.stacks.top(bottom) {
            for empty in empties {
                for found in self.of_callers(callers, token)?.iter() {
                    self.stacks.steps += 1;
                    let caller = found.caller.filter(|_| !is_guess);
                    let terms = found.terms.and(Terms { is_certain: false, ..empty });
                    moves.extend(terms.map(|terms| Move { stack: found.stack, terms, caller }));
                }
            }
        }
        Some(moves)
    }

    /// Adds the moves of the stack's symbols. Gives the terms on which they are all empty instead,
    /// and what then lies below them.
    pub fn known_moves(
        &mut self,
        mut stack: StackId,
        token: TokenId,
        terms: Terms,
        moves: &mut Vec<Move>,
    ) -> Option<(Vec<Terms>, StackId)> {
        let mut empties = vec![terms];
        while let (Top::Symbol(symbol, below), false) = (self.stacks.top(stack), empties.is_empty())
        {
            self.stacks.steps += 1;
            let expansion = self.expansion(symbol, token);
            if expansion.is_cut_short {
                return None;
            }
            for (symbols, terms) in &expansion.starts {
                let stack = symbols.iter().fold(below, |rest, &it| self.stacks.push(it, rest));
                let terms = empties.iter().filter_map(|empty| empty.and(*terms));
                moves.extend(terms.map(|terms| Move { stack, terms, caller: None }));
            }
            (empties, stack) = (both(&empties, &expansion.empties), below);
        }
        Some((empties, stack))
    }

    fn of_callers(&mut self, callers: CallersId, token: TokenId) -> Option<Rc<[Move]>> {
        if !self.of_callers.contains_key(&(callers, token)) {
            let moves = self.search_callers(callers, token).map(Rc::from);
            self.of_callers.insert((callers, token), moves);
        }
        self.of_callers[&(callers, token)].clone()
    }

    /// Goes out through the callers for as long as what they have left can be empty.
    fn search_callers(&mut self, callers: CallersId, token: TokenId) -> Option<Vec<Move>> {
        let (mut moves, mut seen) = (Vec::new(), SortedSet::new());
        let mut work = vec![(callers, Terms::FREE, true)];
        while let Some(entry @ (callers, terms, has_vanished)) = work.pop() {
            if !self.stacks.follow(callers).contains(token) || !seen.insert(entry) {
                continue;
            }
            for &stack in self.stacks.continuations(callers).iter() {
                self.stacks.steps += 1;
                if !self.stacks.first(stack).contains(token) {
                    continue;
                }
                let count = moves.len();
                let (empties, bottom) = self.known_moves(stack, token, terms, &mut moves)?;
                moves[count..].iter_mut().for_each(|it| it.caller = has_vanished.then_some(stack));
                if let Top::Callers { callers, .. } = self.stacks.top(bottom) {
                    let has_vanished = has_vanished && self.covers(stack, None, bottom);
                    work.extend(empties.into_iter().map(|terms| (callers, terms, has_vanished)));
                }
            }
        }
        Some(moves)
    }

    fn expansion(&mut self, symbol: Symbol, token: TokenId) -> Rc<Expansion> {
        let id = match symbol {
            Symbol::Nonterminal(id) => id,
            Symbol::Token(wanted) => {
                let terms = Terms { is_name: wanted != token, ..Terms::FREE };
                let start = self.stacks.bnf.matches(wanted, token).then(|| (Vec::new(), terms));
                return Rc::new(Expansion {
                    starts: Vec::from_iter(start),
                    ..Expansion::default()
                });
            }
        };
        match self.expansions[id].binary_search_by(|(other, _)| other.cmp(&token)) {
            Ok(place) => Rc::clone(&self.expansions[id][place].1),
            Err(place) => {
                let expansion = Rc::new(self.expand(id, token));
                self.expansions[id].insert(place, (token, Rc::clone(&expansion)));
                expansion
            }
        }
    }

    fn expand(&mut self, id: NonterminalId, token: TokenId) -> Expansion {
        let Stacks { bnf, sets, eof, .. } = self.stacks;
        let mut terms = Terms { is_certain: !self.uncertain[id].contains(token), ..Terms::FREE };
        if let Kind::Position(test) = bnf.nonterminals[id].kind {
            terms.gaps = Gaps::passing(test, token == eof);
        }
        let mut whole = Expansion::default();
        for (id, production) in bnf.productions_of(id) {
            if !sets.nullable[id] && !sets.predict[id].contains(token) {
                continue;
            }
            let is_certain = terms.is_certain && !production.is_nonassoc();
            let mut empties = vec![Terms { is_certain, ..terms }];
            for (index, item) in production.items.iter().enumerate() {
                self.stacks.steps += 2;
                let inner = self.expansion(item.symbol, token);
                for (symbols, terms) in &inner.starts {
                    let rest = production.items[index + 1..].iter().rev().map(|item| item.symbol);
                    let symbols: Vec<Symbol> = rest.chain(symbols.iter().copied()).collect();
                    self.stacks.steps += symbols.len() / 4;
                    let terms = empties.iter().filter_map(|empty| empty.and(*terms));
                    whole.starts.extend(terms.map(|terms| (symbols.clone(), terms)));
                }
                if inner.is_cut_short || whole.starts.len() > MOST_STARTS {
                    return Expansion { is_cut_short: true, ..Expansion::default() };
                }
                empties = both(&empties, &inner.empties);
                if empties.is_empty() {
                    break;
                }
            }
            empties.retain(|terms| !whole.empties.contains(terms));
            whole.empties.extend(empties);
        }
        whole
    }

    /// Whether `stack` has every sentence of `other`, since it is `other` with symbols added that
    /// can be empty. With `caller`, that stands in for the callers below `stack`.
    pub fn covers(
        &mut self,
        mut stack: StackId,
        mut caller: Option<StackId>,
        mut other: StackId,
    ) -> bool {
        while stack != other {
            self.stacks.steps += 1;
            match (self.stacks.top(stack), self.stacks.top(other)) {
                (Top::Symbol(top, below), Top::Symbol(same, rest)) if top == same => {
                    (stack, other) = (below, rest);
                }
                (Top::Symbol(top, below), _) if self.may_vanish(top) => stack = below,
                (Top::Callers { is_guess: false, .. }, _) => match caller.take() {
                    Some(caller) => stack = caller,
                    None => return false,
                },
                _ => return false,
            }
        }
        true
    }

    fn may_vanish(&mut self, symbol: Symbol) -> bool {
        let Stacks { bnf, sets, shortest, .. } = self.stacks;
        let (Symbol::Nonterminal(id), true) = (symbol, shortest.is_nullable(symbol)) else {
            return false;
        };
        self.may_vanish[id].unwrap_or_else(|| {
            let mut empty = bnf.productions_of(id).filter(|&(id, _)| sets.nullable[id]);
            let may_vanish = self.uncertain[id].is_empty()
                && !matches!(bnf.nonterminals[id].kind, Kind::Position(_))
                && empty.any(|(_, it)| it.items.iter().all(|item| self.may_vanish(item.symbol)));
            *self.may_vanish[id].insert(may_vanish)
        })
    }
}

/// The terms on which one of the first and one of the second hold together.
fn both(first: &[Terms], second: &[Terms]) -> Vec<Terms> {
    let mut all = Vec::new();
    for one in first {
        for terms in second.iter().filter_map(|other| one.and(*other)) {
            if !all.contains(&terms) {
                all.push(terms);
            }
        }
    }
    all
}
