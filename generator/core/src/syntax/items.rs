//! Parses the items of a `.ll1` file, and the directives among them.

use super::boundary::{DIRECTIVES, item_or_skip, semicolon, starts_rule};
use super::cst::{Node, NodeKind, TokenKind};
use super::name::is_name_part;
use super::scanner::{Read, Scanner, syntax};
use super::{rules, rust, tokens};
use crate::base::diagnostic::{Diag, Diagnostics, nearest};
use crate::base::limits;
use crate::base::source::Span;

/// The tree of a part of `text`. It never fails, and reports the syntax errors.
pub fn parse(text: &str, part: Span, diagnostics: &mut Diagnostics) -> Node {
    let mut s = Scanner::new(text, part, diagnostics);
    let mut failures = 0;
    while !s.at_end() {
        // An item whose bracket is never closed has been read to the end of the file.
        if s.diagnostics.is_full() || failures * part.range().len() > 2 * limits::GRAMMAR_BYTES {
            let mark = s.mark();
            s.take(TokenKind::Unread, s.rest().len());
            s.close_item(mark, NodeKind::Rule, true);
            break;
        }
        let is_whole = if s.at("%") || s.at(";") {
            item_or_skip(&mut s, NodeKind::Directive, directive)
        } else {
            item_or_skip(&mut s, NodeKind::Rule, rules::rule)
        };
        failures += usize::from(!is_whole);
    }
    s.finish()
}

fn directive(s: &mut Scanner) -> Read<()> {
    let Some(word) = s.peek_directive() else { return s.expect(";") };
    if matches!(word, "token" | "skip" | "fragment") {
        return tokens::declaration(s);
    }
    let span = s.take(TokenKind::Directive, 1 + word.len());
    match word {
        "mode" => return tokens::mode(s),
        "rust" => return s.valued(rust::items, |items| TokenKind::Items(items.into())),
        "start" => starts(s)?,
        "state" => s.valued(rust::ty, |ty| TokenKind::Rust(ty.into()))?,
        "derive" => derives(s)?,
        "lookahead" => lookahead(s)?,
        "prefer" => prefer_first(s)?,
        "import" => import(s)?,
        "flatten" => tokens::names(s, "the name of a rule")?,
        "drop" => tokens::names(s, "the name of a token")?,
        "box" => boxed(s)?,
        "soft" | "contextual" => tokens::list(s)?,
        "indentation" => tokens::indentation(s)?,
        "ignore_case" | "external" | "tree" | "owned" | "library" => {}
        _ => return s.fail(unknown_directive(s, word, span)),
    }
    semicolon(s)
}

fn unknown_directive(s: &Scanner, word: &str, span: Span) -> Diag {
    let diagnostic = syntax(span, format!("`%{word}` is not a directive that can stand here"));
    match (word, nearest(word, DIRECTIVES.iter().copied())) {
        ("left" | "right" | "nonassoc", _) => diagnostic
            .help(format!("it opens a level inside a rule: `e = NUM > %{word} e \"+\" e;`")),
        ("include", _) if s.at_literal() => {
            diagnostic.help("another file is taken in with `%import`").fix_with("%import")
        }
        ("include", _) => {
            diagnostic.help("it takes one mode's tokens into another: `%mode a { %include b; }`")
        }
        ("adjacent" | "same_line" | "new_line", _) => {
            diagnostic.help(format!("it is an element of a rule: `a = b %{word} c;`"))
        }
        ("error", _) => diagnostic.help(r#"it ends an alternative: `a = b | c %error "text";`"#),
        ("", _) if s.at("{") => diagnostic.help("Rust items go into `%rust { … }`"),
        ("type" | "union", _) => diagnostic.help("each rule gives its own type: `sum -> i64 = …;`"),
        ("ignore", _) => diagnostic.help(r"declare what is ignored with `%skip SPACE = /\s+/;`"),
        ("", _) => diagnostic.help("there are no `%%` sections: items come in any order"),
        (_, Some(directive)) => diagnostic.did_you_mean(&format!("%{directive}")),
        _ => diagnostic.help(format!("the directives are %{}", DIRECTIVES.join(", %"))),
    }
}

fn starts(s: &mut Scanner) -> Read<()> {
    s.name("the name of a rule")?;
    while s.eat(",") || (s.peek_name().is_some() && !starts_rule(s.rest())) {
        s.name("the name of a rule")?;
    }
    Ok(())
}

fn derives(s: &mut Scanner) -> Read<()> {
    while !s.at(";") {
        let length = s.rest().find(|c| !is_name_part(c) && c != ':').unwrap_or(s.rest().len());
        if syn::parse_str::<syn::Path>(&s.rest()[..length]).is_err() {
            return s.expected("the name of a derive, such as `Debug`");
        }
        s.take(TokenKind::Path, length);
        if !s.eat(",") {
            break;
        }
    }
    Ok(())
}

fn lookahead(s: &mut Scanner) -> Read<()> {
    if s.eat_word("auto") {
        return Ok(());
    }
    let length = s.rest().bytes().take_while(u8::is_ascii_digit).count();
    let digits = &s.rest()[..length];
    if digits.bytes().all(|digit| digit == b'0') {
        return s.expected("a number of tokens, from 1, or `auto`");
    }
    if digits.parse().is_ok_and(|tokens: usize| tokens <= limits::LOOKAHEAD) {
        s.take(TokenKind::Number, length);
        return Ok(());
    }
    let span = Span::new(s.offset, s.offset + length);
    let diagnostic = Diag::limit(span, limits::LOOKAHEAD, "tokens of lookahead");
    s.fail(diagnostic.help("`%lookahead auto;` looks as far as each choice needs").fix_with("auto"))
}

fn prefer_first(s: &mut Scanner) -> Read<()> {
    if s.eat_word("first") {
        return Ok(());
    }
    let help =
        "the directive is `%prefer first;`; a plain `%prefer` opens an alternative of a rule";
    s.fail(s.unexpected("`first`").help(help))
}

fn import(s: &mut Scanner) -> Read<()> {
    if s.at_literal() {
        return s.literal();
    }
    s.fail(s.unexpected("a path in quotes").help(r#"write `%import "common.ll1";`"#))
}

fn boxed(s: &mut Scanner) -> Read<()> {
    let mut has_more = !s.at(";");
    while has_more {
        s.eat("@");
        s.name("the name of a rule, or `@Variant`")?;
        has_more = s.eat(",");
    }
    Ok(())
}
