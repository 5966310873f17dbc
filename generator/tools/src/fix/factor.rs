//! Carries out the plans of [`Planner`].

use std::collections::{BTreeMap, BTreeSet};

use super::bnf;
use super::draft::{Draft, Ending, Way, link};
use super::edits::Edits;
use super::layout::{Layout, extent};
use super::ll1::{Shape, Writer};
use super::version::Version;
use ll1_core::analysis::conflicts::factoring::{Factored, Plan, Planner, Rest};
use ll1_core::analysis::{Bnf, Kind, LeftRecursion, NonterminalId, Sets, Shortest, lower};
use ll1_core::grammar::RuleId;

/// One round. A plan inside an alternative that another plan rewrites has to wait for the next.
pub(super) fn edits(version: &Version) -> Edits {
    let Version { source, grammar } = version;
    let bnf = &lower(grammar, LeftRecursion::AsLoops);
    let shortest = Shortest::new(bnf);
    let productive = shortest.productive(bnf);
    let sets = Sets::new(grammar, bnf, &shortest, &productive);
    let planner = Planner::new(source, grammar, bnf, &shortest, &sets);
    let mut draft = Draft::new(version, bnf, &shortest);
    let mut rewrites = Vec::new();
    for (id, nonterminal) in bnf.nonterminals.entries() {
        for plan in planner.plans(id) {
            let ways = ways(&mut draft, nonterminal.rule, &plan.result);
            rewrites.push(Rewrite { owner: id, plan, ways });
        }
    }
    if source.is_bnf() { in_bnf(draft, bnf, rewrites) } else { in_ll1(&draft, bnf, &rewrites) }
}

struct Rewrite {
    owner: NonterminalId,
    plan: Plan,
    ways: Vec<Way>,
}

fn ways(draft: &mut Draft, rule: RuleId, choice: &[Factored]) -> Vec<Way> {
    let way = |Factored { prefix, rest }: &Factored| match rest {
        Rest::End(id) => Way { items: prefix.clone(), ending: Ending::of(draft.version, *id) },
        Rest::Choice(inner) => {
            let inner = ways(draft, rule, inner);
            let has_actions = draft.version.grammar.has_rust(rule);
            let ending = if has_actions { Ending::LastValue } else { Ending::Bare };
            Way { items: [prefix, &[link(draft.add(rule, inner))][..]].concat(), ending }
        }
    };
    choice.iter().map(way).collect()
}

fn in_bnf(mut draft: Draft, bnf: &Bnf, rewrites: Vec<Rewrite>) -> Edits {
    let (mut rules, mut replacements) = (BTreeSet::new(), BTreeMap::new());
    for Rewrite { owner, plan, ways } in rewrites {
        // The other kinds belong to left recursion that could not be removed.
        if bnf.nonterminals[owner].kind == Kind::Rule {
            rules.insert(bnf.nonterminals[owner].rule);
            replacements.extend(plan.conflicting.iter().map(|&candidate| (candidate, Vec::new())));
            replacements.insert(plan.conflicting[0], ways);
        }
    }
    for &rule in &rules {
        let ways = std::mem::take(&mut draft.parts[rule.into()].ways);
        let ways = bnf.nonterminals[rule.into()].productions.iter().zip(ways);
        let ways = ways.flat_map(|(id, way)| replacements.remove(id).unwrap_or_else(|| vec![way]));
        draft.parts[rule.into()].ways = ways.collect();
    }
    bnf::rewrite_rules(&draft, &Vec::from_iter(rules))
}

fn in_ll1(draft: &Draft, bnf: &Bnf, rewrites: &[Rewrite]) -> Edits {
    let Version { source, grammar } = draft.version;
    let bodies: Vec<Shape> = rewrites.iter().map(|it| Shape::plain(draft, &it.ways)).collect();
    let (mut writer, mut edits) = (Writer::new(draft, &bodies), Edits::default());
    let layout = Layout::new(draft.version);
    for (Rewrite { owner, plan, .. }, body) in rewrites.iter().zip(&bodies) {
        let owner = &bnf.nonterminals[*owner];
        let conflicting = plan.conflicting.iter().filter_map(|&id| bnf.productions[id].alternative);
        let conflicting: Vec<_> = conflicting.map(|id| &grammar.alternatives[id]).collect();
        // A left operand is no item of the productions, and can be put before only one way.
        let lacks_operands = owner.kind == Kind::Operators && plan.result.len() > 1;
        if lacks_operands || conflicting.iter().any(|candidate| edits.overlaps(extent(candidate))) {
            continue;
        }
        let mut text = writer.body(body);
        if owner.kind == Kind::Operators {
            let operand = conflicting[0].span.to(conflicting[0].elements[0].span);
            text = format!("{} {text}", source.slice(operand));
        }
        let removed: Vec<_> =
            conflicting[1..].iter().map(|candidate| layout.with_bar(candidate)).collect();
        layout.replace(owner.rule, extent(conflicting[0]), &removed, &text, &mut edits);
        writer.define_helpers(owner.rule, &mut edits);
    }
    edits
}

/// A note for each rule whose Rust code has kept a common prefix from being factored.
pub(super) fn left_alone(version: &Version) -> Vec<String> {
    let (grammar, bnf) = (&version.grammar, lower(&version.grammar, LeftRecursion::AsLoops));
    let has_common_prefix = |&id: &NonterminalId| {
        let unguarded = bnf.productions_of(id).filter(|(_, it)| it.guard.is_none());
        let mut seen = BTreeSet::new();
        unguarded.filter_map(|(_, it)| it.items.first()).any(|first| !seen.insert(first.symbol))
    };
    let rules =
        bnf.nonterminals.ids().filter(has_common_prefix).map(|id| bnf.nonterminals[id].rule);
    let rules = BTreeSet::from_iter(rules).into_iter().filter(|&rule| grammar.has_rust(rule));
    let note = |rule| {
        format!(
            "a common prefix in `{}` is left alone: alternatives are merged only if the prefix has \
             the same labels, each ends in an action that uses neither `span` nor `?`, and none \
             has a block or ends with an operand",
            grammar.rules[rule].name.text
        )
    };
    rules.map(note).collect()
}
