//! What an outline holds.

use std::ops::Range;

use crate::presentation::Highlight;

#[derive(Default)]
pub struct Outline {
    pub is_textbook: bool,
    pub is_library: bool,
    /// The path of each `%import`, as it is written.
    pub imports: Vec<(Range<usize>, String)>,
    /// In the order of the text, as are the definitions and the comments.
    pub occurrences: Vec<Occurrence>,
    pub definitions: Vec<Definition>,
    pub comments: Vec<Range<usize>>,
    /// For what is neither an occurrence nor a comment.
    pub highlights: Vec<(Range<usize>, Highlight)>,
    /// What can be folded, if it has several lines.
    pub regions: Vec<Range<usize>>,
    /// What may be typed from each offset on.
    pub(super) contexts: Vec<(usize, Context)>,
    /// What may be typed inside literals, patterns and Rust code.
    pub(super) inner_contexts: Vec<(Range<usize>, Context)>,
}

/// What a name stands for. Each variant is a namespace.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Symbol {
    /// A rule, a template, a token or a fragment.
    Name(String),
    Mode(String),
    Variant(String),
    Literal(String),
    /// A label or a parameter, by the number of definitions before it in its file.
    Local(usize),
}

pub struct Occurrence {
    pub range: Range<usize>,
    pub symbol: Symbol,
    pub is_definition: bool,
    pub spelling: Spelling,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Spelling {
    Notation,
    Rust,
    /// The `x` of `Point { x }`.
    Shorthand,
    /// The `x` of `format!("{x}")`.
    Interpolated,
}

pub struct Definition {
    pub symbol: Symbol,
    pub kind: Kind,
    pub name: Range<usize>,
    /// A rule up to its `=`, a mode up to its `{`, and all of anything else.
    pub head: Range<usize>,
    pub extent: Range<usize>,
    pub docs: String,
    /// The text of a token that is one literal.
    pub literal: Option<String>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Rule,
    Template,
    /// `rule |= …;`, which has a place among the document's symbols but defines nothing.
    Extension,
    Token,
    Trivia,
    Fragment,
    Mode,
    Variant,
    Label,
    Parameter,
    TemplateParameter,
}

/// What may be typed at some place.
#[derive(Clone)]
pub enum Context {
    Item,
    ModeItem,
    /// With the parameters of the template.
    Elements(Vec<String>),
    Names(&'static [Kind]),
    Words(&'static [&'static str]),
    Variables(Vec<String>),
    Regex,
    Nothing,
}

impl Outline {
    /// A cursor just after a name counts as on it.
    pub fn occurrence_at(&self, offset: usize) -> Option<&Occurrence> {
        let count = self.occurrences.partition_point(|it| it.range.start <= offset);
        self.occurrences[..count].last().filter(|it| offset <= it.range.end)
    }

    pub fn occurrences_of<'o>(
        &'o self,
        symbol: &'o Symbol,
    ) -> impl Iterator<Item = &'o Occurrence> {
        self.occurrences.iter().filter(move |occurrence| occurrence.symbol == *symbol)
    }

    /// The context of a word that is being typed.
    pub fn context(&self, word: &Range<usize>) -> &Context {
        let inner =
            self.inner_contexts.iter().find(|(it, _)| it.start < word.end && word.end < it.end);
        let outer = || self.contexts.iter().rfind(|(start, _)| *start <= word.start);
        inner.map(|it| &it.1).or_else(|| outer().map(|it| &it.1)).unwrap_or(&Context::Item)
    }

    pub(super) fn refer(&mut self, range: Range<usize>, symbol: Symbol, spelling: Spelling) {
        self.occurrences.push(Occurrence { range, symbol, is_definition: false, spelling });
    }

    pub(super) fn define(&mut self, definition: Definition) {
        self.occurrences.push(Occurrence {
            range: definition.name.clone(),
            symbol: definition.symbol.clone(),
            is_definition: definition.kind != Kind::Extension,
            spelling: Spelling::Notation,
        });
        self.definitions.push(definition);
    }

    pub(super) fn add_comment(&mut self, range: Range<usize>, text: &str) {
        // What is typed at the end of a line comment is still in it.
        let end = range.end + usize::from(!text[range.clone()].ends_with("*/"));
        self.inner_contexts.push((range.start..end, Context::Nothing));
        self.comments.push(range);
    }
}

impl Definition {
    /// One that consists of its name alone.
    pub(super) fn new(symbol: Symbol, kind: Kind, name: Range<usize>) -> Self {
        let (head, extent) = (name.clone(), name.clone());
        Self { symbol, kind, name, head, extent, docs: String::new(), literal: None }
    }

    pub fn defines(&self, symbol: &Symbol) -> bool {
        match symbol {
            Symbol::Literal(text) => self.literal.as_ref() == Some(text),
            _ => self.symbol == *symbol && self.kind != Kind::Extension,
        }
    }
}

impl Symbol {
    /// The symbol of the same namespace with another name.
    pub fn named(&self, name: String) -> Self {
        match self {
            Self::Name(_) => Self::Name(name),
            Self::Mode(_) => Self::Mode(name),
            Self::Variant(_) => Self::Variant(name),
            Self::Literal(_) | Self::Local(_) => self.clone(),
        }
    }

    pub fn is_of_kind(&self, other: &Self) -> bool {
        std::mem::discriminant(self) == std::mem::discriminant(other)
    }
}
