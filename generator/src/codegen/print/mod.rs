//! Lays out what the templates rendered. syn's reading of it also proves that it is Rust.

mod join;

use join::Line;

const WIDTH: usize = 100;
const INDENT: usize = 4;

/// Keeps each `//` comment that stands on its own line before an item, a statement or an arm, and
/// puts a blank line between items. The result is to stand inside `depth` modules.
pub(super) fn format(source: &str, depth: usize) -> syn::Result<String> {
    let file = syn::parse_file(&comments_as_attributes(source))?;
    Ok(with_blank_lines(&join::lines(&prettyplease::unparse(&file), WIDTH - depth * INDENT)))
}

/// prettyplease drops comments, but prints this attribute as one.
fn comments_as_attributes(source: &str) -> String {
    let mut result = String::with_capacity(source.len());
    for line in source.lines().map(str::trim_ascii_start) {
        match line.strip_prefix("//").filter(|comment| comment.starts_with(' ')) {
            Some(comment) => result.push_str(&format!("#[comment = {comment:?}]")),
            None => result.push_str(line),
        }
        result.push('\n');
    }
    result
}

fn with_blank_lines(lines: &[Line]) -> String {
    let mut result = String::new();
    // Items stand at the top, and in modules, traits and impls: this far in, at present.
    let mut item_indent = 0;
    let mut ended_item: Option<&str> = None;
    for line in lines {
        let (indent, text) = (line.indent, line.text.as_str());
        let is_import = |text: &str| text.starts_with("use ") || text.starts_with("pub use ");
        if let Some(before) = ended_item.take()
            && indent == item_indent
            && !(is_import(before) && is_import(text))
        {
            result.push('\n');
        }
        item_indent = item_indent.min(indent);
        if indent == item_indent && !text.starts_with("//") {
            if text.ends_with(['}', ';']) {
                ended_item = Some(text);
            } else if text.ends_with('{') && holds_items(text) {
                item_indent += INDENT;
            }
        }
        result.extend([&" ".repeat(indent), text, "\n"]);
    }
    result
}

fn holds_items(header: &str) -> bool {
    let mut words = header.split([' ', '<']).filter(|word| !word.starts_with("pub"));
    matches!(words.next(), Some("mod" | "impl" | "trait"))
}
