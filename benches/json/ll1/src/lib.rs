//! JSON by ll1.

use json_value::Value;

mod json {
    include!(concat!(env!("OUT_DIR"), "/json.rs"));
}

pub fn parse(input: &str) -> Result<Value<'_>, String> {
    json::parse(input).map_err(|error| error.to_string())
}
