//! The directives about tokens: `%token`, `%skip`, `%fragment`, `%mode`, `%soft` and so on.

use super::boundary::{at_next_item, or_skip, semicolon};
use super::scanner::{Read, Scanner, syntax};
use super::tree::{
    Closer, File, Fragment, Indentation, ModeBlock, ModeChange, Name, Pattern, Text, Token,
    TokenList, TokenRef,
};
use crate::base::source::Span;

const BETWEEN_SLASHES: &str = "a pattern stands between slashes: `/[a-z]+/`";

pub(super) fn mode(s: &mut Scanner, file: &mut File) -> Read<()> {
    let modes = mode_names(s)?;
    let block = file.mode_blocks.len();
    file.mode_blocks.push(ModeBlock { modes, includes: Vec::new() });
    s.expect("{")?;
    let mut intact = true;
    while matches!(s.peek_directive(), Some("token" | "skip" | "fragment" | "include")) {
        or_skip(s, file, |s, file| mode_item(s, file, block).inspect_err(|_| intact = false));
    }
    // Skipping a broken declaration may have passed the `}`.
    if s.eat("}") || !intact { Ok(()) } else { s.expected("`%token`, `%skip`, `%include` or `}`") }
}

fn mode_item(s: &mut Scanner, file: &mut File, block: usize) -> Read<()> {
    if s.eat_directive("include").is_none() {
        return declaration(s, file, Some(block));
    }
    file.mode_blocks[block].includes.extend(mode_names(s)?);
    semicolon(s)
}

fn mode_names(s: &mut Scanner) -> Read<Vec<Name>> {
    let mut names = vec![s.name("the name of the mode")?];
    while s.eat(",") {
        names.push(s.name("the name of the mode")?);
    }
    Ok(names)
}

/// What follows `%soft` or `%contextual`, which stands at `span`.
pub(super) fn list(s: &mut Scanner, span: Span) -> Read<TokenList> {
    let mut tokens = Vec::new();
    while !s.at(";") && !at_next_item(s) {
        tokens.push(reference(s, "a literal, the name of a token or `;`")?);
        if !s.eat(",") && !s.at(";") && !at_next_item(s) {
            return s.expected("`,` or `;`");
        }
    }
    Ok(TokenList { tokens, span })
}

/// What follows `%indentation`, which stands at `span`.
pub(super) fn indentation(s: &mut Scanner, span: Span) -> Read<Indentation> {
    let mut token = |follows_comma: bool| {
        if follows_comma && !s.eat(",") || s.peek_name().is_none() {
            let help = r#"write `%indentation NEWLINE, INDENT, DEDENT except "(" ")";`"#;
            return s.fail(s.unexpected("three names with commas between them").help(help));
        }
        Ok((s.name("a name")?, s.description()?))
    };
    let tokens = [token(false)?, token(true)?, token(true)?];
    let mut brackets = Vec::new();
    let mut has_more = s.eat_word("except").is_some();
    while has_more {
        brackets.push((reference(s, "an opening bracket")?, reference(s, "its closing bracket")?));
        has_more = s.eat(",");
    }
    Ok(Indentation { tokens, brackets, span })
}

fn reference(s: &mut Scanner, what: &str) -> Read<TokenRef> {
    if s.at_literal() {
        s.literal().map(|(text, span)| TokenRef::Literal(text, span))
    } else {
        s.name(what).map(TokenRef::Name)
    }
}

pub(super) fn declaration(s: &mut Scanner, file: &mut File, mode: Option<usize>) -> Read<()> {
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
        let display = s.description()?;
        let patterns = if s.eat("=") {
            patterns(s)?
        } else if s.at("/") || s.at(":") || s.at_literal() {
            let help = format!("write `%token {} = /pattern/;`", name.text);
            return s.fail(s.unexpected("`=`").help(help));
        } else {
            Vec::new()
        };
        let mode_change = if s.eat("->") { Some(mode_change(s)?) } else { None };
        let docs = std::mem::take(&mut docs);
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
