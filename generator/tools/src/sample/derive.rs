//! One random leftmost derivation.
//!
//! It steers by what one token tells: the lexer's mode, what `%prefer` claims, what a syntactic
//! guard wants to see, what `%nonassoc` bars. That makes a sentence likely, and the parser has the
//! last word.

use std::collections::VecDeque;

use fastrand::Rng;

use super::below;
use super::routes::{Route, Routes, Wanted};
use super::spelling::{Spelled, Speller};
use ll1_core::analysis::{
    Bnf, Kind, NonterminalId, Power, ProductionId, Sets, Shortest, Symbol, Test, TokenSet,
};
use ll1_core::grammar::TokenId;
use ll1_core::syntax::Position;

/// The most steps of one derivation.
pub(super) const STEPS: usize = 200_000;
/// Choices are free for this many steps for each token of the size aimed at.
const STEPS_PER_TOKEN: u64 = 40;
/// Beyond this many rules inside one another, a sentence only gets finished: parsers limit nesting.
const DEPTH: usize = 120;

/// What stays the same for all derivations.
pub(super) struct Setting<'s> {
    pub bnf: &'s Bnf,
    pub sets: &'s Sets,
    pub shortest: &'s Shortest,
    pub routes: &'s Routes<'s>,
}

/// What one derivation is after.
pub(super) struct Aim {
    /// In tokens. From there on, every choice is the shortest.
    pub size: u64,
    /// A production to use in any case, and the way to it.
    pub route: Option<Route>,
    /// Productions to pick up while there is room.
    pub wanted: Option<Wanted>,
    /// Whether to go on while there is room. By chance alone, a list is hardly ever long.
    pub fills: bool,
}

struct Pending {
    symbol: Symbol,
    route: Option<Route>,
    /// The level of a `%nonassoc` operator that is still open.
    barred: Option<Power>,
    depth: usize,
}

pub(super) struct Derivation<'d, 's> {
    setting: &'d Setting<'s>,
    speller: &'d mut Speller<'s>,
    rng: &'d mut Rng,
    aim: Aim,
    pub spelled: Spelled,
    pub productions: Vec<ProductionId>,
    pub steps: usize,
    /// The tokens that the choices so far add to the shortest sentence.
    grown: u64,
    /// The tokens on which a choice since the last token would have gone another way.
    claimed: TokenSet,
    /// The tokens that a syntactic guard wants to see next.
    promised: VecDeque<TokenId>,
}

impl<'d, 's> Derivation<'d, 's> {
    pub fn new(
        setting: &'d Setting<'s>,
        speller: &'d mut Speller<'s>,
        rng: &'d mut Rng,
        aim: Aim,
    ) -> Self {
        let (productions, claimed, promised) = Default::default();
        let spelled = speller.empty_sentence();
        Self {
            setting,
            speller,
            rng,
            aim,
            spelled,
            productions,
            steps: 0,
            grown: 0,
            claimed,
            promised,
        }
    }

    /// `None` if it came to a dead end or ran out of steps.
    pub fn run(&mut self, start: NonterminalId) -> Option<()> {
        let route = self.aim.route.take();
        let mut stack =
            vec![Pending { symbol: Symbol::Nonterminal(start), route, barred: None, depth: 0 }];
        while let Some(pending) = stack.pop() {
            self.steps = Some(self.steps + 1).filter(|&steps| steps <= STEPS)?;
            match pending.symbol {
                Symbol::Nonterminal(id) => self.expand(id, pending, &mut stack)?,
                Symbol::Token(token) => {
                    self.speller.append(&mut self.spelled, token, self.rng)?;
                    self.claimed = TokenSet::default();
                    if self.promised.pop_front() != Some(token) {
                        self.promised.clear();
                    }
                }
            }
        }
        self.speller.is_faithful(&self.spelled).then_some(())
    }

    fn expand(
        &mut self,
        id: NonterminalId,
        mut pending: Pending,
        stack: &mut Vec<Pending>,
    ) -> Option<()> {
        let Setting { bnf, shortest, .. } = *self.setting;
        if let Kind::Position(test) = bnf.nonterminals[id].kind {
            self.spelled.tests.push(test);
        }
        let (chosen, onward) = self.choose(id, &mut pending)?;
        // An alternative that starts with a test wins if the test holds, so try to make it fail.
        let mut others = bnf.productions_of(id).filter(|&(other, _)| other != chosen);
        if others.any(|(_, it)| it.position == Some(Position::SameLine)) && self.rng.bool() {
            self.spelled.prefers_break = true;
        }
        let production = &bnf.productions[chosen];
        let growth =
            shortest.length(&production.items)? - shortest.symbol_length(pending.symbol)?;
        self.grown = self.grown.saturating_add(growth);
        self.productions.push(chosen);
        self.aim.wanted.iter_mut().for_each(|wanted| _ = wanted.remove(chosen));
        self.claimed.add(&self.claimed_before(chosen));
        self.promise(chosen);
        for (index, item) in production.items.iter().enumerate().rev() {
            let goes_round = item.element.is_none();
            let barred = production.operator.filter(|_| goes_round).and_then(|operator| {
                let outer = pending.barred.filter(|&barred| barred < operator.power);
                if operator.chains { outer } else { Some(operator.power) }
            });
            let route = pending.route.take_if(|_| onward == Some(index));
            let depth = pending.depth + usize::from(!goes_round);
            stack.push(Pending { symbol: item.symbol, route, barred, depth });
        }
        Some(())
    }

    /// A production, and the index of the item in which the route goes on.
    fn choose(
        &mut self,
        id: NonterminalId,
        pending: &mut Pending,
    ) -> Option<(ProductionId, Option<usize>)> {
        let Setting { bnf, shortest, routes, .. } = *self.setting;
        let barred = pending.barred;
        let step = |this: &Self, route: &mut Option<Route>| {
            route.as_mut()?.step().filter(|&(production, _)| this.is_viable(production, barred))
        };
        if let Some(step) = step(self, &mut pending.route) {
            return Some(step);
        }
        let mut choices = routes.productive[id].clone();
        self.rng.shuffle(&mut choices);
        let has_room = self.grown < self.aim.size
            && (self.steps as u64) < self.aim.size * STEPS_PER_TOKEN
            && pending.depth < DEPTH;
        if has_room && let Some(mut wanted) = self.aim.wanted.take() {
            // What calls a rule leaves room for more; what is empty may end a loop, and comes last.
            choices.sort_by_key(|&choice| bnf.productions[choice].callees().next().is_none());
            let is_empty = |choice: ProductionId| bnf.productions[choice].items.is_empty();
            let take = |wanted: &mut Wanted, empty: bool| {
                let own = choices.iter().copied().filter(|&choice| is_empty(choice) == empty);
                let mut own = own.filter(|&choice| wanted.remove(choice));
                own.find(|&choice| self.is_viable(choice, barred)).map(|choice| (choice, None))
            };
            let found = take(&mut wanted, false)
                .or_else(|| {
                    pending.route = routes.to_nearest(id, &mut wanted);
                    step(self, &mut pending.route)
                })
                .or_else(|| take(&mut wanted, true));
            self.aim.wanted = Some(wanted);
            if found.is_some() {
                return found;
            }
        }
        // The fuller the sentence, the less it strays.
        let strays = has_room
            && self.aim.wanted.is_none()
            && below(self.rng, self.aim.size as usize) as u64 >= self.grown;
        if has_room && self.aim.fills {
            choices.sort_by_key(|&choice| bnf.productions[choice].callees().next().is_none());
        } else if !strays {
            // Among equally short ones, only these are sure to come to an end.
            let ends = |choice: ProductionId| {
                Some(choice) == shortest.production(id)
                    || bnf.productions[choice].callees().next().is_none()
            };
            choices.sort_by_cached_key(|&choice| {
                (shortest.length(&bnf.productions[choice].items), !has_room && !ends(choice))
            });
        }
        // If the shortest is barred, the next shortest may lead here again, for ever.
        if !self.is_viable(*choices.first()?, barred) && self.rng.bool() {
            self.rng.shuffle(&mut choices);
        }
        choices
            .into_iter()
            .find(|&choice| self.is_viable(choice, barred))
            .map(|choice| (choice, None))
    }

    fn is_viable(&self, id: ProductionId, barred: Option<Power>) -> bool {
        let production = &self.setting.bnf.productions[id];
        if production.asks_rust() {
            return false;
        }
        let next = self.setting.sets.predict[id].and(&self.speller.available(&self.spelled));
        let next = next.without(&self.claimed).without(&self.claimed_before(id));
        production.operator.is_none_or(|operator| Some(operator.power) != barred)
            && self.promised.front().map_or(!next.is_empty(), |&token| next.contains(token))
    }

    /// The guards that a parser tries before it takes the production.
    fn guards_before(&self, id: ProductionId) -> impl Iterator<Item = (ProductionId, Test)> {
        let Setting { bnf, routes, .. } = *self.setting;
        let guarded = routes.guarded[bnf.productions[id].owner].iter().copied();
        guarded.take_while(move |&(other, _)| other != id)
    }

    /// The tokens on which `%prefer` takes another production, or Rust code would have to decide.
    fn claimed_before(&self, id: ProductionId) -> TokenSet {
        let mut tokens = TokenSet::default();
        for (other, _) in
            self.guards_before(id).filter(|(_, it)| !matches!(it, Test::Predicate { .. }))
        {
            tokens.add(&self.setting.sets.predict[other]);
        }
        tokens
    }

    /// Plans input that makes the production's own `&( … )` hold, or an earlier `!( … )` fail.
    fn promise(&mut self, id: ProductionId) {
        let body_if = |test, wanted| match test {
            Test::Predicate { body, negated, .. } if negated == wanted => Some(body),
            _ => None,
        };
        let own = self.setting.bnf.productions[id].guard.and_then(|test| body_if(test, false));
        let earlier = self.guards_before(id).find_map(|(_, test)| body_if(test, true));
        // Such a plan may not fit the production, so it is not always made.
        if let Some(body) =
            own.or(earlier).filter(|_| self.promised.is_empty() && below(self.rng, 4) > 0)
        {
            self.promised = self.setting.routes.opening(body, self.rng).into();
        }
    }
}
