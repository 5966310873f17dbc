//! Parses the directives about tokens: `%token`, `%skip`, `%fragment`, `%mode`, `%soft` and so on.

use super::boundary::{at_next_item, item_or_skip, semicolon};
use super::cst::{NodeKind, TokenKind};
use super::scanner::{Read, Scanner, syntax};
use crate::base::diagnostic::TextEdit;
use crate::base::source::Span;

const BETWEEN_SLASHES: &str = "a pattern stands between slashes: `/[a-z]+/`";

/// What follows `%mode`.
pub(super) fn mode(s: &mut Scanner) -> Read<()> {
    names(s, "the name of the mode")?;
    s.expect("{")?;
    let mut is_whole = true;
    while matches!(s.peek_directive(), Some("token" | "skip" | "fragment" | "include")) {
        is_whole &= item_or_skip(s, NodeKind::Directive, mode_item);
    }
    // Skipping a broken declaration may have passed the `}`.
    if s.eat("}") || !is_whole {
        Ok(())
    } else {
        s.expected("`%token`, `%skip`, `%include` or `}`")
    }
}

fn mode_item(s: &mut Scanner) -> Read<()> {
    if s.eat_directive("include").is_none() {
        return declaration(s);
    }
    names(s, "the name of the mode")?;
    semicolon(s)
}

/// One or more, with commas.
pub(super) fn names(s: &mut Scanner, what: &str) -> Read<()> {
    s.name(what)?;
    while s.eat(",") {
        s.name(what)?;
    }
    Ok(())
}

/// What follows `%soft` or `%contextual`.
pub(super) fn list(s: &mut Scanner) -> Read<()> {
    while !s.at(";") && !at_next_item(s) {
        reference(s, "a literal, the name of a token or `;`")?;
        if !s.eat(",") && !s.at(";") && !at_next_item(s) {
            return s.expected("`,` or `;`");
        }
    }
    Ok(())
}

/// What follows `%indentation`.
pub(super) fn indentation(s: &mut Scanner) -> Read<()> {
    for follows_comma in [false, true, true] {
        if follows_comma && !s.eat(",") || s.peek_name().is_none() {
            let help = r#"write `%indentation NEWLINE, INDENT, DEDENT except "(" ")";`"#;
            return s.fail(s.unexpected("three names with commas between them").help(help));
        }
        s.node(NodeKind::Definition, |s| s.name("a name").and_then(|_| s.description()))?;
    }
    let mut has_more = s.eat_word("except");
    while has_more {
        s.node(NodeKind::Brackets, |s| {
            reference(s, "an opening bracket")?;
            reference(s, "its closing bracket")
        })?;
        has_more = s.eat(",");
    }
    Ok(())
}

fn reference(s: &mut Scanner, what: &str) -> Read<()> {
    if s.at_literal() { s.literal() } else { s.name(what).map(drop) }
}

/// A whole `%token`, `%skip` or `%fragment`.
pub(super) fn declaration(s: &mut Scanner) -> Read<()> {
    if s.eat_directive("fragment").is_some() {
        s.node(NodeKind::Definition, fragment)?;
        return semicolon(s);
    }
    s.take(TokenKind::Directive, s.next_span().range().len());
    s.node(NodeKind::Definition, token)?;
    while s.eat(",") {
        s.node(NodeKind::Definition, token)?;
    }
    semicolon(s)
}

fn fragment(s: &mut Scanner) -> Read<()> {
    s.name("the name of the fragment")?;
    s.expect("=")?;
    patterns(s)
}

fn token(s: &mut Scanner) -> Read<()> {
    if s.at("/") || s.at_literal() {
        let diagnostic = s.unexpected("the name of the token");
        return s.fail(diagnostic.help(r"write `%skip SPACE = /\s+/;` or `%token ID = /\w+/;`"));
    }
    let name = s.name("the name of the token")?;
    s.description()?;
    if s.eat("=") {
        patterns(s)?;
    } else if s.at("/") || s.at(":") || s.at_literal() {
        let replaced = Span::new(s.last_end, s.offset + usize::from(s.at(":")));
        let edit = TextEdit::replace(replaced, if s.at(":") { " =" } else { " = " });
        let diagnostic = s.unexpected("`=`").help(format!("write `%token {name} = /pattern/;`"));
        let is_plain = s.gap().trim().is_empty();
        return s.fail(if is_plain { diagnostic.fix("write `=`", [edit]) } else { diagnostic });
    }
    while s.at("->") {
        s.node(NodeKind::ModeChange, mode_change)?;
    }
    Ok(())
}

fn patterns(s: &mut Scanner) -> Read<()> {
    s.node(NodeKind::Pattern, pattern)?;
    while s.eat("|") {
        s.node(NodeKind::Pattern, pattern)?;
    }
    Ok(())
}

fn pattern(s: &mut Scanner) -> Read<()> {
    if s.at("/") {
        s.valued(Scanner::regex, |(regex, _)| TokenKind::Regex(regex))?;
        if s.gap().is_empty() && s.peek_name().is_some() {
            let help = r"a `/` in a pattern is `\/`, and flags go inside: `/(?i)…/`";
            return s.fail(syntax(s.next_span(), "the pattern has ended before this").help(help));
        }
    } else if s.at_literal() {
        s.literal()?;
    } else {
        return missing_pattern(s);
    }
    if s.eat("..") {
        s.literal()?;
        s.eat_directive("nested");
    }
    Ok(())
}

fn missing_pattern(s: &mut Scanner) -> Read<()> {
    if s.gap().trim_start_matches(' ').starts_with("//") {
        let start = s.offset - s.gap().trim_start().len();
        let diagnostic =
            syntax(Span::new(start, start + 2), "this starts a comment, not a pattern");
        return s.fail(diagnostic.help(r"a `/` in a pattern is `\/`, as in `/\/\/.*/`"));
    }
    let diagnostic = s.unexpected("a \"literal\" or a /pattern/");
    s.fail(match s.peek_name() {
        Some(_) if s.at("r\"") || s.at("r#") => diagnostic.help(BETWEEN_SLASHES),
        Some(name) => diagnostic.help(format!(
            "a token is one pattern, in which `(?&{name})` stands for a `%fragment {name}`"
        )),
        None if s.at("[") || s.at("(") || s.at("\\") => diagnostic.help(BETWEEN_SLASHES),
        None => diagnostic,
    })
}

fn mode_change(s: &mut Scanner) -> Read<()> {
    s.expect("->")?;
    if s.eat_word("pop") {
        return Ok(());
    }
    if !s.eat_word("push") && !s.eat_word("switch") {
        let diagnostic = s.unexpected("`push(MODE)`, `pop` or `switch(MODE)`");
        return s.fail(match s.peek_name() {
            Some("skip") => diagnostic.help("declare the token with `%skip` in place of `%token`"),
            _ => diagnostic,
        });
    }
    s.expect("(")?;
    s.name("the name of a mode")?;
    s.expect(")")
}
