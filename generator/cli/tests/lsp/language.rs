//! The server for the language of a grammar.

use std::fs;

use serde_json::json;

use crate::client::{Client, apply, list, slice, string};

const SCRIPT: &str = r##"%start file, value;
%soft "show";
%token NAME = /\p{L}+/;
%token DIGITS = /[0-9]+/;
%token TEXT = /"[^"]*"/;
%skip SPACE = /\s+/;
%skip NOTE = /\/\/[^\r\n]*/ | "/*" .. "*/";
file = statement*;
statement = "let" NAME "=" value ";" | "show" value ";" | "if" value block ( "else" block )? | "#use" NAME;
block = "{" statement* "}";
value = NAME | DIGITS | TEXT | "true" | "(" value ")" > %left value ( "+" | "and" ) value;
"##;

const PROGRAM: &str = "// One,\r\n// two.\r\nlet show = \"😀 x\" + 12;\r\nif show {\r\n  /* a\r\n  b */\r\n\
    } else {\r\n  show (é + 1);\r\n}\r\n#use x\r\n";

fn editing(text: &str) -> Client {
    let mut client = Client::for_language(SCRIPT);
    client.open("a.script", text);
    client
}

#[test]
fn each_error_has_its_repair_as_a_quick_fix() {
    let mut client = Client::for_language(SCRIPT);
    let found = client.open("a.script", "let a = (\"😀\" + 1;\r\nshow a;\r\nlet b 2;\r\n");
    assert_eq!(found.len(), 2);
    assert_eq!(client.describe(&found[0]["relatedInformation"][0]["location"]), "a.script:1:(");
    assert_eq!(found[1]["message"], "expected \"=\", found DIGITS");
    for remaining in [1, 0] {
        let (title, fixed) = client.fixes(&found[remaining]).remove(0);
        assert!(title.starts_with("insert"), "{title}");
        assert_eq!(client.replace(&client.text("a.script"), &fixed).len(), remaining);
    }
}

#[test]
fn an_error_at_the_end_of_input_stands_on_the_last_line_with_text() {
    let mut client = Client::for_language(SCRIPT);
    let found = client.open("a.script", "show 1\r\n\r\n");
    assert_eq!(found[0]["range"]["start"], client.cursor("1‸"));
    assert_eq!(client.fixes(&found[0])[0].1, "show 1;\r\n\r\n");
}

#[test]
fn tokens_are_coloured_by_what_they_are() {
    let mut client = editing(PROGRAM);
    assert_eq!(client.highlighted("keyword"), "let if else show #use");
    assert_eq!(client.highlighted("variable"), "show show é x");
    assert_eq!(client.highlighted("string"), "\"😀 x\"");
    assert_eq!(client.highlighted("number"), "12 1");
    assert_eq!(client.highlighted("operator"), "= + +");
    assert_eq!(client.highlighted("comment"), "// One, // two. /* a   b */");
}

#[test]
fn the_keywords_that_can_come_next_are_completed() {
    let mut client = editing(PROGRAM);
    for (cursor, expected) in [
        ("‸// One", "#use if let show"),
        ("} ‸else", "#use else if let show"),
        ("} el‸se", "#use else if let show"),
        ("(é ‸", "and"),
        ("= ‸", "true"),
        ("two.‸", ""),
        ("😀 ‸x", ""),
    ] {
        assert_eq!(client.completions(cursor), expected, "{cursor}");
    }
    client.open("b.script", "let = 1; show 2;\n#u");
    let items = list(&client.ask_at("completion", "#u‸"));
    assert_eq!(
        apply("let = 1; show 2;\n#u", &json!([items[0]["textEdit"]])),
        "let = 1; show 2;\n#use"
    );
}

#[test]
fn the_tree_gives_folds_and_selections() {
    let mut client = editing(PROGRAM);
    assert_eq!(client.folds(), [(1, 2), (4, 6), (5, 6), (7, 9)]);
    let ranges = client.ask("selectionRange", json!({ "positions": [client.cursor("é‸")] }));
    let chain = std::iter::successors(Some(&ranges[0]), |it| it.get("parent"));
    let texts: Vec<_> = chain.map(|it| slice(PROGRAM, &it["range"])).collect();
    assert_eq!(texts[..4], ["é", "é + 1", "(é + 1)", "show (é + 1);"]);
    assert_eq!(texts.last().unwrap(), PROGRAM);
}

#[test]
fn an_indented_block_folds_into_its_first_line() {
    let mut client = Client::for_language(
        r#"%indentation NEWLINE, INDENT, DEDENT; %skip SPACE = /\s+/;
        file = line*; line = "do" NEWLINE | "if" block ( "else" block )?;
        block = NEWLINE INDENT line+ DEDENT;"#,
    );
    assert!(client.open("a", "if\n  do\n  do\nelse\n  do\n\ndo\n").is_empty());
    assert_eq!(client.folds(), [(1, 3), (4, 5)]);
    assert_eq!(client.completions("‸else"), "do else if");
}

#[test]
fn a_guard_in_rust_has_whichever_outcome_fits() {
    let mut client =
        Client::for_language(r#"%skip SPACE = " "; s = &{ false } "a" "b" | "a" "c";"#);
    for (text, errors) in [("a b", 0), ("a c", 0), ("a a", 1)] {
        assert_eq!(client.open("a", text).len(), errors, "{text}");
        assert_eq!(client.completions("a ‸"), "b c");
    }
}

#[test]
fn the_server_follows_the_grammar_and_its_imports() {
    let files = [("g.ll1", "%import \"words.ll1\"; s = word;"), ("words.ll1", "word = ;;(")];
    let capabilities = json!({ "workspace": { "semanticTokens": { "refreshSupport": true } } });
    let mut client = Client::start(&["--grammar", "g.ll1"], &files).initialized(capabilities);
    let message = string(&client.open("a", "new")[0]["message"]);
    assert!(message.starts_with("this file is not checked: ") && message.contains("words.ll1:1:"));

    let path = client.folder.path().join("words.ll1");
    fs::write(&path, "word = \"new\";").unwrap();
    client.diagnostics("a", |it| list(&it["diagnostics"]).is_empty());
    client.wait(|it| it["method"] == "workspace/semanticTokens/refresh");

    fs::write(&path, "word = undefined;").unwrap();
    client.wait(|it| {
        string(&it["params"]["message"]).ends_with("the last working grammar stays in use")
    });
    assert_eq!(client.completions("‸new"), "new");

    assert!(client.open("words.ll1", "word = \"unsaved\";").is_empty());
    client.diagnostics("a", |it| string(&it["diagnostics"][0]["message"]).contains("\"unsaved\""));
}

#[test]
fn an_entry_point_can_be_chosen() {
    for (start, errors) in [("value", 0), ("block", 1)] {
        let arguments = ["--grammar", "g.ll1", "--start", start];
        let mut client = Client::start(&arguments, &[("g.ll1", SCRIPT)]).initialized(json!({}));
        assert_eq!(client.open("a", "1 + 2").len(), errors);
    }
    let found = Client::for_language("%external; %token A; s = A;").open("a", "A");
    assert!(string(&found[0]["message"]).ends_with("the server cannot run its lexer"));
}
