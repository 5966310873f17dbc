//! `json`: the value parser for good input, and the tree parser to find every error in bad input.

use crate::files::Output;
use crate::json;
use crate::json_value::Value;

pub fn run(name: &str, text: &str, wants_tree: bool) -> Output {
    let mut output = Output::default();
    match json::parse(text) {
        Ok(value) if !wants_tree => output.text = format!("{}\n", Value::from(&value)),
        parsed => {
            let tree = json::tree::parse(text);
            output.errors = tree.errors().iter().map(|error| error.render(name, text)).collect();
            // The two parsers' frames differ, so only one may have found the input too deep.
            let missed = parsed.err().filter(|_| tree.errors().is_empty());
            output.errors.extend(missed.map(|error| error.render(name, text)));
            output.text.extend(wants_tree.then(|| format!("{tree:?}")));
        }
    }
    output
}
