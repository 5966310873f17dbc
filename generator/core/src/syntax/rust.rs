//! Reads Rust code inside a grammar: where it ends, and whether syn accepts it.

use std::ops::Range;

use syn::parse::{Parse, ParseStream, Parser};
use syn::punctuated::Punctuated;

use super::ast::Arguments;
use super::hints;
use super::rust_block::Outline;
use super::rust_code::{Action, Declared, RustCode};
use super::rust_items::bindings;
use super::rust_tokens::{Kind, Token, nesting, tokens};
use super::scanner::{Read, Scanner, syntax};
use super::strays::pasted;
use crate::base::diagnostic::{Code, Diag};
use crate::base::limits;
use crate::base::source::Span;

/// `{ items }`, with the names that they declare.
pub(super) fn items(s: &mut Scanner) -> Read<(RustCode, Vec<Declared>)> {
    if !s.at("{") {
        return s.fail(s.unexpected("`{`").help("write `%rust { use std::fmt; }`"));
    }
    let inside = bracketed(s)?;
    let mut start = tokens(&s.text[inside.range()]);
    if let (Some(hash), Some(bang)) = (start.next(), start.next())
        && (hash.text, bang.text) == ("#", "!")
    {
        let span = Span::new(inside.start + hash.start, inside.start + bang.end());
        let help = "write `#[…]` on one item here, or on the `mod` that holds the parser";
        let message = "`%rust` cannot hold an inner attribute";
        s.diagnostics.push(Diag::new(Code::Rust, span, message).help(help));
        return Ok((RustCode::new(s.text, inside), Vec::new()));
    }
    let items = checked(s, inside, "`%rust`", |input: ParseStream| {
        let mut items = Vec::new();
        while !input.is_empty() {
            items.push(input.parse::<syn::Item>()?);
        }
        Ok(items)
    });
    let declared = items.iter().flatten().flat_map(bindings).map(|binding| Declared {
        name: match binding.owner {
            Some(owner) => format!("{owner}::{}", binding.ident),
            None => binding.ident.to_string(),
        },
        original: binding.original.map(ToString::to_string),
        span: within(inside, binding.ident.span()),
    });
    Ok((RustCode::new(s.text, inside), declared.collect()))
}

/// `{ statements }`
pub(super) fn statements(s: &mut Scanner) -> Read<RustCode> {
    let inside = bracketed(s)?;
    let text = &s.text[inside.range()];
    let is_symbol = |token: Token| {
        matches!(token.kind, Kind::Word | Kind::String | Kind::Scalar) || token.text == "|"
    };
    let has_no_effect = tokens(text).next().is_some() && tokens(text).all(is_symbol);
    if has_no_effect || is_notation(text, syn::Block::parse_within) || s.at("*") || s.at("+") {
        let diagnostic =
            syntax(Span::new(inside.start - 1, inside.end + 1), "braces hold Rust statements");
        return s.fail(diagnostic.help(hints::instead_of_block(s, text)));
    }
    let statements = checked(s, inside, "this block", |input: ParseStream| {
        syn::Attribute::parse_inner(input)?;
        syn::Block::parse_within(input)
    });
    let mut code = RustCode::new(s.text, inside);
    if statements.is_some()
        && code.text.contains('!')
        && let Ok(outline) =
            (|it: ParseStream| Outline::parse(it, &code.text)).parse_str(&code.text)
        && let Some(rewritten) = outline.with_outer_attributes(&code.text)
    {
        code.text = rewritten;
        return Ok(code);
    }
    if let Some([.., last]) = statements.as_deref()
        && lacks_semicolon(last)
        && let Some(end) = tokens(&code.text).last().map(|token| token.end())
    {
        code.text.insert(end, ';');
        code.ends_in_value = may_have_value(last, text);
    }
    Ok(code)
}

/// `text` is the whole block. Assignments, and calls on `state`, are there for their effect.
fn may_have_value(statement: &syn::Stmt, text: &str) -> bool {
    use syn::{Expr, Stmt};
    match statement {
        Stmt::Expr(value @ (Expr::Assign(_) | Expr::Binary(_)), _) => !has_effect(value, text),
        Stmt::Expr(Expr::Macro(syn::ExprMacro { mac, .. }), _)
        | Stmt::Macro(syn::StmtMacro { mac, .. }) => {
            mac.path.is_ident("vec") || mac.path.is_ident("format")
        }
        _ => tokens(text).next().is_some_and(|first| first.text != "state"),
    }
}

fn lacks_semicolon(statement: &syn::Stmt) -> bool {
    use syn::{Expr, Stmt};
    match statement {
        Stmt::Expr(Expr::If(_) | Expr::ForLoop(_) | Expr::While(_), _) => false,
        Stmt::Expr(_, semicolon) => semicolon.is_none(),
        Stmt::Macro(call) => call.semi_token.is_none(),
        _ => false,
    }
}

/// `{ statements; value }`
pub(super) fn action(s: &mut Scanner) -> Read<Action> {
    let inside = bracketed(s)?;
    let text = &s.text[inside.range()];
    let span = Span::new(inside.start - 1, inside.end + 1);
    let outline = checked(s, inside, "this action", |it: ParseStream| Outline::parse(it, text));
    if outline.as_ref().is_some_and(|outline| outline.is_indivisible(text)) {
        let value = Some(RustCode::new(s.text, inside).into_block());
        return Ok(Action { statements: None, value, has_effect: true, span });
    }
    let value = outline.and_then(|outline| outline.value).map(|(range, value)| {
        (Span::new(inside.start + range.start, inside.start + range.end), value)
    });
    let split = value.as_ref().map_or(inside.end, |(span, _)| span.start);
    let statements = RustCode::new(s.text, Span::new(inside.start, split));
    Ok(Action {
        statements: Some(statements).filter(|code| !code.text.is_empty()),
        value: value.as_ref().map(|&(span, _)| without_outer_comments(s.text, span)),
        has_effect: value.is_some_and(|(span, value)| has_effect(&value, &s.text[span.range()])),
        span,
    })
}

fn has_effect(value: &syn::Expr, text: &str) -> bool {
    use syn::Expr::*;
    match value {
        Assign(_) | Call(_) | MethodCall(_) | Macro(_) | Try(_) => true,
        If(_) | Match(_) | Block(_) | ForLoop(_) | While(_) | Loop(_) | Return(_) => true,
        Binary(_) => ["+=", "-=", "*=", "/=", "%=", "|=", "&=", "^=", "<<=", ">>="]
            .iter()
            .any(|assignment| text.contains(assignment)),
        _ => false,
    }
}

/// `{ expression }`
pub(super) fn condition(s: &mut Scanner) -> Read<RustCode> {
    let inside = bracketed(s)?;
    let text = &s.text[inside.range()];
    let outline = checked(s, inside, "this guard", |input: ParseStream| match input.is_empty() {
        true => Err(input.error("expected an expression")),
        false => Outline::parse(input, text),
    });
    let is_terminated = tokens(text).last().is_some_and(|last| last.text == ";");
    Ok(match outline {
        Some(outline) if outline.is_indivisible(text) => RustCode::new(s.text, inside).into_block(),
        Some(outline) if outline.statements.is_empty() && !is_terminated => {
            without_outer_comments(s.text, inside)
        }
        _ => RustCode::new(s.text, Span::new(inside.start - 1, inside.end + 1)),
    })
}

/// `[expression, …]`
pub(super) fn arguments(s: &mut Scanner) -> Read<Arguments> {
    let mut inside = bracketed(s)?;
    let parser = Punctuated::<syn::Expr, syn::Token![,]>::parse_terminated;
    if is_notation(&s.text[inside.range()], parser) {
        let span = Span::new(inside.start - 1, inside.end + 1);
        let diagnostic = syntax(span, "square brackets hold a rule's arguments");
        return s.fail(diagnostic.help("an optional part is `x?` or `( x y )?`"));
    }
    let list = checked(s, inside, "this list of arguments", parser);
    if let Some(comma) = tokens(&s.text[inside.range()]).last().filter(|last| last.text == ",") {
        inside.end = inside.start + comma.start;
    }
    Ok(Arguments {
        code: without_outer_comments(s.text, inside),
        count: list.map(|list| list.len()),
    })
}

/// A type, up to the `=`, `,`, `;` or `]` after it.
pub(super) fn ty(s: &mut Scanner) -> Read<RustCode> {
    let length = type_length(s.rest());
    if length == 0 {
        return s.expected("a Rust type");
    }
    let span = s.advance(length);
    checked(s, span, "this type", syn::Type::parse);
    Ok(RustCode::new(s.text, span))
}

/// Tells `rule -> Type = …` from a textbook's `rule -> a b`.
pub(super) fn type_precedes_equals(s: &Scanner) -> bool {
    let (ty, rest) = s.rest().split_at(type_length(s.rest()));
    let after = tokens(rest).next().map(|token| token.text);
    matches!(after, Some("=")) && (!ty.contains('\n') || ty.contains(['<', '(']))
}

fn type_length(text: &str) -> usize {
    let (mut brackets, mut angles, mut length) = (0, 0, 0);
    for token in tokens(text) {
        match (token.kind, token.text) {
            (Kind::Close, _) | (_, ";" | "%") if brackets == 0 => break,
            (_, "=" | ",") if brackets == 0 && angles <= 0 => break,
            (Kind::Open, _) => brackets += 1,
            (Kind::Close, _) => brackets -= 1,
            (_, "<") if brackets == 0 => angles += 1,
            (_, ">") if brackets == 0 => angles -= 1,
            _ => {}
        }
        length = token.end();
    }
    length
}

/// Passes over a bracket and its partner, and gives what lies between them.
fn bracketed(s: &mut Scanner) -> Read<Span> {
    let mut open = Vec::new();
    for token in tokens(s.rest()) {
        let span = Span::new(s.offset + token.start, s.offset + token.end());
        match (token.kind, open.last().copied()) {
            (Kind::Open, _) => open.push((token.text, span)),
            (Kind::Close, Some((opener, opened))) => {
                if !matches!((opener, token.text), ("(", ")") | ("[", "]") | ("{", "}")) {
                    let message = format!("`{}` does not close `{opener}`", token.text);
                    return s
                        .fail(Diag::new(Code::Rust, span, message).also(opened, "opened here"));
                }
                open.pop();
                if open.is_empty() {
                    s.move_to(span.end);
                    return Ok(Span::new(opened.end, span.start));
                }
            }
            _ => {}
        }
    }
    let opener = s.next_span();
    let message = format!("this `{}` is never closed", &s.text[opener.range()]);
    let diagnostic = Diag::new(Code::Rust, opener, message);
    let is_runaway = |token: &Token| {
        matches!(token.kind, Kind::String | Kind::Scalar) && token.text.contains('\n')
    };
    let runaway = tokens(s.rest()).find(is_runaway).map(|token| s.offset + token.start);
    s.fail(match runaway {
        Some(quote) => {
            diagnostic.also(Span::at(quote), "this runs past its line: is a quote missing?")
        }
        None => diagnostic,
    })
}

/// Whether `text` is no Rust, but could be symbols of a grammar in another notation's brackets.
fn is_notation(text: &str, parser: impl Parser) -> bool {
    let is_symbol = |token: Token| {
        token.kind != Kind::Punctuation || matches!(token.text, "|" | "," | "*" | "+" | "?" | "~")
    };
    let is_call =
        tokens(text).any(|token| token.kind == Kind::Word && text[token.end()..].starts_with('('));
    tokens(text).all(is_symbol)
        && !is_call
        && nesting(text) <= limits::RUST_NESTING
        && parser.parse_str(text).is_err()
}

/// An expression is followed by a bracket, which a `//` comment at its end would swallow.
fn without_outer_comments(file: &str, span: Span) -> RustCode {
    let mut inner = tokens(&file[span.range()]).map(|token| token.range());
    let first = inner.next().unwrap_or_default();
    let end = inner.last().map_or(first.end, |last| last.end);
    RustCode::new(file, Span::new(span.start + first.start, span.start + end))
}

/// Runs syn over `span`, and reports a failure at its place in the grammar.
fn checked<P: Parser>(s: &mut Scanner, span: Span, what: &str, parser: P) -> Option<P::Output> {
    let text = &s.text[span.range()];
    if nesting(text) > limits::RUST_NESTING {
        let what = "brackets and operators open at once in Rust code";
        s.diagnostics.push(Diag::limit(Span::at(span.start), limits::RUST_NESTING, what));
        return None;
    }
    let report = |error: syn::Error| {
        let at_end = error.span().byte_range().is_empty() && error.to_string().contains("end of");
        let place = if at_end { Span::at(span.end) } else { within(span, error.span()) };
        let stray = tokens(text).find_map(|token| {
            let cause = token.text.chars().next().and_then(pasted)?;
            Some((Span::new(span.start + token.start, span.start + token.end()), cause))
        });
        let message = format!("the Rust code in {what} does not parse");
        let hint = hints::value_without_label(text).map(|help| (place, help));
        s.diagnostics.push(match stray.or(hint) {
            Some((place, cause)) => Diag::new(Code::Rust, place, message).help(cause),
            None => Diag::new(Code::Rust, place, message).label(error.to_string()),
        });
    };
    parser.parse_str(text).map_err(report).ok()
}

fn within(outer: Span, inner: proc_macro2::Span) -> Span {
    let Range { start, end } = inner.byte_range();
    Span::new((outer.start + start).min(outer.end), (outer.start + end).min(outer.end))
}
