//! Definitions and references.

use gen_lsp_types::{
    Definition, DefinitionResponse, DocumentHighlight, DocumentHighlightKind, Location,
};

use super::outline::Symbol;
use super::project::{Place, Project, definitions};

pub fn definition(project: Project, (document, offset): Place) -> Option<DefinitionResponse> {
    let file = project.file(document);
    let locations = match file.outline.imports.iter().find(|(range, _)| range.contains(&offset)) {
        Some((_, path)) => vec![project.import(&file, path)?.location(&(0..0))],
        None => {
            let (symbol, scope) =
                (&file.outline.occurrence_at(offset)?.symbol, project.scope(&file));
            definitions(&scope, symbol).map(|(file, it)| file.document.location(&it.name)).collect()
        }
    };
    let has_any = !locations.is_empty();
    has_any.then_some(DefinitionResponse::Definition(Definition::LocationList(locations)))
}

pub fn references(
    project: Project,
    (document, offset): Place,
    with_definitions: bool,
) -> Option<Vec<Location>> {
    let file = project.file(document);
    let symbol = &file.outline.occurrence_at(offset)?.symbol;
    // Rules may write a token by its name or as its literal.
    let scope = project.scope(&file);
    let definition = definitions(&scope, symbol).next().map(|(_, definition)| definition);
    let name = definition.map_or(symbol, |definition| &definition.symbol);
    let literal = definition.and_then(|it| it.literal.clone()).map(Symbol::Literal);
    let mut locations = Vec::new();
    for file in project.sharing(&file, symbol) {
        let all = file.outline.occurrences.iter();
        let own = all.filter(|it| it.symbol == *name || Some(&it.symbol) == literal.as_ref());
        let wanted = own.filter(|it| with_definitions || !it.is_definition);
        locations.extend(wanted.map(|it| file.document.location(&it.range)));
    }
    Some(locations)
}

pub fn highlights(project: Project, (document, offset): Place) -> Option<Vec<DocumentHighlight>> {
    let file = project.file(document);
    let occurrences = file.outline.occurrences_of(&file.outline.occurrence_at(offset)?.symbol);
    let highlights = occurrences.map(|it| DocumentHighlight {
        range: file.document.text.range(&it.range),
        kind: Some(if it.is_definition {
            DocumentHighlightKind::Write
        } else {
            DocumentHighlightKind::Read
        }),
    });
    Some(highlights.collect())
}
