//! A piece of Rust code from a grammar, and what it mentions.
//!
//! The code is kept as it was typed, so that its comments and layout reach the generated file.

use std::ops::Range;

use super::name::{normalised, normalised_text};
use super::rust_tokens::{Kind, Token, tokens};
use super::rust_uses::{
    calls_unknown_macro, diverges, is_used_before_hidden, may_change, may_change_list, mentions,
};
use crate::base::sorted::SortedSet;
use crate::base::source::Span;

#[derive(Clone, Debug, Default)]
pub struct RustCode {
    /// Lines after the first have lost the indentation that they shared.
    pub text: String,
    pub span: Span,
    /// The variables that it may use, without `r#`, and its lifetimes.
    mentions: SortedSet<String>,
    /// Whether it holds a `?` or a `return`.
    pub is_fallible: bool,
    /// Whether it is a block whose last expression was written without `;` and may have a value.
    pub ends_in_value: bool,
}

/// `=> { statements; value }`
#[derive(Clone, Debug)]
pub struct Action {
    pub statements: Option<RustCode>,
    /// `None` if the last statement ends with `;`.
    pub value: Option<RustCode>,
    /// Whether the value may stand as a statement without a warning that it has no effect.
    pub has_effect: bool,
    pub span: Span,
}

/// A name that `%rust` puts into the generated module.
#[derive(Clone, Debug)]
pub struct Declared {
    /// A method is `Type::method`.
    pub name: String,
    /// For `use a::B as C;`, this is `B`.
    pub original: Option<String>,
    pub span: Span,
}

/// One line of [`RustCode::text`].
pub struct Line<'t> {
    pub text: &'t str,
    /// False if it starts inside a string.
    pub may_indent: bool,
    /// Whether it has more than brackets and comments, and a `//` comment can follow it.
    pub takes_comment: bool,
}

impl Action {
    pub fn code(&self) -> impl Iterator<Item = &RustCode> {
        self.statements.iter().chain(&self.value)
    }
}

impl RustCode {
    pub(super) fn new(file: &str, span: Span) -> Self {
        let raw = &file[span.range()];
        let start = span.start + raw.len() - raw.trim_start().len();
        let span = Span::new(start, start + raw.trim().len());
        let is_fallible = tokens(raw).any(|token| matches!(token.text, "?" | "return"));
        Self {
            text: dedent(file, span),
            span,
            mentions: mentions(&normalised_text(raw)),
            is_fallible,
            ends_in_value: false,
        }
    }

    /// The same statements as one expression. Rust takes inner attributes on a block only in some
    /// places, and the end of another block is one. The line break keeps `unused_braces` quiet.
    pub(super) fn into_block(self) -> Self {
        let has_inner = tokens(&self.text).map(|token| token.text).take(2).eq(["#", "!"]);
        let (opener, closer) =
            if has_inner || self.text.contains("//!") { ("{{", "}}") } else { ("{", "}") };
        Self { text: format!("{opener} {}\n{closer}", self.text), ..self }
    }

    pub fn mentions(&self, name: &str) -> bool {
        self.mentions.contains(name)
    }

    pub fn mentioned(&self) -> impl Iterator<Item = &str> {
        self.mentions.iter().map(String::as_str)
    }

    /// Whether it may end the parse: by `?`, by `return`, or in a macro that could hold either.
    pub fn may_stop(&self) -> bool {
        self.is_fallible || calls_unknown_macro(&self.text)
    }

    /// If one of its statements is a `let` that hides the variable, whether it was used by then.
    pub fn is_used_before_hidden(&self, name: &str) -> Option<bool> {
        self.mentions(name).then(|| is_used_before_hidden(&self.text, name))?
    }

    /// Whether it may change the variable, which then has to be `mut`.
    pub fn may_change(&self, name: &str) -> bool {
        may_change(&self.text, name)
    }

    /// Like `may_change` for a `Vec`, and with no trust in the names of unknown methods.
    pub fn may_change_list(&self, name: &str) -> bool {
        may_change_list(&self.text, name)
    }

    /// Whether the expression is one that never gives a value.
    pub fn diverges(&self) -> bool {
        diverges(&self.text)
    }

    /// Whether it calls a function, not a method, of this name.
    pub fn calls(&self, name: &str) -> bool {
        self.with_calls(name, "").text != self.text
    }

    /// A copy in which each call of the function `name` calls `replacement`.
    pub fn with_calls(&self, name: &str, replacement: &str) -> Self {
        let (mut text, mut copied, mut before) = (String::new(), 0, "");
        for token in tokens(&self.text) {
            let is_call = self.text[token.end()..].trim_start().starts_with('(');
            if token.text == name && is_call && !matches!(before, "." | "::") {
                text.extend([&self.text[copied..token.start], replacement]);
                copied = token.end();
            }
            before = token.text;
        }
        Self { text: text + &self.text[copied..], ..self.clone() }
    }

    /// Every identifier, wherever it stands.
    pub fn words(&self) -> impl Iterator<Item = &str> {
        let words = tokens(&self.text).filter(|token| token.kind == Kind::Word);
        words.map(|token| token.text.trim_start_matches("r#"))
    }

    /// The names that its `let` patterns bind.
    pub fn variables(&self) -> impl Iterator<Item = &str> {
        let mut in_pattern = false;
        tokens(&self.text).filter_map(move |token| {
            let binds = in_pattern
                && token.kind == Kind::Word
                && !token.text.starts_with(char::is_uppercase);
            in_pattern =
                token.text == "let" || (in_pattern && !matches!(token.text, "=" | ":" | ";"));
            (binds && !matches!(token.text, "mut" | "ref" | "_"))
                .then(|| token.text.trim_start_matches("r#"))
        })
    }

    pub fn is_unit_type(&self) -> bool {
        tokens(&self.text).map(|token| token.text).eq(["(", ")"])
    }

    pub fn lines(&self) -> Vec<Line<'_>> {
        let is_code =
            |token: &Token| !matches!(token.text, "(" | ")" | "{" | "}" | "]" | ";" | ",");
        let mut code = tokens(&self.text).filter(is_code).peekable();
        let (mut all, mut end) = (Vec::<Line>::new(), 0);
        for (text, may_indent) in lines(&self.text) {
            end += text.len() + 1;
            let takes_comment =
                std::iter::from_fn(|| code.next_if(|it| it.start < end)).count() > 0;
            if let Some(before) = all.last_mut() {
                before.takes_comment &= may_indent;
            }
            all.push(Line { text, may_indent, takes_comment });
        }
        all
    }

    /// A rule's type with `'a` wherever a lifetime is left out, as a value can borrow nothing else.
    pub(super) fn borrowing_from_input(self) -> Self {
        let all: Vec<_> = tokens(&self.text).collect();
        // In a function's type, a lifetime that is left out means any lifetime.
        if all.iter().any(|token| matches!(token.text, "fn" | "Fn" | "FnMut" | "FnOnce")) {
            return self;
        }
        let (mut text, mut copied) = (String::new(), 0);
        for (index, token) in all.iter().enumerate() {
            let before = all[..index].last().map_or("", |token| token.text);
            let after = all.get(index + 1).map_or("", |token| token.text);
            let spelled = match token.text {
                "&" if !after.starts_with('\'') => "&'a ",
                "'_" => "'a",
                "Token" if before != "::" && !matches!(after, "<" | "::") => "Token<'a>",
                _ => continue,
            };
            text.extend([&self.text[copied..token.start], spelled]);
            copied = token.end();
        }
        text += &self.text[copied..];
        Self { mentions: mentions(&text), text, ..self }
    }

    /// Whether it holds a `use …::*`.
    pub fn has_glob(&self) -> bool {
        let all: Vec<&str> = tokens(&self.text).map(|token| token.text).collect();
        all.windows(2).any(|pair| matches!(pair, ["::", "*"] | ["*", "," | "}"]))
    }

    /// Whether it may bring names into scope that it does not declare: by a glob or by a macro.
    pub fn has_hidden_items(&self) -> bool {
        let mut depth = 0;
        let calls_macro = tokens(&self.text).any(|token| {
            depth += i32::from(token.kind == Kind::Open) - i32::from(token.kind == Kind::Close);
            depth == 0 && token.text == "!"
        });
        calls_macro || self.has_glob()
    }

    /// A copy in which the first name of each path is replaced, if `replacement` gives one.
    pub fn with_paths(&self, replacement: impl Fn(&str) -> Option<String>) -> Self {
        let (mut text, mut copied, mut before) = (String::new(), 0, "");
        for token in tokens(&self.text) {
            let starts_path = token.kind == Kind::Word && before != "::";
            if let Some(path) = replacement(token.text).filter(|_| starts_path) {
                text.extend([&self.text[copied..token.start], &path]);
                copied = token.end();
            }
            before = token.text;
        }
        text += &self.text[copied..];
        Self { mentions: mentions(&text), text, ..self.clone() }
    }
}

/// The lines, each with whether it starts outside any string.
fn lines(text: &str) -> impl Iterator<Item = (&str, bool)> {
    let strings =
        tokens(text).filter(|token| token.kind == Kind::String && token.text.contains('\n'));
    let strings: Vec<Range<usize>> = strings.map(|token| token.range()).collect();
    let mut offset = 0;
    text.split('\n').map(move |line| {
        let next = strings.partition_point(|string| string.end <= offset);
        let in_string = strings.get(next).is_some_and(|string| string.start < offset);
        offset += line.len() + 1;
        (line, !in_string)
    })
}

/// syn takes a no-break space for white space, but rustc does not. Names are spelled as labels are.
fn with_plain_spaces(text: &str) -> String {
    let is_odd_space = |c: char| !c.is_ascii() && c.is_whitespace();
    let (mut plain, mut copied) = (String::new(), 0);
    for token in tokens(text) {
        plain += &text[copied..token.start].replace(is_odd_space, " ");
        match token.kind {
            Kind::Word => plain += &normalised(token.text),
            _ => plain += token.text,
        }
        copied = token.end();
    }
    plain + &text[copied..].replace(is_odd_space, " ")
}

fn dedent(file: &str, span: Span) -> String {
    let text = &with_plain_spaces(&file[span.range()]);
    if !text.contains('\n') {
        return text.to_owned();
    }
    let indentation =
        |line: &str| line.bytes().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
    let line_so_far = file[..span.start].rsplit('\n').next().unwrap_or_default();
    let own = line_so_far.trim().is_empty().then(|| line_so_far.chars().count());
    let others = lines(text).skip(1).filter(|&(line, free)| free && !line.trim().is_empty());
    let shared = others.map(|(line, _)| indentation(line)).chain(own).min().unwrap_or(0);
    let lines = lines(text).map(|(line, free)| match free {
        true => &line[indentation(line).min(shared)..],
        false => line,
    });
    lines.collect::<Vec<_>>().join("\n")
}
