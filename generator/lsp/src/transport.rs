//! Messages on standard input and output.
//!
//! The reader of `lsp-server` gives up at the first malformed message, and does not say which
//! request that was. This one goes on, so that the client gets an error for it.

use std::io::{self, BufRead, Read, Write};

use gen_lsp_types::Notification;
use lsp_server::{ErrorCode, Message};
use serde_json::{Value, json};

/// `None` at the end of input. Malformed messages are answered here, and passed over.
pub fn receive(input: &mut impl BufRead) -> Option<Message> {
    loop {
        let body = body(input)?;
        let value = match serde_json::from_slice::<Value>(&body) {
            Ok(value) => value,
            Err(cause) => {
                refuse(Value::Null, ErrorCode::ParseError, &cause.to_string());
                continue;
            }
        };
        let (id, is_object) = (value.get("id").cloned(), value.is_object());
        match serde_json::from_value(value) {
            // That is how a request with an unusable id is read.
            Ok(Message::Notification(_)) if id.as_ref().is_some_and(|id| !id.is_null()) => {}
            Ok(message) if is_object => return Some(message),
            _ => {}
        }
        let id = id.filter(|id| id.is_number() || id.is_string()).unwrap_or_default();
        refuse(id, ErrorCode::InvalidRequest, "this is no request, response or notification");
    }
}

fn body(input: &mut impl BufRead) -> Option<Vec<u8>> {
    let mut length = None;
    let length = loop {
        let mut line = Vec::new();
        input.read_until(b'\n', &mut line).ok().filter(|&count| count > 0)?;
        let line = String::from_utf8_lossy(&line).trim().to_ascii_lowercase();
        match (line.rsplit_once("content-length:"), length) {
            // After a wrong length, the rest of a body stands before the next header.
            (Some((_, number)), _) => length = number.trim().parse::<u64>().ok(),
            (None, Some(length)) if line.is_empty() => break length,
            (None, None) if line.is_empty() => {
                refuse(Value::Null, ErrorCode::ParseError, "a message needs a Content-Length");
            }
            _ => {}
        }
    };
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body).ok().filter(|&count| count as u64 == length)?;
    Some(body)
}

/// A `Response` cannot have the id `null`.
fn refuse(id: Value, code: ErrorCode, message: &str) {
    let error = json!({ "code": code as i32, "message": message });
    let body = json!({ "jsonrpc": "2.0", "id": id, "error": error }).to_string();
    let mut output = io::stdout().lock();
    _ = write!(output, "Content-Length: {}\r\n\r\n{body}", body.len());
    _ = output.flush();
}

/// If the client has gone, the end of input follows.
pub fn send(message: impl Into<Message>) {
    _ = message.into().write(&mut io::stdout().lock());
}

pub fn notify<N: Notification>(params: N::Params) {
    send(lsp_server::Notification::new(N::METHOD.as_str().to_owned(), params));
}
