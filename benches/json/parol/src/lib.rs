//! JSON by parol. It builds a typed tree, from which the value is then read.

mod reader;

#[allow(clippy::all, reason = "generated code")]
mod parser {
    include!(concat!(env!("OUT_DIR"), "/parser.rs"));
}

#[allow(clippy::all, reason = "generated code")]
mod reader_trait {
    include!(concat!(env!("OUT_DIR"), "/grammar_trait.rs"));
}

use json_value::Value;

pub fn parse(input: &str) -> Result<Value<'_>, String> {
    let mut reader = reader::Reader { input, result: Value::Null };
    parser::parse(input, "", &mut reader).map_err(|error| error.to_string())?;
    Ok(reader.result)
}
