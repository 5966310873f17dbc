//! A diagnostic with its quick fixes.

use std::collections::HashMap;

use gen_lsp_types::{
    CodeAction, CodeActionKind, CodeActionParams, CodeActionResponse, Diagnostic, Location,
    TextEdit, Uri, WorkspaceEdit,
};

#[derive(Clone)]
pub struct Finding {
    pub uri: Uri,
    pub diagnostic: Diagnostic,
    /// Each has a title, and new texts for some places.
    pub fixes: Vec<(String, Vec<(Location, String)>)>,
}

/// The fixes of the findings that touch the range, or that the client names.
pub fn quick_fixes(findings: &[Finding], params: &CodeActionParams) -> Vec<CodeActionResponse> {
    let CodeActionParams { text_document, range, context, .. } = params;
    let is_quick_fix = |kind: &_| matches!(kind, CodeActionKind::QuickFix | CodeActionKind::Empty);
    if context.only.as_ref().is_some_and(|kinds| !kinds.iter().any(is_quick_fix)) {
        return Vec::new();
    }
    let mut actions = Vec::new();
    for Finding { uri, diagnostic, fixes } in findings {
        let own = diagnostic.range;
        let is_meant = own.start <= range.end && range.start <= own.end
            || context.diagnostics.iter().any(|named| named.range == own);
        if *uri != text_document.uri || !is_meant {
            continue;
        }
        actions.extend(fixes.iter().map(|(title, edits)| {
            CodeActionResponse::CodeAction(CodeAction {
                title: title.clone(),
                kind: Some(CodeActionKind::QuickFix),
                diagnostics: Some(vec![diagnostic.clone()]),
                is_preferred: Some(fixes.len() == 1),
                edit: Some(workspace_edit(edits.iter().cloned())),
                ..CodeAction::default()
            })
        }));
    }
    actions
}

pub fn workspace_edit(edits: impl IntoIterator<Item = (Location, String)>) -> WorkspaceEdit {
    let mut changes: HashMap<Uri, Vec<TextEdit>> = HashMap::new();
    for (Location { uri, range }, new_text) in edits {
        changes.entry(uri).or_default().push(TextEdit { range, new_text });
    }
    WorkspaceEdit { changes: Some(changes), ..WorkspaceEdit::default() }
}
