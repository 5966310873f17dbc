//! Who takes part in which work. Only this module knows the parsers' own types.

mod full_moon;
mod lelwel;
mod ours;
mod ruff;
mod tree_sitter;

use crate::corpus::Language;
use json_value::Value;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};
use std::hint::black_box;
use std::ops::Range;
use std::time::{Duration, Instant};

pub const OURS: &str = "ll1";

pub type Span = Range<usize>;
pub type ValueParser = fn(&str) -> Result<Value<'_>, String>;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Work {
    JsonValue,
    JsonTree,
    LuaTokens,
    LuaTyped,
    LuaTree,
    JavaTyped,
    JavaTree,
    PythonTyped,
    PythonTree,
}

/// One parser doing one work.
pub struct Contestant {
    pub name: &'static str,
    /// Does the work once. The result is dropped after the clock has stopped.
    pub time: Box<dyn Fn(&str) -> Duration>,
    pub outcome: OutcomeReader,
}

type OutcomeReader = Box<dyn Fn(&str) -> Result<Outcome<'_>, String>>;

/// What a contestant built, in a form on which all contestants of a work must agree.
#[derive(PartialEq)]
pub enum Outcome<'a> {
    Value(Value<'a>),
    Spans(Vec<Span>),
}

/// A parser that carries on after an error.
pub struct Recoverer {
    pub name: &'static str,
    pub outline: fn(&str) -> Outline,
    /// Parses once, for those whose time is compared.
    pub time: Option<fn(&str) -> Duration>,
}

/// What a [`Recoverer`] made of a text.
#[derive(Default)]
pub struct Outline {
    pub errors: Vec<Complaint>,
    /// In the order in which they start. In JSON they are the members and the items of arrays.
    pub statements: Vec<Statement>,
    /// Those of the tokens after its repairs, without trivia. Empty if it does not tell.
    pub kinds: Vec<u16>,
}

pub struct Complaint {
    pub span: Span,
    pub message: String,
}

#[derive(PartialEq, Eq, Hash)]
pub struct Statement {
    /// Comparable only with kinds from the same parser.
    pub kind: u64,
    pub span: Span,
}

impl Work {
    pub fn title(self) -> &'static str {
        match self {
            Work::JsonValue => "JSON to a borrowed value",
            Work::JsonTree => "JSON to a lossless tree",
            Work::LuaTokens => "Lua to tokens",
            Work::LuaTyped => "Lua to a typed tree",
            Work::LuaTree => "Lua to a lossless tree",
            Work::JavaTyped => "Java to a typed tree",
            Work::JavaTree => "Java to a lossless tree",
            Work::PythonTyped => "Python to a typed tree",
            Work::PythonTree => "Python to a lossless tree",
        }
    }

    pub fn language(self) -> Language {
        match self {
            Work::JsonValue | Work::JsonTree => Language::Json,
            Work::LuaTokens | Work::LuaTyped | Work::LuaTree => Language::Lua,
            Work::JavaTyped | Work::JavaTree => Language::Java,
            Work::PythonTyped | Work::PythonTree => Language::Python,
        }
    }

    /// What the [`Outcome`] of this work holds.
    pub fn compared(self) -> &'static str {
        match self {
            Work::JsonValue => "the whole value",
            Work::JsonTree => "the extent of every leaf",
            Work::LuaTokens => "the extent of every token but trivia",
            Work::LuaTyped => "acceptance and the extent of the root",
            Work::LuaTree => "the extent of every statement but `return` and `;`",
            Work::JavaTyped | Work::JavaTree => "acceptance and the extent of every method",
            Work::PythonTyped | Work::PythonTree => "acceptance and the name of every function",
        }
    }

    /// Ours first, then the peers.
    pub fn contestants(self) -> Vec<Contestant> {
        match self {
            Work::JsonValue => value_parsers().into_iter().map(Contestant::of_value).collect(),
            Work::JsonTree => vec![ours::json_tree(), lelwel::json_tree()],
            Work::LuaTokens => vec![ours::lua_tokens(), logos_lua_tokens()],
            Work::LuaTyped => vec![ours::lua_typed(), full_moon::lua_typed()],
            Work::LuaTree => vec![ours::lua_tree(), tree_sitter::lua_tree()],
            Work::JavaTyped => vec![ours::java_typed(), tree_sitter::java_tree()],
            Work::JavaTree => vec![ours::java_tree(), tree_sitter::java_tree()],
            Work::PythonTyped => {
                vec![ours::python_typed(), ruff::python(), tree_sitter::python_tree()]
            }
            Work::PythonTree => {
                vec![ours::python_tree(), ruff::python(), tree_sitter::python_tree()]
            }
        }
    }
}

pub fn value_parsers() -> Vec<(&'static str, ValueParser)> {
    vec![
        (OURS, json_ll1::parse),
        ("rust-peg", json_peg::parse),
        ("LALRPOP", json_lalrpop::parse),
        ("lelwel", json_lelwel::parse),
        ("pest", json_pest::parse),
        ("parol", json_parol::parse),
        ("hand-written", json_logos::parse),
        ("serde_json", json_serde::parse),
    ]
}

/// Ours first, then the peers.
pub fn recoverers(language: Language) -> Vec<Recoverer> {
    let untimed = |name, outline| Recoverer { name, outline, time: None };
    let mut recoverers = vec![ours::recoverer(language)];
    recoverers.extend(tree_sitter::recoverer(language));
    match language {
        Language::Lua => recoverers.push(untimed(full_moon::NAME, full_moon::outline)),
        Language::Json => recoverers.push(untimed(lelwel::NAME, lelwel::outline)),
        Language::Java | Language::Python => {}
    }
    recoverers
}

/// The tokens of a valid text without its trivia, as a peer sees them.
pub fn token_spans(language: Language, text: &str) -> Vec<Span> {
    match language {
        Language::Lua => lua_logos::tokens(text)
            .filter_map(|(token, span)| (!token.is_trivia()).then_some(span))
            .collect(),
        Language::Json => lelwel::token_spans(text),
        Language::Java | Language::Python => tree_sitter::token_spans(language, text),
    }
}

impl Contestant {
    fn of_value((name, parse): (&'static str, ValueParser)) -> Self {
        Contestant {
            name,
            time: Box::new(move |text| timed(|| parse(text))),
            outcome: Box::new(move |text| parse(text).map(Outcome::Value)),
        }
    }

    fn of_spans(
        name: &'static str,
        time: fn(&str) -> Duration,
        spans: fn(&str) -> Result<Vec<Span>, String>,
    ) -> Self {
        let outcome: OutcomeReader = Box::new(move |text| spans(text).map(Outcome::Spans));
        Contestant { name, time: Box::new(time), outcome }
    }

    pub fn is_among(&self, names: &[String]) -> bool {
        names.iter().any(|name| name.eq_ignore_ascii_case(self.name))
    }
}

impl Outline {
    /// Leaves out `return` and `;`, which grammars of Lua differ in calling statements.
    fn lua_statement_spans(self, text: &str) -> Result<Vec<Span>, String> {
        if let Some(error) = self.errors.first() {
            return Err(format!("{} at byte {}", error.message, error.span.start));
        }
        let is_disputed = |span: &Span| {
            let first = lua_logos::tokens(&text[span.clone()]).next();
            matches!(first, Some((lua_logos::Token::Return | lua_logos::Token::Semicolon, _)))
        };
        let spans = self.statements.into_iter().map(|statement| statement.span);
        Ok(spans.filter(|span| !is_disputed(span)).collect())
    }
}

impl Statement {
    fn new(kind: impl Hash, span: Span) -> Self {
        Statement { kind: BuildHasherDefault::<DefaultHasher>::new().hash_one(kind), span }
    }
}

fn logos_lua_tokens() -> Contestant {
    Contestant::of_spans(
        "logos",
        |text| {
            timed(|| checksum(lua_logos::tokens(text).map(|(kind, span)| (kind as usize, span))))
        },
        |text| Ok(token_spans(Language::Lua, text)),
    )
}

/// Uses the kind and the span of every token, so that no lexer's work is optimised away.
fn checksum(tokens: impl Iterator<Item = (usize, Span)>) -> usize {
    tokens.fold(0, |sum, (kind, span)| sum.rotate_left(1) ^ (kind + span.start + span.end))
}

fn timed<T>(work: impl FnOnce() -> T) -> Duration {
    let start = Instant::now();
    let _result = black_box(work());
    start.elapsed()
}
