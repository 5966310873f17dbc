//! The items of a `.ll1` file as flat lists of lexemes.
//!
//! The syntax tree has no structure for a broken item, and leaves the text after the error unread.
//! But that is the item which is being typed. So its rest is split here as well as can be, and names
//! get their meaning from their neighbours, in whole and in broken items alike.

use std::ops::Range;

use ll1_core::base::diagnostic::Diagnostics;
use ll1_core::base::source::{Source, Span};
use ll1_core::syntax::cst::{NodeKind, TokenKind, TriviaKind};
use ll1_core::syntax::{self, name_length, rust_tokens};

pub struct Item<'t> {
    pub is_rule: bool,
    /// At least one.
    pub lexemes: Vec<Lexeme<'t>>,
}

pub struct Lexeme<'t> {
    pub class: Class,
    pub text: &'t str,
    pub range: Range<usize>,
    /// The `///` comments before it.
    pub docs: String,
}

#[derive(PartialEq)]
pub enum Class {
    Name,
    /// A directive, or a word such as `auto`.
    Keyword,
    /// With its text unescaped.
    Literal(String),
    Regex,
    Number,
    Punctuation,
    Rust,
}

impl Lexeme<'_> {
    pub fn is(&self, text: &str) -> bool {
        matches!(self.class, Class::Keyword | Class::Punctuation) && self.text == text
    }

    pub fn name(&self) -> String {
        syntax::normalised(self.text)
    }
}

/// From the first of some lexemes through the last.
pub fn extent(lexemes: &[Lexeme]) -> Range<usize> {
    lexemes
        .first()
        .zip(lexemes.last())
        .map_or(0..0, |(first, last)| first.range.start..last.range.end)
}

/// The items, and the comments outside Rust code.
pub fn split<'t>(source: &Source, text: &'t str) -> (Vec<Item<'t>>, Vec<Range<usize>>) {
    let file = source.root();
    let range = |span: Span| file.original_offset(span.start)..file.original_offset(span.end);
    let tree = syntax::parse(source, &mut Diagnostics::default());
    let mut splitter =
        Splitter { text, lexemes: Vec::new(), comments: Vec::new(), docs: Vec::new() };
    let mut items = Vec::new();
    for node in tree.nodes() {
        let is_rule = node.kind == NodeKind::Rule;
        for token in node.leaves() {
            let comments = token.leading.iter().filter(|it| it.kind != TriviaKind::Space);
            comments.for_each(|comment| splitter.comment(range(comment.span)));
            match class(&token.kind) {
                Some(class) => splitter.lexeme(class, range(token.span)),
                None => splitter.unread(range(token.span), is_rule),
            }
        }
        let lexemes = std::mem::take(&mut splitter.lexemes);
        items.extend((!lexemes.is_empty()).then_some(Item { is_rule, lexemes }));
    }
    tree.tokens().flat_map(|end| end.comments()).for_each(|it| splitter.comment(range(it.span)));
    (items, splitter.comments)
}

fn class(kind: &TokenKind) -> Option<Class> {
    Some(match kind {
        TokenKind::Name => Class::Name,
        TokenKind::Keyword | TokenKind::Directive => Class::Keyword,
        TokenKind::Literal(text) => Class::Literal(text.clone()),
        TokenKind::Regex(_) => Class::Regex,
        TokenKind::Number => Class::Number,
        TokenKind::Punctuation => Class::Punctuation,
        TokenKind::Path
        | TokenKind::Rust(_)
        | TokenKind::Action(_)
        | TokenKind::Arguments(_)
        | TokenKind::Items(_) => Class::Rust,
        TokenKind::Unread | TokenKind::End => return None,
    })
}

struct Splitter<'t> {
    text: &'t str,
    lexemes: Vec<Lexeme<'t>>,
    comments: Vec<Range<usize>>,
    docs: Vec<&'t str>,
}

impl Splitter<'_> {
    fn comment(&mut self, range: Range<usize>) {
        let line = self.text[range.clone()].strip_prefix("///").filter(|it| !it.starts_with('/'));
        self.docs.extend(line.map(|line| line.strip_prefix(' ').unwrap_or(line).trim_end()));
        self.comments.push(range);
    }

    fn lexeme(&mut self, class: Class, range: Range<usize>) {
        let docs = std::mem::take(&mut self.docs).join("\n");
        self.lexemes.push(Lexeme { class, text: &self.text[range.clone()], range, docs });
    }

    fn unread(&mut self, Range { mut start, end }: Range<usize>, is_rule: bool) {
        let has_rust = is_rule || self.lexemes.first().is_some_and(|it| it.is("%rust"));
        loop {
            let rest = self.text[start..end].trim_start();
            let Some(first) = rest.chars().next() else { return };
            let line = &rest[..rest.find(['\n', '\r']).unwrap_or(rest.len())];
            let (class, length) = match first {
                '/' if rest.starts_with("//") => (None, line.len()),
                '/' if rest.starts_with("/*") => {
                    (None, rest[2..].find("*/").map_or(rest.len(), |it| it + 4))
                }
                '/' if !is_rule => (Some(Class::Regex), delimited_length(line, '/')),
                '"' | '\'' => {
                    let length = delimited_length(line, first);
                    let inside = &line[1..length];
                    (
                        Some(Class::Literal(
                            inside.strip_suffix(first).unwrap_or(inside).to_owned(),
                        )),
                        length,
                    )
                }
                '{' | '[' if has_rust => (Some(Class::Rust), bracketed_length(rest)),
                '%' | 'ε' if first == '%' || name_length(rest) == first.len_utf8() => (
                    Some(Class::Keyword),
                    first.len_utf8() + name_length(&rest[first.len_utf8()..]),
                ),
                _ if name_length(rest) > 0 => (Some(Class::Name), name_length(rest)),
                _ => {
                    let pair = ["=>", "->", "|="].into_iter().find(|pair| rest.starts_with(pair));
                    (Some(Class::Punctuation), pair.map_or(first.len_utf8(), str::len))
                }
            };
            let range = end - rest.len()..end - rest.len() + length;
            start = range.end;
            match class {
                Some(class) => self.lexeme(class, range),
                None => self.comment(range),
            }
        }
    }
}

/// Through the closing delimiter, or else the whole line.
fn delimited_length(line: &str, delimiter: char) -> usize {
    let mut is_escaped = false;
    let closer = line.char_indices().skip(1).find(|&(_, character)| {
        let closes = character == delimiter && !is_escaped;
        is_escaped = character == '\\' && !is_escaped;
        closes
    });
    closer.map_or(line.len(), |(offset, _)| offset + 1)
}

fn bracketed_length(code: &str) -> usize {
    let mut depth = 0;
    let closer = rust_tokens::tokens(code).find(|token| {
        depth += i32::from(token.kind == rust_tokens::Kind::Open);
        depth -= i32::from(token.kind == rust_tokens::Kind::Close);
        depth == 0
    });
    closer.map_or(code.trim_end().len(), |closer| closer.end())
}
