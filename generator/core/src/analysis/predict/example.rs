//! A shortest input on which two productions both fit: the proof of a conflict, and its example.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::analysis::Facts;
use crate::analysis::bnf::{Item, NonterminalId, ProductionId, Site, Symbol};
use crate::analysis::sets::matcher::{Matcher, Positions, START};
use crate::base::sorted::SortedMap;
use crate::grammar::TokenId;

/// The tokens that an example shows on either side of the choice.
const SHOWN: usize = 24;

/// A place in a sentence where the same tokens lie ahead whichever of two productions is taken.
pub(in crate::analysis) struct Witness {
    pub productions: [ProductionId; 2],
    pub lookahead: Vec<TokenId>,
    /// The calls that lead there, from the innermost out to an entry point.
    pub calls: Vec<Site>,
}

/// How much of the lookahead a production and its callers so far have accounted for.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Progress {
    All,
    UpTo(Positions),
}

type State = (NonterminalId, [Progress; 2]);

/// Dijkstra's algorithm, from the choice out to an entry point. Adds its work to `steps`.
pub(in crate::analysis) fn witness(
    facts: Facts,
    productions: [ProductionId; 2],
    lookahead: &[TokenId],
    steps: &mut usize,
) -> Option<Witness> {
    let Facts { bnf, shortest, sound, grammar, .. } = facts;
    let (&last, leading) = lookahead.split_last()?;
    let mut matcher = Matcher::new(facts, leading);
    let mut advance = |progress, items: &[Item]| match progress {
        Progress::All => Progress::All,
        Progress::UpTo(positions) => match matcher.through(items, positions) {
            reach if reach.next.contains(last) => Progress::All,
            reach => Progress::UpTo(reach.ends),
        },
    };
    let is_complete = |progress| match progress {
        Progress::All => true,
        Progress::UpTo(positions) => last == grammar.eof && positions >> leading.len() & 1 == 1,
    };
    let progress = productions.map(|id| advance(Progress::UpTo(START), &bnf.productions[id].items));
    let mut queue = BinaryHeap::from([Reverse((
        (0, 0),
        (bnf.productions[productions[0]].owner, progress),
        None,
    ))]);
    let mut came_from: SortedMap<State, Option<(State, Site)>> = SortedMap::new();
    while let Some(Reverse(((before, after), state, step))) = queue.pop() {
        let (id, progress) = state;
        if came_from.contains_key(&state) || progress.contains(&Progress::UpTo(0)) {
            continue;
        }
        came_from.insert(state, step);
        if bnf.nonterminals[id].is_root && progress.into_iter().all(is_complete) {
            let steps = std::iter::successors(step, |(inner, _)| came_from[inner]);
            let mut calls: Vec<Site> = steps.map(|(_, site)| site).collect();
            calls.reverse();
            return Some(Witness { productions, lookahead: lookahead.to_vec(), calls });
        }
        for &site in bnf.nonterminals[id].sites.iter().filter(|site| sound[site.production]) {
            *steps += 4;
            let plus =
                |sum: u64, items| sum.saturating_add(shortest.length(items).unwrap_or(u64::MAX));
            let cost = (plus(before, bnf.before(site)), plus(after, bnf.after(site)));
            let outer = (
                bnf.productions[site.production].owner,
                progress.map(|progress| advance(progress, bnf.after(site))),
            );
            queue.push(Reverse((cost, outer, Some((state, site)))));
        }
    }
    None
}

impl Witness {
    /// `if b then if b then a • else a`
    pub fn example(&self, facts: Facts) -> String {
        let Facts { bnf, shortest, grammar, .. } = facts;
        let ahead = self.lookahead.iter().copied().filter(|&token| token != grammar.eof);
        let after = match self.lookahead[..] {
            [.., last] if last == grammar.eof => words(facts, ahead),
            [token] => {
                let items = starting_with(facts, &self.ahead(facts, self.productions[0]), token);
                words(facts, shortest.tokens(bnf, &items, false))
            }
            _ => [words(facts, ahead), vec!["…".to_owned()]].concat(),
        };
        match [self.behind(facts), vec!["•".to_owned()], after].concat() {
            alone if alone.len() == 1 => "• (the empty input)".to_owned(),
            example => example.join(" "),
        }
    }

    /// The whole input that has `tokens` after the choice.
    pub fn input(&self, facts: Facts, tokens: &[TokenId]) -> String {
        [self.behind(facts), words(facts, tokens.iter().copied())].concat().join(" ")
    }

    /// All that is still to be parsed if `production` is taken.
    pub fn ahead(&self, facts: Facts, production: ProductionId) -> Vec<Item> {
        let callers = self.calls.iter().flat_map(|&site| facts.bnf.after(site));
        facts.bnf.productions[production].items.iter().chain(callers).copied().collect()
    }

    /// The words of a shortest input up to the choice.
    fn behind(&self, facts: Facts) -> Vec<String> {
        let Facts { bnf, shortest, .. } = facts;
        let backwards =
            self.calls.iter().flat_map(|&site| shortest.tokens(bnf, bnf.before(site), true));
        words(facts, backwards).into_iter().rev().collect()
    }
}

fn words(facts: Facts, tokens: impl Iterator<Item = TokenId>) -> Vec<String> {
    let mut words: Vec<String> =
        tokens.take(SHOWN + 1).map(|token| facts.grammar.token_sample(token)).collect();
    if let Some(surplus) = words.get_mut(SHOWN) {
        *surplus = "…".to_owned();
    }
    words
}

/// Expands the start of `items` until it is `token`, keeping the sentence as short as can be.
fn starting_with(facts: Facts, items: &[Item], token: TokenId) -> Vec<Item> {
    let Facts { bnf, shortest, sets, .. } = facts;
    // Each entry is a leading item, what follows it in its production, and the entry that it expands.
    let mut entries: Vec<(Item, &[Item], Option<usize>)> = Vec::new();
    let mut queue = BinaryHeap::new();
    let mut expanded = bnf.nonterminals.map(|_| false);
    let mut next = vec![(items, 0_u64, None)];
    loop {
        for (items, cost, parent) in next.drain(..) {
            for (index, &item) in shortest.leading(items).iter().enumerate() {
                let rest = &items[index + 1..];
                if let Some(length) = shortest.length(rest) {
                    queue.push(Reverse((cost.saturating_add(length), entries.len())));
                    entries.push((item, rest, parent));
                }
            }
        }
        let Some(Reverse((cost, entry))) = queue.pop() else { return items.to_vec() };
        match entries[entry].0.symbol {
            Symbol::Token(found) if bnf.matches(found, token) => {
                let path = std::iter::successors(Some(entry), |&entry| entries[entry].2);
                return [Item { symbol: Symbol::Token(token), ..entries[entry].0 }]
                    .into_iter()
                    .chain(path.flat_map(|entry| entries[entry].1).copied())
                    .collect();
            }
            Symbol::Nonterminal(id) if sets.first[id].contains(token) && !expanded[id] => {
                expanded[id] = true;
                next.extend(
                    bnf.productions_of(id)
                        .map(|(_, production)| (&production.items[..], cost, Some(entry))),
                );
            }
            _ => {}
        }
    }
}
