//! Just enough of Rust's lexical rules to find where code ends and which names it mentions.

use std::ops::Range;

use super::name::{is_name_part, is_name_start};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// An identifier or a keyword, with its `r#` if it has one.
    Word,
    Lifetime,
    String,
    /// A character or a number.
    Scalar,
    Comment,
    Open,
    Close,
    /// One character, or one of `::`, `->`, `=>` and `..`.
    Punctuation,
}

#[derive(Clone, Copy)]
pub struct Token<'t> {
    pub kind: Kind,
    pub text: &'t str,
    pub start: usize,
}

impl Token<'_> {
    pub fn end(&self) -> usize {
        self.start + self.text.len()
    }

    pub fn range(&self) -> Range<usize> {
        self.start..self.end()
    }
}

/// The tokens of `text`, without comments. What is never closed runs to the end.
pub fn tokens(text: &str) -> impl Iterator<Item = Token<'_>> {
    let mut rest = text;
    let all = std::iter::from_fn(move || {
        rest = rest.trim_start();
        let (kind, after) = split_token(rest, rest.chars().next()?);
        let token =
            Token { kind, text: &rest[..rest.len() - after.len()], start: text.len() - rest.len() };
        rest = after;
        Some(token)
    });
    all.filter(|token| token.kind != Kind::Comment)
}

/// The kind of the token that `text` starts with, and the text after it.
fn split_token(text: &str, first: char) -> (Kind, &str) {
    let second = &text[first.len_utf8()..];
    match first {
        '/' if second.starts_with('/') => (Kind::Comment, text.trim_start_matches(|c| c != '\n')),
        '/' if second.starts_with('*') => (Kind::Comment, after_block_comment(&text[2..])),
        '"' => (Kind::String, after_quoted(second, '"')),
        '\'' => {
            let mut ahead = second.chars();
            if ahead.next().is_some_and(is_name_start) && ahead.next() != Some('\'') {
                (Kind::Lifetime, second.trim_start_matches(is_name_part))
            } else {
                (Kind::Scalar, after_quoted(second, '\''))
            }
        }
        '(' | '[' | '{' => (Kind::Open, second),
        ')' | ']' | '}' => (Kind::Close, second),
        '0'..='9' => (Kind::Scalar, second.trim_start_matches(is_name_part)),
        _ if is_name_start(first) => word_or_raw_string(text),
        _ => {
            let pair = ["::", "->", "=>", ".."].iter().find_map(|pair| text.strip_prefix(pair));
            (Kind::Punctuation, pair.unwrap_or(second))
        }
    }
}

fn word_or_raw_string(text: &str) -> (Kind, &str) {
    let rest = text.trim_start_matches(is_name_part);
    let word = &text[..text.len() - rest.len()];
    let after_hashes = rest.trim_start_matches('#');
    match (word, after_hashes.strip_prefix('"')) {
        ("r" | "br" | "cr", Some(body)) => {
            let closer = ["\"", &rest[..rest.len() - after_hashes.len()]].concat();
            (Kind::String, body.split_once(&closer).map_or("", |(_, after)| after))
        }
        ("r", None) => (Kind::Word, after_hashes.trim_start_matches(is_name_part)),
        ("b" | "c", _) if rest.starts_with('"') => (Kind::String, after_quoted(&rest[1..], '"')),
        ("b", _) if rest.starts_with('\'') => (Kind::Scalar, after_quoted(&rest[1..], '\'')),
        _ => (Kind::Word, rest),
    }
}

fn after_quoted(body: &str, quote: char) -> &str {
    let mut characters = body.chars();
    while let Some(character) = characters.next().filter(|&character| character != quote) {
        if character == '\\' {
            characters.next();
        }
    }
    characters.as_str()
}

fn after_block_comment(body: &str) -> &str {
    let (mut index, mut depth) = (0, 1);
    while depth > 0 {
        match body.as_bytes().get(index..index + 2) {
            Some(b"/*") => (index, depth) = (index + 2, depth + 1),
            Some(b"*/") => (index, depth) = (index + 2, depth - 1),
            Some(_) => index += 1,
            None => return "",
        }
    }
    &body[index..]
}

/// An upper bound on how deeply a parser of `text` recurses: the brackets, operators and keywords
/// that may be open at once.
pub(super) fn nesting(text: &str) -> usize {
    #[derive(Default)]
    struct Run {
        operators: usize,
        /// A `,` inside `<…>` or in a closure's `|…|` closes nothing.
        angles: usize,
        has_closure: bool,
    }
    const OPENING_WORDS: [&str; 14] = [
        "as", "become", "box", "break", "dyn", "else", "fn", "for", "if", "impl", "match",
        "return", "while", "yield",
    ];
    let (mut outer, mut run) = (Vec::new(), Run::default());
    let (mut enclosing, mut deepest, mut previous) = (0, 0, "");
    let mut after_operand = false;
    for token in tokens(text) {
        let starts_item = token.kind == Kind::Word && !matches!(token.text, "else" | "as" | "in");
        if previous == "}" && (starts_item || token.text == "#") {
            run = Run::default();
        }
        match (token.kind, token.text) {
            (_, ";" | "=>") => run = Run::default(),
            (_, ",") if run.angles == 0 && !run.has_closure => run = Run::default(),
            (_, ",") => {}
            (Kind::Open, _) => {
                run.operators += 1;
                enclosing += run.operators;
                outer.push(std::mem::take(&mut run));
            }
            (Kind::Close, _) => {
                run = outer.pop().unwrap_or_default();
                enclosing -= run.operators;
            }
            (Kind::Punctuation, text) => {
                run.operators += 1;
                match text {
                    "<" => run.angles += 1,
                    ">" => run.angles = run.angles.saturating_sub(1),
                    "|" => run.has_closure |= !after_operand,
                    _ => {}
                }
            }
            (_, word) => run.operators += usize::from(OPENING_WORDS.contains(&word)),
        }
        deepest = deepest.max(enclosing + run.operators);
        previous = token.text;
        // A word in lower case may be a keyword, such as `move`.
        after_operand = matches!(token.kind, Kind::Scalar | Kind::String)
            || previous == ")"
            || previous.starts_with(char::is_uppercase);
    }
    deepest
}
