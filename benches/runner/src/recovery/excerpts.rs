//! Cuts small JSON documents out of large ones.

use crate::corpus::Document;
use anyhow::{Context, Result, ensure};
use fastrand::Rng;
use serde_json::Value;
use std::ops::RangeInclusive;

const BYTES: RangeInclusive<usize> = 300..=8_000;
const EXCERPTS_PER_FILE: usize = 50;

/// Arrays and objects of a handy size, pretty-printed, none of them inside another.
pub fn cut(files: &[Document], rng: &mut Rng) -> Result<Vec<Document>> {
    let mut excerpts = Vec::new();
    for Document { name, text } in files {
        let root = serde_json::from_str(text).with_context(|| format!("{name} is not JSON"))?;
        let mut found = Vec::new();
        collect(&root, format!("{name}#"), &mut found);
        rng.shuffle(&mut found);
        excerpts.extend(found.into_iter().take(EXCERPTS_PER_FILE));
    }
    ensure!(!excerpts.is_empty(), "the JSON files hold no array or object of {BYTES:?} bytes");
    Ok(excerpts)
}

fn collect(value: &Value, name: String, found: &mut Vec<Document>) {
    let children: Vec<(String, &Value)> = match value {
        Value::Array(items) => (0..).map(|index: usize| index.to_string()).zip(items).collect(),
        Value::Object(members) => members.iter().map(|(key, item)| (key.clone(), item)).collect(),
        _ => return,
    };
    let text = format!("{value:#}");
    if BYTES.contains(&text.len()) {
        found.push(Document { name, text });
    } else if text.len() > *BYTES.end() {
        for (key, child) in children {
            collect(child, format!("{name}/{key}"), found);
        }
    }
}
