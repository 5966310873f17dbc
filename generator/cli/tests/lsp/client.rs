//! A small editor. It counts columns in UTF-16, with code of its own.

use std::collections::BTreeMap;
use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use serde_json::{Value, json};
use tempfile::TempDir;

/// Only a server that hangs takes this long.
const PATIENCE: Duration = Duration::from_secs(300);

pub struct Client {
    pub folder: TempDir,
    server: Child,
    messages: Receiver<Value>,
    /// Those that came while another was awaited.
    unread: Vec<Value>,
    /// The last id or version.
    counter: i64,
    pub capabilities: Value,
    buffers: BTreeMap<String, String>,
    /// The file that requests are about: the one that was opened or changed last.
    pub current: String,
}

impl Client {
    /// A server in a new folder with these files, before the handshake.
    pub fn start(arguments: &[&str], files: &[(&str, &str)]) -> Self {
        let folder = tempfile::Builder::new().prefix("a b%é#").tempdir().unwrap();
        for (name, text) in files {
            let path = folder.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
        }
        let mut command = Command::new(env!("CARGO_BIN_EXE_ll1"));
        command.arg("lsp").args(arguments).current_dir(&folder);

        command.stderr(fs::File::create(folder.path().join("log")).unwrap());
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut output = BufReader::new(server.stdout.take().unwrap());
        let (sender, messages) = mpsc::channel();
        std::thread::spawn(move || {
            std::iter::from_fn(|| read(&mut output)).try_for_each(|it| sender.send(it))
        });
        let (unread, counter, capabilities, buffers, current) = Default::default();
        Self { folder, server, messages, unread, counter, capabilities, buffers, current }
    }

    pub fn initialized(mut self, capabilities: Value) -> Self {
        let params = json!({ "rootUri": self.uri(""), "capabilities": capabilities });
        self.capabilities = self.request("initialize", params)["result"]["capabilities"].take();
        self.notify("initialized", json!({}));
        self
    }

    pub fn for_grammars(files: &[(&str, &str)]) -> Self {
        let symbols = json!({ "hierarchicalDocumentSymbolSupport": true });
        Self::start(&[], files)
            .initialized(json!({ "textDocument": { "documentSymbol": symbols } }))
    }

    /// With one open grammar.
    pub fn editing(name: &str, text: &str) -> Self {
        let mut client = Self::for_grammars(&[]);
        client.open(name, text);
        client
    }

    pub fn for_language(grammar: &str) -> Self {
        Self::start(&["--grammar", "g.ll1"], &[("g.ll1", grammar)]).initialized(json!({}))
    }

    pub fn uri(&self, name: &str) -> String {
        let path = format!("{}/{name}", self.folder.path().display()).replace('\\', "/");
        let escaped = path.trim_start_matches('/').bytes().map(|byte| match byte {
            b'/' | b'-' | b'.' | b'_' | b'~' | b'0'..=b'9' | b'a'..=b'z' | b'A'..=b'Z' => {
                char::from(byte).to_string()
            }
            _ => format!("%{byte:02X}"),
        });
        format!("file:///{}", escaped.collect::<String>())
    }

    pub fn write_bytes(&mut self, bytes: &[u8]) {
        self.server.stdin.as_ref().unwrap().write_all(bytes).unwrap();
    }

    pub fn send(&mut self, body: impl ToString) {
        let body = body.to_string();
        self.write_bytes(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({ "jsonrpc": "2.0", "method": method, "params": params }));
    }

    /// The first message that `is_wanted`.
    pub fn wait(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            if let Some(index) = self.unread.iter().position(&is_wanted) {
                return self.unread.remove(index);
            }
            let message = self.messages.recv_timeout(PATIENCE);
            self.unread.push(message.unwrap_or_else(|it| panic!("{it}; got {:?}", self.unread)));
        }
    }

    pub fn reply(&mut self, id: Value) -> Value {
        self.wait(|it| it.get("id") == Some(&id) && it.get("method").is_none())
    }

    /// Gives the id.
    pub fn send_request(&mut self, method: &str, params: Value) -> Value {
        self.counter += 1;
        self.send(
            json!({ "jsonrpc": "2.0", "id": self.counter, "method": method, "params": params }),
        );
        json!(self.counter)
    }

    pub fn request(&mut self, method: &str, params: Value) -> Value {
        let id = self.send_request(method, params);
        self.reply(id)
    }

    /// The exit status, and the messages that nobody waited for.
    pub fn finish(mut self) -> (i32, Vec<Value>) {
        let status = self.server.wait().unwrap().code().unwrap();
        (status, self.unread.drain(..).chain(self.messages.iter()).collect())
    }

    /// Gives the diagnostics.
    pub fn open(&mut self, name: &str, text: &str) -> Vec<Value> {
        self.counter += 1;
        let (uri, version) = (self.uri(name), self.counter);
        let item = json!({ "uri": uri, "languageId": "any", "version": version, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": item }));
        self.show(name, text);
        self.diagnostics(name, |it| it["version"] == version)
    }

    fn show(&mut self, name: &str, text: &str) {
        self.buffers.insert(name.to_owned(), text.to_owned());
        self.current = name.to_owned();
    }

    /// Sends changes that lead to `text`, and gives the version.
    pub fn send_changes(&mut self, changes: Value, text: &str) -> i64 {
        self.counter += 1;
        let document = json!({ "uri": self.uri(&self.current), "version": self.counter });
        self.notify(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": changes }),
        );
        self.show(&self.current.clone(), text);
        self.counter
    }

    /// Replaces the first `old` by an incremental change, and gives the diagnostics.
    pub fn replace(&mut self, old: &str, new: &str) -> Vec<Value> {
        let text = self.text(&self.current);
        let start = text.find(old).unwrap();
        let range =
            json!({ "start": position(&text, start), "end": position(&text, start + old.len()) });
        let version = self
            .send_changes(json!([{ "range": range, "text": new }]), &text.replacen(old, new, 1));
        self.diagnostics(&self.current.clone(), |it| it["version"] == version)
    }

    /// The next that are published for the file and pass the test.
    pub fn diagnostics(&mut self, name: &str, is_wanted: impl Fn(&Value) -> bool) -> Vec<Value> {
        let uri = self.uri(name);
        let message = self.wait(|it| it["params"]["uri"] == uri && is_wanted(&it["params"]));
        list(&message["params"]["diagnostics"])
    }

    pub fn text(&self, name: &str) -> String {
        let on_disk =
            || fs::read_to_string(self.folder.path().join(name)).unwrap().replace('\u{feff}', "");
        self.buffers.get(name).cloned().unwrap_or_else(on_disk)
    }

    pub fn cursor(&self, marked: &str) -> Value {
        let text = self.text(&self.current);
        let start = text.find(&marked.replace('‸', "")).unwrap_or_else(|| panic!("no {marked}"));
        position(&text, start + marked.find('‸').unwrap_or(0))
    }

    /// The whole reply to a request about the current file.
    pub fn try_ask(&mut self, method: &str, mut params: Value) -> Value {
        params["textDocument"] = json!({ "uri": self.uri(&self.current) });
        self.request(&format!("textDocument/{method}"), params)
    }

    pub fn ask(&mut self, method: &str, params: Value) -> Value {
        let mut reply = self.try_ask(method, params);
        assert!(reply.get("error").is_none(), "{method}: {reply}\n{}", self.text(&self.current));
        reply["result"].take()
    }

    pub fn ask_at(&mut self, method: &str, marked: &str) -> Value {
        let context = json!({ "includeDeclaration": true, "triggerKind": 1 });
        self.ask(method, json!({ "position": self.cursor(marked), "context": context }))
    }

    pub fn hover(&mut self, marked: &str) -> String {
        string(&self.ask_at("hover", marked)["contents"]["value"])
    }

    /// The labels, with spaces between them.
    pub fn completions(&mut self, marked: &str) -> String {
        let items = list(&self.ask_at("completion", marked));
        items.iter().map(|item| string(&item["label"])).collect::<Vec<_>>().join(" ")
    }

    /// Each as `file:line:text`, with lines from 1.
    pub fn locations(&mut self, method: &str, marked: &str) -> Vec<String> {
        list(&self.ask_at(method, marked)).iter().map(|location| self.describe(location)).collect()
    }

    pub fn describe(&self, location: &Value) -> String {
        let (name, range) = (self.name(&string(&location["uri"])), &location["range"]);
        format!(
            "{name}:{}:{}",
            number(&range["start"]["line"]) + 1,
            slice(&self.text(&name), range)
        )
    }

    fn name(&self, uri: &str) -> String {
        uri.strip_prefix(&self.uri("")).unwrap_or_else(|| panic!("{uri}")).to_owned()
    }

    /// The texts that a workspace edit would give, by file.
    pub fn edited(&self, edit: &Value) -> BTreeMap<String, String> {
        let changes =
            edit["changes"].as_object().unwrap().iter().map(|(uri, edits)| (self.name(uri), edits));
        changes.map(|(name, edits)| (name.clone(), apply(&self.text(&name), edits))).collect()
    }

    /// The title of each quick fix, and what the current file would become.
    pub fn fixes(&mut self, diagnostic: &Value) -> Vec<(String, String)> {
        let params = json!({ "range": diagnostic["range"], "context": { "diagnostics": [] } });
        let actions = list(&self.ask("codeAction", params));
        let result = |it: &Value| self.edited(&it["edit"])[&self.current].clone();
        actions.iter().map(|action| (string(&action["title"]), result(action))).collect()
    }

    /// The texts of the semantic tokens of one type, with spaces between them.
    pub fn highlighted(&mut self, kind: &str) -> String {
        let data = list(&self.ask("semanticTokens/full", json!({}))["data"]);
        let legend = &self.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"];
        let (text, mut line, mut column, mut found) = (self.text(&self.current), 0, 0, Vec::new());
        for token in data.iter().map(number).collect::<Vec<_>>().chunks(5) {
            (line, column) = (line + token[0], token[1] + if token[0] == 0 { column } else { 0 });
            let [start, end] =
                [column, column + token[2]].map(|it| json!({ "line": line, "character": it }));
            let token_text = slice(&text, &json!({ "start": start, "end": end }));
            found.extend((legend[token[3]] == kind).then_some(token_text));
        }
        found.join(" ")
    }

    /// With lines from 1.
    pub fn folds(&mut self) -> Vec<(usize, usize)> {
        let folds = list(&self.ask("foldingRange", json!({})));
        folds.iter().map(|it| (number(&it["startLine"]) + 1, number(&it["endLine"]) + 1)).collect()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        _ = self.server.kill();
        _ = self.server.wait();
        if std::thread::panicking() {
            eprintln!("{}", self.text("log"));
        }
    }
}

fn read(output: &mut BufReader<impl Read>) -> Option<Value> {
    let mut header = String::new();
    while !header.ends_with("\r\n\r\n") {
        output.read_line(&mut header).ok().filter(|&count| count > 0)?;
    }
    let mut body =
        vec![0; header.strip_prefix("Content-Length: ").unwrap().trim().parse().unwrap()];
    output.read_exact(&mut body).ok()?;
    Some(serde_json::from_slice(&body).unwrap())
}

pub fn list(value: &Value) -> Vec<Value> {
    value.as_array().cloned().unwrap_or_default()
}

pub fn string(value: &Value) -> String {
    value.as_str().unwrap_or_default().to_owned()
}

fn number(value: &Value) -> usize {
    value.as_u64().unwrap() as usize
}

pub fn position(text: &str, offset: usize) -> Value {
    let line = text[..offset].rsplit('\n').next().unwrap();
    json!({ "line": text[..offset].matches('\n').count(), "character": line.encode_utf16().count() })
}

/// Panics if the position is not in the text.
fn offset(text: &str, position: &Value) -> usize {
    let start: usize =
        text.split_inclusive('\n').take(number(&position["line"])).map(str::len).sum();
    let line: Vec<u16> = text[start..].lines().next().unwrap_or_default().encode_utf16().collect();
    start + String::from_utf16(&line[..number(&position["character"])]).unwrap().len()
}

pub fn slice(text: &str, range: &Value) -> String {
    text[offset(text, &range["start"])..offset(text, &range["end"])].to_owned()
}

pub fn apply(text: &str, edits: &Value) -> String {
    let mut result = text.to_owned();
    for edit in list(edits).iter().rev() {
        let range = offset(text, &edit["range"]["start"])..offset(text, &edit["range"]["end"]);
        result.replace_range(range, &string(&edit["newText"]));
    }
    result
}
