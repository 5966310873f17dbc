//! The life of a session: the handshake, the edits to documents, and the shutdown.

use std::io::{self, BufRead};
use std::sync::Arc;
use std::sync::mpsc::{self, Sender};
use std::thread;

use gen_lsp_types::{
    DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams,
    TextDocumentContentChangeEvent as Change,
};
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use serde_json::{Value, from_value, json};

use crate::files::{Document, Files};
use crate::presentation::LEGEND;
use crate::service::{Service, error};
use crate::text::{Encoding, Text};
use crate::transport::{receive, send};
use crate::workers::{Client, Job, Workers};
use crate::{Ending, uri};

pub fn run(service: &dyn Service) -> Ending {
    let input = &mut io::stdin().lock();
    let refusal = (ErrorCode::ServerNotInitialized, "the first request must be `initialize`");
    let Some(initialize) = refuse_until(input, Some("initialize"), refusal) else {
        return Ending::Abrupt;
    };
    let (files, client) = handshake(service, initialize);
    let workers = Workers::new(service, client);
    let shutdown = thread::scope(|scope| {
        let [quick, slow] = [(); 2].map(|()| {
            let (sender, receiver) = mpsc::channel();
            scope.spawn(|| workers.run(receiver));
            sender
        });
        Session { workers: &workers, quick, slow, files }.run(input)
    });
    let Some(shutdown) = shutdown else { return Ending::Abrupt };
    send(Response::new_ok(shutdown.id, ()));
    refuse_until(input, None, (ErrorCode::InvalidRequest, "the server has shut down"));
    Ending::Orderly
}

/// Gives the request for `method`, or `None` at `exit` or the end of input.
fn refuse_until(
    input: &mut impl BufRead,
    method: Option<&str>,
    (code, reason): (ErrorCode, &str),
) -> Option<Request> {
    loop {
        match receive(input)? {
            Message::Request(request) if Some(&*request.method) == method => return Some(request),
            Message::Request(Request { id, .. }) => {
                send(Response { id, response_result: Err(error(code, reason)) });
            }
            Message::Notification(notification) if notification.method == "exit" => return None,
            _ => {}
        }
    }
}

/// Reads only what it needs, so that an odd capability elsewhere does not end the session.
fn handshake(service: &dyn Service, Request { id, params, .. }: Request) -> (Files, Client) {
    let offered = &params["capabilities"];
    let encodings = offered["general"]["positionEncodings"].as_array().into_iter().flatten();
    let encoding =
        encodings.filter_map(Value::as_str).find_map(Encoding::named).unwrap_or_default();
    let mut folders = folder_paths(&params["workspaceFolders"]);
    if folders.is_empty() {
        folders.extend(params["rootUri"].as_str().and_then(uri::to_path));
    }
    let symbols = &offered["textDocument"]["documentSymbol"];
    let client = Client {
        nests_symbols: symbols["hierarchicalDocumentSymbolSupport"] == true,
        refreshes_tokens: offered["workspace"]["semanticTokens"]["refreshSupport"] == true,
    };

    const INCREMENTAL: u32 = 2;
    let mut capabilities = service.capabilities();
    capabilities["positionEncoding"] = json!(encoding.name());
    capabilities["textDocumentSync"] =
        json!({ "openClose": true, "change": INCREMENTAL, "save": true });
    capabilities["codeActionProvider"] = json!({ "codeActionKinds": ["quickfix"] });
    capabilities["foldingRangeProvider"] = json!(true);
    capabilities["semanticTokensProvider"] =
        json!({ "legend": { "tokenTypes": LEGEND, "tokenModifiers": [] }, "full": true });
    let server = json!({ "name": "ll1", "version": env!("CARGO_PKG_VERSION") });
    send(Response::new_ok(id, json!({ "capabilities": capabilities, "serverInfo": server })));
    (Files::new(encoding, folders), client)
}

fn folder_paths(folders: &Value) -> Vec<String> {
    let folders = folders.as_array().into_iter().flatten();
    folders.filter_map(|folder| uri::to_path(folder["uri"].as_str()?)).collect()
}

struct Session<'s> {
    workers: &'s Workers<'s>,
    quick: Sender<Job>,
    slow: Sender<Job>,
    files: Files,
}

impl Session<'_> {
    /// Gives the `shutdown` request, if there is one.
    fn run(mut self, input: &mut impl BufRead) -> Option<Request> {
        loop {
            match receive(input)? {
                Message::Request(request) if request.method == "shutdown" => return Some(request),
                Message::Request(Request { id, method, .. }) if method == "initialize" => {
                    let refusal = error(ErrorCode::InvalidRequest, "the server is initialized");
                    send(Response { id, response_result: Err(refusal) });
                }
                Message::Request(request) => {
                    let worker =
                        if self.workers.is_slow(&request) { &self.slow } else { &self.quick };
                    _ = worker.send(self.workers.answer_job(request, &self.files));
                }
                Message::Notification(it) if it.method == "exit" => return None,
                Message::Notification(Notification { method, params }) => {
                    // There is nobody to reply to, and editors keep this stream as a log.
                    if let Err(cause) = self.take_note(&method, params) {
                        eprintln!("ll1: `{method}` is ignored: {cause}");
                    }
                }
                Message::Response(_) => {}
            }
        }
    }

    fn take_note(&mut self, method: &str, params: Value) -> serde_json::Result<()> {
        match method {
            "$/cancelRequest" => {
                self.workers.cancel(from_value(params["id"].clone())?);
                return Ok(());
            }
            "textDocument/didOpen" => {
                let DidOpenTextDocumentParams { text_document } = from_value(params)?;
                let document = Document::open(text_document, self.files.encoding);
                self.files.open.insert(document.uri.0.clone(), Arc::new(document));
                self.files.forget_listing();
            }
            "textDocument/didChange" => self.change(from_value(params)?),
            "textDocument/didClose" => {
                let DidCloseTextDocumentParams { text_document } = from_value(params)?;
                self.files.open.remove(&text_document.uri.0);
            }
            "workspace/didChangeWorkspaceFolders" => {
                let removed = folder_paths(&params["event"]["removed"]);
                self.files.folders.retain(|folder| !removed.contains(folder));
                self.files.folders.extend(folder_paths(&params["event"]["added"]));
                self.files.forget_listing();
            }
            "initialized" | "textDocument/didSave" | "workspace/didChangeWatchedFiles" => {
                self.files.forget_listing();
            }
            _ => return Ok(()),
        }
        _ = self.slow.send(self.workers.check_job(&self.files));
        Ok(())
    }

    fn change(&mut self, params: DidChangeTextDocumentParams) {
        let DidChangeTextDocumentParams { text_document: name, content_changes } = params;
        let Some(document) = self.files.open.get_mut(&name.text_document_identifier.uri.0) else {
            return;
        };
        let mut text = None;
        for change in content_changes {
            text = Some(match change {
                Change::TextDocumentContentChangePartial(part) => {
                    text.as_ref().unwrap_or(&document.text).edited(part.range, &part.text)
                }
                Change::TextDocumentContentChangeWholeDocument(whole) => {
                    Text::new(whole.text, self.files.encoding)
                }
            });
        }
        if let Some(text) = text {
            *document = Arc::new(document.changed(name.version, text));
        }
    }
}
