//! `%token`, `%skip`, `%fragment` and `%mode`.

use super::boundary::{or_skip, semicolon};
use super::scanner::{Read, Scanner, syntax};
use super::tree::{Closer, File, Fragment, ModeChange, Name, Pattern, Text, Token};
use crate::base::source::Span;

const BETWEEN_SLASHES: &str = "a pattern stands between slashes: `/[a-z]+/`";

pub(super) fn mode(s: &mut Scanner, file: &mut File) -> Read<()> {
    let name = s.name("the name of the mode")?;
    file.modes.push(name.clone());
    s.expect("{")?;
    let mut intact = true;
    while matches!(s.peek_directive(), Some("token" | "skip" | "fragment")) {
        or_skip(s, file, |s, file| {
            declaration(s, file, Some(&name)).inspect_err(|_| intact = false)
        });
    }
    // Skipping a broken declaration may have passed the `}`.
    if s.eat("}") || !intact { Ok(()) } else { s.expected("`%token`, `%skip` or `}`") }
}

pub(super) fn declaration(s: &mut Scanner, file: &mut File, mode: Option<&Name>) -> Read<()> {
    let mut docs = s.take_docs();
    if s.eat_directive("fragment").is_some() {
        let name = s.name("the name of the fragment")?;
        s.expect("=")?;
        file.fragments.push(Fragment { name, patterns: patterns(s)? });
        return semicolon(s);
    }
    let skip = s.eat_directive("token").is_none() && s.eat_directive("skip").is_some();
    loop {
        docs.extend(s.take_docs());
        if s.at("/") || s.at_literal() {
            let diagnostic = s.unexpected("the name of the token");
            return s
                .fail(diagnostic.help(r"write `%skip SPACE = /\s+/;` or `%token ID = /\w+/;`"));
        }
        let name = s.name("the name of the token")?;
        let display = if s.at_literal() { Some(s.literal()?.0) } else { None };
        let patterns = if s.eat("=") {
            patterns(s)?
        } else if s.at("/") || s.at(":") || s.at_literal() {
            let help = format!("write `%token {} = /pattern/;`", name.text);
            return s.fail(s.unexpected("`=`").help(help));
        } else {
            Vec::new()
        };
        let mode_change = if s.eat("->") { Some(mode_change(s)?) } else { None };
        let (docs, mode) = (std::mem::take(&mut docs), mode.cloned());
        file.tokens.push(Token { docs, name, display, skip, patterns, mode, mode_change });
        if !s.eat(",") {
            return semicolon(s);
        }
    }
}

fn patterns(s: &mut Scanner) -> Read<Vec<Pattern>> {
    let mut patterns = vec![pattern(s)?];
    while s.eat("|") {
        patterns.push(pattern(s)?);
    }
    Ok(patterns)
}

fn pattern(s: &mut Scanner) -> Read<Pattern> {
    let (text, span) = if s.at("/") {
        s.regex().map(|(regex, span)| (Text::Regex(regex), span))?
    } else if s.at_literal() {
        s.literal().map(|(literal, span)| (Text::Literal(literal), span))?
    } else {
        if s.text[s.last_end..].trim_start_matches(' ').starts_with("//") {
            let start = s.text.len() - s.text[s.last_end..].trim_start().len();
            let diagnostic =
                syntax(Span::new(start, start + 2), "this starts a comment, not a pattern");
            return s.fail(diagnostic.help(r"a `/` in a pattern is `\/`, as in `/\/\/.*/`"));
        }
        let diagnostic = s.unexpected("a \"literal\" or a /pattern/");
        return s.fail(match s.peek_name() {
            Some(_) if s.at("r\"") || s.at("r#") => diagnostic.help(BETWEEN_SLASHES),
            Some(name) => diagnostic.help(format!(
                "a token is one pattern, in which `(?&{name})` stands for a `%fragment {name}`"
            )),
            None if s.at("[") || s.at("(") || s.at("\\") => diagnostic.help(BETWEEN_SLASHES),
            None => diagnostic,
        });
    };
    if matches!(text, Text::Regex(_)) && s.offset == span.end && s.peek_name().is_some() {
        let diagnostic = syntax(s.next_span(), "the pattern has ended before this");
        return s
            .fail(diagnostic.help(r"a `/` in a pattern is `\/`, and flags go inside: `/(?i)…/`"));
    }
    let closer = if s.eat("..") {
        let (text, span) = s.literal()?;
        Some(Closer { text, span, nested: s.eat_directive("nested").is_some() })
    } else {
        None
    };
    Ok(Pattern { text, span, closer })
}

fn mode_change(s: &mut Scanner) -> Read<ModeChange<Name>> {
    let change = match s.peek_name() {
        Some("push") => ModeChange::Push,
        Some("switch") => ModeChange::Switch,
        Some(pop @ "pop") => {
            s.advance(pop.len());
            return Ok(ModeChange::Pop);
        }
        found => {
            let diagnostic = s.unexpected("`push(MODE)`, `pop` or `switch(MODE)`");
            return s.fail(match found {
                Some("skip") => {
                    diagnostic.help("declare the token with `%skip` in place of `%token`")
                }
                _ => diagnostic,
            });
        }
    };
    s.advance(s.next_span().range().len());
    s.expect("(")?;
    let mode = s.name("the name of a mode")?;
    s.expect(")")?;
    Ok(change(mode))
}
