//! What the two servers differ in.

use gen_lsp_types::Request;
use lsp_server::{ErrorCode, ResponseError};
use serde_json::Value;

use crate::files::Files;
use crate::finding::Finding;

pub type Reply<T = Value> = Result<T, ResponseError>;

pub trait Service: Sync {
    /// Those beyond what both servers have: diagnostics, quick fixes, semantic tokens and folding.
    fn capabilities(&self) -> Value;

    /// Whether a request may take as long as a check, so that others should not wait for it.
    fn is_slow(&self, method: &str) -> bool;

    fn answer<'r>(&self, files: &Files, dispatch: Dispatch<'r>) -> Dispatch<'r>;

    /// The diagnostics for all open documents. It may stop early once the work `is_stale`.
    fn findings(&self, files: &Files, is_stale: &dyn Fn() -> bool) -> Vec<Finding>;

    /// What keeps the service from working as it should, for the editor to show.
    fn trouble(&self, _files: &Files) -> Option<String> {
        None
    }
}

/// A request on its way to the handler for its method.
pub struct Dispatch<'r> {
    request: &'r lsp_server::Request,
    reply: Option<Reply>,
    /// Whether the client takes document symbols as a tree.
    pub nests_symbols: bool,
}

impl<'r> Dispatch<'r> {
    pub fn new(request: &'r lsp_server::Request, nests_symbols: bool) -> Self {
        Self { request, reply: None, nests_symbols }
    }

    pub fn on<R: Request>(self, handler: impl FnOnce(R::Params) -> R::Result) -> Self {
        self.try_on::<R>(|params| Ok(handler(params)))
    }

    /// The handler may refuse, with a reason for the user.
    pub fn try_on<R: Request>(
        mut self,
        handler: impl FnOnce(R::Params) -> Result<R::Result, String>,
    ) -> Self {
        if self.request.method == R::METHOD.as_str() {
            let params = serde_json::from_value(self.request.params.clone());
            let params = params.map_err(|cause| error(ErrorCode::InvalidParams, cause));
            self.reply = Some(params.and_then(|params| {
                let result = handler(params).map_err(|it| error(ErrorCode::RequestFailed, it))?;
                serde_json::to_value(result).map_err(|it| error(ErrorCode::InternalError, it))
            }));
        }
        self
    }

    pub fn finish(self) -> Reply {
        let unknown = || format!("this server has no method `{}`", self.request.method);
        self.reply.unwrap_or_else(|| Err(error(ErrorCode::MethodNotFound, unknown())))
    }
}

pub fn error(code: ErrorCode, message: impl ToString) -> ResponseError {
    ResponseError { code: code as i32, message: message.to_string(), data: None }
}
