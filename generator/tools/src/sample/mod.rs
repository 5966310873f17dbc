//! `ll1 sample`: random sentences that together use every alternative.
//!
//! Candidates are derived at random and then given to the grammar's own lexer and parser. Only
//! those that parse are kept, and only the productions that the parser took count as used.

mod derive;
mod routes;
mod spelling;
mod surroundings;
mod words;

use std::collections::BTreeSet;

use fastrand::Rng;

use super::Workbench;
use derive::{Aim, Derivation, Setting};
use ll1::interpret::Interpreter;
use ll1_core::analysis::{NonterminalId, ProductionId, Sets, Shortest, Symbol};
use ll1_core::base::diagnostic::listing;
use ll1_core::checked::Checked;
use routes::{Routes, Wanted};
use spelling::Speller;

/// The fewest sentences when no number is asked for, if the language has so many.
const USUAL_COUNT: usize = 10;
/// The tokens that a sentence may have beyond the shortest: as a rule, and when few must use all.
const READABLE: u64 = 24;
const PACKED: u64 = 4096;
/// About the most tokens that the steps of one derivation can give.
const LONGEST: u64 = derive::STEPS as u64 / 2;
/// Candidates for one sentence.
const TRIES: usize = 100;
/// Steps of all the derivations that look for unused alternatives.
const SEARCH_STEPS: usize = 2_000_000;

/// Sentences of one entry point.
pub struct Samples {
    /// Without a line break at the end, unless that is a part of the sentence.
    pub sentences: Vec<String>,
    /// What falls short, such as alternatives that no sentence uses.
    pub notes: Vec<String>,
}

impl Workbench {
    /// `count` sentences of the entry point with the index `entry`, or else as many as it takes.
    /// Fails with a message if none is found.
    pub fn sample(&self, entry: usize, count: Option<usize>, seed: u64) -> Result<Samples, String> {
        let Checked { grammar, analysis, .. } = &self.checked;
        let (bnf, start) = (&analysis.bnf, NonterminalId::from(grammar.starts[entry]));
        let shortest = &analysis.shortest;
        let routes = Routes::new(grammar, bnf, shortest, start);
        // The analysis leaves productions with erroneous recursion out of FOLLOW.
        let whole = || Sets::new(grammar, bnf, shortest, &bnf.productions.map(|_| true));
        let sets = if self.has_parser() { &analysis.sets } else { &whole() };
        let mut sampler = Sampler {
            setting: Setting { bnf, sets, shortest, routes: &routes },
            speller: Speller::new(&self.checked),
            parser: self.has_parser().then(|| Interpreter::new(&self.checked)),
            rng: Rng::with_seed(seed),
            entry,
            start,
            steps: 0,
        };
        // No Rust is run, so a search for what needs it would only use up the budget.
        let goals = routes.productions().filter(|&id| !bnf.productions[id].asks_rust());
        let mut chosen = sampler.cover(goals.collect(), READABLE);
        let usable = used_by(&chosen);
        let cause = self.obstacle(&routes, sampler.steps);
        if chosen.is_empty() {
            return Err(self.why_none(entry, shortest, &cause));
        }
        let mut notes = Vec::new();
        if !self.has_parser() {
            notes.push("the grammar has errors, so no parser has tried these sentences".to_owned());
        }
        if let Some(unused) = self.unused(routes.productions(), &usable) {
            notes.push(format!("no sentence was found that uses {unused}: {cause}"));
        }
        let (is_exact, count) = (count.is_some(), count.unwrap_or(chosen.len().max(USUAL_COUNT)));
        if chosen.len() > count {
            let packed = sampler.cover(usable.iter().copied().collect(), PACKED);
            let merit = |sentences: &Vec<Sentence>| used_by(sentences.iter().take(count)).len();
            let enough = chosen.len();
            chosen = std::cmp::max_by_key(packed, chosen, merit);
            chosen.truncate(count);
            if let Some(unused) = self.unused(usable.into_iter(), &used_by(&chosen)) {
                notes.push(format!("there was no room for {unused}: `-n {enough}` is enough"));
            }
        }
        notes.extend(self.other_entries(entry, &routes));
        let sentences = chosen.into_iter().map(|sentence| sentence.text).collect();
        let mut sentences = sampler.fill_up(sentences, count);
        if is_exact {
            sentences = sentences.into_iter().cycle().take(count).collect();
        }
        Ok(Samples { sentences, notes })
    }

    /// Names the alternatives among `productions` that are not `used`, if there are any.
    fn unused(
        &self,
        productions: impl Iterator<Item = ProductionId>,
        used: &BTreeSet<ProductionId>,
    ) -> Option<String> {
        let Checked { source, grammar, analysis, .. } = &self.checked;
        let alternative = |id: ProductionId| analysis.bnf.productions[id].alternative;
        let used: BTreeSet<_> = used.iter().copied().filter_map(alternative).collect();
        let all: BTreeSet<_> = productions.filter_map(alternative).collect();
        let texts = all.difference(&used).map(|&id| {
            let alternative = &grammar.alternatives[id];
            let line = source.position(alternative.span.start).0;
            format!("`{}` (line {line})", grammar.alternative_text(alternative))
        });
        Some(listing(texts, "or")).filter(|text| !text.is_empty())
    }

    /// Why a search of so many `steps` may have missed an alternative.
    fn obstacle(&self, routes: &Routes, steps: usize) -> String {
        let bnf = &self.checked.analysis.bnf;
        if steps > SEARCH_STEPS {
            format!("the search stopped at its limit of {SEARCH_STEPS} steps")
        } else if routes.productions().any(|id| bnf.productions[id].asks_rust()) {
            "input that comes to a guard written in Rust is left out, as no Rust is run".to_owned()
        } else {
            "a guard, a lexer mode or tokens that run together may rule it out".to_owned()
        }
    }

    fn why_none(&self, entry: usize, shortest: &Shortest, cause: &str) -> String {
        let grammar = &self.checked.grammar;
        let (start, name) =
            (grammar.starts[entry], &grammar.rules[grammar.starts[entry]].name.text);
        match shortest.symbol_length(Symbol::Nonterminal(start.into())) {
            None => format!("`{name}` has no sentence; `ll1 check` says why"),
            Some(tokens) if tokens > LONGEST => {
                format!("every sentence of `{name}` has more than {LONGEST} tokens, the limit")
            }
            Some(_) => format!("no sentence of `{name}` was found: {cause}"),
        }
    }

    /// A note if some entry points have alternatives of their own.
    fn other_entries(&self, entry: usize, routes: &Routes) -> Option<String> {
        let Checked { grammar, analysis, .. } = &self.checked;
        let seen: BTreeSet<_> =
            routes.productions().map(|id| analysis.bnf.owner(id).rule).collect();
        let others = grammar.starts.iter().filter(|start| !seen.contains(start));
        let others = listing(others.map(|&id| format!("`{}`", grammar.rules[id].name.text)), "or");
        let name = &grammar.rules[grammar.starts[entry]].name.text;
        (!others.is_empty()).then(|| {
            format!("`{name}` does not use {others}: `--start` chooses another entry point")
        })
    }
}

struct Sentence {
    text: String,
    productions: Vec<ProductionId>,
}

fn used_by<'s>(sentences: impl IntoIterator<Item = &'s Sentence>) -> BTreeSet<ProductionId> {
    sentences.into_iter().flat_map(|sentence| &sentence.productions).copied().collect()
}

struct Sampler<'s> {
    setting: Setting<'s>,
    speller: Speller<'s>,
    /// `None` if the grammar has errors.
    parser: Option<Interpreter<'s>>,
    rng: Rng,
    entry: usize,
    start: NonterminalId,
    steps: usize,
}

impl Sampler<'_> {
    /// Sentences that use as many of the `goals` as can be. Each uses one that none before it does.
    fn cover(&mut self, goals: Vec<ProductionId>, size: u64) -> Vec<Sentence> {
        let mut wanted = Wanted::new(self.setting.bnf, goals.iter().copied());
        let mut sentences = Vec::new();
        self.steps = 0;
        for goal in goals {
            while wanted.contains(goal) && self.steps <= SEARCH_STEPS {
                match self.with_something_new(goal, &wanted, size) {
                    Some(sentence) => {
                        sentence.productions.iter().for_each(|&id| _ = wanted.remove(id));
                        sentences.push(sentence);
                    }
                    None => _ = wanted.remove(goal),
                }
            }
        }
        sentences
    }

    /// Tries for much at once, then for less and less, and at last for `goal` alone.
    fn with_something_new(
        &mut self,
        goal: ProductionId,
        wanted: &Wanted,
        mut size: u64,
    ) -> Option<Sentence> {
        for failures in 0..TRIES {
            let aim = match size {
                // A long route uses up the room, and a guard may refuse the shortest way on.
                0 => Aim {
                    size: below(&mut self.rng, READABLE as usize / 2 + failures) as u64,
                    route: Some(self.setting.routes.random_to(goal, &mut self.rng)),
                    wanted: None,
                    fills: false,
                },
                _ => Aim { size, route: None, wanted: Some(wanted.clone()), fills: false },
            };
            size /= 2;
            let is_new =
                |sentence: &Sentence| sentence.productions.iter().any(|&id| wanted.contains(id));
            let sentence = self.attempt(aim).filter(is_new);
            if sentence.is_some() || self.steps > SEARCH_STEPS {
                return sentence;
            }
        }
        None
    }

    /// Adds random sentences up to `count`, as long as new ones are easy to find.
    fn fill_up(&mut self, mut sentences: Vec<String>, count: usize) -> Vec<String> {
        let (mut seen, mut failures) = (BTreeSet::from_iter(sentences.clone()), 0);
        self.steps = 0;
        while sentences.len() < count && failures < TRIES && self.steps <= SEARCH_STEPS {
            let size = 1 + below(&mut self.rng, READABLE as usize + failures) as u64;
            let aim = Aim { size, route: None, wanted: None, fills: failures % 4 == 3 };
            let found = self.attempt(aim).map(|it| it.text);
            match found.filter(|text| seen.insert(text.clone())) {
                Some(text) => {
                    sentences.push(text);
                    (failures, self.steps) = (0, 0);
                }
                None => failures += 1,
            }
        }
        sentences
    }

    fn attempt(&mut self, aim: Aim) -> Option<Sentence> {
        let mut derivation = Derivation::new(&self.setting, &mut self.speller, &mut self.rng, aim);
        let outcome = derivation.run(self.start);
        self.steps += derivation.steps;
        let text = outcome.map(|()| derivation.spelled.text)?;
        let productions = match &self.parser {
            Some(parser) => parser.derivation(&text, self.entry)?,
            None => derivation.productions,
        };
        let is_allowed = |id: &ProductionId| self.setting.routes.allows(*id);
        productions.iter().all(is_allowed).then_some(Sentence { text, productions })
    }
}

/// The same on every machine, which a range of `usize` is not.
fn below(rng: &mut Rng, bound: usize) -> usize {
    rng.u64(..bound.max(1) as u64) as usize
}

fn pick<'i, T>(rng: &mut Rng, items: &'i [T]) -> Option<&'i T> {
    items.get(below(rng, items.len()))
}
