//! Lays out the result: rules, declarations and their comments, in the order of the `.g4` files.
//! The formatter then breaks the long lines.

use super::choice::{INDENT, append_comments};
use super::lexer::Lexer;
use super::load::{DEFAULT_MODE, Definition, Grammar};
use super::parser::Parser;

/// All of the result that comes after its directives.
pub(super) fn body(grammar: &Grammar, lexer: &Lexer, parser: &mut Parser) -> Vec<String> {
    let mut lines = lexer.implicit_declarations();
    for definition in &grammar.rules {
        if !definition.rule.name.is_token() {
            let mut rule = parser.rule(definition).text();
            append_comments(&mut rule, &definition.comments.after, "");
            let blank = (rule.len() > 1).then(String::new);
            lines.extend(blank.clone());
            lines.extend(definition.comments.before.iter().cloned().chain(rule).chain(blank));
        } else if definition.mode == DEFAULT_MODE {
            lines.extend(lexer_rule(lexer, definition));
        }
    }
    for mode in &grammar.modes {
        let rules = grammar.lexer_rules().filter(|definition| definition.mode == *mode);
        lines.extend(block(mode, rules.flat_map(|definition| lexer_rule(lexer, definition))));
    }
    for (comment, helper) in &parser.helpers {
        lines.extend([String::new(), format!("// {comment}")].into_iter().chain(helper.text()));
    }
    if !parser.unseen.is_empty() {
        let comment =
            "// Rules use these tokens, but the lexer never makes them. No token enters this mode.";
        let tokens = parser.unseen.values().map(|name| format!("%token {name} = \"<{name}>\";"));
        let mut mode = "unreachable".to_owned();
        while grammar.modes.contains(&mode) {
            mode.push('_');
        }
        lines.extend(block(&mode, [comment.to_owned()].into_iter().chain(tokens)));
    }
    lines.extend(grammar.footer.iter().cloned());
    lines
}

fn block(mode: &str, lines: impl Iterator<Item = String>) -> Vec<String> {
    let inside = lines
        .skip_while(String::is_empty)
        .map(|line| format!("{INDENT}{line}").trim_end().to_owned());
    [String::new(), format!("%mode {mode} {{")]
        .into_iter()
        .chain(inside)
        .chain(["}".to_owned()])
        .collect()
}

fn lexer_rule(lexer: &Lexer, definition: &Definition) -> Vec<String> {
    let comments = &definition.comments;
    let mut declarations = lexer.declarations(definition);
    let inside = comments.alternatives.iter().flat_map(|it| it.above.iter().chain(&it.after));
    let mut inside: Vec<String> = inside.chain(&comments.after).cloned().collect();
    if inside.len() == 1 {
        append_comments(&mut declarations, &std::mem::take(&mut inside), "");
    }
    let takes_docs =
        declarations.last().is_some_and(|it| it.starts_with("%token") || it.starts_with("%skip"));
    let (docs, before): (Vec<String>, Vec<String>) =
        comments.before.iter().cloned().partition(|it| it.starts_with("///"));
    let docs = docs.into_iter().map(|line| if takes_docs { line } else { line[1..].to_owned() });
    let last = declarations.pop();
    before.into_iter().chain(inside).chain(declarations).chain(docs).chain(last).collect()
}

/// Joins lines, with no two blank lines in a row and none at either end.
pub(super) fn joined(lines: impl Iterator<Item = String>) -> String {
    let mut lines: Vec<String> = lines.collect();
    lines.dedup_by(|a, b| a.is_empty() && b.is_empty());
    lines.join("\n").trim_matches('\n').to_owned() + "\n"
}
