//! What symbols, productions and lookaheads are called, in text and in JSON.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::Value;

use super::{Lookahead, Textbook, symbols};
use ll1_core::analysis::{Bnf, Kind, NonterminalId, ProductionId, Symbol, Test};
use ll1_core::base::diagnostic::listing;
use ll1_core::base::index::IdVec;
use ll1_core::grammar::{Grammar, TokenId};

pub(crate) struct Names {
    /// An inner choice is `rule.kind`, numbered from the second on. No rule's name has a dot,
    /// except in a `.bnf` file, which has no inner choices.
    pub nonterminals: IdVec<NonterminalId, String>,
    /// As the grammar writes them; the end of input is `$`.
    pub terminals: IdVec<TokenId, String>,
}

impl Names {
    pub(super) fn new(grammar: &Grammar, is_bnf: bool, bnf: &Bnf, order: &[NonterminalId]) -> Self {
        let mut nonterminals = bnf.nonterminals.map(|it| grammar.rules[it.rule].name.text.clone());
        let mut counts: BTreeMap<_, usize> = BTreeMap::new();
        for &id in order {
            let word = match bnf.nonterminals[id].kind {
                Kind::Rule => continue,
                Kind::Optional => "option",
                Kind::Repeat => "repeat",
                Kind::Items => "items",
                Kind::MaybeItems => "list",
                Kind::More => "more",
                Kind::Operand => "operand",
                Kind::Operators => "operators",
                Kind::Group | Kind::Predicate => "group",
                Kind::Position(test) => &test.directive()[1..],
            };
            let count = counts.entry((bnf.nonterminals[id].rule, word)).or_default();
            *count += 1;
            let number = if *count > 1 { count.to_string() } else { String::new() };
            nonterminals[id] += &format!(".{word}{number}");
        }
        let rules = grammar.rules.iter().map(|rule| rule.name.text.as_str());
        let taken: BTreeSet<&str> = rules.chain(["$", "ε", "|", "→", "…", "•"]).collect();
        let terminals = grammar.tokens.ids().map(|id| match grammar.token_sample(id) {
            _ if id == grammar.eof => "$".to_owned(),
            bare if is_bnf && !taken.contains(bare.as_str()) => bare,
            _ => grammar.token_text(id),
        });
        Self { terminals: terminals.collect(), nonterminals }
    }

    pub fn symbol(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Token(token) => &self.terminals[token],
            Symbol::Nonterminal(id) => &self.nonterminals[id],
        }
    }

    /// `a B c`, or `ε`.
    pub fn sequence(&self, symbols: impl IntoIterator<Item = Symbol>) -> String {
        let names: Vec<&str> = symbols.into_iter().map(|symbol| self.symbol(symbol)).collect();
        if names.is_empty() { "ε".to_owned() } else { names.join(" ") }
    }

    pub fn lookahead(&self, lookahead: Lookahead) -> String {
        self.sequence(lookahead.tokens().map(Symbol::Token))
    }

    /// A member of a set, where a bare comma would read as the separator.
    pub fn member(&self, lookahead: Lookahead) -> String {
        let text = self.lookahead(lookahead);
        let words = text.split(' ').map(|word| if word == "," { "\",\"" } else { word });
        words.collect::<Vec<_>>().join(" ")
    }

    pub fn listing(&self, ids: Vec<NonterminalId>, conjunction: &str) -> String {
        listing(ids.into_iter().map(|id| format!("`{}`", self.nonterminals[id])), conjunction)
    }
}

impl Textbook<'_> {
    /// The right-hand side, after the mark of its guard.
    pub fn body_text(&self, id: ProductionId) -> String {
        let guard = match self.bnf.productions[id].guard {
            None => "",
            Some(Test::Prefer(_)) => "%prefer ",
            Some(Test::Rust(_)) => "&{ … } ",
            Some(Test::Predicate { negated: false, .. }) => "&( … ) ",
            Some(Test::Predicate { negated: true, .. }) => "!( … ) ",
        };
        format!("{guard}{}", self.names.sequence(symbols(self.items(id))))
    }

    /// `E' → + T E'`
    pub fn production_text(&self, id: ProductionId) -> String {
        let owner = self.bnf.productions[id].owner;
        format!("{} → {}", self.names.nonterminals[owner], self.body_text(id))
    }

    /// Each inner choice, with the part of the grammar that it is made from.
    pub fn inner_choices(&self) -> Vec<(NonterminalId, String)> {
        let grammar = self.grammar;
        let elements =
            grammar.rules.iter().flat_map(|it| grammar.elements_within(&it.alternatives));
        let by_span: BTreeMap<_, _> = elements.map(|element| (element.span, element)).collect();
        let inner = self.order.iter().filter(|&&id| self.bnf.nonterminals[id].kind != Kind::Rule);
        inner
            .filter_map(|&id| {
                Some((id, grammar.element_text(by_span.get(&self.bnf.nonterminals[id].span)?)))
            })
            .collect()
    }

    pub fn symbols_json(&self, symbols: impl IntoIterator<Item = Symbol>) -> Value {
        symbols.into_iter().map(|symbol| self.symbol_json(symbol)).collect()
    }

    pub fn symbol_json(&self, symbol: Symbol) -> Value {
        match symbol {
            Symbol::Token(token) => terminal_json(self.grammar, token),
            Symbol::Nonterminal(id) => self.names.nonterminals[id].as_str().into(),
        }
    }

    pub fn body_json(&self, id: ProductionId) -> Value {
        self.symbols_json(symbols(self.items(id)))
    }

    pub fn lookahead_json(&self, lookahead: Lookahead) -> Value {
        self.symbols_json(lookahead.tokens().map(Symbol::Token))
    }
}

/// The end of input has neither a literal nor a name, and so is `null`.
fn terminal_json(grammar: &Grammar, id: TokenId) -> Value {
    let token = &grammar.tokens[id];
    token.literal().or(token.name.as_deref()).into()
}
