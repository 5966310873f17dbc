//! The server for documents in the language of one grammar, which runs the interpreter on them.

mod compiled;
mod completion;
mod highlighting;
mod structure;

use std::path::Path;
use std::sync::{Arc, Mutex};

use gen_lsp_types::{
    CompletionRequest, Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity,
    FoldingRangeRequest, Request, SelectionRangeRequest, SemanticTokensRequest, Uri,
};
use ll1::interpret::editor::SyntaxError;
use ll1_core::syntax::imported_path;
use serde_json::{Value, json};

use crate::files::{Document, Files, lock};
use crate::finding::Finding;
use crate::memo::Memo;
use crate::service::{Dispatch, Service};
use compiled::Language;

pub struct Documents {
    /// The absolute path of the grammar.
    grammar: String,
    start: Option<String>,
    versions: Memo<Result<Arc<Language>, String>>,
    /// The last version without errors, which serves while the grammar is being edited.
    working: Mutex<Option<Arc<Language>>>,
}

/// The grammar as it is now.
struct Current {
    files: Vec<Arc<Document>>,
    language: Option<Arc<Language>>,
    error: Option<String>,
}

impl Documents {
    pub fn new(grammar: &Path, start: Option<String>) -> Self {
        let path = std::path::absolute(grammar).unwrap_or_else(|_| grammar.to_owned());
        let grammar = imported_path("", &path.to_string_lossy());
        Self { grammar, start, versions: Memo::default(), working: Mutex::default() }
    }

    fn current(&self, files: &Files) -> Current {
        let (files, version) = match files.by_name(&self.grammar) {
            Ok(root) => {
                let (source, files) = files.with_imports(&root);
                let compile = || Language::new(&source, self.start.as_deref()).map(Arc::new);
                let version = (*self.versions.get(&files, compile)).clone();
                (files, version)
            }
            Err(cause) => (Vec::new(), Err(format!("cannot read {}: {cause}", self.grammar))),
        };
        let mut working = lock(&self.working);
        let error = version.map(|language| *working = Some(language)).err();
        Current { files, language: working.clone(), error }
    }

    fn document(&self, files: &Files, uri: &Uri) -> Option<(Arc<Language>, Arc<Document>)> {
        let (current, document) = (self.current(files), files.by_uri(uri)?);
        current.serves(&document).then_some((current.language?, document))
    }
}

impl Current {
    /// A client may also send the grammar's own files, whose unsaved text then counts.
    fn serves(&self, document: &Document) -> bool {
        !self.files.iter().any(|file| file.is_same_file(document))
    }
}

impl Service for Documents {
    fn capabilities(&self) -> Value {
        json!({ "completionProvider": {}, "selectionRangeProvider": true })
    }

    fn is_slow(&self, method: &str) -> bool {
        method != CompletionRequest::METHOD.as_str()
    }

    fn answer<'r>(&self, files: &Files, dispatch: Dispatch<'r>) -> Dispatch<'r> {
        dispatch
            .on::<CompletionRequest>(|it| {
                let place = it.text_document_position_params;
                let (language, document) = self.document(files, &place.text_document.uri)?;
                let text = &document.text;
                Some(completion::keywords(&language, text, text.offset(place.position)))
            })
            .on::<SemanticTokensRequest>(|it| {
                let (language, document) = self.document(files, &it.text_document.uri)?;
                Some(structure::tokens(&language, &document))
            })
            .on::<FoldingRangeRequest>(|it| {
                let (language, document) = self.document(files, &it.text_document.uri)?;
                Some(structure::folding(&language, &document))
            })
            .on::<SelectionRangeRequest>(|it| {
                let (language, document) = self.document(files, &it.text_document.uri)?;
                Some(structure::selections(&language, &document, &it.positions))
            })
    }

    fn findings(&self, files: &Files, is_stale: &dyn Fn() -> bool) -> Vec<Finding> {
        let (current, mut findings) = (self.current(files), Vec::new());
        let documents = files.open.values().filter(|document| current.serves(document));
        for document in documents.take_while(|_| !is_stale()) {
            match (&current.language, &current.error) {
                (Some(language), _) => {
                    findings.extend(
                        language.parse(document).errors.iter().map(|it| finding(document, it)),
                    );
                }
                (None, error) => findings.extend(error.iter().map(|error| {
                    let message = format!("this file is not checked: {error}");
                    finding(
                        document,
                        &SyntaxError { span: 0..0, message, opener: None, repair: None },
                    )
                })),
            }
        }
        findings
    }

    fn trouble(&self, files: &Files) -> Option<String> {
        let Current { language, error, .. } = self.current(files);
        let fallback =
            if language.is_some() { "; the last working grammar stays in use" } else { "" };
        error.map(|error| error + fallback)
    }
}

fn finding(document: &Document, error: &SyntaxError) -> Finding {
    let opener = error.opener.as_ref().map(|opener| DiagnosticRelatedInformation {
        location: document.location(opener),
        message: "this is still open".to_owned(),
    });
    // After the last line break, some editors have no line to show an error on.
    let (length, end) = (document.as_str().len(), document.as_str().trim_end().len());
    let span = if error.span.start == length { &(end..end) } else { &error.span };
    let diagnostic = Diagnostic {
        range: document.text.range(span),
        severity: Some(DiagnosticSeverity::Error),
        source: Some("ll1".to_owned()),
        message: error.message.clone().into(),
        related_information: opener.map(|opener| vec![opener]),
        ..Diagnostic::default()
    };
    let fixes = error.repair.iter().map(|repair| {
        let text = repair.text.replace("\r\n", "\n").replace('\n', document.text.line_ending());
        (repair.message.clone(), vec![(document.location(&repair.span), text)])
    });
    Finding { uri: document.uri.clone(), diagnostic, fixes: fixes.collect() }
}
