//! The brackets that are balanced in every sentence, so that lookahead can skip what they enclose.

use crate::analysis::bnf::{Bnf, NonterminalId, Symbol};
use crate::analysis::token_set::TokenSet;
use crate::base::graph::{reachable, reversed};
use crate::base::index::IdVec;
use crate::grammar::{Grammar, TokenId};

const PAIRS: [(char, char); 3] = [('(', ')'), ('[', ']'), ('{', '}')];

#[derive(Clone, Default)]
pub struct Brackets {
    pub openers: TokenSet,
    pub closers: TokenSet,
    /// `<` and `>`. They are brackets only where the parser is in a rule that balances them, as in
    /// the arguments of a type.
    pub angles: Option<(TokenId, TokenId)>,
}

impl Brackets {
    /// A literal such as `#[` or `${` opens a bracket too. A kind of bracket counts only if each
    /// production closes what it opens, which the interval `[0, 1)` does not.
    pub fn new(grammar: &Grammar, bnf: &Bnf) -> Self {
        let with_more = |more: char, fewer: char| -> TokenSet {
            let has_one_more =
                |text: &str| text.matches(more).count() == text.matches(fewer).count() + 1;
            let tokens = grammar.tokens.entries();
            tokens
                .filter(|(_, it)| it.literal().is_some_and(has_one_more))
                .map(|(id, _)| id)
                .collect()
        };
        let literals = PAIRS.map(|(open, close)| Self {
            openers: with_more(open, close),
            closers: with_more(close, open),
            angles: None,
        });
        let blocks = grammar.indentation.iter().map(|it| Self {
            openers: TokenSet::from_iter([it.indent]),
            closers: TokenSet::from_iter([it.dedent]),
            angles: None,
        });
        let mut all = Self::default();
        for kind in literals.into_iter().chain(blocks) {
            let mut wider = all.clone();
            wider.openers.add(&kind.openers);
            wider.closers.add(&kind.closers);
            if wider.are_balanced_in(bnf) {
                all = wider;
            }
        }
        let literal =
            |text| grammar.tokens.ids().find(|&id| grammar.tokens[id].literal() == Some(text));
        Self { angles: literal("<").zip(literal(">")), ..all }
    }

    /// For each nonterminal, whether `<` and `>` may be unbalanced in it outside other brackets.
    pub(super) fn unbalanced_angles(&self, bnf: &Bnf) -> IdVec<NonterminalId, bool> {
        let (mut callees, mut unbalanced) = (bnf.nonterminals.map(|_| Vec::new()), Vec::new());
        for production in bnf.productions.iter() {
            let (mut brackets, mut angles) = (0, Some(0));
            for item in &production.items {
                if brackets == 0 {
                    callees[production.owner].extend(item.nonterminal());
                    angles = angles.and_then(|angles| self.angles_after(angles, item.symbol));
                }
                brackets = self.depth_after(brackets, item.symbol).unwrap_or(0);
            }
            unbalanced.extend((angles != Some(0)).then_some(production.owner));
        }
        reachable(&reversed(&callees), unbalanced)
    }

    /// Like `depth_after`, for `<` and `>`.
    pub(super) fn angles_after(&self, depth: usize, symbol: Symbol) -> Option<usize> {
        match (symbol.token(), self.angles) {
            (Some(token), Some((opener, _))) if token == opener => Some(depth + 1),
            (Some(token), Some((_, closer))) if token == closer => depth.checked_sub(1),
            _ => Some(depth),
        }
    }

    fn are_balanced_in(&self, bnf: &Bnf) -> bool {
        let is_soft = |token| bnf.soft_keywords.values().any(|keywords| keywords.contains(token));
        let is_sound = !self.openers.overlaps(&self.closers)
            && !self.openers.iter().chain(self.closers.iter()).any(is_soft);
        is_sound
            && bnf.productions.iter().all(|production| {
                let mut symbols = production.items.iter().map(|item| item.symbol);
                symbols.try_fold(0_usize, |depth, symbol| self.depth_after(depth, symbol))
                    == Some(0)
            })
    }

    /// How many brackets are open after the symbol; `None` if it closes one too many.
    pub(super) fn depth_after(&self, depth: usize, symbol: Symbol) -> Option<usize> {
        match symbol {
            Symbol::Token(token) if self.opens(token) => Some(depth + 1),
            Symbol::Token(token) if self.closers.contains(token) => depth.checked_sub(1),
            _ => Some(depth),
        }
    }

    pub(super) fn opens(&self, token: TokenId) -> bool {
        self.openers.contains(token)
    }
}
