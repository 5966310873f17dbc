//! The server for `.ll1` and `.bnf` files.
//!
//! It knows a grammar at three depths. An `outline` has the names in one file, however broken that
//! is, and serves most requests. Hover also needs the sets and the types. Only diagnostics need the
//! whole check, with the lexer and the decisions.

mod completion;
mod diagnostics;
mod hover;
mod navigation;
mod outline;
mod project;
mod rename;
mod structure;

use gen_lsp_types::{
    CompletionRequest, DefinitionRequest, DocumentFormattingRequest, DocumentHighlightRequest,
    DocumentSymbolRequest, FoldingRangeRequest, HoverRequest, PrepareRenameRequest,
    ReferencesRequest, RenameRequest, SemanticTokensRequest,
};
use serde_json::{Value, json};

use crate::files::Files;
use crate::finding::Finding;
use crate::memo::Memo;
use crate::service::{Dispatch, Service};
use project::Project;

#[derive(Default)]
pub struct Grammars {
    outlines: Memo<outline::Outline>,
    models: Memo<Option<hover::Model>>,
    checks: Memo<Vec<Finding>>,
}

impl Grammars {
    fn project<'p>(&'p self, files: &'p Files) -> Project<'p> {
        Project { files, outlines: &self.outlines }
    }
}

impl Service for Grammars {
    fn capabilities(&self) -> Value {
        json!({
            "hoverProvider": true,
            "definitionProvider": true,
            "referencesProvider": true,
            "documentHighlightProvider": true,
            "renameProvider": { "prepareProvider": true },
            "completionProvider": { "triggerCharacters": ["%"] },
            "documentSymbolProvider": true,
            "documentFormattingProvider": true,
            "workspace": { "workspaceFolders": { "supported": true, "changeNotifications": true } },
        })
    }

    fn is_slow(&self, _: &str) -> bool {
        false
    }

    fn answer<'r>(&self, files: &Files, dispatch: Dispatch<'r>) -> Dispatch<'r> {
        let (project, nests_symbols) = (self.project(files), dispatch.nests_symbols);
        dispatch
            .on::<HoverRequest>(|it| {
                hover::hover(project, &self.models, files.at(&it.text_document_position_params)?)
            })
            .on::<DefinitionRequest>(|it| {
                navigation::definition(project, files.at(&it.text_document_position_params)?)
            })
            .on::<ReferencesRequest>(|it| {
                let place = files.at(&it.text_document_position_params)?;
                navigation::references(project, place, it.context.include_declaration)
            })
            .on::<DocumentHighlightRequest>(|it| {
                navigation::highlights(project, files.at(&it.text_document_position_params)?)
            })
            .on::<PrepareRenameRequest>(|it| {
                rename::prepare(project, files.at(&it.text_document_position_params)?)
            })
            .try_on::<RenameRequest>(|it| {
                let place = files.at(&it.text_document_position_params);
                place.map(|place| rename::rename(project, place, &it.new_name)).transpose()
            })
            .on::<CompletionRequest>(|it| {
                Some(completion::complete(project, files.at(&it.text_document_position_params)?))
            })
            .on::<DocumentSymbolRequest>(|it| {
                let document = files.by_uri(&it.text_document.uri)?;
                Some(structure::symbols(&project.file(document), nests_symbols))
            })
            .on::<FoldingRangeRequest>(|it| {
                Some(structure::folding(&project.file(files.by_uri(&it.text_document.uri)?)))
            })
            .on::<SemanticTokensRequest>(|it| {
                Some(structure::tokens(project, files.by_uri(&it.text_document.uri)?))
            })
            .on::<DocumentFormattingRequest>(|it| {
                structure::formatting(&*files.by_uri(&it.text_document.uri)?)
            })
    }

    fn findings(&self, files: &Files, is_stale: &dyn Fn() -> bool) -> Vec<Finding> {
        diagnostics::findings(self.project(files), &self.checks, is_stale)
    }
}
