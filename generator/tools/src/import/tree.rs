//! A `.g4` file as the reader gives it.

use std::collections::BTreeSet;

/// A range of bytes in the file.
pub type Place = std::ops::Range<usize>;

pub struct File {
    pub name: Name,
    pub items: Vec<Item>,
}

#[derive(Clone, Debug)]
pub struct Name {
    pub text: String,
    pub span: Place,
}

impl Name {
    pub fn new(text: &str, span: Place) -> Self {
        Self { text: text.to_owned(), span }
    }

    /// In ANTLR, the case of the first letter says whether a name is a token or a rule.
    pub fn is_token(&self) -> bool {
        self.text.starts_with(char::is_uppercase)
    }
}

/// Two uses of a name are the same expression, wherever they stand.
impl PartialEq for Name {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text
    }
}

pub struct Item {
    pub kind: ItemKind,
    pub span: Place,
}

pub enum ItemKind {
    Options(Vec<Setting>),
    Imports(Vec<Name>),
    /// `tokens { … }` or `channels { … }`. Neither changes what is parsed.
    Names,
    /// Such as `@header { … }`.
    Action,
    Mode(Name),
    Rule(Rule),
}

/// `name = value`, among options.
pub struct Setting {
    pub name: String,
    pub value: String,
    pub span: Place,
}

/// Code in a target language, or something else that has no counterpart in ll1.
pub struct Foreign {
    pub what: &'static str,
    pub span: Place,
}

impl Foreign {
    pub fn new(what: &'static str, span: Place) -> Self {
        Self { what, span }
    }
}

pub struct Rule {
    pub name: Name,
    pub is_fragment: bool,
    pub settings: Vec<Setting>,
    pub alternatives: Vec<Alternative>,
}

pub struct Alternative {
    pub body: Expr,
    pub commands: Vec<Command>,
    /// `# Name`
    pub label: Option<Name>,
    pub is_right_associative: bool,
    pub span: Place,
}

impl Alternative {
    pub fn new(
        settings: Option<Vec<Setting>>,
        body: Expr,
        commands: Option<Vec<Command>>,
        label: Option<Name>,
        span: Place,
        foreign: &mut Vec<Foreign>,
    ) -> Self {
        let mut is_right_associative = false;
        for setting in settings.into_iter().flatten() {
            match (setting.name.as_str(), setting.value.as_str()) {
                ("assoc", side @ ("left" | "right")) => is_right_associative = side == "right",
                _ => foreign.push(Foreign::new("option", setting.span)),
            }
        }
        Self { body, commands: commands.unwrap_or_default(), label, is_right_associative, span }
    }
}

/// A lexer command, such as `pushMode(STRING)`.
pub struct Command {
    pub name: String,
    pub argument: String,
    pub span: Place,
}

/// The right side of a lexer rule or of a parser rule.
#[derive(Clone, Debug, PartialEq)]
pub enum Expr {
    Name(Name),
    Literal(String),
    Set(Set),
    /// `.`
    Any,
    /// `~x`
    Not(Box<Expr>),
    Sequence(Vec<Expr>),
    /// Without alternatives, it matches no text at all.
    Choice(Vec<Expr>),
    Repeat {
        item: Box<Expr>,
        times: Times,
        is_lazy: bool,
    },
    Labelled(String, Box<Expr>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Times {
    /// `?`
    Optional,
    /// `*`
    Any,
    /// `+`
    Some,
}

impl Times {
    pub fn suffix(self) -> char {
        match self {
            Self::Optional => '?',
            Self::Any => '*',
            Self::Some => '+',
        }
    }
}

/// A set of characters.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Set {
    /// First and last code points, which may be surrogates.
    pub ranges: Vec<(u32, u32)>,
    /// Unicode properties, as `\p{L}` or `\P{L}`.
    pub properties: Vec<String>,
}

impl Expr {
    pub const EMPTY: Self = Self::Sequence(Vec::new());
    pub const NEVER: Self = Self::Choice(Vec::new());

    pub fn element(label: Option<Name>, atom: Self, suffix: Option<(Times, bool)>) -> Self {
        let element = match suffix {
            Some((times, is_lazy)) => Self::Repeat { item: Box::new(atom), times, is_lazy },
            None => atom,
        };
        match label {
            Some(label) => Self::Labelled(label.text, Box::new(element)),
            None => element,
        }
    }

    /// A sequence without needless nesting.
    pub fn sequence(parts: impl IntoIterator<Item = Self>) -> Self {
        let mut flat = Vec::new();
        for part in parts {
            match part {
                Self::Sequence(inner) => flat.extend(inner),
                part if part == Self::NEVER => return part,
                part => flat.push(part),
            }
        }
        if flat.len() == 1 { flat.remove(0) } else { Self::Sequence(flat) }
    }

    /// A choice without needless nesting.
    pub fn choice(alternatives: impl IntoIterator<Item = Self>) -> Self {
        let mut flat = Vec::new();
        for alternative in alternatives {
            match alternative {
                Self::Choice(inner) => flat.extend(inner),
                other => flat.push(other),
            }
        }
        if flat.len() == 1 { flat.remove(0) } else { Self::Choice(flat) }
    }

    pub fn repeat(item: Self, times: Times, is_lazy: bool) -> Self {
        match item {
            item if item == Self::NEVER && times == Times::Some => item,
            item if item == Self::NEVER || item == Self::EMPTY => Self::EMPTY,
            item => Self::Repeat { item: Box::new(item), times, is_lazy },
        }
    }

    pub fn children(&self) -> &[Self] {
        match self {
            Self::Sequence(parts) | Self::Choice(parts) => parts,
            Self::Not(item) | Self::Repeat { item, .. } | Self::Labelled(_, item) => {
                std::slice::from_ref(item)
            }
            Self::Name(_) | Self::Literal(_) | Self::Set(_) | Self::Any => &[],
        }
    }

    /// The same expression with other children, and without needless nesting.
    pub fn map(&self, mut change: impl FnMut(&Self) -> Self) -> Self {
        match self {
            Self::Sequence(parts) => Self::sequence(parts.iter().map(change)),
            Self::Choice(parts) => Self::choice(parts.iter().map(change)),
            Self::Not(item) => Self::Not(Box::new(change(item))),
            Self::Repeat { item, times, is_lazy } => Self::repeat(change(item), *times, *is_lazy),
            Self::Labelled(label, item) => Self::Labelled(label.clone(), Box::new(change(item))),
            leaf => leaf.clone(),
        }
    }

    /// Itself and all that it holds, in the order of the text.
    pub fn descendants(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            pending.pop().inspect(|next| pending.extend(next.children().iter().rev()))
        })
    }

    pub fn names(&self) -> impl Iterator<Item = &Name> {
        self.descendants().filter_map(Self::name)
    }

    pub fn name(&self) -> Option<&Name> {
        if let Self::Name(name) = self { Some(name) } else { None }
    }

    pub fn is_named(&self, text: &str) -> bool {
        self.name().is_some_and(|name| name.text == text)
    }

    pub fn is_eof(&self) -> bool {
        self.is_named("EOF")
    }

    pub fn unlabelled(&self) -> &Self {
        if let Self::Labelled(_, item) = self { item } else { self }
    }

    /// The parts of a sequence. Anything else is a sequence of one.
    pub fn parts(&self) -> &[Self] {
        if let Self::Sequence(parts) = self { parts } else { std::slice::from_ref(self) }
    }

    /// The alternatives of a choice. Anything else is a choice of one.
    pub fn alternatives(&self) -> &[Self] {
        if let Self::Choice(parts) = self { parts } else { std::slice::from_ref(self) }
    }

    /// Whether it can match no text, if the rules in `nullable` can.
    pub fn is_nullable(&self, nullable: &BTreeSet<String>) -> bool {
        match self {
            Self::Name(name) => self.is_eof() || nullable.contains(&name.text),
            Self::Literal(text) => text.is_empty(),
            Self::Set(_) | Self::Any | Self::Not(_) => false,
            Self::Repeat { times: Times::Optional | Times::Any, .. } => true,
            Self::Choice(alternatives) => alternatives.iter().any(|it| it.is_nullable(nullable)),
            _ => self.children().iter().all(|it| it.is_nullable(nullable)),
        }
    }
}
