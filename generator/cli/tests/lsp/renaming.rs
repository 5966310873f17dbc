//! A rename changes every use, and never what a grammar means.

use serde_json::json;

use crate::client::{Client, slice, string};

/// The new text, or the reason for the refusal.
fn renamed(client: &mut Client, cursor: &str, name: &str) -> String {
    let reply =
        client.try_ask("rename", json!({ "position": client.cursor(cursor), "newName": name }));
    match reply.get("error") {
        Some(error) => string(&error["message"]),
        None => client.edited(&reply["result"])[&client.current].clone(),
    }
}

#[test]
fn each_namespace_is_renamed_on_its_own() {
    // Each digit stands for the same word, in another role.
    let text = r#"%start 1; %box 1, @2; %fragment F = /f/; %token T = /(?&F)x/ -> push(3);
        %mode 3 { %token U = "u" -> pop; } %mode other { %include 3; }
        1 = 4:T "x" t<1> @2; // x
        t<5> -> Vec<5> = all:5* => { all };"#;
    let with =
        |role: char, name: &str| text.replace(role, name).replace(['1', '2', '3', '4', '5'], "x");
    let mut client = Client::editing("g.ll1", &with('1', "x"));
    for (role, cursor) in ('1'..).zip(["%start ‸x", "> @‸x", "push(‸x", "x:T", "all:‸x"]) {
        assert_eq!(renamed(&mut client, cursor, "né"), with(role, "né"));
    }
    assert_eq!(renamed(&mut client, "F =", "G"), with('1', "x").replace('F', "G"));
}

#[test]
fn a_label_is_renamed_in_its_rust_code() {
    let text = r#"s[x: u8] -> P = x:t[x] => { if x == None { f!("{x}{{x}}") } else { P { x, y: x.x } } }
        | "b" => { P { x: x, y: m::x } };"#;
    let mut client = Client::editing("g.ll1", text);
    assert_eq!(
        renamed(&mut client, "x:t", "type"),
        r#"s[x: u8] -> P = type:t[x] => { if r#type == None { f!("{type}{{x}}") } else { P { x: r#type, y: r#type.x } } }
        | "b" => { P { x: x, y: m::x } };"#
    );
    let expected = text.replace("[x", "[n").replace("x: x", "x: n");
    assert_eq!(renamed(&mut client, "x: u8", "n"), expected);
}

#[test]
fn a_rename_that_would_capture_a_name_is_refused() {
    let text = "s -> u8 = a:u t<u> => { let b = 1; a + b };\nt<item> = item u;\nu = \"u\";";
    let mut client = Client::editing("g.ll1", text);
    assert_eq!(renamed(&mut client, "u =", "s"), "`s` is already defined in g.ll1");
    assert_eq!(renamed(&mut client, "u =", "1 a"), "`1 a` cannot be a name");
    assert_eq!(renamed(&mut client, "\"u\"", "v"), "there is no name here");
    for (cursor, name) in [("u =", "item"), ("item>", "u"), ("a:", "b")] {
        assert_eq!(
            renamed(&mut client, cursor, name),
            format!("the name `{name}` would change what g.ll1 means")
        );
    }
}

#[test]
fn a_textbook_grammar_keeps_its_style() {
    let mut client = Client::editing("a.bnf", "S -> aSb | c\n");
    assert_eq!(renamed(&mut client, "Sb", "T"), "T -> aTb | c\n");
    assert_eq!(renamed(&mut client, "Sb", "Pair"), "Pair -> a Pair b | c\n");
    assert_eq!(renamed(&mut client, "Sb", "c"), "the name `c` would change what a.bnf means");
    let text = "<a list> ::= x <a list> | y\n";
    client.open("b.bnf", text);
    assert_eq!(slice(text, &client.ask_at("prepareRename", "list")), "a list");
    assert_eq!(renamed(&mut client, "list", "the items"), text.replace("a list", "the items"));
}
