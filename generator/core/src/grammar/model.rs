//! The model of a grammar, which every later stage reads.

use crate::base::index::{Id, IdVec, ids};
use crate::base::sorted::{SortedMap, SortedSet};
use crate::base::source::Span;
use crate::syntax::{
    Action, Arguments, Docs, File, Fragment, Level, List, ModeChange, Name, Pattern, Position,
    RustCode, Settings, Text,
};

ids! {
    TokenId;
    RuleId;
    /// `ModeId::DEFAULT` comes first.
    ModeId;
    AlternativeId;
    ElementId;
}

impl ModeId {
    pub const DEFAULT: Self = Self(0);
}

#[derive(Debug)]
pub struct Grammar {
    /// The literals, then the other tokens, each in the order of the text; then `eof`.
    pub tokens: IdVec<TokenId, Token>,
    pub eof: TokenId,
    pub fragments: Vec<Fragment>,
    pub modes: IdVec<ModeId, String>,
    /// The other modes whose tokens each mode takes in, directly or not. The nearest come first.
    pub includes: IdVec<ModeId, Vec<ModeId>>,
    pub indentation: Option<Indentation>,
    pub rules: IdVec<RuleId, Rule>,
    /// Those of rules, groups and syntactic guards.
    pub alternatives: IdVec<AlternativeId, Alternative>,
    pub element_count: usize,
    pub starts: Vec<RuleId>,
    pub settings: Settings,
    /// The names that stand for the derived types of rules, in the types of templates' instances.
    pub derived_types: SortedMap<String, RuleId>,
    pub guard_variables: GuardVariables,
}

/// The variables that the Rust code behind syntactic guards needs.
#[derive(Debug, Default)]
pub struct GuardVariables {
    /// The rules whose parameters are needed.
    pub rules: SortedSet<RuleId>,
    /// The code that uses a variable of the rule in which it stands.
    pub users: SortedSet<GuardCode>,
}

/// Rust code that a syntactic guard may have to run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum GuardCode {
    /// The `&{ … }` of this alternative.
    Condition(AlternativeId),
    /// The arguments of this call of this rule.
    Arguments(ElementId, RuleId),
}

#[derive(Debug, Default)]
pub struct Token {
    pub docs: Docs,
    /// `None` for a literal that only its use declares.
    pub name: Option<String>,
    /// The words that messages use for it.
    pub display: Option<String>,
    pub span: Span,
    pub patterns: Vec<Pattern>,
    pub skip: bool,
    /// The modes that declare it, in order. Empty if no pattern matches it: for the end of input, the
    /// tokens of `%indentation` and a name that is undefined.
    pub modes: Vec<ModeId>,
    pub mode_changes: Vec<ModeChange<ModeId>>,
    /// Where `%soft` lists it, or the `%soft;` that covers it.
    pub soft: Option<Span>,
    /// Whether the lexer tries it only where the grammar allows it.
    pub contextual: bool,
    /// Whether `%drop` lists it, so that like a literal it is kept only under a label.
    pub dropped: bool,
}

/// `%indentation NEWLINE, INDENT, DEDENT except "(" ")";`
#[derive(Debug)]
pub struct Indentation {
    pub newline: TokenId,
    pub indent: TokenId,
    pub dedent: TokenId,
    /// The openers and closers between which line breaks do not count.
    pub brackets: Vec<(TokenId, TokenId)>,
    pub span: Span,
}

#[derive(Debug)]
pub struct Rule {
    pub docs: Docs,
    pub name: Name,
    /// The words that messages use for it.
    pub display: Option<String>,
    pub parameters: Vec<Parameter>,
    /// `None` if the rule has a derived type.
    pub ty: Option<RustCode>,
    pub levels: Vec<Level>,
    pub alternatives: Vec<AlternativeId>,
    pub reach: Reach,
    /// Whether all its text is in the root file: it is not imported, extended or made of a template.
    pub is_in_root: bool,
    /// From the name through the `;`.
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reach {
    Unreachable,
    /// Only syntactic guards use it, so it needs no function and no type.
    Guards,
    Parsed,
}

#[derive(Debug)]
pub struct Parameter {
    pub variable: Variable,
    pub mutable: bool,
    pub ty: RustCode,
}

/// A label or a parameter as Rust code spells it, but for any `r#`: `x'` is `x_prime`.
#[derive(Clone, Debug)]
pub struct Variable {
    pub name: String,
    pub span: Span,
}

#[derive(Debug)]
pub struct Alternative {
    pub docs: Docs,
    /// An index into [`Rule::levels`]; 0 in a group.
    pub level: usize,
    pub guard: Option<(Guard, Span)>,
    pub elements: Vec<Element>,
    pub action: Option<Action>,
    /// `@Name`
    pub name: Option<Name>,
    /// `%error "text"`: the alternative describes a known mistake.
    pub error: Option<(String, Span)>,
    pub span: Span,
}

#[derive(Debug)]
pub enum Guard {
    /// `%prefer`
    Prefer,
    /// `&{ expr }`
    Rust(RustCode),
    /// `&( a | b )` or `!( a | b )`
    Syntactic { negated: bool, alternatives: Vec<AlternativeId> },
}

#[derive(Debug)]
pub struct Element {
    pub id: ElementId,
    pub label: Option<Variable>,
    pub kind: ElementKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum ElementKind {
    /// `NAME` or `"if"`
    Token(TokenId),
    /// `rule` or `rule[arguments]`
    Rule(RuleId, Option<Arguments>),
    /// `( a | b )`
    Group(Vec<AlternativeId>),
    /// `x?`
    Optional(Box<Element>),
    /// `x*`, `x+`, `x ** s` and so on.
    List(List<Element>),
    /// `{ statements }`
    Block(RustCode),
    /// `%adjacent`, `%same_line` or `%new_line`
    Position(Position),
}

impl Grammar {
    pub(super) fn new(file: &File) -> Self {
        Self {
            tokens: IdVec::default(),
            eof: TokenId::new(0),
            fragments: file.fragments.clone(),
            modes: IdVec::default(),
            includes: IdVec::default(),
            indentation: None,
            rules: IdVec::default(),
            alternatives: IdVec::default(),
            element_count: 0,
            starts: Vec::new(),
            settings: file.settings.clone(),
            derived_types: SortedMap::new(),
            guard_variables: GuardVariables::default(),
        }
    }

    /// How many tokens a decision may look at.
    pub fn lookahead(&self) -> usize {
        self.settings.lookahead.map_or(1, |(tokens, _)| tokens)
    }

    /// Whether each decision looks as far ahead as it needs.
    pub fn is_auto(&self) -> bool {
        self.settings.auto.is_some()
    }

    /// Whether the lexer tries `token` in `mode`, which declares it or includes a mode that does.
    pub fn is_in_mode(&self, token: &Token, mode: ModeId) -> bool {
        token.modes.iter().any(|own| *own == mode || self.includes[mode].contains(own))
    }

    /// The modes in which the lexer tries `token`.
    pub fn modes_of<'g>(&'g self, token: &'g Token) -> impl Iterator<Item = ModeId> + 'g {
        self.modes.ids().filter(|&mode| self.is_in_mode(token, mode))
    }

    /// The rules whose derived types are a part of `ty`, because a template's parameter stands there.
    pub fn derived_in<'g>(&'g self, ty: &'g RustCode) -> impl Iterator<Item = RuleId> + 'g {
        ty.words().filter_map(|word| self.derived_types.get(word).copied())
    }

    /// The rules that have a function.
    pub fn parsed_rules(&self) -> impl Iterator<Item = (RuleId, &Rule)> {
        self.rules.entries().filter(|(_, rule)| rule.reach == Reach::Parsed)
    }
}

impl Token {
    /// The text of a token that is one literal and nothing else, named or not.
    pub fn literal(&self) -> Option<&str> {
        match &self.patterns[..] {
            [Pattern { text: Text::Literal(text), closer: None, .. }] => Some(text),
            _ => None,
        }
    }
}

impl Variable {
    pub(super) fn new(name: &Name) -> Self {
        let mut text = name.text.replace('\'', "_prime");
        // These cannot be raw identifiers.
        if matches!(text.as_str(), "self" | "Self" | "super" | "crate" | "_") {
            text.push('_');
        }
        Self { name: text, span: name.span }
    }
}

impl Alternative {
    /// The elements that match input: all but the blocks and the position tests.
    pub fn symbols(&self) -> impl DoubleEndedIterator<Item = &Element> + Clone {
        self.elements.iter().filter(|element| {
            !matches!(element.kind, ElementKind::Block(_) | ElementKind::Position(_))
        })
    }

    /// The alternatives inside its syntactic guard, if it has one.
    pub fn predicate(&self) -> &[AlternativeId] {
        match &self.guard {
            Some((Guard::Syntactic { alternatives, .. }, _)) => alternatives,
            _ => &[],
        }
    }

    /// The element, if there is just one.
    pub fn lone_symbol(&self) -> Option<&Element> {
        let mut symbols = self.symbols();
        symbols.next().filter(|_| symbols.next().is_none())
    }
}

impl Element {
    pub fn rule(&self) -> Option<RuleId> {
        match self.kind {
            ElementKind::Rule(rule, _) => Some(rule),
            _ => None,
        }
    }

    pub fn token(&self) -> Option<TokenId> {
        match self.kind {
            ElementKind::Token(token) => Some(token),
            _ => None,
        }
    }

    pub fn position(&self) -> Option<Position> {
        match self.kind {
            ElementKind::Position(position) => Some(position),
            _ => None,
        }
    }

    pub fn group(&self) -> Option<&[AlternativeId]> {
        match &self.kind {
            ElementKind::Group(alternatives) => Some(alternatives),
            _ => None,
        }
    }

    /// What a suffix applies to: the item, then any separator.
    pub fn operands(&self) -> impl Iterator<Item = &Element> {
        let (item, separator) = match &self.kind {
            ElementKind::Optional(item) => (Some(&**item), None),
            ElementKind::List(list) => (Some(&*list.item), list.separator.as_deref()),
            _ => (None, None),
        };
        item.into_iter().chain(separator)
    }
}
