//! The abstract syntax tree: a grammar as it was typed, without its layout and its broken items.

use super::rust_code::{Action, Declared, RustCode};
use crate::base::sorted::SortedSet;
use crate::base::source::{Source, Span};

#[derive(Debug, Default)]
pub struct File {
    pub rules: Vec<Rule>,
    /// `list<item> = …;`. Their uses have been expanded into `rules`.
    pub templates: Vec<Template>,
    /// `rule |= …;`. Only those of an undefined rule are left; the others have joined their rules.
    pub extensions: Vec<Extension>,
    /// The rules of imported libraries that nothing leads to, which are no part of the grammar.
    pub unused: Vec<Rule>,
    pub tokens: Vec<Token>,
    pub fragments: Vec<Fragment>,
    pub mode_blocks: Vec<ModeBlock>,
    pub starts: Vec<Name>,
    /// `%soft "match", "case";`
    pub soft: Vec<TokenList>,
    /// `%contextual REGEX, ">>";`
    pub contextual: Vec<TokenList>,
    pub indentation: Option<Indentation>,
    pub settings: Settings,
    /// Whether it is a `.bnf` file, which has no directives.
    pub is_textbook: bool,
    /// The text of each `.ll1` file, the root first.
    pub parts: Vec<Span>,
    /// Whether the root file has `%library;`.
    pub is_library: bool,
    /// The texts of all files that have it.
    pub libraries: Vec<Span>,
    /// The source map with the extended rules and the instances of templates in it, if there are any.
    pub expanded: Option<Source>,
    /// Each name that stands for a rule's derived type in the stated type of an instance, and the rule.
    pub derived_types: Vec<(String, Name)>,
    pub has_errors: bool,
    /// The words in items that could not be read. Any of them may have been meant as a definition.
    pub unread_names: SortedSet<String>,
}

/// The directives that need no name resolved.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// `%rust { … }`, each with the names that it declares.
    pub rust: Vec<(RustCode, Vec<Declared>)>,
    /// `%state Type;`
    pub state: Option<RustCode>,
    /// `%derive A, b::C;`
    pub derives: Option<Vec<String>>,
    /// `%lookahead 2;`
    pub lookahead: Option<(usize, Span)>,
    /// `%lookahead auto;`
    pub auto: Option<Span>,
    /// `%prefer first;`
    pub prefer_first: Option<Span>,
    /// `%soft;`
    pub all_soft: bool,
    pub ignore_case: bool,
    pub external: bool,
    pub tree: bool,
    /// `%owned;`
    pub owned: Option<Span>,
    /// `%flatten a, b;`
    pub flattened: Vec<Name>,
    /// `%drop NEWLINE, INDENT;`
    pub dropped: Vec<Name>,
    /// `%box;`
    pub box_all: bool,
    /// `%box a;`
    pub boxed_rules: Vec<Name>,
    /// `%box @B;`
    pub boxed_variants: Vec<Name>,
}

impl Settings {
    /// The one spelling of all those that a literal matches.
    pub fn folded(&self, literal: &str) -> String {
        if self.ignore_case {
            literal.chars().map(super::case::fold).collect()
        } else {
            literal.to_owned()
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

/// The lines of a `///` comment.
pub type Docs = Vec<String>;

/// `%mode a, b { %include c; … }`. Its tokens are in [`File::tokens`].
#[derive(Debug)]
pub struct ModeBlock {
    pub modes: Vec<Name>,
    pub includes: Vec<Name>,
}

/// The tokens that a directive lists. It means all tokens if it lists none.
#[derive(Debug)]
pub struct TokenList {
    pub tokens: Vec<TokenRef>,
    /// The word of the directive.
    pub span: Span,
}

/// A token as a directive refers to it.
#[derive(Debug)]
pub enum TokenRef {
    Name(Name),
    Literal(String, Span),
}

impl TokenRef {
    pub fn span(&self) -> Span {
        match self {
            Self::Name(Name { span, .. }) | Self::Literal(_, span) => *span,
        }
    }
}

/// `%indentation NEWLINE, INDENT, DEDENT except "(" ")";`
#[derive(Debug)]
pub struct Indentation {
    /// The three names, each with any description.
    pub tokens: [(Name, Option<String>); 3],
    pub brackets: Vec<(TokenRef, TokenRef)>,
    /// The word of the directive.
    pub span: Span,
}

/// `%token NAME "words" = … -> pop;` or `%skip NAME = …;`
#[derive(Debug, Default)]
pub struct Token {
    pub docs: Docs,
    pub name: Name,
    pub display: Option<String>,
    pub skip: bool,
    /// None for a token of an external lexer.
    pub patterns: Vec<Pattern>,
    /// The index of the `%mode` block that it stands in.
    pub mode: Option<usize>,
    pub mode_changes: Vec<ModeChange<Name>>,
}

/// `%fragment NAME = …;`
#[derive(Clone, Debug)]
pub struct Fragment {
    pub name: Name,
    pub patterns: Vec<Pattern>,
}

#[derive(Clone, Debug)]
pub struct Pattern {
    pub text: Text,
    pub span: Span,
    /// Makes `text` the opener of a delimited token.
    pub closer: Option<Closer>,
}

#[derive(Clone, Debug)]
pub enum Text {
    /// `"if"`, unescaped.
    Literal(String),
    /// `/[0-9]+/`, without the slashes.
    Regex(String),
}

/// `.. "*/" %nested`
#[derive(Clone, Debug)]
pub struct Closer {
    pub text: String,
    pub span: Span,
    pub nested: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ModeChange<Mode> {
    Push(Mode),
    Pop,
    Switch(Mode),
}

#[derive(Debug, Default)]
pub struct Rule {
    pub docs: Docs,
    pub name: Name,
    /// The words that messages use for it.
    pub display: Option<String>,
    pub parameters: Vec<Parameter>,
    pub ty: Option<RustCode>,
    /// From the tightest to the loosest. A rule without `>` has one.
    pub levels: Vec<Level>,
    pub alternatives: Vec<Alternative>,
    /// From the name through the `;`.
    pub span: Span,
}

#[derive(Debug)]
pub struct Extension {
    pub rule: Rule,
    /// The `|=`.
    pub operator: Span,
}

#[derive(Debug)]
pub struct Template {
    pub parameters: Vec<Name>,
    /// From the name through the `>`.
    pub head: Span,
    pub rule: Rule,
}

#[derive(Clone, Debug)]
pub struct Parameter {
    pub name: Name,
    pub mutable: bool,
    pub ty: RustCode,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Level {
    pub associativity: Option<(Associativity, Span)>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Associativity {
    Left,
    Right,
    NonAssociative,
}

impl Level {
    /// What opens it, if anything does.
    pub fn directive(&self) -> Option<&'static str> {
        self.associativity.map(|(associativity, _)| match associativity {
            Associativity::Left => "%left",
            Associativity::Right => "%right",
            Associativity::NonAssociative => "%nonassoc",
        })
    }
}

#[derive(Debug, Default)]
pub struct Alternative {
    pub docs: Docs,
    /// An index into [`Rule::levels`].
    pub level: usize,
    pub guard: Option<(Guard, Span)>,
    pub elements: Vec<Element>,
    pub action: Option<Action>,
    /// `@Name`
    pub name: Option<Name>,
    /// `%error "text"`
    pub error: Option<(String, Span)>,
    /// The elements, or the `ε`.
    pub span: Span,
}

#[derive(Debug)]
pub enum Guard {
    /// `%prefer`
    Prefer,
    /// `&{ expr }`
    Rust(RustCode),
    /// `&( … )` or `!( … )`
    Syntactic { negated: bool, alternatives: Vec<Alternative> },
}

#[derive(Debug)]
pub struct Element {
    pub label: Option<Name>,
    pub kind: ElementKind,
    /// Without the label.
    pub span: Span,
}

#[derive(Debug)]
pub enum ElementKind {
    /// `NAME`, `rule` or `rule[arguments]`
    Name(Name, Option<Arguments>),
    /// `list<number, ",">`, which the expansion of templates replaces by a name.
    Instance(Instance),
    /// `"if"`, unescaped.
    Literal(String),
    /// `( a | b )`
    Group(Vec<Alternative>),
    /// `x?`
    Optional(Box<Element>),
    /// `x*`, `x+`, `x ** s` and so on.
    List(List<Element>),
    /// `{ statements }`
    Block(RustCode),
    /// `%adjacent`, `%same_line` or `%new_line`
    Position(Position),
}

#[derive(Debug)]
pub struct Instance {
    pub template: Name,
    pub arguments: Vec<Element>,
    /// From the name through the `>`.
    pub head: Span,
    pub rust_arguments: Option<Arguments>,
}

/// A test of where the next token stands. It matches no input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Position {
    /// No trivia precedes the token.
    Adjacent,
    /// No line break precedes the token.
    SameLine,
    /// A line break precedes the token, or the input ends.
    NewLine,
}

impl Position {
    pub const ALL: [Self; 3] = [Self::Adjacent, Self::SameLine, Self::NewLine];

    /// The test that is written `%word`.
    pub fn named(word: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|position| position.directive()[1..] == *word)
    }

    pub fn directive(self) -> &'static str {
        match self {
            Self::Adjacent => "%adjacent",
            Self::SameLine => "%same_line",
            Self::NewLine => "%new_line",
        }
    }
}

#[derive(Clone, Debug)]
pub struct List<E> {
    pub item: Box<E>,
    pub may_be_empty: bool,
    pub separator: Option<Box<E>>,
    /// Whether a separator may follow the last item.
    pub trailing: bool,
    /// The operator: `*`, `++?`, …
    pub operator: Span,
}

#[derive(Clone, Debug)]
pub struct Arguments {
    /// All of them, with their commas.
    pub code: RustCode,
    /// `None` if they are not Rust expressions, which has been reported.
    pub count: Option<usize>,
}
