//! Every request is answered on text that is cut and spliced at random, with ranges in that text.

use std::fs;

use fastrand::Rng;
use serde_json::{Value, json};

use crate::client::{Client, list, position, slice};

const PIECES: [&str; 20] = [
    "\"", "'", "/", "/*", "//", "(", ")", "{", "}", "[", "<", ">", "%", ":", ";", "|=", "\r\n",
    "😀", "é", "(?&",
];

fn offset(text: &str, random: &mut Rng) -> usize {
    let mut places = (0..=random.usize(..=text.len())).rev();
    places.find(|&it| text.is_char_boundary(it) && !text[..it].ends_with('\r')).unwrap()
}

fn damaged(text: &str, random: &mut Rng) -> String {
    let mut text = text.to_owned();
    for _ in 0..random.usize(..4) {
        let start = offset(&text, random);
        let end = start + offset(&text[start..], random) * usize::from(random.u8(..4) == 0);
        text.replace_range(start..end, PIECES[random.usize(..PIECES.len())]);
    }
    text
}

/// Panics at a range that does not lie in `text`.
fn check_ranges(value: &Value, text: &str) {
    match value {
        Value::Object(range) if range.contains_key("start") => _ = slice(text, value),
        Value::Object(fields) => fields.values().for_each(|it| check_ranges(it, text)),
        Value::Array(items) => items.iter().for_each(|it| check_ranges(it, text)),
        _ => {}
    }
}

fn exercise(client: &mut Client, name: &str, text: &str, methods: &str, random: &mut Rng) {
    check_ranges(&client.open(name, text).into(), text);
    client.highlighted("keyword");
    assert!(
        client
            .folds()
            .iter()
            .all(|&(first, last)| first < last && last <= text.lines().count() + 1)
    );
    for method in methods.split(' ') {
        let at = position(text, offset(text, random));
        let reply = client.try_ask(
            method,
            json!({
                "position": at,
                "positions": [at],
                "range": { "start": position(text, 0), "end": at },
                "newName": "renamed",
                "context": { "triggerKind": 1, "includeDeclaration": true, "diagnostics": [] },
            }),
        );
        let is_refusal = method == "rename" && reply["error"]["code"] == -32803;
        assert!(reply.get("result").is_some() || is_refusal, "{method} at {at}: {reply}\n{text}");
        check_ranges(&reply["result"], text);
    }
}

fn assert_no_failure(client: Client) {
    let messages = Value::from(client.finish().1);
    assert!(list(&messages).iter().all(|it| it["method"] != "window/showMessage"), "{messages}");
}

#[test]
fn a_damaged_grammar_is_served() {
    let mut paths = [
        ll1_tests::grammars_in("cases/reuse"),
        ll1_tests::grammars_in("cases/notation"),
        crate::fixtures(),
    ]
    .concat();
    paths.retain(|path| {
        fs::read_to_string(path).is_ok_and(|it| it.len() < 3_000 && !it.contains('\r'))
    });
    let (mut client, mut random) = (Client::for_grammars(&[]), Rng::with_seed(1));
    let methods = "hover hover definition references rename completion documentSymbol codeAction";
    for _ in 0..ll1_tests::cases(60) {
        let path = &paths[random.usize(..paths.len())];
        let text = damaged(&fs::read_to_string(path).unwrap(), &mut random);
        exercise(
            &mut client,
            &format!("g.{}", path.extension().unwrap().display()),
            &text,
            methods,
            &mut random,
        );
    }
    assert_no_failure(client);
}

#[test]
fn a_damaged_document_is_served() {
    let mut random = Rng::with_seed(1);
    for name in ["json", "lua", "template"] {
        let path = format!("{}/../../sample-project/grammars/{name}", env!("CARGO_MANIFEST_DIR"));
        let read = |extension| {
            fs::read_to_string(format!("{path}.{extension}")).unwrap().replace('\r', "")
        };
        let (mut client, examples) = (Client::for_language(&read("ll1")), read("examples"));
        let inputs = examples.split("===\n").filter_map(|part| Some(part.split_once("\n---")?.0));
        let inputs: Vec<_> = inputs.collect();
        for _ in 0..ll1_tests::cases(15) {
            let text = damaged(inputs[random.usize(..inputs.len())], &mut random);
            exercise(&mut client, "a", &text, "completion selectionRange codeAction", &mut random);
        }
        assert_no_failure(client);
    }
}
