//! JSON by rust-peg.

use json_value::{Member, Value, number};

pub fn parse(input: &str) -> Result<Value<'_>, String> {
    json::document(input.as_bytes(), input).map_err(|error| error.to_string())
}

peg::parser! {
    // Matching bytes spares it the decoding of UTF-8; slices are then cut from `text`.
    grammar json<'a>(text: &'a str) for [u8] {
        pub rule document() -> Value<'a> = _ value:value() { value }

        rule value() -> Value<'a> = value:bare_value() _ { value }

        rule bare_value() -> Value<'a>
            = string:string() { Value::String(string) }
            / start:position!() numeral() end:position!() { number(&text[start..end]) }
            / [b'{'] _ members:(member() ** comma()) [b'}'] { Value::Object(members) }
            / [b'['] _ items:(value() ** comma()) [b']'] { Value::Array(items) }
            / "null" { Value::Null }
            / "true" { Value::Bool(true) }
            / "false" { Value::Bool(false) }

        rule member() -> Member<'a> = key:string() _ [b':'] _ value:value() { (key, value) }

        rule comma() = [b','] _

        rule string() -> &'a str
            = [b'"'] start:position!() plain() (escape() plain())* end:position!() [b'"']
            { &text[start..end] }

        rule plain() = quiet! { [^ b'"' | b'\\' | 0..=0x1f]* }

        rule escape()
            = [b'\\'] (
                [b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't']
                / [b'u'] [b'0'..=b'9' | b'a'..=b'f' | b'A'..=b'F']*<4>
            )

        rule numeral() = quiet! {
            [b'-']? ([b'0'] / digits()) ([b'.'] digits())? ([b'e' | b'E'] [b'+' | b'-']? digits())?
        } / expected!("number")

        rule digits() = [b'0'..=b'9'] [b'0'..=b'9']*

        rule _ = quiet! { [b' ' | b'\t' | b'\r' | b'\n']* }
    }
}
