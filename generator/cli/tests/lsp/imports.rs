//! The server for grammars, on files that import one another.

use std::fs;

use serde_json::json;

use crate::client::{Client, list, slice, string};

const LIBRARY: &str = "\u{feff}%library; /// Shared.\r\nblock = \"{\" item* \"}\";\r\n";
const FILES: [(&str, &str); 4] = [
    ("lib/common.ll1", LIBRARY),
    ("one/main.ll1", "%import \"../lib/common.ll1\";\nfile = block \"!\";\nitem = \"a\";\n"),
    ("two/deep/main.ll1", "%import \"../../lib/common.ll1\";\nitem = block;\nblock |= \"b\";\n"),
    ("unrelated.ll1", "block = item;\nitem = \"c\";\n"),
];

fn opened(name: &str) -> Client {
    let mut client = Client::for_grammars(&FILES);
    assert!(client.open(name, &client.text(name)).is_empty());
    client
}

#[test]
fn names_are_found_in_imported_files() {
    let mut client = opened("one/main.ll1");
    assert_eq!(client.locations("definition", "block"), ["lib/common.ll1:2:block"]);
    assert_eq!(client.locations("definition", "common"), ["lib/common.ll1:1:"]);
    let hover = client.hover("block");
    assert!(hover.contains("Shared.") && hover.contains("FOLLOW = `{ \"!\" }`"), "{hover}");
    assert!(client.completions("file = ‸").ends_with("block file item"));
    assert_eq!(client.highlighted("function"), "file block item");
}

#[test]
fn a_library_takes_its_meaning_from_its_importers() {
    let mut client = opened("lib/common.ll1");
    assert_eq!(
        client.locations("definition", "item"),
        ["one/main.ll1:3:item", "two/deep/main.ll1:2:item"]
    );
    assert!(client.hover("block").contains("FOLLOW = `{ \"!\" }`"));
    assert_eq!(client.replace("item*", "item* \"a\"")[0]["code"], "first-follow");
}

#[test]
fn a_rename_reaches_every_grammar_that_shares_the_name() {
    let mut client = opened("one/main.ll1");
    assert_eq!(client.locations("references", "block").len(), 4);
    for (old, new) in [("block", "braces"), ("item", "entry")] {
        let edit = client.ask("rename", json!({ "position": client.cursor(old), "newName": new }));
        let expected = FILES[..3]
            .iter()
            .map(|(name, _)| (name.to_string(), client.text(name).replace(old, new)));
        assert_eq!(client.edited(&edit), expected.collect());
    }
    client.open("two/deep/main.ll1", FILES[2].1);
    let reply =
        client.try_ask("rename", json!({ "position": client.cursor("item"), "newName": "file" }));
    assert_eq!(reply["error"]["message"], "`file` is already defined in main.ll1");
}

#[test]
fn an_importer_follows_the_buffer_and_the_disk() {
    let (main, library) = ("one/main.ll1", "lib/common.ll1");
    let mut client = opened(main);
    client.open(library, LIBRARY);
    client.replace("block", "renamed");
    let found = client.diagnostics(main, |it| !list(&it["diagnostics"]).is_empty());
    assert!(string(&found[0]["message"]).starts_with("`block` is not defined"));
    let closed = json!({ "textDocument": { "uri": client.uri(library) } });
    client.notify("textDocument/didClose", closed);
    client.diagnostics(main, |it| list(&it["diagnostics"]).is_empty());

    fs::write(client.folder.path().join(library), "%library;\nblock = item ) ;\n").unwrap();
    let found =
        client.diagnostics(main, |it| it["diagnostics"][0]["relatedInformation"].is_array());
    assert_eq!(slice(&client.text(main), &found[0]["range"]), "\"../lib/common.ll1\"");
    client.diagnostics(library, |it| it["diagnostics"][0]["code"] == "syntax");
}

#[test]
fn a_missing_import_is_reported_until_it_exists() {
    let mut client = Client::for_grammars(&[]);
    assert_eq!(client.open("a.ll1", "%import \"b.ll1\";\na = \"a\" b?;")[0]["code"], "import");
    fs::write(client.folder.path().join("b.ll1"), "%import \"a.ll1\";\nb = \"b\" a;").unwrap();
    client.diagnostics("a.ll1", |it| list(&it["diagnostics"]).is_empty());
    assert_eq!(client.locations("references", "b?"), ["a.ll1:2:b", "b.ll1:2:b"]);
}
