//! Random grammars that mix the features of the notation, and a parser that says what they mean.
//!
//! Every token is one character. `n` is a name, whose pattern also matches the keywords `a` and `b`.
//! `;`, `<` and `>` stand for the tokens of `%indentation`.

mod inputs;
mod lexer;
mod lower;
mod parser;
mod random;
mod templates;
mod text;

pub use lower::Lowered;
pub use parser::{Expected, Judgement};

/// The message of every alternative with `%error`.
pub const MISTAKE: &str = "a known mistake";

const NAME: char = 'n';
const KEYWORDS: [char; 2] = ['a', 'b'];
const NEWLINE: char = ';';
const INDENT: char = '<';
const DEDENT: char = '>';

/// What the grammars of one file may use.
#[derive(Clone, Copy, Debug, Default)]
pub struct Features {
    /// `None` for `auto`.
    pub lookahead: Option<usize>,
    pub keywords: Keywords,
    pub lexer: Lexer,
    pub prefer: bool,
    pub operators: bool,
    pub positions: bool,
    /// `&( … )` and `!( … )`.
    pub predicates: bool,
    /// `&{ … }`.
    pub conditions: bool,
    /// Alternatives with `%error`.
    pub mistakes: bool,
    pub templates: bool,
    /// Whether rules have actions, which log their nodes in `state`, instead of derived types.
    pub actions: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Keywords {
    #[default]
    Reserved,
    Soft,
    Contextual,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Lexer {
    #[default]
    Plain,
    External,
    /// Between square brackets, the text `c` is the token `d`.
    Modes,
    Indentation,
}

/// The first rule is the entry point.
#[derive(Clone)]
pub struct Mixture {
    features: Features,
    rules: Vec<Rule>,
}

#[derive(Clone)]
struct Rule {
    /// The rule whose text it has. That is itself, unless it is a second instance of a template.
    origin: usize,
    /// What stands for [`Part::Parameter`]. It names only later rules.
    argument: Option<Part>,
    levels: Vec<Level>,
}

#[derive(Clone)]
struct Level {
    grouping: Option<Grouping>,
    alternatives: Vec<Alternative>,
}

#[derive(Clone, Copy, PartialEq)]
enum Grouping {
    Left,
    Right,
    Nonassoc,
}

#[derive(Clone, Default)]
struct Alternative {
    guard: Option<Guard<Vec<Alternative>>>,
    parts: Vec<Part>,
    is_mistake: bool,
}

#[derive(Clone)]
enum Guard<Body> {
    Prefer,
    Predicate {
        body: Body,
        is_negated: bool,
    },
    /// In Rust: the token after the lookahead does not have this text.
    SecondIsNot(char),
}

#[derive(Clone)]
enum Part {
    Token(char),
    Rule(usize),
    Parameter,
    Position(Position),
    Group(Vec<Alternative>),
    Optional(Box<Part>),
    Repeat { item: Box<Part>, may_be_empty: bool },
    Separated { item: Box<Part>, separator: Box<Part>, may_be_empty: bool, trailing: bool },
}

#[derive(Clone, Copy, PartialEq)]
enum Position {
    Adjacent,
    SameLine,
    NewLine,
}
