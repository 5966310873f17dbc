//! Rust code inside a grammar: where it ends, whether syn accepts it, and what it mentions.
//!
//! The code is kept as it was typed, so that its comments and layout reach the generated file.

use std::collections::BTreeSet;
use std::ops::Range;

use syn::parse::{Parse, ParseStream, Parser};
use syn::punctuated::Punctuated;

use super::rust_tokens::{Kind, Token, nesting, tokens};
use super::scanner::{Read, Scanner, is_name_part, syntax};
use super::tree::Arguments;
use crate::diagnostic::{Code, Fault};
use crate::limits;
use crate::source::Span;

#[derive(Clone, Debug, Default)]
pub(crate) struct RustCode {
    /// Lines after the first have lost the indentation that they shared.
    pub text: String,
    pub span: Span,
    /// The variables that it may use, without `r#`, and its lifetimes.
    mentions: BTreeSet<String>,
    /// Whether it holds a `?`.
    pub is_fallible: bool,
}

/// `=> { statements; value }`
#[derive(Clone)]
pub(crate) struct Action {
    pub statements: Option<RustCode>,
    /// `None` if the last statement ends with `;`.
    pub value: Option<RustCode>,
    /// Whether the value may stand as a statement without a warning that it has no effect.
    pub has_effect: bool,
    pub span: Span,
}

/// A name that `%rust` puts into the generated module.
#[derive(Clone)]
pub(crate) struct Declared {
    pub name: String,
    pub span: Span,
}

impl Action {
    pub fn code(&self) -> impl Iterator<Item = &RustCode> {
        self.statements.iter().chain(&self.value)
    }
}

impl RustCode {
    fn new(file: &str, span: Span) -> Self {
        let raw = &file[span.range()];
        let start = span.start + raw.len() - raw.trim_start().len();
        let span = Span::new(start, start + raw.trim().len());
        let all: Vec<Token> = tokens(raw.trim()).collect();
        let mut mentions = BTreeSet::new();
        for (index, token) in all.iter().enumerate() {
            let before = index.checked_sub(1).map_or("", |before| all[before].text);
            let after = |count| all.get(index + count).map_or("", |token: &Token| token.text);
            let is_macro = after(1) == "!" && after(2) != "=";
            match token.kind {
                Kind::Word if matches!(before, "." | "::") || matches!(after(1), ":" | "::") => {}
                Kind::Word | Kind::Lifetime if !is_macro => {
                    mentions.insert(token.text.trim_start_matches("r#").to_owned());
                }
                Kind::String if matches!(before, "(" | ",") => {
                    mentions.extend(interpolated(token.text))
                }
                _ => {}
            }
        }
        let is_fallible = all.iter().any(|token| token.text == "?");
        Self { text: dedent(file, span), span, mentions, is_fallible }
    }

    pub fn mentions(&self, name: &str) -> bool {
        self.mentions.contains(name)
    }

    /// Every identifier, wherever it stands.
    pub fn words(&self) -> impl Iterator<Item = &str> {
        let words = tokens(&self.text).filter(|token| token.kind == Kind::Word);
        words.map(|token| token.text.trim_start_matches("r#"))
    }

    /// The names that its `let` patterns bind.
    pub fn variables(&self) -> impl Iterator<Item = &str> {
        let mut in_pattern = false;
        tokens(&self.text).filter_map(move |token| {
            let binds = in_pattern
                && token.kind == Kind::Word
                && !token.text.starts_with(char::is_uppercase);
            in_pattern =
                token.text == "let" || (in_pattern && !matches!(token.text, "=" | ":" | ";"));
            (binds && !matches!(token.text, "mut" | "ref" | "_"))
                .then(|| token.text.trim_start_matches("r#"))
        })
    }

    pub fn is_unit_type(&self) -> bool {
        tokens(&self.text).map(|token| token.text).eq(["(", ")"])
    }

    /// The lines, each with whether it may be indented: one that goes on inside a string may not.
    pub fn lines(&self) -> impl Iterator<Item = (&str, bool)> {
        lines(&self.text)
    }

    /// A copy in which the first name of each path is replaced, if `replacement` gives one.
    pub fn with_paths(&self, replacement: impl Fn(&str) -> Option<String>) -> Self {
        let (mut text, mut copied, mut before) = (String::new(), 0, "");
        for token in tokens(&self.text) {
            let starts_path = token.kind == Kind::Word && before != "::";
            if let Some(path) = replacement(token.text).filter(|_| starts_path) {
                text.extend([&self.text[copied..token.start], &path]);
                copied = token.end();
            }
            before = token.text;
        }
        Self { text: text + &self.text[copied..], ..self.clone() }
    }
}

/// The names in `"{name}"` and `"{:width$}"`.
fn interpolated(string: &str) -> Vec<String> {
    let string = string.replace("{{", "");
    let fields = string.split('{').skip(1).filter_map(|rest| Some(rest.split_once('}')?.0));
    let words = fields.flat_map(|field| field.split(|c| !is_name_part(c)));
    words.map(str::to_owned).collect()
}

fn lines(text: &str) -> impl Iterator<Item = (&str, bool)> {
    let strings =
        tokens(text).filter(|token| token.kind == Kind::String && token.text.contains('\n'));
    let strings: Vec<Range<usize>> = strings.map(|token| token.range()).collect();
    let mut offset = 0;
    text.split('\n').map(move |line| {
        let next = strings.partition_point(|string| string.end <= offset);
        let in_string = strings.get(next).is_some_and(|string| string.start < offset);
        offset += line.len() + 1;
        (line, !in_string)
    })
}

fn dedent(file: &str, span: Span) -> String {
    let text = &file[span.range()];
    if !text.contains('\n') {
        return text.to_owned();
    }
    let indentation =
        |line: &str| line.bytes().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
    let line_so_far = file[..span.start].rsplit('\n').next().unwrap_or_default();
    let own = line_so_far.trim().is_empty().then_some(line_so_far.len());
    let others = lines(text).skip(1).filter(|&(line, free)| free && !line.trim().is_empty());
    let shared = others.map(|(line, _)| indentation(line)).chain(own).min().unwrap_or(0);
    let lines = lines(text).map(|(line, free)| match free {
        true => &line[indentation(line).min(shared)..],
        false => line,
    });
    lines.collect::<Vec<_>>().join("\n")
}

/// `{ items }`, with the names that they declare.
pub(super) fn items(s: &mut Scanner) -> Read<(RustCode, Vec<Declared>)> {
    if !s.at("{") {
        return s.expected("`{`");
    }
    let inside = bracketed(s)?;
    let items = checked(s, inside, "Rust items", |input: ParseStream| {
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
    let looks_like_grammar = |token: Token| {
        matches!(token.kind, Kind::Word | Kind::String | Kind::Scalar) || token.text == "|"
    };
    let text = &s.text[inside.range()];
    let is_repetition = tokens(text).next().is_some() && tokens(text).all(looks_like_grammar);
    if is_repetition || s.at("*") || s.at("+") {
        let fault =
            syntax(Span::new(inside.start - 1, inside.end + 1), "braces hold Rust statements");
        return s.fail(fault.help("a repeated part is `x*` or `( x y )*`"));
    }
    let statements = checked(s, inside, "Rust statements", syn::Block::parse_within);
    let mut code = RustCode::new(s.text, inside);
    if let Some([.., last]) = statements.as_deref()
        && lacks_semicolon(last)
        && let Some(end) = tokens(&code.text).last().map(|token| token.end())
    {
        code.text.insert(end, ';');
    }
    Ok(code)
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
    let value = checked(s, inside, "a Rust expression", |input: ParseStream| {
        while !input.is_empty() {
            let (ahead, start) = (input.fork(), input.span());
            if ahead.parse::<syn::Expr>().is_ok() && ahead.is_empty() {
                return Ok(Some((start, input.parse::<syn::Expr>()?)));
            }
            if input.parse::<Option<syn::Token![;]>>()?.is_none() {
                input.parse::<syn::Stmt>()?;
            }
        }
        Ok(None)
    });
    let value = value.flatten();
    let split = value.as_ref().map_or(inside.end, |(start, _)| within(inside, *start).start);
    let statements = RustCode::new(s.text, Span::new(inside.start, split));
    Ok(Action {
        statements: Some(statements).filter(|code| !code.text.is_empty()),
        value: value.as_ref().map(|_| without_outer_comments(s.text, Span::new(split, inside.end))),
        has_effect: value.is_some_and(|(_, value)| has_effect(&value, &s.text[split..inside.end])),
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
        checked(s, inside, "a Rust condition", |input: ParseStream| match input.is_empty() {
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
    let what = "Rust arguments (an optional part is `x?` or `( x y )?`)";
    let list = checked(s, inside, what, Punctuated::<syn::Expr, syn::Token![,]>::parse_terminated);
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
    checked(s, span, "a Rust type", syn::Type::parse);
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
                        .fail(Fault::new(Code::Rust, span, message).also(opened, "opened here"));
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
    s.fail(Fault::new(
        Code::Rust,
        opener,
        format!("this `{}` is never closed", &s.text[opener.range()]),
    ))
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
        s.faults.push(Fault::limit(Span::at(span.start), limits::RUST_NESTING, what));
        return None;
    }
    let report = |error: syn::Error| {
        let at_end = error.span().byte_range().is_empty() && error.to_string().contains("end of");
        let place = if at_end { Span::at(span.end) } else { within(span, error.span()) };
        s.faults.push(
            Fault::new(Code::Rust, place, format!("expected {what}")).label(error.to_string()),
        );
    };
    parser.parse_str(text).map_err(report).ok()
}

fn within(outer: Span, inner: proc_macro2::Span) -> Span {
    let Range { start, end } = inner.byte_range();
    Span::new((outer.start + start).min(outer.end), (outer.start + end).min(outer.end))
}
