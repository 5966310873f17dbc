//! The answers about a whole file: symbols, folds, semantic tokens and formatting.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::Arc;

use gen_lsp_types::{
    BaseSymbolInformation, DocumentSymbol, DocumentSymbolResponse, FoldingRange, Location,
    SemanticTokens, SymbolInformation, SymbolKind, TextEdit,
};

use super::outline::{Definition, Kind, Spelling, Symbol};
use super::project::{File, Project};
use crate::files::Document;
use crate::presentation::{Highlight, folds, semantic_tokens};

#[expect(deprecated, reason = "the field `deprecated` has no default")]
pub fn symbols(file: &File, is_nested: bool) -> DocumentSymbolResponse {
    let (text, source) = (&file.document.text, file.document.as_str());
    let all = file.outline.definitions.iter().filter_map(|definition| {
        let Definition { name, head, extent, kind, .. } = definition;
        let detail = source.get(name.end..head.end).unwrap_or_default().trim_start();
        Some(DocumentSymbol {
            name: source[name.clone()].to_owned(),
            detail: detail.lines().next().map(str::to_owned),
            kind: symbol_kind(*kind)?,
            range: text.range(extent),
            selection_range: text.range(name),
            children: None,
            tags: None,
            deprecated: None,
        })
    });
    let mut outermost: Vec<DocumentSymbol> = Vec::new();
    for symbol in all {
        match outermost.last_mut() {
            Some(outer) if symbol.range.end <= outer.range.end && symbol.kind != outer.kind => {
                outer.children.get_or_insert_default().push(symbol);
            }
            _ => outermost.push(symbol),
        }
    }
    if is_nested {
        return DocumentSymbolResponse::DocumentSymbolList(outermost);
    }
    let flat = |symbol: &DocumentSymbol, container: Option<&DocumentSymbol>| SymbolInformation {
        location: Location { uri: file.document.uri.clone(), range: symbol.range },
        base_symbol_information: BaseSymbolInformation {
            name: symbol.name.clone(),
            kind: symbol.kind,
            container_name: container.map(|it| it.name.clone()),
            tags: None,
        },
        deprecated: None,
    };
    let all = outermost.iter().flat_map(|outer| {
        let inner = outer.children.iter().flatten().map(move |it| flat(it, Some(outer)));
        [flat(outer, None)].into_iter().chain(inner)
    });
    DocumentSymbolResponse::SymbolInformationList(all.collect())
}

fn symbol_kind(kind: Kind) -> Option<SymbolKind> {
    match kind {
        Kind::Rule | Kind::Template | Kind::Extension => Some(SymbolKind::Function),
        Kind::Token | Kind::Trivia | Kind::Fragment => Some(SymbolKind::Constant),
        Kind::Mode => Some(SymbolKind::Namespace),
        Kind::Variant => Some(SymbolKind::EnumMember),
        Kind::Label | Kind::Parameter | Kind::TemplateParameter => None,
    }
}

pub fn folding(file: &File) -> Vec<FoldingRange> {
    // A rule has priority over an action that starts on its first line.
    let mut regions = file.outline.regions.clone();
    regions.sort_by_key(|region| Reverse(region.len()));
    folds(&file.document.text, &regions, &file.outline.comments)
}

pub fn tokens(project: Project, document: Arc<Document>) -> SemanticTokens {
    let file = project.file(document);
    let scope = project.scope(&file);
    // The file's own definitions come last, so that its local symbols replace those of others.
    let definitions = scope.iter().rev().flat_map(|file| &file.outline.definitions);
    let kinds: BTreeMap<&Symbol, Kind> = definitions.map(|it| (&it.symbol, it.kind)).collect();
    let names = file.outline.occurrences.iter().filter(|it| it.spelling != Spelling::Interpolated);
    let names = names.filter_map(|occurrence| {
        let highlight = match &occurrence.symbol {
            Symbol::Literal(_) => Highlight::String,
            Symbol::Mode(_) => Highlight::Namespace,
            symbol => highlight(*kinds.get(symbol)?),
        };
        Some((occurrence.range.clone(), highlight))
    });
    let comments = file.outline.comments.iter().map(|range| (range.clone(), Highlight::Comment));
    let all = names.chain(comments).chain(file.outline.highlights.iter().cloned());
    semantic_tokens(&file.document.text, all.collect())
}

fn highlight(kind: Kind) -> Highlight {
    match kind {
        Kind::Rule | Kind::Template | Kind::Extension => Highlight::Function,
        Kind::Token | Kind::Trivia => Highlight::Type,
        Kind::Fragment => Highlight::Macro,
        Kind::Mode => Highlight::Namespace,
        Kind::Variant => Highlight::EnumMember,
        Kind::Label => Highlight::Variable,
        Kind::Parameter => Highlight::Parameter,
        Kind::TemplateParameter => Highlight::TypeParameter,
    }
}

/// `None` for a text with a syntax error, which has its diagnostic already.
pub fn formatting(document: &Document) -> Option<Vec<TextEdit>> {
    let (old, new_text) = (document.as_str(), ll1_tools::format(&document.source()).ok()?);
    let range = document.text.range(&(0..old.len()));
    Some(Vec::from_iter((new_text != old).then_some(TextEdit { range, new_text })))
}
