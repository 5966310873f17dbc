//! Checks that each `%prefer` settles a conflict, and cuts no part of the grammar off.
//!
//! In `s = ( %prefer "a" )* "a";` the loop takes every `"a"`, so the last one can never match. To
//! find that, the tokens that can be next are passed along each production: the loop ends on
//! anything but `"a"`, and the item after it needs `"a"`.

use crate::analysis::Facts;
use crate::analysis::bnf::{Bnf, Item, NonterminalId, Production, ProductionId, Symbol, Test};
use crate::analysis::token_set::TokenSet;
use crate::base::diagnostic::{Code, Diag, Diagnostics, TextEdit, listing};
use crate::base::index::IdVec;
use crate::base::order::OrderBy;
use crate::base::sorted::{SortedMap, SortedSet};
use crate::base::source::Span;
use crate::grammar::AlternativeId;

pub(in crate::analysis) fn check(facts: Facts, diagnostics: &mut Diagnostics) {
    let Facts { bnf, grammar, sets, .. } = facts;
    let uses = settling(facts.bnf, facts.sets);
    if uses.is_empty()
        || facts.sound.entries().any(|(id, sound)| !sound && bnf.owner(id).is_reachable)
    {
        return;
    }
    let guard_span = |id: AlternativeId| {
        grammar.alternatives[id].guard.as_ref().map_or(Span::default(), |&(_, span)| span)
    };
    for (&alternative, _) in uses.iter().filter(|(_, settles)| !**settles) {
        let diagnostic = Diag::new(
            Code::NeedlessPrefer,
            guard_span(alternative),
            "this `%prefer` settles no conflict",
        );
        let span = guard_span(alternative);
        let rest = &facts.source.text()[span.end..];
        let spaces = rest.len() - rest.trim_start_matches(' ').len();
        diagnostics.push(
            diagnostic
                .help("remove it, so that a conflict that comes later is not settled unseen")
                .fix("remove it", [TextEdit::delete(Span::new(span.start, span.end + spaces))]),
        );
    }
    // There `%prefer` only breaks ties, and so takes no text away from any other part.
    if grammar.is_auto() {
        return;
    }
    for Blocked { production, span, tokens } in Flow::new(facts, &[]).blocked() {
        if !diagnostics.can_afford(bnf.productions.len()) {
            break;
        }
        let claims = bnf.productions.entries().filter(|&(id, other)| {
            id != production && other.is_preferred() && !sets.predict[id].and(&tokens).is_empty()
        });
        let nearest = claims.min_by_key(|(_, other)| {
            (
                other.owner != bnf.productions[production].owner,
                other.span.start.abs_diff(span.start),
            )
        });
        let rule = &grammar.rules[bnf.owner(production).rule].name.text;
        let taken = listing(tokens.iter().map(|token| grammar.token_text(token)), "and");
        let mut diagnostic = Diag::new(
            Code::DeadAlternative,
            span,
            format!("`%prefer` makes this part of `{rule}` unreachable"),
        )
        .label(format!("needs {taken}"));
        if let Some(test) = nearest.and_then(|(_, other)| other.guard) {
            diagnostic = diagnostic
                .also(guard_span(test.alternative()), format!("always takes {taken} first"));
        }
        diagnostics.push(
            diagnostic
                .help("drop the `%prefer`, and the conflict's message will propose what settles it")
                .help("or write `%lookahead auto;`, under which `%prefer` only breaks ties"),
        );
    }
}

/// For each `%prefer` in a reachable rule, whether it wins a token that something else could take.
pub(in crate::analysis) fn settling(
    bnf: &Bnf,
    sets: &crate::analysis::Sets,
) -> SortedMap<AlternativeId, bool> {
    let mut uses = SortedMap::new();
    for (id, _) in bnf.nonterminals.entries().filter(|(_, nonterminal)| nonterminal.is_reachable) {
        let mut wanted_later = TokenSet::default();
        for (id, production) in in_order_tried(bnf, id).into_iter().rev() {
            if let Some(Test::Prefer(alternative)) = production.guard {
                *uses.entry(alternative).or_default() |=
                    !wanted_later.and(&sets.predict[id]).is_empty();
            }
            wanted_later.add(&sets.predict[id]);
        }
    }
    uses
}

/// The productions with a guard, then the others.
fn in_order_tried(bnf: &Bnf, id: NonterminalId) -> Vec<(ProductionId, &Production)> {
    let mut productions: Vec<_> = bnf.productions_of(id).collect();
    productions.order_by(|(_, production)| production.guard.is_none());
    productions
}

/// Whether a `%prefer` on each of the productions would be an error.
pub(in crate::analysis) fn would_block(facts: Facts, productions: &[ProductionId]) -> bool {
    Flow::new(facts, productions).blocked().len() > Flow::new(facts, &[]).blocked().len()
}

struct Blocked {
    production: ProductionId,
    span: Span,
    /// What it would need to see there.
    tokens: TokenSet,
}

/// Which tokens can still be the lookahead where each nonterminal starts and ends.
struct Flow<'f> {
    facts: Facts<'f>,
    /// PREDICT, less what a preferred production takes first.
    taken_on: IdVec<ProductionId, TokenSet>,
    at_start: IdVec<NonterminalId, TokenSet>,
    at_end: IdVec<NonterminalId, TokenSet>,
    any: TokenSet,
}

impl<'f> Flow<'f> {
    fn new(facts: Facts<'f>, also_preferred: &[ProductionId]) -> Self {
        let Facts { bnf, sets, grammar, .. } = facts;
        let mut taken_on = sets.predict.clone();
        for owner in bnf.nonterminals.ids() {
            let mut productions = in_order_tried(bnf, owner);
            productions.order_by(|&(id, it)| it.guard.is_none() && !also_preferred.contains(&id));
            let mut claimed = TokenSet::default();
            for (id, production) in productions {
                taken_on[id] = taken_on[id].without(&claimed);
                if production.is_preferred() || also_preferred.contains(&id) {
                    claimed.add(&sets.predict[id]);
                }
            }
        }
        let any: TokenSet = grammar.tokens.ids().collect();
        let at_start = bnf
            .nonterminals
            .map(|nonterminal| if nonterminal.is_root { any.clone() } else { TokenSet::default() });
        let mut flow = Self {
            facts,
            taken_on,
            at_start,
            at_end: bnf.nonterminals.map(|_| TokenSet::default()),
            any,
        };
        // Each entry is a production and the item from which it is to be followed again.
        let reachable = bnf.productions.ids().filter(|&id| bnf.owner(id).is_reachable);
        let mut work: SortedSet<_> = reachable.map(|id| (id, 0)).collect();
        while let Some((id, from)) = work.pop_first() {
            flow.follow(id, from, &mut work);
        }
        flow
    }

    /// The tokens that can be the lookahead before `items[index]`. Past a token that is blocked, it
    /// goes on as if it were not, so that one cause is found once.
    fn before(&self, id: ProductionId, index: usize) -> TokenSet {
        let production = &self.facts.bnf.productions[id];
        let entering = self.at_start[production.owner].and(&self.taken_on[id]);
        let call = production.items[..index].iter().rev().find_map(Item::nonterminal);
        let possible = call
            .filter(|_| !entering.is_empty())
            .map_or(entering, |call| self.at_end[call].clone());
        let is_after_token = index > 0 && production.items[index - 1].nonterminal().is_none();
        if is_after_token && !possible.is_empty() { self.any.clone() } else { possible }
    }

    /// Passes on what is possible at `items[from]`: from the start to the end, else to the next call.
    fn follow(
        &mut self,
        id: ProductionId,
        from: usize,
        work: &mut SortedSet<(ProductionId, usize)>,
    ) {
        let bnf = self.facts.bnf;
        let Production { owner, items, .. } = &bnf.productions[id];
        for (index, item) in items.iter().enumerate().skip(from) {
            let Some(callee) = item.nonterminal() else { continue };
            let possible = self.before(id, index);
            if self.at_start[callee].add(&possible) {
                work.extend(bnf.nonterminals[callee].productions.iter().map(|&id| (id, 0)));
            }
            if from > 0 {
                return;
            }
        }
        let possible = self.before(id, items.len());
        if self.at_end[*owner].add(&possible) {
            let sites = &bnf.nonterminals[*owner].sites;
            work.extend(sites.iter().map(|site| (site.production, site.index + 1)));
        }
    }

    fn blocked(&self) -> Vec<Blocked> {
        self.facts.bnf.productions.ids().filter_map(|id| self.blockage(id)).collect()
    }

    fn blockage(&self, id: ProductionId) -> Option<Blocked> {
        let production = &self.facts.bnf.productions[id];
        let blocked = |span, tokens| Blocked { production: id, span, tokens };
        if self.before(id, 0).is_empty() {
            let is_entered = !self.at_start[production.owner].is_empty();
            return is_entered
                .then(|| blocked(production.span, self.facts.sets.predict[id].clone()));
        }
        production.items.iter().enumerate().find_map(|(index, item)| {
            let Symbol::Token(token) = item.symbol else { return None };
            let possible = self.before(id, index);
            let is_blocked = !possible.is_empty() && !possible.contains(token);
            is_blocked.then(|| blocked(item.span, TokenSet::from_iter([token])))
        })
    }
}
