//! A grammar as plain productions, each of which remembers where it came from.

use super::token_set::TokenSet;
use crate::base::graph::reachable;
use crate::base::index::{Id, IdVec, ids};
use crate::base::sorted::SortedMap;
use crate::base::source::Span;
use crate::grammar::{AlternativeId, ElementId, Position, RuleId, TokenId};

ids! {
    /// The rules come first, in their order.
    NonterminalId;
    ProductionId;
}

impl From<RuleId> for NonterminalId {
    fn from(rule: RuleId) -> Self {
        Self::new(rule.index())
    }
}

#[derive(Clone)]
pub struct Bnf {
    pub nonterminals: IdVec<NonterminalId, Nonterminal>,
    pub productions: IdVec<ProductionId, Production>,
    /// For each element, the nonterminals that make its choices.
    pub choices: IdVec<ElementId, Choices>,
    /// For each left-recursive rule, the loop that it became.
    pub loops: IdVec<RuleId, Option<OperatorLoop>>,
    /// For a pattern token, the `%soft` keywords that can stand for it.
    pub soft_keywords: SortedMap<TokenId, TokenSet>,
}

#[derive(Clone)]
pub struct Nonterminal {
    /// The rule that it is, or is a part of.
    pub rule: RuleId,
    pub kind: Kind,
    /// The element or the rule's name.
    pub span: Span,
    /// One for each alternative in their order, then the one that leaves an option or a loop.
    pub productions: Vec<ProductionId>,
    /// Where the productions of reachable rules use it.
    pub sites: Vec<Site>,
    /// Whether the end of input may follow it: it is an entry point or a syntactic guard.
    pub is_root: bool,
    pub is_reachable: bool,
}

/// What a nonterminal stands for. In the productions shown, `N` is the nonterminal itself.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Rule,
    /// `( a | b )`: `N → a | b`
    Group,
    /// `x?`: `N → x | ε`
    Optional,
    /// `x*`: `N → x N | ε`
    Repeat,
    /// The items of `x+` or of a separated list: `N → x More`
    Items,
    /// Before `x ** s`, and after a separator of `x **? s`: `N → Items | ε`
    MaybeItems,
    /// After an item: `N → s Items | ε`, without `s` for `x+`
    More,
    /// The alternatives of a left-recursive rule that do not start with it.
    Operand,
    /// Those that do, without that start: `N → "+" Operand N | ε`
    Operators,
    /// The inside of `&( … )` or `!( … )`.
    Predicate,
    /// `%adjacent`, `%same_line` or `%new_line`: `N → ε`, if the next token passes the test.
    Position(Position),
}

#[derive(Clone)]
pub struct Production {
    pub owner: NonterminalId,
    pub items: Vec<Item>,
    /// The alternative, or the element or operator that it was made from.
    pub span: Span,
    pub alternative: Option<AlternativeId>,
    pub guard: Option<Test>,
    /// The position test that every sentence of it starts with.
    pub position: Option<Position>,
    /// Set in a production of [`Kind::Operators`].
    pub operator: Option<Operator>,
    /// Set in a prefix operator of a `%nonassoc` level, to the first alternative of that level. Its
    /// last item, the operand, may not start with another such operator.
    pub nonassoc_prefix: Option<AlternativeId>,
}

/// A guard, named by the alternative that it opens.
#[derive(Clone, Copy, PartialEq)]
pub enum Test {
    Prefer(AlternativeId),
    Rust(AlternativeId),
    Predicate { alternative: AlternativeId, body: NonterminalId, negated: bool },
}

/// How tightly an operator binds. The loosest level has 1.
pub type Power = u8;

#[derive(Clone, Copy)]
pub struct Operator {
    pub power: Power,
    /// False under `%nonassoc`: no operator of the same level may come next.
    pub chains: bool,
}

#[derive(Clone, Copy)]
pub struct Item {
    pub symbol: Symbol,
    pub span: Span,
    /// `None` where lowering added the item to continue a loop.
    pub element: Option<ElementId>,
    /// Set where an alternative of a left-recursive rule ends with that rule. The symbol is then
    /// the rule's [`Kind::Operand`], which gives the same sentences without ambiguity; a parser
    /// calls the whole rule and lets it take the operators of at least this power.
    pub operand: Option<Power>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    Token(TokenId),
    Nonterminal(NonterminalId),
}

/// `production.items[index]`
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Site {
    pub production: ProductionId,
    pub index: usize,
}

#[derive(Clone, Copy, Default)]
pub struct Choices {
    /// The group, the option, or whether a list goes on.
    pub main: Option<NonterminalId>,
    /// Whether a separated list has any item.
    pub enter: Option<NonterminalId>,
    /// Whether an item follows a separator.
    pub after_separator: Option<NonterminalId>,
    /// The element's [`Item::operand`].
    pub operand: Option<Power>,
}

/// `rule → operand operators`
#[derive(Clone, Copy)]
pub struct OperatorLoop {
    pub operand: NonterminalId,
    pub operators: NonterminalId,
    /// Whether an alternative ends with the rule or is `%nonassoc`, so that powers matter.
    pub has_precedence: bool,
}

impl Bnf {
    pub fn productions_of(
        &self,
        id: NonterminalId,
    ) -> impl Iterator<Item = (ProductionId, &Production)> + Clone {
        self.nonterminals[id]
            .productions
            .iter()
            .map(|&production| (production, &self.productions[production]))
    }

    /// Whether an item with the token `wanted` takes the token `found`.
    pub fn matches(&self, wanted: TokenId, found: TokenId) -> bool {
        wanted == found || self.soft_keywords.get(&wanted).is_some_and(|it| it.contains(found))
    }

    /// The tokens, less the soft keywords that can stand for a name among them.
    pub fn without_soft_keywords(&self, tokens: &TokenSet) -> TokenSet {
        let names = self.soft_keywords.iter().filter(|(name, _)| tokens.contains(**name));
        names.fold(tokens.clone(), |tokens, (_, keywords)| tokens.without(keywords))
    }

    /// The nonterminals that the entry points come to outside syntactic guards.
    pub fn parsed(&self) -> IdVec<NonterminalId, bool> {
        let is_entry = |it: &Nonterminal| it.is_root && it.kind == Kind::Rule;
        let entries = self.nonterminals.entries().filter(|(_, it)| is_entry(it));
        reachable(&self.calls(), entries.map(|(id, _)| id))
    }

    /// The nonterminals among the items of each nonterminal.
    pub fn calls(&self) -> IdVec<NonterminalId, Vec<NonterminalId>> {
        let callees = |id| self.productions_of(id).flat_map(|(_, it)| it.callees()).collect();
        self.nonterminals.ids().map(callees).collect()
    }

    pub fn has_precedence(&self, rule: RuleId) -> bool {
        self.loops[rule].is_some_and(|looped| looped.has_precedence)
    }

    pub fn owner(&self, production: ProductionId) -> &Nonterminal {
        &self.nonterminals[self.productions[production].owner]
    }

    pub fn item(&self, site: Site) -> &Item {
        &self.productions[site.production].items[site.index]
    }

    pub fn before(&self, site: Site) -> &[Item] {
        &self.productions[site.production].items[..site.index]
    }

    pub fn after(&self, site: Site) -> &[Item] {
        &self.productions[site.production].items[site.index + 1..]
    }
}

impl Production {
    /// The nonterminals among its items.
    pub fn callees(&self) -> impl Iterator<Item = NonterminalId> {
        self.items.iter().filter_map(Item::nonterminal)
    }

    pub fn predicate(&self) -> Option<NonterminalId> {
        match self.guard {
            Some(Test::Predicate { body, .. }) => Some(body),
            _ => None,
        }
    }

    pub fn asks_rust(&self) -> bool {
        matches!(self.guard, Some(Test::Rust(_)))
    }

    /// Whether it has a guard that can fail.
    pub fn is_guarded(&self) -> bool {
        self.guard.is_some() && !self.is_preferred()
    }

    /// Whether `%nonassoc` can refuse it, depending on the operator before.
    pub fn is_nonassoc(&self) -> bool {
        self.nonassoc_prefix.is_some() || self.operator.is_some_and(|operator| !operator.chains)
    }

    pub fn is_preferred(&self) -> bool {
        matches!(self.guard, Some(Test::Prefer(_)))
    }
}

impl Test {
    pub fn alternative(self) -> AlternativeId {
        let (Self::Prefer(alternative)
        | Self::Rust(alternative)
        | Self::Predicate { alternative, .. }) = self;
        alternative
    }
}

impl Item {
    pub fn nonterminal(&self) -> Option<NonterminalId> {
        self.symbol.nonterminal()
    }
}

impl Symbol {
    pub fn nonterminal(self) -> Option<NonterminalId> {
        match self {
            Self::Nonterminal(id) => Some(id),
            Self::Token(_) => None,
        }
    }

    pub fn token(self) -> Option<TokenId> {
        match self {
            Self::Token(token) => Some(token),
            Self::Nonterminal(_) => None,
        }
    }
}
