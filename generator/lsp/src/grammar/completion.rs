//! Completes names, directives and literals, by where the cursor stands.

use std::collections::BTreeMap;

use gen_lsp_types::{CompletionItemKind as ItemKind, CompletionResponse, Documentation};
use ll1_core::grammar::quoted;
use ll1_core::lexer::is_word_character;
use ll1_core::syntax::DIRECTIVES;

use super::outline::{Context, Kind, Symbol};
use super::project::{Place, Project};
use crate::presentation::completion;

const IN_RULES: &[&str] =
    &["left", "right", "nonassoc", "prefer", "empty", "error", "adjacent", "same_line", "new_line"];
const IN_MODES: &[&str] = &["token", "skip", "fragment", "include"];

pub fn complete(project: Project, (document, offset): Place) -> CompletionResponse {
    let file = project.file(document);
    let (text, outline) = (&file.document.text, &file.outline);
    let line = &text.as_str()[text.line(text.line_at(offset)).start..offset];
    let before = before_word(line, outline.is_textbook);
    let typed = offset - (line.len() - before.len())..offset;
    let is_directive = line[before.len()..].starts_with('%');
    let context = outline.context(&typed);

    let mut items = BTreeMap::new();
    let mut offer = |label: &str, kind| {
        items.entry(label.to_owned()).or_insert_with(|| completion(text, &typed, label, kind));
    };
    let at_top = || DIRECTIVES.iter().chain(&["prefer"]).copied();
    let directives: Vec<&str> = match context {
        Context::Item => at_top().collect(),
        Context::ModeItem => IN_MODES.to_vec(),
        // The rule above may just lack its `;`.
        Context::Elements(_) if is_directive && before.is_empty() => {
            at_top().chain(IN_RULES.iter().copied()).collect()
        }
        Context::Elements(_) if is_directive => IN_RULES.to_vec(),
        _ => Vec::new(),
    };
    directives.iter().for_each(|word| offer(&format!("%{word}"), ItemKind::Keyword));
    match context {
        Context::Words(words) => words.iter().for_each(|word| offer(word, ItemKind::Keyword)),
        _ if is_directive => {
            return CompletionResponse::CompletionItemList(items.into_values().collect());
        }
        Context::Elements(locals) => {
            locals.iter().for_each(|it| offer(it, ItemKind::TypeParameter))
        }
        Context::Variables(locals) => locals.iter().for_each(|it| offer(it, ItemKind::Variable)),
        Context::Names([Kind::Mode]) => offer("default", ItemKind::Module),
        _ => {}
    }
    let kinds = match context {
        Context::Elements(_) => &[Kind::Rule, Kind::Template, Kind::Token],
        Context::Names(kinds) => *kinds,
        Context::Regex if before.ends_with("(?&") => &[Kind::Fragment],
        _ => &[],
    };
    let scope = project.scope(&file);
    if matches!(context, Context::Elements(_)) {
        for file in &scope {
            for occurrence in &file.outline.occurrences {
                match &occurrence.symbol {
                    Symbol::Literal(_) if outline.is_textbook && occurrence.range.end == offset => {
                    }
                    Symbol::Literal(_) if outline.is_textbook => {
                        offer(&file.document.as_str()[occurrence.range.clone()], ItemKind::Value);
                    }
                    Symbol::Literal(literal) => offer(&quoted(literal), ItemKind::Value),
                    _ => {}
                }
            }
        }
    }
    for file in &scope {
        for definition in file.outline.definitions.iter().filter(|it| kinds.contains(&it.kind)) {
            let source = file.document.as_str();
            let label = &source[definition.name.clone()];
            let mut item = completion(text, &typed, label, item_kind(definition.kind));
            item.detail = source[definition.head.clone()].lines().next().map(str::to_owned);
            item.documentation = Some(definition.docs.clone())
                .filter(|it| !it.is_empty())
                .map(Documentation::String);
            items.entry(label.to_owned()).or_insert(item);
        }
    }
    CompletionResponse::CompletionItemList(items.into_values().collect())
}

/// `line` without the name or the directive that it ends in.
fn before_word(line: &str, is_textbook: bool) -> &str {
    let before = line.trim_end_matches(|it| is_word_character(it) || it == '\'');
    let before = &line[..line.len() - line[before.len()..].trim_start_matches('\'').len()];
    before.strip_suffix(if is_textbook { '<' } else { '%' }).unwrap_or(before)
}

fn item_kind(kind: Kind) -> ItemKind {
    match kind {
        Kind::Rule | Kind::Template => ItemKind::Function,
        Kind::Mode => ItemKind::Module,
        Kind::Variant => ItemKind::EnumMember,
        _ => ItemKind::Constant,
    }
}
