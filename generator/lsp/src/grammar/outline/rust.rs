//! Finds labels and parameters in Rust code, by its tokens alone.
//!
//! A `let` that hides a label counts as the same variable. Renaming both keeps the meaning.

use ll1_core::syntax::normalised;
use ll1_core::syntax::rust_tokens::{Kind, Token, tokens};

use super::lexemes::Lexeme;
use super::model::{Outline, Spelling, Symbol};
use crate::presentation::Highlight;

const KEYWORDS: &str = "abstract as async await become box break const continue crate do dyn else \
    enum extern false final fn for gen if impl in let loop macro match mod move mut override priv \
    pub ref return self Self static struct super trait true try type typeof unsafe unsized use \
    virtual where while yield";

fn is_keyword(word: &str) -> bool {
    KEYWORDS.split(' ').any(|keyword| keyword == word)
}

/// A label or a parameter as Rust code spells it.
pub fn rust_name(name: &str) -> String {
    match name {
        "self" | "Self" | "super" | "crate" | "_" => format!("{name}_"),
        _ if is_keyword(name) => format!("r#{name}"),
        _ => name.replace('\'', "_prime"),
    }
}

pub fn highlight(outline: &mut Outline, code: &Lexeme) {
    let (mut highlights, mut end) = (Vec::new(), 0);
    for token in tokens(code.text) {
        // Only comments and white space lie between tokens.
        let comment = code.text[end..token.start].find('/').map(|start| end + start..token.start);
        highlights.extend(comment.map(|range| (range, Highlight::Comment)));
        end = token.end();
        let highlight = match token.kind {
            Kind::Word if is_keyword(token.text) => Highlight::Keyword,
            Kind::Word if token.text.starts_with(char::is_uppercase) => Highlight::Type,
            Kind::Scalar if token.text.starts_with(|it: char| it.is_ascii_digit()) => {
                Highlight::Number
            }
            Kind::String | Kind::Scalar => Highlight::String,
            _ => continue,
        };
        highlights.push((token.range(), highlight));
    }
    let base = code.range.start;
    outline
        .highlights
        .extend(highlights.into_iter().map(|(it, kind)| (base + it.start..base + it.end, kind)));
}

/// What a bracket holds.
#[derive(Clone, Copy, Default)]
struct Level {
    /// The fields of a struct expression or pattern.
    has_fields: bool,
    is_in_macro: bool,
    /// After `if`, `match` and the like, a `{` opens a block even if a capitalised name precedes it.
    awaits_block: bool,
    is_in_pattern: bool,
}

/// Records the uses of the `visible` names. Of two with one name, the later hides the earlier.
pub fn variables(outline: &mut Outline, code: &Lexeme, visible: &[(String, Symbol)]) {
    let find = |word: &str| {
        let word = normalised(word.trim_start_matches("r#"));
        visible
            .iter()
            .rfind(|(name, _)| name.trim_start_matches("r#") == word)
            .map(|it| it.1.clone())
    };
    let all: Vec<Token> = tokens(code.text).collect();
    let (mut outer, mut level) = (Vec::new(), Level::default());
    for (index, token) in all.iter().enumerate() {
        let before = all[..index].last().map_or("", |it| it.text);
        let after = |count| all.get(index + count).map_or("", |it: &Token| it.text);
        let start = code.range.start + token.start;
        match (token.kind, token.text) {
            (Kind::Open, bracket) => {
                let is_block = bracket == "{" && level.awaits_block && !level.is_in_pattern;
                level.awaits_block &= !is_block;
                let has_fields =
                    bracket == "{" && !is_block && before.starts_with(char::is_uppercase);
                let is_in_macro = level.is_in_macro || before == "!";
                outer.push(std::mem::replace(
                    &mut level,
                    Level { has_fields, is_in_macro, ..Level::default() },
                ));
            }
            (Kind::Close, _) => level = outer.pop().unwrap_or_default(),
            (Kind::Word, "if" | "match" | "while" | "for") | (Kind::Punctuation, "->") => {
                level.awaits_block = true
            }
            (Kind::Word, "let") => level.is_in_pattern = true,
            (Kind::Punctuation, "=" | ";") => level.is_in_pattern = false,
            (Kind::Punctuation, "=>") => level.awaits_block = false,
            (Kind::Word, word) if !is_keyword(word) => {
                let is_field = level.has_fields && matches!(before, "{" | ",");
                let is_macro = after(1) == "!" && after(2) != "=";
                let is_other = matches!(before, "." | "::") || after(1) == "::" || is_macro;
                let spelling = match after(1) {
                    ":" if is_field => continue,
                    "," | "}" if is_field => Spelling::Shorthand,
                    _ => Spelling::Rust,
                };
                if let Some(symbol) = find(word).filter(|_| !is_other) {
                    outline.refer(start..start + word.len(), symbol, spelling);
                }
            }
            (Kind::String, string) if level.is_in_macro => {
                for (offset, name) in interpolated(string) {
                    if let Some(symbol) = find(name) {
                        outline.refer(
                            start + offset..start + offset + name.len(),
                            symbol,
                            Spelling::Interpolated,
                        );
                    }
                }
            }
            _ => {}
        }
    }
}

/// The names in `"{name}"` and `"{name:>8}"`, with their offsets.
fn interpolated(string: &str) -> impl Iterator<Item = (usize, &str)> {
    string.match_indices('{').filter_map(move |(brace, _)| {
        let braces_before = brace - string[..brace].trim_end_matches('{').len();
        let rest = &string[brace + 1..];
        braces_before.is_multiple_of(2).then_some((brace + 1, &rest[..rest.find([':', '}'])?]))
    })
}
