//! The life cycle, malformed messages, cancellation, and positions.

use serde_json::{Value, json};

use crate::client::{Client, slice};

const JAVA: &str = include_str!("../../../../sample-project/grammars/java.ll1");

fn code(reply: Value) -> Value {
    reply["error"]["code"].clone()
}

#[test]
fn a_session_has_a_start_and_an_end() {
    let mut client = Client::start(&["--stdio"], &[]);
    assert_eq!(code(client.request("textDocument/hover", json!({}))), -32002);
    let mut client = client.initialized(json!({}));
    assert_eq!(code(client.request("initialize", json!({}))), -32600);
    assert_eq!(client.request("shutdown", Value::Null).get("result"), Some(&Value::Null));
    assert_eq!(code(client.request("textDocument/hover", json!({}))), -32600);
    client.notify("exit", Value::Null);
    assert_eq!(client.finish(), (0, vec![]));

    let mut client = Client::for_grammars(&[]);
    client.notify("exit", Value::Null);
    assert_eq!(client.finish().0, 1);
    assert_eq!(Client::for_grammars(&[]).finish().0, 1);
    assert_eq!(Client::start(&["--grammar", "missing.ll1"], &[]).finish().0, 2);
}

#[test]
fn a_malformed_message_gets_an_error_and_the_server_lives_on() {
    let mut client = Client::editing("g.ll1", "/// Alive.\ns = \"a\";");
    assert_eq!(code(client.request("no/such/method", json!({}))), -32601);
    assert_eq!(code(client.request("textDocument/hover", json!({ "position": 3 }))), -32602);
    for (body, id, expected) in [
        ("{ not JSON", Value::Null, -32700),
        ("", Value::Null, -32700),
        (r#"[7, "shutdown"]"#, Value::Null, -32600),
        (r#"{"id": "x", "method": 5}"#, json!("x"), -32600),
        (r#"{"id": 1.5, "method": "shutdown"}"#, json!(1.5), -32600),
    ] {
        client.send(body);
        assert_eq!(code(client.reply(id)), expected, "{body}");
    }
    for bytes in [&b"Content-Length: 2\r\n\r\n\xff\xfe"[..], b"Content-Length: x\r\n\r\n{}"] {
        client.write_bytes(bytes);
        assert_eq!(code(client.reply(Value::Null)), -32700);
    }
    client.notify("textDocument/didChange", json!({ "textDocument": 1 }));
    client.notify("$/unknown", Value::Null);
    assert!(client.hover("s =").contains("Alive."));
    let far = json!({ "position": { "line": 99, "character": 99 } });
    assert_eq!(client.ask("hover", far.clone()), Value::Null);
    client.current = "never opened.ll1".to_owned();
    assert_eq!(client.ask("hover", far), Value::Null);
}

#[test]
fn stale_work_is_dropped() {
    let mut client = Client::editing("g.ll1", "s = \"a\";");
    // The request waits behind the check of a large grammar, as do the edits after it.
    client.send_changes(json!([{ "text": JAVA }]), JAVA);
    let start = json!({ "line": 0, "character": 0 });
    let params = json!({
        "textDocument": { "uri": client.uri("g.ll1") },
        "range": { "start": start, "end": start },
        "context": { "diagnostics": [] },
    });
    let id = client.send_request("textDocument/codeAction", params);
    client.notify("$/cancelRequest", json!({ "id": id }));
    let versions =
        [JAVA, JAVA, "s = t;"].map(|it| client.send_changes(json!([{ "text": it }]), it));
    assert_eq!(code(client.reply(id)), -32800);
    assert_eq!(client.diagnostics("g.ll1", |it| it["version"] == versions[2]).len(), 1);
    assert_eq!(client.finish().1, Vec::<Value>::new());
}

#[test]
fn columns_count_in_the_negotiated_encoding() {
    for (offered, column) in [(json!([]), 11), (json!(["x", "utf-8"]), 14), (json!(["utf-32"]), 10)]
    {
        let capabilities = json!({ "general": { "positionEncodings": offered } });
        let mut client = Client::start(&[], &[]).initialized(capabilities);
        let range = client.open("g.ll1", "\r\n\rs = \"é😀\"  t;")[0]["range"].clone();
        assert_eq!(range["start"], json!({ "line": 2, "character": column }), "{offered}");
        let version = client.send_changes(json!([{ "range": range, "text": "'t'" }]), "");
        assert!(client.diagnostics("g.ll1", |it| it["version"] == version).is_empty());
    }
}

#[test]
fn edits_keep_crlf_and_wide_characters_in_step() {
    let mut client =
        Client::editing("g.ll1", "\u{feff}s = \"😀\" t\r\n  | \"𝄞\";\r\nt = \"é\";\r\n");
    let found = client.replace("\"𝄞\"", "\"𝄞\"\r\n  \"😀\" wrong");
    assert_eq!(slice(&client.text("g.ll1"), &found[0]["range"]), "wrong");
    assert!(client.replace("wrong", "t").is_empty());
    assert_eq!(client.locations("references", "t ="), ["g.ll1:1:t", "g.ll1:3:t", "g.ll1:4:t"]);
}

#[test]
fn a_buffer_that_was_never_saved_is_served_until_it_is_closed() {
    let mut client = Client::for_grammars(&[]);
    let uri = "untitled:Untitled-1";
    let item = json!({ "uri": uri, "languageId": "bnf", "version": 1, "text": "S -> a | a b" });
    client.notify("textDocument/didOpen", json!({ "textDocument": item }));
    let published = client.wait(|it| it["params"]["uri"] == uri);
    assert_eq!(published["params"]["diagnostics"][0]["code"], "first-first");
    client.notify("textDocument/didClose", json!({ "textDocument": { "uri": uri } }));
    assert_eq!(client.wait(|it| it["params"]["uri"] == uri)["params"]["diagnostics"], json!([]));
}
