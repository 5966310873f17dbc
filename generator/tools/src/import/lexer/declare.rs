//! Writes the `%token`, `%skip` and `%fragment` declarations, each on one line.

use super::pattern::{pattern, quoted};
use super::rules::has_case;
use super::{Form, Lexer, Token, commands};
use crate::import::load::Definition;
use crate::import::tree::Expr;

impl Lexer<'_> {
    /// The lines that stand for a lexer rule. The last is the one that its documentation is for.
    pub fn declarations(&self, definition: &Definition) -> Vec<String> {
        let (name, mut lines) = (definition.name(), Vec::new());
        if let Some(body) = self.rules.body(name)
            && (definition.rule.is_fragment || self.rules.fragment_names.contains_key(name))
        {
            // A fragment takes on the flags of the pattern that uses it, so it states its own.
            let case = match definition.is_case_insensitive {
                _ if !self.has_case_option || !has_letters(body) => "",
                true => "i",
                false => "-i",
            };
            let text = match body {
                Expr::Literal(text) if case.is_empty() && !text.is_empty() => quoted(text),
                _ => pattern(&self.rules, body, case),
            };
            lines.push(format!("%fragment {} = {text};", self.rules.fragment_name(name)));
        }
        let is_own =
            |token: &&Token| token.definition.is_some_and(|it| std::ptr::eq(it, definition));
        for token in self.tokens.iter().filter(is_own) {
            lines.extend(token.effect.lost.iter().map(|it| format!("// Not converted: {it}")));
            lines.push(self.declaration(token));
        }
        lines
    }

    /// The literals of parser rules that have to be patterns. They come before all other tokens.
    pub fn implicit_declarations(&self) -> Vec<String> {
        let is_pattern = |it: &&Token| it.definition.is_none() && it.form == Form::Pattern;
        self.tokens.iter().filter(is_pattern).map(|token| self.declaration(token)).collect()
    }

    fn declaration(&self, token: &Token) -> String {
        let own = token.definition.map(Definition::name);
        let text = match (&token.form, own.and_then(|it| self.rules.fragment_names.get(it))) {
            (Form::Literal(text), _) => quoted(text),
            (Form::Nested(opener, closer), _) => {
                format!("{} .. {} %nested", quoted(opener), quoted(closer))
            }
            (_, Some(fragment)) if own.and_then(|it| self.rules.body(it)) == Some(&token.body) => {
                format!("/(?&{fragment})/")
            }
            _ => pattern(
                &self.rules,
                &token.body,
                if token.any_case && has_letters(&token.body) { "i" } else { "" },
            ),
        };
        let directive = if token.effect.is_hidden { "%skip" } else { "%token" };
        let changes =
            token.effect.changes.iter().map(|it| format!(" -> {}", commands::written(it)));
        let prefix = if token.form == Form::Dead { "// Never matches: " } else { "" };
        let channel = token.effect.channel.as_ref().map(|it| format!(" // channel({it})"));
        let (changes, channel) = (changes.collect::<String>(), channel.unwrap_or_default());
        format!("{prefix}{directive} {} = {text}{changes};{channel}", token.name)
    }
}

/// Whether ignoring case could change what the expression itself matches.
fn has_letters(body: &Expr) -> bool {
    body.descendants().any(|expr| match expr {
        Expr::Literal(text) => text.contains(has_case),
        Expr::Set(set) => {
            let has_letter = |&(first, last): &(u32, u32)| {
                last - first > 255 || (first..=last).filter_map(char::from_u32).any(has_case)
            };
            !set.properties.is_empty() || set.ranges.iter().any(has_letter)
        }
        _ => false,
    })
}
