//! Turns ranges of bytes into the protocol's semantic tokens, folds and completions.

use std::ops::Range;

use gen_lsp_types::{
    CompletionItem, CompletionItemKind, CompletionItemTextEdit, FoldingRange, FoldingRangeKind,
    Position, SemanticToken, SemanticTokens, TextEdit,
};

use crate::text::Text;

macro_rules! highlights {
    ($($variant:ident = $name:literal,)*) => {
        #[derive(Clone, Copy, PartialEq)]
        pub enum Highlight { $($variant,)* }

        /// The protocol's own types, which every colour scheme knows.
        pub const LEGEND: &[&str] = &[$($name,)*];
    };
}

highlights! {
    Keyword = "keyword",
    Comment = "comment",
    String = "string",
    Regexp = "regexp",
    Number = "number",
    Operator = "operator",
    Function = "function",
    Type = "type",
    EnumMember = "enumMember",
    Variable = "variable",
    Parameter = "parameter",
    TypeParameter = "typeParameter",
    Namespace = "namespace",
    Macro = "macro",
}

/// Of ranges that overlap, the one that starts first wins, and then the one that is given first.
pub fn semantic_tokens(text: &Text, mut ranges: Vec<(Range<usize>, Highlight)>) -> SemanticTokens {
    ranges.sort_by_key(|(range, _)| range.start);
    let (mut data, mut previous, mut covered) = (Vec::new(), Position::default(), 0);
    for (range, highlight) in ranges {
        if range.start < covered {
            continue;
        }
        covered = range.end;
        // Not every client takes a token of several lines.
        for line in text.line_at(range.start)..=text.line_at(range.end) {
            let line = text.line(line);
            let piece = text.range(&(range.start.max(line.start)..range.end.min(line.end)));
            if piece.start >= piece.end {
                continue;
            }
            let delta_line = piece.start.line - previous.line;
            let column = if delta_line == 0 { previous.character } else { 0 };
            data.push(SemanticToken {
                delta_line,
                delta_start: piece.start.character - column,
                length: piece.end.character - piece.start.character,
                token_type: highlight as u32,
                token_modifiers_bitset: 0,
            });
            previous = piece.start;
        }
    }
    SemanticTokens { result_id: None, data }
}

/// One fold for each line on which something of several lines starts: the one that is given first.
/// Comments on adjacent lines fold together.
pub fn folds(
    text: &Text,
    regions: &[Range<usize>],
    comments: &[Range<usize>],
) -> Vec<FoldingRange> {
    let string = text.as_str();
    let lines = |range: &Range<usize>| {
        let end = range.start + string[range.clone()].trim_end().len();
        (text.line_at(range.start), text.line_at(end))
    };
    let mut runs: Vec<(usize, usize)> = Vec::new();
    for comment in comments {
        let (first, last) = lines(comment);
        let starts_line = string[text.line(first).start..comment.start].trim_start().is_empty();
        match runs.last_mut() {
            Some((_, end)) if starts_line && *end + 1 == first => *end = last,
            _ if starts_line || first < last => runs.push((first, last)),
            _ => {}
        }
    }
    let regions = regions.iter().map(|region| (lines(region), None));
    let runs = runs.into_iter().map(|run| (run, Some(FoldingRangeKind::Comment)));
    let mut all: Vec<_> = regions.chain(runs).filter(|((first, last), _)| first < last).collect();
    all.sort_by_key(|&((first, _), _)| first);
    all.dedup_by_key(|((first, _), _)| *first);
    let starts: Vec<usize> = all.iter().map(|((first, _), _)| *first).collect();
    let folds = all.into_iter().filter_map(|((first, last), kind)| {
        // The line of `} else {` stays in view, as it starts the next fold.
        let last = last - usize::from(starts.binary_search(&last).is_ok());
        let (start_line, end_line) = (first as u32, last as u32);
        (first < last).then(|| FoldingRange { start_line, end_line, kind, ..Default::default() })
    });
    folds.collect()
}

/// It replaces `typed`, since editors disagree on whether a `%` or a `'` belongs to a word.
pub fn completion(
    text: &Text,
    typed: &Range<usize>,
    label: &str,
    kind: CompletionItemKind,
) -> CompletionItem {
    let edit = TextEdit { range: text.range(typed), new_text: label.to_owned() };
    CompletionItem {
        label: label.to_owned(),
        kind: Some(kind),
        text_edit: Some(CompletionItemTextEdit::TextEdit(edit)),
        ..CompletionItem::default()
    }
}
