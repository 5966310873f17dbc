//! The brackets that are balanced in every sentence, so that lookahead can skip what they enclose.

use crate::analysis::bnf::{Bnf, Symbol};
use crate::analysis::sets::token_set::TokenSet;
use crate::grammar::{Grammar, TokenId};

const PAIRS: [(char, char); 3] = [('(', ')'), ('[', ']'), ('{', '}')];

#[derive(Clone, Default)]
pub struct Brackets {
    pub openers: TokenSet,
    pub closers: TokenSet,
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
        });
        let blocks = grammar.indentation.iter().map(|it| Self {
            openers: TokenSet::from_iter([it.indent]),
            closers: TokenSet::from_iter([it.dedent]),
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
        all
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
