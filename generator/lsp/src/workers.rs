//! Runs a service on two threads, so that a check never holds up a hover.
//!
//! One takes the quick requests. The other takes the slow ones, publishes diagnostics, and in idle
//! moments looks for changes on disk. Stale work is dropped: a request once the client has cancelled
//! it, and a check once there has been another edit.

use std::collections::{BTreeMap, BTreeSet};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use gen_lsp_types::{
    CodeActionRequest, Diagnostic, MessageType, PublishDiagnosticsNotification,
    PublishDiagnosticsParams, Request as _, SemanticTokensRefreshRequest, ShowMessageNotification,
    ShowMessageParams, Uri,
};
use ll1_core::checked::with_deep_stack;
use lsp_server::{ErrorCode, Request, RequestId, Response};

use crate::files::{Document, Files, lock};
use crate::finding::{Finding, quick_fixes};
use crate::service::{Dispatch, Reply, Service, error};
use crate::transport::{notify, send};

/// Polling works with every editor and file system, and only a few files are watched.
const POLL_INTERVAL: Duration = Duration::from_millis(300);

const BUG: &str = "ll1 has failed on this text, which is a bug in ll1";

pub enum Job {
    Answer(Request, Files),
    /// With the revision of the snapshot.
    Check(usize, Files),
}

/// What the client has said it can do.
#[derive(Clone, Copy)]
pub struct Client {
    pub nests_symbols: bool,
    pub refreshes_tokens: bool,
}

/// What the threads share.
pub struct Workers<'w> {
    service: &'w dyn Service,
    client: Client,
    unanswered: Mutex<BTreeSet<RequestId>>,
    revision: AtomicUsize,
}

/// What the client was told last.
#[derive(Default)]
struct Published {
    /// By URI.
    diagnostics: BTreeMap<String, Vec<Diagnostic>>,
    /// The documents that those are for. A new version is published even if it has the same.
    open: BTreeMap<String, Arc<Document>>,
    trouble: Option<String>,
}

impl<'w> Workers<'w> {
    pub fn new(service: &'w dyn Service, client: Client) -> Self {
        Self { service, client, unanswered: Mutex::default(), revision: AtomicUsize::new(0) }
    }

    pub fn is_slow(&self, request: &Request) -> bool {
        request.method == CodeActionRequest::METHOD.as_str()
            || self.service.is_slow(&request.method)
    }

    pub fn answer_job(&self, request: Request, files: &Files) -> Job {
        lock(&self.unanswered).insert(request.id.clone());
        Job::Answer(request, files.clone())
    }

    /// Every earlier check is stale from now on.
    pub fn check_job(&self, files: &Files) -> Job {
        Job::Check(self.revision.fetch_add(1, Ordering::Relaxed) + 1, files.clone())
    }

    pub fn cancel(&self, id: RequestId) {
        self.reply(id, Err(error(ErrorCode::RequestCanceled, "the request was cancelled")));
    }

    /// Works until the sender is gone and all jobs are done.
    pub fn run(&self, jobs: Receiver<Job>) {
        let (mut published, mut latest, mut refreshes) = (Published::default(), None, 0);
        loop {
            match (jobs.recv_timeout(POLL_INTERVAL), &latest) {
                (Ok(Job::Answer(request, files)), _) => self.answer(&request, &files),
                (Ok(Job::Check(revision, files)), _) => {
                    self.check(revision, &files, &mut published);
                    latest = Some((revision, files));
                }
                (Err(RecvTimeoutError::Timeout), Some((revision, files))) if files.poll_disk() => {
                    self.check(*revision, files, &mut published);
                    if self.client.refreshes_tokens {
                        refreshes += 1;
                        let method = SemanticTokensRefreshRequest::METHOD.to_string();
                        send(Request::new(refreshes.into(), method, ()));
                    }
                }
                (Err(RecvTimeoutError::Timeout), _) => {}
                (Err(RecvTimeoutError::Disconnected), _) => return,
            }
        }
    }

    fn answer(&self, request: &Request, files: &Files) {
        if !lock(&self.unanswered).contains(&request.id) {
            return;
        }
        let reply = isolated(|| {
            let dispatch = Dispatch::new(request, self.client.nests_symbols);
            let dispatch = dispatch.on::<CodeActionRequest>(|mut params| {
                params.text_document.uri = files.by_uri(&params.text_document.uri)?.uri.clone();
                Some(quick_fixes(&self.service.findings(files, &|| false), &params))
            });
            self.service.answer(files, dispatch).finish()
        });
        let failed = || Err(error(ErrorCode::InternalError, BUG));
        self.reply(request.id.clone(), reply.unwrap_or_else(failed));
    }

    /// A request gets one reply, be it the result or the cancellation.
    fn reply(&self, id: RequestId, response_result: Reply) {
        if lock(&self.unanswered).remove(&id) {
            send(Response { id, response_result });
        }
    }

    fn check(&self, revision: usize, files: &Files, published: &mut Published) {
        let is_stale = || self.revision.load(Ordering::Relaxed) != revision;
        if is_stale() {
            return;
        }
        let found =
            isolated(|| (self.service.findings(files, &is_stale), self.service.trouble(files)));
        let (findings, trouble) = found.unwrap_or_else(|| (Vec::new(), Some(BUG.to_owned())));
        if !is_stale() {
            published.update(files, findings, trouble);
        }
    }
}

impl Published {
    fn update(&mut self, files: &Files, findings: Vec<Finding>, trouble: Option<String>) {
        if let Some(message) = trouble.clone().filter(|_| trouble != self.trouble) {
            notify::<ShowMessageNotification>(ShowMessageParams {
                kind: MessageType::Warning,
                message,
            });
        }
        self.trouble = trouble;
        let uris = files.open.keys().chain(self.diagnostics.keys());
        let mut current: BTreeMap<_, _> = uris.map(|uri| (uri.clone(), Vec::new())).collect();
        for Finding { uri, diagnostic, .. } in findings {
            current.entry(uri.0).or_default().push(diagnostic);
        }
        for (uri, diagnostics) in &current {
            let document = files.open.get(uri);
            let is_same_text = document.map(Arc::as_ptr) == self.open.get(uri).map(Arc::as_ptr);
            if !is_same_text || self.diagnostics.get(uri) != Some(diagnostics) {
                notify::<PublishDiagnosticsNotification>(PublishDiagnosticsParams {
                    uri: Uri(uri.clone()),
                    version: document.and_then(|document| document.version),
                    diagnostics: diagnostics.clone(),
                });
            }
        }
        current.retain(|uri, diagnostics| files.open.contains_key(uri) || !diagnostics.is_empty());
        (self.diagnostics, self.open) = (current, files.open.clone());
    }
}

/// `None` after a panic. The work gets a new thread, which also frees the source map that
/// proc-macro2 keeps for each thread and never shrinks.
fn isolated<T: Send>(work: impl Fn() -> T + Sync) -> Option<T> {
    catch_unwind(AssertUnwindSafe(|| with_deep_stack(work))).ok()
}
