//! The diagnostics of `ll1 check`, for each open file and for the grammars that use an open library.

use std::sync::Arc;

use gen_lsp_types::{
    Code, Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, DiagnosticTag, Location,
};
use ll1::{Options, Severity};

use super::project::{File, Project, documents};
use crate::files::Document;
use crate::finding::Finding;
use crate::memo::Memo;

pub fn findings(
    project: Project,
    checks: &Memo<Vec<Finding>>,
    is_stale: &dyn Fn() -> bool,
) -> Vec<Finding> {
    let mut all: Vec<Finding> = Vec::new();
    for document in project.files.open.values() {
        for (index, grammar) in project.contexts(&project.file(document.clone())).iter().enumerate()
        {
            if is_stale() {
                return all;
            }
            for finding in checks.get(&documents(grammar), || check(project, grammar)).iter() {
                // An importer's own errors are shown when it is open itself.
                let is_wanted = index == 0 || finding.uri == document.uri;
                let is_same =
                    |it: &Finding| it.uri == finding.uri && it.diagnostic == finding.diagnostic;
                if is_wanted && !all.iter().any(is_same) {
                    all.push(finding.clone());
                }
            }
        }
    }
    all
}

fn check(project: Project, grammar: &[File]) -> Vec<Finding> {
    let (source, documents) = project.files.with_imports(&grammar[0].document);
    let report = ll1::check(&source, &Options::new());
    let findings = report.diagnostics().iter().filter_map(|it| finding(it, &documents));
    let mut findings: Vec<_> = findings.collect();
    findings.extend(broken_imports(project, &grammar[0], &findings));
    findings
}

fn finding(diagnostic: &ll1::Diagnostic, documents: &[Arc<Document>]) -> Option<Finding> {
    let locate = |location: &ll1::Location| {
        Some(documents.iter().find(|it| it.name == location.file)?.location(&location.range))
    };
    let Location { uri, range } = locate(&diagnostic.location())?;
    let lines = [diagnostic.message()].into_iter().chain(diagnostic.label()).map(str::to_owned);
    let related = diagnostic.secondary_labels().into_iter().filter_map(|label| {
        let message = if label.message.is_empty() { "also here".to_owned() } else { label.message };
        Some(DiagnosticRelatedInformation { location: locate(&label.location)?, message })
    });
    let fixes = diagnostic.suggestions().into_iter().filter_map(|suggestion| {
        let edits =
            suggestion.edits.into_iter().map(|it| Some((locate(&it.location)?, it.replacement)));
        Some((suggestion.message, edits.collect::<Option<_>>()?))
    });
    let is_unused = matches!(diagnostic.code(), "unreachable-rule" | "unused-token");
    let diagnostic = Diagnostic {
        range,
        severity: Some(match diagnostic.severity() {
            Severity::Error => DiagnosticSeverity::Error,
            Severity::Warning => DiagnosticSeverity::Warning,
            _ => DiagnosticSeverity::Information,
        }),
        code: Some(Code::String(diagnostic.code().to_owned())),
        source: Some("ll1".to_owned()),
        message: lines.chain(diagnostic.notes()).collect::<Vec<_>>().join("\n").into(),
        tags: is_unused.then(|| vec![DiagnosticTag::Unnecessary]),
        related_information: Some(related.collect::<Vec<_>>()).filter(|it| !it.is_empty()),
        ..Diagnostic::default()
    };
    Some(Finding { uri, diagnostic, fixes: fixes.collect() })
}

/// An error at each `%import` that leads to errors, since few editors show those of a closed file.
fn broken_imports(project: Project, root: &File, findings: &[Finding]) -> Vec<Finding> {
    let is_error = |it: &&Finding| it.diagnostic.severity == Some(DiagnosticSeverity::Error);
    let elsewhere = findings.iter().filter(is_error).filter(|it| it.uri != root.document.uri);
    let broken = root.outline.imports.iter().filter_map(|(range, path)| {
        let imported = project.grammar(&project.file(project.import(root, path)?));
        let errors =
            elsewhere.clone().filter(|it| imported.iter().any(|file| file.document.uri == it.uri));
        let related = errors.map(|Finding { uri, diagnostic, .. }| DiagnosticRelatedInformation {
            location: Location { uri: uri.clone(), range: diagnostic.range },
            message: match &diagnostic.message {
                gen_lsp_types::Message::String(text) => text.lines().take(1).collect(),
                gen_lsp_types::Message::MarkupContent(markup) => markup.value.clone(),
            },
        });
        let related: Vec<_> = related.collect();
        let diagnostic = Diagnostic {
            range: root.document.text.range(range),
            severity: Some(DiagnosticSeverity::Error),
            code: Some(Code::String("import".to_owned())),
            source: Some("ll1".to_owned()),
            message: format!("an imported file has an error: {}", related.first()?.message).into(),
            related_information: Some(related),
            ..Diagnostic::default()
        };
        Some(Finding { uri: root.document.uri.clone(), diagnostic, fixes: Vec::new() })
    });
    broken.collect()
}
