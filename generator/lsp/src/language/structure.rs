//! What a document's tree tells: semantic tokens, folds and selection ranges.

use std::ops::Range;
use std::sync::Arc;

use gen_lsp_types::{FoldingRange, Position, SelectionRange, SemanticTokens};
use ll1::interpret::editor::{Content, Node};

use super::compiled::Language;
use super::highlighting::TokenClass;
use crate::files::Document;
use crate::presentation::{Highlight, folds, semantic_tokens};

/// A selection range is nested JSON, and readers of JSON limit the depth, some to 128.
const SELECTION_DEPTH: usize = 100;

fn highlights(language: &Language, document: &Arc<Document>) -> Vec<(Range<usize>, Highlight)> {
    let parse = language.parse(document);
    let highlights = parse.nodes.iter().filter_map(|Node { content, span, .. }| {
        let Content::Token(token) = *content else { return None };
        Some((span.clone(), language.classes[token].highlight(&document.as_str()[span.clone()])?))
    });
    highlights.collect()
}

pub fn tokens(language: &Language, document: &Arc<Document>) -> SemanticTokens {
    semantic_tokens(&document.text, highlights(language, document))
}

/// A node folds if a token of its own opens it, or closes it. A bare list of statements does not,
/// since it would hide the fold of its first statement.
pub fn folding(language: &Language, document: &Arc<Document>) -> Vec<FoldingRange> {
    let parse = language.parse(document);
    let mut has_token = vec![false; parse.nodes.len()];
    let mut has_block = has_token.clone();
    let indent = language.grammar().indentation.as_ref().map(|it| it.indent);
    let mut regions = Vec::new();
    for Node { content, span, parent } in &parse.nodes {
        let (Content::Token(token), Some(parent)) = (*content, *parent) else { continue };
        if language.classes[token] != TokenClass::Trivia {
            let text = &document.as_str()[span.clone()];
            has_token[parent] |= !matches!(text.trim(), "" | ";" | ",");
            has_block[parent] |= Some(token) == indent;
            regions.push(span.clone());
        }
    }
    for (index, Node { span, parent, .. }) in parse.nodes.iter().enumerate() {
        match parent {
            // An indented block folds into the line that introduces it.
            Some(parent) if has_block[index] && !has_token[index] => {
                regions.push(
                    parse.nodes[*parent].span.start.max(line_before(document, span))..span.end,
                );
            }
            _ if has_token[index] => regions.push(span.clone()),
            _ => {}
        }
    }
    // The line of an `if` folds its first block, and leaves the `else` in view.
    regions.sort_by_key(Range::len);
    let comments =
        highlights(language, document).into_iter().filter(|it| it.1 == Highlight::Comment);
    folds(&document.text, &regions, &comments.map(|(range, _)| range).collect::<Vec<_>>())
}

/// An offset on the last line with text before `span`.
fn line_before(document: &Document, span: &Range<usize>) -> usize {
    document.as_str()[..span.start].trim_end().len()
}

pub fn selections(
    language: &Language,
    document: &Arc<Document>,
    positions: &[Position],
) -> Vec<SelectionRange> {
    let (parse, text) = (language.parse(document), &document.text);
    let is_blank = |node: &Node| text.as_str()[node.span.clone()].trim().is_empty();
    let selection = |&position: &Position| {
        let offset = text.offset(position);
        let leaf = |offset| parse.nodes.iter().rfind(|node| node.span.contains(&offset));
        // A cursor just after a word counts as on it.
        let near = [leaf(offset), offset.checked_sub(1).and_then(leaf)];
        let innermost = near.into_iter().flatten().min_by_key(|node| is_blank(node));
        let nodes = std::iter::successors(innermost, |node| Some(&parse.nodes[node.parent?]));
        let mut spans: Vec<_> =
            nodes.filter(|node| !is_blank(node)).map(|node| node.span.clone()).collect();
        spans.dedup();
        spans.truncate(SELECTION_DEPTH);
        let outward = spans.iter().rfold(None, |parent: Option<SelectionRange>, span| {
            Some(SelectionRange { range: text.range(span), parent: parent.map(Box::new) })
        });
        outward.unwrap_or_else(|| SelectionRange {
            range: text.range(&(offset..offset)),
            parent: None,
        })
    };
    positions.iter().map(selection).collect()
}
