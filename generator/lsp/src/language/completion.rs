//! Completes the keywords that the grammar allows at the cursor.

use std::collections::BTreeSet;

use gen_lsp_types::{CompletionItemKind, CompletionResponse};
use ll1_core::lexer::is_word_character;

use super::compiled::Language;
use super::highlighting::{is_keyword, literals};
use crate::presentation::{Highlight, completion};
use crate::text::Text;

pub fn keywords(language: &Language, text: &Text, offset: usize) -> CompletionResponse {
    let (tokens, mut items) = (&language.grammar().tokens, Vec::new());
    if let Some(start) = word_start(language, text, offset) {
        let expected =
            language.interpreter().expected_after(&text.as_str()[..start], language.entry);
        let all = expected.into_iter().flat_map(|token| literals(&tokens[token]));
        let keywords: BTreeSet<&str> = all.filter(|literal| is_keyword(literal)).collect();
        let item =
            |keyword| completion(text, &(start..offset), keyword, CompletionItemKind::Keyword);
        items.extend(keywords.into_iter().map(item));
    }
    CompletionResponse::CompletionItemList(items)
}

/// Where the word before the cursor starts. `None` inside a comment or a string.
fn word_start(language: &Language, text: &Text, offset: usize) -> Option<usize> {
    let (string, line) = (text.as_str(), text.line(text.line_at(offset)));
    let word = string[..offset].trim_end_matches(is_word_character).len();
    let previous = offset.checked_sub(1);
    if let Some((token, range)) =
        previous.and_then(|it| language.interpreter().token_at(string, it, language.entry))
    {
        let is_inside = offset < range.end;
        match language.classes[token].highlight(&string[range.clone()]) {
            // What is typed at the end of a line comment is still in it.
            Some(Highlight::Comment) if is_inside || offset == line.end && offset > line.start => {
                return None;
            }
            Some(Highlight::String | Highlight::Regexp) if is_inside => return None,
            _ => {}
        }
    }
    // A keyword such as `#include` starts before its word.
    let keywords = language.grammar().tokens.iter().flat_map(literals).filter(|it| is_keyword(it));
    let starts = keywords.flat_map(|keyword| {
        let prefixes =
            keyword.char_indices().skip(1).map(|(end, _)| &keyword[..end]).chain([keyword]);
        let typed = prefixes.filter(|prefix| string[line.start..offset].ends_with(prefix));
        typed.filter(|prefix| !prefix.contains(' ')).map(|prefix| offset - prefix.len())
    });
    let splits_no_word = |&start: &usize| {
        !string[start..].starts_with(is_word_character)
            || !string[..start].ends_with(is_word_character)
    };
    starts.filter(splits_no_word).chain([word]).min()
}
