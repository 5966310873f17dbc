//! The lookahead automata, each as a function with one `match`.

use askama::Template;

use super::token_sets::{MOST_LISTED, TokenSets};
use crate::codegen::identifier::{Namer, escaped, snake_case};
use crate::codegen::names::value_name;
use crate::codegen::{Context, docs};
use ll1_core::analysis::{Kind, ProductionId, TokenSet};
use ll1_core::base::index::Id;
use ll1_core::base::order::OrderBy;
use ll1_core::base::sorted::SortedMap;
use ll1_core::grammar::{Element, ElementId, Guard, TokenId};
use ll1_core::ir::{Dfa, Edge, Gaps, Target};

/// A row with more tokens than this names the rule that starts with them, if it can.
const MOST_UNNAMED: usize = 4;

#[derive(Template)]
#[template(path = "automata.askama", escape = "none")]
pub(in crate::codegen) struct Automata<'a> {
    context: &'a Context<'a>,
    module: &'a str,
    support: &'a str,
    automata: Vec<Automaton<'a>>,
    tests_gaps: bool,
    pub skips_brackets: bool,
    /// Where each production's automaton is among them.
    places: SortedMap<ProductionId, usize>,
    elements: SortedMap<ElementId, &'a Element>,
    namer: Namer,
}

struct Automaton<'a> {
    name: String,
    question: String,
    rows: Vec<Row<'a>>,
    otherwise: Target,
}

/// An arm of the `match`.
struct Row<'a> {
    state: usize,
    /// None for any.
    kinds: Vec<&'a str>,
    conditions: Vec<String>,
    target: Target,
}

impl<'a> Automata<'a> {
    pub fn new(context: &'a Context<'a>) -> Self {
        let (module, support) = (&context.names.automata, &context.names.support);
        let (automata, tests_gaps, skips_brackets, places, elements, namer) = Default::default();
        Self {
            context,
            module,
            support,
            automata,
            tests_gaps,
            skips_brackets,
            places,
            elements,
            namer,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.automata.is_empty()
    }

    /// The path of the function for a production's prediction, or for its syntactic guard.
    pub(super) fn path(
        &mut self,
        production: ProductionId,
        dfa: &Dfa,
        sets: &mut TokenSets<'a>,
    ) -> Vec<String> {
        if !self.places.contains_key(&production) {
            self.places.insert(production, self.automata.len());
            let automaton = self.automaton(production, dfa, sets);
            self.automata.push(automaton);
        }
        vec![self.module.to_owned(), self.automata[self.places[&production]].name.clone()]
    }

    fn automaton(
        &mut self,
        production: ProductionId,
        dfa: &Dfa,
        sets: &mut TokenSets<'a>,
    ) -> Automaton<'a> {
        let Context { grammar, analysis, names, .. } = self.context;
        let rule = analysis.bnf.owner(production).rule;
        self.skips_brackets |= dfa.skips_brackets();
        let unmatched = TokenId::new(grammar.tokens.len());
        let defaults: Vec<Target> =
            dfa.states.iter().map(|edges| default(edges, unmatched)).collect();
        let count = |&target: &Target| defaults.iter().filter(|&&it| it == target).count();
        let otherwise = defaults.iter().copied().max_by_key(count).unwrap_or(Target::No);
        let mut rows = Vec::new();
        for (state, (edges, &default)) in dfa.states.iter().zip(&defaults).enumerate() {
            // The tokens that no later row may match.
            let mut pending = TokenSet::default();
            edges.iter().for_each(|edge| _ = pending.add(&edge.tokens));
            let mut edges: Vec<&Edge> =
                edges.iter().filter(|edge| edge.target != default).collect();
            edges.order_by(|edge| (edge.gaps == Gaps::ALL, edge.tokens.len()));
            for &Edge { ref tokens, gaps, target } in edges {
                let mut row = Row { state, kinds: Vec::new(), conditions: Vec::new(), target };
                let known = tokens.without(&TokenSet::from_iter([unmatched]));
                let others = pending.without(tokens);
                let may_widen = known.len() > MOST_UNNAMED && !matches!(target, Target::Skip(_));
                let wider = may_widen.then(|| sets.start_between(&known, &others)).flatten();
                match wider.or((known.len() > MOST_LISTED).then_some(&known)) {
                    Some(tokens) => {
                        row.conditions.push(format!("token.kind.{}()", sets.name(tokens, rule)))
                    }
                    None => row.kinds.extend(known.iter().map(|token| names.kinds[token].as_str())),
                }
                if gaps == Gaps::ALL {
                    pending = others;
                }
                row.conditions.extend(gap_name(gaps).map(|gap| format!("token.gap == Gap::{gap}")));
                self.tests_gaps |= gaps != Gaps::ALL;
                if tokens.contains(unmatched) {
                    let conditions = Vec::from_iter(
                        row.conditions.last().filter(|_| gaps != Gaps::ALL).cloned(),
                    );
                    rows.push(Row { state, kinds: vec!["Error"], conditions, target });
                }
                rows.extend((!known.is_empty()).then_some(row));
            }
            let rest = Row { state, kinds: Vec::new(), conditions: Vec::new(), target: default };
            rows.extend((default != otherwise).then_some(rest));
        }
        let (name, question) = self.describe(production);
        let name = escaped(&self.namer.fresh(&snake_case(&name)));
        Automaton { name, question, rows, otherwise }
    }

    /// A name for the function, and its doc comment.
    fn describe(&mut self, id: ProductionId) -> (String, String) {
        let Context { grammar, analysis, .. } = self.context;
        if self.elements.is_empty() {
            self.elements = grammar.elements_by_id();
        }
        let (production, owner) = (&analysis.bnf.productions[id], analysis.bnf.owner(id));
        let rule = &grammar.rules[owner.rule].name.text;
        let alternative = production.alternative.map(|id| &grammar.alternatives[id]);
        let elements =
            production.items.iter().filter_map(|item| Some(self.elements[&item.element?]));
        let elements: Vec<&Element> =
            elements.filter(|element| element.position().is_none()).collect();
        let name = match (alternative.and_then(|it| it.name.as_ref()), &elements[..]) {
            (Some(name), _) => format!("{rule}_{}", snake_case(&name.text)),
            (None, [only]) if only.label.is_none() && only.rule().is_some() => {
                value_name(grammar, only)
            }
            (None, [first, ..]) => format!("{}_in_{rule}", value_name(grammar, first)),
            (None, []) => format!("more_of_{rule}"),
        };
        let rule = docs::code(rule);
        let question = match alternative.and_then(|alternative| alternative.guard.as_ref()) {
            Some((Guard::Syntactic { alternatives, .. }, _)) => {
                let texts = grammar.each(alternatives).map(|it| grammar.alternative_text(it));
                format!(
                    "Whether {} lies ahead, for a guard in {rule}.",
                    docs::code(&Vec::from_iter(texts).join(" | "))
                )
            }
            _ if matches!(owner.kind, Kind::More | Kind::MaybeItems) => {
                format!("Whether a list in {rule} goes on.")
            }
            _ => {
                let text = alternative.map_or_else(
                    || grammar.sequence_text(elements.iter().copied()),
                    |it| grammar.alternative_text(it),
                );
                format!("Whether {rule} goes on with {}.", docs::code(&text))
            }
        };
        (name, question)
    }
}

/// The target that needs no list of tokens. Only a bracket can be skipped.
fn default(edges: &[Edge], unmatched: TokenId) -> Target {
    let candidates =
        edges.iter().filter(|it| it.gaps == Gaps::ALL && !matches!(it.target, Target::Skip(_)));
    let best = candidates
        .max_by_key(|it| (it.tokens.contains(unmatched), it.tokens.len(), it.target == Target::No));
    match best {
        // A state that goes on with a few tokens reads best as a list of them.
        Some(edge) if edge.target.state().is_some() && edge.tokens.len() <= MOST_LISTED => {
            edges.iter().map(|it| it.target).rfind(|it| it.state().is_none()).unwrap_or(Target::No)
        }
        _ => best.map_or(Target::No, |edge| edge.target),
    }
}

fn gap_name(gaps: Gaps) -> Option<&'static str> {
    let names = Gaps::EACH.into_iter().zip(["Nothing", "Space", "LineBreak"]);
    names.into_iter().find(|&(gap, _)| gap == gaps).map(|(_, name)| name)
}
