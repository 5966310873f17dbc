//! No JSON contestant may gain speed by accepting more than RFC 8259.

use json_value::Value;
use runner::contestants::value_parsers;

#[test]
fn all_build_the_same_value() {
    let text =
        r#" { "a\"\\": [-0.5e+1, 10, true, false, null, "é\u00e9\\", ""], "": {}, "b": [ ] } "#;
    let items = vec![
        Value::Number(-5.0),
        Value::Number(10.0),
        Value::Bool(true),
        Value::Bool(false),
        Value::Null,
        Value::String(r"é\u00e9\\"),
        Value::String(""),
    ];
    let expected = Value::Object(vec![
        (r#"a\"\\"#, Value::Array(items)),
        ("", Value::Object(Vec::new())),
        ("b", Value::Array(Vec::new())),
    ]);
    for (name, parse) in value_parsers() {
        assert_eq!(parse(text).as_ref(), Ok(&expected), "{name}");
    }
}

#[test]
fn all_reject_what_is_not_json() {
    let numbers = ["01", "1.", ".5", "+1", "1e", "-", "- 1", "NaN"];
    let strings = ["\"\t\"", r#""\x""#, r#""\u12""#, "\"a", "'a'"];
    let structures = ["", "[1,]", "[,]", "[1 2]", "[", "1 1", "{1:1}", r#"{"a":1,}"#, "[\u{c}]"];
    for (name, parse) in value_parsers() {
        for text in numbers.iter().chain(&strings).chain(&structures) {
            assert!(parse(text).is_err(), "{name} accepts {text:?}");
        }
    }
}
