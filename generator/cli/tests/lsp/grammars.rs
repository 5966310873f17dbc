//! The server for grammars, on one file.

use std::fs;

use serde_json::{Value, json};

use crate::client::{Client, apply, list, slice, string};

const LISTS: &str = r#"%fragment DIGIT = /[0-9]/;
/// A whole number.
%token NUMBER = /(?&DIGIT)+/;
%token OPEN = "[" -> push(default);
// Two lines
// of comment.
file = items:list<value>;
/// One value.
value
  = n:NUMBER @Number
  | "(" inner:value? ( "!" | ) ")" @Nested
  ;
list<item> = "[" items:item* "]";
"#;

#[test]
fn diagnostics_have_related_places_and_follow_the_edits() {
    let mut client = Client::for_grammars(&[]);
    let found = client.open("g.ll1", "s = \"a\" \"b\"\n  | \"a\" \"c\";\n");
    assert_eq!((&found[0]["code"], &found[0]["severity"]), (&json!("first-first"), &json!(1)));
    assert!(string(&found[0]["message"]).contains("\nhelp: "));
    let related = client.describe(&found[0]["relatedInformation"][0]["location"]);
    assert!(related.starts_with("g.ll1:") && related.contains("\"a\""), "{related}");
    assert!(client.replace("\"a\"", "\"x\"").is_empty());
    let found = client.replace(";", "; unused = \"u\";");
    assert_eq!((&found[0]["severity"], &found[0]["tags"]), (&json!(2), &json!([1])));
}

#[test]
fn every_suggestion_of_the_fixtures_is_a_quick_fix() {
    let (mut client, mut count) = (Client::for_grammars(&[]), 0);
    for path in crate::fixtures() {
        let Ok(text) = fs::read_to_string(&path) else { continue };
        let name = format!("g.{}", path.extension().unwrap().display());
        let report = ll1::check(&ll1::Source::new(&name, &text), &ll1::Options::new());
        let has_fixes = report.diagnostics().iter().any(|it| !it.suggestions().is_empty());
        if !has_fixes || text.contains("%import") || text.contains('\r') {
            continue;
        }
        let published = client.open(&name, &text);
        assert_eq!(published.len(), report.diagnostics().len(), "{path:?}");
        for (diagnostic, published) in report.diagnostics().iter().zip(&published) {
            let offered = client.fixes(published);
            for suggestion in diagnostic.suggestions() {
                let mut fixed = text.clone();
                for edit in suggestion.edits.into_iter().rev() {
                    fixed.replace_range(edit.location.range, &edit.replacement);
                }
                assert!(offered.contains(&(suggestion.message, fixed)), "{path:?}: {offered:?}");
                count += 1;
            }
        }
    }
    assert!(count > 50, "{count}");
}

#[test]
fn hover_shows_documentation_sets_and_types() {
    let mut client = Client::editing("g.ll1", LISTS);
    insta::assert_snapshot!(client.hover("list<va‸lue>"));
    assert!(client.hover("n:‸NUMBER").contains("A whole number."));
    assert_eq!(client.hover("| \"(\""), r#"PREDICT of `"(" value? ( "!" | ε ) ")"` = `{ "(" }`"#);
    assert_eq!(client.hover("| )"), r#"PREDICT of `ε` = `{ ")" }`"#);
    assert!(client.hover("list<item>").contains("As `list_value`:\n\nFIRST = `{ OPEN }`"));
    assert_eq!(client.ask_at("hover", "Two lines"), Value::Null);
}

#[test]
fn names_lead_to_their_definitions_and_references() {
    let mut client = Client::editing("g.ll1", LISTS);
    for (cursor, definition) in [
        ("inner:value‸", "g.ll1:9:value"),
        ("(?&D‸IGIT)", "g.ll1:1:DIGIT"),
        ("items:‸list", "g.ll1:13:list"),
        ("items:‸item*", "g.ll1:13:item"),
        ("\"[\" items", "g.ll1:4:OPEN"),
    ] {
        assert_eq!(client.locations("definition", cursor), [definition]);
    }
    assert_eq!(client.locations("references", "OPEN"), ["g.ll1:4:OPEN", "g.ll1:13:\"[\""]);
    let params =
        json!({ "position": client.cursor("value\n"), "context": { "includeDeclaration": false } });
    assert_eq!(list(&client.ask("references", params)).len(), 2);
    assert_eq!(list(&client.ask_at("documentHighlight", "value\n")).len(), 3);
}

#[test]
fn a_broken_rule_keeps_its_names() {
    let text = "s = a b;\na = \"a\" ( b ] x:b { x } 'b' // b\n/// Still here.\nb = \"b\";\n";
    let mut client = Client::editing("g.ll1", text);
    assert_eq!(client.locations("definition", "a b;"), ["g.ll1:2:a"]);
    assert_eq!(
        client.locations("references", "x:‸b"),
        ["g.ll1:1:b", "g.ll1:2:b", "g.ll1:2:b", "g.ll1:4:b"]
    );
    assert_eq!(client.locations("definition", "x }"), ["g.ll1:2:x"]);
    let hover = client.hover("b =");
    assert!(hover.contains("Still here.") && hover.contains("FIRST = `{ \"b\" }`"), "{hover}");
    assert!(hover.contains("may be incomplete"));
    assert_eq!(client.completions("( ‸b"), r#""a" "b" a b s"#);
    assert_eq!(
        client.ask("formatting", json!({ "options": { "tabSize": 2, "insertSpaces": true } })),
        Value::Null
    );
}

#[test]
fn completion_depends_on_the_place() {
    let text = "%start s;\n%lookahead ;\n%fragment F = /f/;\n%token T = /(?&F)/ -> push(m);\n\
        %skip S = \" \";\n%mode m { %token U = \"u\"; }\ns = t:T %new_line => { t }; // s\nl<x> = x;\n%to";
    let mut client = Client::editing("g.ll1", text);
    for (cursor, expected) in [
        ("%start ‸", "s"),
        ("%lookahead ‸", "auto"),
        ("(?&‸", "F"),
        ("-> ‸push", "pop push switch"),
        ("push(‸", "default m"),
        ("m { ‸", "%fragment %include %skip %token"),
        ("t:‸T", "T U l s"),
        ("l<x> = ‸", "T U l s x"),
        ("=> { ‸", "t"),
        ("// s‸", ""),
        ("\"‸u\"", ""),
    ] {
        assert_eq!(client.completions(cursor), expected, "{cursor}");
    }
    assert!(client.completions("%new‸").starts_with("%adjacent %empty %error %left"));
    let items = list(&client.ask_at("completion", "x;\n%to‸"));
    let token = items.iter().find(|item| item["label"] == "%token").unwrap();
    assert!(apply(text, &json!([token["textEdit"]])).ends_with("x;\n%token"));
}

#[test]
fn a_file_has_symbols_folds_and_semantic_tokens() {
    let mut client = Client::editing("g.ll1", LISTS);
    let symbols = list(&client.ask("documentSymbol", json!({})));
    let names =
        |symbols: &[Value]| Vec::from_iter(symbols.iter().map(|it| string(&it["name"]))).join(" ");
    assert_eq!(names(&symbols), "DIGIT NUMBER OPEN file value list");
    assert_eq!(names(&list(&symbols[4]["children"])), "Number Nested");
    assert_eq!(slice(LISTS, &symbols[3]["range"]), "file = items:list<value>;");
    assert_eq!(client.folds(), [(5, 6), (9, 12)]);
    assert_eq!(client.highlighted("function"), "file list value value value list");
    assert_eq!(client.highlighted("type"), "NUMBER OPEN NUMBER");
    assert_eq!(client.highlighted("keyword"), "%fragment %token %token push");
    assert_eq!(client.highlighted("typeParameter"), "item item");

    let mut plain = Client::start(&[], &[]).initialized(json!({}));
    plain.open("g.ll1", LISTS);
    assert_eq!(plain.ask("documentSymbol", json!({}))[5]["containerName"], "value");
}

#[test]
fn formatting_keeps_the_line_endings() {
    let text = "s=\"😀\"  t ;\r\nt=\"b\";";
    let options = json!({ "options": { "tabSize": 8, "insertSpaces": false } });
    let edits = Client::editing("g.ll1", text).ask("formatting", options);
    assert_eq!(apply(text, &edits), "s = \"😀\" t;\r\nt = \"b\";\r\n");
}

#[test]
fn a_textbook_grammar_is_served_too() {
    let mut client =
        Client::editing("g.bnf", "// Sums\nE -> T E'\nE' -> + T E'\n   | ε\nT -> id\nT -> ( E )\n");
    assert!(client.hover("E' ->").contains("FIRST = `{ +, ε }`\n\nFOLLOW = `{ ), $ }`"));
    assert_eq!(client.hover("ε"), "PREDICT of `ε` = `{ ), $ }`");
    assert_eq!(client.locations("definition", "T E'"), ["g.bnf:5:T", "g.bnf:6:T"]);
    assert_eq!(client.completions("+ ‸T"), "( ) + E E' T id");
    assert_eq!(client.highlighted("string"), "+ id ( )");
    assert_eq!(client.folds(), [(3, 4)]);
    assert_eq!(client.replace("( E )", "id")[0]["severity"], 1);
}
