//! Divides the inside of `{ … }` into its inner attributes and its statements.

use std::ops::Range;

use syn::parse::ParseStream;

use super::rust_tokens::tokens;
use super::rust_uses::diverges;

/// All offsets are into the text between the braces.
pub(super) struct Outline {
    /// Where the `#![…]` attributes end, if there are any.
    pub attributes_end: Option<usize>,
    /// Where each statement starts, and whether it declares a variable or an item.
    pub statements: Vec<(usize, bool)>,
    /// The expression that ends the block, without any `;`.
    pub value: Option<(Range<usize>, syn::Expr)>,
}

impl Outline {
    pub fn parse(input: ParseStream, text: &str) -> syn::Result<Self> {
        let offset = |input: ParseStream| match input.is_empty() {
            true => text.len(),
            false => input.span().byte_range().start,
        };
        let has_attributes = !syn::Attribute::parse_inner(input)?.is_empty();
        let attributes_end = has_attributes.then(|| offset(input));
        let mut outline = Self { attributes_end, statements: Vec::new(), value: None };
        while !input.is_empty() {
            let (ahead, start) = (input.fork(), offset(input));
            // As in a block, `for … { … } (a, b)` is a statement and a value, not a call.
            let is_expression = syn::Expr::parse_with_earlier_boundary_rule(&ahead).is_ok();
            // `return …;` has any type, with or without its `;`.
            if diverges(&text[start..]) {
                _ = ahead.parse::<Option<syn::Token![;]>>();
            }
            if is_expression && ahead.is_empty() {
                let value = input.parse()?;
                outline.value = Some((start..offset(input), value));
                input.parse::<Option<syn::Token![;]>>()?;
            } else if input.parse::<Option<syn::Token![;]>>()?.is_none() {
                let declares = matches!(input.parse()?, syn::Stmt::Local(_) | syn::Stmt::Item(_));
                outline.statements.push((start, declares));
            }
        }
        Ok(outline)
    }

    /// Whether only rustc can tell which part is the value, as in
    /// `#[cfg(a)] { 1 } #[cfg(not(a))] { 2 }`, or attributes apply to the block as a whole.
    pub fn is_indivisible(&self, text: &str) -> bool {
        let value = self.value.as_ref().map(|(range, _)| range.start);
        let last = value.or(self.statements.last().map(|&(start, _)| start));
        let first_token = last.and_then(|start| tokens(&text[start..]).next());
        self.attributes_end.is_some() || first_token.is_some_and(|token| token.text == "#")
    }

    /// The same statements, each under the block's inner attributes. They cannot stay inside
    /// braces, because later code sees their variables. Every statement keeps its line.
    pub fn with_outer_attributes(&self, text: &str) -> Option<String> {
        let inner = &text[..self.attributes_end?];
        let (mut attributes, mut before) = (String::new(), ("", 0));
        for token in tokens(inner) {
            if token.text != "!" || before.0 != "#" {
                attributes.extend([if before.1 < token.start { " " } else { "" }, token.text]);
            }
            before = (token.text, token.end());
        }
        let value = self.value.as_ref().map(|(range, _)| (range.start, false));
        let statements: Vec<_> = self.statements.iter().copied().chain(value).collect();
        let mut result = "\n".repeat(inner.matches('\n').count());
        for (index, &(start, declares)) in statements.iter().enumerate() {
            let end = statements.get(index + 1).map_or(text.len(), |next| next.0);
            let last = tokens(&text[start..end]).last().map_or(0, |token| token.end());
            let (statement, rest) = text[start..end].split_at(last);
            let closer = if statement.ends_with(';') { " }" } else { "; }" };
            let (opener, closer) = if declares { (" ", "") } else { (" { ", closer) };
            result.extend([attributes.trim_start(), opener, statement, closer, rest]);
        }
        Some(result)
    }
}
