//! A whole derivation, built from the steps that the search took.

use crate::analysis::Facts;
use crate::analysis::bnf::{NonterminalId, ProductionId, Site, Symbol};
use crate::grammar::TokenId;

/// A shortest derivation can be exponentially large, even that of the empty text.
const NODES: usize = 2_000;

/// One use of a production.
pub(super) struct Derivation {
    pub production: ProductionId,
    /// The index of the token at which each item starts, and then of that after the last.
    pub offsets: Vec<usize>,
    /// One for each item that is a nonterminal.
    pub children: Vec<Derivation>,
    /// Whether this is where the two derivations of an ambiguity part.
    pub is_choice: bool,
}

impl Derivation {
    pub fn start(&self) -> usize {
        self.offsets[0]
    }

    /// The index of the token at which the two derivations part.
    pub fn choice(&self) -> Option<usize> {
        match self.is_choice {
            true => Some(self.start()),
            false => self.children.iter().find_map(Self::choice),
        }
    }
}

/// The productions of a leftmost derivation. `None`, and all past the end, stand for a shortest one.
pub(super) struct Recipe<'r> {
    facts: Facts<'r>,
    productions: Vec<Option<ProductionId>>,
    /// The index of the production at the choice.
    choice: usize,
    used: usize,
    nodes: usize,
    tokens: Vec<TokenId>,
}

impl<'r> Recipe<'r> {
    /// The `calls` lead from the choice outwards, and `from_choice` starts with its production.
    pub fn new(facts: Facts<'r>, calls: &[Site], from_choice: Vec<Option<ProductionId>>) -> Self {
        let mut productions = Vec::new();
        for &site in calls.iter().rev() {
            productions.push(Some(site.production));
            let before = facts.bnf.before(site).iter().filter_map(|item| item.nonterminal());
            productions.extend(before.map(|_| None));
        }
        let choice = productions.len();
        productions.extend(from_choice);
        Self { facts, productions, choice, used: 0, nodes: 0, tokens: Vec::new() }
    }

    /// `None` if it is too large.
    pub fn derive(mut self, start: NonterminalId) -> Option<(Derivation, Vec<TokenId>)> {
        Some((self.nonterminal(start, false)?, self.tokens))
    }

    fn nonterminal(&mut self, id: NonterminalId, is_shortest: bool) -> Option<Derivation> {
        self.nodes += 1;
        let given = self.productions.get(self.used).copied().flatten().filter(|_| !is_shortest);
        let is_choice = given.is_some() && self.used == self.choice;
        self.used += usize::from(!is_shortest);
        let production = given.or(self.facts.shortest.production(id))?;
        if self.nodes > NODES || !self.facts.sound[production] {
            return None;
        }
        let (mut offsets, mut children) = (vec![self.tokens.len()], Vec::new());
        for item in &self.facts.bnf.productions[production].items {
            match item.symbol {
                Symbol::Token(token) => self.tokens.push(token),
                Symbol::Nonterminal(id) => children.push(self.nonterminal(id, given.is_none())?),
            }
            offsets.push(self.tokens.len());
        }
        Some(Derivation { production, offsets, children, is_choice })
    }
}
