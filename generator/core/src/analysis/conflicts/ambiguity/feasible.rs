//! Checks that a parser could follow both derivations of a text, and that nothing settles the tie.
//!
//! Wherever that is in doubt, the answer is no: a missed ambiguity does less harm than a false one.

use std::ops::Range;

use super::derivation::Derivation;
use crate::analysis::Facts;
use crate::analysis::bnf::{Item, NonterminalId, Production, ProductionId, Symbol, Test};
use crate::analysis::conflicts::left_cycles::left_corners;
use crate::base::graph::{reachable, reversed};
use crate::base::index::IdVec;
use crate::base::sorted::SortedMap;
use crate::grammar::{Grammar, Position, TokenId};
use crate::syntax::Associativity;

/// What may stand before a token, as bits.
type Gap = u8;
const NOTHING: Gap = 1;
const SPACE: Gap = 2;
const LINE_BREAK: Gap = 4;

/// A nonterminal can have exponentially many ways to be empty.
const MOST_EMPTIES: usize = 500;

/// Offsets in a text, as bits.
type Offsets = u128;

pub(super) struct Feasibility<'f> {
    facts: Facts<'f>,
    /// For each position test, the nonterminals that can start with it.
    starts_with: [IdVec<NonterminalId, bool>; 3],
}

/// What may stand before each token, and before the end, for the position tests to allow a reading.
pub(super) struct Gaps(Vec<Gap>);

impl<'f> Feasibility<'f> {
    pub fn new(facts: Facts<'f>) -> Self {
        let Facts { bnf, shortest, .. } = facts;
        let enters = reversed(&left_corners(bnf, shortest));
        let starts_with = Position::ALL.map(|test| {
            let own = bnf.productions.iter().filter(|it| opens_with(facts, it, test));
            reachable(&enters, own.map(|production| production.owner))
        });
        Self { facts, starts_with }
    }

    /// `None` if the two derivations of `tokens` may be no tie. Adds its work to `steps`.
    pub fn gaps(
        &self,
        derivations: [&Derivation; 2],
        tokens: &[TokenId],
        steps: &mut usize,
    ) -> Option<Gaps> {
        let mut check = Check {
            feasibility: self,
            tokens,
            gaps: vec![NOTHING | SPACE | LINE_BREAK; tokens.len() + 1],
            known: SortedMap::new(),
            has_parted: false,
            empties: 0,
        };
        let is_tie = derivations.into_iter().all(|derivation| {
            check.has_parted = false;
            check.follows(derivation, &mut Vec::new())
        });
        *steps += check.known.len() / 4;
        is_tie.then_some(Gaps(check.gaps))
    }

    /// The position tests that a production can start with.
    fn leading_tests(&self, production: &Production) -> impl Iterator<Item = Position> {
        let tests = Position::ALL.into_iter().zip(&self.starts_with);
        let leading = tests.filter(|&(test, starts_with)| {
            opens_with(self.facts, production, test)
                || self.facts.shortest.entered(production).any(|id| starts_with[id])
        });
        leading.map(|(test, _)| test)
    }
}

/// The position tests of a production, each with the number of items before it.
fn tests<'t>(facts: Facts<'t>, it: &'t Production) -> impl Iterator<Item = (usize, Position)> {
    let elements =
        it.alternative.iter().flat_map(move |&id| &facts.grammar.alternatives[id].elements);
    elements.filter_map(|element| {
        let is_before =
            |item: &&Item| item.element.is_some() && item.span.end <= element.span.start;
        Some((it.items.iter().take_while(is_before).count(), element.position()?))
    })
}

fn opens_with(facts: Facts, production: &Production, test: Position) -> bool {
    tests(facts, production)
        .any(|(index, it)| it == test && facts.shortest.all_nullable(&production.items[..index]))
}

/// Where some items can end.
#[derive(Clone, Copy, Default)]
struct Ends {
    /// By the plain productions.
    possible: Offsets,
    /// Without passing anything that the plain productions do not tell the whole truth about.
    certain: Offsets,
}

struct Check<'c> {
    feasibility: &'c Feasibility<'c>,
    tokens: &'c [TokenId],
    gaps: Vec<Gap>,
    known: SortedMap<(NonterminalId, usize), Ends>,
    /// Whether the walk is past the choice at which the derivations part.
    has_parted: bool,
    /// How many empty productions have been tried.
    empties: usize,
}

impl<'c> Check<'c> {
    /// `rest` holds what the callers have still to match, the innermost last.
    fn follows(&mut self, derivation: &Derivation, rest: &mut Vec<&'c [Item]>) -> bool {
        let facts = self.feasibility.facts;
        let production = &facts.bnf.productions[derivation.production];
        if derivation.offsets.last() == Some(&derivation.start()) && derivation.choice().is_none() {
            return self.can_be_empty(production.owner, derivation.start(), rest);
        }
        if !self.can_take(derivation.production, derivation.start(), rest)
            || !tests(facts, production)
                .all(|(at, it)| self.require(derivation.offsets[at], it, true))
        {
            return false;
        }
        self.has_parted |= derivation.is_choice;
        let calls =
            production.items.iter().enumerate().filter(|(_, it)| it.nonterminal().is_some());
        calls.zip(&derivation.children).all(|((index, _), child)| {
            rest.push(&production.items[index + 1..]);
            let follows = self.follows(child, rest);
            rest.pop();
            follows
        })
    }

    /// In any of its ways: that of `end = &( "}" ) | %new_line;` depends on the place.
    fn can_be_empty(&mut self, id: NonterminalId, at: usize, rest: &mut Vec<&'c [Item]>) -> bool {
        let facts @ Facts { bnf, shortest, sound, .. } = self.feasibility.facts;
        let gap = self.gaps[at];
        let mut empty = bnf
            .productions_of(id)
            .filter(|(id, it)| sound[*id] && shortest.all_nullable(&it.items));
        empty.any(|(id, production)| {
            self.gaps[at] = gap;
            self.empties += 1;
            self.empties <= MOST_EMPTIES
                && self.can_take(id, at, rest)
                && tests(facts, production).all(|(_, test)| self.require(at, test, true))
                && production.items.iter().enumerate().all(|(index, item)| {
                    rest.push(&production.items[index + 1..]);
                    let can = item.nonterminal().is_some_and(|it| self.can_be_empty(it, at, rest));
                    rest.pop();
                    can
                })
        })
    }

    /// Whether the production's guard holds at an offset, and no other production wins there.
    fn can_take(&mut self, id: ProductionId, at: usize, rest: &[&[Item]]) -> bool {
        let feasibility = self.feasibility;
        let Facts { bnf, sets, grammar, .. } = feasibility.facts;
        let own = &bnf.productions[id];
        let next = self.tokens.get(at).copied().unwrap_or(grammar.eof);
        let is_guarded = |it: &Production| it.guard.is_some() && !it.is_preferred();
        if is_guarded(own) && self.guard_holds(own, at) != Some(true) {
            return false;
        }
        // A soft keyword also fits wherever a name does.
        let fits = |id| sets.predict[id].contains(next) || grammar.tokens[next].soft.is_some();
        let mut competitors = bnf.productions_of(own.owner).filter(|&(it, _)| it != id && fits(it));
        competitors.all(|(competitor_id, competitor)| {
            if is_guarded(competitor) {
                return is_guarded(own) && id < competitor_id
                    || self.guard_holds(competitor, at) == Some(false);
            }
            let wins_tie = competitor.is_preferred() && !(own.is_preferred() && id < competitor_id);
            // Past the choice, a reading that loses a tie still proves that there is one.
            if wins_tie && !self.has_parted && self.may_finish(&competitor.items, at, rest) {
                return false;
            }
            feasibility.leading_tests(competitor).all(|test| self.require(at, test, false))
        })
    }

    /// Narrows the gap at an offset to those in which `test` has this outcome, if there are any.
    fn require(&mut self, at: usize, test: Position, holds: bool) -> bool {
        if at == self.tokens.len() {
            return holds && test == Position::NewLine;
        }
        let passing = match test {
            Position::Adjacent => NOTHING,
            Position::SameLine => NOTHING | SPACE,
            Position::NewLine => LINE_BREAK,
        };
        self.gaps[at] &= if holds { passing } else { !passing };
        self.gaps[at] != 0
    }

    /// `None` if it is not known.
    fn guard_holds(&mut self, production: &Production, at: usize) -> Option<bool> {
        let Some(Test::Predicate { body, negated, .. }) = production.guard else { return None };
        match self.nonterminal(body, at) {
            Ends { possible: 0, .. } => Some(negated),
            Ends { certain: 0, .. } => None,
            _ => Some(!negated),
        }
    }

    fn may_finish(&mut self, items: &[Item], at: usize, rest: &[&[Item]]) -> bool {
        let start = self.through(items, Ends { possible: 1 << at, certain: 0 });
        let ends = rest.iter().rev().fold(start, |ends, items| self.through(items, ends));
        ends.possible >> self.tokens.len() != 0
    }

    fn through(&mut self, items: &[Item], mut ends: Ends) -> Ends {
        let grammar = self.feasibility.facts.grammar;
        for item in items {
            let from = std::mem::take(&mut ends);
            let mut starts = from.possible;
            while starts != 0 {
                let at = starts.trailing_zeros() as usize;
                starts &= starts - 1;
                let step = match (item.symbol, self.tokens.get(at)) {
                    (Symbol::Nonterminal(id), _) => self.nonterminal(id, at),
                    (Symbol::Token(wanted), Some(&token)) if wanted == token => {
                        Ends { possible: 2 << at, certain: 2 << at }
                    }
                    (Symbol::Token(wanted), Some(&token))
                        if may_stand_for(grammar, token, wanted) =>
                    {
                        Ends { possible: 2 << at, certain: 0 }
                    }
                    _ => continue,
                };
                ends.possible |= step.possible;
                ends.certain |= if from.certain >> at & 1 == 1 { step.certain } else { 0 };
            }
        }
        ends
    }

    fn nonterminal(&mut self, id: NonterminalId, at: usize) -> Ends {
        if let Some(&ends) = self.known.get(&(id, at)) {
            return ends;
        }
        let facts @ Facts { bnf, grammar, sound, .. } = self.feasibility.facts;
        let mut levels = grammar.rules[bnf.nonterminals[id].rule].levels.iter();
        let mut is_plain =
            !levels.any(|it| matches!(it.associativity, Some((Associativity::NonAssociative, _))));
        let mut ends = Ends::default();
        for (_, production) in bnf.productions_of(id).filter(|&(id, _)| sound[id]) {
            is_plain &= production.guard.is_none() && tests(facts, production).next().is_none();
            let own = self.through(&production.items, Ends { possible: 1 << at, certain: 1 << at });
            ends.possible |= own.possible;
            ends.certain |= own.certain;
        }
        ends.certain = if is_plain { ends.certain } else { 0 };
        self.known.insert((id, at), ends);
        ends
    }
}

fn may_stand_for(grammar: &Grammar, token: TokenId, wanted: TokenId) -> bool {
    grammar.tokens[token].soft.is_some() && grammar.tokens[wanted].literal().is_none()
}

impl Gaps {
    /// A part of the text, with a space between tokens wherever one may stand.
    pub fn text(&self, grammar: &Grammar, tokens: &[TokenId], part: Range<usize>) -> String {
        let words = part.map(|index| {
            let gap = match self.0[index] {
                gap if gap & SPACE != 0 => " ",
                LINE_BREAK => " ⏎ ",
                _ => "",
            };
            format!("{gap}{}", grammar.token_sample(tokens[index]))
        });
        words.collect::<String>().trim_start().to_owned()
    }
}
