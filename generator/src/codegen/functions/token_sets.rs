//! Names for the sets of tokens that are too large to spell out wherever they are tested.

use std::ops::RangeInclusive;

use askama::Template;

use crate::bytecode::ranges;
use crate::codegen::Context;
use crate::codegen::identifier::{Namer, snake_case};
use ll1_core::analysis::TokenSet;
use ll1_core::base::order::OrderBy;
use ll1_core::base::sorted::SortedMap;
use ll1_core::grammar::RuleId;

/// The most tokens that an arm or a condition lists.
pub(super) const MOST_LISTED: usize = 12;
/// A condition names the tokens that start a rule if there are more than this.
const MOST_INLINE: usize = 3;
/// A test for more tokens than this tests ranges of their numbers, which keeps the output
/// linear in the grammar.
const MOST_NAMED: usize = 48;
/// With so many kinds of token, a set is a table. With fewer it fits into a register, and with more
/// the tables would be large.
const TABULATED_KINDS: RangeInclusive<usize> = 65..=256;

pub(in crate::codegen) struct TokenSets<'p> {
    context: &'p Context<'p>,
    /// The first rule that starts with each set.
    starters: SortedMap<&'p TokenSet, RuleId>,
    namer: Namer,
    /// By the set and the name that was wished for it.
    names: SortedMap<(TokenSet, String), String>,
}

#[derive(Template)]
#[template(path = "token_sets.askama", escape = "none")]
pub(in crate::codegen) struct Definitions<'d> {
    sets: Vec<NamedSet<'d>>,
    is_odd: bool,
    /// The number of kinds, if some sets are tables.
    table_length: Option<usize>,
}

struct NamedSet<'d> {
    name: &'d str,
    /// Either these, or else the ranges.
    kinds: Vec<&'d str>,
    ranges: Vec<(u16, u16)>,
}

impl<'p> TokenSets<'p> {
    pub fn new(context: &'p Context<'p>) -> Self {
        let mut starters = SortedMap::new();
        for (id, _) in context.grammar.parsed_rules() {
            let first = &context.analysis.sets.first[id.into()];
            let uses = |rule: RuleId| context.analysis.bnf.nonterminals[rule.into()].sites.len();
            let starter = starters.entry(first).or_insert(id);
            *starter = if uses(id) >= uses(*starter) { id } else { *starter };
        }
        Self { context, starters, namer: Namer::default(), names: SortedMap::new() }
    }

    /// Whether a condition reads better with a name for `tokens` than with a list of them.
    pub(super) fn is_shorter(&self, tokens: &TokenSet) -> bool {
        tokens.len() > if self.starters.contains_key(tokens) { MOST_INLINE } else { MOST_LISTED }
    }

    /// The smallest set that a rule starts with, of those that have all `tokens` and no `others`.
    pub(super) fn start_between(
        &self,
        tokens: &TokenSet,
        others: &TokenSet,
    ) -> Option<&'p TokenSet> {
        let fits = |first: &&TokenSet| !first.overlaps(others) && tokens.without(first).is_empty();
        self.starters.keys().copied().filter(fits).min_by_key(|first| first.len())
    }

    /// The method of `TokenKind` that tests for `tokens`, which the rule `user` needs.
    pub(super) fn name(&mut self, tokens: &TokenSet, user: RuleId) -> String {
        let starter = self.starters.get(tokens).copied();
        let rule = &self.context.grammar.rules[starter.unwrap_or(user)].name.text;
        self.name_after(tokens, if starter.is_some() { "starts" } else { "continues" }, rule)
    }

    /// Like `name`, after what the caller knows the tokens to be for.
    pub(super) fn name_after(&mut self, tokens: &TokenSet, verb: &str, what: &str) -> String {
        let preferred = [verb, "_", snake_case(what).trim_end_matches('_')].concat();
        let name = self.names.entry((tokens.clone(), preferred.clone()));
        name.or_insert_with(|| self.namer.fresh(&preferred)).clone()
    }

    pub fn definitions(&self) -> Definitions<'_> {
        let sets = self.names.iter().map(|((tokens, _), name)| match tokens.len() > MOST_NAMED {
            true => NamedSet { name, kinds: Vec::new(), ranges: ranges(tokens) },
            false => {
                let kinds = tokens.iter().map(|token| self.context.names.kinds[token].as_str());
                NamedSet { name, kinds: kinds.collect(), ranges: Vec::new() }
            }
        });
        let mut sets: Vec<_> = sets.collect();
        sets.order_by(|set| set.name);
        // `Error` and the filler follow the grammar's own kinds.
        let kinds = self.context.grammar.tokens.len() + 2;
        let has_tables =
            TABULATED_KINDS.contains(&kinds) && sets.iter().any(|it| !it.kinds.is_empty());
        let table_length = has_tables.then_some(kinds);
        Definitions { is_odd: sets.iter().any(|it| !it.name.is_ascii()), table_length, sets }
    }
}
