//! JSON by pest. It builds a queue of pairs, from which the value is then read.

use json_value::{Value, number, unquote};
use pest::Parser;
use pest::iterators::Pair;

#[derive(pest_derive::Parser)]
#[grammar = "json.pest"]
struct Json;

pub fn parse(input: &str) -> Result<Value<'_>, String> {
    let mut pairs = Json::parse(Rule::document, input).map_err(|error| error.to_string())?;
    let top = pairs.next().and_then(|document| document.into_inner().next());
    Ok(value(top.expect("a document holds a value")))
}

fn value(pair: Pair<'_, Rule>) -> Value<'_> {
    match pair.as_rule() {
        Rule::string => Value::String(unquote(pair.as_str())),
        Rule::number => number(pair.as_str()),
        Rule::yes => Value::Bool(true),
        Rule::no => Value::Bool(false),
        Rule::null => Value::Null,
        Rule::array => Value::Array(pair.into_inner().map(value).collect()),
        Rule::object => {
            let mut pairs = pair.into_inner();
            let mut members = Vec::with_capacity(pairs.len() / 2);
            while let (Some(key), Some(item)) = (pairs.next(), pairs.next()) {
                members.push((unquote(key.as_str()), value(item)));
            }
            Value::Object(members)
        }
        rule => unreachable!("{rule:?} is not a value"),
    }
}
