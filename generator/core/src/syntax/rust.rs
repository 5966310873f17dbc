//! Reads Rust code inside a grammar: where it ends, and whether syn accepts it.

use std::ops::Range;

use syn::parse::{Parse, ParseStream, Parser};
use syn::punctuated::Punctuated;

use super::hints;
use super::rust_code::{Action, Declared, RustCode};
use super::rust_tokens::{Kind, Token, nesting, tokens};
use super::rust_uses::diverges;
use super::scanner::{Read, Scanner, pasted, syntax};
use super::tree::Arguments;
use crate::base::diagnostic::{Code, Diag};
use crate::base::limits;
use crate::base::source::Span;

/// `{ items }`, with the names that they declare.
pub(super) fn items(s: &mut Scanner) -> Read<(RustCode, Vec<Declared>)> {
    if !s.at("{") {
        return s.fail(s.unexpected("`{`").help("write `%rust { use std::fmt; }`"));
    }
    let inside = bracketed(s)?;
    let items = checked(s, inside, "`%rust`", |input: ParseStream| {
        let mut items = Vec::new();
        while !input.is_empty() {
            items.push(input.parse::<syn::Item>()?);
        }
        Ok(items)
    });
    let mut names = Vec::new();
    items.iter().flatten().for_each(|item| declared_by(item, &mut names));
    let declared = names
        .iter()
        .map(|ident| Declared { name: ident.to_string(), span: within(inside, ident.span()) });
    Ok((RustCode::new(s.text, inside), declared.collect()))
}

fn declared_by<'i>(item: &'i syn::Item, names: &mut Vec<&'i syn::Ident>) {
    use syn::{Item, UseTree};
    match item {
        Item::Const(item) => names.push(&item.ident),
        Item::Enum(item) => names.push(&item.ident),
        Item::ExternCrate(item) => names.push(&item.ident),
        Item::Fn(item) => names.push(&item.sig.ident),
        Item::Mod(item) => names.push(&item.ident),
        Item::Static(item) => names.push(&item.ident),
        Item::Struct(item) => names.push(&item.ident),
        Item::Trait(item) => names.push(&item.ident),
        Item::Type(item) => names.push(&item.ident),
        Item::Use(item) => {
            let mut trees = vec![(&item.tree, None)];
            while let Some((tree, parent)) = trees.pop() {
                match tree {
                    UseTree::Path(path) => trees.push((&path.tree, Some(&path.ident))),
                    UseTree::Name(name) if name.ident == "self" => names.extend(parent),
                    UseTree::Name(name) => names.push(&name.ident),
                    UseTree::Rename(rename) => names.push(&rename.rename),
                    UseTree::Group(group) => {
                        trees.extend(group.items.iter().map(|tree| (tree, parent)))
                    }
                    UseTree::Glob(_) => {}
                }
            }
        }
        _ => {}
    }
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
    let statements = checked(s, inside, "this block", syn::Block::parse_within);
    let mut code = RustCode::new(s.text, inside);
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
    let value = checked(s, inside, "this action", |input: ParseStream| {
        while !input.is_empty() {
            let (ahead, start) = (input.fork(), input.span());
            // As in a block, `for … { … } (a, b)` is a statement and a value, not a call.
            let is_expression = syn::Expr::parse_with_earlier_boundary_rule(&ahead).is_ok();
            // `return …;` has any type, with or without its `;`.
            if diverges(&text[start.byte_range().start..]) {
                _ = ahead.parse::<Option<syn::Token![;]>>();
            }
            if is_expression && ahead.is_empty() {
                let value = input.parse::<syn::Expr>()?;
                let end = input.parse::<Option<syn::Token![;]>>()?.map(|semicolon| semicolon.span);
                return Ok(Some((start, value, end)));
            }
            if input.parse::<Option<syn::Token![;]>>()?.is_none() {
                input.parse::<syn::Stmt>()?;
            }
        }
        Ok(None)
    });
    let value = value.flatten();
    let split = value.as_ref().map_or(inside.end, |(start, ..)| within(inside, *start).start);
    let end = value.as_ref().and_then(|it| it.2).map_or(inside.end, |it| within(inside, it).start);
    let statements = RustCode::new(s.text, Span::new(inside.start, split));
    Ok(Action {
        statements: Some(statements).filter(|code| !code.text.is_empty()),
        value: value.as_ref().map(|_| without_outer_comments(s.text, Span::new(split, end))),
        has_effect: value.is_some_and(|(_, value, _)| has_effect(&value, &s.text[split..end])),
        span: Span::new(inside.start - 1, inside.end + 1),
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
    let statements =
        checked(s, inside, "this guard", |input: ParseStream| match input.is_empty() {
            true => Err(input.error("expected an expression")),
            false => syn::Block::parse_within(input),
        });
    let with_braces = Span::new(inside.start - 1, inside.end + 1);
    Ok(match statements.as_deref() {
        Some([syn::Stmt::Expr(_, None)]) => without_outer_comments(s.text, inside),
        _ => RustCode::new(s.text, with_braces),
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
        let habit = hints::value_without_label(text).map(|help| (place, help));
        s.diagnostics.push(match stray.or(habit) {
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
